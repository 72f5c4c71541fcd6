"""An authority claims its path once spoken, and permits once confirmed. A changed one stands beside the old."""

from dataclasses import replace

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.claims.extent import entered, extent, heading_at_end
from assistant.dispatch.model.alerts import cause_in, is_doubtful, raise_alert
from assistant.dispatch.model.claims import Claim, ClaimKind, Hold, Terms
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Request
from assistant.dispatch.readback import parties
from assistant.dispatch.traffic import arrivals, holding, inferring, routing, rules, runs, trains, watch
from assistant.dispatch.traffic.movements import log
from assistant.phrasebook.book.schema import CueName
from assistant.phrasebook.grammar.fields import Field
from assistant.phrasebook.track import Route

_SAID_AGAIN_SECONDS = 120  # an order whose number is heard another way within this time is the same order


def request(desk: Desk, exchange: Exchange) -> None:
    message = exchange.message
    time, length = desk.moment(message.get("time")), message.get("length")
    rules.request_too_early(desk, cause_in(exchange, "time"), time)
    rules.train_too_long(desk, cause_in(exchange, "length"), length)
    inferring.from_request(desk, exchange)
    last_train = message.get("opposing_train") if message.only_recalls else ""
    asked = Request(at=desk.now, place=exchange.place, time=time, party=exchange.sender, last_train=last_train)
    desk.update_train(exchange.train, request=asked, length=length or desk.train(exchange.train).length)
    if route := routing.route_to(desk, exchange.train, exchange.place):
        inferring.from_line_clear(desk, exchange, route)
        rules.last_train_unnamed(desk, exchange, route)
    log(desk, exchange, "request")


def _terms(desk: Desk, exchange: Exchange) -> Terms:
    message, asked = exchange.message, routing.request_of(desk, exchange.train)
    after = [slot.name for slot in message.slots if (slot.kind, slot.role) == ("time", "after")]
    not_before, leaves = desk.moment(message.get(after[0])) if after else None, asked.time if asked else None
    lasts, opposing = desk.line.settings.authority_minutes * 60, message.get("opposing_train")
    return Terms(
        limit=exchange.limit,
        opposing_train=opposing,
        is_conditional=bool(opposing) and not message.only_recalls,
        opposing_was_last=asked is not None and asked.last_train == opposing,
        exchanges=(exchange.id,),
        sent=desk.now,
        leaves=leaves,
        leave_by=None if asked and not desk.clocked else (not_before or leaves or desk.now) + lasts,
        not_before=not_before,
    )


def claim_path(desk: Desk, exchange: Exchange, kind: ClaimKind, route: Route, terms: Terms) -> Claim:
    """A train that is out on this track already takes what is known of its departure along."""
    for earlier in (path.terms for path in desk.paths(exchange.train) if path.held[0] == route[0]):
        terms = terms.but(sent=min(terms.sent, earlier.sent))
        if earlier.departed and whereabouts.may_have_left(desk, exchange.train):
            terms = terms.but(departed=True, left=earlier.left, left_in=earlier.left_in)
    claim = table.new_claim(desk, kind, route, table.source_of(exchange), exchange.train)
    number = exchange.message.fields.get("train") or Field(value="")
    is_guessed = not desk.train(exchange.train).position and all(p.is_guessed for p in desk.paths(exchange.train))
    return table.add(
        desk,
        claim.but(
            terms=terms,
            is_guessed=is_guessed and not routing.asking_station(desk, exchange.train),
            is_doubtful=is_doubtful(exchange, "opposing_train"),
            rivals=tuple(rival for rival in number.rivals if rival),
        ),
    )


def _claim_unknown_limit(desk: Desk, exchange: Exchange, start: str = "") -> None:
    routes = routing.track_ahead(desk, exchange.train, start)
    if not (routes or start or desk.train(exchange.train).position) and exchange.message.fields["train"].sure:
        routes = routing.track_from_the_end(desk, exchange.train)
    for route in routes:
        if not any(path.kind == "unknown_limit" and path.held == route for path in desk.paths(exchange.train)):
            claim_path(desk, exchange, "unknown_limit", route, Terms(exchanges=(exchange.id,), sent=desk.now))


def _other_hearing(desk: Desk, exchange: Exchange) -> Claim | None:
    """The same order a moment ago, not yet read back, under a number that the audio cannot tell from this one."""
    number = exchange.message.fields["train"]
    for claim in desk.claims.open("authority"):
        is_fresh = desk.now - claim.renewed <= _SAID_AGAIN_SECONDS and not (claim.terms.proved or claim.terms.departed)
        sounds_alike = claim.train in number.rivals or exchange.train in claim.rivals
        if is_fresh and sounds_alike and claim.train != exchange.train and claim.held[-1] == exchange.place:
            return claim
    return None


