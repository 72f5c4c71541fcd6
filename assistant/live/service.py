"""Everything that a server runs apart from its listeners: the archive, Redis, the workers and the lines."""

import asyncio
import logging
import os
import shutil
import sqlite3
import time
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from redis.asyncio import Redis

from assistant.archive import index, retention
from assistant.archive.annotations.losses import LostSpan
from assistant.archive.locks import as_the_only_server
from assistant.archive.store import Archive
from assistant.audio.copies import REMEMBERED_SECONDS
from assistant.audio.samples import from_pcm
from assistant.audio.stretch import StretchAudio
from assistant.errors import VetelError
from assistant.live.clock import Clock
from assistant.live.health import Faults
from assistant.live.judging.intake import Intake
from assistant.live.judging.ledger import REMEMBERED_EVENTS, Ledger
from assistant.live.judging.webhook import WebhookSender
from assistant.live.line import LiveLine
from assistant.live.outages import OutageWatch
from assistant.live.practising.learner import Learner
from assistant.live.practising.practice import Practice
from assistant.live.recognising.models import ModelInUse
from assistant.live.recognising.recognition import Recognition
from assistant.live.recognising.self_test import SelfTest
from assistant.live.recording import spool
from assistant.live.recording.feed import Feed, Surroundings
from assistant.live.recording.preview import Preview
from assistant.live.settings import ServerSettings
from assistant.live.storing.journal import Journal
from assistant.live.storing.loss_watch import LossWatch, note_earlier_losses
from assistant.live.storing.rescue import OpenPath
from assistant.live.storing.reserve import Reserve
from assistant.live.talking.presses import Presses
from assistant.live.timetables import TimetableFile, timetable_files, watch_validity
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import load_line
from assistant.state.board import LEASE_SECONDS, Board
from assistant.state.connection import UNREACHABLE, connect
from assistant.state.jobs import Jobs
from assistant.state.server import PrivateRedis

LOW_DISK_BYTES = 500 * 1024 * 1024
_WATCH_SECONDS = 0.5
_INDEX_SECONDS, _INDEX_AT_THE_START_SECONDS = 0.1, 2
_DRAIN_SECONDS = 3
_FILE_THREADS = 4
_RECALLED = 32  # recordings that a start listens to again, to know their copies
_T = TypeVar("_T")


def _index_a_little(archive: Archive, lines: Sequence[Line]) -> None:
    index.catch_up(archive.db, lines, _INDEX_SECONDS)


def _index_the_latest(archive: Archive) -> None:
    if index.waiting(archive.db):
        index.catch_up(archive.db, archive.lines(), _INDEX_AT_THE_START_SECONDS)


