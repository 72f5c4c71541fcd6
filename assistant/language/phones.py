"""Hungarian spelling to phones. Length is merged, except á and é, which differ in quality too."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby

VOWELS = ("a", "á", "e", "é", "i", "o", "ö", "u", "ü")
_VOICED = {"p": "b", "t": "d", "ty": "gy", "k": "g", "f": "v", "sz": "z", "s": "zs"}
_VOICELESS = {voiced: voiceless for voiceless, voiced in _VOICED.items()}
PHONES = (*VOWELS, *_VOICED, *_VOICELESS, "c", "cs", "m", "n", "ny", "l", "r", "j", "h")

_LETTERS = re.compile(r"ssz|zzs|ccs|ggy|lly|nny|tty|sz|zs(?!z)|cs(?!z)|gy|ly|ny|ty|th$|[a-záéíóöőúüű]")
_READ_AS = {
    "ssz": "sz", "zzs": "zs", "ccs": "cs", "ggy": "gy", "lly": "j", "nny": "ny", "tty": "ty", "ly": "j", "th": "t",
    "í": "i", "ó": "o", "ő": "ö", "ú": "u", "ű": "ü", "w": "v", "y": "i", "q": "k", "x": "k sz",
}  # fmt: skip
_FUSED = {
    ("t", "j"): "ty", ("d", "j"): "gy", ("n", "j"): "ny", ("l", "j"): "j", ("ty", "j"): "ty", ("gy", "j"): "gy",
    ("ny", "j"): "ny", ("t", "sz"): "c", ("d", "sz"): "c", ("t", "s"): "cs", ("d", "s"): "cs", ("t", "c"): "c",
    ("t", "cs"): "cs",
}  # fmt: skip
_NASAL_BEFORE = {"p": "m", "b": "m", "m": "m", "ty": "ny", "gy": "ny", "ny": "ny"}
_DEVOICING = {*_VOICED, "c", "cs", "h"}


def letters(word: str) -> list[str]:
    """The phones that a word's letters stand for, before neighbours affect each other."""
    return [phone for letter in _LETTERS.findall(word.lower()) for phone in _READ_AS.get(letter, letter).split()]


def _assimilate(phones: Sequence[str]) -> tuple[str, ...]:
    spoken: list[str] = []  # last phone first: assimilation runs backwards
    for written in reversed(phones):
        phone, following = written, spoken[-1] if spoken else ""
        if (phone, following) in _FUSED:
            spoken[-1] = _FUSED[phone, following]
            continue
        if phone == "n":
            phone = _NASAL_BEFORE.get(following, phone)
        elif following in _DEVOICING:
            phone = _VOICELESS.get(phone, phone)
        elif following in _VOICELESS and following != "v":
            phone = _VOICED.get(phone, phone)
        spoken.append(phone)
    return tuple(phone for phone, _ in groupby(reversed(spoken)))


@lru_cache(maxsize=1 << 16)
def pronounce(word: str) -> tuple[str, ...]:
    """The phones of one written word."""
    return _assimilate(letters(word))


def pronounce_all(words: Iterable[str]) -> tuple[str, ...]:
    """The phones of several words, each pronounced as if alone."""
    return tuple(phone for word in words for phone in pronounce(word))


def pronunciations(word: str) -> list[tuple[str, ...]]:
    """A word alone, and as the next word may change its last sound: száz, and szász before `tíz`."""
    *lead, last = phones = pronounce(word)
    changed = _VOICELESS.get(last) or _VOICED.get(last)
    return [phones, _assimilate([*lead, changed])] if changed and lead else [phones]
