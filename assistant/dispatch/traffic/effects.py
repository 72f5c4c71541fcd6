"""What each kind of message does to the traffic: when it is spoken, when it is confirmed, and when it is taken back."""

from collections.abc import Callable

from assistant.dispatch.claims import holders, table, whereabouts
from assistant.dispatch.model.alerts import Cause, is_doubtful, raise_alert
from assistant.dispatch.model.claims import Hold
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Exchange, Reason, Station, Train
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import is_restricting
from assistant.dispatch.traffic import (
    authorities,
    consents,
    forgetting,
    holding,
    listing,
    occurrences,
    reports,
    runs,
    stations,
    trains,
)
from assistant.dispatch.traffic.movements import log
from assistant.phrasebook.book.schema import Effect, ReleaseRule
from assistant.phrasebook.grammar.clauses import Kind

_Effect = Callable[[Desk, Exchange], None]
_FREES_A_SECTION: tuple[Effect, ...] = ("arrival", "shut_in_request", "shut_in")
_FREES_A_STATION: tuple[Effect, ...] = ("keys_in", "shunting_done")
_EASING: tuple[Effect, ...] = ("consent", "shunting_done", "visibility_good")
FREES_TRACK = (*_FREES_A_SECTION, *_FREES_A_STATION)
FREEING: tuple[Effect, ...] = (*FREES_TRACK, *_EASING, "departure")
_PROVED_BY_A_READBACK: tuple[ReleaseRule, ...] = ("withdrawal", "shorter_authority", "covered", "order_read_back")


def _depart(desk: Desk, exchange: Exchange) -> None:
    if exchange.train in desk.station(exchange.place).shunting:
        stations.end_shunting(desk, exchange)
    reports.depart(desk, exchange)


def _call(kind: str) -> _Effect:
    def effect(desk: Desk, exchange: Exchange) -> None:
        where = exchange.place or exchange.message.get("chainage") or desk.train(exchange.train).position
        raise_alert(desk, kind, Cause(exchange.transmissions[-1], exchange.id or None, exchange.train), place=where)

    return effect


def _logged(kind: str) -> _Effect:
    return lambda desk, exchange: log(desk, exchange, kind)


def _visibility_poor(desk: Desk, exchange: Exchange) -> None:
    desk.update_duty(poor_visibility=True)
    log(desk, exchange, "visibility_poor")


def _visibility_good(desk: Desk, exchange: Exchange) -> None:
    desk.update_duty(poor_visibility=False)
    for fog in desk.standing("fog"):
        occurrences.end(desk, fog, Ending(at=desk.now, how="reported", by=exchange.message.name or exchange.sender))
    log(desk, exchange, "visibility_good")


def _announce(desk: Desk, exchange: Exchange) -> None:
    desk.update_train(exchange.train, announced=desk.moment(exchange.message.get("time")))


def _unplanned_stop(desk: Desk, exchange: Exchange) -> None:
    trains.stop_on_the_line(desk, exchange.train, exchange.message.get("chainage") or "?")
    log(desk, exchange, "unplanned_stop")


def _sign_on(desk: Desk, exchange: Exchange) -> None:
    desk.update_train(exchange.train, phone=exchange.message.get("phone") or desk.train(exchange.train).phone)
    log(desk, exchange, "sign_on")


_OF_A_TRAIN: dict[Effect | None, _Effect] = {
    "request": authorities.request,
    "authority": authorities.grant,
    "proceed": authorities.send_on,
    "departure": _depart,
    "arrival": reports.arrive,
    "shut_in_request": reports.ask_to_shut_in,
    "shut_in": reports.shut_in,
    "consent": consents.give,
    "unplanned_stop": _unplanned_stop,
    "sign_on": _sign_on,
    "departure_notice": _announce,
    "witness": _logged("witness"),
    "ready": _logged("ready"),
    "boarded": _logged("boarded"),
}
_OF_THE_LINE: dict[Effect | None, _Effect] = {
    "keys_out": stations.release_keys,
    "keys_in": stations.restore_keys,
    "shunting": stations.permit_shunting,
    "shunting_done": stations.end_shunting,
    "stop": _call("stop_call"),
    "emergency": _call("emergency_call"),
    "visibility_poor": _visibility_poor,
    "visibility_good": _visibility_good,
    "possession": occurrences.permit_possession,
    "permission": occurrences.permit_work,
    "points_care": occurrences.permit_points_care,
}


