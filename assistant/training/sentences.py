"""Random Hungarian text to train on.

The railway's words come in random order and its places never, so the head can learn to expect no message and no value.
"""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from random import Random

from assistant.errors import VetelError
from assistant.language import spelling
from assistant.language.dictionary import frequencies
from assistant.phrasebook.book.saying import SPOKEN_FORMS
from assistant.phrasebook.loader import load_line, shipped_lines

DICTIONARY = Path("/usr/share/hunspell/hu_HU.dic")
_COMMON = (
    "a az és hogy nem is meg már csak de ha van volt lesz még el ki be fel le úgy így itt ott most majd igen jó mert "
    "vagy sem én te ő mi ők ez azt ezt kell lehet után előtt között nagyon nagy jön megy ön őket új üres győz nyit "
    "kér kész hát hol két név nép hegy ég ott öl tűz hús hit kén"
)
_NUMBER_SHARE = 0.25
_EVERYDAY_ZIPF = 4
_LONGEST_CALL = 6  # letters
_CLOSE_DIGITS = "0123456789" + "14" * 3 + "2567"
_RAILWAY_SHARE = 0.25  # of the words that are no numbers
_BACK_ENDINGS = "ban nak ra ról tól hoz val ig on nál ok at ot ja unk hat ás kor ba ból juk ják om ú ó ért"
_FRONT_ENDINGS = "ben nek re ről től hez vel ig en nél ek et öt je ünk het és kor be ből jük jéig öm ű ő ön"
_PLAIN_WORD = re.compile(r"[a-pr-vzáéíóöőúüű]([a-pr-vzáéíóöőúüű]|(?<=[glnt])y){1,10}")


@cache
def stems() -> list[str]:
    if not DICTIONARY.exists():
        raise VetelError(f"training needs {DICTIONARY}, from Debian's hunspell-hu")
    entries = (re.split(r"[/\t]", row)[0] for row in DICTIONARY.read_text(errors="replace").splitlines())
    return sorted({word for word in entries if _PLAIN_WORD.fullmatch(word) and re.search("[aeiouáéíóöőúüű]", word)})


@cache
def _railway_words() -> tuple[list[str], list[float]]:
    """The words of the wordings, each weighted by the root of its count, so that the rare ones are heard too."""
    lines = [load_line(name) for name in shipped_lines()]
    variants = (variant for line in lines for template in line.templates.values() for variant in template.variants)
    texts = [SPOKEN_FORMS.get(piece, piece) for variant in variants for piece in variant if isinstance(piece, str)]
    texts += ["óra", "értettem", "vettem", "vétel"] * 20 + ["állomásig", "ellenőrző jelzőjéig", "nem"] * 100
    counts = Counter(re.findall(r"[^\W\d]{2,}", " ".join(texts).lower()))
    return list(counts), [count**0.5 for count in counts.values()]


def _word(random: Random) -> str:
    if random.random() < _RAILWAY_SHARE:
        return random.choices(*_railway_words())[0]
    if random.random() < 0.3:
        return random.choice(_COMMON.split())
    stem = min(random.choice(stems()), random.choice(stems()), key=len)
    if random.random() < 0.5:
        return stem
    return stem + random.choice((_BACK_ENDINGS if re.search("[aáoóuú]", stem) else _FRONT_ENDINGS).split())


def _number(random: Random) -> str:
    number = random.randrange(10 ** random.choice([1, 2, 2, 2, 3, 4, 4, 5]))
    style = random.random()
    if style < 0.25:
        return spelling.in_groups(str(number)).replace(" ", random.choice([" ", " ", ", "]))
    if style < 0.35:
        return spelling.label(number)
    if style < 0.4:
        return spelling.ordinal(number % 30)
    return "".join(spelling.parts(number, random.choice(["két", "kettő"]))).replace("ezer", "ezer ").strip()


def sentence(random: Random) -> str:
    items = [
        (_number if random.random() < _NUMBER_SHARE else _word)(random) + ("," if random.random() < 0.1 else "")
        for _ in range(random.choice([1, 3, 5, 6, 7, 8, 9, 10, 12]))
    ]
    return " ".join(items).rstrip(",") + random.choice("....?")


def everyday_sentence(random: Random) -> str:
    """Of the shipped dictionary's words, so that it needs nothing else installed."""

    def word() -> str:
        if random.random() < _NUMBER_SHARE:
            return _number(random)
        return random.choices(*_railway_words())[0] if random.random() < _RAILWAY_SHARE else random.choice(_everyday())

    return " ".join(word() for _ in range(random.randint(3, 9))) + "."


@cache
def _everyday() -> list[str]:
    return [word for word, zipf in frequencies().items() if zipf >= _EVERYDAY_ZIPF and _PLAIN_WORD.fullmatch(word)]


def word_list(random: Random) -> str:
    """Digits and other short words, each said by itself."""
    digits = (*spelling.UNITS, "két")
    words = (random.choice(digits if random.random() < 0.75 else _COMMON.split()) for _ in range(random.randint(3, 6)))
    return random.choice([", ", ". "]).join(words) + "."


def call(random: Random) -> str:
    """One short word, called out."""
    word = _word(random)
    while len(word) > _LONGEST_CALL:
        word = _word(random)
    return word + random.choice("!!.?")


def close_numbers(random: Random) -> str:
    """Numbers whose digits are easily taken for one another. Each digit of a pair is as common as the other."""
    numbers = []
    for _ in range(random.randint(2, 4)):
        digits = "".join(random.choice(_CLOSE_DIGITS) for _ in range(random.choice([2, 2, 2, 3, 4])))
        number = "".join(spelling.parts(int(digits), random.choice(["két", "kettő"])))
        numbers.append(random.choice(["", "", "a ", "az "]) + number.replace("ezer", "ezer "))
    return random.choice([" ", ", "]).join(numbers) + "."
