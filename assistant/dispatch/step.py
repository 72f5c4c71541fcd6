"""`(state, event) → (state, changes)`. No I/O and no clock: time comes with the event."""

from collections.abc import Callable
from typing import Any

from assistant.dispatch import decisions, freeing
from assistant.dispatch.model import events as ev
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Change, State, Timer, TimerKind
from assistant.dispatch.talk import entries, exchanges, transmissions
from assistant.dispatch.traffic import arrivals, movements, occurrences, runs, stations, watch
from assistant.dispatch.traffic.forgetting import forget
from assistant.dispatch.upkeep import advice, clearing, permission
from assistant.phrasebook.line import Line

_WHEN_OVERDUE: dict[TimerKind, Callable[[Desk, Timer], None]] = {
    "arrival": arrivals.overdue,
    "shunting": stations.overrun,
    "keys": stations.overrun,
    "work": occurrences.overrun,
}
_DECISIONS: dict[type[ev.Event], Callable[[Desk, Any], None]] = {
    ev.Confirmed: decisions.confirm,
    ev.ConfirmationUndone: decisions.note_undone,
    ev.Rejected: decisions.reject,
    ev.Entered: entries.enter,
    ev.EntryUndone: decisions.note_entry_undone,
    ev.Withdrawn: freeing.withdraw,
    ev.SignedOn: decisions.sign_on,
    ev.Acknowledged: decisions.acknowledge,
    ev.AlertClosed: decisions.close_alert,
    ev.HandOverOffered: decisions.offer_hand_over,
    ev.HandedOver: decisions.hand_over,
    ev.TimetableSet: decisions.set_timetable,
    ev.TrainAdded: decisions.add_train,
    ev.TrainCancelled: freeing.cancel_train,
    ev.RunEnded: freeing.end_run,
    ev.OccurrenceEnded: freeing.end_occurrence,
    ev.Released: freeing.release,
    ev.ReleaseUndone: freeing.undo_release,
}


def due_timers(state: State, tick: ev.Tick) -> list[tuple[str, Timer]]:
    """The earliest first. A readback is not overdue while it may still be on its way."""

    def is_due(timer: Timer, due: float) -> bool:
        if timer.channel is None:
            return True
        pieces = state.unfinished.get(timer.channel) if timer.kind == "readback" else None
        return due < min(tick.busy.get(timer.channel, tick.at), pieces[0].at if pieces else tick.at)

    now = tick.at
    found = [(key, t) for key, t in state.timers.items() if (due := t.due) is not None and due < now and is_due(t, due)]
    return sorted(found, key=lambda row: row[1].due or 0)


def _fire(desk: Desk, key: str, timer: Timer) -> None:
    desk.now = timer.due or desk.now
    desk.timers.drop(key)
    if timer.kind == "continuation":
        transmissions.finish(desk, timer.subject[0])
    elif timer.kind == "readback":
        exchanges.miss(desk, timer.subject[0])
    elif timer.kind == "day":
        runs.lay_out(desk)
    elif timer.kind == "crossing":
        arrivals.crossing_unannounced(desk, timer)
    elif timer.kind in _WHEN_OVERDUE:
        before = len(desk.raised)
        _WHEN_OVERDUE[timer.kind](desk, timer)
        if desk.raised[before:]:
            desk.timers.put(key, timer.but(due=None, alert=desk.raised[-1].id))


def _pass_time(desk: Desk, tick: ev.Tick) -> None:
    while due := due_timers(desk.state, tick):
        _fire(desk, *due[0])
    desk.now, desk.transmission = tick.at, None


def _end_input(desk: Desk) -> None:
    for channel in list(desk.unfinished):
        transmissions.finish(desk, channel)
    for key, timer in list(desk.timers.items()):
        if timer.kind == "readback":
            _fire(desk, key, timer.but(due=None))


def settle(desk: Desk) -> None:
    """Works out all that is derived from what has changed."""
    watch.review(desk)
    clearing.review(desk)
    permission.publish(desk)
    advice.review(desk)


def step(line: Line, state: State, event: ev.Event, corrections: ev.Corrections) -> tuple[State, list[Change]]:
    """Raises VetelError for a decision that cannot be applied. A correction is applied by `Shift`, through replay."""
    desk = Desk(line, state, event.at, corrections)
    match event:
        case ev.Heard():
            if any(timer.due is not None and timer.due < event.at for timer in state.timers.values()):
                channels = {timer.channel for timer in state.timers.values()}  # others may be mid-readback
                elsewhere = {channel: 0.0 for channel in channels if channel not in (None, event.channel)}
                _pass_time(desk, ev.Tick(at=event.at, busy=elsewhere))
            forget(desk)
            transmissions.hear(desk, event)
            movements.log_unproved(desk)
        case ev.Tick():
            _pass_time(desk, event)
        case ev.InputEnded():
            _end_input(desk)
        case ev.Escalated():
            if alert := desk.alerts.get(event.alert):  # in a replay it may no longer be raised
                desk.alerts.put(alert.id, alert.but(escalated_at=alert.escalated_at or event.at))
        case _ if decide := _DECISIONS.get(type(event)):
            decide(desk, event)
    if isinstance(event, ev.Decision) and event.off_duty:
        decisions.tell_the_one_on_duty(desk, event)
    settle(desk)
    return desk.state, desk.changes


def tell_of_lapse(line: Line, state: State, event: ev.Event) -> tuple[State, list[Change]]:
    """For a decision that held when it was made, and does not in a replay."""
    desk = Desk(line, state, event.at)
    decisions.tell_of_lapse(desk, event)
    return desk.state, desk.changes
