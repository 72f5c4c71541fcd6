"""The `vetel` command. A subcommand's module is imported only when it is used."""

import gc
import os
import sqlite3
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from assistant.cli.terminal import complain
from assistant.errors import VetelError

RARER_COLLECTIONS = 20_000, 20, 50  # records hold no cycles, and a long shift has so many that looking for one is slow
COMMANDS = {  # by name: its module in this package, and its summary
    "demo": ("serving.demo", "play a spoken shift through the real pipeline, on the live screen"),
    "examples": ("checking.examples", "copy an example recording, transcript and timetable into a folder"),
    "check": ("checking.check", "check recordings or transcripts"),
    "serve": ("serving.serve", "listen to live channels and serve the screens"),
    "send": ("serving.send", "play a recording into a running server"),
    "worker": ("serving.worker", "add recognition capacity to a server's Redis"),
    "line": ("checking.line", "list the lines, or validate one and show sample messages"),
    "import": ("archiving.import_", "add recordings or transcripts to the archive"),
    "search": ("archiving.search", "search the archive"),
    "report": ("archiving.report", "write a shift report, a table or an incident bundle"),
    "verify": ("archiving.verify", "prove that the archive is unchanged"),
    "archive": ("archiving.archive", "back up, restore, hold or expire the archive"),
    "user": ("serving.user", "manage accounts and API keys"),
    "doctor": ("serving.doctor", "check the installation, and say how to mend it"),
    "evaluate": ("learning.evaluate", "score an engine on labelled recordings"),
    "learn": ("learning.learn", "learn the staff's voices from their readings, or measure on them"),
    "model": ("learning.model", "list the learnt models, or switch to one"),
    "calibrate": ("learning.calibrate", "calibrate an outside model, so that it may confirm"),
    "adapt": ("learning.adapt", "tune the recogniser on corrected recordings"),
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise VetelError(f"{message} (see `{self.prog} --help`)")


def _run(argv: Sequence[str]) -> int:
    parser = _Parser(prog="vetel", description="Checks railway readbacks. It advises; the dispatcher decides.")
    parser.add_argument("--version", action="version", version=f"vetel {version('vetel')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary)
        if name in argv[:1]:
            module = import_module(f"assistant.cli.{module_name}")
            command.description = module.__doc__
            module.configure(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(argv)
    return int(arguments.run(arguments))


def main(argv: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="backslashreplace")
    gc.set_threshold(*RARER_COLLECTIONS)
    try:
        return _run(sys.argv[1:] if argv is None else argv)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except VetelError as error:
        complain(error)
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else error)
    except sqlite3.DatabaseError as error:
        complain(f"a database in the data folder cannot be used: {error}; if it is damaged, restore a backup")
    except KeyboardInterrupt:
        return 130
    return 2
