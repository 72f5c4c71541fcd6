"""The timetable: which trains run on which days, and when each is at each place."""

from collections.abc import Container
from datetime import date
from functools import cache

from assistant.language.times import DAY_MINUTES
from assistant.language.words import Record

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WORKING_DAY, REST_DAY, HOLIDAY = "working_day", "rest_day", "holiday"


@cache
def _hungarian_calendar(day: date) -> Container[str]:
    """The government moves some working days to Saturdays."""
    import holidays  # slow to import, and rarely needed

    calendar = holidays.country_holidays("HU")
    if calendar.is_working_day(day):
        return (WORKING_DAY,)
    return (REST_DAY, HOLIDAY) if day in calendar else (REST_DAY,)


class Days(Record):
    """Each name is a weekday, a kind of day, or a date as 2026-12-24. A date outweighs the others."""

    on: tuple[str, ...] = WEEKDAYS
    off: tuple[str, ...] = ()
    first: date | None = None
    last: date | None = None

    def include(self, day: date) -> bool:
        def fits(name: str) -> bool:
            if name in (WORKING_DAY, REST_DAY, HOLIDAY):
                return name in _hungarian_calendar(day)
            return name == WEEKDAYS[day.weekday()]

        if day.isoformat() in (*self.on, *self.off):
            return day.isoformat() not in self.off
        in_season = (self.first or day) <= day <= (self.last or day)
        return in_season and any(map(fits, self.on)) and not any(map(fits, self.off))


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

    def later_by(self, minutes: float) -> "Working":
        """Round the clock: it still sets out between one midnight and the next."""
        first = min((time for stop in self.stops for time in stop.times), default=0)
        moved = (first + minutes) % DAY_MINUTES - first
        return self.but(stops=tuple(stop.later_by(moved) for stop in self.stops))


class Timetable(Record):
    name: str  # of its file
    workings: tuple[Working, ...]

    def later_by(self, minutes: float) -> "Timetable":
        return self.but(workings=tuple(working.later_by(minutes) for working in self.workings))

    def on_any_day(self) -> "Timetable":
        """For input that does not tell its date."""
        return self.but(workings=tuple(working.but(days=Days()) for working in self.workings))

    def without_times(self) -> "Timetable":
        """For input that does not tell the time of day."""
        workings = (w.but(stops=tuple(Stop(place=stop.place) for stop in w.stops)) for w in self.workings)
        return self.but(workings=tuple(workings))
