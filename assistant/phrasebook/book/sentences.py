"""Fills the sentence of an alert or a prompt with its values, in good Hungarian."""

import re
from collections.abc import Mapping

from assistant.language.suffixes import SUFFIXES, inflect_place, with_articles

PLACEHOLDER = re.compile(r"\{([a-z_]+)(?::(" + "|".join(SUFFIXES) + r"))?\}")
_OPTIONAL = re.compile(r"\[([^][]*\{[^][]*)\]")


def fill(sentence: str, values: Mapping[str, str]) -> str:
    """`{place:ra}` takes its ending, `a(z)` becomes the article, and `[a part]` goes if a value in it is empty."""

    def optional(part: re.Match[str]) -> str:
        return part[1] if all(values.get(name) for name, _ in PLACEHOLDER.findall(part[1])) else ""

    def value(placeholder: re.Match[str]) -> str:
        text = values.get(placeholder[1], "")
        return (inflect_place(text, placeholder[2]) if text and placeholder[2] else text) or "?"

    return with_articles(PLACEHOLDER.sub(value, _OPTIONAL.sub(optional, sentence)))
