"""A database's file, written anew from the server's open connection after it has been removed or replaced."""

import sqlite3
import time
from contextlib import closing
from pathlib import Path

from assistant.errors import DiskError
from assistant.files.durable import make_folder, sync


class OpenPath:
    """A file or a folder that the server has open."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._opened = self._identity()

    def _identity(self) -> tuple[int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_dev, status.st_ino

    @property
    def is_gone(self) -> bool:
        """Its name leads to another, or to nothing."""
        return self._identity() != self._opened


def write_anew(db: sqlite3.Connection, path: Path) -> None:
    """A file that has taken its place is kept, under another name."""
    partial = path.with_name(f"{path.name}.part")
    try:
        make_folder(path.parent, 0o700)
        partial.unlink(missing_ok=True)
        with closing(sqlite3.connect(partial)) as copy:
            db.backup(copy)
        sync(partial)
        if path.exists():
            path.rename(path.with_name(f"{path.name}.replaced-{time.time():.0f}"))
        for suffix in "-wal", "-shm":
            path.with_name(path.name + suffix).unlink(missing_ok=True)
        partial.replace(path)
        sync(path.parent)
    except (sqlite3.Error, OSError) as error:
        partial.unlink(missing_ok=True)
        raise DiskError(error) from error
