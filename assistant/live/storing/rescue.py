"""The archive's file, written anew from the server's open connection after it has been removed or replaced."""

import sqlite3
import time
from contextlib import closing

from assistant.archive.database import FILE, open_database
from assistant.archive.store import Archive
from assistant.errors import DiskError
from assistant.files.durable import make_folder, sync


def identity_of(archive: Archive) -> tuple[int, int] | None:
    """Of the file that has the archive's name now."""
    try:
        status = (archive.folder / FILE).stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino


def write_anew(archive: Archive) -> None:
    """A file that has taken its place is kept, under another name."""
    path, partial = archive.folder / FILE, archive.folder / f"{FILE}.part"
    try:
        make_folder(archive.folder, 0o700)
        partial.unlink(missing_ok=True)
        with closing(sqlite3.connect(partial)) as copy:
            archive.db.backup(copy)
        sync(partial)
        if path.exists():
            path.rename(archive.folder / f"{FILE}.replaced-{time.time():.0f}")
        for suffix in "-wal", "-shm":
            path.with_name(FILE + suffix).unlink(missing_ok=True)
        partial.replace(path)
        sync(archive.folder)
    except (sqlite3.Error, OSError) as error:
        partial.unlink(missing_ok=True)
        raise DiskError(error) from error
    removed, archive.db = archive.db, open_database(archive.folder)
    removed.close()
