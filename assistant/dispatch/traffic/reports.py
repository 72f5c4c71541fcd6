"""Reports of a train's departure, arrival and shutting-in. Any of them may restrict, but only a proved one frees."""

from collections.abc import Sequence
from dataclasses import replace

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.model.alerts import READBACK_ALERTS, cause_in, finer_rule, is_doubtful, raise_alert
from assistant.dispatch.model.claims import Claim, Shortfall
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import suits
from assistant.dispatch.traffic import arrivals, authorities, consents, inferring, rules, runs, trains
from assistant.dispatch.traffic.movements import log
from assistant.phrasebook.grammar.additions import Addition
from assistant.phrasebook.grammar.clauses import Kind

_BESIDE_ANY_REPORT: tuple[Kind, ...] = ("remark", "objection")


def _is_other_news(addition: Addition) -> bool:
    """Two witnesses excuse it: it is a plain sentence with no denial or hedge, and the model does not suspect it."""
    return addition.kind == "sentence" and addition.heard and addition.is_probably_harmless


def qualifying_words(desk: Desk, exchange: Exchange, harmless: tuple[Kind, ...] = ()) -> str:
    """Those that make a report less than a plain statement of fact."""
    message, harmless = exchange.message, (*_BESIDE_ANY_REPORT, *harmless)
    others = (a for a in message.additions if a.kind not in harmless and not _is_other_news(a))
    words = [addition.text for addition in others if not suits(desk.line, message, addition)]
    return " ".join([*words, *(field.value for field in message.fields.values() if field.role)])


def is_believed(exchange: Exchange) -> bool:
    """It was plain and heard clearly. Another report counts once it has been confirmed."""
    return not (exchange.held_back or is_doubtful(exchange))


def _harmless_beside(desk: Desk, report: Exchange) -> tuple[Kind, ...]:
    """A train that has left may well say that it will soon be there."""
    return ("outlook",) if desk.template_of(report).entry.effect == "departure" else ()


def _shortfall(desk: Desk, exchange: Exchange) -> Shortfall | None:
    """Why the report does not prove that the train has got to its place."""
    if exchange.is_vouched_for:
        return None
    if exchange.held_back and exchange.held_back.rule == "reporter_can_know":
        return "cannot_know"
    if not is_believed(exchange) or qualifying_words(desk, exchange, _harmless_beside(desk, exchange)):
        return "not_plain"
    if whereabouts.is_on_its_way_to(desk, exchange.train, exchange.place) and not parties.can_know(desk, exchange):
        return "cannot_know"
    return None if whereabouts.can_have_reached(desk, exchange.train, exchange.place) else "too_soon"


def _propose(desk: Desk, exchange: Exchange, why: Shortfall) -> None:
    """A report that is held back has an alert of its own, about its readback."""
    freed = [p for p in desk.paths(exchange.train) if whereabouts.last_place_passed(desk.line, p, exchange.place)]
    for path in freed:
        table.propose(desk, path, why, exchange.place)
    if freed and why == "too_soon":
        table.tell_of_proposal(desk, freed[0], why)


def _doubt(shortfall: Shortfall | None) -> str:
    return f"proposal_{shortfall}" if shortfall else ""


