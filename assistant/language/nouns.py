"""The stems that a Hungarian noun may have, so that its forms can meet in a search."""

import re
from collections.abc import Iterator

from assistant.language.dictionary import is_ordinary
from assistant.language.words import fold

_OWNER = r"[aoeö]?k|j?[ae]$|j?[áé](?!$)|(?:j?[ae])?i(?:m|d|nk|t[oe]k|k)?|[aoeö]?[md]|[uü]?nk|j?[uü]k|[aoeö]?t[oeö]k"
_CASE = r"[aoeö]?t|[oeö]?n|b[ae]n?|[brt][óő]l|r[ae]|h[oeö]z|n[áé]l|ig|n[ae]k|v[ae]l|ért|ként|kor"
_ENDINGS = re.compile(f"(?:{_OWNER})?(?:{_CASE})?")
_ENDINGS_WITHOUT_ACCENTS = re.compile(fold(_ENDINGS.pattern))
_ASSIMILATED = re.compile(r"(?:([bcdfghjklmnprstvz])\1([syz]?)|(?<=(?:tt|ll|ss|rr|kk)))[ae]l$")  # fékkel, kulccsal
_SHORTEST = 2
_SHORTENED, _LENGTHENED = {"á": "a", "é": "e"}, dict(zip("aeiuü", "áéíúű", strict=True))
_CONSONANTS = re.compile(r"(?<=[aáeéiíoóöőuúüű])(?:cs|gy|ly|ny|sz|zs|ty|[^aáeéiíoóöőuúüű])(?=(?:ny|[glmrz])$)")


def _as_it_stands_alone(stem: str) -> Iterator[str]:
    """An ending may lengthen the last vowel (hibát), shorten it (madarat), drop it (bokrot) or change it (havat)."""
    yield stem[:-1] + _SHORTENED.get(stem[-1], stem[-1])
    yield re.sub("[aeiuü](?=[^aáeéiíoóöőuúüű]+$)", lambda vowel: _LENGTHENED[vowel[0]], stem)
    if changed := re.fullmatch(r"(.+)(?:([ao])v?|([eö])v?)", stem):
        yield changed[1] + ("ó" if changed[2] else "ő")
    if last := _CONSONANTS.search(stem):
        yield from (f"{stem[: last.end()]}{vowel}{stem[last.end() :]}" for vowel in "oeö")


def noun_stems(word: str) -> Iterator[str]:
    """Of a word in lower case. Most are no words, so the caller must choose among them."""
    endings = _ENDINGS if is_ordinary(word) or not word.isascii() else _ENDINGS_WITHOUT_ACCENTS
    for own in {word, _ASSIMILATED.sub(r"\1\2", word)}:
        for stem in (own[:cut] for cut in range(_SHORTEST, len(own) + 1) if endings.fullmatch(own, cut)):
            if stem != word:
                yield from (stem, *_as_it_stands_alone(stem))
