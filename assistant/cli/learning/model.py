"""Fetch the second model, list the learnt models, or switch to one. A running server follows a switch."""

from argparse import ArgumentParser, Namespace
from datetime import datetime
from pathlib import Path

from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import ProgressBar, plain
from assistant.errors import VetelError
from assistant.learning.shelf import Shelf
from assistant.speech.engines import EngineSettings, load_recogniser
from assistant.speech.whisper.installed import NAME, is_fetched, whisper_folder

_OWN = "own"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, metavar="DIR", help="the data folder, for the learnt models")
    parser.add_argument("--use", metavar="VERSION", help=f"a learnt model, or `{_OWN}` for the server's own")
    parser.add_argument(
        "--fetch",
        nargs="?",
        const="",
        metavar="FOLDER",
        help="download Whisper small (1 GB) for second opinions, or take its makers' files from a folder",
    )


def _fetch(source: str) -> None:
    from assistant.speech.whisper.fetching import fetch

    bar = ProgressBar(f"downloading {NAME}")
    try:
        fetch(whisper_folder(), Path(source) if source else None, bar)
    finally:
        bar.clear()
    print(f"The second model, {NAME}, is in {plain(str(whisper_folder()))}. A running server uses it once restarted.")


def run(arguments: Namespace) -> int:
    if arguments.use and not arguments.data:
        raise VetelError("--use needs --data")
    if arguments.fetch is not None:
        _fetch(arguments.fetch)
    elif not arguments.data:
        where = f"is in {plain(str(whisper_folder()))}" if is_fetched() else "is not here; `--fetch` gets it"
        print(f"The second model, {NAME}, {where}. Give --data to list the learnt models.")
    if arguments.data and (arguments.use or arguments.fetch is None):
        _list_and_switch(arguments)
    return 0


def _list_and_switch(arguments: Namespace) -> None:
    shelf = Shelf(arguments.data)
    with Archive(arguments.data) as archive:
        if arguments.use:
            version = arguments.use.lower().removeprefix("vetel/").removeprefix(_OWN)
            if version:
                load_recogniser(shelf.engine(EngineSettings(), version))
            shelf.choose(version, options.operator())
            archive.log_access("switch", options.operator(), version or "the server's own model")
    about = {own.version: f"learnt on {datetime.fromtimestamp(own.at):%Y-%m-%d at %H:%M}" for own in shelf.lessons()}
    for version, text in (about | {"": "the model that the server starts with"}).items():
        print(f"{version or _OWN:<14}{text}{' (in use)' if version == shelf.in_use() else ''}")
