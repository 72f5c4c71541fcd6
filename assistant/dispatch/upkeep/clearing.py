"""An alert stands for as long as its cause does, whoever has acknowledged it. This ends those whose cause is gone."""

from collections.abc import Sequence

from assistant.dispatch.model.alerts import READBACK_ALERTS
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Authority, Train
from assistant.dispatch.traffic import arrivals, conflicts, trains
from assistant.dispatch.traffic.sections import conflicts as meet
from assistant.dispatch.traffic.sections import entered

_OF_AN_AUTHORITY = {rule.__name__: rule for rule in conflicts.RULES}
_OF_A_MOVEMENT = ("no_authority", "beyond_authority", "authority_expired")
_OF_TWO_TRAINS = ("condition_not_met", "block_occupied")
_OF_TRAFFIC = ("trains", "stations", "occurrences", "duty")
# These tell of something that has happened, and is over. The dispatcher needs only to know of it.
_ONLY_NEWS = (
    "field_missing", "last_train_unnamed", "order_not_heard", "entry_not_understood", "request_too_early",
    "wrong_direction", "departure_outside_notice", "train_too_long", "shunting_untimed", "shut_in_forbidden",
    "call_unclear",
)  # fmt: skip
# Vétel may never hear that these are over.
ENDED_BY_A_PERSON = ("emergency_call", "stop_call", "breakdown", "train_divided", "runaway")


def _runs_unauthorised(alert: Alert, train: Train) -> bool:
    """Until it is given a new authority and reads that back, or is reported in a station afterwards."""
    given = [a for a in train.authorities if a.confirmed and not a.spent]
    is_authorised = any(a.at > alert.at or alert.rule == "no_authority" for a in given)
    has_come_in = train.arrived is not None and train.arrived > alert.at and not train.is_under_way
    return not (is_authorised or has_come_in)


def _meet(desk: Desk, ours: Sequence[Authority], theirs: Sequence[Authority]) -> bool:
    return any(meet(desk.line, one, other) for one in ours for other in theirs)


def _share_a_stretch(desk: Desk, alert: Alert, train: Train) -> bool:
    """In a block, the one ahead must have got further than the end that the alert names."""
    theirs = [a for other in alert.others for a in desk.train(other).under_way]
    if (end := desk.line.index.get(alert.place)) is not None:
        theirs = [a for a in theirs if (end - a.origin) * a.direction > 0]
    return _meet(desk, train.under_way, theirs)


def _still_concerned(desk: Desk, alert: Alert) -> tuple[str, ...]:
    """Of the other trains that it names, those that are still in the way. One that came later has its own alert."""
    if not alert.others:
        return ()
    ours = desk.train(alert.train or "")
    if rule := _OF_AN_AUTHORITY.get(alert.rule):
        among_them = desk.with_only((ours.number, *alert.others))
        found = (rule(among_them, ours.number, authority) for authority in ours.authorities)
        in_the_way = {other for conflict in found if conflict for other in conflict.others}
        return tuple(other for other in alert.others if other in in_the_way)
    if alert.rule == "no_authority":
        return tuple(other for other in alert.others if _meet(desk, ours.under_way, desk.train(other).under_way))
    return alert.others


def stands(desk: Desk, alert: Alert) -> bool:
    """Whether its cause is still there."""
    return _stands(desk, alert, _still_concerned(desk, alert))


def _stands(desk: Desk, alert: Alert, still_concerned: tuple[str, ...]) -> bool:
    if alert.rule in _OF_AN_AUTHORITY and alert.others:
        return bool(still_concerned)
    train, others = desk.trains.get(alert.train or ""), (desk.train(number) for number in alert.others)
    if rule := _OF_AN_AUTHORITY.get(alert.rule):
        return train is not None and any(rule(desk, train.number, authority) for authority in train.authorities)
    if alert.rule in _OF_A_MOVEMENT:
        return train is not None and _runs_unauthorised(alert, train)
    if alert.rule in _OF_TWO_TRAINS:
        return train is not None and _share_a_stretch(desk, alert, train)
    if alert.rule == "keys_while_approaching":
        coming = (a for other in others for a in other.under_way if not a.spent)
        return desk.station(alert.place).keys_out and any(
            desk.line.index.get(alert.place) in entered(a) for a in coming
        )
    if alert.rule == "shunting_conflict":
        return desk.station(alert.place).shunting.keys() >= {alert.train, *alert.others}
    if alert.rule == "consent_missing":
        return train is not None and train.is_under_way and not {alert.place, ""} & set(train.consents)
    if alert.rule == "crossing_unannounced":
        untold = (other.number for other in others if train and other.number not in train.told_of)
        return any(arrivals.is_bound_for(desk, number, alert.place) for number in untold)
    if occurrence := desk.occurrences.get(alert.occurrence):
        if alert.rule == "possession_over_train":
            claimed = ((other.number, a) for other in others for a in other.authorities)
            return not occurrence.ended and any(conflicts.closes_against(desk, occurrence, *each) for each in claimed)
        return not occurrence.ended
    return True


def _is_only_news(desk: Desk, alert: Alert) -> bool:
    """A readback's fault is more than that while a train is held for it, or may be acting on a wrong order."""
    if alert.kind not in READBACK_ALERTS:
        return alert.rule in _ONLY_NEWS
    exchange = desk.exchanges.get(alert.exchange or "")
    if exchange is None or exchange.kind == "request":
        return True
    if exchange.kind == "report":
        return trains.frees(exchange) and exchange.reason.rule != "rejected_by_hand"
    if desk.template_of(exchange).entry.effect == "authority" and exchange.train:
        return not any(a.exchange == exchange.id for a in desk.train(exchange.train).under_way)
    return False


def close(desk: Desk, alert: Alert, how: str, by: str) -> None:
    seen_by = alert.acknowledged_by or by
    closed = alert.but(ended="resolved", ended_at=desk.now, closed_as=how, closed_by=by, acknowledged_by=seen_by)
    desk.alerts.put(alert.id, closed)


def review(desk: Desk) -> None:
    """After each event."""
    if any(change.table in ("alerts", "trains") for change in desk.changes):
        for alert in [alert for alert in desk.alerts.values() if alert.acknowledged_by and not alert.ended]:
            if _is_only_news(desk, alert):
                close(desk, alert, "noted", alert.acknowledged_by)
    changed = {(change.table, change.key) for change in desk.changes if change.table in _OF_TRAFFIC}
    moved = {key for table, key in changed if table == "trains"}
    standing = [alert for alert in desk.alerts.values() if not alert.ended] if changed else []
    if len(moved) == len(changed):
        standing = [alert for alert in standing if alert.train in moved or not moved.isdisjoint(alert.others)]
    for alert in standing:
        others = _still_concerned(desk, alert)
        if not _stands(desk, alert, others):
            desk.resolve(alert.id)
        elif others != alert.others:
            desk.alerts.put(alert.id, alert.but(others=others))
