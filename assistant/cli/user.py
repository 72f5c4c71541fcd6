"""Manage accounts and API keys. A password is asked for, or read from standard input."""

import getpass
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import get_args

from assistant.cli import options
from assistant.cli.terminal import plain
from assistant.errors import VetelError
from assistant.learning.readings import forget_person
from assistant.web.accounts import Accounts, Role, hash_password


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("action", choices=("list", "add", "key", "password", "remove"))
    parser.add_argument("name", nargs="?", metavar="NAME")
    parser.add_argument("--role", action="append", choices=get_args(Role), help="for add and key; may be repeated")
    options.add_data(parser)


def _new_password() -> str:
    if not sys.stdin.isatty():
        return hash_password(sys.stdin.readline().rstrip("\r\n"))
    if (password := getpass.getpass("Password: ")) != getpass.getpass("Again: "):
        raise VetelError("the two passwords differ")
    return hash_password(password)


def run(arguments: Namespace) -> int:
    if arguments.action != "list" and not arguments.name:
        raise VetelError(f"`{arguments.action}` needs a NAME")
    if arguments.action in ("add", "key") and not arguments.role:
        raise VetelError(f"`{arguments.action}` needs a --role")
    with closing(Accounts(arguments.data)) as accounts:
        match arguments.action:
            case "add":
                accounts.add(arguments.name, set(arguments.role), _new_password())
            case "key":
                print(accounts.add_key(arguments.name, set(arguments.role)))
            case "password":
                accounts.set_password(arguments.name, _new_password())
            case "remove":
                accounts.remove(arguments.name)
                forget_person(arguments.data, arguments.name)
            case _:
                for user in accounts.users():
                    print(plain(f"{user.name}{' (API key)' * user.is_key}: {', '.join(sorted(user.roles))}"))
    return 0
