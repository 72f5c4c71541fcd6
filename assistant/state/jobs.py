"""The recognition queue: one Redis stream that a consumer group of workers shares, and a list of results a line."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from redis.asyncio import Redis
from redis.exceptions import ResponseError

from assistant.errors import VetelError
from assistant.language.words import Record, Transcript
from assistant.phrasebook.line import Line
from assistant.state.connection import key

FORMAT = 3  # a job of format 1 names no model, and one of format 2 no task
TAKEOVER_SECONDS = 4  # a job whose worker has been silent this long goes to another
MAX_DELIVERIES = 4  # a job that has killed so many workers is given up
_MODEL_SECONDS = 3600  # a worker that comes later asks for the model again
_JOBS, _GROUP = key("recognition", "jobs"), "workers"
_IS_QUEUED = "return #redis.call('xrange', KEYS[1], ARGV[1], ARGV[1])"  # without sending its audio back
Task = Literal["recognise", "machine_text"]


@dataclass(frozen=True)
class Job:
    entry: bytes
    line: str
    version: str
    owner: str
    recording: int  # the owner's number for it
    pcm: bytes
    deliveries: int
    model: str = ""  # the version that must hear it; "" leaves that to the worker
    task: str = "recognise"
    waited: float = 0  # seconds in the queue


class Result(Record):
    recording: int
    model: str
    transcript: Transcript | None  # None if the recogniser failed on it
    # The worker has not tried, and asks for the job again. With "engine" it has `model`, and can take no other.
    lacks: Literal["", "line", "model", "engine"] = ""
    second_model: Literal["", "used", "yielded"] = ""  # it yields when the job has waited too long
    trouble: str = ""  # why the worker's second model is not in use
    machine_text: str = ""


class Jobs:
    def __init__(self, client: Redis) -> None:
        self._client = client

    async def offer_line(self, line: Line) -> None:
        """Workers need nothing but Redis, so they get the phrasebook from it."""
        await self._client.set(key(line.id, f"phrasebook:{line.version}"), json.dumps(line.texts))

    async def line_texts(self, job: Job) -> tuple[str, ...] | None:
        found = await self._client.get(key(job.line, f"phrasebook:{job.version}"))
        return tuple(json.loads(found)) if found else None

    async def offer_model(self, version: str, content: bytes) -> None:
        await self._client.set(key("recognition", f"model:{version}"), content, ex=_MODEL_SECONDS)

    async def model_of(self, job: Job) -> bytes | None:
        found: Any = await self._client.get(key("recognition", f"model:{job.model}"))
        return bytes(found) if found else None

    async def submit(
        self, line: Line, owner: str, recording: int, pcm: bytes, model: str = "", task: Task = "recognise"
    ) -> bytes:
        """Returns the job's entry. `owner` names the server's run, so that no result is taken for another's job."""
        job = {
            "format": FORMAT,
            "line": line.id,
            "version": line.version,
            "owner": owner,
            "recording": recording,
            "pcm": pcm,
            "model": model,
            "task": task,
        }
        entry: Any = await self._client.xadd(_JOBS, job)  # type: ignore[arg-type]
        return bytes(entry)

    async def is_queued(self, entry: bytes) -> bool:
        """Whether it is still waiting or being worked on."""
        return bool(await self._client.eval(_IS_QUEUED, 1, _JOBS, entry))

    async def withdraw(self, entry: bytes) -> None:
        await self._client.xdel(_JOBS, entry)

    async def take(self, worker: str, seconds: float) -> Job | None:
        """A dead worker's job if there is one, else the next new one, waiting up to `seconds`."""
        try:
            claimed: Any = await self._client.xautoclaim(_JOBS, _GROUP, worker, TAKEOVER_SECONDS * 1000, count=1)
            entries, deliveries = [entry for entry in claimed[1] if entry[1]], 1
            if entries:
                pending: Any = await self._client.xpending_range(_JOBS, _GROUP, entries[0][0], entries[0][0], 1)
                deliveries = pending[0]["times_delivered"] if pending else 1
            else:
                reply: Any = await self._client.xreadgroup(_GROUP, worker, {_JOBS: ">"}, 1, round(seconds * 1000))
                entries = reply[0][1] if reply else []
        except ResponseError as error:
            if "NOGROUP" not in str(error) and "UNBLOCKED" not in str(error):
                raise
            await self._make_group()
            return None
        if not entries:
            return None
        entry, fields = entries[0]
        if int(fields[b"format"]) > FORMAT:
            raise VetelError(f"the queue holds jobs of format {int(fields[b'format'])}, which need a newer Vétel")
        line, version, owner, model = (fields.get(n, b"").decode() for n in (b"line", b"version", b"owner", b"model"))
        recording, task = int(fields[b"recording"]), fields.get(b"task", b"recognise").decode()
        return Job(
            entry, line, version, owner, recording, fields[b"pcm"], deliveries, model, task, await self._age(entry)
        )

    async def _age(self, entry: bytes) -> float:
        """By the clock of Redis, which gave the entry its name, for a worker's own may differ."""
        seconds, microseconds = await self._client.time()
        return float(seconds + microseconds / 1e6 - int(entry.partition(b"-")[0]) / 1e3)

    async def _make_group(self) -> None:
        try:
            await self._client.xgroup_create(_JOBS, _GROUP, "0", mkstream=True)
        except ResponseError as error:
            if "BUSYGROUP" not in str(error):
                raise

    async def keep(self, worker: str, job: Job) -> None:
        """Says that the worker is alive. With JUSTID it does not count as another delivery."""
        await self._client.xclaim(_JOBS, _GROUP, worker, 0, [job.entry], justid=True)

    async def finish(self, job: Job, result: Result) -> None:
        results = key(job.line, f"results:{job.owner}")
        async with self._client.pipeline(transaction=True) as batch:
            batch.rpush(results, result.model_dump_json())
            batch.expire(results, 3600)
            batch.xack(_JOBS, _GROUP, job.entry)
            batch.xdel(_JOBS, job.entry)
            await batch.execute()

    async def next_result(self, lines: Iterable[str], owner: str, seconds: float) -> Result | None:
        reply: Any = await self._client.blpop([key(line, f"results:{owner}") for line in lines], seconds)
        return Result.model_validate_json(reply[1]) if reply else None

    async def leave(self, worker: str) -> None:
        if not await self._client.xpending_range(_JOBS, _GROUP, "-", "+", 1, worker):
            await self._client.xgroup_delconsumer(_JOBS, _GROUP, worker)
