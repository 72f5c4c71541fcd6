"""A line's speech on its way to recognition: onto the disk, through the queue, and back in the order spoken."""

import asyncio
import time
import uuid
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from assistant.archive.store import Archive
from assistant.audio.copies import Copies
from assistant.audio.samples import to_pcm
from assistant.audio.stretch import Speech, Stretch
from assistant.dispatch.events import Heard
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.live.journal import Journal
from assistant.live.ledger import Ledger
from assistant.live.models import ModelInUse
from assistant.pipeline.hearing import heard_in
from assistant.state.connection import UNREACHABLE
from assistant.state.jobs import Jobs, Result

_IN_FLIGHT = 32  # further audio waits on disk, so neither memory nor Redis grows under overload
_RESEND_SECONDS = 30


@dataclass
class Waiting:
    stretch: Stretch
    pcm: bytes | None  # None once it is only on disk
    since: float = field(default_factory=time.monotonic)
    stored: bool = False
    sent: float | None = None
    result: Result | None = None
    heard: "asyncio.Future[list[Heard]]" = field(default_factory=asyncio.Future)


class Intake:
    def __init__(self, ledger: Ledger, journal: Journal, jobs: Jobs, model: ModelInUse) -> None:
        self._model = model
        self._ledger, self._journal, self._jobs, self._line = ledger, journal, jobs, ledger.line
        self.waiting: dict[int, Waiting] = {}
        self._owner = uuid.uuid4().hex
        self._work = asyncio.Event()
        self._copies = Copies()
        self.recognised = 0

    @property
    def late_seconds(self) -> float:
        return next((time.monotonic() - waiting.since for waiting in self.waiting.values()), 0)

    def resume(self, stretch: Stretch) -> None:
        """For a recording that an earlier run archived and never recognised."""
        self.waiting[stretch.id] = Waiting(stretch, None, stored=True)

    def remember(self, speech: Speech) -> None:
        """For what an earlier run heard, so that a copy of it is still known."""
        self._copies.sift(speech)

    def submit(self, speech: Speech) -> list[Waiting]:
        """A copy of earlier speech is archived, and gives no transmission."""
        if self._journal.full:
            raise VetelError("the disk is full, and so is the memory that stood in for it")
        return [self._keep(part) for part in self._copies.sift(speech)]

    def _keep(self, speech: Speech) -> Waiting:
        pcm = to_pcm(speech.samples)
        waiting = Waiting(replace(speech.stretch, id=next(self._journal.ids)), pcm)
        if speech.stretch.copy:
            waiting.heard.set_result([])
        else:
            self.waiting[waiting.stretch.id] = waiting

        def store(archive: Archive) -> None:
            archive.add_recording(self._line.id, self._line.id, waiting.stretch, pcm)
            waiting.stored = True

        self._journal.queue(store, len(pcm))
        self._work.set()
        return waiting

    def remove_once_stored(self, spool: Path) -> None:
        self._journal.queue(lambda _: spool.unlink(missing_ok=True))

    def send_again(self) -> None:
        for waiting in self.waiting.values():
            waiting.sent = None
        self._work.set()

    async def send(self) -> None:
        """Audio goes to disk before it goes to a worker. If the disk refuses it, it is recognised all the same."""
        while True:
            with_time = asyncio.get_running_loop().call_later(1, self._work.set)
            await self._work.wait()
            with_time.cancel()
            self._work.clear()
            queued = list(self.waiting.values())
            if self._journal.behind:
                await self._journal.flush()
            for waiting in islice(queued, _IN_FLIGHT, None):
                waiting.pcm = None if waiting.stored else waiting.pcm
            try:
                for waiting in queued[:_IN_FLIGHT] if self._ledger.in_step else ():
                    await self._send(waiting)
            except UNREACHABLE:
                self._ledger.in_step = False

    async def _send(self, waiting: Waiting) -> None:
        if waiting.result or (waiting.sent is not None and time.monotonic() - waiting.sent < _RESEND_SECONDS):
            return
        if waiting.sent is not None and await self._jobs.backlog():
            return  # it is still in the queue, or behind others
        try:
            pcm = waiting.pcm or await self._journal.call(lambda archive: archive.pcm(waiting.stretch.id))
        except VetelError:
            waiting.result = Result(recording=waiting.stretch.id, model="", transcript=None)
            return
        await self._jobs.submit(self._line, self._owner, waiting.stretch.id, pcm, self._model.named_in_jobs)
        waiting.sent = time.monotonic()

    async def collect(self) -> None:
        """A second result for the same recording is dropped, so a job that two workers did counts once."""
        while True:
            try:
                result = await self._jobs.next_result(self._line.id, self._owner, 0.5)
                if result and result.lacks_model:
                    await self._model.offer()
            except UNREACHABLE:
                self._ledger.in_step, result = False, None
                await asyncio.sleep(0.2)
            if result and (waiting := self.waiting.get(result.recording)):
                self._take(waiting, result)
            while (first := next(iter(self.waiting.values()), None)) and first.result:
                await self._apply(first, first.result)

    def _take(self, waiting: Waiting, result: Result) -> None:
        if result.lacks_model:
            waiting.sent = None
            self._work.set()
        else:
            waiting.result = waiting.result or result

    async def _apply(self, waiting: Waiting, result: Result) -> None:
        stretch, ids = waiting.stretch, self._journal.ids
        if result.transcript is None:  # it still stands in the transcript, where it can be listened to
            where = {
                "at": stretch.at,
                "end": stretch.at + stretch.seconds,
                "speaker": stretch.speaker,
                "channel": stretch.channel,
            }
            heard = [Heard.model_validate({"id": next(ids), "transcript": Transcript(), "marks": ["failed"], **where})]
        else:
            heard = heard_in(self._line, stretch, result.transcript, ids)
        await self._ledger.apply(heard, stretch, result.model)
        del self.waiting[stretch.id]
        self.recognised += 1
        if not waiting.heard.done():
            waiting.heard.set_result(heard)
        self._work.set()
