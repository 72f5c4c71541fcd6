"""What each kind of message does to the traffic: when it is spoken, when it is confirmed, and when it is taken back."""

from collections.abc import Callable

from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Exchange, Reason, Station, Train
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.comparing import is_restricting, suits
from assistant.dispatch.traffic import conflicts, forgetting, listing, occurrences, stations, trains
from assistant.dispatch.traffic.movements import log

_Effect = Callable[[Desk, Exchange], None]
_FREES_A_SECTION, _FREES_A_STATION = ("arrival", "shut_in_request", "shut_in"), ("keys_in", "shunting_done")
_EASING = ("consent", "shunting_done", "visibility_good")


def _depart(desk: Desk, exchange: Exchange) -> None:
    if exchange.train in desk.station(exchange.place).shunting:
        stations.end_shunting(desk, exchange)
    trains.depart(desk, exchange)


def _call(kind: str) -> _Effect:
    def effect(desk: Desk, exchange: Exchange) -> None:
        where = exchange.place or exchange.message.get("chainage") or desk.train(exchange.train).position
        raise_alert(desk, kind, Cause(exchange.transmissions[-1], exchange.id or None, exchange.train), place=where)

    return effect


def _consent(desk: Desk, exchange: Exchange) -> None:
    giver = exchange.sender if exchange.sender in desk.line.index else ""
    desk.update_train(exchange.train, consents=(*desk.train(exchange.train).consents, giver)[-8:])
    log(desk, exchange, "consent")


def _logged(kind: str) -> _Effect:
    return lambda desk, exchange: log(desk, exchange, kind)


def _visibility_poor(desk: Desk, exchange: Exchange) -> None:
    desk.update_duty(poor_visibility=True)
    conflicts.check_again(desk, exchange.transmissions[-1], conflicts.crossing_conflict)
    log(desk, exchange, "visibility_poor")


def _visibility_good(desk: Desk, exchange: Exchange) -> None:
    desk.update_duty(poor_visibility=False)
    for fog in desk.standing("fog"):
        occurrences.end(desk, fog, Ending(at=desk.now, how="reported", by=exchange.message.name or exchange.sender))
    log(desk, exchange, "visibility_good")


def _announce(desk: Desk, exchange: Exchange) -> None:
    desk.update_train(exchange.train, announced=desk.moment(exchange.message.get("time")))


def _unplanned_stop(desk: Desk, exchange: Exchange) -> None:
    desk.update_train(exchange.train, stopped_at=exchange.message.get("chainage") or "?", moving=False)
    log(desk, exchange, "unplanned_stop")


def _sign_on(desk: Desk, exchange: Exchange) -> None:
    desk.update_train(exchange.train, phone=exchange.message.get("phone") or desk.train(exchange.train).phone)
    log(desk, exchange, "sign_on")


