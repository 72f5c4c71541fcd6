"""A report as a transcript that a person can read."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from assistant.cli.terminal import paint, plain
from assistant.dispatch.model.records import Alert, Exchange, Shown, Transmission
from assistant.phrasebook.line import Line
from assistant.pipeline.report import Report

_MARKS = {"notice": "?", "warning": "!", "critical": "!!", "emergency": "!!!"}
_FLAWS = {
    "overlap": "both spoke at once",
    "gaps": "audio was lost",
    "cut": "cut off",
    "covered": "a sound may have covered a word",
    "unheard": "some speech was not made out",
    "failed": "recognition failed",
    "unjudged": "not judged",
    "copy": "the same audio was heard before",
    "broke_off": "the call broke off here",
    "late": "it came too late to be played live",
}
_SET_ASIDE = {"copy": "an echo or a copy of other speech", "no_words": "a sound with no words in it"}
_INDENT = " " * 10


def alert_line(alert: Alert, language: str) -> str:
    under = "  ↳ " if alert.under else ""
    return paint(plain(f"{under}{_MARKS[alert.severity]} {alert.kind}: {alert.text[language]}"), alert.severity)


def verdict_line(exchange: Exchange, line: Line, language: str) -> str:
    """The words of a right readback stand just above, and are not quoted again."""
    is_right, reason = exchange.status == "confirmed", exchange.reason
    status = "answered" if is_right and exchange.kind == "request" else exchange.status
    words = f" “{plain(reason.words)}”" if reason.words and reason.rule not in ("proved", "answered") else ""
    about = f"{'✓' if is_right else '·'} {status}: {exchange.message.template} {exchange.train}".rstrip()
    return paint(about, "good" if is_right else "dim") + paint(
        f" [{reason.rule}: {line.label(reason.rule, language)}]{words}", "dim"
    )


def _with_doubt(piece: Shown) -> str:
    if piece.sounded_out:
        return f"⟨{plain(piece.text)}⟩"
    return plain(piece.text) if piece.clear else f"{plain(piece.text)}(?)"


def marked_text(transmission: Transmission, differing: set[tuple[str | None, str | None]]) -> str:
    """`differing` holds exchanges with a field. »Values« that differ, ⟨guessed⟩ words and doubtful(?) ones show."""
    shown = transmission.shown()
    texts = [_with_doubt(piece) for piece in shown]
    spans = {
        span
        for part in transmission.parts
        for name, span in part.spans.items()
        if (part.exchange, name) in differing or (name == "verb" and (part.exchange, "polarity") in differing)
    }
    for start, stop in spans:
        inside = [n for n, piece in enumerate(shown) if piece.words.start < stop and start < piece.words.stop]
        texts[inside[0]] = "»" + texts[inside[0]]
        texts[inside[-1]] += "«"
        for n in inside:
            texts[n] = paint(texts[n], "critical")
    return " ".join(texts)


def machine_lines(transmission: Transmission) -> Iterator[str]:
    if transmission.machine_text:
        yield f"{_INDENT}{paint('machine text:', 'dim')} {plain(transmission.machine_text)}"


def _when(at: float, report: Report, line: Line) -> str:
    return (
        f"{datetime.fromtimestamp(at, line.zone):%H:%M:%S}" if report.clocked else f"{timedelta(seconds=int(at))!s:>8}"
    )


def render(report: Report, line: Line, language: str) -> Iterator[str]:
    after: defaultdict[int | None, list[str]] = defaultdict(list)
    for exchange in report.exchanges.values():
        answered = (answer.transmission for answer in exchange.answers.values())
        after[max(answered, default=exchange.transmissions[-1])].append(verdict_line(exchange, line, language))
    for alert in report.alerts.values():
        after[alert.transmission].append(alert_line(alert, language))
    differing = {(alert.exchange, alert.field) for alert in report.alerts.values() if alert.kind == "readback_mismatch"}
    yield from map(plain, report.notes)
    for transmission in sorted(report.transmissions.values(), key=lambda t: t.id):
        when = _when(transmission.at, report, line)
        who = f"{plain(transmission.speaker)}: " if transmission.speaker else ""
        marks = "".join(f" [{_FLAWS[mark]}]" for mark in transmission.marks)
        yield f"{paint(when, 'dim')}  {who}{marked_text(transmission, differing)}{marks}"
        yield from machine_lines(transmission)
        yield from (_INDENT + note for note in after[transmission.id])
    for own in report.set_aside:
        yield paint(
            f"{_when(own.at, report, line)}  set aside: {_SET_ASIDE[own.reason]}, {own.end - own.at:.1f} s", "dim"
        )
    statuses = ", ".join(
        f"{count} {status}" for status, count in Counter(e.status for e in report.exchanges.values()).items()
    )
    yield f"Transmissions: {len(report.transmissions)}. Exchanges: {statuses or 0}. Alerts: {len(report.alerts)}."
    if report.awaiting_entry:
        yield f"Of these, conflicts that rest only on an unentered arrival or release: {report.awaiting_entry}."
