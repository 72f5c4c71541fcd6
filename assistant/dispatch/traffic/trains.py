"""Where each train is and what it may do. An authority claims once spoken, and permits once confirmed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from assistant.dispatch.model.alerts import cause_in, is_doubtful, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Authority, Ending, Exchange, LastTrain, Request, Train
from assistant.dispatch.traffic import arrivals, conflicts, occurrences, rules, runs
from assistant.dispatch.traffic.movements import log
from assistant.dispatch.traffic.sections import neighbour_behind, next_boundary, section_ahead
from assistant.language.words import Transcript

_REQUEST_SECONDS = 3600  # an older request no longer belongs to a grant
_OFFERED_AFTER = 0.5  # of the shortest running time; a train that runs through is offered onward before it is in


def _take_as_arrived(desk: Desk, number: str, place: int, share: float = 1.0) -> None:
    if arrivals.can_be_in(desk, desk.train(number), place, share):
        come_in(desk, number, desk.line.places[place].name)


def _learn_from_request(desk: Desk, exchange: Exchange, asker: int, direction: int) -> None:
    """A station offers a train onward, or asks to send one against it with no condition, only once that is in."""
    for train in list(desk.trains.values()):
        comes_against = train.is_under_way and train.under_way[-1].direction == -direction
        if train.number == exchange.train:
            _take_as_arrived(desk, train.number, asker, _OFFERED_AFTER)
        elif comes_against and train.number != exchange.message.get("opposing_train"):
            _take_as_arrived(desk, train.number, asker)


def request(desk: Desk, exchange: Exchange) -> None:
    time, length = desk.moment(exchange.message.get("time")), exchange.message.get("length")
    rules.request_too_early(desk, cause_in(exchange, "time"), time)
    rules.train_too_long(desk, cause_in(exchange, "length"), length)
    asker, to = desk.line.index.get(exchange.sender), desk.line.index.get(exchange.place)
    if asker is not None and to not in (None, asker) and not is_doubtful(exchange, "opposing_train"):
        _learn_from_request(desk, exchange, asker, 1 if to and to > asker else -1)
    asked = Request(at=desk.now, place=exchange.place, time=time, party=exchange.sender)
    desk.update_train(exchange.train, request=asked, length=length or desk.train(exchange.train).length)
    if to is not None and (origin := _origin(desk, desk.train(exchange.train), to)) is not None and origin != to:
        rules.last_train_unnamed(desk, exchange, origin, 1 if to > origin else -1)
    log(desk, exchange, "request")


def _origin(desk: Desk, train: Train, to: int) -> int | None:
    """None if the train comes from another line."""
    line, asker = desk.line, train.request.party if train.request else ""
    if train.is_under_way:
        last = train.under_way[-1]
        is_sent_on = (to - last.to) * last.direction > 0 and arrivals.can_be_in(desk, train, last.to, _OFFERED_AFTER)
        return last.to if is_sent_on else train.under_way[0].origin
    if train.position in line.index and not train.at_signal and line.index[train.position] != to:
        return line.index[train.position]
    if asker in line.book.neighbours:
        return None
    if line.index.get(asker, to) != to:
        return line.index[asker]
    return neighbour_behind(line, to, runs.direction_of(desk, train.number))


def _turn_round(desk: Desk, number: str, origin: int, direction: int) -> None:
    """A train that starts at the end of the line is the one that came in there last, under a new number."""
    name = desk.line.places[origin].name
    if next_boundary(desk.line, origin, -direction) is None and not desk.train(number).position:
        came = [t for t in desk.trains.values() if (t.position, t.came) == (name, -direction) and not t.is_under_way]
        for train in sorted(came, key=lambda train: train.arrived or 0)[-1:]:
            end_run(desk, train.number)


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
        direction=1 if to > origin else -1 if to < origin else runs.direction_of(desk, train.number),
        place=exchange.place,
        limit=exchange.limit,
        opposing_train=exchange.message.get("opposing_train"),
        at=desk.now,
        leaves=asked,
        leave_by=None
        if unknown_time
        else (not_before or asked or desk.now) + desk.line.settings.authority_minutes * 60,
        not_before=not_before,
        departed=train.moving and bool(earlier),
    )
    _turn_round(desk, train.number, origin, authority.direction)
    conflicts.check(desk, cause_in(exchange, "opposing_train"), authority)
    rules.wrong_direction(desk, cause_in(exchange), authority)
    if not (train.request or train.is_under_way):
        rules.last_train_unnamed(desk, exchange, origin, authority.direction)
    arrivals.expect_word_of_crossing(desk, exchange, authority)
    earlier = [a.but(confirmed=False) if _reaches_further(a, authority) else a for a in earlier]
    desk.update_train(train.number, authorities=(*earlier, authority), request=train.request, elsewhere=False)
    arrivals.expect(desk, exchange, train.left if authority.departed and train.left else asked or desk.now)
    log(desk, exchange, "authority", origin=desk.line.places[origin].name)


def set_confirmed(desk: Desk, number: str, exchange: str, confirmed: bool) -> None:
    """A confirmed authority replaces those before it. Until then the driver may be acting on any of them."""
    train = desk.train(number)
    at = next((n for n, authority in enumerate(train.authorities) if authority.exchange == exchange), None)
    if at is not None:
        replaced = train.authorities[:at] if confirmed else ()
        kept = (a.but(confirmed=confirmed) if a.exchange == exchange else a for a in train.authorities[len(replaced) :])
        desk.update_train(number, authorities=tuple(kept), request=None if confirmed else train.request)


def hold(desk: Desk, number: str, authority: Authority, why: Literal["wait", "withdrawal"]) -> None:
    """The train keeps its section, and may not move."""
    held = authority.but(spent=True, hold="withdrawal" if authority.hold == "withdrawal" else why)
    desk.update_train(number, authorities=tuple(held if a == authority else a for a in desk.train(number).authorities))


def _goes_only_to_the_points(desk: Desk, exchange: Exchange) -> bool:
    added = Transcript.of_text(" ".join(addition.text for addition in exchange.message.additions))
    return any(sign.name == "to_the_points" for sign in desk.line.cues.find(desk.line.reader.terms(added.words)))


def send_on(desk: Desk, exchange: Exchange) -> None:
    """`Mehetsz`, with no place. If the train has no authority to resume, it may take this for the next section."""
    line, train = desk.line, desk.train(exchange.train)
    if train.position not in line.index or any(not a.spent or a.hold for a in train.authorities):
        return
    position = line.index[train.position]
    to = position if train.at_signal else next_boundary(line, position, runs.direction_of(desk, train.number))
    if to is not None and not (train.failed_signal and _goes_only_to_the_points(desk, exchange)):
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
    go_on(desk, exchange.train)


def _end_breakdown(desk: Desk, number: str) -> None:
    for breakdown in desk.standing("breakdown"):
        if breakdown.train == number:
            occurrences.end(desk, breakdown, Ending(at=desk.now, how="reported"))


def go_on(desk: Desk, number: str) -> None:
    """After a stop on the open line."""
    if desk.train(number).stopped_at:
        desk.update_train(number, stopped_at="", moving=True)
        _end_breakdown(desk, number)


def withdraw(desk: Desk, number: str, gone: Sequence[Authority]) -> None:
    """A train that is out on the line keeps its section."""
    train = desk.train(number)
    kept = [
        a.but(spent=True, hold="") if a in gone else a
        for a in train.authorities
        if a not in gone or a.departed or train.at_signal
    ]
    desk.update_train(number, authorities=tuple(kept))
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
    direction = runs.direction_of(desk, number)
    if (to := next_boundary(desk.line, position, direction)) is None:
        return []
    return [
        Authority(
            exchange="", origin=position, to=to, direction=direction, place=desk.line.places[to].name, at=desk.now
        )
    ]


def _met_without_authority(desk: Desk, exchange: Exchange) -> tuple[str, ...]:
    """The trains that claim the section which this one has left for."""
    position = desk.line.index.get(exchange.place)
    if position is None or exchange.limit == "signal":
        return ()
    taken = _taken_without_authority(desk, exchange.train, position)
    conflict = conflicts.section_occupied(desk, exchange.train, taken[0]) if taken else None
    return conflict.others if conflict else ()


def _check_departure(desk: Desk, exchange: Exchange, usable: Sequence[Authority], left: float) -> None:
    train, cause = desk.train(exchange.train), cause_in(exchange)
    permitted = [a for a in usable if a.confirmed and (a.not_before is None or left >= a.not_before)]
    if not (permitted or _is_unseen(desk, train, exchange.place)):
        unverified = any((e := desk.exchanges.get(a.exchange)) and e.status == "unverified" for a in usable)
        met = replace(cause, doubtful=cause.doubtful or unverified, others=_met_without_authority(desk, exchange))
        raise_alert(desk, "no_authority", met, place=exchange.place)
    for authority in (permitted or usable)[-1:]:
        rules.authority_expired(desk, cause_in(exchange, "time"), authority, left)
        _take_as_arrived(desk, authority.opposing_train, authority.origin)
        rules.condition_not_met(desk, cause, authority)
        rules.block_occupied(desk, cause, authority, authority.origin)
        rules.consent_missing(desk, cause, train, authority)
    rules.departure_outside_notice(desk, cause_in(exchange, "time"), train, left)


def _delay(desk: Desk, exchange: Exchange, arriving: bool) -> int | None:
    planned = runs.planned_time(desk, exchange.train, exchange.place, arriving)
    if planned is None or exchange.limit == "signal":
        return desk.train(exchange.train).delay
    return int(((desk.moment(exchange.message.get("time")) or desk.now) - planned) // 60)


def _note_last_train(desk: Desk, number: str, position: int, side: int, direction: int) -> None:
    if section := section_ahead(desk.line, position, side):
        desk.last_trains.put(section, LastTrain(train=number, direction=direction, at=desk.now))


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
    still_claimed = [authority for authority in authorities if authority.origin != authority.to]
    if not (usable or still_claimed or _is_unseen(desk, train, exchange.place)) and from_station is not None:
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
        aside=False,
        delay=_delay(desk, exchange, arriving=False),
    )
    _end_breakdown(desk, train.number)
    if from_station is not None and usable:
        _note_last_train(desk, train.number, from_station, usable[-1].direction, usable[-1].direction)
    arrivals.expect(desk, exchange, left)
    log(desk, exchange, "departure")


def settle_at(desk: Desk, number: str, place: str, limit: str) -> None:
    """VU 23 7.6.2.4: arrival at the station frees the section behind; at the check signal it does not."""
    train, position = desk.train(number), desk.line.index[place]
    if limit == "signal":
        authorities = [a.but(spent=True, hold="") if a.to == position else a for a in train.authorities]
        if not any(a.origin != a.to for a in authorities):
            origin = neighbour_behind(desk.line, position, runs.direction_of(desk, number))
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


def end_run(desk: Desk, number: str) -> None:
    """The train leaves the board."""
    desk.trains.drop(number)
    desk.stop_timer("arrival", number)


def come_in(desk: Desk, number: str, place: str) -> None:
    """It stands in the station, where its run may end."""
    train, position = desk.train(number), desk.line.index[place]
    if train.is_under_way:
        came = train.under_way[-1].direction
    else:
        came = (train.position == place and train.came) or runs.direction_of(desk, number)
    settle_at(desk, number, place, "station")
    desk.update_train(number, came=came, arrived=desk.now, failed_signal="")
    _note_last_train(desk, number, position, -came, came)
    if train.is_under_way:
        _end_breakdown(desk, number)
    if runs.ends_at(desk, number, place) and not desk.train(number).is_under_way:
        end_run(desk, number)


def frees(exchange: Exchange) -> bool:
    """Only a plain report that was heard clearly frees anything. Another does so once it has been confirmed."""
    return not (exchange.held_back or is_doubtful(exchange))


def arrive(desk: Desk, exchange: Exchange) -> None:
    if exchange.place in desk.line.index:
        rules.beyond_authority(
            desk, cause_in(exchange), desk.train(exchange.train), desk.line.index[exchange.place], exchange.limit
        )
        if frees(exchange) and exchange.limit == "signal":
            settle_at(desk, exchange.train, exchange.place, "signal")
        elif frees(exchange):
            desk.update_train(exchange.train, delay=_delay(desk, exchange, arriving=True))
            come_in(desk, exchange.train, exchange.place)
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
        for section in [section for section, last in desk.last_trains.items() if last.train == exchange.train]:
            desk.last_trains.drop(section)  # it has not come through
    log(desk, exchange, "shut_in")


def put_back(desk: Desk, before: Train) -> None:
    """What freed the train's section was taken back. An authority that it has been given since stays."""
    known = {authority.exchange for authority in before.authorities}
    since = (authority for authority in desk.train(before.number).authorities if authority.exchange not in known)
    desk.trains.put(before.number, before.but(authorities=(*before.authorities, *since), last=desk.now))
