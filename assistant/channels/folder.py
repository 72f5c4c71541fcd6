"""A folder into which a recorder drops files. A file that is still being written is followed as it grows."""

import asyncio
import os
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from stat import S_ISREG

from assistant.archive.store import Archive
from assistant.audio.recording import SUFFIXES
from assistant.audio.stretch import StretchAudio
from assistant.channels.bookmarks import Bookmark, taken_whole
from assistant.channels.calls import CallTaker, StaleCall
from assistant.channels.following import ENDED_SECONDS, SETTLED_SECONDS, Follower, WatchedFile
from assistant.errors import VetelError
from assistant.inputs.calls import leg_of, paired
from assistant.inputs.folders import FRESH_SECONDS
from assistant.inputs.playback import Naming
from assistant.language.times import zone_named
from assistant.live.health import ChannelState
from assistant.live.settings import FolderChannel

_POLL_SECONDS = 0.5
_OTHER_LEG_SECONDS = 3
_MISSED_SECONDS = 86_400  # how far back a start looks for files that came while no server ran
_UNFINISHED = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload")


def _files_in(folder: Path, seconds: float) -> list[tuple[Path, os.stat_result]]:
    """Those that have come or changed in so many seconds, oldest first."""
    if not folder.is_dir():
        raise VetelError(f"{folder}: no such folder")
    found = []
    for path in folder.rglob("*"):
        with suppress(OSError):
            stat = path.stat()
            if S_ISREG(stat.st_mode) and time.time() - max(stat.st_mtime, stat.st_ctime) < seconds:
                found.append((path, stat))
    return sorted(found, key=lambda row: (row[1].st_mtime, row[0]))


def _is_unfinished(path: Path) -> bool:
    return path.name.startswith(".") or path.suffix.lower() in _UNFINISHED


