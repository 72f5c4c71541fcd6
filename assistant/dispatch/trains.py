"""Where each train is and what it may do. An authority holds once spoken, and permits once confirmed."""

from dataclasses import replace

from assistant.dispatch import rules
from assistant.dispatch.desk import Cause, Desk
from assistant.dispatch.records import Authority, Request, Timer, Train
from assistant.dispatch.said import Said
from assistant.dispatch.sections import neighbour_behind, next_boundary, parity

AUTHORITY_ALERTS = tuple(rule.__name__ for rule in rules.ON_AUTHORITY)
_REQUEST_SECONDS = 3600  # an older request no longer belongs to a grant


def _expect_arrival(desk: Desk, said: Said, since: float) -> None:
    due = since + desk.line.settings.overdue_minutes * 60
    desk.start_timer(Timer(kind="arrival", due=due, subject=(said.train,), transmission=said.transmission))


def request(desk: Desk, said: Said) -> None:
    time, length = desk.moment(said.message.get("time")), said.message.get("length")
    rules.request_too_early(desk, said.cause("time"), time)
    rules.train_too_long(desk, said.cause("length"), length)
    asked = Request(at=desk.now, place=said.place, time=time, party=said.speaker)
    desk.update_train(said.train, request=asked, length=length or desk.train(said.train).length)
    said.log(desk, "request")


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


def grant(desk: Desk, said: Said) -> None:
    train, to = desk.train(said.train), desk.line.index.get(said.place)
    if train.request and desk.now - train.request.at > _REQUEST_SECONDS:
        train = train.but(request=None)
    if to is None or (origin := _origin(desk, train, to)) is None:
        desk.update_train(train.number, authorities=(), position="", elsewhere=True)
        return
    asked = train.request.time if train.request else None
    unknown_time = train.request is not None and not desk.clocked
    earlier = tuple(a for a in train.authorities if a.origin == origin != a.to)
    authority = Authority(
        exchange=said.exchange or "",
        origin=origin,
        to=to,
        direction=1 if to > origin else -1 if to < origin else parity(train.number),
        place=said.place,
        limit=said.limit,
        opposing_train=said.message.get("opposing_train"),
        at=desk.now,
        leave_by=None if unknown_time else (asked or desk.now) + desk.line.settings.authority_minutes * 60,
        departed=train.moving and bool(earlier),
    )
    for rule in rules.ON_AUTHORITY:
        rule(desk, said.cause("opposing_train"), authority)
    desk.update_train(train.number, authorities=(*earlier, authority), request=train.request, elsewhere=False)
    _expect_arrival(desk, said, asked or desk.now)
    said.log(desk, "authority", origin=desk.line.places[origin].name)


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


def withdraw(desk: Desk, number: str, place: str = "") -> None:
    """All of a train's authorities, or those to one place. A train out on the line keeps its section."""
    train = desk.train(number)
    gone = [a for a in train.authorities if place in ("", a.place)]
    kept = [
        a.but(spent=True) if a in gone else a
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
        a.but(origin=a.to, spent=True) if (position - a.to) * a.direction >= 0
        else a.but(origin=position) if (position - a.origin) * a.direction > 0
        else a
        for a in train.authorities
    ]  # fmt: skip


def _free_of_doubt(said: Said) -> bool:
    """A section is freed only by a report that was heard clearly, or that has been confirmed."""
    return not said.cause().doubtful


def depart(desk: Desk, said: Said) -> None:
    line, train, position = desk.line, desk.train(said.train), desk.line.index.get(said.place)
    left, cause, from_signal = desk.moment(said.message.get("time")) or desk.now, said.cause(), said.limit == "signal"
    authorities = list(train.authorities)
    if position is not None and not from_signal and _free_of_doubt(said):
        rules.beyond_authority(
            desk, cause, train.but(authorities=tuple(a for a in authorities if a.to != position)), position, "station"
        )
        authorities = _advanced(train, position)
    usable = [a for a in authorities if not a.spent and not (from_signal and a.limit == "signal" and a.to == position)]
    permitted = [authority for authority in usable if authority.confirmed]
    in_district = position is not None and line.places[position].kind == "remote" and not authorities
    if not permitted and not (in_district or train.elsewhere or said.place in line.book.neighbours):
        unverified = any((e := desk.state.exchanges.get(a.exchange)) and e.status == "unverified" for a in usable)
        desk.alert("no_authority", replace(cause, doubtful=cause.doubtful or unverified), place=said.place)
    for authority in (permitted or usable)[-1:]:
        rules.authority_expired(desk, said.cause("time"), authority, left)
        rules.condition_not_met(desk, cause, authority)
        rules.consent_missing(desk, cause, train, authority)
    rules.departure_outside_notice(desk, said.cause("time"), train, left)
    if (
        not usable
        and position is not None
        and not from_signal
        and not (in_district or train.elsewhere or cause.doubtful)
    ):
        direction = parity(train.number)  # it is in the next section all the same
        if (to := next_boundary(line, position, direction)) is not None:
            authorities = [
                Authority(
                    exchange="", origin=position, to=to, direction=direction, place=line.places[to].name, at=desk.now
                )
            ]
    desk.update_train(
        train.number,
        authorities=tuple(authority.but(departed=True) for authority in authorities),
        position=said.place or train.position,
        at_signal=from_signal,
        moving=True,
        shut_in=False,
        stopped_at="",
        announced=None,
    )
    _expect_arrival(desk, said, left)
    said.log(desk, "departure")


def settle_at(desk: Desk, number: str, place: str, limit: str) -> None:
    """VU 23 7.6.2.4: arrival at the station frees the section behind; at the check signal it does not."""
    train, position = desk.train(number), desk.line.index[place]
    if limit == "signal":
        authorities = [a.but(spent=True) if a.to == position else a for a in train.authorities]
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


def arrive(desk: Desk, said: Said) -> None:
    if said.place in desk.line.index:
        rules.beyond_authority(desk, said.cause(), desk.train(said.train), desk.line.index[said.place], said.limit)
        if _free_of_doubt(said):
            settle_at(desk, said.train, said.place, said.limit)
        said.log(desk, "arrival")


def ask_to_shut_in(desk: Desk, said: Said) -> None:
    arrive(desk, said)
    rules.shut_in_forbidden(desk, said.cause(), said.place)


def shut_in(desk: Desk, said: Said) -> None:
    """VU 35 6.4.2.2: only now is the line free for a second train."""
    rules.shut_in_forbidden(desk, said.cause(), said.place)
    if _free_of_doubt(said):
        desk.update_train(said.train, authorities=(), position=said.place, at_signal=False, moving=False, shut_in=True)
        desk.stop_timer("arrival", said.train)
    said.log(desk, "shut_in")


def halt(desk: Desk, number: str) -> None:
    """A train that was told to stop keeps its section, and needs a new authority to move."""
    desk.update_train(number, authorities=tuple(a.but(spent=True) for a in desk.train(number).authorities))


def overdue(desk: Desk, timer: Timer) -> None:
    """F.2 15.1.12 sets no time. Where arrivals are not spoken at all, the hold lapses instead."""
    train = desk.train(timer.subject[0])
    if under_way := [a for a in train.authorities if a.origin != a.to]:
        last = under_way[-1]
        if desk.line.book.rules.get("arrival_overdue") is None and not desk.line.places[last.to].reports:
            settle_at(desk, train.number, last.place, "station")
        else:
            cause = Cause(timer.transmission, train=train.number)
            desk.alert("arrival_overdue", cause, place=last.place, minutes=desk.line.settings.overdue_minutes)
