"""Score an engine on a folder of recordings with a labels.csv. Each rate has its counts and 95% interval."""

import json
from argparse import ArgumentParser, Namespace
from functools import cache
from pathlib import Path

from assistant.cli import options
from assistant.cli.terminal import ProgressBar, plain
from assistant.evaluation.labels import Case, read_cases
from assistant.evaluation.scores import Scores, hear_case
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import load_line
from assistant.speech.engines import load_recogniser

DEFAULT_LINE = "redics-zalaegerszeg"


def add_folder(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="recordings, and a labels.csv")
    add_default_line(parser)


def add_default_line(parser: ArgumentParser) -> None:
    parser.add_argument("--line", default=DEFAULT_LINE, help=f"for rows that name no line (default: {DEFAULT_LINE})")


def cases_of(arguments: Namespace) -> list[tuple[Case, Line]]:
    lines = cache(load_line)
    return [(case, lines(case.line or arguments.line)) for case in read_cases(arguments.folder)]


def configure(parser: ArgumentParser) -> None:
    add_folder(parser)
    options.add_json(parser)
    options.add_engine(parser)


def run(arguments: Namespace) -> int:
    cases = cases_of(arguments)
    recogniser, scores, progress = load_recogniser(options.engine_of(arguments)), Scores(), ProgressBar("evaluating")
    for done, (case, line) in enumerate(cases):
        scores.add(case, line, hear_case(case, line, recogniser.recognise))
        progress(done, len(cases))
    progress.clear()
    if arguments.json:
        print(json.dumps({"format": 1, "engine": recogniser.version, "groups": scores.as_json()}, ensure_ascii=False))
    else:
        print(f"Engine {recogniser.version}, {len(cases)} cases", *map(plain, scores.table()), sep="\n")
    return 0
