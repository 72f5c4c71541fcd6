"""Where each train is and what it may do. An authority holds once spoken, and permits once confirmed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from assistant.dispatch import rules
from assistant.dispatch.alerts import Cause, cause_in, is_doubtful, raise_alert
from assistant.dispatch.desk import Desk
from assistant.dispatch.movements import log
from assistant.dispatch.records import Authority, Exchange, Request, Timer, Train
from assistant.dispatch.sections import neighbour_behind, next_boundary, parity

AUTHORITY_ALERTS = tuple(rule.__name__ for rule in rules.ON_AUTHORITY)
_REQUEST_SECONDS = 3600  # an older request no longer belongs to a grant


def _expect_arrival(desk: Desk, exchange: Exchange, since: float) -> None:
    due = since + desk.line.settings.overdue_minutes * 60
    desk.start_timer(Timer(kind="arrival", due=due, subject=(exchange.train,), transmission=exchange.transmissions[-1]))


def request(desk: Desk, exchange: Exchange) -> None:
    time, length = desk.moment(exchange.message.get("time")), exchange.message.get("length")
    rules.request_too_early(desk, cause_in(exchange, "time"), time)
    rules.train_too_long(desk, cause_in(exchange, "length"), length)
    asked = Request(at=desk.now, place=exchange.place, time=time, party=exchange.sender)
    desk.update_train(exchange.train, request=asked, length=length or desk.train(exchange.train).length)
    log(desk, exchange, "request")


def _origin(desk: Desk, train: Train, to: int) -> int | None:
    """None if the train comes from another line."""
    line, asker = desk.line, train.request.party if train.request else ""
    if under_way := [a for a in train.authorities if a.origin != a.to]:
        last = under_way[-1]
        passed_unreported = last.confirmed and not line.places[last.to].reports and (to - last.to) * last.direction > 0
        return last.to if passed_unreported and last.limit == "station" else under_way[0].origin
    if train.position in line.index and not train.at_signal and line.index[train.position] != to:
        return line.index[train.position]
    if asker in line.book.neighbours:
        return None
    return line.index[asker] if line.index.get(asker, to) != to else neighbour_behind(line, train.number, to)


def _reaches_further(one: Authority, other: Authority) -> bool:
    return (one.to - other.to) * one.direction > 0 or (one.to, one.limit, other.limit) == (
        other.to,
        "station",
        "signal",
    )


def grant(desk: Desk, exchange: Exchange) -> None:
    train, to = desk.train(exchange.train), desk.line.index.get(exchange.place)
    if train.request and desk.now - train.request.at > _REQUEST_SECONDS:
        train = train.but(request=None)
    if to is None or (origin := _origin(desk, train, to)) is None:
        desk.update_train(train.number, authorities=(), position="", elsewhere=True)
        return
    asked = train.request.time if train.request else None
    unknown_time = train.request is not None and not desk.clocked
    after = [slot.name for slot in exchange.message.slots if (slot.kind, slot.role) == ("time", "after")]
    not_before = desk.moment(exchange.message.get(after[0])) if after else None
    earlier = [a for a in train.authorities if a.origin == origin != a.to]
    authority = Authority(
        exchange=exchange.id,
        origin=origin,
        to=to,
        direction=1 if to > origin else -1 if to < origin else parity(train.number),
        place=exchange.place,
        limit=exchange.limit,
        opposing_train=exchange.message.get("opposing_train"),
        at=desk.now,
        leave_by=None
        if unknown_time
        else (not_before or asked or desk.now) + desk.line.settings.authority_minutes * 60,
        not_before=not_before,
        departed=train.moving and bool(earlier),
    )
    for rule in rules.ON_AUTHORITY:
        rule(desk, cause_in(exchange, "opposing_train"), authority)
    earlier = [a.but(confirmed=False) if _reaches_further(a, authority) else a for a in earlier]
    desk.update_train(train.number, authorities=(*earlier, authority), request=train.request, elsewhere=False)
    _expect_arrival(desk, exchange, asked or desk.now)
    log(desk, exchange, "authority", origin=desk.line.places[origin].name)


def set_confirmed(desk: Desk, number: str, exchange: str, confirmed: bool) -> None:
    """A confirmed authority replaces those before it. Until then the driver may be acting on any of them."""
    train = desk.train(number)
    at = next((n for n, authority in enumerate(train.authorities) if authority.exchange == exchange), None)
    if at is not None:
        replaced = train.authorities[:at] if confirmed else ()
        kept = (a.but(confirmed=confirmed) if a.exchange == exchange else a for a in train.authorities[len(replaced) :])
        desk.update_train(number, authorities=tuple(kept), request=None if confirmed else train.request)
        for old in replaced:
            desk.resolve_of(old.exchange, AUTHORITY_ALERTS)


def hold(desk: Desk, number: str, authority: Authority, why: Literal["wait", "withdrawal"]) -> None:
    """The train keeps its section, and may not move."""
    held = authority.but(spent=True, hold="withdrawal" if authority.hold == "withdrawal" else why)
    desk.update_train(number, authorities=tuple(held if a == authority else a for a in desk.train(number).authorities))


def send_on(desk: Desk, exchange: Exchange) -> None:
    """`Mehetsz`, with no place. If the train has no authority to resume, it may take this for the next section."""
    line, train = desk.line, desk.train(exchange.train)
    if train.position not in line.index or any(not a.spent or a.hold for a in train.authorities):
        return
    position = line.index[train.position]
    to = position if train.at_signal else next_boundary(line, position, parity(train.number))
    if to is not None:
        raise_alert(
            desk, "field_missing", replace(cause_in(exchange), field="place"), desk.template_of(exchange).citation
        )
        grant(desk, exchange.but(message=exchange.message.with_implied({"place": line.places[to].name})))


def resume(desk: Desk, exchange: Exchange) -> None:
    """An authority that was read back and then only held is in force again."""
    authorities = desk.train(exchange.train).authorities
    leave_by = desk.now + desk.line.settings.authority_minutes * 60
    resumed = {"exchange": exchange.id, "spent": False, "hold": "", "leave_by": leave_by}
    desk.update_train(
        exchange.train,
        authorities=tuple(a.but(**resumed) if a.hold == "wait" and a.confirmed else a for a in authorities),
    )


def withdraw(desk: Desk, number: str, gone: Sequence[Authority]) -> None:
    """A train that is out on the line keeps its section."""
    train = desk.train(number)
    kept = [
        a.but(spent=True, hold="") if a in gone else a
        for a in train.authorities
        if a not in gone or a.departed or train.at_signal
    ]
    desk.update_train(number, authorities=tuple(kept))
    for authority in gone:
        desk.resolve_of(authority.exchange, AUTHORITY_ALERTS)
    if not kept:
        desk.stop_timer("arrival", number)


def _advanced(train: Train, position: int) -> list[Authority]:
    """The authorities of a train that has got to this place."""
    return [
        a.but(origin=a.to, spent=True, hold="") if (position - a.to) * a.direction >= 0
        else a.but(origin=position) if (position - a.origin) * a.direction > 0
        else a
        for a in train.authorities
    ]  # fmt: skip


def _is_unseen(desk: Desk, train: Train, place: str) -> bool:
    """It moves where no line clear is spoken: inside a remote-controlled district, or on another line."""
    in_district = place in desk.line.index and desk.line.places[desk.line.index[place]].kind == "remote"
    return (in_district and not train.authorities) or train.elsewhere or place in desk.line.book.neighbours


def _taken_without_authority(desk: Desk, number: str, position: int) -> list[Authority]:
    """A train that left with none is in the next section all the same."""
    direction = parity(number)
    if (to := next_boundary(desk.line, position, direction)) is None:
        return []
    return [
        Authority(
            exchange="", origin=position, to=to, direction=direction, place=desk.line.places[to].name, at=desk.now
        )
    ]


def _check_departure(desk: Desk, exchange: Exchange, usable: Sequence[Authority], left: float) -> None:
    train, cause = desk.train(exchange.train), cause_in(exchange)
    permitted = [a for a in usable if a.confirmed and (a.not_before is None or left >= a.not_before)]
    if not (permitted or _is_unseen(desk, train, exchange.place)):
        unverified = any((e := desk.exchanges.get(a.exchange)) and e.status == "unverified" for a in usable)
        raise_alert(desk, "no_authority", replace(cause, doubtful=cause.doubtful or unverified), place=exchange.place)
    for authority in (permitted or usable)[-1:]:
        rules.authority_expired(desk, cause_in(exchange, "time"), authority, left)
        rules.condition_not_met(desk, cause, authority)
        rules.consent_missing(desk, cause, train, authority)
    rules.departure_outside_notice(desk, cause_in(exchange, "time"), train, left)


def depart(desk: Desk, exchange: Exchange) -> None:
    train, position = desk.train(exchange.train), desk.line.index.get(exchange.place)
    left, from_signal = desk.moment(exchange.message.get("time")) or desk.now, exchange.limit == "signal"
    from_station = None if from_signal or is_doubtful(exchange) else position
    authorities = list(train.authorities)
    if from_station is not None:
        onward = train.but(authorities=tuple(a for a in authorities if a.to != position))
        rules.beyond_authority(desk, cause_in(exchange), onward, from_station, "station")
        authorities = _advanced(train, from_station) if not exchange.held_back else authorities
    usable = [a for a in authorities if not a.spent and not (from_signal and a.limit == "signal" and a.to == position)]
    _check_departure(desk, exchange, usable, left)
    still_held = [authority for authority in authorities if authority.origin != authority.to]
    if not (usable or still_held or _is_unseen(desk, train, exchange.place)) and from_station is not None:
        authorities = _taken_without_authority(desk, train.number, from_station) or authorities
    desk.update_train(
        train.number,
        authorities=tuple(authority.but(departed=True) for authority in authorities),
        position=exchange.place or train.position,
        at_signal=from_signal,
        moving=True,
        shut_in=False,
        stopped_at="",
        announced=None,
    )
    _expect_arrival(desk, exchange, left)
    log(desk, exchange, "departure")


def settle_at(desk: Desk, number: str, place: str, limit: str) -> None:
    """VU 23 7.6.2.4: arrival at the station frees the section behind; at the check signal it does not."""
    train, position = desk.train(number), desk.line.index[place]
    if limit == "signal":
        authorities = [a.but(spent=True, hold="") if a.to == position else a for a in train.authorities]
        if not any(a.origin != a.to for a in authorities):
            origin = neighbour_behind(desk.line, number, position)
            direction = 1 if position > origin else -1
            authorities = [
                Authority(
                    exchange="", origin=origin, to=position, direction=direction, place=place, at=desk.now, spent=True
                )
            ]
    else:
        authorities = _advanced(train, position)
    desk.update_train(
        number, authorities=tuple(authorities), position=place, at_signal=limit == "signal", moving=False, stopped_at=""
    )
    if all(authority.spent for authority in authorities):
        desk.stop_timer("arrival", number)


def frees(exchange: Exchange) -> bool:
    """Only a plain report that was heard clearly frees anything. Another does so once it has been confirmed."""
    return not (exchange.held_back or is_doubtful(exchange))


def arrive(desk: Desk, exchange: Exchange) -> None:
    if exchange.place in desk.line.index:
        rules.beyond_authority(
            desk, cause_in(exchange), desk.train(exchange.train), desk.line.index[exchange.place], exchange.limit
        )
        if frees(exchange):
            settle_at(desk, exchange.train, exchange.place, exchange.limit)
        log(desk, exchange, "arrival")


def ask_to_shut_in(desk: Desk, exchange: Exchange) -> None:
    arrive(desk, exchange)
    rules.shut_in_forbidden(desk, cause_in(exchange), exchange.place)


def shut_in(desk: Desk, exchange: Exchange) -> None:
    """VU 35 6.4.2.2: only now is the line free for a second train."""
    rules.shut_in_forbidden(desk, cause_in(exchange), exchange.place)
    if frees(exchange):
        desk.update_train(
            exchange.train, authorities=(), position=exchange.place, at_signal=False, moving=False, shut_in=True
        )
        desk.stop_timer("arrival", exchange.train)
    log(desk, exchange, "shut_in")


def put_back(desk: Desk, before: Train) -> None:
    """What freed the train's section was taken back. An authority that it has been given since stays."""
    known = {authority.exchange for authority in before.authorities}
    since = (authority for authority in desk.train(before.number).authorities if authority.exchange not in known)
    desk.trains.put(before.number, before.but(authorities=(*before.authorities, *since), last=desk.now))


def overdue(desk: Desk, timer: Timer) -> None:
    """F.2 15.1.12 sets no time. Where arrivals are not spoken at all, the hold lapses instead."""
    train = desk.train(timer.subject[0])
    if under_way := [a for a in train.authorities if a.origin != a.to]:
        last = under_way[-1]
        if desk.line.book.rules.get("arrival_overdue") is None and not desk.line.places[last.to].reports:
            settle_at(desk, train.number, last.place, "station")
        else:
            cause = Cause(timer.transmission, train=train.number)
            raise_alert(desk, "arrival_overdue", cause, place=last.place, minutes=desk.line.settings.overdue_minutes)
