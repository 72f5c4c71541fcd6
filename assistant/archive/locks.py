"""Keeps two processes from doing the same work in one data folder."""

import fcntl
import os
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from assistant.errors import VetelError


def _boot_id() -> str:
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        return str(uuid.uuid4())


@contextmanager
def exclusively(folder: Path, name: str, complaint: str) -> Iterator[str]:
    """The system drops the lock when the process dies, however it dies.

    Yields a name for the lock that no other has, not even on a clone of this host with the same name and paths.
    """
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (folder / f"{name}.lock").open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise VetelError(f"{folder}: {complaint}") from error
        status = os.fstat(file.fileno())
        yield f"{_boot_id()}-{status.st_dev}-{status.st_ino}"


@contextmanager
def as_the_only_server(folder: Path) -> Iterator[str]:
    """The folder itself is locked too, for a lock's file may be deleted while it is held."""
    complaint = "another server is using this data folder"
    with exclusively(folder, "serve", complaint) as name, ExitStack() as stack:
        stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise VetelError(f"{folder}: {complaint}") from error
        except OSError:  # NFS locks only files
            pass
        yield name
