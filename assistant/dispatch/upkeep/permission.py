"""Derives `may_move`, and all else that a train's or a station's record shows of the claims. Nothing else does."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from assistant.dispatch.claims.extent import extent
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Authority, Exchange, Timer, Train, WaitsFor
from assistant.dispatch.traffic import conflicts, consents, rules, runs, stations, watch


@dataclass(frozen=True)
class _AuthorisedTrain:
    """A train with the latest authority that it has not given up."""

    desk: Desk
    train: Train
    paths: Sequence[Claim]
    authority: Claim


def _danger(desk: Desk, train: Train, paths: Sequence[Claim]) -> WaitsFor:
    """An emergency is everyone's, but for a train that has since been sent to deal with it."""

    def concerns_it(alert: Alert) -> bool:
        is_sent_since = any(path.is_live and path.renewed > alert.at for path in paths)
        if alert.kind == "breakdown":
            return alert.train == train.number and not is_sent_since
        deals_with_it = alert.train == train.number or conflicts.is_relief(desk, train.number)
        return not (alert.kind == "train_divided" and deals_with_it and is_sent_since)

    alarms = desk.alerts.alarms()
    if any(alert.kind == "stop_call" and alert.train in (train.number, None) for alert in alarms):
        return "stop"
    if any(alert.kind != "stop_call" and concerns_it(alert) for alert in alarms):
        return "emergency"
    return "conflict" if any(map(watch.tells_of_a_conflict, desk.alerts.over(path.id for path in paths))) else ""


def _is_held(case: _AuthorisedTrain) -> bool:
    return case.authority.terms.hold is not None


def _awaits_a_readback(case: _AuthorisedTrain) -> bool:
    """F.2 1.4.16: of the authority, or of any order since, for that may take it back."""
    desk, number = case.desk, case.train.number
    if any(path.may_be_acted_on and path.kind != "unauthorised" and not path.terms.proved for path in case.paths):
        return True
    since = takewhile(lambda exchange: exchange.at >= case.authority.at, reversed(desk.exchanges.rows.values()))
    orders = (own for own in since if own.train == number and own.kind == "order" and not own.settled)
    return any(not desk.template_of(order).entry.optional and order.id not in _given_before(case) for order in orders)


def _given_before(case: _AuthorisedTrain) -> tuple[str, ...]:
    return case.authority.terms.exchanges[:-1]


def _awaits_a_train(case: _AuthorisedTrain) -> bool:
    """F.2 15.7.1.3: until the opposing train is known to be in."""
    desk, authority = case.desk, case.authority
    if not authority.terms.is_conditional:
        return False
    other = desk.train(authority.terms.opposing_train)
    if any(extent(desk.line, authority).opposes(extent(desk.line, path)) for path in desk.paths(other.number)):
        return True
    last = desk.last_trains.get(runs.section_key(desk.line.track, *authority.held[:2]))
    is_in = other.position == authority.held[0] and not other.at_signal
    return not (
        is_in or authority.terms.departed or authority.terms.opposing_was_last or (last and last.train == other.number)
    )


def _is_early(case: _AuthorisedTrain) -> bool:
    return (case.authority.terms.not_before or case.desk.now) > case.desk.now


def _lacks_a_consent(case: _AuthorisedTrain) -> bool:
    return bool(consents.lacking(case.desk, case.authority))


def _expires_at(desk: Desk, authority: Claim) -> float | None:
    """Where departures are not reported, silence does not show that the train is still there."""
    can_expire = not authority.terms.departed and desk.line.reports_departure_from(authority.held[0])
    return authority.terms.leave_by if can_expire else None


def _has_expired(case: _AuthorisedTrain) -> bool:
    expires = _expires_at(case.desk, case.authority)
    return case.authority.is_dormant or (expires is not None and expires < case.desk.now)


_OBSTACLES: Sequence[tuple[WaitsFor, Callable[[_AuthorisedTrain], bool]]] = (
    ("hold", _is_held),
    ("readback", _awaits_a_readback),
    ("condition", _awaits_a_train),
    ("time", _is_early),
    ("consent", _lacks_a_consent),
    ("expired", _has_expired),
)


def _current(paths: Sequence[Claim]) -> Claim | None:
    usable = (path for path in reversed(paths) if path.kind == "authority" and not path.is_void)
    return next((path for path in usable if not (path.terms.hold and path.terms.hold.why == "check_signal")), None)


def _waits_for(desk: Desk, train: Train, paths: Sequence[Claim]) -> WaitsFor:
    if danger := _danger(desk, train, paths):
        return danger
    authority = _current(paths)
    if authority is None:
        return "authority"
    case = _AuthorisedTrain(desk, train, paths, authority)
    return next((name for name, stands_in_the_way in _OBSTACLES if stands_in_the_way(case)), "")


