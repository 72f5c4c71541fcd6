"""A day's counts. They are stored before any of the day expires, so they outlive its recordings."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import groupby

from assistant.archive import reading
from assistant.archive.annotations.kept import Annotation
from assistant.archive.annotations.verdicts import Origin, day_of, origin_of, reviewables, was_read_back, whole_days
from assistant.archive.database import transaction
from assistant.archive.store import Archive, position_of
from assistant.language.words import Record
from assistant.phrasebook.line import Line

_FIRST_SHIFT_BEGINS = timedelta(hours=6)


class Tally(Record):
    day: date
    origin: Origin
    shifts: tuple[str, ...]  # in which anything was said
    counts: dict[str, int]  # of transmissions, read_back, tick, speech, alert and awaits_entry
    alerts: dict[str, int]  # by kind, without those that await an entry


class StoredTallies(Annotation):
    """Those of one stream on one day. A later import of the same day is another stream."""

    kind_of_row = "tallies"

    stream: str
    tallies: tuple[Tally, ...]


def shift_of(line: Line, moment: float) -> str:
    """The twelve hours from 06:00 or from 18:00."""
    local = datetime.fromtimestamp(moment, line.zone) - _FIRST_SHIFT_BEGINS
    return f"{local:%Y-%m-%d} {'day' if local.hour < 12 else 'night'}"


def _counted(archive: Archive, line: Line, day: date) -> Iterator[Tally]:
    period, shifts = whole_days(line, day, day), defaultdict[Origin, set[str]](set)
    counts, alerts = defaultdict[Origin, Counter[str]](Counter), defaultdict[Origin, Counter[str]](Counter)
    query = "SELECT id, at FROM transmissions WHERE position >= ? AND position < ? AND line = ?"
    for number, at in archive.db.execute(query, (position_of(period.since), position_of(period.until), line.id)):
        counts[origin := origin_of(archive, (number,))]["transmissions"] += 1
        shifts[origin].add(shift_of(line, at))
    for exchange in filter(was_read_back, reading.exchanges(archive, period)):
        counts[origin_of(archive, exchange.transmissions, f"exchanges/{exchange.id}")]["read_back"] += 1
    for own in reviewables(archive, period):
        counts[own.origin]["awaits_entry" if own.awaits_entry else own.kind] += 1
        if own.alert_kind and not own.awaits_entry:
            alerts[own.origin][own.alert_kind] += 1
    for origin, found in counts.items():
        yield Tally(day=day, origin=origin, shifts=sorted(shifts[origin]), counts=found, alerts=alerts[origin])


def _of_day(archive: Archive, line: Line, day: date) -> tuple[list[Tally], list[Tally]]:
    """Those that are stored, and those that are not yet."""
    stored = StoredTallies.within(archive, whole_days(line, day, day))
    streams = {own.stream for own in stored}
    fresh = [tally for tally in _counted(archive, line, day) if tally.origin.stream not in streams]
    return [tally for own in stored for tally in own.tallies], fresh


def tallies(archive: Archive, line: Line, first: date, last: date) -> Iterator[Tally]:
    for n in range((last - first).days + 1):
        stored, fresh = _of_day(archive, line, first + timedelta(n))
        yield from (*stored, *fresh)


def store_tallies(archive: Archive, before: float) -> None:
    """Of each day on which something was said or raised before this moment."""
    query = """SELECT stream, min(at) FROM (
                 SELECT stream, at FROM transmissions WHERE line = :line AND position < :position UNION ALL
                 SELECT stream, at FROM records WHERE kind = 'alerts' AND line = :line AND at < :before)
               GROUP BY stream, CAST(at / 900 AS INTEGER)"""
    for line in archive.lines():
        rows = archive.db.execute(query, {"line": line.id, "before": before, "position": position_of(before)})
        found = {(stream, day_of(line, at)) for stream, at in rows}
        for day in sorted({day for stream, day in found if not StoredTallies.find(archive, f"{stream}/{day}")}):
            fresh = sorted(_of_day(archive, line, day)[1], key=lambda tally: tally.origin.stream)
            with transaction(archive.db):
                for stream, own in groupby(fresh, lambda tally: tally.origin.stream):
                    at = whole_days(line, day, day).since
                    kept = StoredTallies(id=f"{stream}/{day}", line=line.id, at=at, stream=stream, tallies=tuple(own))
                    kept.keep(archive)
