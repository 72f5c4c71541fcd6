"""Writes that outlast a power cut. A new name is safe only once the folder that holds it has been synced too."""

import os
from pathlib import Path


def sync(path: Path) -> None:
    """A file's contents, or a folder's names."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def make_folder(folder: Path, mode: int = 0o777) -> None:
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(mode, exist_ok=True)
        sync(folder.parent)


def write_durably(path: Path, data: bytes) -> None:
    """The file is whole or absent."""
    make_folder(path.parent)
    partial = path.with_suffix(".part")
    try:
        partial.write_bytes(data)
        sync(partial)
        partial.replace(path)
        sync(path.parent)
    finally:
        partial.unlink(missing_ok=True)
