"""The common words of Hungarian, names apart, and how often each is used. `models/README.md` credits the list."""

from functools import cache

from assistant.language.words import fold
from assistant.resources import MODELS

WORD_LIST = MODELS / "hungarian-words.txt"


@cache
def frequencies() -> dict[str, float]:
    """On the Zipf scale: the base-10 logarithm of a word's uses in a thousand million. A row is a frequency's words."""
    rows = (row.split() for row in WORD_LIST.read_text(encoding="utf-8").splitlines())
    return {word: float(zipf) for zipf, *words in rows for word in words}


def is_ordinary(word: str) -> bool:
    """For a word in lower case."""
    return word in frequencies()


@cache
def _folded() -> frozenset[str]:
    return frozenset(fold(word) for word in frequencies() if not word.isascii())


def is_ordinary_without_accents(word: str) -> bool:
    return word in _folded()