_OF_A_TRAIN: dict[str | None, _Effect] = {
    "request": trains.request,
    "authority": trains.grant,
    "proceed": trains.send_on,
    "departure": _depart,
    "arrival": trains.arrive,
    "shut_in_request": trains.ask_to_shut_in,
    "shut_in": trains.shut_in,
    "consent": _consent,
    "unplanned_stop": _unplanned_stop,
    "sign_on": _sign_on,
    "departure_notice": _announce,
    "witness": _logged("witness"),
    "ready": _logged("ready"),
    "boarded": _logged("boarded"),
}
_OF_THE_LINE: dict[str | None, _Effect] = {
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
    if effect not in (*_FREES_A_SECTION, *_FREES_A_STATION) or message.negated:
        return None
    if effect == "arrival" and exchange.limit == "signal" and not any(f.role for f in message.fields.values()):
        return None  # it frees nothing anyway
    harmless = ("remark", "objection", *(("reason",) if effect in _FREES_A_STATION else ()))
    harmless += ("sentence", "phrase") if effect == "shunting_done" else ()
    words = [a.text for a in message.additions if a.kind not in harmless and not suits(desk.line, message, a)]
    words += [field.value for field in message.fields.values() if field.role]
    if words:
        return Reason(rule="report_is_plain", words=" ".join(words))
    position = desk.line.index.get(exchange.place)
    ahead = (a for a in desk.train(exchange.train).authorities if a.origin != a.to)
    would_free = position is not None and any((position - a.origin) * a.direction > 0 for a in ahead)
    if effect in _FREES_A_SECTION and would_free and not parties.can_know(desk, exchange):
        return Reason(rule="reporter_can_know", words=exchange.sender)
    return None


def _remember(desk: Desk, exchange: Exchange, before: Train | Station | None) -> None:
    if exchange.id:
        desk.update_exchange(exchange.id, before=before)


def on_spoken(desk: Desk, exchange: Exchange) -> None:
    name = desk.template_of(exchange).entry.effect
    effect = _OF_THE_LINE.get(name) or (_OF_A_TRAIN.get(name) if exchange.train else None)
    unproved = (name in _FREES_A_STATION and not trains.frees(exchange)) or (
        name in _EASING and not exchange.message.whole
    )
    listing.query_if_unlisted(desk, exchange)
    if effect is None or exchange.message.negated or unproved:
        return
    if name in ("request", "authority"):
        forgetting.start_anew(desk, exchange.train)
    if name in _FREES_A_SECTION:
        _remember(desk, exchange, desk.train(exchange.train))
    elif name in _FREES_A_STATION:
        _remember(desk, exchange, desk.stations.get(exchange.place or desk.train(exchange.train).position))
    effect(desk, exchange)


def _put_in_force(desk: Desk, exchange: Exchange) -> None:
    authority = parties.authority_of(desk, exchange)
    if authority and parties.permits_movement(desk, exchange, authority):
        trains.set_confirmed(desk, exchange.train, exchange.id, True)
        if exchange.message.deferred and not exchange.confirmed_by:
            trains.hold(desk, exchange.train, authority.but(confirmed=True), "wait")


def _free_what_was_withdrawn(desk: Desk, exchange: Exchange) -> None:
    """A train that was only told to wait keeps its section."""
    train = desk.train(exchange.train)
    gone = [authority for authority in train.authorities if authority.hold == "withdrawal"]
    if gone and (desk.template_of(exchange).entry.effect == "withdrawal" or exchange.message.negated):
        _remember(desk, exchange, train)
        trains.withdraw(desk, exchange.train, gone)
        log(desk, exchange, "withdrawal")


def _vouch_for(desk: Desk, exchange: Exchange) -> None:
    """A report that was not heard clearly takes effect. One that was not plain needs the dispatcher's own word."""
    if exchange.held_back and not exchange.confirmed_by:
        return
    sure = {name: field.but(rivals=(), clear=True) for name, field in exchange.message.fields.items()}
    message = exchange.message.but(fields=sure, whole=True)
    on_spoken(desk, exchange.but(message=message, held_back=None, transmissions=exchange.transmissions[:1]))


def on_confirmed(desk: Desk, exchange: Exchange) -> None:
    effect = desk.template_of(exchange).entry.effect
    if effect == "stop":
        desk.resolve_of(exchange.id)
    elif is_restricting(desk.line, exchange.message):
        _free_what_was_withdrawn(desk, exchange)
    elif effect == "authority":
        _put_in_force(desk, exchange)
    elif effect == "proceed" and exchange.train in desk.trains and not exchange.message.deferred:
        trains.resume(desk, exchange)
    elif effect in (*_FREES_A_SECTION, *_FREES_A_STATION, *_EASING) and not trains.frees(exchange):
        _vouch_for(desk, exchange)
    elif exchange.suspended:
        on_spoken(desk, desk.update_exchange(exchange.id, suspended=False))


def undo(desk: Desk, exchange: Exchange) -> None:
    """Whatever the message freed is claimed again."""
    exchange = desk.exchanges[exchange.id]
    occurrences.reopen(desk, exchange.id)
    if isinstance(exchange.before, Train):
        trains.put_back(desk, exchange.before)
        conflicts.check_those_let_in(desk, exchange.transmissions[-1], exchange.before.number, exchange.at)
    elif exchange.before:
        desk.stations.put(exchange.before.name, exchange.before)
    if exchange.before:
        desk.update_exchange(exchange.id, before=None)
        for key in [key for key, movement in desk.movements.items() if movement.exchange == exchange.id]:
            desk.movements.erase(key)


def on_unconfirmed(desk: Desk, exchange: Exchange) -> None:
    """The permission goes, and a section that a withdrawal had freed is claimed again."""
    if exchange.kind == "order":
        undo(desk, exchange)
    if exchange.train in desk.trains:
        trains.set_confirmed(desk, exchange.train, exchange.id, False)


def retract(desk: Desk, exchange: Exchange) -> None:
    """The message was about another train."""
    if train := desk.trains.get(exchange.train):
        kept = tuple(authority for authority in train.authorities if authority.exchange != exchange.id)
        if kept or train.position:
            desk.update_train(train.number, authorities=kept)
        else:
            desk.trains.drop(train.number)
        desk.resolve_of(exchange.id)
        desk.movements.erase(f"{exchange.id}:authority")
