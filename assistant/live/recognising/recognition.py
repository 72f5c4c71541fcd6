"""The server's side of the queue. A job is sent again until its result comes, whatever Redis loses meanwhile."""

import asyncio
import uuid
from collections.abc import Sequence
from contextlib import suppress
from itertools import count

from assistant.live.health import Faults
from assistant.live.recognising.models import ModelInUse
from assistant.phrasebook.line import Line
from assistant.state.connection import UNREACHABLE
from assistant.state.jobs import Jobs, Result, Task

_LOOK_SECONDS = 1.5  # between looks at whether a job is still in the queue
_RETRY_SECONDS = 0.3
_WORKER_FAULT_SECONDS = 180
_YIELDED_SECONDS = 120
_SHORT_QUEUE = 4  # jobs for each worker


class Recognition:
    def __init__(self, jobs: Jobs, model: ModelInUse, lines: Sequence[Line], faults: Faults) -> None:
        self._jobs, self._model, self._lines, self._faults = jobs, model, lines, faults
        self._owner, self._numbers = uuid.uuid4().hex, count()
        self._awaited: dict[int, asyncio.Queue[Result]] = {}
        self._in_order, self._writing_down = asyncio.Lock(), asyncio.Lock()

    @property
    def outstanding(self) -> int:
        return len(self._awaited)

    @property
    def has_a_short_queue(self) -> bool:
        """It cannot count the workers elsewhere, and takes them for one if it has none of its own."""
        return self.outstanding < _SHORT_QUEUE * max(1, len(self._model.workers))

    async def recognise(self, line: Line, pcm: bytes) -> Result:
        result = await self._do("recognise", line, pcm)
        if result.second_model == "yielded":
            self._faults.set("opinion_yielded", "the workers are behind", _YIELDED_SECONDS)
        if result.trouble:
            self._faults.set("second_model", result.trouble)
        elif result.second_model:
            self._faults.clear("second_model")
        return result

    async def machine_text(self, line: Line, pcm: bytes) -> str:
        """One at a time, and only when no speech waits for its verdict."""
        async with self._writing_down:
            while self.outstanding:  # noqa: ASYNC110
                await asyncio.sleep(_RETRY_SECONDS)
            return (await self._do("machine_text", line, pcm)).machine_text

    async def _do(self, task: Task, line: Line, pcm: bytes) -> Result:
        """It waits for as long as it takes. A second result is dropped, so a job that two workers did counts once."""
        number = next(self._numbers)
        results = self._awaited[number] = asyncio.Queue[Result]()
        try:
            while True:
                try:
                    result = await self._attempt(task, line, number, pcm, results)
                    if result and not result.lacks:
                        return result
                    if result:
                        await self._supply(line, result)
                except UNREACHABLE:
                    await asyncio.sleep(_RETRY_SECONDS)
        finally:
            del self._awaited[number]

    async def _attempt(
        self, task: Task, line: Line, number: int, pcm: bytes, results: asyncio.Queue[Result]
    ) -> Result | None:
        """None if the job, or its result, has been lost."""
        async with self._in_order:
            named, meant = self._model.named_in_jobs, self._model.version
            entry = await self._jobs.submit(line, self._owner, number, pcm, named, task)
        try:
            result = await self._result_of(entry, results)
        except asyncio.CancelledError:
            with suppress(*UNREACHABLE):
                await self._jobs.withdraw(entry)
            raise
        if result and not result.lacks and not named and meant and result.model != meant:
            self._faults.set("other_model", result.model, _WORKER_FAULT_SECONDS)
        return result

    async def _result_of(self, entry: bytes, results: asyncio.Queue[Result]) -> Result | None:
        is_queued = True
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_SECONDS if is_queued else _RETRY_SECONDS):
                    return await results.get()
            if not is_queued:
                return None
            with suppress(*UNREACHABLE):
                is_queued = await self._jobs.is_queued(entry)

    async def _supply(self, line: Line, result: Result) -> None:
        if result.lacks == "line":
            await self._jobs.offer_line(line)
        elif result.lacks == "model":
            await self._model.offer()
            await asyncio.sleep(_RETRY_SECONDS)
        else:
            self._faults.set("wrong_worker", result.model, _WORKER_FAULT_SECONDS)

    async def collect(self) -> None:
        while True:
            try:
                result = await self._jobs.next_result((line.id for line in self._lines), self._owner, 0.5)
            except UNREACHABLE:
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            if result and result.recording in self._awaited:
                self._awaited[result.recording].put_nowait(result)
