"""Reads a timetable's days of running, in Hungarian or English. What can be read in two ways is refused."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from assistant.dispatch.model.timetable import WEEKDAYS, WORKING_DAY, Days, Season
from assistant.errors import BadValue
from assistant.inputs.day_words import DayWord, day_words, not_understood

_LONGEST_CELL = 400  # characters
_NEGATIONS = ("not", "except", "apart_from")
_LISTING = ("comma", "and", "as_well")
_A_YEAR = date(2028, 1, 1)  # one with a 29 February
_Words = Sequence[DayWord]


class _AmbiguousError(Exception):
    pass


class _DayClause(NamedTuple):
    runs: bool
    words: _Words


def _items(words: _Words) -> list[DayWord]:
    return [word for word in words if word.kind in ("weekday", "names", "date", "season")]


def _is_daily(word: DayWord) -> bool:
    return set(word.names) == set(WEEKDAYS)


def _is_broad(word: DayWord) -> bool:
    """Exceptions are made from such days, and they are not listed among exceptions."""
    return word.names == (WORKING_DAY,) or len(word.names) > 2


def _where_exceptions_begin(words: _Words, negation: DayWord) -> int:
    """Among the words before a negation that follows its days, as in `H-P, szerdán nem`."""
    items = _items(words)
    gaps = [at for at in range(1, len(words)) if _items(words[:at]) and _items(words[at : at + 1])]
    cuts = [at for at in gaps if words[at - 1].kind not in ("and", "as_well")]
    if words[0].kind == "runs" or any(map(_is_broad, items[:-1])):
        daily = [at for at in cuts if any(map(_is_daily, words[:at]))]
        before_dates = [at for at in cuts if all(word.first for word in _items(words[at:]))]
        if len(chosen := daily[:1] or before_dates[:1] or cuts) > 1:
            raise _AmbiguousError
        return chosen[0] if chosen else 0
    if len(items) > 1 and items[0].kind == "season" and items[1].names and negation.kind != "not":
        return cuts[0] if cuts else 0
    is_one_list = all(word.first for word in items) or items[0].kind == "weekday" == items[1 % len(items)].kind
    commas = [at for at in cuts if words[at - 1].kind == "comma"]
    if commas and (not is_one_list or (items[0].names and items[-1].first)):
        raise _AmbiguousError
    if len(items) > 1 and items[0].names and words[gaps[0] - 1].kind not in _LISTING and items[1].kind != "season":
        return 0 if is_one_list else gaps[0]
    return 0


def _follows_its_days(before: _Words, negation: DayWord, after: _Words) -> bool:
    if not _items(before) or before[-1].kind in (*_LISTING, "runs"):
        return False
    if negation.kind == "apart_from" or not _items(after) or after[0].kind in _LISTING:
        return True
    if negation.kind == "except":
        return before[-1].is_object
    if not any(map(_is_broad, _items(before))):
        raise _AmbiguousError
    return False


def _clauses(words: _Words) -> Iterator[_DayClause]:
    """Of the words between two of `de`, a semicolon or a bracket."""
    at = next((at for at, word in enumerate(words) if word.kind in _NEGATIONS), None)
    if at is None:
        yield _DayClause(True, words)
        return
    before, negation, after = words[:at], words[at], words[at + 1 :]
    said = max((n for n, word in enumerate(before) if word.kind == "runs" and _items(before[:n])), default=0)
    if not _follows_its_days(before, negation, after):
        if not _items(after) or negation.kind == "apart_from":
            raise _AmbiguousError
        is_added = any(word.kind == "as_well" for word in after) and _items(before)
        if any(word.kind in (*_NEGATIONS, "runs") for word in after) or (is_added and not any(map(_is_daily, before))):
            raise _AmbiguousError
        yield from (_DayClause(True, before), _DayClause(False, after))
        return
    cut = said or _where_exceptions_begin(before, negation)
    yield _DayClause(False, before[cut:])
    if any(word.kind in _NEGATIONS for word in after):
        yield _DayClause(True, before[:cut])
        yield from _clauses(after)
    else:
        yield _DayClause(True, [*before[:cut], *after])


def _split(words: _Words, kinds: Sequence[str]) -> list[list[DayWord]]:
    """At those links that stand between days and a season."""
    parts: list[list[DayWord]] = [[]]
    for at, word in enumerate(words):
        sides = _items(words[:at])[-1:] + _items(words[at:])[:1]
        if word.kind in kinds and (word.kind == "as_well" or len({own.kind == "season" for own in sides}) == 2):
            parts.append([])
        else:
            parts[-1].append(word)
    return parts


def _turns(words: _Words) -> int:
    return len(list(groupby(_items(words), key=lambda word: word.kind == "season")))


def _names_in(words: _Words) -> tuple[str, ...]:
    """`H-P naponta` means each of those days. `hétfői munkanap` is not a list."""
    for one, other in pairwise(words):
        if one.names and other.names and "names" in (one.kind, other.kind) and not any(map(_is_daily, (one, other))):
            raise _AmbiguousError
    named = [word for word in words if word.names]
    narrower = [word for word in named if not _is_daily(word)]
    if narrower and len(narrower) < len(named) and not any(a.names and b.names for a, b in pairwise(words)):
        raise _AmbiguousError
    return tuple(dict.fromkeys(name for word in narrower or named for name in word.names))


def _written(day: tuple[int, int, int] | None) -> str:
    return "{:04}-{:02}-{:02}".format(*day).removeprefix("0000-") if day else ""


def _seasons(words: _Words) -> Iterator[Season]:
    """Days that go with no season are one that has no ends."""
    lists = _split([word for word in words if word.kind != "date"], ("as_well", "and"))
    for part in (part for own in lists for part in (_split(own, ("comma",)) if _turns(own) > 2 else [own])):
        if _turns(part) > 2:
            raise _AmbiguousError
        names, spans = _names_in(part), [word for word in part if word.kind == "season"]
        for span in spans or [DayWord("season")] * bool(names):
            yield Season(first=_written(span.first), last=_written(span.last), on=names or WEEKDAYS)


def _days(clauses: Sequence[_DayClause]) -> Days:
    running = [at for at, clause in enumerate(clauses) if clause.runs and any(_seasons(clause.words))]
    if running and any(not clause.runs and any(_seasons(clause.words)) for clause in clauses[running[0] : running[-1]]):
        raise _AmbiguousError  # the exception may or may not hold for what follows it
    names: dict[bool, list[str]] = {True: [], False: []}
    seasons: dict[bool, list[Season]] = {True: [], False: []}
    for runs, words in clauses:
        for season in _seasons(words):
            if season.first or season.last:
                seasons[runs].append(season)
            else:
                names[runs] += season.on
        names[runs] += (_written(word.first) for word in words if word.kind == "date")
    is_only_an_exception = not running and not (names[True] and clauses[0].runs and _items(clauses[0].words))
    on, off = (tuple(dict.fromkeys(names[runs])) for runs in (True, False))
    return Days(
        on=(*WEEKDAYS, *on) if is_only_an_exception else on,
        off=off,
        seasons=tuple(seasons[True]),
        breaks=tuple(seasons[False]),
    )


def _ever_runs(days: Days) -> bool:
    firsts = [own for own in (*days.on, *(s.first or s.last for s in days.seasons)) if own[:4].isdecimal()]
    starts = [date.fromisoformat(first) for first in firsts] + [_A_YEAR]
    return any(days.include(start + timedelta(n)) for start in starts for n in (*range(366), *range(-7, 0)))


def read_days(cell: str) -> Days:
    """An empty cell means every day. Raises BadValue."""
    if not cell.strip():
        return Days()
    words = day_words(cell) if len(cell) <= _LONGEST_CELL else []
    if not _items(words) and [word.kind for word in words] != ["runs"]:
        raise not_understood(cell)
    try:
        parts = (list(part) for is_but, part in groupby(words, key=lambda word: word.kind == "but") if not is_but)
        days = _days([clause for part in parts for clause in _clauses(part)])
    except _AmbiguousError:
        raise BadValue("days_ambiguous", words=cell[:60]) from None
    if not _ever_runs(days):
        raise BadValue("days_leave_none", words=cell[:60])
    return days
