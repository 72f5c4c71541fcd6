"""The standard spellings that a word in dialect or in sloppy speech may stand for, by the rules of its sounds."""

import re
from collections.abc import Iterator

_RULES = [
    (re.compile(pattern), standard)
    for pattern, standard in (
        (r"gy[üö](?=[hnjtv]|ssz)", "jö"),  # gyühet
        (r"(?<=[rbt])[úu]l?$", "ól"),  # Bakrú, Gádorosbul
        (r"(?<=[rbt])[űü]l?$", "ől"),
        (r"(?<=[rbt])ó$", "ól"),
        (r"(?<=[rbt])ő$", "ől"),
        (r"(?<=n)([áé])$", r"\1l"),  # Tófejné
        (r"(?<=[^aáeéiíoóöőuúüű])([áé])$", r"\1l"),  # megérkezté
        (r"(?<=b)([ae])$", r"\1n"),  # rendbe
        (r"(?<=k)ó$", "or"),  # akkó, ötkó
        (r"ü(?=tt)", "ö"),
        (r"í", "é"),  # írtem
    )
]
_MOST_CHANGED = 4


def _unrounded(word: str) -> Iterator[str]:
    """In the south, any e may be ö: möhet, mögérközött."""
    places = [at for at, letter in enumerate(word) if letter == "ö"][:_MOST_CHANGED]
    for chosen in reversed(range(1, 1 << len(places))):
        changed = {at for n, at in enumerate(places) if chosen >> n & 1}
        yield "".join("e" if at in changed else letter for at, letter in enumerate(word))


def standard_spellings(word: str) -> list[str]:
    """For a word in lower case. Most of them are no words at all."""
    by_rule = [word, *(pattern.sub(standard, word) for pattern, standard in _RULES)]
    found = dict.fromkeys(own for spelling in dict.fromkeys(by_rule) for own in (spelling, *_unrounded(spelling)))
    return [spelling for spelling in found if spelling != word]