class Service:
    def __init__(
        self, settings: ServerSettings, lines: Sequence[Line], client: Redis, journal: Journal, faults: Faults
    ) -> None:
        self.settings, self.client, self.journal, self.faults = settings, client, journal, faults
        self.clock, self.jobs = Clock(), Jobs(client)
        self.lines: dict[str, LiveLine] = {}
        self.model = ModelInUse(settings, self.jobs, faults)
        self.workers = self.model.workers
        self.recognition = Recognition(self.jobs, self.model, lines, faults)
        self.self_test = SelfTest(self.recognition, lines, faults)
        self.preview = Preview(self.workers, lambda: self.recognition.outstanding > 0, self.clock.now)
        self.learner, self.practice = Learner(settings), Practice(settings.data, self.model)
        self.presses = Presses(self.spawn)
        self.outages = OutageWatch(settings.data, self.lines, journal, self.clock)
        self.losses, self._zone = LossWatch(faults, lines[0].zone), lines[0].zone
        self._folder = self.losses.open_paths["folder_replaced"] = OpenPath(settings.data)
        self.crashed: asyncio.Future[None] = asyncio.Future()
        self._tasks: set[asyncio.Task[None]] = set()
        self._file_threads = ThreadPoolExecutor(_FILE_THREADS, "files")

    def spawn(self, work: Coroutine[Any, Any, None]) -> None:
        """A task that fails stops the server: half a pipeline behind a live-looking screen would be worse."""

        def ended(task: asyncio.Task[None]) -> None:
            self._tasks.discard(task)
            if not task.cancelled() and (error := task.exception()) and not self.crashed.done():
                self.crashed.set_exception(error)

        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(ended)

    async def read(self, action: Callable[[Archive], _T]) -> _T:
        """On a connection and a thread of its own, so that no search holds up live work."""

        def run() -> _T:
            with Archive(self.settings.data) as archive:
                return action(archive)

        return await asyncio.to_thread(run)

    async def on_a_file_thread(self, work: Callable[..., _T], *arguments: object) -> _T:
        """For the channels' files, so that no number of them can hold up a sign-in or a search."""
        return await asyncio.get_running_loop().run_in_executor(self._file_threads, work, *arguments)

    async def add_line(self, line: Line, seat: str) -> None:
        if line.id in self.lines:
            raise VetelError(f"two lines are called {line.id}")
        board = Board(self.client, line.id, seat)
        for _ in range(2 * LEASE_SECONDS + 2):  # a server that has just died still holds the lease
            if await board.claim():
                break
            await asyncio.sleep(0.5)
        else:
            raise VetelError(f"another server is already serving {line.id} on this Redis")
        await self.journal.call(lambda archive: archive.note_line(line))
        restored = await self.journal.call(lambda archive: archive.restore(line, line.id))
        ledger = Ledger(restored, self.journal, board, self.faults)
        first = ledger.shift.count - REMEMBERED_EVENTS
        ledger.remember_requests(await self.journal.call(lambda archive: archive.requests(line.id, first)))
        (spools := self.settings.data / "spool" / line.id).mkdir(parents=True, exist_ok=True)
        intake = Intake(ledger, self.journal, self.recognition, self.self_test.hasten)
        live = LiveLine(ledger, intake, Surroundings(self.clock, intake, spools), self.faults, self.preview)
        await self.jobs.offer_line(line)
        await ledger.keep_in_step()
        await self._recover(live, spools)
        self.lines[line.id] = live

    def feeds(self) -> Iterator[tuple[Line, Feed]]:
        return ((live.line, feed) for live in self.lines.values() for feed in live.feeds)

    async def _recover(self, live: LiveLine, spools: Path) -> None:
        def lately(archive: Archive) -> list[StretchAudio]:
            found = []
            for stretch in archive.latest_recordings(live.line.id, self.clock.now() - REMEMBERED_SECONDS, _RECALLED):
                with suppress(VetelError):
                    found.append(StretchAudio(stretch, from_pcm(archive.pcm(stretch.id))))
            return found

        for speech in await self.journal.call(lately):
            live.intake.remember(speech)
        for stretch in await self.journal.call(lambda archive: archive.recordings(live.line.id, waiting=True)):
            live.intake.resume(stretch)
        for speech, path in await asyncio.to_thread(list, spool.left_over(spools)):
            live.intake.submit(speech)
            live.intake.remove_once_stored(path)

    def start(self, private: PrivateRedis | None) -> None:
        works = [self._watch(private), self.model.watch(), self.recognition.collect(), self.preview.run(self.feeds)]
        works += [worker.run() for worker in self.workers]
        for live in self.lines.values():
            works += [live.intake.store(), live.intake.apply(), live.intake.machine_texts.run(), live.keep_time()]
            works.append(watch_validity(live, self.faults))
        if self.settings.self_test_seconds:
            works.append(self.self_test.run(self.settings.self_test_seconds))
        if self.settings.retention_days:
            works.append(self._expire(self.settings.retention_days))
        works += [self._index(), self.outages.run(), self.losses.run(self.read)]
        for work in works:
            self.spawn(work)

    async def _watch(self, private: PrivateRedis | None) -> None:
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            try:
                if private and not private.running:
                    self.faults.set("redis", "the private Redis server has stopped")
                    await private.start()
                for live in list(self.lines.values()):
                    await live.ledger.keep_in_step()
                self.faults.clear("redis")
                for live in [live for live in self.lines.values() if live.ledger.in_step]:
                    await live.ledger.board.beat(self.clock.now(), sorted(live.faults()))
            except (*UNREACHABLE, VetelError) as error:
                self.faults.set("redis", error)
                if private and "MISCONF" in str(error):  # its disk is full; go on in memory
                    with suppress(*UNREACHABLE):
                        await self.client.config_set("appendonly", "no")
            if shutil.disk_usage(self.settings.data).free < LOW_DISK_BYTES:
                self.faults.set("disk_low", f"less than {LOW_DISK_BYTES >> 20} MB are free")
            else:
                self.faults.clear("disk_low")
            if self.clock.stepped and all(live.quiet for live in self.lines.values()):
                self.clock.resync()

    async def _index(self) -> None:
        """An older archive gets its search index in short spells, so that live work goes on meanwhile."""
        lines: list[Line] = []
        while True:
            try:
                if not (left := await self.read(lambda archive: index.waiting(archive.db))):
                    break
                self.faults.set("indexing", left)
                lines = lines or await self.read(Archive.lines)
                await self.journal.call(partial(_index_a_little, lines=lines))
            except (VetelError, sqlite3.Error) as error:
                self.faults.set("indexing", error)
            await asyncio.sleep(_INDEX_SECONDS)
        self.faults.clear("indexing")

    async def _expire(self, days: int) -> None:
        while True:
            try:
                await self.read(partial(retention.expire, before=(before := time.time() - days * 86_400)))
                for live in self.lines.values():
                    await live.ledger.forget_before(before)
                self.faults.clear("retention")
            except (VetelError, sqlite3.Error, *UNREACHABLE) as error:
                self.faults.set("retention", error)
            await asyncio.sleep(3600)

    async def stop(self) -> None:
        """Speech in progress is archived, and recognised if that is quick; the next start does the rest."""
        await self.learner.stop()
        self.practice.close()
        self.presses.break_off_all()
        for _, feed in self.feeds():
            feed.close()
        deadline = time.monotonic() + _DRAIN_SECONDS
        while self.workers and time.monotonic() < deadline and any(live.intake.waiting for live in self.lines.values()):  # noqa: ASYNC110
            await asyncio.sleep(0.05)
        while self._tasks:
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks, timeout=0.5)
        self._file_threads.shutdown(wait=False, cancel_futures=True)
        self.outages.end()
        left_audio_out = await self.journal.finish()
        with suppress(*UNREACHABLE):
            for live in self.lines.values():
                await live.ledger.board.leave()
        if span := self.journal.unstored:
            raise VetelError(LostSpan.found("unstored", *span).sentence(self._zone))
        if self._folder.is_gone:
            raise VetelError(
                f"{self._folder.path} was moved or deleted under the server; the folder of that name now has the whole "
                "log, but lacks the earlier recordings"
            )
        if left_audio_out:
            raise VetelError("the disk was full, so the log was written without its last recordings")


