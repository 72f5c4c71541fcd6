"""The counts behind the shift report and the trends."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Alert, Exchange
from assistant.language.words import Record
from assistant.phrasebook.line import Line

_FAULTS = {"readback_mismatch": "mismatch", "readback_incomplete": "incomplete", "readback_missing": "missing"}


class Figures(Record):
    """Orders and reports, by how their first readback went. Unverified ones are in no rate."""

    right: int
    mismatch: int
    incomplete: int
    missing: int
    unverified: int
    median_seconds: float | None  # from the end of a message to the start of its readback
    longest_seconds: float | None
    alerts: dict[str, int]

    @property
    def judged(self) -> int:
        return self.right + self.mismatch + self.incomplete + self.missing


def _counted_as(alert: Alert) -> str:
    """A conflict with nothing but a train whose arrival was never entered is no conflict that anybody caused."""
    return "arrival_not_entered" if alert.is_counted_apart else alert.kind


def figures(exchanges: Iterable[Exchange], alerts: Iterable[Alert]) -> Figures:
    standing = {alert.id: alert for alert in alerts if alert.ended != "retracted" and alert.closed_as != "false_alarm"}
    counts, waits = Counter[str](), []
    for exchange in exchanges:
        if exchange.kind == "request" or exchange.channel == "entered":
            continue
        kinds = [standing[key].kind for key in exchange.alerts if key in standing]
        fault = next((_FAULTS[kind] for kind in kinds if kind in _FAULTS), None)
        if exchange.is_vouched_for:  # the dispatcher listened, and found it right
            counts["right"] += 1
        elif fault or exchange.status in ("confirmed", "unverified"):
            counts[fault or ("right" if exchange.status == "confirmed" else "unverified")] += 1
        if exchange.answers and not fault:
            waits.append(max(0.0, min(answer.at for answer in exchange.answers.values()) - exchange.end))
    return Figures(
        **{name: counts[name] for name in ("right", *_FAULTS.values(), "unverified")},
        median_seconds=round(statistics.median(waits), 1) if waits else None,
        longest_seconds=round(max(waits), 1) if waits else None,
        alerts=Counter(_counted_as(alert) for alert in standing.values()),
    )


def by_week(archive: Archive, line: Line, period: Period) -> dict[str, Figures]:
    """By ISO week, as 2026-W09."""
    weeks: defaultdict[str, tuple[list[Exchange], list[Alert]]] = defaultdict(lambda: ([], []))
    for exchange in reading.exchanges(archive, period):
        weeks[f"{datetime.fromtimestamp(exchange.at, line.zone):%G-W%V}"][0].append(exchange)
    for alert in reading.alerts(archive, period):
        weeks[f"{datetime.fromtimestamp(alert.at, line.zone):%G-W%V}"][1].append(alert)
    return {week: figures(*weeks[week]) for week in sorted(weeks)}
