"""Now and then a known recording goes the whole way to a verdict. It touches neither the trains nor the archive."""

import asyncio
import logging
from collections.abc import Sequence
from contextlib import suppress

from assistant.audio.samples import to_pcm
from assistant.inputs import sample
from assistant.live.health import Faults
from assistant.live.recognising.recognition import Recognition
from assistant.phrasebook.line import Line
from assistant.pipeline.sample_verdicts import problem_with

_log = logging.getLogger(__name__)
PATIENCE_SECONDS = 20  # for each piece of speech
_GIVE_WAY_TIMES, _GIVE_WAY_SECONDS = 10, 0.1
_FIRST_SECONDS, _AGAIN_SECONDS = 10, 5


class SelfTest:
    def __init__(self, recognition: Recognition, lines: Sequence[Line], faults: Faults) -> None:
        self._recognition, self._lines, self._faults = recognition, lines, faults
        self._due = asyncio.Event()
        self.passed: dict[str, int] = {line.id: 0 for line in lines}

    def hasten(self) -> None:
        """Recognition has just failed, which may be the fault of that one recording or of them all."""
        self._due.set()

    async def _give_way(self) -> None:
        """To live speech, but not for ever, or a stuck queue would go unnoticed."""
        for _ in range(_GIVE_WAY_TIMES):
            if self._recognition.outstanding:
                await asyncio.sleep(_GIVE_WAY_SECONDS)

    async def _problem_on(self, line: Line) -> str:
        transcripts, model = [], ""
        for speech in await asyncio.to_thread(sample.speech):
            await self._give_way()
            try:
                async with asyncio.timeout(PATIENCE_SECONDS):
                    result = await self._recognition.recognise(line, to_pcm(speech.samples))
            except TimeoutError:
                return f"no worker answered in {PATIENCE_SECONDS} s"
            if result.transcript is None:
                return "the recogniser failed"
            transcripts.append(result.transcript)
            model = result.model
        return problem_with(line, transcripts, model)

    async def _try(self, line: Line) -> bool:
        try:
            problem = await self._problem_on(line)
        except Exception as error:
            _log.exception("the self-test failed")
            problem = f"it ended in {type(error).__name__}"
        if problem:
            self._faults.set(f"self_test:{line.id}", problem)
        else:
            self._faults.clear(f"self_test:{line.id}")
            self.passed[line.id] += 1
        return not problem

    async def run(self, seconds: float) -> None:
        wait = min(seconds, _FIRST_SECONDS)
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._due.wait()
            self._due.clear()
            passed = [await self._try(line) for line in self._lines]
            wait = seconds if all(passed) else min(seconds, _AGAIN_SECONDS)
