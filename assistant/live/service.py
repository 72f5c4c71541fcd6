"""Everything that a server runs apart from its listeners: the archive, Redis, the workers and the lines."""

import asyncio
import os
import shutil
import socket
import time
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from redis.asyncio import Redis

from assistant.archive import chain, retention
from assistant.archive.locks import exclusively
from assistant.archive.store import Archive
from assistant.audio.copies import REMEMBERED_SECONDS
from assistant.audio.samples import from_pcm
from assistant.audio.stretch import Speech
from assistant.errors import VetelError
from assistant.live import spool
from assistant.live.clock import Clock
from assistant.live.feed import Surroundings
from assistant.live.health import Faults
from assistant.live.intake import Intake
from assistant.live.journal import Journal
from assistant.live.learner import Learner
from assistant.live.ledger import Ledger
from assistant.live.line import LiveLine
from assistant.live.models import ModelInUse
from assistant.live.practice import Practice
from assistant.live.preview import preview
from assistant.live.timetables import TimetableFile, timetable_files
from assistant.live.webhook import WebhookSender
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import load_line
from assistant.settings import ServerSettings
from assistant.state.board import LEASE_SECONDS, Board
from assistant.state.connection import UNREACHABLE, check_format, connect
from assistant.state.jobs import Jobs
from assistant.state.server import PrivateRedis

LOW_DISK_BYTES = 500 * 1024 * 1024
_WATCH_SECONDS = 0.5
_DRAIN_SECONDS = 3
_RECALLED = 32  # recordings that a start listens to again, to know their copies
_T = TypeVar("_T")


class Service:
    def __init__(self, settings: ServerSettings, client: Redis, journal: Journal, faults: Faults) -> None:
        self.settings, self.client, self.journal, self.faults = settings, client, journal, faults
        self.clock, self.jobs = Clock(), Jobs(client)
        self.lines: dict[str, LiveLine] = {}
        self.model = ModelInUse(settings, self.jobs, faults)
        self.workers = self.model.workers
        self.learner, self.practice = Learner(settings), Practice(settings.data, self.model)
        self.crashed: asyncio.Future[None] = asyncio.Future()
        self._tasks: set[asyncio.Task[None]] = set()
        self._owner = chain.digest_of(f"{socket.gethostname()}:{settings.data.resolve()}")[:16]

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

    async def add_line(self, line: Line) -> None:
        if line.id in self.lines:
            raise VetelError(f"two lines are called {line.id}")
        await self.journal.call(lambda archive: archive.note_line(line))
        restored = await self.journal.call(lambda archive: archive.restore(line, line.id))
        ledger = Ledger(line, restored, self.journal, Board(self.client, line.id))
        spools = self.settings.data / "spool" / line.id
        spools.mkdir(parents=True, exist_ok=True)
        intake = Intake(ledger, self.journal, self.jobs, self.model)
        live = LiveLine(ledger, intake, Surroundings(self.clock, self.faults, spools))
        for _ in range(2 * LEASE_SECONDS + 2):  # a server that has just died still holds the lease
            if await ledger.board.claim(self._owner):
                break
            await asyncio.sleep(0.5)
        else:
            raise VetelError(f"another server is already serving {line.id} on this Redis")
        await self._recover(live, spools)
        await self._sync(live)
        self.lines[line.id] = live
        for work in live.intake.send(), live.intake.collect(), live.keep_time(), preview(live, self.workers):
            self.spawn(work)

    async def _recover(self, live: LiveLine, spools: Path) -> None:
        def lately(archive: Archive) -> list[Speech]:
            found = []
            for stretch in archive.latest_recordings(live.line.id, self.clock.now() - REMEMBERED_SECONDS, _RECALLED):
                with suppress(VetelError):
                    found.append(Speech(stretch, from_pcm(archive.pcm(stretch.id))))
            return found

        for speech in await self.journal.call(lately):
            live.intake.remember(speech)
        for stretch in await self.journal.call(lambda archive: archive.recordings(live.line.id, waiting=True)):
            live.intake.resume(stretch)
        for speech, path in await asyncio.to_thread(list, spool.left_over(spools)):
            live.intake.submit(speech)
            live.intake.remove_once_stored(path)

    async def _sync(self, live: LiveLine) -> None:
        """Redis holds only what the log can give again, so after any doubt it is filled anew."""
        if not await live.ledger.board.claim(self._owner):
            live.ledger.in_step = False
            self.faults.set(f"writer:{live.line.id}", "another server has taken over this line")
        elif not await check_format(self.client, live.line.id) or not live.ledger.in_step:
            self.faults.clear(f"writer:{live.line.id}")
            await self.jobs.offer_line(live.line)
            await live.ledger.republish()
            live.intake.send_again()

    async def watch(self, private: PrivateRedis | None) -> None:
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            try:
                if private and not private.running:
                    self._lose_redis("the private Redis server has stopped")
                    await private.start()
                for live in list(self.lines.values()):
                    await self._sync(live)
                self.faults.clear("redis")
            except (*UNREACHABLE, VetelError) as error:
                self._lose_redis(error)
                if private and "MISCONF" in str(error):  # its disk is full; go on in memory
                    with suppress(*UNREACHABLE):
                        await self.client.config_set("appendonly", "no")
            if shutil.disk_usage(self.settings.data).free < LOW_DISK_BYTES:
                self.faults.set("disk_low", f"less than {LOW_DISK_BYTES >> 20} MB are free")
            else:
                self.faults.clear("disk_low")
            if self.clock.stepped and all(live.quiet for live in self.lines.values()):
                self.clock.resync()

    def _lose_redis(self, reason: object) -> None:
        self.faults.set("redis", reason)
        for live in self.lines.values():
            live.ledger.in_step = False

    async def expire(self, days: int) -> None:
        while True:
            try:
                await self.read(lambda archive: retention.expire(archive, time.time() - days * 86_400))
                self.faults.clear("retention")
            except (VetelError, OSError) as error:
                self.faults.set("retention", error)
            await asyncio.sleep(3600)

    async def stop(self) -> None:
        """Speech in progress is archived, and recognised if that is quick; the next start does the rest."""
        await self.learner.stop()
        self.practice.close()
        for live in self.lines.values():
            for feed in live.feeds:
                feed.close()
        deadline = time.monotonic() + _DRAIN_SECONDS
        while self.workers and time.monotonic() < deadline and any(live.intake.waiting for live in self.lines.values()):  # noqa: ASYNC110
            await asyncio.sleep(0.05)
        while self._tasks:
            for task in self._tasks:
                task.cancel()
            await asyncio.wait(self._tasks, timeout=0.5)
        await self.journal.flush()
        with suppress(*UNREACHABLE):
            for live in self.lines.values():
                await live.ledger.board.claim(self._owner, milliseconds=1)


