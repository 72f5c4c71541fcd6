"""Cuts words into tokens: letters or figures, each with the punctuation that follows it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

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


def tokenise(words: Sequence[Word]) -> list[Token]:
    tokens: list[Token] = []
    for index, word in enumerate(words):
        if tokens and not tokens[-1].stop and word.end and 0 < words[index - 1].end < word.start - PAUSE_SECONDS:
            tokens[-1].stop = ","
        for match in _TOKEN.finditer(word.text):
            if match["figures"]:
                tokens.append(Token(match["figures"], match["figures"], index))
            if letters := re.sub(r"[-‐‑–/]", "", match["letters"] or match["ending"] or ""):
                tokens.append(Token(letters, fold(letters), index, attached=bool(match["ending"])))
            elif match["stop"] and tokens:
                tokens[-1].stop = max(tokens[-1].stop, _stop_of(match["stop"], tokens[-1]), key=_STRENGTH.index)
    return tokens
