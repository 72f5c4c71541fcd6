"""Takes recognition jobs from Redis. The server runs some workers itself, and `vetel worker` adds more."""

import asyncio
import logging
import os
import socket
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from redis.exceptions import RedisError

from assistant.audio.samples import Samples, from_pcm
from assistant.language.words import Transcript
from assistant.live.health import Faults
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import rebuild_line
from assistant.speech.engines import Recogniser
from assistant.speech.model import Model
from assistant.state.connection import UNREACHABLE
from assistant.state.jobs import MAX_DELIVERIES, Job, Jobs, Result

_log = logging.getLogger(__name__)
_MOST_EARLY = 16
_MODELS_KEPT = 2  # so that jobs from before a switch do not bring the old model back and forth
_T = TypeVar("_T")
Early = dict[
    tuple[str, Line, bytes], asyncio.Task[Transcript]
]  # by model, line and audio; a process's workers share it


def _unpacked(version: str, content: bytes) -> Recogniser:
    from assistant.speech.native import NativeRecogniser

    return NativeRecogniser(Model.load(Path(version), content))


class Worker:
    def __init__(self, jobs: Jobs, recogniser: Recogniser, lines: list[Line], early: Early | None = None) -> None:
        self._jobs, self._recogniser = jobs, recogniser
        self._others: dict[str, Recogniser] = {}  # by version
        self._early: Early = {} if early is None else early
        self._lines = {(line.id, line.version): line for line in lines}
        self._thread = ThreadPoolExecutor(1, "recogniser")
        self._name = f"{socket.gethostname()}-{os.getpid()}-{uuid.uuid4().hex[:6]}"
        self._faults = Faults()
        self._running = 0

    @property
    def idle(self) -> bool:
        return not self._running

    def _keep(self, recogniser: Recogniser) -> None:
        self._others = dict([*self._others.items(), (recogniser.version, recogniser)][-_MODELS_KEPT:])

    def switch_to(self, recogniser: Recogniser) -> None:
        self._keep(self._recogniser)
        self._recogniser = recogniser

    async def _in_thread(self, work: Callable[[], _T]) -> _T:
        self._running += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(self._thread, work)
        finally:
            self._running -= 1

    async def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        recogniser = self._recogniser
        return await self._in_thread(lambda: recogniser.recognise(samples, line, partial))

    async def recognise_early(self, pcm: bytes, line: Line) -> Transcript:
        """A job that then brings exactly this audio takes this result."""
        recogniser = self._recogniser
        task = asyncio.create_task(self._in_thread(lambda: recogniser.recognise(from_pcm(pcm), line)))
        self._early[recogniser.version, line, pcm] = task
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
        task = asyncio.create_task(self._hear(job, self._lines[job.line, job.version]))
        while not (await asyncio.wait([task], timeout=1))[0]:
            await self._jobs.hold(self._name, job)
        if isinstance(error := task.exception(), RedisError):
            raise error
        if error:
            _log.error("recognition failed", exc_info=error, extra={"recording": job.recording})
            return failed
        return task.result()

    async def _recogniser_for(self, job: Job) -> Recogniser | None:
        """None if the job's model has to be asked for. A worker that was given an outside model keeps to it."""
        if job.model in ("", self._recogniser.version) or not self._recogniser.version.startswith("vetel/"):
            return self._recogniser
        if job.model not in self._others and (content := await self._jobs.model_of(job)):
            self._keep(await self._in_thread(lambda: _unpacked(job.model, content)))
        return self._others.get(job.model)

    async def _hear(self, job: Job, line: Line) -> Result:
        if (recogniser := await self._recogniser_for(job)) is None:
            return Result(recording=job.recording, model=job.model, transcript=None, lacks_model=True)
        early = self._early.pop((recogniser.version, line, job.pcm), None)
        transcript = await (early or self._in_thread(lambda: recogniser.recognise(from_pcm(job.pcm), line)))
        return Result(recording=job.recording, model=recogniser.version, transcript=transcript)
