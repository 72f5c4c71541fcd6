"""The words that the default recogniser can spell, and which of them tend to follow each other."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from assistant.language import spelling
from assistant.language.phones import pronunciations
from assistant.language.suffixes import SUFFIXES, inflect
from assistant.phrasebook.lexicon import HEARER, OPPOSITE, forms_of
from assistant.phrasebook.line import Line
from assistant.phrasebook.saying import SPOKEN_FORMS
from assistant.phrasebook.wording import FREE_TEXT, Blank, Variant

NUMBER, PLACE, NAME, SOUNDED_OUT, EDGE = "<number>", "<place>", "<name>", "<sounded out>", "<edge>"
_SHORT_WORDS = ("a", "az", "ha", "ne", "és", "is", "de", "ez", "jó", "ön")
_INFLECTED = ("station", "signal", "track", "train")
_NOUN_SUFFIXES = ("ra", "ról", "on", "ig", "tól", "hoz", "nál")


@dataclass(frozen=True)
class Entry:
    text: str
    group: str  # a class such as NUMBER, or the word itself
    phones: tuple[str, ...]
    rarity: float = 0  # nats; the same for every value of one form, so that none is favoured


def _number_words() -> Iterator[tuple[str, float]]:
    for number in (*range(100), *range(100, 1001, 100)):
        word, label = spelling.cardinal(number), spelling.label(number)
        yield word, 0
        yield label, 1
        back = label.endswith(("as", "os", "ás"))
        yield label + ("sal" if back else "sel"), 2
        yield label + ("nak" if back else "nek"), 2
        if word.endswith("kettő"):
            yield word.removesuffix("kettő") + "két", 0
        if number < 60:
            yield f"{word}kor", 2
            yield word.replace("tíz", "tiz").replace("hét", "het") + "ig", 3
        if 0 < number <= 12:
            yield spelling.ordinal(number), 1
    yield from (("kettőszáz", 0), ("egyszáz", 1))


def _place_words(line: Line) -> Iterator[tuple[str, float]]:
    for name in (*(n for place in line.places for n in (place.name, *place.also)), *line.book.neighbours):
        yield name, 0
        yield from ((inflect(name, suffix), 0.5 if suffix in ("ig", "ra", "ról", "on") else 2) for suffix in SUFFIXES)


def _spoken(text: str) -> list[str]:
    spoken = SPOKEN_FORMS.get(text, text).lower().strip(f"{OPPOSITE}{HEARER}*")
    return [word for word in re.findall(r"[^\W\d]+(?:-[^\W\d]+)*", spoken) if "/" not in spoken]


def _groups_of(variant: Variant) -> list[str]:
    groups = [EDGE]
    for piece in variant:
        if not isinstance(piece, Blank):
            groups += _spoken(piece)
        elif piece.kind == "time":
            groups += [NUMBER, "óra", NUMBER]
        elif piece.kind in (FREE_TEXT, "letter"):
            groups.append(NAME if piece.name == "name" else SOUNDED_OUT)
        else:
            groups.append(PLACE if piece.kind == "place" else NUMBER)
    return [*groups, EDGE]


def _phrases(line: Line) -> Iterator[list[str]]:
    for template in line.templates.values():
        yield from map(_groups_of, template.variants)
    for form, meaning in forms_of(line.book):
        if meaning != "surname" and (words := _spoken(form)):
            yield words
            if form.endswith("*") and meaning in _INFLECTED:
                yield from ([*words[:-1], inflect(words[-1], suffix)] for suffix in _NOUN_SUFFIXES)
    yield from ([NUMBER, NUMBER, PLACE], [EDGE, NUMBER], [NUMBER, "plusz", NUMBER], ["ööö"])


def _entries(words: Sequence[tuple[str, float]], group: str) -> list[Entry]:
    return [Entry(text, group or text, phones, rarity) for text, rarity in words for phones in pronunciations(text)]


@dataclass(frozen=True)
class Vocabulary:
    entries: list[Entry]
    followers: dict[str, set[str]]  # by group

    @classmethod
    def of(cls, line: Line) -> "Vocabulary":
        followers: defaultdict[str, set[str]] = defaultdict(set)
        words: set[str] = set()
        for phrase in _phrases(line):
            words.update(phrase)
            for first, second in pairwise(phrase):
                followers[first].add(second)
        numbers = list(_number_words())
        words -= {NUMBER, PLACE, NAME, SOUNDED_OUT, EDGE, *(text for text, _ in numbers)}
        sayable = [w for w in sorted(words) if w in _SHORT_WORDS or (len(w) > 2 and re.search("[aáeéiíoóöőuúüű]", w))]
        entries = _entries([(word, 0) for word in sayable], "") + _entries(numbers, NUMBER)
        entries += _entries(list(_place_words(line)), PLACE) + _entries([(n, 0) for n in line.book.surnames], NAME)
        return cls(entries, dict(followers))
