"""Cuts words into tokens: letters or figures, each with the punctuation that follows it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from assistant.language.words import Word, fold

PAUSE_SECONDS = 0.4  # a longer gap between two spoken words counts as a comma
_LETTERS = r"[^\W\d_]+"
_TOKEN = re.compile(
    rf"""(?P<figures>[0-9]{{1,2}}:[0-9]{{2}}(?![0-9:])|\+?[0-9]+(?:[-/:.+][0-9]+)*)(?:\.?[-‐‑–](?={_LETTERS}))?(?P<ending>{_LETTERS}(?:[-/]{_LETTERS})*)?
       | (?P<letters>{_LETTERS}(?:[-‐‑–/](?!e\b){_LETTERS})*)
       | (?P<stop>\.\.+|[.!?,;:…–—])""",
    re.VERBOSE | re.IGNORECASE,
)
_ABBREVIATION = re.compile(r"sz|kb|o|p|all|vg|vag|szolg|ell|mrh|[ivx]+|dr")
_STRENGTH = ("", ",", ".", "?")


def words_in(text: str) -> list[str]:
    """Its runs of letters."""
    return re.findall(_LETTERS, text)


@dataclass(slots=True)
class Token:
    text: str  # as written, without hyphens between letters
    key: str  # folded
    word: int  # index of the word that it came from
    stop: str = ""  # what follows: "", ",", "." or "?"
    attached: bool = False  # letters written straight after figures: 9537-es


def _stop_of(mark: str, before: Token) -> str:
    if mark == "." and _ABBREVIATION.fullmatch(before.key):
        return ""
    return {".": ".", "!": ".", "?": "?"}.get(mark, ",")


@lru_cache(maxsize=1 << 15)
def _pieces(word: str) -> tuple[tuple[str, str, bool], ...]:
    """The text and key of each, and whether it is attached. Punctuation has no key."""
    found = []
    for match in _TOKEN.finditer(word):
        if match["figures"]:
            found.append((match["figures"], match["figures"], False))
        if letters := re.sub(r"[-‐‑–/]", "", match["letters"] or match["ending"] or ""):
            found.append((letters, fold(letters), bool(match["ending"])))
        elif match["stop"]:
            found.append((match["stop"], "", False))
    return tuple(found)


def tokenise(words: Sequence[Word]) -> list[Token]:
    tokens: list[Token] = []
    for index, word in enumerate(words):
        if tokens and not tokens[-1].stop and word.end and 0 < words[index - 1].end < word.start - PAUSE_SECONDS:
            tokens[-1].stop = ","
        for text, key, attached in _pieces(word.text):
            if key:
                tokens.append(Token(text, key, index, attached=attached))
            elif tokens:
                tokens[-1].stop = max(tokens[-1].stop, _stop_of(text, tokens[-1]), key=_STRENGTH.index)
    return tokens
