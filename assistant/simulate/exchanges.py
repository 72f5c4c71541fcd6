"""Makes messages with right and wrong readbacks from a line's templates."""

from dataclasses import dataclass
from random import Random

from assistant.language.times import clock, minutes_of
from assistant.phrasebook.book.saying import sample_values
from assistant.phrasebook.book.wording import FREE_TEXT, Blank, Variant
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.phrasebook.soundalikes import by_sound

# Digits whose words sound alike: két/hét, hat/hét, egy/négy, hatvan/hetven.
_NEAR_DIGITS = {"2": "7", "7": "26", "6": "7", "1": "4", "4": "1"}
_NEAR_SHARE = 0.7
_FRAME_WORDS = ("Vonatot", "nem", "indítok", "indítok,", "indítok.")


@dataclass(frozen=True)
class ScriptedMessage:
    speaker: str
    variant: Variant
    values: dict[str, str]


@dataclass(frozen=True)
class Drill:
    template: str
    message: ScriptedMessage
    readback: ScriptedMessage
    wrong: str  # the field that the readback has wrong; "" for a right one


def drillable(line: Line) -> list[Template]:
    """The templates whose readback holds a value."""
    return [t for t in line.templates.values() if t.entry.kind in ("order", "report") and t.slots]


def usual_template(line: Line, random: Random) -> Template:
    """One that names a train. The line's own authority is the likeliest, as it is on the air."""

    def weight(template: Template) -> int:
        if template.entry.effect == "authority" and (template.own or template.id == "lc_grant"):
            return 12
        return 4 if template.own else 1

    templates = [t for t in drillable(line) if any(slot.name == "train" for slot in t.slots)]
    return random.choices(templates, list(map(weight, templates)))[0]


def _other_digits(digits: str, random: Random) -> str:
    near = [at for at, digit in enumerate(digits) if digit in _NEAR_DIGITS]
    if near and random.random() < _NEAR_SHARE:
        at = random.choice(near)
        return digits[:at] + random.choice(_NEAR_DIGITS[digits[at]]) + digits[at + 1 :]
    at = random.randrange(len(digits))
    return digits[:at] + random.choice([d for d in "0123456789"[at == 0 :] if d != digits[at]]) + digits[at + 1 :]


def other_value(line: Line, blank: Blank, values: dict[str, str], random: Random) -> str:
    value = values[blank.name]
    if blank.kind == "place":
        others = [name for name in by_sound(value, list(line.index)) if name not in values.values()] or [
            *line.index.keys() - {value}
        ]
        return others[0] if random.random() < _NEAR_SHARE else random.choice(others)
    if blank.kind == "time":
        minute = minutes_of(value) % 60
        other = int(_other_digits(str(minute), random))
        return clock(minutes_of(value) - minute + (other if other < 60 else (minute + 1) % 60))
    if blank.kind == "letter":
        return random.choice([letter for letter in "ABC" if letter != value])
    kept = 4 if blank.kind == "phone" else 0
    return value[:kept] + _other_digits(value[kept:], random)


def _to_signal(line: Line, variant: Variant) -> bool:
    return any(piece in line.book.grammar.get("signal", ()) for piece in variant)


def _blanks(variant: Variant) -> list[Blank]:
    return [piece for piece in variant if isinstance(piece, Blank) and piece.kind != FREE_TEXT]


def make_drill(line: Line, template: Template, random: Random, wrong: bool) -> Drill:
    variant, values = random.choice(template.variants), sample_values(list(line.index), random)
    sender = template.entry.speaker or DISPATCHER
    back, back_values = variant, values | {"name": "Sipos" if random.random() < 0.5 else "Bakos"}
    if template.entry.reply:
        replies = line.templates[template.entry.reply].variants
        back = max(replies, key=lambda reply: len(set(reply) & set(variant)) - len(reply) / 2)
    elif "no_train_sent" in template.required:
        back = tuple(piece for piece in variant if piece not in _FRAME_WORDS)
    field = ""
    if wrong:
        flipped = [
            v
            for v in template.variants
            if _to_signal(line, v) != _to_signal(line, variant) and _blanks(v) == _blanks(variant)
        ]
        blank = random.choice([blank for blank in _blanks(back) for _ in range(1 + 2 * (blank.kind == "train"))])
        if flipped and template.entry.effect == "authority" and random.random() < 0.2:
            field, back = "limit", tuple(piece for piece in flipped[0] if piece not in _FRAME_WORDS)
        else:
            field, back_values[blank.name] = blank.name, other_value(line, blank, values, random)
    return Drill(
        template.id,
        ScriptedMessage(sender, variant, values),
        ScriptedMessage(CREW if sender == DISPATCHER else DISPATCHER, back, back_values),
        field,
    )
