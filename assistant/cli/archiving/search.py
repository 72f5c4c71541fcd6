"""Search the archive: one line to a transmission, oldest first. The text may be words, a "phrase" or a question."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from datetime import UTC, datetime, tzinfo
from typing import get_args

from pydantic import ValidationError

from assistant.archive import index, reading
from assistant.archive.search import Hit, Query, SearchResult, look_up
from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import ProgressBar, complain, paint, plain
from assistant.cli.transcript import machine_lines, marked_text
from assistant.dispatch.model.records import ExchangeStatus
from assistant.dispatch.model.views import transmission_json
from assistant.errors import VetelError
from assistant.phrasebook.book.schema import Severity
from assistant.phrasebook.line import Line

_FILTERS = ("place", "party", "person", "channel", "template", "alert", "line")
_PAGE = 500


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("text", nargs="*", metavar="TEXT")
    for name in _FILTERS:
        parser.add_argument(f"--{name}", default="", metavar="KIND" if name == "alert" else None)
    parser.add_argument("--train", action="append", default=[], help="may be repeated, for any of them")
    parser.add_argument("--severity", choices=get_args(Severity), help="it raised an alert that is at least so severe")
    parser.add_argument("--status", choices=get_args(ExchangeStatus))
    options.add_period(parser)
    parser.add_argument("--limit", type=options.positive, default=1000, help="the newest so many (default: 1000)")
    options.add_data(parser)
    options.add_json(parser)


def _tell_of_the_rest(result: SearchResult, zone: tzinfo) -> None:
    if result.left_out:
        complain(f"searched without these words, for no hit has them too: {', '.join(result.left_out)}")
    for alert in result.alerts:
        complain(
            f"also, with no transmission: {datetime.fromtimestamp(alert.at, zone):%Y-%m-%d %H:%M:%S} {alert.text['en']}"
        )


def index_all(archive: Archive, lines: list[Line]) -> None:
    bar, total = ProgressBar("indexing"), index.waiting(archive.db)
    while total and (left := index.catch_up(archive.db, lines, 0.5)):
        bar(total - left, total)
    bar.clear()


def _pages(archive: Archive, lines: list[Line], query: Query, limit: int) -> Iterator[Hit]:
    while limit > 0:
        query = query.model_copy(update={"limit": min(limit, _PAGE)})
        hits = (result := look_up(archive, lines, query)).hits
        if query.before is None:
            _tell_of_the_rest(result, lines[0].zone if lines else UTC)
        yield from hits
        if len(hits) < query.limit or hits[-1].by_sound:
            return
        query, limit = query.model_copy(update={"before": int(hits[-1].position)}), limit - len(hits)


def _check_names(query: Query, lines: list[Line]) -> None:
    known = {
        "alert": {kind for line in lines for kind in line.book.alerts},
        "template": {name for line in lines for name in line.templates},
        "line": {line.id for line in lines},
    }
    for flag, names in known.items():
        if names and (given := getattr(query, flag)) and given.lower() not in names:
            raise VetelError(f"--{flag} {given!r} is unknown; give one of {', '.join(sorted(names))}")


def run(arguments: Namespace) -> int:
    with Archive(arguments.data) as archive:
        lines = archive.lines()
        zones = {line.id: line.zone for line in lines}
        since, until = options.period_of(arguments, lines[0].zone if lines else UTC)
        try:
            given = {name: getattr(arguments, name) for name in (*_FILTERS, "status", "severity")}
            given["train"] = ", ".join(arguments.train)
            query = Query(text=" ".join(arguments.text), since=since, until=until, **given)
        except ValidationError as error:
            raise VetelError(f"{error.errors()[0]['loc'][0]}: {error.errors()[0]['msg']}") from error
        _check_names(query, lines)
        index_all(archive, lines)
        hits = list(_pages(archive, lines, query, arguments.limit + 1))
        if not hits:
            complain(f"nothing was found; {options.holdings(reading.extent(archive), lines[0].zone if lines else UTC)}")
    for hit in sorted(hits[: arguments.limit], key=lambda hit: (-(hit.by_sound or 101), hit.transmission.at)):
        said, when = hit.transmission, datetime.fromtimestamp(hit.transmission.at, zones[hit.line])
        if arguments.json:
            own = hit.model_dump(mode="json", exclude={"transmission"}) | {"time": when.isoformat(timespec="seconds")}
            print(json.dumps(transmission_json(said) | own, ensure_ascii=False))
        else:
            notes = [*hit.statuses, *(alert.kind for alert in hit.alerts)]
            if hit.by_sound:
                notes.append(f"by sound, {hit.by_sound}%")
            who = plain(said.speaker or said.entered_by or "?")
            row = f"{paint(f'{when:%Y-%m-%d %H:%M:%S} #{said.id}', 'dim')} {who}: {marked_text(said, set())}"
            print(f"{row} [{', '.join(notes)}]" if notes else row, *machine_lines(said), sep="\n")
    if len(hits) > arguments.limit:
        complain(f"only the newest {arguments.limit} are shown; raise --limit or narrow the search")
    return 0
