"""Takes recognition jobs from Redis. The server runs some workers itself, and `vetel worker` adds more."""

import asyncio
import logging
import os
import socket
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from assistant.audio.samples import Samples, from_pcm
from assistant.language.words import Transcript
from assistant.live.health import Faults
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import rebuild_line
from assistant.speech.engines import Recogniser
from assistant.state.connection import UNREACHABLE
from assistant.state.jobs import MAX_DELIVERIES, Job, Jobs, Result

_log = logging.getLogger(__name__)
_MOST_EARLY = 16
Early = dict[tuple[Line, bytes], asyncio.Task[Transcript]]  # by line and audio; one process's workers share it


class Worker:
    def __init__(self, jobs: Jobs, recogniser: Recogniser, lines: list[Line], early: Early | None = None) -> None:
        self._jobs, self._recogniser = jobs, recogniser
        self._early: Early = {} if early is None else early
        self._lines = {(line.id, line.version): line for line in lines}
        self._thread = ThreadPoolExecutor(1, "recogniser")
        self._name = f"{socket.gethostname()}-{os.getpid()}-{uuid.uuid4().hex[:6]}"
        self._faults = Faults()
        self._running = 0

    @property
    def idle(self) -> bool:
        return not self._running

    async def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        self._running += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(
                self._thread, self._recogniser.recognise, samples, line, partial
            )
        finally:
            self._running -= 1

    async def recognise_early(self, pcm: bytes, line: Line) -> Transcript:
        """A job that then brings exactly this audio takes this result."""
        self._early[line, pcm] = task = asyncio.create_task(self.recognise(from_pcm(pcm), line))
        if len(self._early) > _MOST_EARLY:
            del self._early[next(iter(self._early))]
        return await task

    async def run(self) -> None:
        try:
            while True:
                try:
                    if job := await self._jobs.take(self._name, 0.5):
                        await self._jobs.finish(job, await self._work(job))
                    self._faults.clear("queue")
                except UNREACHABLE as error:
                    self._faults.set("queue", error)
                    await asyncio.sleep(0.3)
        finally:
            with suppress(*UNREACHABLE):
                await self._jobs.leave(self._name)
            self._thread.shutdown(wait=False, cancel_futures=True)

    async def _work(self, job: Job) -> Result | None:
        """None if the job's phrasebook is gone from Redis; its server will send both again."""
        failed = Result(recording=job.recording, model=self._recogniser.version, transcript=None)
        if job.deliveries > MAX_DELIVERIES:
            return failed
        if (job.line, job.version) not in self._lines:
            if not (texts := await self._jobs.line_texts(job)):
                return None
            self._lines[job.line, job.version] = rebuild_line(job.line, texts)
        line = self._lines[job.line, job.version]
        task = self._early.pop((line, job.pcm), None) or asyncio.create_task(self.recognise(from_pcm(job.pcm), line))
        while not (await asyncio.wait([task], timeout=1))[0]:
            await self._jobs.hold(self._name, job)
        if error := task.exception():
            _log.error("recognition failed", exc_info=error, extra={"recording": job.recording})
            return failed
        return failed.but(transcript=task.result())