def drop_misheard(desk: Desk, claim: Claim, exchange: Exchange) -> None:
    """Rival hearings of one number make one claim."""
    table.release(desk, claim, table.evidence_in(exchange, "misheard_number"))
    desk.movements.erase(f"{claim.source}:authority")
    trains.drop_if_unseen(desk, claim.train)


def _repeated(desk: Desk, number: str, place: str, terms: Terms) -> Claim | None:
    def tells_the_same(old: Terms) -> bool:
        return all(getattr(old, key) == getattr(terms, key) for key in ("limit", "opposing_train", "not_before"))

    live = (path for path in desk.paths(number) if path.is_live and path.held[-1] == place)
    return next((path for path in live if tells_the_same(path.terms)), None)


def _claim_authority(desk: Desk, exchange: Exchange, route: Route) -> Claim:
    """A repeat merges with its claim."""
    terms = _terms(desk, exchange)
    if old := _repeated(desk, exchange.train, exchange.place, terms):
        exchanges = (*(key for key in old.terms.exchanges if key != exchange.id), exchange.id)
        merged = old.terms.but(exchanges=exchanges, leaves=terms.leaves, leave_by=terms.leave_by)
        merged = merged.but(is_conditional=old.terms.is_conditional and terms.is_conditional)
        return table.add(desk, old.but(terms=merged, renewed=desk.now))
    return claim_path(desk, exchange, "authority", route, terms)


def _claim_rival_limits(desk: Desk, exchange: Exchange) -> None:
    for rival in exchange.message.fields["place"].rivals:
        route = routing.route_to(desk, exchange.train, rival)
        if route and (own := desk.authority_in(exchange)) and route[:2] == own.held[:2]:
            claim_path(desk, exchange, "unknown_limit", route, Terms(exchanges=(exchange.id,), sent=desk.now))


def grant(desk: Desk, exchange: Exchange) -> None:
    line, number = desk.line, exchange.train
    if (other := _other_hearing(desk, exchange)) and not other.rivals:
        return
    if other:
        drop_misheard(desk, other, exchange)
    is_elsewhere = exchange.place in line.book.neighbours and exchange.place not in line.index
    route = routing.route_as_ordered(desk, number, exchange.message.origin, exchange.place)
    desk.update_train(number, elsewhere=is_elsewhere or (exchange.place in line.index and not route))
    if not route:
        if not desk.train(number).elsewhere:
            _claim_unknown_limit(desk, exchange)
            watch.review(desk, exchange)
        return
    inferring.from_grant(desk, exchange, route)
    trains.turn_round(desk, exchange, route)
    is_new = not (routing.request_of(desk, number) or desk.paths(number))
    claim = _claim_authority(desk, exchange, route)
    _claim_rival_limits(desk, exchange)
    watch.review(desk, exchange)
    rules.wrong_direction(desk, cause_in(exchange), claim)
    if is_new:
        rules.last_train_unnamed(desk, exchange, claim.held)
    arrivals.expect_word_of_crossing(desk, exchange, claim)
    left = desk.train(number).left if claim.terms.departed else None
    arrivals.expect(desk, exchange, left or claim.terms.leaves or desk.now)
    log(desk, exchange, "authority", origin=claim.held[0], is_guessed=claim.is_guessed)


def claim_wrong_readback(desk: Desk, exchange: Exchange, place: Field, limit: str) -> None:
    """The driver may act on what he has said, wherever it differs from what he was told."""
    number, own = exchange.train, desk.authority_in(exchange)
    if place.role not in ("", "bare") and own and place.value == exchange.place:
        _claim_unknown_limit(desk, exchange, own.held[-1])
    elif (place.value, limit) not in ((exchange.place, exchange.limit), (exchange.place, "signal")):
        route = routing.route_to(desk, number, place.value, own.held[0] if own else "")
        terms = (own.terms if own else Terms(sent=desk.now)).but(limit=limit, exchanges=(exchange.id,), proved=())
        is_within = own and route and own.held[: len(route)] == route != own.held
        is_known = route and any(p.kind == "wrong_readback" and p.held == route for p in desk.paths(number))
        if route and not (is_within or is_known):
            desk.update_train(number)
            claim_path(desk, exchange, "wrong_readback", route, terms.but(hold=None))
    watch.review(desk)


def claim_unheard_order(desk: Desk, readback: Exchange) -> bool:
    """Only its readback was heard, and the driver may act on that. Returns whether it tells of any new track."""
    number, place, train = readback.train, readback.place, desk.train(readback.train)
    paths = (path for path in desk.paths(number) if path.may_be_acted_on)
    is_known = any(place in (entered(path) if readback.limit == "station" else path.held) for path in paths)
    is_there = place == train.position and not (train.at_signal and readback.limit == "station")
    route = () if is_known or is_there else routing.route_to(desk, number, place)
    if route:
        desk.update_train(number)
        claim_path(desk, readback, "wrong_readback", route, Terms(limit=readback.limit, sent=desk.now))
    return bool(route)


