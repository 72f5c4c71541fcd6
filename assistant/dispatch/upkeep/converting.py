"""Takes up a stored state. Up to format 5 of the archive, trains, stations and occurrences kept their own claims."""

from assistant.dispatch.claims import table
from assistant.dispatch.model.claims import Claim, Hold, ReleaseEvidence, Terms
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Authority, Consent, Exchange, State, Station, Train
from assistant.dispatch.traffic import occurrences, stations, trains, watch
from assistant.dispatch.upkeep import permission
from assistant.phrasebook.line import Line


def _with_a_run(train: Train) -> Train:
    return train.but(run=f"{train.number}@0", consents_given=tuple(Consent(giver=own) for own in train.consents))


def _hold(train: Train, authority: Authority) -> Hold | None:
    if authority.hold:
        return Hold(why=authority.hold, source=authority.exchange)
    if not authority.spent:
        return None
    return Hold(why="check_signal" if train.at_signal else "withdrawal", heeded_in="stored")


def _claim_path(desk: Desk, train: Train, authority: Authority) -> Claim:
    names, track = list(desk.line.index), desk.line.track
    start, limit = names[authority.origin], names[authority.to]
    route = tuple(names[n] for n in authority.route) or track.route(start, limit)
    if start == limit:
        route = track.route(track.station_behind(limit, authority.direction), limit)
    given, awaited = (authority.exchange,) if authority.exchange else (), desk.train(authority.opposing_train)
    terms = Terms(
        limit=authority.limit,
        opposing_train=authority.opposing_train,
        is_conditional=bool(authority.opposing_train),
        opposing_was_last=not awaited.is_under_way,
        exchanges=given,
        proved=given if authority.confirmed else (),
        sent=authority.at,
        leaves=authority.leaves,
        leave_by=authority.leave_by,
        not_before=authority.not_before,
        departed=authority.departed or start == limit,
        left=(train.left or authority.at) if authority.departed else None,
        hold=_hold(train, authority) if start != limit else None,
        removed_place=authority.removed_place,
    )
    source = authority.exchange or f"{desk.line.id}:{train.run}"
    claim = table.new_claim(desk, "authority" if given else "unauthorised", route, source, train.number)
    first = desk.exchanges[source].transmissions[0] if source in desk.exchanges else None
    claim = claim.but(run=train.run, at=authority.at, renewed=authority.at, transmission=first, terms=terms)
    return table.add(desk, claim)


def _convert_train(desk: Desk, train: Train) -> None:
    desk.trains.put(train.number, train)
    for authority in train.authorities:
        claim = _claim_path(desk, train, authority)
        if authority.origin == authority.to:
            table.release(desk, claim, ReleaseEvidence(rule="arrival", source=f"{claim.id}:stored"))
    has_come = any(authority.origin == authority.to for authority in train.authorities)
    stands = not (train.moving or train.at_signal or train.stopped_at or train.shut_in or train.aside)
    if train.position in desk.line.index:
        is_in_a_station = desk.line.track.is_station(train.position)
        if (stands and is_in_a_station) or (has_come and not (is_in_a_station or train.is_under_way)):
            trains.claim_standing(desk, train.number, train.position, f"{desk.line.id}:{train.run}")


def _claim_keys(desk: Desk, station: Station) -> Claim:
    source = f"{desk.line.id}:{station.name}@{desk.now:.3f}"
    return table.add(desk, table.new_claim(desk, "keys", (station.name,), source, station.keys_for))


def _convert_what_was_freed(desk: Desk, exchange: Exchange) -> None:
    """So that it can still be taken back."""
    before = exchange.before
    if isinstance(before, Train) and not before.run:
        before = _with_a_run(before)
        evidence = table.evidence_in(exchange, "withdrawal" if exchange.kind == "order" else "arrival")
        for authority in before.under_way:
            table.release(desk, _claim_path(desk, before, authority), evidence)
        desk.update_exchange(exchange.id, before=before)
    elif isinstance(before, Station) and before.keys_out and not desk.station(before.name).keys_out:
        sources = {own.evidence.source for claim in desk.claims.values() for own in claim.releases}
        if exchange.id not in sources:
            table.release(desk, _claim_keys(desk, before), table.evidence_in(exchange, "keys_back"))


def take_up(line: Line, state: State, now: float) -> State:
    """Each claim gets its row, and all that is derived from them is worked out for the line as it is now."""
    desk = Desk(line, state, now)
    for exchange in state.exchanges.values():
        _convert_what_was_freed(desk, exchange)
    for train in (train for train in state.trains.values() if not train.run):
        _convert_train(desk, _with_a_run(train))
    for station in state.stations.values():
        if station.keys_out and not stations.keys_at(desk, station.name):
            _claim_keys(desk, station)
    for occurrence in desk.standing():
        if not occurrences.claims_of(desk, occurrence):
            occurrences.claim_closure(desk, occurrence)
    watch.adopt_earlier_alerts(desk)
    watch.review_all(desk)
    permission.publish_all(desk)
    return desk.state.but(claims=dict(sorted(desk.claims.items(), key=lambda row: row[1].at)))
