"""What becomes of an event on which the rules themselves fail. It must neither stop the line nor pass for judged."""

from collections.abc import Sequence
from dataclasses import dataclass

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Corrections, Event, Heard, Tick
from assistant.dispatch.model.records import Change, State
from assistant.dispatch.step import due_timers, settle, step
from assistant.dispatch.talk import objections
from assistant.dispatch.talk.transmissions import as_heard
from assistant.phrasebook.line import Line


@dataclass(frozen=True)
class Failure:
    at: float
    error: Exception

    def __str__(self) -> str:
        return f"it was set aside unjudged, because of a fault in Vétel ({type(self.error).__name__})"


def _unjudged(heard: Heard) -> Change:
    """It is shown with its words, so that a person can judge it."""
    return Change("transmissions", str(heard.id), as_heard(heard).but(marks=(*heard.marks, "unjudged")))


def _failing_timers(line: Line, state: State, tick: Tick, corrections: Corrections) -> list[str]:
    due, failing = due_timers(state, tick), []
    for key, timer in due:
        try:
            step(line, state.but(timers={key: timer}), tick, corrections)
        except Exception:
            failing.append(key)
    return failing or [key for key, _ in due[:1]]


def _doubt_the_ticks(line: Line, state: State, speech: Sequence[Heard], now: float) -> tuple[State, list[Change]]:
    """If even this fails, the event must still be set aside, and the first fault is already on the health page."""
    desk = Desk(line, state, now)
    try:
        for heard in speech:
            objections.doubt_what_precedes(desk, heard)
        settle(desk)
    except Exception:
        return state, []
    return desk.state, desk.changes


def set_aside(line: Line, state: State, event: Event, corrections: Corrections) -> tuple[State, list[Change]]:
    """A timer that fails is dropped, and so is a message that was waiting to be continued, or they would fail again."""
    if isinstance(event, Heard):
        gone, channels = [f"continuation:{event.channel}"], [event.channel]
    else:
        gone = _failing_timers(line, state, event, corrections) if isinstance(event, Tick) else []
        channels = [state.timers[key].subject[0] for key in gone if state.timers[key].kind == "continuation"]
    unjudged = [piece for channel in channels for piece in state.unfinished.get(channel, ())]
    speech = [heard for heard in (*unjudged, event) if isinstance(heard, Heard)]
    changes = [*map(_unjudged, speech), *(Change("timers", key, None) for key in gone if key in state.timers)]
    state = state.but(
        timers={key: timer for key, timer in state.timers.items() if key not in gone},
        unfinished={channel: pieces for channel, pieces in state.unfinished.items() if channel not in channels},
    )
    state, doubted = _doubt_the_ticks(line, state, speech, event.at)
    return state, changes + doubted
