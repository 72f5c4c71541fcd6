"""Writes the traffic log."""

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Movement


def log(desk: Desk, exchange: Exchange, kind: str, place: str = "", origin: str = "") -> None:
    message = exchange.message
    named = None if kind in ("request", "authority") else desk.moment(message.get("time"))
    movement = Movement(
        id=f"{exchange.id or exchange.transmissions[-1]}:{kind}",
        kind=kind,
        at=desk.now if named is None else named,
        said=desk.now,
        train=exchange.train,
        place=place or exchange.place or message.get("to_place"),
        origin=origin or message.get("from_place"),
        limit=message.get("limit"),
        length=message.get("length"),
        exchange=exchange.id,
        name=message.name,
    )
    desk.movements.put(movement.id, movement)


def log_decision(desk: Desk, kind: str, by: str, train: str = "", place: str = "", name: str = "") -> None:
    key = f"{desk.line.id}:{desk.now}:{kind}:{train}"
    desk.movements.put(key, Movement(id=key, kind=kind, at=desk.now, train=train, place=place, by=by, name=name))


def in_order(movement: Movement) -> tuple[float, float]:
    """A time that is named has no seconds, so within a minute the order of speech decides."""
    return movement.at // 60, movement.said or movement.at
