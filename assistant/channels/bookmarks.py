"""How far a watched file has been heard. A bookmark is kept in the archive, and follows its file through a rename."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from assistant.archive.store import Archive

_HEADER_BYTES = 2048  # a recorder rewrites its header on closing
_DIGESTED_BYTES = 1 << 20


def _digest(path: Path, size: int) -> str:
    start = max(size - _DIGESTED_BYTES, _HEADER_BYTES if size > 2 * _HEADER_BYTES else 0)
    with path.open("rb") as file:
        file.seek(start)
        return hashlib.sha256(file.read(size - start)).hexdigest()[:24]


def _prefix(line: str, path: Path) -> str:
    return f"followed:{line}:{path.stat().st_ino}:"


@dataclass(frozen=True)
class Bookmark:
    size: int
    digest: str  # of the bytes before `size`, for a new file may get an old one's inode
    position: float  # seconds
    time: float  # at which that second was spoken

    @classmethod
    def at(cls, path: Path, size: int, position: float, time: float) -> Self:
        return cls(size, _digest(path, size), position, time)

    @classmethod
    def find(cls, archive: Archive, line: str, path: Path) -> Self | None:
        if kept := archive.latest_import(_prefix(line, path)):
            size, digest, position, time = kept.split(":")
            bookmark = cls(int(size), digest, float(position), float(time))
            return bookmark if bookmark.fits(path) else None
        return None

    def fits(self, path: Path) -> bool:
        return path.stat().st_size >= self.size and _digest(path, self.size) == self.digest

    def keep(self, archive: Archive, line: str, path: Path) -> None:
        archive.note_import(f"{_prefix(line, path)}{self.size}:{self.digest}:{self.position:.4f}:{self.time:.3f}", path)


def taken_whole(archive: Archive, line: str, path: Path) -> bool:
    """Format 1 knew a watched file by its name and its time of writing."""
    return archive.is_imported(f"watched:{line}:{path.resolve().as_uri()}:{path.stat().st_mtime_ns}")
