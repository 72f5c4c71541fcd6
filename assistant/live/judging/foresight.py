"""Speech that has paused is recognised as if it had ended. That stands only if the very same audio follows."""

import asyncio
import time
from typing import NamedTuple

from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.live.recognising.recognition import Recognition
from assistant.phrasebook.line import Line
from assistant.state.jobs import Result

_LONGEST = 15 * RATE  # longer speech would hold a worker too long at each breath
_KEPT_SECONDS = 2  # by then the pause has proved to be the end, or not


class _Foreseen(NamedTuple):
    pcm: bytes
    result: asyncio.Task[Result]
    since: float


class Foresight:
    def __init__(self, line: Line, recognition: Recognition) -> None:
        self._line, self._recognition = line, recognition
        self._foreseen: dict[object, _Foreseen] = {}  # by source

    def foresee(self, source: object, samples: Samples | None) -> None:
        """None says that the speech has gone on. The work may prove needless, so it never joins a long queue."""
        if earlier := self._foreseen.pop(source, None):
            earlier.result.cancel()
        if samples is not None and len(samples) <= _LONGEST and self._recognition.has_a_short_queue:
            result = asyncio.create_task(self._recognition.recognise(self._line, pcm := to_pcm(samples)))
            self._foreseen[source] = _Foreseen(pcm, result, time.monotonic())

    def take(self, pcm: bytes) -> asyncio.Task[Result] | None:
        source = next((source for source, early in self._foreseen.items() if early.pcm == pcm), None)
        return None if source is None else self._foreseen.pop(source).result

    def forget_old(self) -> None:
        for source, early in list(self._foreseen.items()):
            if time.monotonic() - early.since > _KEPT_SECONDS:
                self.foresee(source, None)

    def results(self) -> list[asyncio.Task[Result]]:
        return [early.result for early in self._foreseen.values()]