def why_it_frees_nothing(desk: Desk, exchange: Exchange) -> Reason | None:
    """Only a plain statement of fact, from a party who can know it, frees a section or puts keys back."""
    effect, message = desk.template_of(exchange).entry.effect, exchange.message
    if effect not in FREES_TRACK or message.negated:
        return None
    if effect == "arrival" and exchange.limit == "signal" and not any(f.role for f in message.fields.values()):
        return None  # it frees nothing anyway
    harmless: tuple[Kind, ...] = ("reason",) if effect in _FREES_A_STATION else ()
    harmless += ("sentence", "phrase", "outlook") if effect == "shunting_done" else ()
    if words := reports.qualifying_words(desk, exchange, harmless):
        return Reason(rule="report_is_plain", words=words)
    is_on_the_line = effect in _FREES_A_SECTION and exchange.place in desk.line.index
    would_free = is_on_the_line and whereabouts.is_on_its_way_to(desk, exchange.train, exchange.place)
    if would_free and not parties.can_know(desk, exchange):
        return Reason(rule="reporter_can_know", words=exchange.sender)
    return None


def _remember(desk: Desk, exchange: Exchange, before: Train | Station | None) -> None:
    if exchange.id:
        desk.update_exchange(exchange.id, before=before)


def _takes_a_consent_back(desk: Desk, exchange: Exchange) -> bool:
    effect, train = desk.template_of(exchange).entry.effect, desk.train(exchange.train)
    if effect == "consent":
        return exchange.message.negated
    has_consented = bool(exchange.sender) and any(own.giver == exchange.sender for own in train.consents_given)
    return has_consented and is_restricting(desk.line, exchange.message)


def _is_only_promised(desk: Desk, consent: Exchange) -> bool:
    is_qualified = consent.message.deferred or reports.qualifying_words(
        desk, consent, ("reason", "sentence", "phrase", "outlook")
    )
    return bool(is_qualified) and not consent.is_vouched_for


def on_spoken(desk: Desk, exchange: Exchange) -> None:
    name = desk.template_of(exchange).entry.effect
    effect = _OF_THE_LINE.get(name) or (_OF_A_TRAIN.get(name) if exchange.train else None)
    listing.query_if_unlisted(desk, exchange)
    if _takes_a_consent_back(desk, exchange):
        consents.refuse(desk, exchange)
    if effect is None or exchange.message.negated or (name in _EASING and not exchange.message.whole):
        return
    if name == "consent" and _is_only_promised(desk, exchange):
        return
    if name in _FREES_A_STATION and not reports.is_believed(exchange):
        if name == "keys_in":
            stations.propose_keys_back(desk, exchange)
        return
    if name in ("request", "authority"):
        forgetting.start_anew(desk, exchange)
    if name in (*_FREES_A_SECTION, "departure"):
        _remember(desk, exchange, desk.train(exchange.train))
    elif name in _FREES_A_STATION:
        _remember(desk, exchange, desk.stations.get(exchange.place or desk.train(exchange.train).position))
    effect(desk, exchange)


def on_answered(desk: Desk, exchange: Exchange, name: str) -> None:
    """Its addressee has read it back, rightly or not, and signed with this name."""
    if exchange.kind == "order":
        holders.note_holder(desk, exchange, name)


def _vouch_for(desk: Desk, exchange: Exchange) -> None:
    """A report that was not heard clearly takes effect. One that was not plain needs the dispatcher's own word."""
    if exchange.held_back and not exchange.is_vouched_for:
        return
    sure = {name: field.but(rivals=(), clear=True) for name, field in exchange.message.fields.items()}
    message = exchange.message.but(fields=sure, whole=True)
    on_spoken(desk, exchange.but(message=message, held_back=None, transmissions=exchange.transmissions[:1]))


