"""When a train is due, and what shows that it has come in where no arrival is reported. The clock alone never does."""

from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Authority, Exchange, Timer, Train
from assistant.dispatch.traffic import runs

_SHORTEST_RUN_SECONDS = 300  # where the line's file gives no distances
_TELLING_SECONDS = 180  # from the authority that makes a crossing, to the word about it


def _shortest_run(desk: Desk, authority: Authority) -> float:
    start, end = (desk.line.places[n].km for n in (authority.origin, authority.to))
    return (
        _SHORTEST_RUN_SECONDS
        if start is None or end is None
        else abs(end - start) / desk.line.settings.top_speed * 3600
    )


def expect(desk: Desk, exchange: Exchange, left: float) -> None:
    """F.2 15.1.12 sets no time for an arrival. The timetable gives one, and else a setting does."""
    train, settings = desk.train(exchange.train), desk.line.settings
    due, overdue = None, left + settings.overdue_minutes * 60
    if train.is_under_way:
        last = train.under_way[-1]
        planned = runs.expected_at(desk, train.number, desk.line.places[last.origin].name, last.place, left)
        due = planned or left + _shortest_run(desk, last)
        overdue = planned + settings.late_minutes * 60 if planned else overdue
    desk.update_train(train.number, left=left, due=due)
    desk.start_timer(
        Timer(kind="arrival", due=overdue, subject=(train.number,), transmission=exchange.transmissions[-1])
    )


def overdue(desk: Desk, timer: Timer) -> None:
    train = desk.train(timer.subject[0])
    if train.is_under_way:
        minutes = round((desk.now - (train.left or train.last)) / 60)
        cause = Cause(timer.transmission, train=train.number)
        raise_alert(desk, "arrival_overdue", cause, place=train.under_way[-1].place, minutes=minutes)


def can_be_in(desk: Desk, train: Train, place: int, share: float = 1.0) -> bool:
    """It was sent to a place where no arrival is reported, is not known to stand, and has had this share of time."""
    if not train.is_under_way or train.stopped_at or desk.line.places[place].reports:
        return False
    last = train.under_way[-1]
    has_had_time = desk.now >= (train.left or last.at) + share * _shortest_run(desk, last)
    has_gone = (last.confirmed or last.departed) and not last.hold
    return (last.to, last.limit) == (place, "station") and has_gone and has_had_time


def expect_word_of_crossing(desk: Desk, exchange: Exchange, new: Authority) -> None:
    """VU 23 7.10.1.1, VU 147 3.15: the crews are told of every crossing that the timetable does not have."""
    if not (desk.plan.timetable and desk.line.places[new.to].sprung_points):
        return
    for other in list(desk.trains.values()):
        comes = any(a.to == new.to and a.direction != new.direction for a in other.under_way)
        stands = other.position == new.place and other.came == -new.direction and not other.moving
        if other.number != exchange.train and (comes or stands):
            subject, transmission = (exchange.train, other.number, new.place), exchange.transmissions[-1]
            is_new = ":".join(("crossing", *subject)) not in desk.timers
            if is_new and not runs.is_planned_crossing(desk, *subject):
                due = desk.now + _TELLING_SECONDS
                desk.start_timer(Timer(kind="crossing", due=due, subject=subject, transmission=transmission))


def is_bound_for(desk: Desk, number: str, place: str) -> bool:
    """It stands there, or is authorised there."""
    train = desk.train(number)
    return (train.position == place and not train.moving) or any(a.place == place for a in train.under_way)


def crossing_unannounced(desk: Desk, timer: Timer) -> None:
    one, other, place = timer.subject
    still_meet = is_bound_for(desk, one, place) and is_bound_for(desk, other, place)
    for train, met in (one, other), (other, one):
        if still_meet and met not in desk.trains[train].told_of:
            raise_alert(
                desk, "crossing_unannounced", Cause(timer.transmission, train=train, others=(met,)), place=place
            )
