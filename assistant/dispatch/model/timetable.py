"""The timetable: which trains run on which days, and when each is at each place."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from datetime import date
from functools import cache
from types import MappingProxyType
from typing import Any

from assistant.language.times import DAY_MINUTES
from assistant.language.words import Record

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WORKING_DAY, REST_DAY, HOLIDAY = "working_day", "rest_day", "holiday"
Moved = Mapping[date, date]  # each rest day, with the day on which it is worked off
_NONE_MOVED: Moved = MappingProxyType({})
_LONGEST_STOP_MINUTES = 6 * 60  # between two parts of one train


@cache
def _hungarian_calendar(year: int) -> Any:
    """With the working days that the government has moved, as far as the package knows of them."""
    import holidays  # slow to import, and rarely needed

    return holidays.country_holidays("HU", years=year, language="en_US")


def _kinds_of(day: date, moved: Moved) -> Container[str]:
    calendar = _hungarian_calendar(day.year)
    if day in moved.values() or (calendar.is_working_day(day) and day not in moved):
        return (WORKING_DAY,)
    return (REST_DAY, HOLIDAY) if day in calendar or day in moved else (REST_DAY,)


def moved_working_days(since: date, until: date, listed: Moved) -> list[tuple[date, date]]:
    """Each rest day with its working day: those that the line lists, and those that the calendar knows."""
    found = dict(listed)
    for calendar in map(_hungarian_calendar, range(since.year, until.year + 1)):
        for work in calendar.weekend_workdays:
            found |= {rest: work for rest, name in calendar.items() if f"{work:%m/%d/%Y}" in name and rest not in found}
    return sorted(pair for pair in found.items() if max(pair) >= since and min(pair) <= until)


def _is_among(day: date, names: Iterable[str], moved: Moved) -> bool:
    kinds = (name for name in names if name in (WORKING_DAY, REST_DAY, HOLIDAY))
    return WEEKDAYS[day.weekday()] in names or any(kind in _kinds_of(day, moved) for kind in kinds)


class Season(Record):
    """Its ends are dates, as 2026-06-20, or 06-20 for every year. One that is empty is open."""

    first: str = ""
    last: str = ""
    on: tuple[str, ...] = WEEKDAYS

    @property
    def recurs(self) -> bool:
        return len(self.first) == len("06-20")

    def includes(self, day: date, moved: Moved) -> bool:
        own = f"{day:%m-%d}" if self.recurs else day.isoformat()
        is_past_first, is_before_last = self.first <= own, own <= (self.last or own)
        passes_new_year = self.recurs and self.last < self.first
        is_inside = (is_past_first or is_before_last) if passes_new_year else (is_past_first and is_before_last)
        return is_inside and _is_among(day, self.on, moved)


class Days(Record):
    """Each name is a weekday, a kind of day, or a date, which outweighs the rest: 2026-12-24, or 12-24 each year."""

    on: tuple[str, ...] = WEEKDAYS
    off: tuple[str, ...] = ()
    first: date | None = None
    last: date | None = None
    seasons: tuple[Season, ...] = ()  # in which it runs as well
    breaks: tuple[Season, ...] = ()

    def names(self, day: date) -> str:
        """The date by which it names this very day, if it does."""
        return next((name for name in (day.isoformat(), f"{day:%m-%d}") if name in self.on or name in self.off), "")

    def include(self, day: date, moved: Moved = _NONE_MOVED) -> bool:
        if name := self.names(day):
            return name not in self.off
        runs = (self.first or day) <= day <= (self.last or day) and _is_among(day, self.on, moved)
        runs = runs or any(season.includes(day, moved) for season in self.seasons)
        return runs and not (_is_among(day, self.off, moved) or any(own.includes(day, moved) for own in self.breaks))

    def depend_on(self, *kinds: str) -> bool:
        in_seasons = (name for season in (*self.seasons, *self.breaks) for name in season.on)
        return not set(kinds).isdisjoint((*self.on, *self.off, *in_seasons))

    def spans(self) -> Iterable[tuple[date, date]]:
        """Outside them it never runs."""
        for name in self.on:
            if name[:4].isdecimal():
                yield date.fromisoformat(name), date.fromisoformat(name)
            else:
                yield self.first or date.min, self.last or date.max
        for season in self.seasons:
            first, last = ("", "") if season.recurs else (season.first, season.last)
            yield date.fromisoformat(first) if first else date.min, date.fromisoformat(last) if last else date.max


class Stop(Record):
    """In a timetable, its times are minutes after midnight, and go on past 24:00. In a run they are Unix seconds."""

    place: str
    arrival: float | None = None
    departure: float | None = None

    @property
    def times(self) -> list[float]:
        return [time for time in (self.arrival, self.departure) if time is not None]

    def later_by(self, minutes: float) -> "Stop":
        arrival, departure = (None if time is None else time + minutes for time in (self.arrival, self.departure))
        return self.but(arrival=arrival, departure=departure)


class Working(Record):
    """One train of the timetable, with its stops in the order reached."""

    train: str
    stops: tuple[Stop, ...]
    days: Days = Days()
    repeat: int = 0  # counts the runs of a train that runs several times a day

    @property
    def sets_out(self) -> float:
        return min((time for stop in self.stops for time in stop.times), default=0)

    def later_by(self, minutes: float) -> "Working":
        """Round the clock: it still sets out between one midnight and the next."""
        moved = (self.sets_out + minutes) % DAY_MINUTES - self.sets_out
        return self.but(stops=tuple(stop.later_by(moved) for stop in self.stops))

    def goes_on_as(self, other: "Working") -> bool:
        if not (self.stops and other.stops and self.stops[-1].place == other.stops[0].place):
            return False
        ends, begins = self.stops[-1].times, other.stops[0].times
        return bool(ends and begins) and 0 <= begins[-1] - ends[0] <= _LONGEST_STOP_MINUTES


def joined(parts: Iterable[Working]) -> list[Working]:
    """Of one train. A part that begins where an earlier one ends, is the rest of that one."""
    found = list[Working]()
    for part in sorted(parts, key=lambda part: part.sets_out):
        at = next((at for at, earlier in enumerate(found) if earlier.goes_on_as(part)), None)
        if at is None:
            found.append(part)
        else:
            *before, end = found[at].stops
            meeting = end.but(arrival=end.times[0], departure=part.stops[0].times[-1])
            found[at] = found[at].but(stops=(*before, meeting, *part.stops[1:]))
    return found


class Timetable(Record):
    name: str  # of its file
    workings: tuple[Working, ...]
    timezone: str = ""  # of its times and days, if that is not the line's
    notes: tuple[dict[str, str], ...] = ()  # on what was left out of it, each by language

    @property
    def validity(self) -> tuple[date | None, date | None]:
        """The first and the last day on which any of its trains may run, where there is one."""
        spans = [span for days in {working.days for working in self.workings} for span in days.spans()]
        first, last = min((a for a, _ in spans), default=date.min), max((b for _, b in spans), default=date.max)
        return None if first == date.min else first, None if last == date.max else last

    def choices_on(self, day: date, moved: Moved) -> list[list[Working]]:
        """For each run of the day, the workings that claim it. One that names the date comes first, and counts."""
        by_run = defaultdict[tuple[str, int], list[Working]](list)
        for working in self.workings:
            if working.days.include(day, moved):
                by_run[working.train, working.repeat].append(working)
        return [sorted(joined(own), key=lambda working: not working.days.names(day)) for own in by_run.values()]

    def later_by(self, minutes: float) -> "Timetable":
        return self.but(workings=tuple(working.later_by(minutes) for working in self.workings))

    def on_any_day(self) -> "Timetable":
        """For input that does not tell its date."""
        return self.but(workings=tuple(working.but(days=Days()) for working in self.workings))

    def without_times(self) -> "Timetable":
        """For input that does not tell the time of day."""
        workings = (w.but(stops=tuple(Stop(place=stop.place) for stop in w.stops)) for w in self.workings)
        return self.but(workings=tuple(workings))
