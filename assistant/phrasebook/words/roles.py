"""A value and its role in the sentence, which its ending gives, or the postposition after it."""

from collections.abc import Sequence
from typing import NamedTuple

from assistant.phrasebook.words.lexicon import Term, term_at

# A marked role says something else than every other role. A plain one that does not fit merely fills no slot.
MARKED = ("past", "through", "toward", "before", "after", "inside", "at_least")
_BY_CASE = {"to": "to", "until": "to", "from": "from", "at": "at"}
_BY_CASE_OF_TIME = {"when": "at", "from": "at", "until": "until"}
# Each postposition's meaning, with its role and the cases that it follows.
_BY_POSTPOSITION = {
    "past": ("past", ("at", "")),
    "through": ("through", ("at", "")),
    "inside": ("inside", ("at",)),
    "toward": ("toward", ("", "adjective")),
    "origin": ("from", ("", "adjective")),
    "before": ("before", ("",)),
    "after": ("after", ("", "object")),
    "between": ("between", ("",)),
    "beside": ("beside", ("",)),
    "instead": ("instead", ("",)),
}


class Value(NamedTuple):
    kind: str
    value: str
    role: str
    start: int  # term indices, `stop` excluded
    stop: int
    clear: bool = True
    words: tuple[int, int] = (0, 0)  # the same in word indices


def role_of_case(case: str, kind: str = "") -> str:
    return (_BY_CASE_OF_TIME if kind == "time" else _BY_CASE).get(case, "")


def role_at_end(terms: Sequence[Term], stop: int, case: str, kind: str = "") -> tuple[str, int]:
    """The role of a value whose words end at `stop` in this case, and where it ends with its postposition."""
    following = term_at(terms, stop)
    if following.meanings and not terms[stop - 1].stop:
        for meaning, (role, cases) in _BY_POSTPOSITION.items():
            if following.means(meaning) and case in cases:
                return role, stop + 1
    return role_of_case(case, kind), stop
