"""The dispatcher's own acts. Each is refused with a reason if it makes no sense."""

from assistant.dispatch.model import events as ev
from assistant.dispatch.model.alerts import READBACK_ALERTS, Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Ending, Exchange, Reason
from assistant.dispatch.talk import exchanges
from assistant.dispatch.talk.entries import check_value
from assistant.dispatch.traffic import effects, occurrences, runs, trains
from assistant.dispatch.traffic.movements import log_decision
from assistant.dispatch.traffic.sections import claims_a_section
from assistant.dispatch.upkeep import clearing
from assistant.errors import VetelError


def _exchange(desk: Desk, key: str) -> Exchange:
    exchange = desk.exchanges.get(key)
    if exchange is None or exchange.status == "superseded":
        raise VetelError(f"exchange: {key!r} is unknown or superseded")
    return exchange


def _alert(desk: Desk, key: str) -> Alert:
    if key not in desk.alerts:
        raise VetelError(f"alert: {key!r} is unknown")
    return desk.alerts[key]


def confirm(desk: Desk, event: ev.Confirmed) -> None:
    exchange = _exchange(desk, event.exchange)
    if exchange.status != "confirmed":
        exchanges.confirm(desk, exchange.id, Reason(rule="confirmed_by_hand", words=event.by), event.by)


def note_undone(desk: Desk, event: ev.ConfirmationUndone) -> None:
    """`Shift` has worked the state out again without the confirmation."""
    if exchange := desk.exchanges.get(event.exchange):
        log_decision(desk, "confirmation_undone", event.by, exchange.train, exchange.place)


def reject(desk: Desk, event: ev.Rejected) -> None:
    exchange = _exchange(desk, event.exchange)
    if exchange.kind == "request" or not exchange.answers:
        raise VetelError(f"exchange: {exchange.id!r} has no readback")
    if exchange.kind == "report":
        effects.undo(desk, exchange)
        desk.update_exchange(exchange.id, suspended=exchange.suspended or exchange.before is not None)
    exchanges.unconfirm(desk, exchange, "mismatch", Reason(rule="rejected_by_hand", words=event.by))
    desk.resolve_of(exchange.id, READBACK_ALERTS)
    readback = max(answer.transmission for answer in exchange.answers.values())
    cause = Cause(readback, exchange.id, exchange.train, lesser=exchange.kind != "order", occasion=f"{desk.now:.3f}")
    raise_alert(desk, "readback_rejected", cause, words=event.by)
    for alert in [a for a in desk.raised if a.rule == "readback_rejected"]:  # its author needs no alarm to tell him
        desk.alerts.put(alert.id, desk.alerts[alert.id].but(acknowledged_by=event.by))


def withdraw(desk: Desk, event: ev.Withdrawn) -> None:
    live = [authority for authority in desk.train(event.train).authorities if not authority.spent or authority.hold]
    if not live:
        raise VetelError(f"train: {event.train} has no authority to withdraw")
    for authority in live:
        if (exchange := desk.exchanges.get(authority.exchange)) and not exchange.settled:
            exchanges.supersede(desk, exchange.id, Reason(rule="withdrawn", words=event.by))
    trains.withdraw(desk, event.train, desk.train(event.train).authorities)
    log_decision(desk, "withdrawal", event.by, event.train, live[-1].place)


def sign_on(desk: Desk, event: ev.SignedOn) -> None:
    desk.update_train(event.train)
    log_decision(desk, "sign_on", "", event.train, desk.train(event.train).position, name=event.by)


def acknowledge(desk: Desk, event: ev.Acknowledged) -> None:
    alert = _alert(desk, event.alert)
    desk.alerts.put(alert.id, alert.but(acknowledged_by=alert.acknowledged_by or event.by))


