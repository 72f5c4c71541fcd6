"""Puts the API's refusals into Hungarian, for a client that asks for that language."""

import re
from functools import cache
from pathlib import Path

import yaml
from aiohttp import web

from assistant.phrasebook.book.sentences import with_articles

# What may stand before the sentence, in the order tried. An uploaded file may have any name.
_OPENINGS = (
    re.compile(r"(?P<file>.+?):(?P<row>\d+): "),
    re.compile(r"(?P<file>.+?\.\w{2,4}(?:: \w+\.txt)?): "),
    re.compile(r"[a-z_0-9]+: "),
    re.compile(""),
    re.compile(r"(?P<file>.+): "),
)
_LONGEST = 600  # characters


@cache
def _catalogue() -> list[tuple[re.Pattern[str], str]]:
    """The longest sentence first, for a shorter one may fit it too."""
    pairs = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))
    by_length = sorted(pairs.items(), key=lambda pair: -len(pair[0]))
    return [
        (re.compile("(.*?)".join(map(re.escape, english.split("{}"))), re.DOTALL), own) for english, own in by_length
    ]


def _translated(sentence: str) -> str:
    for pattern, own in _catalogue():
        if found := pattern.fullmatch(sentence):
            return with_articles(own.format(*found.groups()))
    return ""


def in_hungarian(error: str) -> str:
    """The name of the field is left out, for the reply has it apart. An unknown sentence stays in English."""
    for opening in _OPENINGS if len(error) <= _LONGEST else ():
        if (where := opening.match(error)) and (text := _translated(error[where.end() :])):
            file, row = where.groupdict().get("file"), where.groupdict().get("row")
            if row:
                return f"{file}, {row}. sor: {text}."
            return f"{file}: {text}." if file else f"{text[0].upper()}{text[1:]}."
    return error


def wants_hungarian(request: web.Request) -> bool:
    return request.headers.get("Accept-Language", "").lower().startswith("hu")


def in_language_of(request: web.Request, error: str) -> str:
    return in_hungarian(error) if wants_hungarian(request) else error
