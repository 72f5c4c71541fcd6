"""Reads a timetable: a table of train, place, arrival and departure, or a GTFS zip."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from assistant.dispatch.model.timetable import Days, Stop, Timetable, Working
from assistant.dispatch.traffic.runs import parity
from assistant.errors import BadValue, CodedError
from assistant.inputs.days import read_days
from assistant.inputs.gtfs.trips import read_feed
from assistant.inputs.table import Row, Sheet, read_sheets
from assistant.inputs.time_cells import Decimals, decimals_among, read_minutes
from assistant.inputs.timetable_notes import some_of
from assistant.language.error_sentences import in_each_language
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


class _StopRow(NamedTuple):
    file: str
    number: int
    stop: Stop


def _train(cell: str) -> str:
    numbers = re.findall(r"[0-9]+", _THOUSANDS.sub("", cell.removesuffix(".0")))
    if len(numbers) != 1 or len(numbers[0]) > 6 or (cell.startswith("#") and not cell[1:].isdecimal()):  # as #DIV/0!
        raise BadValue("not_a_train", cell=cell[:40]) if cell else BadValue("train_missing")
    return str(int(numbers[0]))


def _stop(line: Line, cells: dict[str, str], decimals: Decimals) -> Stop:
    if not (place := line.place_named(cells["place"])):
        unknown = BadValue("no_such_place", line=line.name, place=cells["place"][:60])
        raise unknown if cells["place"] else BadValue("place_missing")
    arrival, departure = (read_minutes(cells[name], decimals) for name in ("arrival", "departure"))
    return Stop(place=place, arrival=arrival, departure=departure)


def _merged(train: str, rows: Sequence[_StopRow]) -> list[_StopRow]:
    """An arrival and its departure may have a row each."""
    merged = [rows[0]]
    for row in rows[1:]:
        old, new = merged[-1].stop, row.stop
        if new.place != old.place:
            merged.append(row)
        elif old.departure is None and new.arrival in (None, old.arrival):
            merged[-1] = merged[-1]._replace(stop=old.but(departure=new.departure))
        elif new != old:
            raise CodedError("place_twice", train=train, place=new.place).at(row.file, row.number)
    return merged


def _in_time(train: str, rows: Sequence[_StopRow]) -> tuple[Stop, ...]:
    """With each time past midnight counted on from the first day."""
    stops, latest = [], None
    for row in rows:
        times = {}
        for name, time in ("arrival", row.stop.arrival), ("departure", row.stop.departure):
            if time is not None and latest is not None and time < latest:
                if not 0 <= time + DAY_MINUTES - latest <= _LONGEST_LEG_MINUTES:
                    values = {"time": clock(int(time)), "place": row.stop.place, "earlier": clock(int(latest))}
                    raise CodedError("times_go_backwards", train=train, **values).at(row.file, row.number)
                time += DAY_MINUTES
            times[name], latest = time, latest if time is None else time
        stops.append(row.stop.but(**times))
    return tuple(stops)


def _stops_of(line: Line, train: str, rows: Sequence[_StopRow]) -> tuple[Stop, ...]:
    """A table that is sorted by place, or by anything else, is put into the order that the train's number tells."""
    try:
        return _in_time(train, _merged(train, rows))
    except CodedError as mistake:
        along = sorted(rows, key=lambda row: parity(train) * line.track.rank(row.stop.place))
        if any(row.stop.place not in line.index for row in rows) or any(a.stop == b.stop for a, b in pairwise(along)):
            raise
        try:
            return _in_time(train, _merged(train, along))
        except CodedError:
            raise mistake from None


def _normalised(cells: dict[str, str]) -> dict[str, str]:
    return {column: unicodedata.normalize("NFKC", cell) for column, cell in cells.items()}


def _has_a_stop(cells: dict[str, str]) -> bool:
    return bool(cells["place"] or cells["arrival"] or cells["departure"])


def _days_in_title(sheet: Sheet) -> str:
    """A workbook may have a sheet for each kind of day. A date in a title is more likely that of the edition."""
    with suppress(BadValue):
        if len(sheet.title) > 2 and not re.search(r"\d", sheet.title) and not read_days(sheet.title).seasons:
            return sheet.title
    return ""


def _stop_rows(
    path: Path, line: Line, sheet: Sheet, decimals: Decimals, notes: list[CodedError]
) -> Iterator[tuple[str, Days, _StopRow]]:
    """An empty cell of the train, or of its days, repeats the one above."""
    file, train, days, days_in, others = sheet.place(path), "", dict[str, Days](), cache(read_days), list[int]()
    if of_sheet := _days_in_title(sheet):
        notes.append(CodedError("days_from_title", sheet=sheet.title).at(path))
    for number, cells in ((number, _normalised(typed)) for number, typed in sheet.rows):
        if not (_has_a_stop(cells) or re.fullmatch(r"\D{0,4}\d+", cells["train"])):
            others.append(number)  # a heading or a footnote
            continue
        try:
            train = _train(cells["train"] or train)
            if cells.get("days") or train not in days:
                days[train] = days_in(cells.get("days") or of_sheet)
            if _has_a_stop(cells):
                yield train, days[train], _StopRow(file, number, _stop(line, cells, decimals))
        except BadValue as error:
            error.at(file, number)
            raise
    if others:
        notes.append(CodedError("rows_without_a_stop", rows=some_of(others)).at(file))
    if sheet.unread:
        notes.append(CodedError("columns_not_read", columns=some_of(sheet.unread)).at(file))


def _from_table(path: Path, line: Line, notes: list[CodedError]) -> Timetable:
    def is_a_stop(row: Row) -> bool:
        return bool(line.place_named(row[1]["place"]) and (row[1]["arrival"] or row[1]["departure"]))

    sheets = read_sheets(path, HEADERS, ("train", "place", "arrival", "departure"), is_a_stop, notes)
    if sum(len(sheet.rows) for sheet in sheets) > MAX_STOPS:
        raise CodedError("too_many_rows", most=MAX_STOPS).at(path)
    by_working = defaultdict[tuple[str, str, Days], list[_StopRow]](list)
    for sheet in sheets:
        times = (cells[name] for _, cells in sheet.rows for name in ("arrival", "departure"))
        for train, days, row in _stop_rows(path, line, sheet, decimals_among(times, bool(sheet.title)), notes):
            by_working[sheet.title, train, days].append(row)
    workings = (
        Working(train=train, stops=_stops_of(line, train, own), days=on) for (_, train, on), own in by_working.items()
    )
    return Timetable(name="", workings=tuple(dict.fromkeys(workings)))


def read_timetable(path: Path, line: Line, name: str = "") -> Timetable:
    """`name` is the file's own, if `path` is that of a copy."""
    notes, name = list[CodedError](), name or path.name.encode(errors="replace").decode()
    timetable = (read_feed if path.suffix.lower() == ".zip" else _from_table)(path, line, notes)
    if not timetable.workings:
        raise CodedError("no_train_on_the_line", line=line.name).at(path)
    if sum(len(working.stops) for working in timetable.workings) > MAX_STOPS:
        raise CodedError("too_many_stops", most=MAX_STOPS).at(path)
    named = (note.at(note.file.replace(str(path), name)) for note in notes)
    return timetable.but(name=name, notes=tuple(map(in_each_language, named)))