def start_from(desk: Desk, exchange: Exchange, authority: Claim, place: str) -> Claim:
    """The train turns out to be further back, or on another branch, than its authority was taken to begin."""
    track, limit = desk.line.track, authority.held[-1]
    if place in authority.held or not track.lies_ahead(place, limit, heading_at_end(desk.line, authority)):
        return authority
    new = table.new_claim(desk, "authority", track.route(place, limit), authority.source, authority.train)
    new = table.add(desk, new.but(terms=authority.terms, transmission=authority.transmission))
    if authority.is_guessed:
        table.release(desk, authority, table.evidence_in(exchange, "starts_elsewhere").but(source=new.id))
        if movement := desk.movements.get(f"{authority.source}:authority"):
            desk.movements.put(movement.id, movement.but(origin=place))
    return new


def _replace_earlier(desk: Desk, exchange: Exchange, authority: Claim) -> None:
    """All but those that lead up to it."""
    paths, start = desk.paths(exchange.train), authority.held[0]
    earlier = paths[: [path.id for path in paths].index(authority.id)]
    for path in reversed(earlier):
        if (
            path.is_live
            and path.held[-1] == start
            and not extent(desk.line, path).opposes(extent(desk.line, authority))
        ):
            start = path.held[0]
        elif not path.is_void or path.kind == "unauthorised":
            hold = Hold(why="replaced", source=exchange.id, heeded_in=exchange.id)
            table.set_terms(desk, path, path.terms.but(hold=hold))


def put_in_force(desk: Desk, exchange: Exchange) -> None:
    """Until an authority is confirmed, the driver may be acting on any that came before."""
    if exchange.is_vouched_for and not desk.authority_in(exchange) and _other_hearing(desk, exchange):
        sure = exchange.message.fields | {"train": Field(value=exchange.train)}
        grant(desk, exchange.but(message=exchange.message.but(fields=sure)))
    authority = desk.authority_in(exchange)
    if authority is None:
        return
    if authority.is_guessed and exchange.hearer in desk.line.index and exchange.hearer != desk.line.book.seat:
        authority = start_from(desk, exchange, authority, exchange.hearer)
    if not parties.permits_movement(desk, exchange, authority):
        return
    proved = (*(key for key in authority.terms.proved if key != exchange.id), exchange.id)
    authority = table.set_terms(desk, authority, authority.terms.but(proved=proved))
    desk.update_train(exchange.train, request=None)
    if authority.terms.hold:
        return
    releases.order_read_back(desk, authority, table.evidence_in(exchange, "order_read_back"))
    _replace_earlier(desk, exchange, authority)
    releases.covered(desk, authority, table.evidence_in(exchange, "covered"))
    releases.changed_at_once(desk, authority, table.evidence_in(exchange, "shorter_authority"))
    holding.free_excess(desk, exchange, "shorter_authority")
    if exchange.message.deferred and not exchange.is_vouched_for:
        holding.hold(desk, authority, Hold(why="wait", source=exchange.id, heeded_in=exchange.id))


def take_out_of_force(desk: Desk, exchange: Exchange) -> None:
    for path in desk.paths(exchange.train):
        proved, hold = tuple(key for key in path.terms.proved if key != exchange.id), path.terms.hold
        if hold and hold.heeded_in == exchange.id:
            hold = hold.but(heeded_in="")
        table.set_terms(desk, path, path.terms.but(proved=proved, hold=hold))


def send_on(desk: Desk, exchange: Exchange) -> None:
    """`Mehetsz`, with no place. If the train has no authority to resume, it may take this for the next section."""
    train, paths = desk.train(exchange.train), desk.paths(exchange.train)
    if holding.lift(desk, exchange):
        watch.review(desk, exchange)
        return
    is_spent = all(path.is_void or (path.terms.hold and path.terms.hold.why == "check_signal") for path in paths)
    if train.position not in desk.line.index or not is_spent:
        return
    ahead = desk.line.track.ways_out(train.position, runs.direction_of(desk, train.number))
    limit = train.position if train.at_signal else ahead[0][-1] if ahead else ""
    if limit and not (train.failed_signal and CueName.TO_THE_POINTS in exchange.message.cues):
        cause = replace(cause_in(exchange), field="place")
        raise_alert(desk, "field_missing", cause, desk.template_of(exchange).citation)
        grant(desk, exchange.but(message=exchange.message.with_implied({"place": limit})))
