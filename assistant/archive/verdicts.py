"""The verdict on one transmission. Its exchange may have ended otherwise, as when a wrong readback is put right."""

from collections.abc import Sequence
from typing import NamedTuple

from assistant.dispatch.model.records import Alert, Exchange, ExchangeStatus, Transmission

_FAULTS: tuple[ExchangeStatus, ...] = ("mismatch", "incomplete", "unverified")  # the worst first


class OwnVerdict(NamedTuple):
    status: ExchangeStatus
    by: str = ""  # who confirmed it by hand


def _of_a_readback(number: int, exchange: Exchange, alerts: Sequence[Alert]) -> OwnVerdict | None:
    """None for one that was never judged, or whose tick a later one has replaced."""
    answer = next((answer for answer in exchange.answers.values() if answer.transmission == number), None)
    if answer is None:
        kinds = {alert.kind for alert in alerts if alert.exchange == exchange.id and alert.ended != "retracted"}
        return next((OwnVerdict(fault) for fault in _FAULTS if f"readback_{fault}" in kinds), None)
    if exchange.status == "confirmed" or (exchange.status == "superseded" and answer.status == "confirmed"):
        return _of_its_exchange(exchange)
    return OwnVerdict(answer.status)


def _of_its_exchange(exchange: Exchange) -> OwnVerdict:
    is_by_hand = exchange.reason.rule in ("confirmed_by_hand", "amended_by_hand")
    return OwnVerdict(exchange.status, exchange.confirmed_by if is_by_hand else "")


def verdicts_of(said: Transmission, exchanges: Sequence[Exchange], alerts: Sequence[Alert]) -> list[OwnVerdict]:
    """A message has its exchange's, and a readback its own. `alerts` are the transmission's."""
    readbacks = {part.exchange for part in said.parts if part.role == "readback"}
    found = (
        _of_a_readback(said.id, own, alerts) if own.id in readbacks else _of_its_exchange(own) for own in exchanges
    )
    return [verdict for verdict in found if verdict]
