"""Write a document about a period. The output's ending chooses it.

.html the shift report, .svg the train graph, .csv or .xlsx the transmissions, .zip an incident bundle.
With --paper, the .html is one of the dispatcher's papers, or all of them.
"""

import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import agrees, complain
from assistant.errors import VetelError
from assistant.reports.documents import FORMATS, Subject, export
from assistant.reports.papers import PAPERS

_SHIFT_SECONDS = 12 * 3600


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("output", type=Path, metavar="OUTPUT")
    options.add_data(parser)
    parser.add_argument("--line", help="needed if the archive has several")
    options.add_period(parser, " (default: a period of 12 hours, ending now)")
    parser.add_argument("--paper", choices=PAPERS, help="in place of the shift report")
    parser.add_argument("--language", choices=("hu", "en"), default="hu")
    parser.add_argument("--force", action="store_true", help="replace OUTPUT without asking")


def run(arguments: Namespace) -> int:
    form = next((name for name in FORMATS if arguments.output.suffix.lower() == f".{name}"), None)
    if form is None:
        raise VetelError(f"{arguments.output}: the name must end in one of .{', .'.join(FORMATS)}")
    with Archive(arguments.data) as archive:
        lines = archive.lines()
        chosen = [line for line in lines if arguments.line in (None, line.id)]
        if len(chosen) != 1:
            raise VetelError(
                f"--line must be one of the archive's lines: {', '.join(line.id for line in lines) or 'it has none'}"
            )
        since, until = options.period_of(arguments, chosen[0].zone)
        until = until or (since + _SHIFT_SECONDS if since else time.time())
        period = Period(chosen[0].id, since or until - _SHIFT_SECONDS, until)
        if arguments.output.exists() and not arguments.force and not agrees(f"{arguments.output} exists. Replace it?"):
            raise VetelError(f"{arguments.output} was left as it is")
        subject = Subject(archive, chosen[0], period, arguments.language, arguments.paper)
        arguments.output.write_bytes(export(subject, form, options.operator()))
        if next(reading.transmissions(archive, period), None) is None:
            complain(
                f"the report is empty: nothing was said {options.span_of(period.since, period.until, chosen[0].zone)}"
            )
            complain(f"{options.holdings(reading.extent(archive), chosen[0].zone)}; see --since and --until")
    print(f"Wrote {arguments.output}")
    return 0