def _look_again_in_time(desk: Desk, number: str, authority: Claim | None) -> None:
    moments = (authority.terms.not_before, _expires_at(desk, authority)) if authority else ()
    due = min((moment for moment in moments if moment is not None and moment >= desk.now), default=None)
    known = desk.timers.get(f"permission:{number}")
    if due is None:
        desk.stop_timer("permission", number)
    elif not known or known.due != due:
        desk.start_timer(Timer(kind="permission", due=due, subject=(number,)))


def _as_authority(desk: Desk, path: Claim) -> Authority:
    terms, hold, is_given = path.terms, path.terms.hold, path.kind == "authority"
    route = tuple(desk.line.index[place] for place in path.held or path.places[-1:])
    is_pending = hold is not None and hold.why in ("withdrawal", "replaced") and not hold.heeded_in
    return Authority(
        exchange=terms.exchanges[-1] if is_given and terms.exchanges else "",
        claim=path.id,
        origin=route[0],
        to=route[-1],
        route=route,
        direction=path.direction,
        place=(path.held or path.places)[-1],
        limit=terms.limit,
        opposing_train=terms.opposing_train,
        at=path.renewed,
        leaves=terms.leaves,
        leave_by=terms.leave_by,
        not_before=terms.not_before,
        confirmed=is_given and bool(terms.proved),
        departed=terms.departed,
        spent=not path.held or hold is not None,
        hold="" if not path.held else "withdrawal" if is_pending else "wait" if hold and hold.why == "wait" else "",
        removed_place=terms.removed_place,
    )


def _publish_train(desk: Desk, train: Train) -> None:
    paths = desk.paths(train.number)
    of_any_run = [own for own in desk.claims.of_train(train.number) if own.kind in ("authority", "unauthorised")]
    shown = of_any_run or rules.authorities_given(desk, train.number)
    waits_for = _waits_for(desk, train, paths)
    derived = train.but(
        may_move=not waits_for,
        waits_for=waits_for,
        authorities=tuple(_as_authority(desk, path) for path in shown),
        consents=tuple(consent.giver for consent in train.consents_given),
    )
    if derived != train:
        desk.trains.put(train.number, derived)
    _look_again_in_time(desk, train.number, _current(paths))


def _publish_station(desk: Desk, place: str) -> None:
    out, station = stations.keys_at(desk, place), desk.station(place)
    derived = station.but(keys_out=bool(out), keys_for=out[-1].train if out else "")
    if derived != station:
        desk.stations.put(place, derived)


def _whose_conflict_changes(desk: Desk, alert: Alert) -> Iterator[str]:
    """A train that is in conflict already stays so while the alert stands, unless the alert no longer names it."""
    was = desk.alerts_before.get(alert.id)
    left_out = set(was.claims if was else ()) - set(alert.claims if watch.tells_of_a_conflict(alert) else ())
    for key in (key for key in (*alert.claims, *left_out) if key in desk.claims):
        train = desk.trains.get(desk.claims[key].train)
        if train and (key in left_out or train.waits_for not in ("stop", "emergency", "conflict")):
            yield train.number


def _trains_concerned(desk: Desk) -> set[str]:
    numbers = set[str]()
    for change in desk.changes:
        row = change.record
        if change.table == "trains" or change.key.startswith("permission:"):
            numbers.add(change.key.removeprefix("permission:"))
        elif isinstance(row, Claim | Exchange):
            numbers.add(row.train)
        elif isinstance(row, Alert) and row.severity == "emergency" and not (row.kind == "stop_call" and row.train):
            return set(desk.trains)
        elif isinstance(row, Alert):
            numbers.update([row.train or ""], _whose_conflict_changes(desk, row))
    numbers.discard("")
    return numbers | {path.train for path in desk.claims.naming(numbers) if path.kind == "authority"}


def _publish_trains(desk: Desk, numbers: set[str]) -> None:
    for number in sorted(numbers):
        _publish_train(desk, desk.trains[number])


def publish(desk: Desk) -> None:
    """After each event."""
    changed = [change.record for change in desk.changes if isinstance(change.record, Claim)]
    for place in {claim.places[0] for claim in changed if claim.kind == "keys"}:
        _publish_station(desk, place)
    if numbers := _trains_concerned(desk) & desk.trains.keys():
        _publish_trains(desk, numbers)


def publish_all(desk: Desk) -> None:
    _publish_trains(desk, set(desk.trains))
