"""The dispatcher's own acts. Each is refused with a reason if it makes no sense."""

from assistant.dispatch import freeing
from assistant.dispatch.model import events as ev
from assistant.dispatch.model.alerts import READBACK_ALERTS, Cause, raise_alert
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import SHIFT_SECONDS, Alert, Exchange, Occurrence, Reason, Spell
from assistant.dispatch.talk import exchanges
from assistant.dispatch.talk.entries import check_value
from assistant.dispatch.traffic import effects, runs, watch
from assistant.dispatch.traffic.movements import log_decision
from assistant.dispatch.upkeep import clearing
from assistant.errors import CodedError

_MOST_SPELLS = 50
_TRAFFIC_RESTS_ON = (
    ev.Confirmed, ev.Rejected, ev.Released, ev.ReleaseUndone, ev.OccurrenceEnded, ev.Withdrawn, ev.RunEnded,
    ev.TrainCancelled,
)  # fmt: skip


def _exchange(desk: Desk, key: str) -> Exchange:
    exchange = desk.exchanges.get(key)
    if exchange is None or exchange.status == "superseded":
        raise CodedError("no_such_exchange", "exchange")
    return exchange


def _alert(desk: Desk, key: str) -> Alert:
    if key not in desk.alerts:
        raise CodedError("no_such_alert", "alert")
    return desk.alerts[key]


def confirm(desk: Desk, event: ev.Confirmed) -> None:
    exchange = _exchange(desk, event.exchange)
    if event.revision not in ("", exchange.revision):
        raise CodedError("has_changed", "exchange")
    if exchange.status != "confirmed" or exchange.reason.rule == "amended_by_hand":
        exchanges.confirm(desk, exchange.id, Reason(rule="confirmed_by_hand", words=event.by), event.by)


def note_undone(desk: Desk, event: ev.ConfirmationUndone) -> None:
    """`Shift` has worked the state out again without the confirmation."""
    if exchange := desk.exchanges.get(event.exchange):
        log_decision(desk, "confirmation_undone", event.by, exchange.train, exchange.place)


def reject(desk: Desk, event: ev.Rejected) -> None:
    exchange = _exchange(desk, event.exchange)
    if exchange.kind == "request" or not exchange.answers:
        raise CodedError("has_no_readback", "exchange")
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
        raise CodedError("alert_stands", "alert")
    is_a_conflict = watch.tells_of_a_conflict(alert)
    again = (own for own in desk.alerts.values() if own.under == alert.id and not own.ended and is_a_conflict)
    for own in [alert, *(own for own in again if (own.rule, own.others) == (alert.rule, alert.others))]:
        clearing.close(desk, own, event.closed_as, event.by)
    if event.closed_as == "false_alarm":
        log_decision(desk, "false_alarm", event.by, alert.train or "", about=alert.kind)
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
        ended = [Spell(dispatcher=holder, since=previous_since, until=event.at)] if previous_since is not None else []
        spells = [own for own in (*duty.spells, *ended) if event.at - own.until < SHIFT_SECONDS][-_MOST_SPELLS:]
        was_given = event.by == holder or (duty.offered_by, duty.offered_to) == (holder, event.to)
        desk.update_duty(spells=tuple(spells), was_taken=bool(holder) and not was_given)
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
    day = event.day or runs.day_for(desk, event.stops)
    runs.check_day(desk, day)
    if (run := runs.nearest(desk, event.train, day)) and not run.change:
        raise CodedError("already_runs", "train", train=event.train)
    run = runs.add(desk, event.train, event.by, event.stops, day)
    log_decision(desk, run.change or "reinstated", event.by, event.train)


def note_entry_undone(desk: Desk, event: ev.EntryUndone) -> None:
    """`Shift` has worked the state out again without the entry."""
    log_decision(desk, "entry_undone", event.by)


def train_of(desk: Desk, event: ev.Event) -> str:
    """The one that a decision is about, if any."""
    about: Exchange | Claim | Occurrence | Alert | None
    match event:
        case ev.Confirmed() | ev.ConfirmationUndone() | ev.Rejected():
            about = desk.exchanges.get(event.exchange)
        case ev.Released() | ev.ReleaseUndone():
            about = desk.claims.get(event.claim)
        case ev.OccurrenceEnded():
            about = desk.occurrences.get(event.occurrence)
        case ev.Acknowledged() | ev.AlertClosed():
            about = desk.alerts.get(event.alert)
        case ev.Corrected():
            about = next((own for own in desk.exchanges.values() if event.transmission in own.transmissions), None)
        case ev.Entered():
            return event.fields.get("train", "")
        case ev.Withdrawn() | ev.RunEnded() | ev.TrainCancelled() | ev.TrainAdded():
            return event.train
        case _:
            about = None
    return (about.train or "") if about else ""


def tell_the_one_on_duty(desk: Desk, event: ev.Decision) -> None:
    log_decision(desk, "off_duty", event.by, train_of(desk, event), about=f"decision_{event.type}")


def tell_of_lapse(desk: Desk, event: ev.Event) -> None:
    if isinstance(event, _TRAFFIC_RESTS_ON):
        cause = Cause(train=train_of(desk, event), occasion=f"{desk.line.id}:{event.type}:{event.at:.3f}")
        raise_alert(desk, "decision_lapsed", cause, words=event.by, what=f"decision_{event.type}")
