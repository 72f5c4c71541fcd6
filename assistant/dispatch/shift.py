"""A line's state with its recent events, so that a correction can work out again all that followed."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from assistant.dispatch.decisions import check_value
from assistant.dispatch.events import Corrected, Event, Heard, Tick
from assistant.dispatch.records import Alert, Change, State
from assistant.dispatch.step import due_timers, step
from assistant.errors import VetelError
from assistant.phrasebook.line import Line

EVENTS_A_CHAPTER = 100
CORRECTABLE_EVENTS = 1_000
_TABLES = ("trains", "stations", "exchanges", "alerts", "movements", "timers", "duty")


@dataclass
class Chapter:
    """A state, and the events that came after it. `first` numbers the first of them in the line's log."""

    first: int
    state: State
    events: list[Event] = field(default_factory=list)


def latest(changes: Iterable[Change]) -> list[Change]:
    return list({(change.table, change.key): change for change in changes}.values())


class Shift:
    def __init__(self, line: Line, state: State | None = None, first: int = 0) -> None:
        self.line = line
        self.state = state or State()
        self.chapters = [Chapter(first, self.state)]
        self._corrections: dict[int, dict[tuple[int, str], str]] = {}

    @property
    def count(self) -> int:
        """How many events the line's log holds."""
        return self.chapters[-1].first + len(self.chapters[-1].events)

    def is_due(self, tick: Tick) -> bool:
        """Only a tick that fires a timer needs to be applied and logged."""
        return bool(due_timers(self.state, tick))

    def apply(self, event: Event) -> list[Change]:
        """Raises VetelError, and changes nothing, for a decision that cannot be applied."""
        if isinstance(event, Corrected):
            changes = self._correct(event)
        else:
            self.state, changes = step(self.line, self.state, event, self._corrections)
        self._remember(event)
        return latest(changes)

    def replay(self, event: Event) -> list[Change]:
        """For an event from the log: a decision that no longer applies stays in the log, and does nothing."""
        try:
            return self.apply(event)
        except VetelError:
            self._remember(event)
            return []

    def _remember(self, event: Event) -> None:
        chapter = self.chapters[-1]
        chapter.events.append(event)
        if len(chapter.events) == EVENTS_A_CHAPTER:
            self.chapters.append(Chapter(chapter.first + EVENTS_A_CHAPTER, self.state))
            if (len(self.chapters) - 2) * EVENTS_A_CHAPTER >= CORRECTABLE_EVENTS:
                for old in self.chapters.pop(0).events:
                    if isinstance(old, Heard):
                        self._corrections.pop(old.id, None)

    def _correct(self, event: Corrected) -> list[Change]:
        def holds(chapter: Chapter) -> bool:
            return any(isinstance(e, Heard) and e.id == event.transmission for e in chapter.events)

        start = next((n for n, chapter in enumerate(self.chapters) if holds(chapter)), None)
        if start is None:
            raise VetelError(f"transmission: {event.transmission} is unknown, or too old to correct")
        whole = event.field in ("text", "speaker")
        if not whole and event.value:
            check_value(self.line, event.field, event.value)
        self._corrections.setdefault(event.transmission, {})[0 if whole else event.part, event.field] = event.value
        state, shown = self.chapters[start].state, list[Change]()
        for chapter in self.chapters[start:]:
            chapter.state = state
            for past in chapter.events:
                with suppress(VetelError):
                    state, changes = step(self.line, state, past, self._corrections)
                    shown += [c for c in changes if c.table == "transmissions" and int(c.key) >= event.transmission]
        return shown + self._move_to(state, event.at)

    def _move_to(self, state: State, now: float) -> list[Change]:
        """An alert that no longer follows is kept, as retracted."""
        gone: dict[str, Alert] = {
            key: alert if alert.ended else alert.but(ended="retracted", ended_at=now)
            for key, alert in self.state.alerts.items()
            if key not in state.alerts
        }
        changes = [Change("alerts", key, alert) for key, alert in gone.items()]
        for table in _TABLES:
            old, new = getattr(self.state, table), getattr(state, table)
            changes += [Change(table, key, row) for key, row in new.items() if old.get(key) != row]
            changes += [Change(table, key, None, undone=True) for key in old.keys() - new.keys() if table != "alerts"]
        self.state = state
        return changes
