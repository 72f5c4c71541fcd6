"""A line's speech on its way to a verdict: onto the disk, through recognition, and back in the order spoken."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count, islice, takewhile
from pathlib import Path

from assistant.archive.store import Archive
from assistant.audio.copies import Copies
from assistant.audio.samples import Samples, from_pcm, to_pcm
from assistant.audio.stretch import Stretch, StretchAudio
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Alert
from assistant.dispatch.step import step
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.live.judging.foresight import Foresight
from assistant.live.judging.ledger import Ledger
from assistant.live.judging.machine_texts import MachineTexts
from assistant.live.judging.small_talk import SmallTalk, glimpse_of, is_small_talk
from assistant.live.recognising.recognition import Recognition
from assistant.live.storing.journal import Journal
from assistant.pipeline.hearing import heard_in
from assistant.speech.engines import with_second_name
from assistant.state.jobs import Result

_log = logging.getLogger(__name__)
_IN_FLIGHT = 32  # further audio waits on disk, so neither memory nor Redis grows under overload
_BEHIND_SECONDS = 1  # once speech has waited so long, small talk makes way


@dataclass
class Waiting:
    stretch: Stretch
    pcm: bytes | None  # None once it is only on disk
    since: float = field(default_factory=time.monotonic)
    stored: bool = False
    result: "asyncio.Task[Result | None] | None" = None  # it gives None if a glimpse showed only small talk
    is_put_off: bool = False
    has_made_way: bool = False
    heard: "asyncio.Future[list[Heard]]" = field(default_factory=asyncio.Future)


class Intake:
    def __init__(
        self, ledger: Ledger, journal: Journal, recognition: Recognition, on_failure: Callable[[], None]
    ) -> None:
        self._ledger, self._journal, self._recognition, self._line = ledger, journal, recognition, ledger.line
        self._on_failure = on_failure
        self.waiting: dict[int, Waiting] = {}
        self._foresight, self._small_talk = Foresight(self._line, recognition), SmallTalk()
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

    def foresee(self, source: object, samples: Samples | None) -> None:
        self._foresight.foresee(source, samples)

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
            waiting.result = self._foresight.take(pcm)
            self._send()
            self._to_apply.set()

        def store(archive: Archive) -> None:
            archive.add_recording(self._line.id, self._line.id, waiting.stretch, pcm)
            waiting.stored, waiting.pcm = True, waiting.pcm if waiting.result else None

        self._journal.queue(store, len(pcm), (waiting.stretch.at, waiting.stretch.end))
        self._to_store.set()
        return waiting

    def remove_once_stored(self, spool: Path) -> None:
        self._journal.queue(lambda _: spool.unlink(missing_ok=True))

    def _in_turn(self) -> Iterator[Waiting]:
        return (waiting for waiting in self.waiting.values() if not waiting.is_put_off)

    def _send(self) -> None:
        ahead = list(islice(self._in_turn(), _IN_FLIGHT))
        is_behind = any(time.monotonic() - own.since > _BEHIND_SECONDS and not own.has_made_way for own in ahead)
        for waiting in ahead:
            if waiting.result is None:
                glimpses = (
                    is_behind and not waiting.has_made_way and self._small_talk.is_worth_a_glimpse(waiting.stretch)
                )
                waiting.result = asyncio.create_task(self._recognise(waiting, glimpses))

    async def _recognise(self, waiting: Waiting, glimpses: bool) -> Result | None:
        try:
            pcm = waiting.pcm or await self._journal.call(lambda archive: archive.pcm(waiting.stretch.id))
        except VetelError:
            return Result(recording=0, model="", transcript=None)
        if glimpses:
            glimpse = await self._recognition.recognise(self._line, to_pcm(glimpse_of(from_pcm(pcm))))
            if self._is_small_talk(glimpse):
                return None
        return await self._recognition.recognise(self._line, pcm)

    def _is_small_talk(self, result: Result) -> bool:
        try:
            return is_small_talk(self._line, result.transcript)
        except Exception:  # it is judged in its turn, and marked if that fails too
            _log.exception("the words could not be read")
            return False

    async def store(self) -> None:
        """What the disk has refused is tried again each second. It is recognised all the same."""
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(1):
                    await self._to_store.wait()
            self._to_store.clear()
            if self._journal.behind:
                await self._journal.flush()
            self._foresight.forget_old()

    async def apply(self) -> None:
        try:
            while True:
                await self._to_apply.wait()
                self._to_apply.clear()
                while self.waiting:
                    await self._take_the_next()
        finally:
            results = [waiting.result for waiting in self.waiting.values() if waiting.result]
            results += self._foresight.results()
            for result in results:
                result.cancel()
            await asyncio.gather(*results, return_exceptions=True)

    async def _take_the_next(self) -> None:
        """The order spoken is kept within each channel, and among all speech that is no small talk."""
        if (first := next(self._in_turn(), None)) is None:
            first = next(iter(self.waiting.values()))
            first.is_put_off = False
        self._send()
        assert first.result
        result = await first.result
        is_small_talk = result is None or self._is_small_talk(result)
        earlier = self._put_off_before(first)
        if not first.has_made_way:
            self._small_talk.count(is_small_talk)
        if result is None:
            first.result, first.has_made_way = None, True
            first.pcm = None if first.stored else first.pcm
            first.is_put_off = self._small_talk.may_wait(first.stretch)
        elif not earlier:
            if not is_small_talk:
                self._small_talk.note_work(first.stretch)
            await self._apply(first, result, is_small_talk)
        elif is_small_talk:
            first.is_put_off = first.has_made_way = True
        else:
            for waiting in earlier:
                waiting.is_put_off = False

    def _put_off_before(self, waiting: Waiting) -> list[Waiting]:
        """On its own channel."""
        earlier = takewhile(lambda other: other is not waiting, self.waiting.values())
        return [other for other in earlier if other.stretch.channel == waiting.stretch.channel]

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

    async def _apply(self, waiting: Waiting, result: Result, is_small_talk: bool) -> None:
        heard = self._heard_in(waiting.stretch, result.transcript)
        if is_small_talk and waiting.has_made_way:  # all that has overtaken it need not be judged again
            heard = [event.but(resolution=None) for event in heard]
        await self._ledger.apply(heard, waiting.stretch, with_second_name(result.model, result.second_model == "used"))
        if result.second_model:
            self.machine_texts.take(heard, waiting.stretch)
        del self.waiting[waiting.stretch.id]
        self.recognised += 1
        if not waiting.heard.done():
            waiting.heard.set_result(heard)
