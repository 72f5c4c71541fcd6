"""A line's state with its recent events, so that after a correction or late speech all that followed is redone."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from assistant.dispatch.model.events import (
    ConfirmationUndone,
    Confirmed,
    Corrected,
    CorrectedWords,
    Entered,
    EntryUndone,
    Escalated,
    Event,
    Heard,
    InputEnded,
    NewValue,
    OccurrenceEnded,
    Released,
    RunEnded,
    Tick,
    Withdrawn,
)
from assistant.dispatch.model.records import Alert, Change, State
from assistant.dispatch.setting_aside import Failure, set_aside
from assistant.dispatch.step import due_timers, step, tell_of_lapse
from assistant.dispatch.talk.entries import check_value
from assistant.errors import CodedError, VetelError
from assistant.phrasebook.line import Line

EVENTS_A_CHAPTER = 100
CORRECTABLE_EVENTS = 1_000
_USUAL_DELAY_SECONDS = 5  # from the end of speech to its words
_TABLES = (
    "trains", "claims", "stations", "exchanges", "alerts", "movements", "timers", "duty", "runs", "occurrences"
)  # fmt: skip


@dataclass
class Chapter:
    """A state, and the events that came after it, in the order spoken. `first` counts the log's earlier events."""

    first: int
    state: State
    events: list[Event] = field(default_factory=list)


def latest(changes: Iterable[Change]) -> list[Change]:
    return list({(change.table, change.key): change for change in changes}.values())


def _came_after(event: Event, heard: Heard) -> bool:
    """Whether it matters that an event was applied before this speech."""
    if isinstance(event, Heard) and event.channel == heard.channel:
        return event.resolution is not None and event.at > heard.at and event.end > heard.end
    if isinstance(event, Tick):
        return event.at > heard.end + _USUAL_DELAY_SECONDS
    is_of_traffic = isinstance(event, Heard | Entered | Withdrawn | RunEnded | OccurrenceEnded | Released)
    return is_of_traffic and event.at > heard.end


