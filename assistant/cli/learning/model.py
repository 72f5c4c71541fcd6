"""List the learnt models, or switch to one. A running server follows within seconds."""

from argparse import ArgumentParser, Namespace
from datetime import datetime

from assistant.archive.store import Archive
from assistant.cli import options
from assistant.learning.shelf import Shelf
from assistant.speech.engines import EngineSettings, load_recogniser

_OWN = "own"


def configure(parser: ArgumentParser) -> None:
    options.add_data(parser)
    parser.add_argument("--use", metavar="VERSION", help=f"a learnt model, or `{_OWN}` for the server's own")


def run(arguments: Namespace) -> int:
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
    return 0
