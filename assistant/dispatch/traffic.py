"""What each kind of message does to the traffic, when it is spoken and when it is confirmed."""

from collections.abc import Callable

from assistant.dispatch import stations, trains
from assistant.dispatch.desk import Cause, Desk
from assistant.dispatch.records import Exchange
from assistant.dispatch.said import Said

_Effect = Callable[[Desk, Said], None]


def _depart(desk: Desk, said: Said) -> None:
    if said.train in desk.station(said.place).shunting:
        stations.end_shunting(desk, said)
    trains.depart(desk, said)


def _stop(desk: Desk, said: Said) -> None:
    desk.alert("stop_call", Cause(said.transmission, said.exchange, said.train))
    if said.train in desk.state.trains:
        trains.halt(desk, said.train)


def _consent(desk: Desk, said: Said) -> None:
    giver = said.speaker if said.speaker in desk.line.index else ""
    desk.update_train(said.train, consents=(*desk.train(said.train).consents, giver)[-8:])


def _unplanned_stop(desk: Desk, said: Said) -> None:
    desk.update_train(said.train, stopped_at=said.message.get("chainage") or "?", moving=False)
    said.log(desk, "unplanned_stop")


def _sign_on(desk: Desk, said: Said) -> None:
    desk.update_train(said.train, phone=said.message.get("phone") or desk.train(said.train).phone)
    said.log(desk, "sign_on")


_OF_A_TRAIN: dict[str | None, _Effect] = {
    "request": trains.request,
    "authority": trains.grant,
    "departure": _depart,
    "arrival": trains.arrive,
    "shut_in_request": trains.ask_to_shut_in,
    "shut_in": trains.shut_in,
    "consent": _consent,
    "unplanned_stop": _unplanned_stop,
    "sign_on": _sign_on,
    "departure_notice": lambda desk, said: desk.update_train(
        said.train, announced=desk.moment(said.message.get("time"))
    ),
}
_OF_THE_LINE: dict[str | None, _Effect] = {
    "keys_out": stations.release_keys,
    "keys_in": stations.restore_keys,
    "shunting": stations.permit_shunting,
    "shunting_done": stations.end_shunting,
    "stop": _stop,
    "emergency": lambda desk, said: desk.alert("emergency_call", Cause(said.transmission, train=said.train)),
    "visibility_poor": lambda desk, _: desk.put("duty", "", desk.duty.but(poor_visibility=True)),
    "visibility_good": lambda desk, _: desk.put("duty", "", desk.duty.but(poor_visibility=False)),
}
_EASING = ("consent", "shunting_done", "visibility_good")


def on_spoken(desk: Desk, said: Said) -> None:
    template = desk.line.templates[said.message.template]
    effect = _OF_THE_LINE.get(template.entry.effect) or (_OF_A_TRAIN.get(template.entry.effect) if said.train else None)
    held_back = template.entry.effect in _EASING and not said.message.whole  # the lost word may have been `nem`
    if effect and not said.message.negated and not held_back:
        effect(desk, said)


def on_confirmed(desk: Desk, exchange: Exchange) -> None:
    effect, message = desk.line.templates[exchange.message.template].entry.effect, exchange.message
    said = Said(message, exchange.sender, exchange.transmissions[0], exchange.id)
    if effect == "authority" and exchange.train in desk.state.trains:
        if not message.negated:
            trains.set_confirmed(desk, exchange.train, exchange.id, True)
        elif said.place:
            trains.withdraw(desk, exchange.train, said.place)
    elif effect == "withdrawal" and not message.negated and exchange.train in desk.state.trains:
        trains.withdraw(desk, exchange.train)
        said.log(desk, "withdrawal")
    elif effect == "stop":
        desk.resolve_of(exchange.id)
    elif (effect in ("arrival", "shut_in", "keys_in") and said.cause().doubtful) or (
        effect in _EASING and not message.whole
    ):
        sure = {name: field.but(rivals=(), clear=True) for name, field in message.fields.items()}
        vouched = message.but(fields=sure, whole=True)  # it was held back until now
        on_spoken(desk, Said(vouched, said.speaker, said.transmission, said.exchange))


def on_unconfirmed(desk: Desk, exchange: Exchange) -> None:
    """A wrong readback came after a right one."""
    if exchange.train in desk.state.trains:
        trains.set_confirmed(desk, exchange.train, exchange.id, False)


def retract(desk: Desk, exchange: Exchange) -> None:
    """The message was about another train."""
    if train := desk.state.trains.get(exchange.train):
        kept = tuple(authority for authority in train.authorities if authority.exchange != exchange.id)
        if kept or train.position:
            desk.update_train(train.number, authorities=kept)
        else:
            desk.drop("trains", train.number)
        desk.resolve_of(exchange.id)
        desk.drop("movements", f"{exchange.id}:authority")
