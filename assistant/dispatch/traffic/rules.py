"""The rules of traffic that a single message can break. Sections are cited for F.2; each line's file gives its own."""

from dataclasses import replace

from assistant.dispatch.claims import whereabouts
from assistant.dispatch.claims.extent import extent
from assistant.dispatch.model.alerts import Cause, cause_in, raise_alert
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Train
from assistant.dispatch.traffic import runs
from assistant.phrasebook.track import Route

_EARLY_SECONDS, _LATE_SECONDS = 3 * 60, 5 * 60


def claims_a_section(desk: Desk, number: str) -> bool:
    """It is under way, or stands between two stations and is not shut in."""
    return any(extent(desk.line, claim).sections for claim in desk.claims.of_run(desk.train(number).run))


def wrong_direction(desk: Desk, cause: Cause, new: Claim) -> None:
    """15.1.8: exceptions are allowed, so this is only a notice."""
    if new.direction != runs.direction_of(desk, cause.train) and not cause.train.startswith("MRN"):
        raise_alert(desk, "wrong_direction", cause, place=new.held[-1])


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


def last_train_unnamed(desk: Desk, exchange: Exchange, route: Route) -> None:
    """15.7.5.8: if the last train over the section ran the other way, line clear must name it."""
    track, message = desk.line.track, exchange.message
    last, direction = desk.last_trains.get(runs.section_key(track, *route[:2])), track.direction(*route[:2])
    if not last or last.direction == direction or last.train == exchange.train or not track.is_station(route[0]):
        return
    if claims_a_section(desk, last.train) and not message.get("opposing_train"):
        return  # the graver fault is that the section is not clear
    named = message.fields.get("opposing_train")
    was_made_out = message.whole and all(addition.heard for addition in message.additions)
    is_named = named and (last.train in named.conceivable or not named.clear)
    if was_made_out and not is_named and not (named and desk.paths(named.value)):
        cause = replace(cause_in(exchange), field="opposing_train", lesser=True)
        raise_alert(desk, "last_train_unnamed", cause, expected=last.train)


def authority_expired(desk: Desk, cause: Cause, authority: Claim, left: float) -> None:
    """15.7.1: line clear lasts ten minutes from the time asked."""
    terms = authority.terms
    if not terms.departed and terms.leave_by is not None and left > terms.leave_by:
        raise_alert(desk, "authority_expired", cause, time=desk.time_of_day(terms.leave_by) if desk.clocked else "?")


def departure_outside_notice(desk: Desk, cause: Cause, train: Train, left: float) -> None:
    """15.8.3: at most three minutes before the announced time, and five after."""
    if train.announced is not None and not -_EARLY_SECONDS <= left - train.announced <= _LATE_SECONDS:
        raise_alert(desk, "departure_outside_notice", cause, time=desk.time_of_day(train.announced))


def authorities_given(desk: Desk, number: str) -> list[Claim]:
    """Those that the train may act on, or else the one at whose limit it stands."""
    train = desk.train(number)
    if paths := desk.paths(number):
        given = [path for path in paths if path.kind == "authority"]
        return [path for path in given if not path.is_void] or given
    given = [claim for claim in desk.claims.ever_of_run(train.run) if claim.kind == "authority"]
    used = [claim for claim in given if claim.places[-1] == train.position and claim.terms.departed]
    return [] if train.shut_in else used[-1:]


def beyond_authority(desk: Desk, cause: Cause, place: str, limit: str) -> None:
    """15.7.1, VU 23 8.3: the station lies beyond its check signal. `limit` may also be "departure"."""

    def is_beyond(authority: Claim) -> bool:
        if place in authority.places:
            return place == authority.places[-1] and (authority.terms.limit, limit) == ("signal", "station")
        return bool(whereabouts.last_place_passed(desk.line, authority.but(held=authority.places), place))

    given = authorities_given(desk, cause.train)
    if (
        given
        and all(map(is_beyond, given))
        and not any(path.kind == "unauthorised" for path in desk.paths(cause.train))
    ):
        last = given[-1].places[-1]
        raise_alert(desk, "beyond_authority", cause, place=place, expected="signal" if last == place else last)


def shut_in_forbidden(desk: Desk, cause: Cause, place: str) -> None:
    """VU 35 3.7, 6.4.1"""
    if place in desk.line.index and not desk.line.places[desk.line.index[place]].crossing:
        raise_alert(desk, "shut_in_forbidden", cause, place=place)


def shunting_conflict(desk: Desk, cause: Cause, place: str) -> None:
    """VU 23 7.10.3: never two trains shunting at one station."""
    for other, until in desk.station(place).shunting.items():
        if other != cause.train and other and cause.train and (until is None or until > desk.now):
            raise_alert(desk, "shunting_conflict", replace(cause, others=(other,)), place=place)