def _awaited_its_confirmation(desk: Desk, exchange: Exchange) -> bool:
    is_consent_by_hand = desk.template_of(exchange).entry.effect == "consent" and exchange.is_vouched_for
    return is_consent_by_hand or bool(exchange.held_back) or is_doubtful(exchange, "from_place", "to_place")


def on_confirmed(desk: Desk, exchange: Exchange) -> None:
    effect = desk.template_of(exchange).entry.effect
    desk.resolve_of(exchange.id, ("stop_call",))
    if is_restricting(desk.line, exchange.message):
        holding.heed(desk, exchange)
    elif effect == "authority":
        authorities.put_in_force(desk, exchange)
    elif effect == "proceed" and exchange.train in desk.trains and not exchange.message.deferred:
        holding.resume(desk, exchange)
    elif effect in FREEING and _awaited_its_confirmation(desk, exchange):
        _vouch_for(desk, exchange)
    elif exchange.suspended:
        on_spoken(desk, desk.update_exchange(exchange.id, suspended=False))


def undo(desk: Desk, exchange: Exchange) -> None:
    """Whatever the message freed is claimed again."""
    exchange = desk.exchanges[exchange.id]
    before = exchange.before
    rules = (*_PROVED_BY_A_READBACK, "junction_cleared") if exchange.kind == "order" else ()
    trains.take_back(desk, exchange.id, before if isinstance(before, Train) else None, rules)
    occurrences.reopen(desk, exchange.id)
    consents.take_back(desk, exchange)
    if isinstance(before, Station):
        desk.stations.put(before.name, desk.station(before.name).but(shunting=before.shunting))
    if before:
        desk.update_exchange(exchange.id, before=None)
        for key in [key for key, movement in desk.movements.items() if movement.exchange == exchange.id]:
            desk.movements.erase(key)


def suspend(desk: Desk, exchange: Exchange) -> None:
    """The report is in doubt, and frees nothing until it is confirmed."""
    undo(desk, exchange)
    desk.update_exchange(exchange.id, suspended=exchange.suspended or exchange.before is not None)


def on_unconfirmed(desk: Desk, exchange: Exchange) -> None:
    """The permission goes, and whatever the readback had freed is claimed again."""
    if exchange.kind == "order":
        trains.take_back(desk, exchange.id, rules=_PROVED_BY_A_READBACK)
        desk.movements.erase(f"{exchange.id}:withdrawal")
        authorities.take_out_of_force(desk, exchange)


def _is_only_a_number(desk: Desk, exchange: Exchange) -> bool:
    """Nothing but this message tells of its train."""
    train = desk.train(exchange.train)
    spoken_of = any(own.train == train.number and own.id != exchange.id for own in desk.exchanges.values())
    return not (spoken_of or train.position or runs.run_of(desk, train.number))


def retract(desk: Desk, exchange: Exchange, correction: str) -> None:
    """The message was about another train. The first one's crew may act on an authority until it is told."""
    desk.resolve_of(exchange.id)
    desk.movements.erase(f"{exchange.id}:authority")
    was_misheard = correction in exchange.message.fields["train"].conceivable
    is_for_nobody = not exchange.answers and (was_misheard or _is_only_a_number(desk, exchange))
    for path in (path for path in desk.paths(exchange.train) if path.source == exchange.id):
        if path.kind == "unauthorised":
            table.release(desk, path, table.evidence_in(exchange, "report_taken_back"))
        elif is_for_nobody:
            authorities.drop_misheard(desk, path, exchange)
        else:
            holding.hold(desk, path, Hold(why="withdrawal", source=exchange.id))
    if isinstance(exchange.before, Train) and exchange.train in desk.trains:
        desk.update_train(exchange.train, moving=exchange.before.moving)
    trains.drop_if_unseen(desk, exchange.train)
