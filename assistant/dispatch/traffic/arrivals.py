"""When a train is due, and which crossings its crew must be told of. The clock alone never brings a train in."""

from assistant.dispatch.claims.extent import heading_at_end
from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Timer
from assistant.dispatch.traffic import runs

_USUAL_RUN_SECONDS = 300  # where the line's file gives no distances
_TELLING_SECONDS = 180  # from the authority that makes a crossing, to the word about it


def _running_time(desk: Desk, path: Claim) -> float:
    track = desk.line.track
    is_known = all(track.places[end].km is not None for end in (path.held[0], path.held[-1]))
    kilometres = track.kilometres(path.held) if is_known else None
    return _USUAL_RUN_SECONDS if kilometres is None else kilometres / desk.line.settings.top_speed * 3600


def _last_path(desk: Desk, number: str) -> Claim | None:
    """The one that the train was told of, if there is such."""
    return max(reversed(desk.paths(number)), key=lambda path: (path.is_live, path.kind == "authority"), default=None)


def expect(desk: Desk, exchange: Exchange, left: float) -> None:
    """F.2 15.1.12 sets no time for an arrival. The timetable gives one, and else a setting does."""
    train, settings = desk.train(exchange.train), desk.line.settings
    due, overdue = None, left + settings.overdue_minutes * 60
    if last := _last_path(desk, train.number):
        planned = runs.expected_at(desk, train.number, last.held[0], last.held[-1], left)
        due = planned or left + _running_time(desk, last)
        overdue = planned + settings.late_minutes * 60 if planned else overdue
    desk.update_train(train.number, left=left, due=due)
    desk.start_timer(
        Timer(kind="arrival", due=overdue, subject=(train.number,), transmission=exchange.transmissions[-1])
    )


def note_progress(desk: Desk, report: Exchange) -> None:
    """A train that has just been seen at a block post is not missing. The timetable's own time still holds."""
    timer, last = desk.timers.get(f"arrival:{report.train}"), _last_path(desk, report.train)
    if timer and timer.due and last and not runs.run_of(desk, report.train):
        desk.start_timer(timer.but(due=desk.now + desk.line.settings.overdue_minutes * 60))


def overdue(desk: Desk, timer: Timer) -> None:
    train = desk.train(timer.subject[0])
    if last := _last_path(desk, train.number):
        minutes = round((desk.now - (train.left or train.last)) / 60)
        cause = Cause(timer.transmission, train=train.number)
        raise_alert(desk, "arrival_overdue", cause, place=last.held[-1], minutes=minutes)


def _authorities(desk: Desk, number: str) -> list[Claim]:
    return [path for path in desk.paths(number) if path.kind == "authority" and not path.is_void]


def expect_word_of_crossing(desk: Desk, exchange: Exchange, new: Claim) -> None:
    """VU 23 7.10.1.1, VU 147 3.15: the crews are told of every crossing that the timetable does not have."""
    place, heading = new.held[-1], heading_at_end(desk.line, new)
    if not (desk.plan.timetable and desk.line.track.places[place].sprung_points):
        return
    for other in list(desk.trains.values()):
        comes = any(own.held[-1] == place and own.held[-2] != new.held[-2] for own in _authorities(desk, other.number))
        stands = other.position == place and other.came == -heading and not other.moving
        if other.number != exchange.train and (comes or stands):
            subject, transmission = (exchange.train, other.number, place), exchange.transmissions[-1]
            is_new = ":".join(("crossing", *subject)) not in desk.timers
            if is_new and not runs.is_planned_crossing(desk, *subject):
                due = desk.now + _TELLING_SECONDS
                desk.start_timer(Timer(kind="crossing", due=due, subject=subject, transmission=transmission))


def is_bound_for(desk: Desk, number: str, place: str) -> bool:
    """It stands there, or is authorised there."""
    train = desk.train(number)
    return (train.position == place and not train.moving) or any(
        own.held[-1] == place for own in _authorities(desk, number)
    )


def crossing_unannounced(desk: Desk, timer: Timer) -> None:
    one, other, place = timer.subject
    still_meet = is_bound_for(desk, one, place) and is_bound_for(desk, other, place)
    for train, met in (one, other), (other, one):
        if still_meet and met not in desk.trains[train].told_of:
            raise_alert(
                desk, "crossing_unannounced", Cause(timer.transmission, train=train, others=(met,)), place=place
            )