class Shift:
    def __init__(self, line: Line, state: State | None = None, first: int = 0, sets_aside: bool = False) -> None:
        """With `sets_aside`, a fault in the rules costs one event, and `take_failures` tells of it."""
        self.line, self._sets_aside = line, sets_aside
        self._failures: list[Failure] = []
        self.state = state or State()
        self.chapters = [Chapter(first, self.state)]
        self._corrections: dict[int, CorrectedWords] = {}

    @property
    def count(self) -> int:
        """How many events the line's log holds."""
        return self.chapters[-1].first + len(self.chapters[-1].events)

    def is_due(self, tick: Tick) -> bool:
        """Only a tick that fires a timer needs to be applied and logged."""
        return bool(due_timers(self.state, tick))

    def take_failures(self) -> list[Failure]:
        failures, self._failures = self._failures, []
        return failures

    def _step(self, state: State, event: Event) -> tuple[State, list[Change]]:
        try:
            return step(self.line, state, event, self._corrections)
        except Exception as error:
            is_decision = not isinstance(event, Heard | Tick | InputEnded | Escalated)
            if not self._sets_aside or (is_decision and isinstance(error, VetelError)):
                raise
            self._failures.append(Failure(event.at, error))
            if is_decision:
                raise CodedError("own_fault") from error
            return set_aside(self.line, state, event, self._corrections)

    def _as_shown(self, event: Event) -> Event:
        """A decision is about the exchange or the claim as it stood then, however often it is replayed."""
        if isinstance(event, Confirmed) and not event.revision and event.exchange in self.state.exchanges:
            return event.but(revision=self.state.exchanges[event.exchange].revision)
        if isinstance(event, Released) and not event.extent and event.claim in self.state.claims:
            return event.but(extent=self.state.claims[event.claim].held)
        return event

    def needs_a_replay(self, event: Event) -> bool:
        """That may take seconds."""
        is_late = isinstance(event, Heard) and bool(self._overtaken(event))
        return is_late or isinstance(event, Corrected | ConfirmationUndone | EntryUndone)

    def apply(self, event: Event) -> list[Change]:
        """Raises VetelError, and changes nothing, for a decision that cannot be applied."""
        event = self._as_shown(event)
        if isinstance(event, Corrected):
            changes = self._correct(event)
        elif isinstance(event, ConfirmationUndone):
            changes = self._undo(event)
        elif isinstance(event, EntryUndone):
            changes = self._undo_entry(event)
        elif isinstance(event, Heard) and (overtaken := self._overtaken(event)):
            return latest(self._insert(event, overtaken))
        else:
            self.state, changes = self._step(self.state, event)
        self._remember(event)
        return latest(changes)

    def replay(self, event: Event) -> list[Change]:
        """For an event from the log: a decision that no longer applies stays in the log, and only raises an alert."""
        try:
            return self.apply(event)
        except VetelError:
            self.state, changes = tell_of_lapse(self.line, self.state, event)
            self._remember(event)
            return changes

    def _remember(self, event: Event) -> None:
        self.chapters[-1].events.append(event)
        self._turn_the_page()

    def _turn_the_page(self) -> None:
        if len(self.chapters[-1].events) >= EVENTS_A_CHAPTER:
            self.chapters.append(Chapter(self.count, self.state))
            while self.count - self.chapters[1].first >= CORRECTABLE_EVENTS:
                for old in self.chapters.pop(0).events:
                    if isinstance(old, Heard | Entered):
                        self._corrections.pop(old.id, None)

    def _overtaken(self, heard: Heard) -> int:
        """How many of the latest events must make way for speech that came late."""
        if heard.resolution is None:
            return 0
        overtaken, latest_first = 0, (e for chapter in reversed(self.chapters) for e in reversed(chapter.events))
        for count, event in enumerate(latest_first, 1):
            if _came_after(event, heard):
                overtaken = count
            elif isinstance(event, Heard) and event.end <= heard.at:
                break
        return overtaken

    def _insert(self, heard: Heard, overtaken: int) -> list[Change]:
        """The chapters that it reaches back over become one, so that each still holds a stretch of the log."""
        while len(self.chapters[-1].events) < overtaken:
            later = self.chapters.pop()
            self.chapters[-1].events += later.events
        events = self.chapters[-1].events
        now = max(event.at for event in events[-overtaken:])
        events.insert(-overtaken, heard)
        changes = self._redo(len(self.chapters) - 1, heard.id, now)
        self._turn_the_page()
        return changes

    def _chapter_of(self, kind: type[Heard | Entered], number: int) -> int | None:
        chapters = enumerate(self.chapters)
        return next((n for n, own in chapters if any(isinstance(e, kind) and e.id == number for e in own.events)), None)

    def _noted(self, event: Event) -> list[Change]:
        """After the state has been worked out again for its sake, the decision leaves its own trace."""
        self.state, changes = self._step(self.state, event)
        return changes

    def _correct(self, event: Corrected) -> list[Change]:
        if (start := self._chapter_of(Heard, event.transmission)) is None:
            raise CodedError("too_old_to_correct", "transmission")
        earlier = self._corrections.get(event.transmission, CorrectedWords({}, event.by, event.at))
        values = dict(earlier.values)
        for own in (NewValue(field=event.field, value=event.value, part=event.part), *event.others):
            whole = own.field in ("text", "speaker")
            if not whole and own.value:
                check_value(self.line, own.field, own.value)
            values[0 if whole else own.part, own.field] = own.value
        correction = self._corrections[event.transmission] = replace(earlier, values=values, by=event.by, at=event.at)
        state, shown = self._replayed(start, event.transmission)
        if gained := self._ticks_gained(state):  # as when an objection is corrected into harmless words
            self._corrections[event.transmission] = replace(correction, exchanges=correction.exchanges | gained)
            state, shown = self._replayed(max(0, start - 1), event.transmission)
        return shown + self._move_to(state, event.at) + self._noted(event)

    def _undo_entry(self, event: EntryUndone) -> list[Change]:
        start = self._chapter_of(Entered, event.transmission)
        if start is None or event.transmission in self._corrections:
            raise CodedError("too_old_to_undo", "transmission")
        self._corrections[event.transmission] = CorrectedWords({}, event.by, event.at, is_undone=True)
        return self._redo(start, event.transmission, event.at) + self._noted(event)

    def _ticks_gained(self, state: State) -> frozenset[str]:
        """The exchanges that Vétel itself confirms in this state, and did not before."""
        had = {key for key, exchange in self.state.exchanges.items() if exchange.status == "confirmed"}
        ticked = (key for key, own in state.exchanges.items() if own.status == "confirmed" and not own.confirmed_by)
        return frozenset(ticked) - had

    def _undo(self, event: ConfirmationUndone) -> list[Change]:
        """The confirmation stays in the log. Here a tick that does nothing takes its place."""
        exchange = self.state.exchanges.get(event.exchange)
        found = [
            (n, at)
            for n, chapter in enumerate(self.chapters)
            for at, past in enumerate(chapter.events)
            if isinstance(past, Confirmed) and past.exchange == event.exchange
        ]
        if not (found and exchange and exchange.confirmed_by):
            raise CodedError("not_confirmed_by_hand", "exchange")
        for n, at in found:
            self.chapters[n].events[at] = Tick(at=0)
        return self._redo(found[0][0], exchange.transmissions[0], event.at) + self._noted(event)

    def _redo(self, start: int, transmission: int, now: float) -> list[Change]:
        state, shown = self._replayed(start, transmission)
        return shown + self._move_to(state, now)

    def _replayed(self, start: int, transmission: int) -> tuple[State, list[Change]]:
        """From this chapter on. The transmissions before the one named cannot have changed."""
        state, shown, reached = self.chapters[start].state, list[Change](), False
        for chapter in self.chapters[start:]:
            chapter.state = state
            for past in chapter.events:
                reached = reached or (isinstance(past, Heard | Entered) and past.id == transmission)
                try:
                    state, changes = self._step(state, past)
                except VetelError:
                    state, changes = tell_of_lapse(self.line, state, past)
                shown += [c for c in changes if c.table == "transmissions" and reached]
        return state, shown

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
