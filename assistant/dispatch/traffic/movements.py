"""Writes the traffic log."""

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Movement


def log(desk: Desk, exchange: Exchange, kind: str, place: str = "", origin: str = "", **notes: object) -> None:
    """`notes` are other fields of the movement."""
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
    desk.movements.put(movement.id, movement.but(**notes))


def log_decision(desk: Desk, kind: str, by: str, train: str = "", place: str = "", **notes: str) -> None:
    key = f"{desk.line.id}:{desk.now}:{kind}:{train}"
    desk.movements.put(key, Movement(id=key, kind=kind, at=desk.now, train=train, place=place, by=by).but(**notes))


def log_unproved(desk: Desk) -> None:
    """Words that suggested a release and did not prove it, unless their own movement says so."""
    marked = {c.record.train for c in desk.changes if isinstance(c.record, Movement) and c.record.doubt}
    for claim in [desk.claims[c.key] for c in desk.changes if c.table == "claims" and c.key in desk.claims]:
        proposal = claim.proposal
        if proposal and proposal.at == desk.now and proposal.why != "old" and claim.train not in marked:
            place = proposal.up_to or claim.held[-1]
            log_decision(desk, "unproved", "", claim.train, place, doubt=f"proposal_{proposal.why}")


def in_order(movement: Movement) -> tuple[float, float]:
    """A time that is named has no seconds, so within a minute the order of speech decides."""
    return movement.at // 60, movement.said or movement.at
