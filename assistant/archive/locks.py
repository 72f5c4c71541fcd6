"""Keeps two processes from doing the same work in one data folder."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from assistant.errors import VetelError


@contextmanager
def exclusively(folder: Path, name: str, complaint: str) -> Iterator[None]:
    """The system drops the lock when the process dies, however it dies."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (folder / f"{name}.lock").open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise VetelError(f"{folder}: {complaint}") from error
        yield
