"""The documents that can be made of a period: the shift report, the graph, tables and the incident bundle."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from markupsafe import Markup

from assistant.archive import reading, restoring
from assistant.archive.reading import Period
from assistant.archive.search import Hit
from assistant.archive.store import Archive
from assistant.dispatch.model.records import State
from assistant.errors import CodedError
from assistant.phrasebook.line import Line
from assistant.reports import tables
from assistant.reports.bundle import as_filed, bundle
from assistant.reports.figures import by_week, figures
from assistant.reports.gaps import ReportGap, gaps_in
from assistant.reports.graph import Day, train_graph
from assistant.reports.monthly import monthly_paper
from assistant.reports.papers import Paper, papers
from assistant.reports.rendering import render
from assistant.reports.traffic_log import traffic_log
from assistant.review.incidents import Incident, drafted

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
    incident: Incident | None = None  # for a bundle, in place of all that was said
    who: str = ""


def _graph(of: Subject) -> bytes:
    day = Day(
        reading.runs(of.archive, of.period),
        reading.movements(of.archive, of.period),
        reading.occurrences(of.archive, of.period),
        gaps_in(of.archive, of.period),
    )
    return train_graph(of.line, of.period, day, of.language).encode()


def _report(of: Subject) -> bytes:
    if of.paper == "monthly":
        return monthly_paper(of.archive, of.line, of.period, of.language).encode()
    if of.paper:
        current = of.current or restoring.saved_state(of.archive.db, of.line)
        return papers(of.archive, of.line, of.period, of.language, of.paper, current).encode()
    alerts, exchanges = (
        list(reading.alerts(of.archive, of.period)),
        {e.id: e for e in reading.exchanges(of.archive, of.period)},
    )
    if of.incident:
        alerts = [as_filed(of.archive, of.line, of.incident, alert) for alert in alerts]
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
        gaps=gaps_in(of.archive, of.period),
        kinds=sorted({kind for week in weeks.values() for kind in week.alerts}),
    ).encode()


def _bundle(of: Subject) -> bytes:
    incident = of.incident or drafted(of.archive, of.line, of.period, "", of.who)
    return bundle(of.archive, of.line, incident, _report(replace(of, incident=incident)), of.language, of.who)


def _table(of: Subject, write: Callable[[Iterable[Hit], Sequence[ReportGap], Line, str], bytes]) -> bytes:
    return write(reading.transmissions(of.archive, of.period), gaps_in(of.archive, of.period), of.line, of.language)


FORMATS: dict[Format, tuple[str, Callable[[Subject], bytes]]] = {
    "html": ("text/html", _report),
    "svg": ("image/svg+xml", _graph),
    "csv": ("text/csv", lambda of: _table(of, tables.as_csv)),
    "xlsx": (
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        lambda of: _table(of, tables.as_xlsx),
    ),
    "zip": ("application/zip", _bundle),
}


def export(of: Subject, form: Format, who: str) -> bytes:
    """Logged with who asked for it, except the graph, which holds nobody's words and is redrawn all the time."""
    if of.paper and form != "html":
        raise CodedError("papers_are_html", "paper")
    document = FORMATS[form][1](replace(of, who=who))
    if form != "svg":
        span = f"{of.line.id} {of.period.since:.0f}–{of.period.until:.0f}"
        subject = f"incident {of.incident.id}" if of.incident and of.incident.id else span
        of.archive.log_access(f"export {of.paper or form}", who, subject, of.line.id)
    return document
