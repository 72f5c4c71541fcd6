"""Add recordings or a transcript to the archive. Run it again to resume; nothing is added twice.

Exit 0 if all went in, 1 if some files of a folder could not be read, 2 on an error.
"""

import os
from argparse import ArgumentParser, Namespace
from functools import cache
from pathlib import Path

from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import ProgressBar, complain, plain
from assistant.cli.timetable_notes import tell_of_timetable
from assistant.errors import VetelError
from assistant.inputs.timetable import read_timetable
from assistant.phrasebook.loader import load_line
from assistant.pipeline.importing import Importer
from assistant.speech.engines import load_recogniser


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="a recording, a folder or a transcript")
    options.add_line(parser)
    options.add_data(parser)
    options.add_timetable(parser)
    parser.add_argument(
        "--start", help="when the input begins, as 2026-03-01T06:00; a folder's files then follow each other"
    )
    options.add_name_timezone(parser)
    options.add_engine(parser)


def run(arguments: Namespace) -> int:
    line, bar = load_line(arguments.line), ProgressBar("")
    start = options.moment_of("--start", arguments.start, line.zone)
    if not arguments.input.exists():
        raise VetelError(f"{arguments.input}: no such file or folder")
    timetable = read_timetable(arguments.timetable, line) if arguments.timetable else None
    tell_of_timetable(timetable, line)
    os.umask(0o077)

    def tell(text: str) -> None:
        bar.clear()
        print(plain(text), flush=True)

    with Archive(arguments.data, create=True) as archive:
        importer = Importer(
            archive, line, cache(lambda: load_recogniser(options.engine_of(arguments))), tell, timetable
        )
        try:
            importer.run(arguments.input, start, bar.named, arguments.name_timezone)
        finally:
            bar.clear()
    done = importer.outcome
    print(
        f"Files added: {done.added}. Already there: {done.known}.",
        f"Transmissions: {done.transmissions}. Alerts: {done.alerts}.",
    )
    for failure in done.failed:
        complain(f"left out: {failure}")
    return int(bool(done.failed))
