"""Check the archive against its hash chain, or a bundle against its signature.

Exit 0 if it is whole, 1 if not, 2 on an error.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from assistant.archive.sealing import Seal, check_seal
from assistant.archive.store import Archive
from assistant.archive.verify import Findings, verify
from assistant.cli.terminal import plain
from assistant.errors import VetelError


def configure(parser: ArgumentParser) -> None:
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument("--data", type=Path, metavar="DIR", help="the data folder")
    subject.add_argument("--bundle", type=Path, metavar="FILE", help="an incident file's ZIP; no data folder is needed")
    parser.add_argument("--key", metavar="FINGERPRINT", help="of the key that the bundle must be signed with")
    parser.add_argument("--head", help="a chain head that an earlier run printed, and that was kept elsewhere")


def show(findings: Findings) -> int:
    for problem in (*findings.accepted, *findings.problems):
        print(plain(problem))
    if findings.problems:
        print(f"The archive is NOT whole. Problems: {len(findings.problems)}.")
    else:
        print(f"The archive is whole, with {findings.recordings} recordings. Chain head: {findings.head}")
    return int(bool(findings.problems))


def _show_seal(seal: Seal, is_key_known: bool) -> int:
    for problem in seal.problems:
        print(plain(problem))
    if seal.fingerprint:
        print(plain(f"Author: {seal.manifest.get('author')}. Exported by: {seal.manifest.get('exported_by')}."))
        print(f"Signed with the key: {seal.fingerprint}")
    if seal.problems:
        print(f"The bundle is NOT whole. Problems: {len(seal.problems)}.")
        return 1
    for name, remark in ("missing_recordings", "was missing"), ("silenced_recordings", "was silenced in part"):
        for recording in seal.manifest.get(name, ()):
            print(plain(f"Recording {recording} {remark} when the bundle was made."))
    print(
        "The bundle is whole."
        + " Compare the key with the railway's own, or name that with --key." * (not is_key_known)
    )
    return 0


def run(arguments: Namespace) -> int:
    if (arguments.head and arguments.bundle) or (arguments.key is not None and arguments.data):
        raise VetelError("--head goes with --data, and --key with --bundle")
    if arguments.bundle:
        return _show_seal(check_seal(arguments.bundle, arguments.key), arguments.key is not None)
    with Archive(arguments.data) as archive:
        return show(verify(archive, arguments.head))
