"""What whoever loads a timetable should know of it: what was read, and what was left out."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from pydantic import Field

from assistant.dispatch.model.timetable import REST_DAY, WORKING_DAY, Stop, Timetable, moved_working_days
from assistant.errors import CodedError
from assistant.language.error_sentences import in_each_language
from assistant.language.times import clock
from assistant.language.words import Record
from assistant.phrasebook.line import Line

_MOST_NAMED = 12
_DAYS_AHEAD = 366


class ListedTrain(Record):
    """In the line's own time."""

    train: str
    origin: str
    leaves: str = Field(description="As 05:20, or empty")
    destination: str
    arrives: str
    stops: int
    days: list[date] = Field(description="Those of the next seven on which it sets out")


def listed_trains(timetable: Timetable, line: Line, today: date) -> Iterator[ListedTrain]:
    zone, moved = ZoneInfo(timetable.timezone) if timetable.timezone else line.zone, line.settings.moved_working_days

    def local(day: date, minutes: float) -> datetime:
        return (datetime.combine(day, time(), zone) + timedelta(minutes=minutes)).astimezone(line.zone)

    for working in timetable.workings:
        stops, around = working.stops or [Stop(place="")], (today + timedelta(n) for n in range(-1, 8))
        first, last = stops[0], stops[-1]
        days = (local(day, working.sets_out).date() for day in around if working.days.include(day, moved))
        yield ListedTrain(
            train=working.train,
            origin=first.place,
            leaves=f"{local(today, first.times[-1]):%H:%M}" if first.times else "",
            destination=last.place,
            arrives=f"{local(today, last.times[0]):%H:%M}" if last.times else "",
            stops=len(working.stops),
            days=[day for day in days if 0 <= (day - today).days < 7],
        )


def some_of(names: Iterable[object]) -> str:
    unique = list(dict.fromkeys(str(name)[:60] for name in names))
    return ", ".join(unique[:_MOST_NAMED]) + f", … ({len(unique)})" * (len(unique) > _MOST_NAMED)


def validity_on(timetable: Timetable, day: date) -> CodedError | None:
    """Why it is of no use on this day."""
    first, last = timetable.validity
    if last and day > last:
        return CodedError("timetable_expired", day=last)
    return CodedError("timetable_not_begun", day=first) if first and day < first else None


def _listed_twice(timetable: Timetable, line: Line, today: date) -> Iterator[CodedError]:
    counts = Counter(working.train for working in timetable.workings if not working.repeat)
    twice = timetable.but(workings=tuple(working for working in timetable.workings if counts[working.train] > 1))
    first, told = timetable.validity[0] or today, set[str]()
    for day in (max(first, today) + timedelta(n) for n in range(_DAYS_AHEAD if twice.workings else 0)):
        for own, *others in twice.choices_on(day, line.settings.moved_working_days):
            if others and own.train not in told and not own.days.names(day) and len(told) < _MOST_NAMED:
                told.add(own.train)
                yield CodedError("listed_twice", train=own.train, day=day, time=clock(int(own.sets_out)))


def _moved_days(timetable: Timetable, line: Line, today: date) -> Iterator[CodedError]:
    if any(working.days.depend_on(WORKING_DAY, REST_DAY) for working in timetable.workings):
        moved = moved_working_days(today, today + timedelta(_DAYS_AHEAD), line.settings.moved_working_days)
        days = ", ".join(f"{rest} → {work}" for rest, work in moved)
        yield CodedError("working_days_moved", days=days) if moved else CodedError("no_working_day_moved")


def notes_on(timetable: Timetable, line: Line, today: date) -> list[dict[str, str]]:
    """Each by language. Those that depend on the day come first, and then what was left out when it was read."""
    found = [
        validity_on(timetable, today),
        *_listed_twice(timetable, line, today),
        *_moved_days(timetable, line, today),
    ]
    return [*(in_each_language(note) for note in found if note), *timetable.notes]
