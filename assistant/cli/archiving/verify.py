"""Check the archive against its hash chain. Exit 0 if it is whole, 1 if not, 2 on an error."""

from argparse import ArgumentParser, Namespace

from assistant.archive.store import Archive
from assistant.archive.verify import Findings, verify
from assistant.cli import options
from assistant.cli.terminal import plain


def configure(parser: ArgumentParser) -> None:
    options.add_data(parser)
    parser.add_argument("--head", help="a chain head that an earlier run printed, and that was kept elsewhere")


def show(findings: Findings) -> int:
    for problem in findings.problems:
        print(plain(problem))
    if findings.problems:
        print(f"The archive is NOT whole. Problems: {len(findings.problems)}.")
    else:
        print(f"The archive is whole, with {findings.recordings} recordings. Chain head: {findings.head}")
    return int(bool(findings.problems))


def run(arguments: Namespace) -> int:
    with Archive(arguments.data) as archive:
        return show(verify(archive, arguments.head))
