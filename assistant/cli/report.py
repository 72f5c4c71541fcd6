"""Write a document about a period. The output's ending chooses it.

.html the shift report, .svg the train graph, .csv or .xlsx the transmissions, .zip an incident bundle.
With --paper, the .html is one of the dispatcher's papers, or all of them.
"""

import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.cli import options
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
        arguments.output.write_bytes(
            export(Subject(archive, chosen[0], period, arguments.language, arguments.paper), form, options.operator())
        )
    print(f"Wrote {arguments.output}")
    return 0
