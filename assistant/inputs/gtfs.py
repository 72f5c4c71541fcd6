"""Takes a line's trains out of a GTFS feed, which may hold a whole country's. Its files are read as streams."""

import csv
import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path, PurePosixPath

from assistant.dispatch.model.timetable import WEEKDAYS, Days, Stop, Working
from assistant.errors import VetelError
from assistant.phrasebook.line import Line

MAX_UNPACKED_BYTES = 512 * 1024 * 1024
_LONGEST_ROW = 64 * 1024  # characters
_DAY_COLUMNS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_RAIL = re.compile(r"2|1\d\d")  # route types; a bus that replaces a train is no train


class _GtfsFiles:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self._path, self._archive, self._row = path, archive, ""
        members = (member for member in archive.infolist() if "__MACOSX" not in member.filename)
        self._members = {PurePosixPath(member.filename).name.lower(): member for member in members}
        if sum(member.file_size for member in self._members.values()) > MAX_UNPACKED_BYTES:
            raise VetelError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")

    def __contains__(self, name: str) -> bool:
        return name in self._members

    def rows(self, name: str, needed: Sequence[str]) -> Iterator[dict[str, str]]:
        if name not in self:
            raise VetelError(f"{self._path}: not a GTFS feed, for it has no {name}")
        with io.TextIOWrapper(self._archive.open(self._members[name]), "utf-8-sig", "replace", newline="") as file:
            reader = csv.reader(iter(lambda: file.readline(_LONGEST_ROW), ""), skipinitialspace=True)
            header = [cell.strip().lower() for cell in next(reader, [])]
            if missing := [column for column in needed if column not in header]:
                raise VetelError(f"{self._path}: {name}:1: the column {missing[0]} is missing")
            for cells in filter(None, reader):
                self._row = f"{name}:{reader.line_num}"
                yield defaultdict(str, zip(header, map(str.strip, cells), strict=False))

    @contextmanager
    def naming_the_row(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, csv.Error) as error:
            raise VetelError(f"{self._path}: {self._row}: {error}") from error


def _minutes(cell: str) -> float | None:
    if not (time := re.fullmatch(r"(\d\d?):([0-5]\d)(:[0-5]\d)?", cell)) and cell:
        raise ValueError(f"{cell[:40]!r} is no time")
    return int(time[1]) * 60 + int(time[2]) if time else None


def _date(cell: str) -> date:
    if not re.fullmatch(r"\d{8}", cell):
        raise ValueError(f"{cell[:40]!r} is no date; GTFS writes 20261224")
    return date.fromisoformat(cell)


def _stops_by_trip(feed: _GtfsFiles, line: Line) -> dict[str, tuple[Stop, ...]]:
    """Of the trips that call at two of the line's places, or at one and at a neighbour."""
    places = {
        row["stop_id"]: line.place_named(row["stop_name"]) for row in feed.rows("stops.txt", ("stop_id", "stop_name"))
    }
    calls = defaultdict[str, dict[int, Stop]](dict)
    for row in feed.rows("stop_times.txt", ("trip_id", "stop_id", "stop_sequence")):
        if place := places.get(row["stop_id"]):
            stop = Stop(place=place, arrival=_minutes(row["arrival_time"]), departure=_minutes(row["departure_time"]))
            calls[row["trip_id"]][int(row["stop_sequence"])] = stop
    in_order = {trip: tuple(own[n] for n in sorted(own)) for trip, own in calls.items() if len(own) > 1}
    return {trip: stops for trip, stops in in_order.items() if any(stop.place in line.index for stop in stops)}


def _days_by_service(feed: _GtfsFiles, wanted: Container[str]) -> dict[str, Days]:
    days = defaultdict[str, Days](lambda: Days(on=()))
    if "calendar.txt" in feed or "calendar_dates.txt" not in feed:
        for row in feed.rows("calendar.txt", ("service_id", *_DAY_COLUMNS, "start_date", "end_date")):
            on = tuple(day for day, column in zip(WEEKDAYS, _DAY_COLUMNS, strict=True) if row[column] == "1")
            if row["service_id"] in wanted:
                days[row["service_id"]] = Days(on=on, first=_date(row["start_date"]), last=_date(row["end_date"]))
    for row in feed.rows("calendar_dates.txt", ("service_id", "date")) if "calendar_dates.txt" in feed else ():
        if row["service_id"] in wanted:
            own, side = days[row["service_id"]], "off" if row["exception_type"] == "2" else "on"
            days[row["service_id"]] = own.but(**{side: (*getattr(own, side), _date(row["date"]).isoformat())})
    return days


def _workings(feed: _GtfsFiles, line: Line) -> list[Working]:
    stops, trips = _stops_by_trip(feed, line), []
    routes = {row["route_id"]: row for row in feed.rows("routes.txt", ("route_id",))} if "routes.txt" in feed else {}
    for row in feed.rows("trips.txt", ("trip_id", "service_id")):
        route = routes.get(row["route_id"], {})
        if row["trip_id"] in stops and _RAIL.fullmatch(route.get("route_type") or "2"):
            names = f"{row['trip_short_name']} {row['trip_id']}"
            if not (number := re.search(r"(?<!\d)\d{2,6}(?!\d)", names)):
                raise ValueError("neither trip_short_name nor trip_id holds a train number")
            trips.append((number[0], row["trip_id"], row["service_id"]))
    days = _days_by_service(feed, {service for _, _, service in trips})
    return [Working(train=train, stops=stops[trip], days=days[service]) for train, trip, service in trips]


def read_workings(path: Path, line: Line) -> list[Working]:
    try:
        with zipfile.ZipFile(path) as archive, (feed := _GtfsFiles(path, archive)).naming_the_row():
            return _workings(feed, line)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise VetelError(f"{path}: not a zip file, or damaged or encrypted") from error
    except OSError as error:
        raise VetelError(f"{path}: {error.strerror}") from error
