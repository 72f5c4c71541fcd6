"""Check recordings or transcripts. Exit 0 if clean, 1 if there are alerts, 2 on an error."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from assistant.cli import options
from assistant.cli.terminal import ProgressBar, complain, plain
from assistant.cli.timetable_notes import tell_of_timetable
from assistant.cli.transcript import render
from assistant.errors import VetelError
from assistant.phrasebook.loader import load_line
from assistant.pipeline.check import Checker


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", type=Path, metavar="INPUT", help="a recording, a folder or a transcript")
    options.add_line(parser)
    options.add_timetable(parser)
    options.add_json(parser)
    parser.add_argument("--start", help="when the input begins, as 2026-03-01T06:00")
    parser.add_argument("--language", choices=("en", "hu"), default="en", help="of the alerts")
    options.add_name_timezone(parser)
    options.add_engine(parser)


def run(arguments: Namespace) -> int:
    line = load_line(arguments.line)
    for warning in line.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    checker, start = (
        Checker(line, options.engine_of(arguments), arguments.name_timezone, arguments.timetable),
        options.moment_of("--start", arguments.start, line.zone),
    )
    tell_of_timetable(checker.timetable, line)
    worst = 0
    for path in arguments.inputs:
        progress = ProgressBar(path.name)
        try:
            report = checker.check(path, start, progress)
        except VetelError as error:
            progress.clear()
            complain(error)
            worst = 2
            continue
        progress.clear()
        for failure in report.failures:
            complain(failure)
        worst = max(worst, 2 if report.failures else int(bool(report.alerts)))
        if arguments.json:
            sys.stdout.writelines(report.json_text(input=str(path), line=line.id))
            print(flush=True)
        else:
            heading = [plain(f"== {path}")] if len(arguments.inputs) > 1 else []
            print(*heading, *render(report, line, arguments.language), sep="\n", flush=True)
    return worst
