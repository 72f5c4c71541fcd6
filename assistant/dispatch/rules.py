"""The rules of traffic, one function each. Sections are cited for F.2; each line's file gives its own."""

from collections.abc import Iterator

from assistant.dispatch.alerts import Cause, raise_alert
from assistant.dispatch.desk import Desk
from assistant.dispatch.records import Authority, Train
from assistant.dispatch.sections import conflicts, entered, parity

_EARLY_SECONDS, _LATE_SECONDS = 3 * 60, 5 * 60


def _others(desk: Desk, train: str) -> Iterator[tuple[str, Authority]]:
    for other in list(desk.trains.values()):
        if other.number != train:
            yield from ((other.number, authority) for authority in other.authorities)


def section_occupied(desk: Desk, cause: Cause, new: Authority) -> None:
    """15.3.1: one train to a section, unless the authority waits for the other's arrival."""
    for other, theirs in _others(desk, cause.train):
        awaited = other == new.opposing_train and theirs.direction != new.direction
        if not awaited and conflicts(desk.line, new, theirs):
            raise_alert(desk, "section_occupied", cause, other=other)


def crossing_conflict(desk: Desk, cause: Cause, new: Authority) -> None:
    """VU 147 3.9.1.1, VU 23 7.10.1.2-3: the later train waits at the check signal until the first is in."""
    settings = desk.line.settings
    for other, theirs in _others(desk, cause.train):
        meets = theirs.to == new.to and theirs.direction != new.direction and theirs.origin != theirs.to
        if meets and new.limit == theirs.limit == "station" and other != new.opposing_train:
            planned = settings.planned_crossings is None or {cause.train, other} in map(set, settings.planned_crossings)
            if settings.crossing == "always" or desk.duty.poor_visibility or not planned:
                raise_alert(desk, "crossing_conflict", cause, other=other, place=new.place)


def keys_released(desk: Desk, cause: Cause, new: Authority) -> None:
    """VU 23 7.7.1: while the keys are out, a train may come only to the check signal."""
    for name in (desk.line.places[n].name for n in entered(new)):
        if desk.station(name).keys_out:
            raise_alert(desk, "keys_released", cause, place=name)


def keys_while_approaching(desk: Desk, cause: Cause, place: str) -> None:
    """VU 23 7.7.1, the other way round."""
    for other, theirs in _others(desk, cause.train):
        if not theirs.spent and desk.line.index.get(place) in entered(theirs):
            raise_alert(desk, "keys_while_approaching", cause, place=place, other=other)


def shunting_near_train(desk: Desk, cause: Cause, new: Authority) -> None:
    """VU 23 8.8.7, VU 147 3.17.2: shunting ends some minutes ahead of a train."""
    margin, request = desk.line.settings.shunting_margin_minutes, desk.train(cause.train).request
    leaves = (request and request.time) or desk.now
    for name in (desk.line.places[n].name for n in entered(new)):
        ends = [until for train, until in desk.station(name).shunting.items() if train != cause.train]
        if any(until is None or until > leaves - margin * 60 for until in ends):
            raise_alert(desk, "shunting_near_train", cause, place=name, minutes=margin)


def wrong_direction(desk: Desk, cause: Cause, new: Authority) -> None:
    """15.1.8: exceptions are allowed, so this is only a notice."""
    if new.direction != parity(cause.train) and not cause.train.startswith("MRN"):
        raise_alert(desk, "wrong_direction", cause, place=new.place)


def request_too_early(desk: Desk, cause: Cause, time: float | None) -> None:
    """15.7.1"""
    minutes = desk.line.settings.request_ahead_minutes
    if time is not None and time - desk.now > minutes * 60:
        raise_alert(desk, "request_too_early", cause, minutes=minutes)


def train_too_long(desk: Desk, cause: Cause, length: str) -> None:
    """VU 23 3.1, VU 147 3.5"""
    longest = desk.line.settings.longest_train_metres
    if longest and length.isdecimal() and int(length) > longest:
        raise_alert(desk, "train_too_long", cause, heard=length, expected=longest)


def authority_expired(desk: Desk, cause: Cause, authority: Authority, left: float) -> None:
    """15.7.6: line clear lasts ten minutes from the time asked."""
    if not authority.departed and authority.leave_by is not None and left > authority.leave_by:
        raise_alert(
            desk, "authority_expired", cause, time=desk.time_of_day(authority.leave_by) if desk.clocked else "?"
        )


def condition_not_met(desk: Desk, cause: Cause, authority: Authority) -> None:
    """15.7.1.3: no departure before the opposing train is in."""
    for other, theirs in _others(desk, cause.train):
        reported = desk.line.places[theirs.to].reports
        if other == authority.opposing_train and reported and conflicts(desk.line, authority, theirs):
            raise_alert(desk, "condition_not_met", cause, other=other)


def consent_missing(desk: Desk, cause: Cause, train: Train, authority: Authority) -> None:
    """15.7.5.10, VU 35 6.1.1.1"""
    for place in (desk.line.places[n] for n in entered(authority)):
        if place.consent and not authority.departed and not {place.name, ""} & set(train.consents):
            raise_alert(desk, "consent_missing", cause, place=place.name)


def departure_outside_notice(desk: Desk, cause: Cause, train: Train, left: float) -> None:
    """15.8.3: at most three minutes before the announced time, and five after."""
    if train.announced is not None and not -_EARLY_SECONDS <= left - train.announced <= _LATE_SECONDS:
        raise_alert(desk, "departure_outside_notice", cause, time=desk.time_of_day(train.announced))


def beyond_authority(desk: Desk, cause: Cause, train: Train, position: int, limit: str) -> None:
    """15.7.1, VU 23 8.3: the station lies beyond its check signal."""
    given = [authority for authority in train.authorities if authority.exchange]
    if (
        given
        and len(given) == len(train.authorities)
        and all(
            (position - a.to) * a.direction > 0 or (position == a.to and (a.limit, limit) == ("signal", "station"))
            for a in given
        )
    ):
        place, last = desk.line.places[position].name, given[-1]
        raise_alert(
            desk, "beyond_authority", cause, place=place, expected="signal" if last.to == position else last.place
        )


def shut_in_forbidden(desk: Desk, cause: Cause, place: str) -> None:
    """VU 35 6.4.1"""
    if place in desk.line.index and not desk.line.places[desk.line.index[place]].crossing:
        raise_alert(desk, "shut_in_forbidden", cause, place=place)


def shunting_conflict(desk: Desk, cause: Cause, place: str) -> None:
    """VU 23 7.10.3: never two trains shunting at one station."""
    for other, until in desk.station(place).shunting.items():
        if other != cause.train and other and cause.train and (until is None or until > desk.now):
            raise_alert(desk, "shunting_conflict", cause, place=place, other=other)


ON_AUTHORITY = (section_occupied, crossing_conflict, keys_released, shunting_near_train, wrong_direction)
