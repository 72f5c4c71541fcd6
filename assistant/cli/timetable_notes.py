"""Tells the user of a command what was read from a timetable, and what was left out."""

from collections.abc import Iterator
from datetime import date, datetime

from assistant.cli.terminal import complain
from assistant.dispatch.model.timetable import Timetable
from assistant.inputs.timetable_notes import listed_trains, notes_on
from assistant.phrasebook.line import Line


def _today(line: Line) -> date:
    return datetime.now(line.zone).date()


def tell_of_timetable(timetable: Timetable | None, line: Line) -> None:
    for note in notes_on(timetable, line, _today(line)) if timetable else ():
        complain(f"timetable: {note['en']}")


def listing(timetable: Timetable, line: Line) -> Iterator[str]:
    """A row for each train, with the days of the coming week on which it runs."""
    for own in listed_trains(timetable, line, _today(line)):
        days = " ".join(f"{day:%a}" for day in own.days) or "not this week"
        yield f"{own.train:>6}  {own.origin} {own.leaves} → {own.destination} {own.arrives}, {own.stops} stops: {days}"
    count = len({working.train for working in timetable.workings})
    yield f"Trains in {timetable.name}: {count}. The days are the seven from {_today(line)} on."
