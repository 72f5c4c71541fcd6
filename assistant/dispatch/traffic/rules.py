"""The rules of traffic that a single message can break. Sections are cited for F.2; each line's file gives its own."""

from dataclasses import replace

from assistant.dispatch.model.alerts import Cause, cause_in, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Authority, Exchange, Train
from assistant.dispatch.traffic import runs
from assistant.dispatch.traffic.conflicts import authorities_of_others
from assistant.dispatch.traffic.sections import (
    BLOCK_ENDS,
    claims_a_section,
    conflicts,
    entered,
    next_boundary,
    section_ahead,
)

_EARLY_SECONDS, _LATE_SECONDS = 3 * 60, 5 * 60


def wrong_direction(desk: Desk, cause: Cause, new: Authority) -> None:
    """15.1.8: exceptions are allowed, so this is only a notice."""
    if new.direction != runs.direction_of(desk, cause.train) and not cause.train.startswith("MRN"):
        raise_alert(desk, "wrong_direction", cause, place=new.place)


def request_too_early(desk: Desk, cause: Cause, time: float | None) -> None:
    """15.7.1"""
    minutes = desk.line.settings.request_ahead_minutes
    if time is not None and time - desk.now > minutes * 60:
        raise_alert(desk, "request_too_early", cause, minutes=minutes)


def train_too_long(desk: Desk, cause: Cause, length: str) -> None:
    """VU 23 3.1, VU 147 3.5, VU 35 3"""
    longest = desk.line.settings.longest_train_metres
    if longest and length.isdecimal() and int(length) > longest:
        raise_alert(desk, "train_too_long", cause, heard=length, expected=longest)


def last_train_unnamed(desk: Desk, exchange: Exchange, origin: int, direction: int) -> None:
    """15.7.5.8: if the last train over the section ran the other way, line clear must name it."""
    line, message = desk.line, exchange.message
    last = desk.last_trains.get(section_ahead(line, origin, direction))
    if not last or last.direction == direction or last.train == exchange.train or line.places[origin].kind != "station":
        return
    if claims_a_section(line, desk.train(last.train)) and not message.get("opposing_train"):
        return  # the graver fault is that the section is not clear
    named = message.fields.get("opposing_train")
    was_made_out = message.whole and all(addition.heard for addition in message.additions)
    is_named = named and (last.train in named.conceivable or not named.clear)
    if was_made_out and not is_named and not (named and desk.train(named.value).is_under_way):
        cause = replace(cause_in(exchange), field="opposing_train", lesser=True)
        raise_alert(desk, "last_train_unnamed", cause, expected=last.train)


def authority_expired(desk: Desk, cause: Cause, authority: Authority, left: float) -> None:
    """15.7.1: line clear lasts ten minutes from the time asked."""
    if not authority.departed and authority.leave_by is not None and left > authority.leave_by:
        raise_alert(
            desk, "authority_expired", cause, time=desk.time_of_day(authority.leave_by) if desk.clocked else "?"
        )


def condition_not_met(desk: Desk, cause: Cause, authority: Authority) -> None:
    """15.7.1.3: no departure before the opposing train is in."""
    for other, theirs in authorities_of_others(desk, cause.train):
        if other == authority.opposing_train and conflicts(desk.line, authority, theirs):
            raise_alert(desk, "condition_not_met", replace(cause, others=(other,)))


def block_occupied(desk: Desk, cause: Cause, authority: Authority, position: int) -> None:
    """15.11.1.1: no train leaves into a block until the one ahead has been reported out of it."""
    direction = authority.direction
    end = next_boundary(desk.line, position, direction, BLOCK_ENDS)
    if end is None or desk.line.settings.interlocked:
        return
    for other, theirs in authorities_of_others(desk, cause.train):
        is_ahead = theirs.direction == direction and theirs.origin != theirs.to and theirs.departed
        if is_ahead and theirs.at <= authority.at and theirs.origin in range(position, end, direction):
            raise_alert(desk, "block_occupied", replace(cause, others=(other,)), place=desk.line.places[end].name)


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


def keys_while_approaching(desk: Desk, cause: Cause, place: str) -> None:
    """VU 23 7.7.1: the keys stay locked while a train is authorised into the station."""
    for other, theirs in authorities_of_others(desk, cause.train):
        if not theirs.spent and desk.line.index.get(place) in entered(theirs):
            raise_alert(desk, "keys_while_approaching", replace(cause, others=(other,)), place=place)


def shut_in_forbidden(desk: Desk, cause: Cause, place: str) -> None:
    """VU 35 3.7, 6.4.1"""
    if place in desk.line.index and not desk.line.places[desk.line.index[place]].crossing:
        raise_alert(desk, "shut_in_forbidden", cause, place=place)


def shunting_conflict(desk: Desk, cause: Cause, place: str) -> None:
    """VU 23 7.10.3: never two trains shunting at one station."""
    for other, until in desk.station(place).shunting.items():
        if other != cause.train and other and cause.train and (until is None or until > desk.now):
            raise_alert(desk, "shunting_conflict", replace(cause, others=(other,)), place=place)
