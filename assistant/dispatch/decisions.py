"""The dispatcher's own acts. Each is refused with a reason if it makes no sense."""

from assistant.dispatch import freeing
from assistant.dispatch.model import events as ev
from assistant.dispatch.model.alerts import READBACK_ALERTS, Cause, raise_alert
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Exchange, Occurrence, Reason
from assistant.dispatch.talk import exchanges
from assistant.dispatch.talk.entries import check_value
from assistant.dispatch.traffic import effects, runs, watch
from assistant.dispatch.traffic.movements import log_decision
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
    if event.revision not in ("", exchange.revision):
        raise VetelError(f"exchange: {exchange.id!r} has changed since it was shown")
    if exchange.status != "confirmed" or exchange.reason.rule == "amended_by_hand":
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
        effects.suspend(desk, exchange)
    exchanges.unconfirm(desk, exchange, "mismatch", Reason(rule="rejected_by_hand", words=event.by))
    desk.resolve_of(exchange.id, READBACK_ALERTS)
    readback = max(answer.transmission for answer in exchange.answers.values())
    cause = Cause(readback, exchange.id, exchange.train, lesser=exchange.kind != "order", occasion=f"{desk.now:.3f}")
    raise_alert(desk, "readback_rejected", cause, words=event.by)
    for alert in [a for a in desk.raised if a.rule == "readback_rejected"]:  # its author needs no alarm to tell him
        desk.alerts.put(alert.id, desk.alerts[alert.id].but(acknowledged_by=event.by))


def sign_on(desk: Desk, event: ev.SignedOn) -> None:
    desk.update_train(event.train)
    log_decision(desk, "sign_on", "", event.train, desk.train(event.train).position, name=event.by)


def acknowledge(desk: Desk, event: ev.Acknowledged) -> None:
    alert = _alert(desk, event.alert)
    desk.alerts.put(alert.id, alert.but(acknowledged_by=alert.acknowledged_by or event.by))


def close_alert(desk: Desk, event: ev.AlertClosed) -> None:
    """It grants nothing, and only silences a conflict. An occurrence ends with the alert that tells of it."""
    alert = _alert(desk, event.alert)
    if alert.ended:
        return
    if event.closed_as == "over" and alert.rule not in clearing.ENDED_BY_A_PERSON:
        raise VetelError("alert: it stands until its cause is gone")
    is_a_conflict = watch.tells_of_a_conflict(alert)
    again = (own for own in desk.alerts.values() if own.under == alert.id and not own.ended and is_a_conflict)
    for own in [alert, *(own for own in again if (own.rule, own.others) == (alert.rule, alert.others))]:
        clearing.close(desk, own, event.closed_as, event.by)
    occurrence = desk.occurrences.get(alert.occurrence)
    if occurrence and not occurrence.ended and alert.rule in clearing.ENDED_BY_A_PERSON:
        freeing.end_occurrence(desk, ev.OccurrenceEnded(at=event.at, by=event.by, occurrence=occurrence.id))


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


def tell_of_lapse(desk: Desk, event: ev.Event) -> None:
    """Only of those that the traffic rests on."""
    about: Exchange | Claim | Occurrence | ev.Withdrawn | ev.RunEnded | ev.TrainCancelled | None
    match event:
        case ev.Confirmed() | ev.Rejected():
            about = desk.exchanges.get(event.exchange)
        case ev.Released() | ev.ReleaseUndone():
            about = desk.claims.get(event.claim)
        case ev.OccurrenceEnded():
            about = desk.occurrences.get(event.occurrence)
        case ev.Withdrawn() | ev.RunEnded() | ev.TrainCancelled():
            about = event
        case _:
            return
    cause = Cause(train=about.train if about else "", occasion=f"{desk.line.id}:{event.type}:{event.at:.3f}")
    raise_alert(desk, "decision_lapsed", cause, words=event.by, what=f"decision_{event.type}")
