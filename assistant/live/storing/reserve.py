"""Disk that is kept back for the log, and a note of what could not be stored even so."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

RESERVE_BYTES = 32 << 20
_STEP_BYTES = 256 << 10  # at a time, for whatever has filled the disk may take what is given up
_ROOM_BYTES = 1 << 20  # a disk with less free is still full
_ALL_STORED, _UNSTORED = "all-stored", "unstored"
Span = tuple[float, float]


class Reserve:
    def __init__(self, data: Path) -> None:
        self._folder = data / "reserve"
        self._space = self._folder / "space"
        self._note = next(self._folder.glob(f"{_UNSTORED}_*"), self._folder / _ALL_STORED)
        self._whole = 0  # what it held before it was drawn on

    @property
    def size(self) -> int:
        try:
            return self._space.stat().st_size
        except OSError:
            return 0

    @property
    def is_drawn_on(self) -> bool:
        return self.size < self._whole

    @property
    def is_running_out(self) -> bool:
        """The last quarter is for the moment at which the server stops."""
        return self.size <= self._whole // 4

    def fill(self) -> None:
        """On a small disk it takes a quarter of what is free."""
        with suppress(OSError):
            if (size := self.size) >= RESERVE_BYTES and self._note.exists():
                self._whole = size
                return
            self._folder.mkdir(exist_ok=True)
            self._note.touch()
            free = shutil.disk_usage(self._folder).free
            wanted = max(self._whole, min(RESERVE_BYTES, (size + free) // 4))
            if size < wanted <= size + free - _ROOM_BYTES:
                with self._space.open("ab") as file:
                    os.posix_fallocate(file.fileno(), 0, wanted)
            self._whole = max(self._whole, self.size)

    def draw(self) -> bool:
        """False if nothing is left to give."""
        size = self.size
        self._whole = max(self._whole, size)
        with suppress(OSError):
            os.truncate(self._space, max(0, size - _STEP_BYTES))
        return self.size < size

    def make_room(self) -> None:
        """For a start on a full disk."""
        while shutil.disk_usage(self._folder.parent).free < _ROOM_BYTES and self.draw():
            pass

    @property
    def unstored(self) -> Span | None:
        _, *times = self._note.name.split("_")
        return (float(times[0]), float(times[1])) if times else None

    def note_unstored(self, span: Span | None) -> None:
        """In the name of an empty file, for a full disk still lets a file be renamed."""
        note = self._folder / ("{}_{:.3f}_{:.3f}".format(_UNSTORED, *span) if span else _ALL_STORED)
        if note != self._note:
            with suppress(OSError):
                self._note = self._note.rename(note)
