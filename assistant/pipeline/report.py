"""All that one shift produced, and its form as JSON."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from assistant.audio.stretch import SetAside
from assistant.dispatch.model.records import Alert, Change, Exchange, Transmission
from assistant.dispatch.model.views import exchange_json, transmission_json

_FORMAT = 1


@dataclass
class Report:
    """`alerts` holds every alert that was raised, resolved or not."""

    transmissions: dict[str, Transmission] = field(default_factory=dict)
    exchanges: dict[str, Exchange] = field(default_factory=dict)
    alerts: dict[str, Alert] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)  # a folder's recordings that could not be read
    clocked: bool = True
    set_aside: list[SetAside] = field(default_factory=list)

    def take(self, changes: Iterable[Change]) -> None:
        for change in changes:
            if change.table in ("transmissions", "exchanges", "alerts"):
                if change.record:
                    getattr(self, change.table)[change.key] = change.record
                elif change.undone:
                    getattr(self, change.table).pop(change.key, None)

    @property
    def awaiting_entry(self) -> int:
        """How many of the alerts rest only on an arrival or a release that nobody entered."""
        return sum(alert.is_counted_apart for alert in self.alerts.values())

    def _json_head(self) -> dict[str, Any]:
        return {"format": _FORMAT, "awaiting_entry": self.awaiting_entry}

    def _json_lists(self) -> dict[str, Iterable[object]]:
        return {
            "transmissions": map(transmission_json, sorted(self.transmissions.values(), key=lambda own: own.id)),
            "exchanges": map(exchange_json, self.exchanges.values()),
            "alerts": (alert.model_dump(mode="json") for alert in self.alerts.values()),
            "set_aside": (own.model_dump(mode="json") for own in self.set_aside),
            "notes": (*self.notes, *self.failures),
        }

    def as_json(self) -> dict[str, Any]:
        return self._json_head() | {name: list(rows) for name, rows in self._json_lists().items()}

    def json_text(self, **first: object) -> Iterator[str]:
        """The same after these keys, in pieces, so that a long shift is never in memory a second time."""
        encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
        yield encode(first | self._json_head()).removesuffix("}")
        for name, rows in self._json_lists().items():
            yield f', "{name}": ['
            yield from (f", {encode(row)}" if n else encode(row) for n, row in enumerate(rows))
            yield "]"
        yield "}"
