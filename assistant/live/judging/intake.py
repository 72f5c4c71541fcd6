"""A line's speech on its way to a verdict: onto the disk, through recognition, and back in the order spoken."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from assistant.archive.store import Archive
from assistant.audio.copies import Copies
from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.audio.stretch import Stretch, StretchAudio
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Alert
from assistant.dispatch.step import step
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.live.judging.journal import Journal
from assistant.live.judging.ledger import Ledger
from assistant.live.judging.machine_texts import MachineTexts
from assistant.live.recognising.recognition import Recognition
from assistant.pipeline.hearing import heard_in
from assistant.speech.engines import with_second_name
from assistant.state.jobs import Result

_log = logging.getLogger(__name__)
_IN_FLIGHT = 32  # further audio waits on disk, so neither memory nor Redis grows under overload
_LONGEST_FORESEEN = 15 * RATE  # longer speech would hold a worker too long at each breath
_FORESEEN_SECONDS = 2  # by then the pause has proved to be the end, or not


@dataclass
class Waiting:
    stretch: Stretch
    pcm: bytes | None  # None once it is only on disk
    since: float = field(default_factory=time.monotonic)
    stored: bool = False
    result: "asyncio.Task[Result] | None" = None
    heard: "asyncio.Future[list[Heard]]" = field(default_factory=asyncio.Future)


class _Foreseen(NamedTuple):
    pcm: bytes
    result: asyncio.Task[Result]
    since: float


class Intake:
    def __init__(
        self, ledger: Ledger, journal: Journal, recognition: Recognition, on_failure: Callable[[], None]
    ) -> None:
        self._ledger, self._journal, self._recognition, self._line = ledger, journal, recognition, ledger.line
        self._on_failure = on_failure
        self.waiting: dict[int, Waiting] = {}
        self._foreseen: dict[object, _Foreseen] = {}  # by source
        self._to_store, self._to_apply = asyncio.Event(), asyncio.Event()
        self._copies = Copies()
        self.machine_texts = MachineTexts(ledger, journal, recognition)
        self.recognised = 0

    @property
    def late_seconds(self) -> float:
        return next((time.monotonic() - waiting.since for waiting in self.waiting.values()), 0)

    def resume(self, stretch: Stretch) -> None:
        """For a recording that an earlier run archived and never recognised."""
        self.waiting[stretch.id] = Waiting(stretch, None, stored=True)
        self._to_apply.set()

    def remember(self, speech: StretchAudio) -> None:
        """For what an earlier run heard, so that a copy of it is still known."""
        self._copies.sift(speech)

    def foresee(self, source: object, samples: Samples) -> None:
        """Speech has paused, and is recognised as if it had ended. That stands only if the very same audio follows.

        It may prove needless, so it is tried only while a worker has nothing else to do.
        """
        if earlier := self._foreseen.pop(source, None):
            earlier.result.cancel()
        if self._recognition.has_an_idle_worker and len(samples) <= _LONGEST_FORESEEN:
            result = asyncio.create_task(self._recognition.recognise(self._line, pcm := to_pcm(samples)))
            self._foreseen[source] = _Foreseen(pcm, result, time.monotonic())

    async def would_raise_an_alarm(self, speech: StretchAudio) -> bool:
        """Whether speech that has not ended is a stop call, or tells of an emergency. Nothing is kept of the trial."""
        result = await self._recognition.recognise(self._line, to_pcm(speech.samples))
        state = self._ledger.shift.state
        try:
            heard = heard_in(self._line, speech.stretch, result.transcript or Transcript(), count(-1, -1))
            raised = [change.record for event in heard for change in step(self._line, state, event, {})[1]]
        except Exception:  # the speech is judged in earnest later, and marked if that fails too
            _log.exception("speech in progress could not be tried")
            return False
        new = (own for own in raised if isinstance(own, Alert) and own.id not in state.alerts)
        return any(alert.severity == "emergency" or alert.kind == "call_unclear" for alert in new)

    def submit(self, speech: StretchAudio) -> list[Waiting]:
        """A copy of earlier speech is archived, and gives no transmission unless it is a stop call."""
        if self._journal.full:
            raise VetelError("the disk is full, and so is the memory that stood in for it")
        return [self._keep(part) for part in self._copies.sift(speech)]

    def _keep(self, speech: StretchAudio) -> Waiting:
        pcm = to_pcm(speech.samples)
        waiting = Waiting(replace(speech.stretch, id=next(self._journal.ids)), pcm)
        if not speech.stretch.needs_recognising:
            waiting.heard.set_result([])
        else:
            self.waiting[waiting.stretch.id] = waiting
            for source in [source for source, early in self._foreseen.items() if early.pcm == pcm][:1]:
                waiting.result = self._foreseen.pop(source).result
            self._send()
            self._to_apply.set()

        def store(archive: Archive) -> None:
            archive.add_recording(self._line.id, self._line.id, waiting.stretch, pcm)
            waiting.stored, waiting.pcm = True, waiting.pcm if waiting.result else None

        self._journal.queue(store, len(pcm))
        self._to_store.set()
        return waiting

    def remove_once_stored(self, spool: Path) -> None:
        self._journal.queue(lambda _: spool.unlink(missing_ok=True))

    def _send(self) -> None:
        for waiting in islice(self.waiting.values(), _IN_FLIGHT):
            waiting.result = waiting.result or asyncio.create_task(self._recognise(waiting))

    async def _recognise(self, waiting: Waiting) -> Result:
        try:
            pcm = waiting.pcm or await self._journal.call(lambda archive: archive.pcm(waiting.stretch.id))
        except VetelError:
            return Result(recording=0, model="", transcript=None)
        return await self._recognition.recognise(self._line, pcm)

    async def store(self) -> None:
        """What the disk has refused is tried again each second. It is recognised all the same."""
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    await self._to_store.wait()
            self._to_store.clear()
            if self._journal.behind:
                await self._journal.flush()
            for source, early in list(self._foreseen.items()):
                if time.monotonic() - early.since > _FORESEEN_SECONDS:
                    self._foreseen.pop(source).result.cancel()

    async def apply(self) -> None:
        try:
            while True:
                await self._to_apply.wait()
                self._to_apply.clear()
                while self.waiting:
                    self._send()
                    first = next(iter(self.waiting.values()))
                    assert first.result
                    await self._apply(first, await first.result)
        finally:
            results = [waiting.result for waiting in self.waiting.values() if waiting.result]
            results += [early.result for early in self._foreseen.values()]
            for result in results:
                result.cancel()
            await asyncio.gather(*results, return_exceptions=True)

    def _heard_in(self, stretch: Stretch, transcript: Transcript | None) -> list[Heard]:
        """Speech that could not be recognised still stands in the transcript, where it can be listened to."""
        if transcript is not None:
            try:
                return heard_in(self._line, stretch, transcript, self._journal.ids)
            except Exception:
                _log.exception("the words could not be read", extra={"recording": stretch.id})
        self._on_failure()
        if stretch.copy:
            return []
        failed = Heard(
            id=next(self._journal.ids),
            at=stretch.at,
            end=stretch.end,
            transcript=Transcript(),
            speaker=stretch.speaker,
            channel=stretch.channel,
            marks=(*stretch.marks, "failed"),
            caller=stretch.caller,
        )
        return [failed]

    async def _apply(self, waiting: Waiting, result: Result) -> None:
        heard = self._heard_in(waiting.stretch, result.transcript)
        await self._ledger.apply(heard, waiting.stretch, with_second_name(result.model, result.second_model == "used"))
        if result.second_model:
            self.machine_texts.take(heard, waiting.stretch)
        del self.waiting[waiting.stretch.id]
        self.recognised += 1
        if not waiting.heard.done():
            waiting.heard.set_result(heard)
