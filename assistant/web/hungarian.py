"""Puts the API's refusals into Hungarian, for a client that asks for that language."""

import re
from functools import cache
from pathlib import Path

import yaml

from assistant.phrasebook.sentences import with_articles

_WHERE = re.compile(r"(?P<file>.{1,200}?\.\w{2,4}(?:: \w+\.txt)?)(?::(?P<row>\d+))?: |[a-z_0-9]+: ")
_LONGEST = 600  # characters


@cache
def _catalogue() -> list[tuple[re.Pattern[str], str]]:
    """The longest sentence first, for a shorter one may fit it too."""
    pairs = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8"))
    by_length = sorted(pairs.items(), key=lambda pair: -len(pair[0]))
    return [(re.compile("(.*?)".join(map(re.escape, english.split("{}")))), own) for english, own in by_length]


def in_hungarian(error: str) -> str:
    """The name of the field is left out, for the reply has it apart. An unknown sentence stays in English."""
    where = _WHERE.match(error)
    sentence = error[where.end() :] if where else error
    for pattern, own in _catalogue() if len(error) <= _LONGEST else ():
        if found := pattern.fullmatch(sentence):
            text = with_articles(own.format(*found.groups()))
            if where and where["file"]:
                return f"{where['file']}, {where['row']}. sor: {text}." if where["row"] else f"{where['file']}: {text}."
            return f"{text[0].upper()}{text[1:]}."
    return error
