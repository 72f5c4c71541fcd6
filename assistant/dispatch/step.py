"""`(state, event) → (state, changes)`. No I/O and no clock: time comes with the event."""

from collections.abc import Mapping
from itertools import takewhile

from assistant.dispatch import decisions, exchanges, stations, trains, transmissions
from assistant.dispatch import events as ev
from assistant.dispatch.desk import Desk
from assistant.dispatch.pairing import LATE_SECONDS
from assistant.dispatch.records import Alert, Change, Exchange, Movement, State, Timer
from assistant.dispatch.transmissions import Corrections
from assistant.phrasebook.line import Line


def due_timers(state: State, tick: ev.Tick) -> list[tuple[str, Timer]]:
    """The earliest first. A readback is not overdue while it may still be on its way."""

    def is_due(timer: Timer) -> bool:
        if timer.due is None or timer.due >= tick.at:
            return False
        if timer.channel is None:
            return True
        pieces = state.unfinished.get(timer.channel) if timer.kind == "readback" else None
        return timer.due < min(tick.busy.get(timer.channel, tick.at), pieces[0].at if pieces else tick.at)

    return sorted(((key, t) for key, t in state.timers.items() if is_due(t)), key=lambda row: row[1].due or 0)


def _fire(desk: Desk, key: str, timer: Timer, corrections: Corrections) -> None:
    desk.now = timer.due or desk.now
    desk.timers.drop(key)
    if timer.kind == "continuation":
        transmissions.finish(desk, timer.subject[0], corrections)
    elif timer.kind == "readback":
        exchanges.miss(desk, timer.subject[0])
    else:
        before = len(desk.raised)
        (trains.overdue if timer.kind == "arrival" else stations.overrun)(desk, timer)
        if desk.raised[before:]:
            desk.timers.put(key, timer.but(due=None, alert=desk.raised[-1].id))


def _pass_time(desk: Desk, tick: ev.Tick, corrections: Corrections) -> None:
    while due := due_timers(desk.state, tick):
        _fire(desk, *due[0], corrections)
    desk.now = tick.at


def _end_input(desk: Desk, corrections: Corrections) -> None:
    for channel in list(desk.unfinished):
        transmissions.finish(desk, channel, corrections)
    for key, timer in list(desk.timers.items()):
        if timer.kind == "readback":
            _fire(desk, key, timer.but(due=None), corrections)


def _older(rows: Mapping[str, Exchange | Alert | Movement], horizon: float) -> list[str]:
    return list(takewhile(lambda key: rows[key].at < horizon, rows))


def _forget(desk: Desk) -> None:
    """Train numbers recur the next day, and state must not grow with the days."""
    horizon = desk.now - desk.line.settings.forget_hours * 3600
    for key in _older(desk.exchanges, horizon):
        desk.exchanges.drop(key)
        desk.timers.drop(f"readback:{key}")
    for key in _older(desk.alerts, horizon):
        desk.alerts.drop(key)
    for key in _older(desk.movements, horizon):
        desk.movements.drop(key)
    for train in [train for train in desk.trains.values() if train.last < horizon]:
        desk.trains.drop(train.number)
        desk.timers.drop(f"arrival:{train.number}")
    for post in [post for post, at in desk.roll.items() if at < horizon]:
        desk.roll.drop(post)
    for channel in [channel for channel, floor in desk.floor.items() if floor.end < desk.now - LATE_SECONDS]:
        desk.floor.drop(channel)


def step(line: Line, state: State, event: ev.Event, corrections: Corrections) -> tuple[State, list[Change]]:
    """Raises VetelError for a decision that cannot be applied. A correction is applied by `Shift`, through replay."""
    desk = Desk(line, state, event.at)
    match event:
        case ev.Heard():
            elsewhere = {
                timer.channel: 0.0 for timer in state.timers.values() if timer.channel not in (None, event.channel)
            }
            _pass_time(desk, ev.Tick(at=event.at, busy=elsewhere), corrections)  # other channels may be mid-readback
            _forget(desk)
            transmissions.hear(desk, event, corrections)
        case ev.Tick():
            _pass_time(desk, event, corrections)
        case ev.InputEnded():
            _end_input(desk, corrections)
        case ev.Confirmed():
            decisions.confirm(desk, event)
        case ev.Entered():
            decisions.enter(desk, event)
        case ev.Withdrawn():
            decisions.withdraw(desk, event)
        case ev.SignedOn():
            decisions.sign_on(desk, event)
        case ev.Acknowledged():
            decisions.acknowledge(desk, event)
        case ev.HandedOver():
            decisions.hand_over(desk, event)
    return desk.state, desk.changes
