"""An alert stands for as long as its cause does, whoever has acknowledged it. This ends those whose cause is gone."""

from typing import Literal

from assistant.dispatch.model.alerts import READBACK_ALERTS
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Train
from assistant.dispatch.traffic import arrivals, consents, reports
from assistant.dispatch.traffic.conflicts import MATTERS

_OF_A_MOVEMENT = ("no_authority", "beyond_authority", "authority_expired")
_OF_TRAINS = ("trains", "claims")
_OF_TRAFFIC = (*_OF_TRAINS, "stations", "occurrences", "duty")
# These tell of something that has happened, and is over. The dispatcher needs only to know of it.
_ONLY_NEWS = (
    "field_missing", "last_train_unnamed", "order_not_heard", "entry_not_understood", "request_too_early",
    "wrong_direction", "departure_outside_notice", "train_too_long", "shunting_untimed", "shut_in_forbidden",
    "call_unclear", "call_broken_off", "release_unproved", "decision_lapsed",
)  # fmt: skip
# Vétel may never hear that these are over.
ENDED_BY_A_PERSON = ("emergency_call", "stop_call", "breakdown", "train_divided", "runaway")


def _runs_unauthorised(desk: Desk, alert: Alert, train: Train) -> bool:
    """Until it is given a new authority and reads that back, or is reported in a station afterwards."""
    paths = desk.paths(train.number)
    given = [path for path in paths if path.is_live and path.terms.proved]
    is_authorised = any(path.renewed > alert.at or alert.rule == "no_authority" for path in given)
    has_come_in = train.arrived is not None and train.arrived > alert.at and not paths
    return not (is_authorised or has_come_in)


def _stands(desk: Desk, alert: Alert) -> bool:
    """Whether its cause is still there. That of a conflict is for `traffic.watch` to tell."""
    if alert.rule in MATTERS:
        return True
    if alert.rule in ("release_unproved", "claim_old"):
        return any(key in desk.claims and desk.claims[key].proposal for key in alert.claims)
    train, others = desk.trains.get(alert.train or ""), (desk.train(number) for number in alert.others)
    if alert.rule in _OF_A_MOVEMENT:
        return train is not None and _runs_unauthorised(desk, alert, train)
    if alert.rule == "shunting_conflict":
        return desk.station(alert.place).shunting.keys() >= {alert.train, *alert.others}
    if alert.rule == "consent_missing":
        return any(alert.place in consents.lacking(desk, path) for path in desk.paths(alert.train or ""))
    if alert.rule == "crossing_unannounced":
        untold = (other.number for other in others if train and other.number not in train.told_of)
        return any(arrivals.is_bound_for(desk, number, alert.place) for number in untold)
    occurrence = desk.occurrences.get(alert.occurrence)
    return not (occurrence and occurrence.ended)


def _is_only_news(desk: Desk, alert: Alert) -> bool:
    """A readback's fault is more than that while a train is held for it, or may be acting on a wrong order."""
    if alert.kind not in READBACK_ALERTS:
        return alert.rule in _ONLY_NEWS
    exchange = desk.exchanges.get(alert.exchange or "")
    if exchange is None or exchange.kind == "request":
        return True
    if exchange.kind == "report":
        return reports.is_believed(exchange) and exchange.reason.rule != "rejected_by_hand"
    if desk.template_of(exchange).entry.effect == "authority" and exchange.train:
        return not any(exchange.id in path.terms.exchanges for path in desk.paths(exchange.train))
    return False


def close(desk: Desk, alert: Alert, how: Literal["noted", "over", "false_alarm"], by: str) -> None:
    seen_by = alert.acknowledged_by or by
    closed = alert.but(ended="resolved", ended_at=desk.now, closed_as=how, closed_by=by, acknowledged_by=seen_by)
    desk.alerts.put(alert.id, closed.but(silenced=alert.rule in MATTERS))


def review(desk: Desk) -> None:
    """After each event."""
    if any(change.table in ("alerts", "trains") for change in desk.changes):
        for alert in desk.alerts.acknowledged():
            if _is_only_news(desk, alert):
                close(desk, alert, "noted", alert.acknowledged_by)
    changed = [change for change in desk.changes if change.table in _OF_TRAFFIC]
    trains = {c.record.train if isinstance(c.record, Claim) else c.key for c in changed if c.table in _OF_TRAINS}
    is_only_of_trains = all(change.table in _OF_TRAINS for change in changed)
    for alert in desk.alerts.about(trains) if is_only_of_trains else list(desk.alerts.values()):
        if not (alert.ended or _stands(desk, alert)):
            desk.resolve(alert.id)
