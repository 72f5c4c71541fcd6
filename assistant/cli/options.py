"""Flags that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import tzinfo
from pathlib import Path
from typing import get_args

from assistant.channels.stamps import read_moment
from assistant.errors import VetelError
from assistant.speech.engines import EngineName, EngineSettings

LINE_HELP = "a shipped line's name (see `vetel line`), or the path of a line file"


def add_line(parser: ArgumentParser) -> None:
    parser.add_argument("--line", required=True, help=LINE_HELP)


def add_data(parser: ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help="the data folder")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, one object to a line")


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
