"""A folder into which a recorder drops files. A file that is still being written is followed as it grows."""

import asyncio
import io
import logging
import threading
import time
from collections.abc import AsyncIterator
from concurrent.futures import CancelledError
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import av

from assistant.audio.recording import CONTAINERS, SUFFIXES, Recording
from assistant.channels.calls import FRESH_SECONDS, StaleCall, live_start, take_call
from assistant.channels.stream import QUICK_START, deliver_to, pump
from assistant.errors import VetelError
from assistant.inputs.files import RecordedFile
from assistant.inputs.stamps import recording_start
from assistant.live.feed import Feed
from assistant.live.health import ChannelHealth
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.settings import FolderChannel

_log = logging.getLogger(__name__)
_POLL_SECONDS = 0.5
_SETTLED_SECONDS = 1.5  # a file that has not grown for so long is taken to be complete
_FOLLOW_AFTER_SECONDS = 4
_ENDED_SECONDS = 10  # for a followed or unreadable file
_FOLLOWABLE = (".wav", ".mp3", ".ogg", ".opus", ".au", ".aac", ".flac")
_LONGEST_CALL_SECONDS = 1800


class _Growing(io.RawIOBase):
    """At the end of the file, a read waits for more."""

    def __init__(self, file: BinaryIO, stopping: threading.Event) -> None:
        self._file, self._stopping = file, stopping

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        deadline = time.monotonic() + _ENDED_SECONDS
        while not (data := self._file.read(size)) and time.monotonic() < deadline and not self._stopping.wait(0.1):
            pass
        return data


@dataclass
class _Seen:
    first: float
    size: int
    changed: float
    taken: bool = False


class _Watcher:
    def __init__(self, settings: FolderChannel, service: Service, live: LiveLine, health: ChannelHealth) -> None:
        self._settings, self._service, self._live, self._health = settings, service, live, health
        self._seen: dict[Path, _Seen] = {}
        self.stopping = threading.Event()

    def _scan(self) -> dict[Path, int]:
        """Recent files, oldest first. Older ones are left for `vetel import`."""
        if not self._settings.path.is_dir():
            raise VetelError(f"{self._settings.path}: no such folder")
        found = []
        for path in self._settings.path.rglob("*"):
            if path.suffix.lower() in SUFFIXES and not path.name.startswith("."):
                with suppress(OSError):
                    if time.time() - max((stat := path.stat()).st_mtime, stat.st_ctime) < FRESH_SECONDS:
                        found.append((stat.st_mtime, path, stat.st_size))
        return {path: size for _, path, size in sorted(found)}

    async def run(self) -> None:
        while True:
            try:
                sizes = await asyncio.to_thread(self._scan)
                self._health.fail("")
            except (VetelError, OSError) as error:
                self._health.fail(str(error))
            else:
                now = self._live.clock.now()
                self._seen = {path: self._seen.get(path) or _Seen(now, size, now) for path, size in sizes.items()}
                for path, size in sizes.items():
                    await self._consider(path, self._seen[path], size, now)
            await asyncio.sleep(_POLL_SECONDS)

    async def _consider(self, path: Path, seen: _Seen, size: int, now: float) -> None:
        if size != seen.size:
            seen.size, seen.changed = size, now
        if seen.taken or not size:
            return
        if now - seen.changed >= _SETTLED_SECONDS:
            seen.taken = await self._take(path, give_up=now - seen.changed > _ENDED_SECONDS)
        elif seen.changed - seen.first >= _FOLLOW_AFTER_SECONDS and path.suffix.lower() in _FOLLOWABLE:
            seen.taken = True
            self._service.spawn(self._follow(path, seen.first))

    def _key(self, path: Path) -> str:
        return f"watched:{self._live.line.id}:{path.resolve().as_uri()}:{path.stat().st_mtime_ns}"

    async def _take(self, path: Path, give_up: bool) -> bool:
        """Whether the file is done with."""

        def read() -> RecordedFile:
            with Recording(path) as recording:
                stated = recording_start(path, {}, self._live.line.zone)
                if recording.seconds > _LONGEST_CALL_SECONDS or time.time() - path.stat().st_mtime > FRESH_SECONDS:
                    raise StaleCall("the file is old, or too long to be a call")
                start = live_start(
                    recording, stated and stated[0], self._live.clock.now() - (time.time() - path.stat().st_mtime)
                )
            return RecordedFile(path, start, self._health.name, self._settings.speaker)

        try:
            key = self._key(path)
            if not await self._service.journal.call(lambda archive: archive.is_imported(key)):
                speech = await asyncio.to_thread(lambda: list(read().speech()))
                await take_call(self._service, self._live, self._health, speech)
                await self._service.journal.call(lambda archive: archive.note_import(key, path))
        except (VetelError, OSError) as error:
            if not (give_up or isinstance(error, StaleCall)):
                return False
            self._health.note("stale", self._live.clock.now())
            _log.warning("file left", extra={"channel": self._health.name, "file": path.name, "reason": str(error)})
        return True

    async def _follow(self, path: Path, first_seen: float) -> None:
        loop, feeds = asyncio.get_running_loop(), list[Feed]()

        async def open_feeds(speakers: tuple[str, ...], start: float) -> None:
            feeds.extend(self._live.open_feed(self._health, speaker, start=start) for speaker in speakers)
            heard = await self._service.journal.call(
                lambda archive: archive.last_heard(self._live.line.id, self._health.name)
            )
            for feed in feeds:  # after a restart, the start of the file has been heard already
                feed.skip_until = heard

        def run() -> None:
            options = QUICK_START | {"format_whitelist": CONTAINERS, "ignore_length": "1"}
            with path.open("rb") as file, av.open(_Growing(file, self.stopping), "r", options=options) as source:
                stereo = any(stream.channels == 2 for stream in source.streams.audio) and not self._settings.speaker
                stated = recording_start(path, {}, self._live.line.zone)
                start = stated[0] if stated and stated[0] <= first_seen else first_seen - _seconds_so_far(path)
                speakers = (DISPATCHER, CREW) if stereo else (self._settings.speaker,)
                asyncio.run_coroutine_threadsafe(open_feeds(speakers, start), loop).result()
                pump(source, stereo, deliver_to(feeds, loop, self.stopping))

        try:
            await asyncio.to_thread(run)
            key = self._key(path)
            await self._service.journal.call(lambda archive: archive.note_import(key, path))
        except (av.FFmpegError, VetelError, OSError, ValueError, CancelledError) as error:
            self._health.note("stale", self._live.clock.now())
            _log.warning("file left", extra={"channel": self._health.name, "file": path.name, "reason": str(error)})
        finally:
            for feed in feeds:
                feed.close()


def _seconds_so_far(path: Path) -> float:
    """What the file held before it was first seen."""
    with suppress(VetelError), Recording(path) as recording:
        return max(0.0, min(recording.seconds, 86_400) - _FOLLOW_AFTER_SECONDS)
    return 0


@asynccontextmanager
async def watch(
    settings: FolderChannel, service: Service, live: LiveLine, health: ChannelHealth
) -> AsyncIterator[None]:
    watcher = _Watcher(settings, service, live, health)
    service.spawn(watcher.run())
    try:
        yield
    finally:
        watcher.stopping.set()
