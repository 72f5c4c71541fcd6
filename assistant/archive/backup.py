"""Copies a data folder while it is in use, and puts a copy back."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from assistant.archive.database import FILE
from assistant.archive.store import Archive
from assistant.archive.verify import Findings, verify
from assistant.errors import VetelError


def copy_folder(source: Path, target: Path) -> Findings:
    """The databases are snapshots, and the audio is what those snapshots name. The copy is verified.

    It is built beside `target` and renamed at the end, so an interrupted copy never passes for a whole one.
    """
    if target.exists() and any(target.iterdir()):
        raise VetelError(f"{target}: not empty; name a new folder")
    partial = target.with_name(f"{target.name}.part")
    with Archive(source):
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(mode=0o700, parents=True)
    try:
        for path in {source / FILE, *source.glob("*.db")}:
            with closing(sqlite3.connect(path)) as original, closing(sqlite3.connect(partial / path.name)) as copy:
                original.backup(copy)
    except sqlite3.Error as error:
        raise VetelError(f"{source}: cannot copy the database: {error}") from error
    if (source / "models").is_dir():
        shutil.copytree(source / "models", partial / "models", ignore=shutil.ignore_patterns("*.part"))
    with Archive(partial) as archive:
        for (name,) in archive.db.execute(
            "SELECT path FROM recordings WHERE path LIKE 'audio/%' AND path NOT LIKE '%..%'"
        ):
            if (source / name).is_file():
                (partial / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source / name, partial / name)
        findings = verify(archive)
    partial.replace(target)
    return findings
