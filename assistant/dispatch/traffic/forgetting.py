"""Train numbers recur the next day, and the state must not grow with the days. No claim ends by the clock alone."""

from collections.abc import Mapping
from itertools import takewhile

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Exchange, Movement
from assistant.dispatch.readback.pairing import LATE_SECONDS
from assistant.dispatch.traffic import trains
from assistant.dispatch.traffic.sections import claims_a_section

MOST_SILENT_TRAINS = 20  # that are kept for their claims


def _horizon(desk: Desk) -> float:
    return desk.now - desk.line.settings.forget_hours * 3600


def _older(rows: Mapping[str, Exchange | Alert | Movement], horizon: float) -> list[str]:
    return list(takewhile(lambda key: rows[key].at < horizon, rows))


def _is_still_needed(desk: Desk, alert: Alert) -> bool:
    is_of_traffic = alert.severity in ("critical", "emergency") and not alert.kind.startswith("readback")
    is_of_a_train = is_of_traffic and alert.train in desk.trains
    return not alert.ended and (alert.occurrence in desk.occurrences or is_of_a_train)


def start_anew(desk: Desk, number: str) -> None:
    """After a long silence, line clear for the same number is for a new train, unless the old one is known to stand."""
    if (train := desk.trains.get(number)) and train.last < _horizon(desk) and not train.stopped_at:
        trains.end_run(desk, number)


def forget(desk: Desk) -> None:
    horizon = _horizon(desk)
    silent = sorted((train for train in desk.trains.values() if train.last < horizon), key=lambda train: train.last)
    kept = [train.number for train in silent if claims_a_section(desk.line, train)][-MOST_SILENT_TRAINS:]
    for train in silent:
        if train.number not in kept:
            desk.trains.drop(train.number)
            desk.timers.drop(f"arrival:{train.number}")
    for key in _older(desk.exchanges, horizon):
        desk.exchanges.drop(key)
        desk.timers.drop(f"readback:{key}")
    for key in [key for key, o in desk.occurrences.items() if o.ended and o.ended.at < horizon]:
        desk.occurrences.drop(key)
    for key in _older(desk.alerts, horizon):
        if not _is_still_needed(desk, desk.alerts[key]):
            desk.alerts.drop(key)
    for key in _older(desk.movements, horizon):
        desk.movements.drop(key)
    for section in [section for section, last in desk.last_trains.items() if last.at < horizon]:
        desk.last_trains.drop(section)
    for post in [post for post, at in desk.roll.items() if at < horizon]:
        desk.roll.drop(post)
    for channel in [channel for channel, floor in desk.floor.items() if floor.end < desk.now - LATE_SECONDS]:
        desk.floor.drop(channel)
