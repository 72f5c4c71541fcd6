"""Writes to the archive in order, off the event loop. What the disk refuses is kept and tried again."""

import asyncio
import sqlite3
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar

from assistant.archive.database import FILE, open_database
from assistant.archive.store import Archive
from assistant.errors import VetelError
from assistant.live.health import Faults
from assistant.live.storing.rescue import OpenPath, write_anew
from assistant.live.storing.reserve import Reserve, Span

MAX_BACKLOG_BYTES = 512 * 1024 * 1024  # about 4.5 hours of speech
_ID_BLOCK = 10_000
_RESCUED_SECONDS = 3600  # for so long the screens tell of it
_T = TypeVar("_T")


class _Write(NamedTuple):
    action: Callable[[Archive], object]
    size: int
    span: Span | None


def _is_only_busy(error: VetelError) -> bool:
    return getattr(error.__cause__, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY


class Journal:
    def __init__(self, archive: Archive, reserve: Reserve, faults: Faults) -> None:
        self._archive, self._reserve, self._faults = archive, reserve, faults
        self._thread = ThreadPoolExecutor(1, "archive")
        self._backlog: deque[_Write] = deque()
        self._ids = deque(archive.reserve_ids(_ID_BLOCK))
        self.ids: Iterator[int] = iter(self._ids.popleft, None)
        self._file = OpenPath(archive.folder / FILE)
        self._is_finishing = self._was_rescued = False
        reserve.fill()

    @property
    def behind(self) -> bool:
        return bool(self._backlog)

    @property
    def _audio_bytes(self) -> int:
        return sum(write.size for write in self._backlog.copy())

    @property
    def full(self) -> bool:
        """The disk has refused so much that no more audio can be held in memory."""
        return len(self._ids) < _ID_BLOCK // 10 or self._audio_bytes > MAX_BACKLOG_BYTES

    @property
    def unstored(self) -> Span | None:
        """Of the speech and the decisions that are only in memory."""
        spans = [write.span for write in self._backlog.copy() if write.span]
        return (min(start for start, _ in spans), max(end for _, end in spans)) if spans else None

    async def call(self, action: Callable[[Archive], _T]) -> _T:
        """Now, and only once: for reads, and for writes that must not be put off."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, action, self._archive)

    def queue(self, action: Callable[[Archive], object], size: int = 0, span: Span | None = None) -> None:
        """`size` is that of its audio, and `span` is when it was said or decided."""
        self._backlog.append(_Write(action, size, span))

    async def flush(self) -> bool:
        """Whether all that was queued is on disk."""
        try:
            await self.call(self._drain)
        except VetelError as error:
            self._faults.set("disk", error.__cause__ or error)
            return False
        if self._was_rescued:
            self._was_rescued = False
            self._faults.set("archive_removed", "it was written anew from the open file", _RESCUED_SECONDS)
        if self._reserve.is_drawn_on:
            self._faults.set("disk", "it is full, and the log is written from its reserve")
        else:
            self._faults.clear("disk")
        return True

    async def finish(self) -> bool:
        """The rest of the reserve goes to the log before the audio. Returns whether some audio was left out."""
        if await self.flush():
            return False
        self._is_finishing, self._archive.leaves_audio_out = True, self._audio_bytes > self._reserve.size
        return await self.flush() and self._archive.leaves_audio_out

    def _drain(self, archive: Archive) -> None:
        while True:
            try:
                self._write(archive)
                break
            except VetelError as error:
                may_draw = self._is_finishing or not self._reserve.is_running_out
                if _is_only_busy(error) or not (may_draw and self._reserve.draw()):
                    self._reserve.note_unstored(self.unstored)
                    raise
        self._reserve.note_unstored(None)
        self._reserve.fill()

    def _write(self, archive: Archive) -> None:
        if self._file.is_gone:
            write_anew(archive.db, self._file.path)
            removed, archive.db = archive.db, open_database(archive.folder)
            removed.close()
            self._file, self._was_rescued = OpenPath(self._file.path), True
        while self._backlog:
            self._backlog[0].action(archive)
            self._backlog.popleft()
        if len(self._ids) < _ID_BLOCK // 2:
            self._ids.extend(archive.reserve_ids(_ID_BLOCK))

    def close(self) -> None:
        self._thread.shutdown()
