"""What a document cannot show of its period: what has expired, when Vétel was out, and when it alerted nobody."""

import time
from collections.abc import Iterator
from typing import Literal, NamedTuple

from assistant.archive import retention
from assistant.archive.annotations.losses import lost_spans
from assistant.archive.annotations.outages import OutageKind, outages_in, shadow_spans
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.phrasebook.line import Line
from assistant.reports.rendering import local_time, word


class ReportGap(NamedTuple):
    kind: OutageKind | Literal["expired", "shadow", "lost"]
    since: float
    until: float | None
    channel: str = ""

    @property
    def is_an_outage(self) -> bool:
        return self.kind not in ("expired", "shadow")

    def cause(self, line: Line, language: str) -> str:
        return word(f"gap_{self.kind}", line, language) + (f" ({self.channel})" if self.channel else "")

    def sentence(self, line: Line, language: str) -> str:
        since, until = (
            local_time(at, line.zone) if at else word("stands", line, language) for at in (self.since, self.until)
        )
        return f"{self.cause(line, language)}: {since} – {until}"


def _gaps(archive: Archive, period: Period) -> Iterator[ReportGap]:
    if span := retention.expired_span(archive, period):
        yield ReportGap("expired", *span)
    lost = (own for own in lost_spans(archive) if own.at < period.until and own.until >= period.since)
    yield from (ReportGap("lost", own.at, own.until) for own in lost)
    yield from (ReportGap("shadow", *own) for own in shadow_spans(archive, period))
    yield from (ReportGap(own.kind, own.at, own.until, own.channel) for own in outages_in(archive, period, time.time()))


def gaps_in(archive: Archive, period: Period) -> list[ReportGap]:
    return sorted(_gaps(archive, period), key=lambda gap: gap.since)
