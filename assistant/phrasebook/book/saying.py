"""Fills a wording with values: in figures to be read, or in words to be spoken."""

import re
from collections.abc import Container, Mapping, Sequence
from random import Random

from assistant.language import spelling
from assistant.language.suffixes import inflect
from assistant.language.times import minutes_of, speak_time
from assistant.phrasebook.book.wording import Blank, Variant

SPOKEN_FORMS = {
    "sz.": "számú",
    "kb.": "körülbelül",
    "km/h": "kilométer per óra",
    "km/h.": "kilométer per óra.",
    "Ro-La": "rola",
}
_LETTER_NAMES = {"A": "á", "B": "bé", "C": "cé"}
REASONS = ("műszaki", "forgalmi", "pályahiba", "fékhiba")
_NAMES = ("Kovács", "Szabó", "Tóth", "Varga", "Bognár", "Hegedűs", "Vincze", "Orosz")


def _join(pieces: Sequence[str]) -> str:
    text = re.sub(r" ([.,?!:])", r"\1", " ".join(pieces))
    return re.sub(r"\b([Aa]) (?=[aáeéiíoóöőuúüűAÁEÉIÍOÓÖŐUÚÜŰ5]|1\b|1\d{3}\b)", r"\1z ", text)


def _written(blank: Blank, value: str) -> str:
    if blank.kind == "time":
        return "{} óra {}".format(*divmod(minutes_of(value), 60))
    return inflect(value, blank.suffix) if blank.suffix else value


def write(variant: Variant, values: Mapping[str, str]) -> str:
    """A slot with no value is left as dots."""
    return _join(
        [p if isinstance(p, str) else _written(p, values[p.name]) if p.name in values else "…" for p in variant]
    )


def prescribed(variants: Sequence[Variant], fields: Mapping[str, str | bool], signal_words: Container[str]) -> str:
    """The variant that fits these fields best, written out without the speaker's name."""
    values = {name: value for name, value in fields.items() if isinstance(value, str)}

    def fit(variant: Variant) -> tuple[bool, int]:
        to_signal = any(isinstance(piece, str) and piece in signal_words for piece in variant)
        filled = sum(1 if piece.name in values else -1 for piece in variant if isinstance(piece, Blank))
        return to_signal == (values.get("limit") == "signal"), filled

    variant = max(variants, key=fit)
    signed = next((n for n, piece in enumerate(variant) if piece == Blank("name")), len(variant))
    return write(variant[:signed], values)


def say_number(digits: str, random: Random) -> str:
    """Whole, in groups or digit by digit."""
    style = random.random()
    if style < 0.5 and len(digits) <= 6 and not digits.startswith("0"):
        return spelling.cardinal(int(digits))
    sizes = {4: (2, 2), 5: (2, 3), 6: (3, 3), 9: (2, 3, 2, 2)}.get(len(digits), ())
    grouped = spelling.in_groups(digits, *sizes)
    # kétszáz + tizenöt would be heard as 215, and harminc + hét as 37
    return (
        grouped if style < 0.75 and not re.search(r"(száz|harminc|van|ven) ", grouped) else spelling.in_groups(digits)
    )


def _spoken(blank: Blank, value: str, random: Random) -> str:
    if blank.kind == "time":
        return speak_time(value)
    if blank.kind == "train":
        return say_number(value, random)
    if blank.kind == "phone":
        return f"nulla hat {say_number(value.removeprefix('+36'), random)}"
    if blank.kind == "track":
        return random.choice([spelling.ordinal, spelling.label])(int(value))
    if blank.kind == "letter":
        return _LETTER_NAMES.get(value, value)
    return spelling.cardinal(int(value)) if value.isdecimal() else _written(blank, value)


def say(variant: Variant, values: Mapping[str, str], random: Random) -> str:
    """As Hungarian words, for a synthesiser."""
    return _join(
        [SPOKEN_FORMS.get(p, p) if isinstance(p, str) else _spoken(p, values[p.name], random) for p in variant]
    )


def sample_values(places: Sequence[str], random: Random) -> dict[str, str]:
    """A plausible value for every slot."""
    start = random.randrange(22 * 60)
    values = {
        "place": random.choice(places),
        "time": "{:02}:{:02}".format(*divmod(start, 60)),
        "until": "{:02}:{:02}".format(*divmod(start + random.randint(10, 90), 60)),
        "speed": str(random.choice([5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 100, 120])),
        "length": str(random.randint(30, 199)),
        "chainage": str(random.randint(100, 999)),
        "phone": f"+3630000{random.randrange(10_000):04}",
        "wait_minutes": str(random.choice([5, 10, 15, 20, 25])),
        "letter": random.choice("ABC"),
        "number": str(random.randint(10, 99)),
        "name": random.choice(_NAMES),
        "reason": random.choice(REASONS),
        "post": "Celldömölk",
        "remark": "változatlan",
    }
    trains = random.sample(range(1000, 10_000 if random.random() < 0.6 else 50_000), 3)
    values.update(zip(("train", "opposing_train", "other_train"), map(str, trains), strict=True))
    values.update(
        zip(("track", "other_track", "from_track", "to_track"), map(str, random.sample(range(1, 8), 4)), strict=True)
    )
    values.update(zip(("from_place", "to_place"), random.sample(list(places), 2), strict=True))
    return values