def _delay(desk: Desk, exchange: Exchange, arriving: bool) -> int | None:
    planned = runs.planned_time(desk, exchange.train, exchange.place, arriving)
    if planned is None or exchange.limit == "signal":
        return desk.train(exchange.train).delay
    return int(((desk.moment(exchange.message.get("time")) or desk.now) - planned) // 60)


def _is_unseen(desk: Desk, number: str, place: str) -> bool:
    """It moves where no line clear is spoken: inside a remote-controlled district, or on another line."""
    own = desk.line.track.places.get(place)
    in_district = own is not None and own.kind == "remote" and not rules.authorities_given(desk, number)
    return in_district or desk.train(number).elsewhere or (own is None and place in desk.line.book.neighbours)


def _paths_taken(desk: Desk, exchange: Exchange, start: str) -> list[Claim]:
    """Those onto which the train has gone, by a report that it left from `start`."""
    number = exchange.train
    if start and not any(start in path.held for path in desk.paths(number)):
        for path in [path for path in desk.paths(number) if path.is_live][:1]:
            authorities.start_from(desk, exchange, path, start)
    paths = desk.paths(number)
    from_there = [path for path in paths if (start or whereabouts.rear_of(desk, number)) in path.held[:-1]]
    if exchange.limit == "signal":
        return [path for path in paths if exchange.place in path.held[1:]] or from_there
    return from_there


def _tell_of_no_authority(desk: Desk, departure: Exchange, usable: Sequence[Claim]) -> None:
    """If the values of its readback agreed, and only a remark was in doubt, this is no louder than that notice."""
    given = (desk.exchanges.get(key) for path in usable for key in path.terms.exchanges)
    unverified = [own for own in given if own and own.status == "unverified"]
    alerts = [desk.alerts[key] for own in unverified for key in own.alerts if key in desk.alerts]
    standing, cause = (
        {alert.rule for alert in alerts if not alert.ended and alert.kind in READBACK_ALERTS},
        cause_in(departure),
    )
    rule = finer_rule(desk, "left_on_a_remark", "no_authority") if standing == {"remark_unsure"} else "no_authority"
    if unverified and not any(rule.startswith("remark") for rule in standing):
        cause = replace(cause, doubtful=True)
    raise_alert(desk, rule, cause, place=departure.place)


def _check_departure(desk: Desk, exchange: Exchange, taken: Sequence[Claim], left: float) -> None:
    train, cause = desk.train(exchange.train), cause_in(exchange)
    ends_here = (exchange.place, "signal") if exchange.limit == "signal" else None
    usable = [path for path in taken if path.is_live and (path.held[-1], path.terms.limit) != ends_here]
    permitted = [path for path in usable if path.terms.proved and (path.terms.not_before or left) <= left]
    if not (permitted or _is_unseen(desk, train.number, exchange.place)):
        _tell_of_no_authority(desk, exchange, usable)
    for authority in (permitted or usable)[-1:]:
        rules.authority_expired(desk, cause_in(exchange, "time"), authority, left)
        inferring.from_departure(desk, exchange, authority)
        for place in consents.lacking(desk, authority) if not authority.terms.departed else ():
            raise_alert(desk, "consent_missing", cause, place=place)
    rules.departure_outside_notice(desk, cause_in(exchange, "time"), train, left)


def _claim_unauthorised(desk: Desk, exchange: Exchange, left: float) -> list[Claim]:
    """A train that left with no authority is in the next section all the same."""
    claims = []
    for route in desk.line.track.ways_out(exchange.place, runs.direction_of(desk, exchange.train)):
        claim = table.new_claim(desk, "unauthorised", route, table.source_of(exchange), exchange.train)
        terms = claim.terms.but(sent=min(left, desk.now))
        claims.append(table.add(desk, claim.but(terms=terms, is_doubtful=is_doubtful(exchange))))
    return claims


def _set_out(desk: Desk, exchange: Exchange, taken: Sequence[Claim], left: float, is_proved: bool) -> None:
    for path in (desk.claims[path.id] for path in taken):
        terms = path.terms.but(departed=True)
        if is_proved and exchange.limit != "signal":
            terms = terms.but(left=min(max(left, terms.sent), desk.now), left_in=table.source_of(exchange))
        table.set_terms(desk, path, terms)
    if is_proved and desk.train(exchange.train).elsewhere and not taken:
        releases.everything(desk, desk.train(exchange.train).run, table.evidence_in(exchange, "left_the_line"))
    elif is_proved:
        releases.departure(desk, desk.train(exchange.train).run, table.evidence_in(exchange, "departure"))


def depart(desk: Desk, exchange: Exchange) -> None:
    number, place, from_signal = exchange.train, exchange.place, exchange.limit == "signal"
    if whereabouts.has_left_behind(desk, number, place):
        log(desk, exchange, "departure")
        return
    left = desk.moment(exchange.message.get("time")) or desk.now
    start = place if place in desk.line.index and not (from_signal or is_doubtful(exchange)) else ""
    shortfall = _shortfall(desk, exchange) if start else "not_plain"
    desk.update_train(number)
    if start:
        rules.beyond_authority(desk, cause_in(exchange), start, "departure")
    if start and shortfall:
        _propose(desk, exchange, shortfall)
    elif start:
        releases.track_behind(desk, desk.train(number).run, start, table.evidence_in(exchange, "departure"))
    taken = _paths_taken(desk, exchange, start)
    _check_departure(desk, exchange, taken, left)
    if start and not (taken or desk.train(number).elsewhere):
        taken = _claim_unauthorised(desk, exchange, left)
    _set_out(desk, exchange, taken, left, is_proved=not shortfall)
    desk.update_train(
        number, position=place or desk.train(number).position, at_signal=from_signal, moving=True, shut_in=False,
        stopped_at="", announced=None, aside=False, delay=_delay(desk, exchange, arriving=False),
    )  # fmt: skip
    trains.end_breakdown(desk, number)
    for path in [path for path in taken if path.is_live and start in path.held[:-1]][-1:]:
        trains.note_last_train(desk, number, start, path.held[path.held.index(start) + 1])
    arrivals.expect(desk, exchange, left)
    log(desk, exchange, "departure", doubt=_doubt(shortfall if start or not is_believed(exchange) else None))


def _is_no_news(desk: Desk, exchange: Exchange) -> bool:
    """The report is passed on, or said again, when the train is known to be at that place or beyond."""
    number, place = exchange.train, exchange.place
    if whereabouts.is_on_its_way_to(desk, number, place):
        return False
    return bool(desk.paths(number) and desk.train(number).position) or whereabouts.has_left_behind(desk, number, place)


def _return(desk: Desk, exchange: Exchange) -> None:
    """A train whose authority was withdrawn on the way may be back where it set out, but the words cannot show it."""
    for path in desk.paths(exchange.train):
        if path.is_void and path.held[0] == exchange.place and whereabouts.may_have_left(desk, exchange.train):
            table.propose(desk, path, "taken_as_arrived", exchange.place)


def arrive(desk: Desk, exchange: Exchange) -> None:
    number, place = exchange.train, exchange.place
    if place not in desk.line.index:
        return
    rules.beyond_authority(desk, cause_in(exchange), place, exchange.limit)
    shortfall, evidence = _shortfall(desk, exchange), table.evidence_in(exchange, "arrival")
    is_news = not _is_no_news(desk, exchange)
    is_in_doubt = not is_believed(exchange) or (is_news and exchange.limit != "signal")
    if not is_news:
        _return(desk, exchange)
    elif exchange.limit == "signal":
        if is_believed(exchange):
            came_from = trains.stop_at_signal(desk, number, place, evidence.source)
            if not shortfall:
                releases.track_behind(desk, desk.train(number).run, came_from, evidence)
    elif shortfall:
        _propose(desk, exchange, shortfall)
    else:
        desk.update_train(number, delay=_delay(desk, exchange, arriving=True))
        trains.come_in(desk, number, place, evidence)
        arrivals.note_progress(desk, exchange)
    log(desk, exchange, "arrival", doubt=_doubt(shortfall if is_in_doubt else None))


def ask_to_shut_in(desk: Desk, exchange: Exchange) -> None:
    arrive(desk, exchange)
    rules.shut_in_forbidden(desk, cause_in(exchange), exchange.place)


def shut_in(desk: Desk, exchange: Exchange) -> None:
    """VU 35 6.4.2.2: only now is the line free for a second train, and only where a train can be shut in."""
    number, place = exchange.train, desk.line.track.places.get(exchange.place)
    rules.shut_in_forbidden(desk, cause_in(exchange), exchange.place)
    allows_it = place is not None and place.crossing and place.kind != "halt"
    shortfall = _shortfall(desk, exchange) if place else "not_plain"
    if not (shortfall or exchange.is_vouched_for or parties.can_know(desk, exchange)):
        shortfall = "cannot_know"
    if place and not shortfall and (allows_it or exchange.is_vouched_for):
        desk.update_train(number, position=place.name, at_signal=False, moving=False, stopped_at="", shut_in=True)
        desk.update_train(number, arrived=desk.now, consents_given=())
        releases.everything(desk, desk.train(number).run, table.evidence_in(exchange, "shut_in"))
        desk.stop_timer("arrival", number)
        for section in [section for section, last in desk.last_trains.items() if last.train == number]:
            desk.last_trains.drop(section)  # it has not come through
    else:
        claims = desk.claims.of_run(desk.train(number).run)
        for claim in claims:
            table.propose(desk, claim, shortfall or "not_plain")
        if claims and shortfall and is_believed(exchange):
            table.tell_of_proposal(desk, claims[0], shortfall)
    log(desk, exchange, "shut_in", doubt=_doubt(shortfall))
