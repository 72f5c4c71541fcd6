"""Write a document about a period. The output's ending chooses it.

.html the shift report, .svg the train graph, .csv or .xlsx the transmissions, .zip a signed incident bundle.
With --paper, the .html is one of the dispatcher's papers, all of them, or the monthly check.
"""

import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date
from pathlib import Path

from assistant.archive import reading, retention
from assistant.archive.annotations.verdicts import day_of
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import agrees, complain
from assistant.errors import CodedError, VetelError
from assistant.phrasebook.line import Line
from assistant.reports.documents import FORMATS, Subject, export
from assistant.reports.gaps import gaps_in
from assistant.reports.monthly import month_of
from assistant.reports.papers import PAPERS
from assistant.review.incidents import drafted, find_incident

_SHIFT_SECONDS = 12 * 3600


def _month(text: str) -> date:
    try:
        return date.fromisoformat(f"{text}-01")
    except ValueError as error:
        raise ArgumentTypeError(f"{text!r} is no month; write it as 2026-03") from error


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("output", type=Path, metavar="OUTPUT")
    options.add_data(parser)
    parser.add_argument("--line", help="needed if the archive has several")
    options.add_period(parser, " (default: a period of 12 hours, ending now)")
    parser.add_argument("--paper", choices=PAPERS, help="in place of the shift report")
    parser.add_argument("--month", type=_month, metavar="YYYY-MM", help="in place of --since and --until")
    parser.add_argument("--train", default="", help="for a .zip: only this train's conversation")
    parser.add_argument("--incident", metavar="NUMBER", help="for a .zip: an incident file that was made on screen")
    parser.add_argument("--language", choices=("hu", "en"), default="hu")
    parser.add_argument("--force", action="store_true", help="replace OUTPUT without asking")


def _period(arguments: Namespace, line: Line) -> Period:
    since, until = options.period_of(arguments, line.zone)
    if arguments.month or (arguments.paper == "monthly" and not (since and until)):
        return month_of(line, arguments.month or day_of(line, since or until or time.time()))
    until = until or (since + _SHIFT_SECONDS if since else time.time())
    return Period(line.id, since or until - _SHIFT_SECONDS, until)


def _subject(arguments: Namespace, archive: Archive, line: Line) -> Subject:
    period, incident = _period(arguments, line), None
    if arguments.incident:
        incident = find_incident(archive, line.id, arguments.incident)
    elif arguments.train:
        incident = drafted(archive, line, period, arguments.train, options.operator())
        if not incident.exhibits:
            raise CodedError("nothing_to_file")
    period = incident.period if incident else period
    return Subject(archive, line, period, arguments.language, arguments.paper, incident=incident)


def _tell_of_gaps(of: Subject) -> None:
    if expired := retention.expired_span(of.archive, of.period):
        complain(f"what was said {options.span_of(*expired, of.line.zone)} has expired")
    elif next(reading.transmissions(of.archive, of.period), None) is None:
        span = options.span_of(of.period.since, of.period.until, of.line.zone)
        was_out = any(gap.is_an_outage for gap in gaps_in(of.archive, of.period))
        complain(f"the report is empty: nothing was {'recorded' if was_out else 'said'} {span}")
        complain(f"{options.holdings(reading.extent(of.archive), of.line.zone)}; see --since and --until")


def run(arguments: Namespace) -> int:
    form = next((name for name in FORMATS if arguments.output.suffix.lower() == f".{name}"), None)
    if form is None:
        raise VetelError(f"{arguments.output}: the name must end in one of .{', .'.join(FORMATS)}")
    if (arguments.train or arguments.incident) and form != "zip":
        raise VetelError("--train and --incident are for a .zip")
    with Archive(arguments.data) as archive:
        lines = archive.lines()
        chosen = [line for line in lines if arguments.line in (None, line.id)]
        if len(chosen) != 1:
            raise VetelError(
                f"--line must be one of the archive's lines: {', '.join(line.id for line in lines) or 'it has none'}"
            )
        subject = _subject(arguments, archive, chosen[0])
        if arguments.output.exists() and not arguments.force and not agrees(f"{arguments.output} exists. Replace it?"):
            raise VetelError(f"{arguments.output} was left as it is")
        arguments.output.write_bytes(export(subject, form, options.operator()))
        _tell_of_gaps(subject)
    print(f"Wrote {arguments.output}")
    return 0
