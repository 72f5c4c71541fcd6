"""Writes the traffic log."""

from assistant.dispatch.desk import Desk
from assistant.dispatch.records import Exchange, Movement


def log(desk: Desk, exchange: Exchange, kind: str, place: str = "", origin: str = "") -> None:
    message = exchange.message
    named = None if kind in ("request", "authority") else desk.moment(message.get("time"))
    movement = Movement(
        id=f"{exchange.id or exchange.transmissions[-1]}:{kind}",
        kind=kind,
        at=desk.now if named is None else named,
        train=exchange.train,
        place=place or exchange.place,
        origin=origin,
        limit=message.get("limit"),
        length=message.get("length"),
        exchange=exchange.id,
    )
    desk.movements.put(movement.id, movement)
