"""Manage accounts and API keys. A password is asked for, or read from standard input."""

import getpass
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path
from typing import get_args

from assistant.archive.database import FILE
from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import agrees, complain, plain
from assistant.errors import VetelError
from assistant.learning.personal import holds_on_lessons
from assistant.learning.readings import forget_person
from assistant.phrasebook.loader import load_line
from assistant.web.accounts import Accounts, Role, hash_password


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("action", choices=("list", "add", "key", "lines", "password", "remove"))
    parser.add_argument("name", nargs="?", metavar="NAME")
    parser.add_argument("--role", action="append", choices=get_args(Role), help="for add and key; may be repeated")
    parser.add_argument(
        "--line", action="append", default=[], help="for add, key and lines: bind it to this line; may be repeated"
    )
    options.add_data(parser)


def _new_password() -> str:
    if not sys.stdin.isatty():
        return hash_password(sys.stdin.readline().rstrip("\r\n"))
    if (password := getpass.getpass("Password: ")) != getpass.getpass("Again: "):
        raise VetelError("the two passwords differ")
    return hash_password(password)


def _check_folder(folder: Path, may_make: bool) -> None:
    """A mistyped folder would get accounts that no server ever sees."""
    if (folder / "accounts.db").exists() or (folder / FILE).exists():
        return
    if not may_make:
        raise VetelError(f"{folder}: no data folder here; check --data")
    if not agrees(f"{folder.resolve()} is no data folder yet. Make one there?"):
        raise VetelError("nothing was made; check --data")
    complain(f"making a new data folder, {folder.resolve()}; start the server with the same --data")


def _line_ids(folder: Path, named: list[str]) -> list[str]:
    """Each may be named as for `vetel serve`, or by its id in the archive."""
    archived = {}
    if named and (folder / FILE).exists():
        with Archive(folder) as archive:
            archived = {line.id.casefold(): line.id for line in archive.lines()}
    return [archived.get(name.casefold()) or load_line(name).id for name in named]


def run(arguments: Namespace) -> int:
    if arguments.action != "list" and not arguments.name:
        raise VetelError(f"`{arguments.action}` needs a NAME")
    if arguments.action in ("add", "key") and not arguments.role:
        raise VetelError(f"`{arguments.action}` needs a --role")
    if arguments.line and arguments.action not in ("add", "key", "lines"):
        raise VetelError(f"`{arguments.action}` takes no --line")
    lines = _line_ids(arguments.data, arguments.line)
    _check_folder(arguments.data, may_make=arguments.action in ("add", "key"))
    with closing(Accounts(arguments.data)) as accounts:
        match arguments.action:
            case "add":
                accounts.add(arguments.name, set(arguments.role), _new_password(), lines)
            case "key":
                print(accounts.add_key(arguments.name, set(arguments.role), lines))
            case "lines":
                accounts.bind(accounts.name_of(arguments.name), lines)
            case "password":
                accounts.set_password(accounts.name_of(arguments.name), _new_password())
            case "remove":
                accounts.remove(arguments.name)
                if holds_on_lessons(arguments.data, arguments.name):
                    complain("the account is removed, and its voice lessons stay, for a legal hold covers them")
                else:
                    forget_person(arguments.data, arguments.name)
            case _:
                for user in accounts.users():
                    name, roles = user.name + " (API key)" * user.is_key, ", ".join(sorted(user.roles))
                    print(plain(f"{name}: {roles}" + f"; only on {', '.join(sorted(user.lines))}" * bool(user.lines)))
    return 0