def close_alert(desk: Desk, event: ev.AlertClosed) -> None:
    """It grants nothing and frees no train's section. An occurrence ends with the alert that tells of it."""
    alert = _alert(desk, event.alert)
    if alert.ended:
        return
    if event.closed_as == "over" and alert.rule not in clearing.ENDED_BY_A_PERSON:
        raise VetelError("alert: it stands until its cause is gone")
    clearing.close(desk, alert, event.closed_as, event.by)
    occurrence = desk.occurrences.get(alert.occurrence)
    if occurrence and not occurrence.ended and alert.rule in clearing.ENDED_BY_A_PERSON:
        end_occurrence(desk, ev.OccurrenceEnded(at=event.at, by=event.by, occurrence=occurrence.id))


def offer_hand_over(desk: Desk, event: ev.HandOverOffered) -> None:
    desk.update_duty(offered_by=event.by if event.to else "", offered_to=event.to)


def hand_over(desk: Desk, event: ev.HandedOver) -> None:
    """F.2 1.4.13: trains, keys and open alerts pass to the next dispatcher as they stand."""
    duty = desk.duty
    holder = duty.holder(event.at)
    previous = holder or duty.offered_by or event.by
    log_decision(desk, "hand_over", previous, name=event.to)
    if event.to != holder:
        previous_since = duty.since if holder else None
        desk.update_duty(dispatcher=event.to, since=event.at, previous=previous, previous_since=previous_since)
    desk.update_duty(offered_by="", offered_to="")


def set_timetable(desk: Desk, event: ev.TimetableSet) -> None:
    digest = event.file_digest or desk.plan.file_digest
    desk.update_plan(timetable=event.timetable, since=event.at, by=event.by, file_digest=digest)
    runs.lay_out(desk)
    for alert in [alert for alert in desk.alerts.values() if alert.kind == "train_unknown"]:
        if not runs.is_unlisted(desk, alert.train or ""):
            desk.resolve(alert.id)


def add_train(desk: Desk, event: ev.TrainAdded) -> None:
    for stop in event.stops:
        check_value(desk.line, "place", stop.place)
    if (run := runs.run_of(desk, event.train)) and not run.change:
        raise VetelError(f"train: {event.train} is in today's timetable already")
    runs.add(desk, event.train, event.by, event.stops)
    log_decision(desk, "extra", event.by, event.train)


def cancel_train(desk: Desk, event: ev.TrainCancelled) -> None:
    if runs.run_of(desk, event.train) is None:
        raise VetelError(f"train: {event.train} is not running today")
    if claims_a_section(desk.line, desk.train(event.train)):
        raise VetelError(f"train: {event.train} holds a section")
    runs.cancel(desk, event.train, event.by)
    trains.end_run(desk, event.train)
    log_decision(desk, "cancelled", event.by, event.train)


def end_run(desk: Desk, event: ev.RunEnded) -> None:
    """For a train that has finished, or never was. Whatever it claims is freed, and its open exchanges end."""
    train = desk.trains.get(event.train)
    if train is None:
        raise VetelError(f"train: {event.train} is not on the board")
    for exchange in [e for e in desk.exchanges.values() if e.train == train.number and not e.settled]:
        exchanges.supersede(desk, exchange.id, Reason(rule="run_ended", words=event.by))
    for alert in [
        alert for alert in desk.alerts.values() if (alert.kind, alert.train) == ("train_unknown", train.number)
    ]:
        desk.resolve(alert.id)
    trains.end_run(desk, train.number)
    log_decision(desk, "run_ended", event.by, train.number, train.position)


def end_occurrence(desk: Desk, event: ev.OccurrenceEnded) -> None:
    occurrence = desk.occurrences.get(event.occurrence)
    if occurrence is None or occurrence.ended:
        raise VetelError(f"occurrence: {event.occurrence!r} is unknown, or has ended")
    occurrences.end(desk, occurrence, Ending(at=desk.now, how="by_hand", by=event.by))
    if occurrence.kind == "breakdown" and occurrence.train in desk.trains:
        trains.go_on(desk, occurrence.train)
