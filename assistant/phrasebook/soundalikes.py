"""Finds names that sound too alike to be told apart on a bad channel."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from rapidfuzz.distance import Levenshtein

from assistant.language import spelling
from assistant.language.phones import pronounce
from assistant.phrasebook.line import Line

_TOO_CLOSE = 0.4  # share of phones that differ


def _apart(first: str, second: str) -> float:
    return Levenshtein.normalized_distance(pronounce(first), pronounce(second))


def by_sound(name: str, others: Sequence[str]) -> list[str]:
    """The other names, the most alike first."""
    return sorted((other for other in others if other != name), key=lambda other: _apart(name, other))


def soundalikes(line: Line) -> Iterator[tuple[str, str]]:
    """Pairs of two places' names, or of a place and a number."""
    names = [(name, place.name) for place in line.places for name in (place.name, *place.also)]
    names += [(name, name) for name in line.book.neighbours]
    numbers = [(word, "") for word in (*spelling.UNITS, *spelling.TENS[1:])] if line.lexicon.hungarian else []
    for (first, first_place), (second, second_place) in combinations(names + numbers, 2):
        if first_place != second_place and pronounce(first) and _apart(first, second) <= _TOO_CLOSE:
            yield first, second
