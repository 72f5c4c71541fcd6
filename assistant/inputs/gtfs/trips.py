"""Takes a line's trains out of a GTFS feed."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from assistant.dispatch.model.timetable import WEEKDAYS, Days, Stop, Timetable, Working, joined
from assistant.errors import BadValue, CodedError
from assistant.inputs.gtfs.files import GtfsFiles, count_in, date_in, minutes_in, opened
from assistant.inputs.timetable_notes import some_of
from assistant.phrasebook.line import Line

_DAY_COLUMNS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_RAIL = re.compile(r"2|1\d\d")  # route types; a bus that replaces a train is no train
_NUMBER = re.compile(r"(?<![^\W_])(?:[A-Za-z]{2,3}(?=\d{3}))?0*([1-9][0-9]{0,5})(?![^\W_])")  # S440 is a line's code
_SHORTEST_IN_A_ROUTE = 3  # digits; fewer are the line's own number
_SHORTEST_ON_A_SIGN = 4
_PLATFORM = re.compile(
    r"[\s,(-]*(\d+|[IVX]+)\.? ?(vágány|vg|peron)\.?\)?$|[\s,(-]*(platform|track) \w+\)?$", re.IGNORECASE
)
_MOST_REPEATS = 200  # of one trip in a day


@dataclass(frozen=True)
class _Trip:
    id: str
    service: str
    number: str
    stops: tuple[Stop, ...]


def _number_in(name: str, shortest: int = 1) -> str:
    """The longest number that stands by itself, if there is only one such."""
    numbers = {number for number in _NUMBER.findall(name) if len(number) >= shortest}
    longest = [number for number in numbers if len(number) == max(map(len, numbers))]
    return longest[0] if len(longest) == 1 else ""


def _places_by_stop(feed: GtfsFiles, line: Line) -> tuple[dict[str, str], dict[str, str]]:
    """With each stop's own name. A platform goes by its station's."""
    rows = {
        row["stop_id"]: (row["stop_name"], row["parent_station"])
        for row in feed.rows("stops.txt", ("stop_id", "stop_name"))
    }
    places = {}
    for stop, (name, parent) in rows.items():
        names = rows.get(parent, ("",))[0], name, _PLATFORM.sub("", name[:200])
        places[stop] = next(filter(None, map(line.place_named, names)), "")
    return places, {stop: name for stop, (name, _) in rows.items()}


def _calls_by_trip(feed: GtfsFiles, places: Mapping[str, str], line: Line) -> dict[str, dict[int, Stop]]:
    """Of the trips that call at two of the line's places, or at one and at a neighbour."""
    calls = defaultdict[str, dict[int, Stop]](dict)
    for row in feed.rows("stop_times.txt", ("trip_id", "stop_id", "stop_sequence")):
        if place := places.get(row["stop_id"]):
            arrival, departure = minutes_in(row["arrival_time"]), minutes_in(row["departure_time"])
            calls[row["trip_id"]][count_in(row["stop_sequence"])] = Stop(
                place=place, arrival=arrival, departure=departure
            )
    return {
        trip: dict(sorted(own.items()))
        for trip, own in calls.items()
        if len(own) > 1 and any(stop.place in line.index for stop in own.values())
    }


def _other_calls(feed: GtfsFiles, calls: Mapping[str, Mapping[int, Stop]]) -> Iterator[tuple[dict[str, str], bool]]:
    """Those of these trips at stops that the line does not know, each with whether it lies between two that it does."""
    for row in feed.rows("stop_times.txt", ()):
        if (own := calls.get(row["trip_id"])) and (n := count_in(row["stop_sequence"])) not in own:
            yield row, min(own) < n < max(own)


def _days_by_service(feed: GtfsFiles, wanted: Container[str]) -> dict[str, Days]:
    days = defaultdict[str, Days](lambda: Days(on=()))
    if "calendar.txt" in feed or "calendar_dates.txt" not in feed:
        for row in feed.rows("calendar.txt", ("service_id", *_DAY_COLUMNS, "start_date", "end_date")):
            on = tuple(day for day, column in zip(WEEKDAYS, _DAY_COLUMNS, strict=True) if row[column] == "1")
            if row["service_id"] in wanted:
                days[row["service_id"]] = Days(on=on, first=date_in(row["start_date"]), last=date_in(row["end_date"]))
    for row in feed.rows_if_any("calendar_dates.txt", ("service_id", "date")):
        if row["service_id"] in wanted:
            own, side = days[row["service_id"]], "off" if row["exception_type"] == "2" else "on"
            days[row["service_id"]] = own.but(**{side: (*getattr(own, side), date_in(row["date"]).isoformat())})
    return days


