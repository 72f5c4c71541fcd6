"""All that one shift produced, and its form as JSON."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from assistant.dispatch.records import Alert, Change, Exchange, Transmission
from assistant.dispatch.views import exchange_json, transmission_json


@dataclass
class Report:
    """`alerts` holds every alert that was raised, resolved or not."""

    transmissions: dict[str, Transmission] = field(default_factory=dict)
    exchanges: dict[str, Exchange] = field(default_factory=dict)
    alerts: dict[str, Alert] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)  # a folder's recordings that could not be read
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
            "notes": [*self.notes, *self.failures],
        }
