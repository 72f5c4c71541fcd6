"""The documents that can be made of a period: the shift report, the graph, tables and the incident bundle."""

import hashlib
import io
import json
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from markupsafe import Markup

from assistant.archive import chain, reading, restoring
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.model.records import State
from assistant.errors import CodedError
from assistant.phrasebook.line import Line
from assistant.reports import tables
from assistant.reports.figures import by_week, figures
from assistant.reports.graph import Day, train_graph
from assistant.reports.papers import Paper, papers
from assistant.reports.rendering import render
from assistant.reports.traffic_log import traffic_log

MAX_BUNDLE_TRANSMISSIONS = 2_000
_TREND_WEEKS = 12
Format = Literal["html", "svg", "csv", "xlsx", "zip"]


@dataclass(frozen=True)
class Subject:
    archive: Archive
    line: Line
    period: Period
    language: str
    paper: Paper | None = None  # in place of the shift report
    current: State | None = None  # the line's state, where a server has it at hand


def _graph(of: Subject) -> bytes:
    day = Day(
        reading.runs(of.archive, of.period),
        reading.movements(of.archive, of.period),
        reading.occurrences(of.archive, of.period),
    )
    return train_graph(of.line, of.period, day, of.language).encode()


def _report(of: Subject) -> bytes:
    if of.paper:
        current = of.current or restoring.saved_state(of.archive.db, of.line)
        return papers(of.archive, of.line, of.period, of.language, of.paper, current).encode()
    alerts, exchanges = (
        list(reading.alerts(of.archive, of.period)),
        {e.id: e for e in reading.exchanges(of.archive, of.period)},
    )
    recent = Period(of.line.id, min(of.period.since, of.period.until - _TREND_WEEKS * 7 * 86_400), of.period.until)
    weeks = by_week(of.archive, of.line, recent)
    return render(
        "report.html",
        of.line,
        of.language,
        period=of.period,
        figures=figures(exchanges.values(), alerts),
        exchange=lambda key: exchanges.get(key) or reading.exchange(of.archive, key),
        alerts=alerts,
        movements=traffic_log(of.archive, of.line, of.period),
        graph=Markup(_graph(of).decode()),  # escaped when it was rendered
        weeks=weeks,
        kinds=sorted({kind for week in weeks.values() for kind in week.alerts}),
    ).encode()


def _bundle(of: Subject) -> bytes:
    """The audio files go in as they are archived, so their checksums are those that the chain holds."""
    hits = list(islice(reading.transmissions(of.archive, of.period), MAX_BUNDLE_TRANSMISSIONS + 1))
    if len(hits) > MAX_BUNDLE_TRANSMISSIONS:
        raise CodedError("bundle_too_large", "until", most=MAX_BUNDLE_TRANSMISSIONS)
    out, sums = io.BytesIO(), []
    with zipfile.ZipFile(out, "w") as bundle:

        def add(name: str, data: bytes) -> None:
            bundle.writestr(name, data)
            sums.append(f"{hashlib.sha256(data).hexdigest()}  {name}\n")

        for recording in dict.fromkeys(hit.recording for hit in hits if hit.recording):
            add(f"audio/{recording}.flac", reading.original_audio(of.archive, recording))
        head = "{}:{}".format(*chain.head(of.archive.db))
        add(
            "transcript.html",
            render(
                "transcript.html", of.line, of.language, period=of.period, hits=hits, head=head, now=time.time()
            ).encode(),
        )
        add("report.html", _report(of))
        contents = {"format": 1, "chain_head": head, "transmissions": [hit.model_dump(mode="json") for hit in hits]}
        add("transmissions.json", json.dumps(contents, ensure_ascii=False, indent=1).encode())
        bundle.writestr("SHA256SUMS", "".join(sums))
    return out.getvalue()


FORMATS: dict[Format, tuple[str, Callable[[Subject], bytes]]] = {
    "html": ("text/html", _report),
    "svg": ("image/svg+xml", _graph),
    "csv": ("text/csv", lambda of: tables.as_csv(reading.transmissions(of.archive, of.period), of.line, of.language)),
    "xlsx": (
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        lambda of: tables.as_xlsx(reading.transmissions(of.archive, of.period), of.line, of.language),
    ),
    "zip": ("application/zip", _bundle),
}


def export(of: Subject, form: Format, who: str) -> bytes:
    """Logged with who asked for it, except the graph, which holds nobody's words and is redrawn all the time."""
    if of.paper and form != "html":
        raise CodedError("papers_are_html", "paper")
    document = FORMATS[form][1](of)
    if form != "svg":
        of.archive.log_access(
            f"export {of.paper or form}", who, f"{of.line.id} {of.period.since:.0f}–{of.period.until:.0f}"
        )
    return document
