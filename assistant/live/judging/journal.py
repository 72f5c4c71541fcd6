"""Writes to the archive in order, off the event loop. What the disk refuses is kept and tried again."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from assistant.archive.store import Archive
from assistant.errors import VetelError
from assistant.live.health import Faults

MAX_BACKLOG_BYTES = 512 * 1024 * 1024  # about 4.5 hours of speech
_ID_BLOCK = 10_000
_T = TypeVar("_T")


class Journal:
    def __init__(self, archive: Archive, faults: Faults) -> None:
        self._archive, self._faults = archive, faults
        self._thread = ThreadPoolExecutor(1, "archive")
        self._backlog: deque[tuple[Callable[[Archive], object], int]] = deque()
        self._ids = deque(archive.reserve_ids(_ID_BLOCK))
        self.ids: Iterator[int] = iter(self._ids.popleft, None)

    @property
    def behind(self) -> bool:
        return bool(self._backlog)

    @property
    def full(self) -> bool:
        """The disk has refused so much that no more audio can be held in memory."""
        return len(self._ids) < _ID_BLOCK // 10 or sum(size for _, size in self._backlog.copy()) > MAX_BACKLOG_BYTES

    async def call(self, action: Callable[[Archive], _T]) -> _T:
        """Now, and only once: for reads, and for writes that must not be put off."""
        return await asyncio.get_running_loop().run_in_executor(self._thread, action, self._archive)

    def queue(self, action: Callable[[Archive], object], size: int = 0) -> None:
        self._backlog.append((action, size))

    async def flush(self) -> bool:
        """Whether all that was queued is on disk."""
        try:
            await self.call(self._drain)
        except VetelError as error:
            self._faults.set("disk", error.__cause__ or error)
            return False
        self._faults.clear("disk")
        return True

    def _drain(self, archive: Archive) -> None:
        while self._backlog:
            self._backlog[0][0](archive)
            self._backlog.popleft()
        if len(self._ids) < _ID_BLOCK // 2:
            self._ids.extend(archive.reserve_ids(_ID_BLOCK))

    def close(self) -> None:
        self._thread.shutdown()