def _starts_by_trip(feed: GtfsFiles, wanted: Container[str]) -> dict[str, list[float]]:
    """In minutes, of the trips that `frequencies.txt` repeats."""
    starts = defaultdict[str, list[float]](list)
    for row in feed.rows_if_any("frequencies.txt", ("trip_id", "start_time", "end_time", "headway_secs")):
        if row["trip_id"] in wanted:
            first, end = (int(minutes_in(row[name] or "?") or 0) * 60 for name in ("start_time", "end_time"))
            seconds = range(first, end, count_in(row["headway_secs"]) or 1)
            if len(starts[row["trip_id"]]) + len(seconds) > _MOST_REPEATS:
                raise BadValue("too_many_items", "headway_secs", most=_MOST_REPEATS)
            starts[row["trip_id"]] += (second // 60 for second in seconds)
    return starts


def _zone(feed: GtfsFiles, line: Line) -> str:
    """Empty if it is the line's own."""
    zone = next((row["agency_timezone"] for row in feed.rows_if_any("agency.txt", ())), "")
    try:
        return "" if zone in ("", line.settings.timezone) else ZoneInfo(zone).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise BadValue("no_such_time_zone", zone=zone[:40]) from None


def _are_one_train(trips: Sequence[_Trip]) -> bool:
    """A route that several trains share on a day bears the number of their line."""
    services = defaultdict[str, list[Working]](list)
    for trip in trips:
        services[trip.service].append(Working(train="", stops=trip.stops))
    return all(len(joined(own)) == 1 for own in services.values())


def _trips(feed: GtfsFiles, calls: Mapping[str, Mapping[int, Stop]], notes: list[CodedError]) -> list[_Trip]:
    """Those by rail. A trip's id is the feed's own affair, so no number is taken from it."""
    routes = {row["route_id"]: row for row in feed.rows_if_any("routes.txt", ("route_id",))}
    by_route, others = defaultdict[str, list[_Trip]](list), 0
    for row in (row for row in feed.rows("trips.txt", ("trip_id", "service_id")) if row["trip_id"] in calls):
        if _RAIL.fullmatch(routes.get(row["route_id"], {}).get("route_type") or "2"):
            stops, number = tuple(calls[row["trip_id"]].values()), _number_in(row["trip_short_name"])
            number = number or _number_in(row["trip_headsign"], _SHORTEST_ON_A_SIGN)
            by_route[row["route_id"]].append(_Trip(row["trip_id"], row["service_id"], number, stops))
        else:
            others += 1
    notes += [CodedError("trips_not_by_rail", count=others)] * bool(others)
    trips = list[_Trip]()
    for route, own in by_route.items():
        names = " ".join(routes.get(route, {}).get(name, "") for name in ("route_short_name", "route_long_name"))
        number = _number_in(names, _SHORTEST_IN_A_ROUTE) if _are_one_train(own) else ""
        trips += (replace(trip, number=trip.number or number) for trip in own)
    return trips


def _repeated(working: Working, starts: Sequence[float], sets_out: float) -> Iterator[Working]:
    for repeat, start in enumerate(sorted(starts)):
        yield working.but(stops=tuple(stop.later_by(start - sets_out) for stop in working.stops), repeat=repeat)


def _workings(feed: GtfsFiles, line: Line, notes: list[CodedError]) -> list[Working]:
    places, names = _places_by_stop(feed, line)
    calls = _calls_by_trip(feed, places, line)
    every_trip = _trips(feed, calls, notes)
    trips = {trip.id: trip for trip in every_trip if trip.number}
    if unnumbered := [trip.id for trip in every_trip if not trip.number]:
        notes.append(CodedError("trips_without_a_number", trips=some_of(unnumbered)))
    days, starts = _days_by_service(feed, {trip.service for trip in trips.values()}), _starts_by_trip(feed, trips)
    first_times = {key: Working(train="", stops=trips[key].stops).sets_out for key in starts}
    unknown = list[str]()
    for row, is_between in _other_calls(feed, {key: calls[key] for key in trips}):
        unknown += [names.get(row["stop_id"], row["stop_id"])] * is_between
        if row["trip_id"] in starts and (time := minutes_in(row["departure_time"])) is not None:
            first_times[row["trip_id"]] = min(first_times[row["trip_id"]], time)
    notes += [CodedError("stops_not_known", stops=some_of(unknown))] * bool(unknown)
    if dayless := [trip.number for trip in trips.values() if not days[trip.service].on]:
        notes.append(CodedError("trips_without_days", trains=some_of(dayless)))
    by_days, repeats = defaultdict[tuple[str, Days], list[Working]](list), list[Working]()
    for trip in (trip for trip in trips.values() if days[trip.service].on):
        working = Working(train=trip.number, stops=trip.stops, days=days[trip.service])
        if trip.id in starts:
            repeats += _repeated(working, starts[trip.id], first_times[trip.id])
        else:
            by_days[trip.number, working.days].append(working)
    return [*(working for own in by_days.values() for working in joined(own)), *repeats]


def read_feed(path: Path, line: Line, notes: list[CodedError]) -> Timetable:
    with opened(path) as feed:
        timetable = Timetable(name="", workings=tuple(_workings(feed, line, notes)), timezone=_zone(feed, line))
    if not timetable.workings and any(note.code == "trips_without_a_number" for note in notes):
        raise CodedError("no_train_numbers").at(path)
    served = {stop.place for working in timetable.workings for stop in working.stops}
    if unserved := [place.name for place in line.places if place.kind == "station" and place.name not in served]:
        notes.append(CodedError("stations_not_served", stations=some_of(unserved)))
    notes += [CodedError("times_in_another_zone", zone=timetable.timezone)] * bool(timetable.timezone)
    return timetable
