"""The traffic log as the papers print it: what happened, and beside it what was said and came to nothing."""

from collections.abc import Iterable, Iterator

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Exchange, Movement
from assistant.dispatch.traffic.movements import in_order
from assistant.phrasebook.line import Line

_OF_RECORD = (
    "authority", "departure", "arrival", "shut_in", "keys_out", "keys_in", "shunting_done", "consent", "withdrawal"
)  # fmt: skip
_REFUSED_IF_NEGATED = ("authority", "proceed", "consent")


def _without_effect(line: Line, exchanges: Iterable[Exchange]) -> Iterator[Movement]:
    """A refusal moves nothing, and a report that was doubted afterwards has lost its movement."""
    for exchange in (own for own in exchanges if own.message.template in line.templates):
        effect, message = line.templates[exchange.message.template].entry.effect, exchange.message
        is_refusal = effect == "refusal" or (message.negated and effect in _REFUSED_IF_NEGATED)
        is_a_wait = effect == "refusal" and "reason" not in line.templates[message.template].required
        if is_refusal or (effect in _OF_RECORD and not message.negated):
            yield Movement(
                id=exchange.id,
                kind="told_to_wait" if is_a_wait else "refusal" if is_refusal else str(effect),
                at=exchange.at,
                train=exchange.train,
                place=exchange.place,
                limit=message.get("limit"),
                exchange=exchange.id,
                name=message.name,
                doubt="" if is_refusal or effect == "withdrawal" else "without_effect",
            )


def _keys_freed_by_hand(archive: Archive, period: Period) -> Iterator[Movement]:
    for claim in (claim for claim in reading.claims(archive, period) if claim.kind == "keys"):
        for own in claim.releases:
            if own.evidence.rule == "by_hand" and not own.undone and period.since <= own.at < period.until:
                place, by = claim.places[0], own.evidence.by
                yield Movement(id=claim.id, kind="keys_in", at=own.at, train=claim.train, place=place, by=by)


def _calls_of_danger(archive: Archive, period: Period) -> Iterator[Movement]:
    for alert in reading.alerts(archive, period):
        if alert.kind in ("stop_call", "emergency_call") and alert.ended != "retracted":
            yield Movement(id=alert.id, kind=alert.kind, at=alert.at, train=alert.train or "", place="")


def traffic_log(archive: Archive, line: Line, period: Period) -> list[Movement]:
    unlogged = (own for own in reading.exchanges(archive, period) if not reading.has_a_movement(archive, own))
    others = (
        *_without_effect(line, unlogged),
        *_keys_freed_by_hand(archive, period),
        *_calls_of_danger(archive, period),
    )
    return sorted((*reading.movements(archive, period), *others), key=in_order)
