"""All that one shift produced, and its form as JSON."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from assistant.dispatch.records import Alert, Change, Exchange, Transmission


def transmission_json(transmission: Transmission) -> dict[str, Any]:
    """`template` and `fields` are those of its first message; `parts` has every one."""
    first = transmission.parts[0] if transmission.parts else None
    return transmission.model_dump(mode="json") | {"template": first and first.template, "fields": first.fields if first else {}}


def exchange_json(exchange: Exchange) -> dict[str, Any]:
    own = exchange.model_dump(mode="json", exclude={"message", "senders_turn", "last", "answers"})
    answers = [{"party": party, **a.model_dump(mode="json", exclude={"agreed"})} for party, a in exchange.answers.items()]
    message = {"template": exchange.message.template, "fields": exchange.message.plain(), "train": exchange.train or None}
    return own | message | {"answers": answers}


@dataclass
class Report:
    """`alerts` holds every alert that was raised, resolved or not."""

    transmissions: dict[str, Transmission] = field(default_factory=dict)
    exchanges: dict[str, Exchange] = field(default_factory=dict)
    alerts: dict[str, Alert] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    clocked: bool = True

    def take(self, changes: Iterable[Change]) -> None:
        for change in changes:
            if change.table in ("transmissions", "exchanges", "alerts"):
                if change.record:
                    getattr(self, change.table)[change.key] = change.record
                elif change.undone:
                    getattr(self, change.table).pop(change.key, None)

    def as_json(self) -> dict[str, Any]:
        return {
            "format": 1,
            "transmissions": [transmission_json(t) for t in sorted(self.transmissions.values(), key=lambda t: t.id)],
            "exchanges": [exchange_json(exchange) for exchange in self.exchanges.values()],
            "alerts": [alert.model_dump(mode="json") for alert in self.alerts.values()],
            "notes": self.notes,
        }
