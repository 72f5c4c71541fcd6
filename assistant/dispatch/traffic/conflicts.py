"""What an authority may conflict with. Each rule only looks, so it also tells for how long its alert must stand."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Authority, Occurrence, Train
from assistant.dispatch.traffic import runs
from assistant.dispatch.traffic.sections import conflicts, entered, has_block_posts, reaches_into

CLOSING = ("possession", "divided", "runaway")  # the occurrences that close a stretch of line
_CLEARING_SECONDS = 20 * 60  # a train that is authorised later than this before a possession may still be in it


class Conflict(NamedTuple):
    others: tuple[str, ...] = ()
    place: str = ""
    what: str = ""


Rule = Callable[[Desk, str, Authority], Conflict | None]


def authorities_of_others(desk: Desk, train: str) -> Iterator[tuple[str, Authority]]:
    for other in list(desk.trains.values()):
        if other.number != train:
            yield from ((other.number, authority) for authority in other.authorities)


def _with(others: Iterator[str], place: str = "") -> Conflict | None:
    found = tuple(dict.fromkeys(others))
    return Conflict(found, place) if found else None


def _may_follow(desk: Desk, new: Authority, leader: Train, theirs: Authority) -> bool:
    """15.7.1.4: once the train ahead has left, an interlocking or the block posts keep the two apart."""
    is_ahead = theirs.direction == new.direction and (theirs.origin - new.origin) * new.direction >= 0
    is_running = theirs.departed and not (theirs.spent or leader.stopped_at)
    return is_ahead and is_running and (desk.line.settings.interlocked or has_block_posts(desk.line, new))


def section_occupied(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """15.3.1: one train to a section, unless the authority waits for the other's arrival."""

    def is_in_the_way(other: str, theirs: Authority) -> bool:
        is_awaited = other == new.opposing_train and theirs.direction != new.direction
        if is_awaited or not conflicts(desk.line, new, theirs):
            return False
        return not _may_follow(desk, new, desk.trains[other], theirs)

    return _with(other for other, theirs in authorities_of_others(desk, train) if is_in_the_way(other, theirs))


def closes_against(desk: Desk, occurrence: Occurrence, train: str, authority: Authority) -> bool:
    """17.4.8.5: work trains run in a possession. A divided train goes back for its own wagons."""
    if occurrence.kind not in CLOSING or train == occurrence.train or train.startswith("MRN"):
        return False
    has_begun = occurrence.since is None or occurrence.since - _CLEARING_SECONDS <= desk.now
    return has_begun and reaches_into(desk.line, authority, occurrence.places)


def section_closed(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """17.4"""
    closing = next((o for o in desk.standing() if closes_against(desk, o, train, new)), None)
    return Conflict(place=" – ".join(closing.places), what=closing.kind) if closing else None


def crossing_conflict(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """VU 147 3.9.1.1, VU 23 7.10.1.2-3: the later train waits at the check signal until the first is in."""

    def is_restricted(other: str) -> bool:
        always = desk.line.settings.crossing == "always" or desk.duty.poor_visibility or any(desk.standing("fog"))
        return always or not runs.is_planned_crossing(desk, train, other, new.place)

    def meets(other: str, theirs: Authority) -> bool:
        opposes = theirs.to == new.to and theirs.direction != new.direction and theirs.origin != theirs.to
        return opposes and new.limit == theirs.limit == "station" and other != new.opposing_train

    first = (
        other for other, theirs in authorities_of_others(desk, train) if theirs.at <= new.at and meets(other, theirs)
    )
    return _with(filter(is_restricted, first), new.place)


def _stands_on_its_track(desk: Desk, other: Train, place: str) -> bool:
    """Where departures are not reported, a train is taken to leave on its confirmed authority."""
    is_sent_on = any(a.confirmed and not a.spent for a in other.authorities) and not desk.line.reports_departures
    return other.position == place and not (
        other.moving or other.at_signal or other.shut_in or other.aside or is_sent_on
    )


def track_occupied(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """VU 23 7.8.1, VU 147 3.9.1.2: sprung points lead every train of one direction onto the same track."""
    for place in (desk.line.places[n] for n in entered(new) if desk.line.places[n].sprung_points):
        standing = (t for t in desk.trains.values() if t.number != train and _stands_on_its_track(desk, t, place.name))
        if conflict := _with((other.number for other in standing if other.came == new.direction), place.name):
            return conflict
    return None


def keys_released(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """VU 23 7.7.1: while the keys are out, a train may come only to the check signal."""
    names = (desk.line.places[n].name for n in entered(new))
    return next((Conflict(place=name) for name in names if desk.station(name).keys_out), None)


def points_unchecked(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """VU 23 7.11.2, VU 147 3.19.2: past a red or dark check signal, the crew first checks the points."""
    place = desk.train(train).failed_signal
    return Conflict(place=place) if desk.line.index.get(place) in entered(new) else None


def shunting_near_train(desk: Desk, train: str, new: Authority) -> Conflict | None:
    """VU 23 8.8.7, VU 147 3.17.2: shunting ends some minutes ahead of a train."""
    margin = desk.line.settings.shunting_margin_minutes * 60
    for name in (desk.line.places[n].name for n in entered(new)):
        ends = [until for other, until in desk.station(name).shunting.items() if other != train]
        if any(until is None or until > (new.leaves or new.at) - margin for until in ends):
            return Conflict(place=name)
    return None


RULES: Sequence[Rule] = (
    section_occupied,
    section_closed,
    crossing_conflict,
    track_occupied,
    keys_released,
    points_unchecked,
    shunting_near_train,
)


def check(desk: Desk, cause: Cause, new: Authority, rules: Sequence[Rule] = RULES) -> None:
    for rule in rules:
        if desk.line.book.rules.get(rule.__name__) is not None and (conflict := rule(desk, cause.train, new)):
            details = {"place": conflict.place, "what": conflict.what}
            minutes = desk.line.settings.shunting_margin_minutes
            raise_alert(desk, rule.__name__, replace(cause, others=conflict.others), minutes=minutes, **details)


def check_those_let_in(desk: Desk, transmission: int, holder: str, since: float) -> None:
    """A train claims its section again, so an authority that was given because it seemed free is in conflict."""
    for other, theirs in list(authorities_of_others(desk, holder)):
        conflict = section_occupied(desk, other, theirs) if theirs.at >= since else None
        if conflict and holder in conflict.others:
            cause = Cause(transmission, train=other, others=(holder,), occasion=f"{desk.now:.3f}")
            raise_alert(desk, "section_occupied", cause)


def check_again(desk: Desk, transmission: int, rule: Rule) -> None:
    """Something has come up that the authorities in force could not reckon with."""
    warned = {alert.train for alert in desk.alerts.values() if alert.rule == rule.__name__ and not alert.ended}
    for train in list(desk.trains.values()):
        if train.number not in warned and train.is_under_way:
            check(desk, Cause(transmission, train=train.number), train.under_way[-1], [rule])
