"""The common words of Hungarian, names apart, and how often each is used. `models/README.md` credits the list."""

from functools import cache

from assistant.files.shipped import MODELS
from assistant.language.words import fold

WORD_LIST = MODELS / "hungarian-words.txt"  # a row holds a frequency, and then its words
NAMES = "names"  # in place of a frequency


@cache
def _rows() -> dict[str, list[str]]:
    return {label: words for label, *words in map(str.split, WORD_LIST.read_text(encoding="utf-8").splitlines())}


@cache
def frequencies() -> dict[str, float]:
    """On the Zipf scale: the base-10 logarithm of a word's uses in a thousand million."""
    return {word: float(zipf) for zipf, words in _rows().items() if zipf != NAMES for word in words}


def is_also_a_name(word: str) -> bool:
    """Many surnames are the adjective of a place: Szentesi."""
    return word in _rows()[NAMES]


def is_ordinary(word: str) -> bool:
    """For a word in lower case."""
    return word in frequencies()


@cache
def _folded() -> frozenset[str]:
    return frozenset(fold(word) for word in frequencies() if not word.isascii())


def is_ordinary_when_folded(key: str) -> bool:
    return key in frequencies() or key in _folded()


def is_ordinary_without_accents(word: str) -> bool:
    return word in _folded()
