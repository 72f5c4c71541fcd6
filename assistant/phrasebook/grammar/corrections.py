"""Takes back what a speaker corrects or denies, so that the last value stands."""

from collections.abc import Sequence
from typing import NamedTuple

from assistant.phrasebook.words.lexicon import Term, term_at
from assistant.phrasebook.words.roles import Value

_NUMERIC = ("train", "track", "speed", "length", "chainage", "wait_minutes", "number", "phone")
_SOFT = ("article", "negation", "correction", "rejection", "repeat", "numbered")


class Settled(NamedTuple):
    values: tuple[Value, ...]
    spent: frozenset[int]  # the terms that took a value back


def _marks(terms: Sequence[Term], before: Value, after: Value) -> list[int]:
    """The words of correction between the two. A lone `nem` is one, unless it denies the second."""
    between = range(before.stop, after.start)
    return [n for n in between if terms[n].means("correction", "rejection") or (terms[n].means("no") and terms[n].stop)]


def _adjacent(terms: Sequence[Term], before: Value, after: Value) -> bool:
    return all(term.means(*_SOFT) for term in terms[before.stop : after.start])


def denial_of(terms: Sequence[Term], value: Value) -> int | None:
    """Where the `nem` of `nem Bakig` stands, or that of a closing `Bakig nem.`"""
    before = value.start - 1 - term_at(terms, value.start - 1).means("article")
    if term_at(terms, before).means("negation") and not terms[before].stop:
        return before
    after = term_at(terms, value.stop)
    closes = after.stop or value.stop + 1 == len(terms)
    return value.stop if after.means("negation") and closes and not terms[value.stop - 1].stop else None


def _minutes_alone(kept: Sequence[Value], new: Value) -> Value:
    """They belong to the hour that was named before. With none, `tíz percig` is a length of time."""
    time = next((value for value in reversed(kept) if value.kind == "time" and value.value[0] != ":"), None)
    if time is None:
        return new._replace(kind="wait_minutes", value=str(int(new.value[1:])), role="") if new.role == "until" else new
    hour = int(time.value[:2]) + (new.role == "until" != time.role and new.value[1:] < time.value[3:5])
    return new._replace(value=f"{hour % 24:02}{new.value}{time.value[5:]}", clear=new.clear and time.clear)


def _recast(terms: Sequence[Term], kept: Sequence[Value], new: Value) -> Value:
    """A bare number after a correction takes the kind of what it corrects."""
    if new.kind == "time" and new.value[0] == ":":
        return _minutes_alone(kept, new)
    if new.kind == "number" and kept and kept[-1].kind in _NUMERIC and _marks(terms, kept[-1], new):
        return new._replace(kind=kept[-1].kind)
    return new


def _was_unfinished(terms: Sequence[Term], old: Value, new: Value) -> bool:
    """With no word of correction, only a false start is taken back: `Gutorfölde… Bakig`, `95… 9537`."""
    if old.kind == "place":
        return old.role == "" and new.role not in ("", "between")
    begun = (
        old.value.rstrip("0") if terms[old.stop - 1].key.endswith(("szaz", "ezer")) else old.value
    )  # kétszáz… a 246-os
    return old.kind == new.kind == "train" and old.value != new.value and new.value.startswith(begun)


def _corrected(terms: Sequence[Term], kept: Sequence[Value], new: Value) -> Value | None:
    """The earlier value that this one replaces."""
    rivals = [v for v in reversed(kept) if v.kind == new.kind or (v.kind == "number" and new.kind in _NUMERIC)]
    rivals.sort(key=lambda v: (v.kind != new.kind, bool(new.role) and v.role != new.role))
    for old in rivals:
        same_role = old.role == new.role or (new.kind != "train" and "" in (old.role, new.role))
        if _marks(terms, old, new) and (same_role or _adjacent(terms, old, new)):
            return old
        false_start = old.kind == "number" and new.kind == "train" and new.value.startswith(old.value)
        if _adjacent(terms, old, new) and (false_start or (old.kind == new.kind and _was_unfinished(terms, old, new))):
            return old
    return None


def _replaced_denials(terms: Sequence[Term], values: Sequence[Value]) -> set[int]:
    """`Bakig, nem Lentiig` and `nem Lentiig, hanem Bakig` both mean Bak. A denial with nothing in its place stays."""
    stated = [value for value in values if denial_of(terms, value) is None]
    return {
        value.start
        for value in values
        if value not in stated
        and any(
            other.kind == value.kind and other.role == value.role and other.value != value.value for other in stated
        )
    }


def settle(terms: Sequence[Term], values: Sequence[Value]) -> Settled:
    denied = _replaced_denials(terms, values)
    spent = {at for value in values if value.start in denied and (at := denial_of(terms, value)) is not None}
    kept: list[Value] = []
    for value in (value for value in values if value.start not in denied):
        new = _recast(terms, kept, value)
        if old := _corrected(terms, kept, new):
            kept.remove(old)
            spent.update(_marks(terms, old, new))
            new = new._replace(role=new.role or old.role)
        kept.append(new)
    return Settled(tuple(kept), frozenset(spent))