@asynccontextmanager
async def running(settings: ServerSettings) -> AsyncIterator[Service]:
    lines = [load_line(name) for name in settings.lines]
    timetables = timetable_files(settings, [line.id for line in lines])
    async with AsyncExitStack() as stack:
        stack.enter_context(exclusively(settings.data, "serve", "another server is using this data folder"))
        faults = Faults()
        journal = Journal(stack.enter_context(Archive(settings.data, create=True)), faults)
        stack.callback(journal.close)
        private = None if settings.redis else PrivateRedis(settings.data / "redis")
        if private:
            stack.push_async_callback(private.stop)
            await private.start()
        client = await connect(private.url if private else settings.redis or "")
        stack.push_async_callback(client.aclose)
        service = Service(settings, client, journal, faults)
        stack.push_async_callback(service.stop)
        count = min(2, os.cpu_count() or 1) if settings.workers is None else settings.workers
        await service.model.start(lines, count)
        try:
            for line in lines:
                await service.add_line(line)
        except UNREACHABLE as error:
            raise VetelError(f"cannot start: {error}") from error
        for name, path in timetables.items():
            file = TimetableFile(path, service.lines[name], faults)
            await file.take_in(starting=True)
            service.spawn(file.watch())
        for work in service.watch(private), service.model.watch(), *(worker.run() for worker in service.workers):
            service.spawn(work)
        if settings.retention_days:
            service.spawn(service.expire(settings.retention_days))
        if settings.webhook:
            sender = WebhookSender(settings.webhook)
            service.spawn(sender.run())
            for live in service.lines.values():
                live.ledger.on_alert.append(sender.add)
        yield service
