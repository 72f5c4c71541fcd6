"""Copies a data folder while it is in use, and puts a copy back."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from assistant.archive.database import FILE
from assistant.archive.signing import KEY_FILE
from assistant.archive.store import Archive
from assistant.archive.verify import Findings, verify
from assistant.errors import VetelError
from assistant.files.durable import make_folder, sync

_UNFINISHED = "unfinished.part"
_NOT_CONTENTS = ("lost+found",)  # as on a disk of its own


def _clear(target: Path) -> None:
    """Of an interrupted copy. Anything else in it is refused."""
    if target.exists() and not target.is_dir():
        raise VetelError(f"{target}: not a folder")
    contents = [path for path in target.glob("*") if path.name not in _NOT_CONTENTS]
    if any(path.name != _UNFINISHED for path in contents):
        raise VetelError(f"{target.resolve()}: not empty; name a new folder, or an empty one")
    shutil.rmtree(target / _UNFINISHED, ignore_errors=True)


def _fill(source: Path, partial: Path) -> Findings:
    try:
        for path in {source / FILE, *source.glob("*.db")}:
            with closing(sqlite3.connect(path)) as original, closing(sqlite3.connect(partial / path.name)) as copy:
                original.backup(copy)
    except sqlite3.Error as error:
        raise VetelError(f"{source}: cannot copy the database: {error}") from error
    if (source / KEY_FILE).is_file():
        shutil.copy2(source / KEY_FILE, partial)
    if (source / "models").is_dir():
        shutil.copytree(source / "models", partial / "models", ignore=shutil.ignore_patterns("*.part"))
    with Archive(partial) as archive:
        query = "SELECT path FROM recordings WHERE path LIKE 'audio/%' AND path NOT LIKE '%..%'"
        for (name,) in archive.db.execute(query):
            if (source / name).is_file():
                (partial / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source / name, partial / name)
        return verify(archive)


def copy_folder(source: Path, target: Path) -> Findings:
    """The databases are snapshots, and the audio is what those snapshots name. The copy is verified.

    It is built inside `target`, whose parent may not be writable. The archive's database is moved into place last,
    when all else is on the disk, so an interrupted copy never passes for a whole one.
    """
    with Archive(source):
        _clear(target)
    make_folder(target, 0o700)
    (partial := target / _UNFINISHED).mkdir(0o700)
    findings = _fill(source, partial)
    for path in partial.rglob("*"):
        sync(path)
    for path in sorted(partial.iterdir(), key=lambda path: path.name == FILE):
        path.replace(target / path.name)
        sync(target)
    partial.rmdir()
    return findings
