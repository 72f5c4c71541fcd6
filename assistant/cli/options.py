"""Flags that several commands share."""

import getpass
import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from datetime import datetime, tzinfo
from pathlib import Path
from typing import get_args

from assistant.errors import VetelError
from assistant.inputs.stamps import read_moment
from assistant.language.times import zone_named
from assistant.speech.engines import EngineName, EngineSettings

SHADOW_HELP = "record and judge, but show and sound nothing to dispatchers and crews"
LINE_HELP = "a shipped line's name (see `vetel line`), or the path of a line file"


def add_line(parser: ArgumentParser) -> None:
    parser.add_argument("--line", required=True, help=LINE_HELP)


def add_timetable(parser: ArgumentParser) -> None:
    parser.add_argument("--timetable", type=Path, metavar="FILE", help="the line's timetable: CSV, XLSX or a GTFS zip")


def add_data(parser: ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help="the data folder")


def add_redis(parser: ArgumentParser) -> None:
    default = os.environ.get("VETEL_REDIS") or None
    parser.add_argument("--redis", metavar="URL", default=default, help="a Redis to use (or VETEL_REDIS)")


def add_period(parser: ArgumentParser, note: str = "") -> None:
    parser.add_argument("--since", metavar="TIME", help=f"as 2026-03-01 or 2026-03-01T06:00{note}")
    parser.add_argument("--until", metavar="TIME", help="a date alone includes that day")


def period_of(arguments: Namespace, zone: tzinfo) -> tuple[float | None, float | None]:
    until = arguments.until
    whole_day = until and moment_of("--until", until, zone) and not re.search(r"[:T]", until)
    return moment_of("--since", arguments.since, zone), moment_of(
        "--until", f"{until} 24:00" if whole_day else until, zone
    )


def span_of(since: float, until: float, zone: tzinfo) -> str:
    return "from {:%Y-%m-%d %H:%M} to {:%Y-%m-%d %H:%M}".format(
        *(datetime.fromtimestamp(at, zone) for at in (since, until))
    )


def holdings(extent: tuple[float, float] | None, zone: tzinfo) -> str:
    """For a period in which nothing was found."""
    return (
        f"the archive holds transmissions {span_of(*extent, zone)}" if extent else "the archive holds no transmissions"
    )


def operator() -> str:
    """Who runs this command, for the access log."""
    with suppress(KeyError, OSError):
        return f"{getpass.getuser()} (command line)"
    return f"user {os.getuid()} (command line)"


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, one object to a line")


def _zone(name: str) -> tzinfo:
    try:
        return zone_named(name)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from error


def add_name_timezone(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--name-timezone", type=_zone, metavar="ZONE", help="of the times in files' names (default: the line's)"
    )


def add_engine(parser: ArgumentParser) -> None:
    parser.add_argument("--engine", choices=get_args(EngineName), help="the recogniser (default: vetel)")
    for name in "model", "weights":
        parser.add_argument(f"--{name}", type=Path, metavar="PATH", help=EngineSettings.model_fields[name].description)


def engine_of(arguments: Namespace, base: EngineSettings | None = None) -> EngineSettings:
    given = {name: value for name in EngineSettings.model_fields if (value := getattr(arguments, name))}
    return (base or EngineSettings()).model_copy(update=given)


def moment_of(flag: str, text: str | None, zone: tzinfo) -> float | None:
    try:
        return None if text is None else read_moment(text, zone)
    except ValueError as error:
        raise VetelError(f"{flag} {text!r}: {error}") from error


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)
