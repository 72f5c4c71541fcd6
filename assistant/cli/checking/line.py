"""List the shipped lines, or validate one, and show and try a sample of each message.

With --timetable, show what is read from that timetable in its place.
"""

import json
from argparse import ArgumentParser, Namespace
from random import Random

from assistant.cli import options
from assistant.cli.terminal import paint, plain
from assistant.cli.timetable_notes import listing, tell_of_timetable
from assistant.inputs.timetable import read_timetable
from assistant.phrasebook.book.saying import sample_values, write
from assistant.phrasebook.book.schema import json_schema
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import load_line, shipped_lines
from assistant.phrasebook.messages.samples import failures
from assistant.phrasebook.soundalikes import soundalikes


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("line", nargs="?", metavar="LINE", help=options.LINE_HELP)
    options.add_timetable(parser)
    parser.add_argument("--schema", action="store_true", help="print the JSON Schema of a line file, for editors")
    parser.add_argument("--rules", action="store_true", help="list the line's rules in place of its messages")


def _show_rules(line: Line) -> None:
    for rule, section in line.book.rules.items():
        if section is not None:
            alert = line.book.alerts[rule]
            kind = f"; raised as {alert.kind}" if alert.kind else ""
            print(plain(f"{rule} ({section or 'no section'}; {alert.severity}{kind})"))
            print("  " + plain(alert.en))


def run(arguments: Namespace) -> int:
    if arguments.schema:
        print(json.dumps(json_schema(), indent=1, ensure_ascii=False))
        return 0
    if not arguments.line:
        print(*shipped_lines(), sep="\n")
        return 0
    line, random = load_line(arguments.line), Random(0)
    if arguments.rules:
        _show_rules(line)
        return 0
    if arguments.timetable:
        timetable = read_timetable(arguments.timetable, line)
        print(*map(plain, listing(timetable, line)), sep="\n", flush=True)
        tell_of_timetable(timetable, line)
        return 0
    stations = [place.name for place in line.places if place.kind == "station"]
    for template in sorted(line.templates.values(), key=lambda template: not template.own):
        print(plain(f"{template.id} ({template.citation or 'no section'}; {template.entry.speaker or 'anyone'})"))
        print("  " + plain(write(template.variants[0], sample_values(stations, random))))
    counts = f"{len(line.places)} places, {len(line.templates)} templates"
    failed = list(failures(line))
    for template, sample, why in failed:
        print(paint(plain(f"{template.id} would not be recognised, because {why}:"), "critical"))
        print("  " + plain(sample))
    verdict = f"has {len(failed)} failing samples" if failed else "is valid"
    print(plain(f"{line.name} {verdict}: {counts}. Stations: {', '.join(stations)}."))
    alike = (f"{a} and {b} sound alike; expect more unverified readbacks of them" for a, b in soundalikes(line))
    for warning in (*line.warnings, *alike):
        print(paint(plain(f"warning: {warning}"), "warning"))
    return 1 if failed else 0