@asynccontextmanager
async def running(settings: ServerSettings) -> AsyncIterator[Service]:
    lines = [load_line(name) for name in settings.lines]
    for warning in (warning for line in lines for warning in line.warnings):
        logging.getLogger(__name__).warning("%s", warning)
    timetables = timetable_files(settings, [line.id for line in lines])
    async with AsyncExitStack() as stack:
        seat = stack.enter_context(as_the_only_server(settings.data))
        faults = Faults()
        (reserve := Reserve(settings.data)).make_room()
        note_earlier_losses(archive := stack.enter_context(Archive(settings.data, create=True)), reserve)
        journal = Journal(archive, reserve, faults)
        stack.callback(journal.close)
        private = None if settings.redis else PrivateRedis(settings.data / "redis")
        if private:
            stack.push_async_callback(private.stop)
            await private.start()
        client = await connect(private.url if private else settings.redis or "")
        stack.push_async_callback(client.aclose)
        service = Service(settings, lines, client, journal, faults)
        stack.push_async_callback(service.stop)
        count = min(2, os.cpu_count() or 1) if settings.workers is None else settings.workers
        await service.model.start(lines, count)
        try:
            for line in lines:
                await service.add_line(line, seat)
        except UNREACHABLE as error:
            raise VetelError(f"cannot start: {error}") from error
        with suppress(VetelError):  # the service goes on trying, and tells of it
            await journal.call(_index_the_latest)
        await service.outages.begin(settings.shadow)
        await service.losses.look(service.read)
        if settings.webhook and not settings.shadow:
            sender = WebhookSender(settings.webhook, settings.data / "webhook", journal, faults)
            service.spawn(sender.run())
            for live in service.lines.values():
                live.ledger.on_alert.append(sender.add)
        for name, path in timetables.items():
            file = TimetableFile(path, service.lines[name], faults)
            await file.take_in(starting=True)
            service.spawn(file.watch())
        service.start(private)
        yield service
