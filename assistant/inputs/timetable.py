"""Reads a timetable: a table of train, place, arrival and departure, or a GTFS zip."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from assistant.dispatch.model.timetable import Days, Stop, Timetable, Working
from assistant.dispatch.traffic.runs import parity
from assistant.errors import VetelError
from assistant.inputs import gtfs
from assistant.inputs.days import read_days
from assistant.inputs.table import read_table
from assistant.language.times import DAY_MINUTES, clock
from assistant.phrasebook.line import Line

MAX_STOPS = 20_000
HEADERS = {
    "train": ("train", "vonat", "vonatszam", "vonatszama", "trainnumber", "trainno", "vsz"),
    "place": ("place", "allomas", "station", "stop", "hely", "szolgalatihely", "allomasneve", "megallo"),
    "arrival": ("arrival", "erkezes", "erk", "erkezik", "arr", "erkezesiido", "arrivaltime"),
    "departure": ("departure", "indulas", "ind", "indul", "dep", "indulasiido", "departuretime"),
    "days": ("days", "napok", "kozlekedik", "kozlekedesinapok", "kozlekedes", "kozlekedesirend", "daysofrunning",
             "runningdays", "runs", "nap"),
}  # fmt: skip
_LONGEST_LEG_MINUTES = 6 * 60  # a time that goes back is past midnight only if it then comes within this
_THOUSANDS = re.compile(r" |(?<=\d)[.,](?=\d{3}$)")
_TIME = re.compile(r"(?:[\d-]{10}[T ])?(\d{1,2})(?:[:.,](\d\d?)(?::\d\d(?:\.\d+)?)?|(\d\d)) ?([ap]m)?", re.IGNORECASE)


class _StopRow(NamedTuple):
    number: int
    stop: Stop


def read_minutes(cell: str) -> float | None:
    """5:20, 05:20:00, 5.20, 520, 24:10, or a spreadsheet's fraction of a day. Raises ValueError."""
    if not cell.strip(" -–—|.x"):
        return None
    if re.fullmatch(r"[01][.,]\d{3,}", cell):
        return round(float(cell.replace(",", ".")) * DAY_MINUTES)
    if not (time := _TIME.fullmatch(cell)):
        raise ValueError(f"{cell[:40]!r} is no time; write it as 5:20")
    hour, minute = int(time[1]), int((time[2] or time[3]).ljust(2, "0"))  # a spreadsheet makes 5.2 of 5.20
    if minute > 59 or hour > 47 or re.search(r":\d(?!\d)", cell):
        raise ValueError(f"{cell[:40]!r} is no time of day")
    return (hour % 12 + 12 * (time[4].lower() == "pm") if time[4] else hour) * 60 + minute


def _train(cell: str) -> str:
    numbers = re.findall(r"[0-9]+", _THOUSANDS.sub("", cell.removesuffix(".0")))
    if len(numbers) != 1 or len(numbers[0]) > 6 or (cell.startswith("#") and not cell[1:].isdecimal()):  # as #DIV/0!
        raise ValueError(f"{cell[:40]!r} is no train number" if cell else "the train number is missing")
    return str(numbers[0])


def _stop(line: Line, cells: dict[str, str]) -> Stop:
    if not (place := line.place_named(cells["place"])):
        problem = f"{line.name} has no place called {cells['place'][:60]!r}"
        raise ValueError(problem if cells["place"] else "the place is missing")
    return Stop(place=place, arrival=read_minutes(cells["arrival"]), departure=read_minutes(cells["departure"]))


def _merged(path: Path, train: str, rows: Sequence[_StopRow]) -> list[_StopRow]:
    """An arrival and its departure may have a row each."""
    merged = [rows[0]]
    for row in rows[1:]:
        old, new = merged[-1].stop, row.stop
        if new.place != old.place:
            merged.append(row)
        elif old.departure is None and new.arrival in (None, old.arrival):
            merged[-1] = merged[-1]._replace(stop=old.but(departure=new.departure))
        elif new != old:
            raise VetelError(f"{path}:{row.number}: {train} is at {new.place} twice, with different times")
    return merged


def _in_time(path: Path, train: str, rows: Sequence[_StopRow]) -> tuple[Stop, ...]:
    """With each time past midnight counted on from the first day."""
    stops, latest = [], None
    for row in rows:
        times = {}
        for name, time in ("arrival", row.stop.arrival), ("departure", row.stop.departure):
            if time is not None and latest is not None and time < latest:
                if not 0 <= time + DAY_MINUTES - latest <= _LONGEST_LEG_MINUTES:
                    problem = f"{clock(int(time))} at {row.stop.place} is before its {clock(int(latest))}"
                    raise VetelError(f"{path}:{row.number}: the times of {train} go backwards: {problem}")
                time += DAY_MINUTES
            times[name], latest = time, latest if time is None else time
        stops.append(row.stop.but(**times))
    return tuple(stops)


def _stops_of(path: Path, line: Line, train: str, rows: Sequence[_StopRow]) -> tuple[Stop, ...]:
    """A table that is sorted by place, or by anything else, is put into the order that the train's number tells."""
    try:
        return _in_time(path, train, _merged(path, train, rows))
    except VetelError as mistake:
        along = sorted(rows, key=lambda row: parity(train) * line.track.rank(row.stop.place))
        if any(row.stop.place not in line.index for row in rows) or any(a.stop == b.stop for a, b in pairwise(along)):
            raise
        try:
            return _in_time(path, train, _merged(path, train, along))
        except VetelError:
            raise mistake from None


def _from_table(path: Path, line: Line) -> list[Working]:
    """An empty cell of the train, or of its days, repeats the one above."""
    by_working, train, days = defaultdict[tuple[str, Days], list[_StopRow]](list), "", dict[str, Days]()
    days_in = cache(read_days)
    rows = read_table(path, HEADERS, ("train", "place", "arrival", "departure"))
    if len(rows) > MAX_STOPS:
        raise VetelError(f"{path}: more than the limit of {MAX_STOPS} rows")
    for number, typed in rows:
        cells = {column: unicodedata.normalize("NFKC", cell) for column, cell in typed.items()}
        if not (
            cells["place"] or cells["arrival"] or cells["departure"] or re.fullmatch(r"\D{0,4}\d+", cells["train"])
        ):
            continue  # a heading or a note
        try:
            train = _train(cells["train"] or train)
            if cells.get("days") or train not in days:
                days[train] = days_in(cells.get("days", ""))
            if cells["place"] or cells["arrival"] or cells["departure"]:
                by_working[train, days[train]].append(_StopRow(number, _stop(line, cells)))
        except ValueError as error:
            raise VetelError(f"{path}:{number}: {error}") from error
    return [
        Working(train=train, stops=_stops_of(path, line, train, own), days=on)
        for (train, on), own in by_working.items()
    ]


def read_timetable(path: Path, line: Line) -> Timetable:
    workings = gtfs.read_workings(path, line) if path.suffix.lower() == ".zip" else _from_table(path, line)
    if not workings:
        raise VetelError(f"{path}: no train in it runs on {line.name}")
    if sum(len(working.stops) for working in workings) > MAX_STOPS:
        raise VetelError(f"{path}: more than the limit of {MAX_STOPS} stops on this line")
    return Timetable(name=path.name.encode(errors="replace").decode(), workings=tuple(workings))
