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
from assistant.speech.acoustic.model import Model
from assistant.speech.engines import Recogniser, is_named_by, second_model_trouble, second_stage_of
from assistant.state.connection import UNREACHABLE
from assistant.state.jobs import MAX_DELIVERIES, Job, Jobs, Result

_log = logging.getLogger(__name__)
_STAND_BACK_SECONDS = 2  # after a job that is for another engine, so that another worker gets it
_MODELS_KEPT = 2  # so that jobs from before a switch do not bring the old model back and forth
HASTE_SECONDS = 2  # a job that has waited so long gets no opinion of the second model
_T = TypeVar("_T")


def _unpacked(version: str, content: bytes) -> Recogniser:
    from assistant.speech.recognisers.native import NativeRecogniser

    return NativeRecogniser(Model.load(Path(version), content)).with_second_model()


def _result_of(job: Job, recogniser: Recogniser, line: Line) -> Result:
    samples, second = from_pcm(job.pcm), second_stage_of(recogniser)
    result = Result(
        recording=job.recording, model=recogniser.version, transcript=None, trouble=second_model_trouble(recogniser)
    )
    if job.task == "machine_text":
        return result.but(machine_text=second.machine_text(samples) if second else "")
    if second and job.waited > HASTE_SECONDS:
        return result.but(transcript=second.recognise_in_haste(samples, line), second_model="yielded")
    return result.but(transcript=recogniser.recognise(samples, line), second_model="used" if second else "")


class Worker:
    def __init__(self, jobs: Jobs, recogniser: Recogniser, lines: list[Line]) -> None:
        self._jobs, self._recogniser = jobs, recogniser
        self._others: dict[str, Recogniser] = {}  # by version
        self._lines = {(line.id, line.version): line for line in lines}
        self._thread = ThreadPoolExecutor(1, "recogniser")
        self._name = f"{socket.gethostname()}-{os.getpid()}-{uuid.uuid4().hex[:6]}"
        self._faults = Faults()

    def _keep(self, recogniser: Recogniser) -> None:
        self._others = dict([*self._others.items(), (recogniser.version, recogniser)][-_MODELS_KEPT:])

    def switch_to(self, recogniser: Recogniser) -> None:
        self._keep(self._recogniser)
        self._recogniser = recogniser

    async def _in_thread(self, work: Callable[[], _T]) -> _T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, work)

    async def preview(self, samples: Samples, line: Line) -> Transcript:
        recogniser = self._recogniser
        return await self._in_thread(lambda: recogniser.recognise(samples, line, partial=True))

    async def run(self) -> None:
        try:
            while True:
                try:
                    if job := await self._jobs.take(self._name, 0.5):
                        await self._jobs.finish(job, result := await self._work(job))
                        if result.lacks == "engine":
                            self._faults.set("wrong_worker", f"a job is for {job.model}", 60)
                            await asyncio.sleep(_STAND_BACK_SECONDS)
                    self._faults.clear("queue")
                except UNREACHABLE as error:
                    self._faults.set("queue", error)
                    await asyncio.sleep(0.3)
        finally:
            with suppress(*UNREACHABLE):
                await self._jobs.leave(self._name)
            self._thread.shutdown(wait=False, cancel_futures=True)
            del self._recogniser, self._others  # and with them their processes

    async def _work(self, job: Job) -> Result:
        failed = Result(recording=job.recording, model=job.model or self._recogniser.version, transcript=None)
        if job.deliveries > MAX_DELIVERIES:
            return failed
        task = asyncio.create_task(self._hear(job))
        while not (await asyncio.wait([task], timeout=1))[0]:
            await self._jobs.keep(self._name, job)
        if isinstance(error := task.exception(), RedisError):
            raise error
        if error:
            _log.error("recognition failed", exc_info=error, extra={"line": job.line})
            return failed
        return task.result()

    async def _line_for(self, job: Job) -> Line | None:
        if (job.line, job.version) not in self._lines and (texts := await self._jobs.line_texts(job)):
            self._lines[job.line, job.version] = await self._in_thread(lambda: rebuild_line(job.line, texts))
        return self._lines.get((job.line, job.version))

    async def _recogniser_for(self, job: Job) -> Recogniser | None:
        if is_named_by(self._recogniser.version, job.model):
            return self._recogniser
        if job.model not in self._others and self._can_load(job) and (content := await self._jobs.model_of(job)):
            self._keep(await self._in_thread(lambda: _unpacked(job.model, content)))
        return self._others.get(job.model)

    def _can_load(self, job: Job) -> bool:
        """Only Vétel's own models are sent through Redis, and they cannot share a process with Vosk."""
        return job.model.startswith("vetel/") and not self._recogniser.version.startswith("vosk/")

    async def _hear(self, job: Job) -> Result:
        untried = Result(recording=job.recording, model=self._recogniser.version, transcript=None)
        if (recogniser := await self._recogniser_for(job)) is None:
            return untried.but(lacks="model" if self._can_load(job) else "engine")
        if (line := await self._line_for(job)) is None:
            return untried.but(lacks="line")
        return await self._in_thread(lambda: _result_of(job, recogniser, line))