class _Watcher:
    def __init__(self, settings: FolderChannel, taker: CallTaker) -> None:
        self._settings, self._taker, self._live, self._health = settings, taker, taker.live, taker.health
        self._in_thread = taker.service.on_a_file_thread
        self._zone = zone_named(settings.name_timezone) if settings.name_timezone else self._live.line.zone
        self._naming = Naming(self._health.name, settings.speaker, settings.callers)
        self._files: dict[object, WatchedFile] = {}  # by inode, which a rename keeps

    @property
    def _followers(self) -> list[Follower]:
        return list(dict.fromkeys(file.follower for file in self._files.values() if file.follower))

    async def run(self) -> None:
        with suppress(VetelError, OSError):
            await self._tell_of_missed_files()
        while True:
            try:
                found = await self._in_thread(_files_in, self._settings.path, FRESH_SECONDS)
            except (VetelError, OSError) as error:
                self._health.fail(str(error))
            else:
                self._health.fail("")
                await self._look_at(found, self._live.clock.now())
            await asyncio.sleep(_POLL_SECONDS)

    async def _tell_of_missed_files(self) -> None:
        def missed(archive: Archive) -> list[Path]:
            recent = _files_in(self._settings.path, _MISSED_SECONDS)
            old = [path for path, stat in recent if time.time() - max(stat.st_mtime, stat.st_ctime) >= FRESH_SECONDS]
            calls = [paths[0] for paths in paired(old) if paths[0].suffix.lower() in SUFFIXES]
            return [p for p in calls if not (Bookmark.find(archive, line, p) or taken_whole(archive, line, p))]

        line = self._live.line.id
        if paths := await self._taker.service.read(missed):
            more = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
            self._note("skipped", f"{paths[0].name}{more} came while no server ran, and can be imported")

    def _note(self, state: ChannelState, text: object) -> None:
        detail = str(text).replace(f"{self._settings.path}{os.sep}", "")
        self._health.note(state, self._live.clock.now(), detail)

    async def _look_at(self, found: Sequence[tuple[Path, os.stat_result]], now: float) -> None:
        earlier, known, self._files = self._followers, self._files, {}
        for path, stat in found:
            key = (stat.st_dev, stat.st_ino) if stat.st_ino else path
            if key not in self._files:
                self._files[key] = known.get(key) or WatchedFile(path, stat.st_size, stat.st_mtime, now, now)
                self._files[key].update(path, stat.st_size, stat.st_mtime, now)
        for gone in set(earlier) - set(self._followers):
            with suppress(VetelError):
                await self._take(gone, list(gone.playback.finish()) if gone.playback else [], keep=False)
            self._set_speaking(gone, False)
        self._adopt_new_files(now)
        for follower in self._followers:
            if follower.done_at != follower.changed:
                await self._attend(follower, now)

    def _adopt_new_files(self, now: float) -> None:
        new = {
            file.path: file
            for file in self._files.values()
            if not file.follower and file.path.suffix.lower() != ".json"
        }
        for files in ([new[path] for path in paths] for paths in paired(list(new))):
            age = now - max(file.first_seen for file in files)
            if age >= (_OTHER_LEG_SECONDS if len(files) == 1 and leg_of(files[0].path) else SETTLED_SECONDS):
                follower = Follower(files, self._naming, self._zone)
                for file in files:
                    file.follower = follower

    async def _attend(self, follower: Follower, now: float) -> None:
        still = now - follower.changed
        try:
            if _is_unfinished(follower.path):
                raise VetelError(f"{follower.path}: its name marks it as hidden or unfinished")
            if follower.read_at != follower.changed:
                if follower.playback is None and not await self._prepare(follower, now):
                    return
                await self._take(follower, await self._in_thread(follower.read, now))
            unread = any(not file.follower and file.path.suffix.lower() in SUFFIXES for file in self._files.values())
            if still >= follower.patience(self._settings.delay_seconds) + (SETTLED_SECONDS if unread else 0):
                await self._take(follower, await self._in_thread(follower.read, now, True))
                await self._end(follower, list(follower.playback.finish()) if follower.playback else [])
        except (VetelError, OSError) as error:
            if isinstance(error, StaleCall) or still > ENDED_SECONDS:
                follower.done_at = follower.changed
                self._set_speaking(follower, False)
                is_audio = follower.path.suffix.lower() in SUFFIXES and not _is_unfinished(follower.path)
                named = error if follower.path.name in str(error) else f"{follower.path.name}: {error}"
                self._note("stale" if is_audio else "skipped", named)

    async def _prepare(self, follower: Follower, now: float) -> bool:
        """Finds where hearing begins: at a bookmark, or in the file before. False if all of it has been heard."""
        line, path, journal = self._live.line.id, follower.path, self._taker.service.journal
        follower.bookmark = await journal.call(lambda archive: Bookmark.find(archive, line, path))
        if await journal.call(lambda archive: taken_whole(archive, line, path)):
            follower.done_at = follower.changed
            return False
        for earlier in () if follower.bookmark else self._followers:
            if earlier is not follower and await self._in_thread(follower.follows, earlier):
                await self._take(earlier, await self._in_thread(earlier.read, now, True))
                await self._end(earlier, await self._in_thread(follower.take_over, earlier))
                break
        return True

    def _set_speaking(self, follower: Follower, speaking: bool) -> None:
        if follower.playback:
            self._live.await_more_of(follower.playback.sides, speaking)

    async def _take(self, follower: Follower, found: Sequence[StretchAudio], keep: bool = True) -> None:
        taken = await self._taker.take(found)
        follower.taken = None if taken is None or follower.taken is None else follower.taken + taken
        self._set_speaking(follower, True)
        for note in follower.notes:
            self._note("skipped", note)
        follower.notes.clear()
        if found and keep:
            await self._keep_bookmark(follower)

    async def _keep_bookmark(self, follower: Follower) -> None:
        if bookmark := follower.bookmark:
            await self._taker.service.journal.call(lambda a: bookmark.keep(a, self._live.line.id, follower.path))

    async def _end(self, follower: Follower, rest: Sequence[StretchAudio]) -> None:
        await self._take(follower, rest, keep=False)
        await self._keep_bookmark(follower)
        self._set_speaking(follower, False)
        if follower.taken is not None and follower.playback and follower.playback.has_sound:
            self._taker.expect_words(follower.path.name, follower.taken)
        follower.done_at, follower.taken = follower.changed, None


@asynccontextmanager
async def watch(settings: FolderChannel, taker: CallTaker) -> AsyncIterator[None]:
    taker.service.spawn(_Watcher(settings, taker).run())
    yield
