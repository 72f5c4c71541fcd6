"""Back up, restore, hold or expire the archive. All of it but restoring works while the server runs."""

import os
import time
from argparse import ArgumentParser, Namespace
from datetime import UTC, datetime
from pathlib import Path

from assistant.archive import index, retention
from assistant.archive.annotations import losses
from assistant.archive.backup import copy_folder
from assistant.archive.signing import own_fingerprint
from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.archiving import verify
from assistant.cli.archiving.search import index_all
from assistant.cli.terminal import plain
from assistant.errors import VetelError
from assistant.evaluation.harvest import harvest


def configure(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    summaries = {
        "backup": "copy the data folder to a new one, and verify the copy",
        "restore": "fill an empty data folder from a backup, and verify it",
        "labels": "write the recordings whose text was corrected to a folder, for `vetel adapt`",
        "hold": "keep a period from expiring",
        "holds": "list the holds",
        "release": "lift a hold",
        "expire": "remove what is older than so many days, and under no hold",
        "accept": "accept the losses that the screens tell of, which ends their faults",
        "reindex": "make the search index anew",
        "key": "print the fingerprint of the key that signs incident files",
    }
    parsers = {name: actions.add_parser(name, help=summary, description=summary) for name, summary in summaries.items()}
    for own in parsers.values():
        options.add_data(own)
    for name in "backup", "restore":
        parsers[name].add_argument("folder", type=Path, metavar="BACKUP")
    parsers["labels"].add_argument("folder", type=Path, metavar="FOLDER")
    parsers["hold"].add_argument("reason", metavar="REASON")
    parsers["hold"].add_argument("--line", default="", help="default: every line")
    options.add_period(parsers["hold"])
    parsers["release"].add_argument("hold", type=int, metavar="NUMBER")
    parsers["expire"].add_argument("--days", type=options.positive, required=True)


def run(arguments: Namespace) -> int:
    if arguments.action in ("backup", "restore"):
        os.umask(0o077)  # recordings are personal data
        folders = arguments.data, arguments.folder
        return verify.show(copy_folder(*(folders if arguments.action == "backup" else folders[::-1])))
    with Archive(arguments.data) as archive:
        lines = archive.lines()
        zone = lines[0].zone if lines else UTC
        if arguments.action == "hold":
            since, until = options.period_of(arguments, zone)
            if since is None or until is None:
                raise VetelError("a hold needs --since and --until")
            if arguments.line not in ("", *(line.id for line in lines)):
                raise VetelError(f"the archive has no line {arguments.line!r}")
            number = retention.place_hold(archive, arguments.line, (since, until), arguments.reason, options.operator())
            print(f"Hold {number} is placed.")
        elif arguments.action == "labels":
            print(f"Recordings written: {harvest(archive, arguments.folder, options.operator())}.")
        elif arguments.action == "release":
            retention.release_hold(archive, arguments.hold, options.operator())
        elif arguments.action == "accept":
            spans, recordings = losses.accept(archive, options.operator())
            print(f"Accepted as lost: {spans} spans of time, and {recordings} recordings.")
        elif arguments.action == "key":
            print(own_fingerprint(arguments.data))
        elif arguments.action == "reindex":
            index.start_anew(archive.db)
            index_all(archive, lines)
        elif arguments.action == "expire":
            print(f"Entries expired: {retention.expire(archive, time.time() - arguments.days * 86_400)}.")
        else:
            for hold in retention.holds(archive):
                span = " to ".join(
                    f"{datetime.fromtimestamp(at, zone):%Y-%m-%d %H:%M}" for at in (hold.start, hold.stop)
                )
                print(plain(f"{hold.id}: {span}, {hold.line or 'every line'}, by {hold.author}: {hold.reason}"))
    return 0
