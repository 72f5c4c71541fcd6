"""The dispatcher's own acts. Each is refused with a reason if it makes no sense."""

from assistant.dispatch import events as ev
from assistant.dispatch import exchanges, occurrences, runs, trains
from assistant.dispatch.desk import Desk
from assistant.dispatch.entries import check_value
from assistant.dispatch.movements import log_decision
from assistant.dispatch.records import Ending, Reason
from assistant.dispatch.sections import holds_a_section
from assistant.errors import VetelError


def confirm(desk: Desk, event: ev.Confirmed) -> None:
    exchange = desk.exchanges.get(event.exchange)
    if exchange is None or exchange.status == "superseded":
        raise VetelError(f"exchange: {event.exchange!r} is unknown or superseded")
    if exchange.status != "confirmed":
        exchanges.confirm(desk, exchange.id, Reason(rule="confirmed_by_hand", words=event.by), event.by)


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
    alert = desk.alerts.get(event.alert)
    if alert is None:
        raise VetelError(f"alert: {event.alert!r} is unknown")
    desk.alerts.put(alert.id, alert.but(acknowledged_by=alert.acknowledged_by or event.by))


def hand_over(desk: Desk, event: ev.HandedOver) -> None:
    """F.2 1.4.13: trains, keys and open alerts pass to the next dispatcher as they stand."""
    log_decision(desk, "hand_over", desk.duty.dispatcher or event.by, name=event.to)
    desk.update_duty(dispatcher=event.to, since=event.at)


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
    if holds_a_section(desk.line, desk.train(event.train)):
        raise VetelError(f"train: {event.train} holds a section")
    runs.cancel(desk, event.train, event.by)
    trains.end_run(desk, event.train)
    log_decision(desk, "cancelled", event.by, event.train)


def end_run(desk: Desk, event: ev.RunEnded) -> None:
    """For a train that has finished, or never was. Whatever it holds is freed, and its open exchanges end."""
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
