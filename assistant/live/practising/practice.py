"""People's readings and drills. They have a recogniser and a thread of their own, and reach no line and no archive."""

import asyncio
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random
from typing import TypeVar

from assistant.audio.samples import RATE, Samples
from assistant.errors import CodedError
from assistant.language.words import Record, Transcript
from assistant.learning import drills
from assistant.learning.prompts import prompt_for
from assistant.learning.readings import Reader, Readings
from assistant.learning.takes import Flaw, flaw_of, speech_in
from assistant.live.recognising.models import ModelInUse
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.engines import EngineSettings, Recogniser, load_recogniser

_T = TypeVar("_T")


class Take(Record):
    heard: str
    flaw: Flaw  # "" if it was kept


def _agreed(readings: Readings, name: str) -> Reader:
    if (reader := readings.reader(name)) is None:
        raise CodedError("not_agreed")
    return reader


class Practice:
    def __init__(self, data: Path, model: ModelInUse) -> None:
        self._data, self._model, self._random = data, model, Random()
        self._thread = ThreadPoolExecutor(1, "practice")
        self._loaded: tuple[EngineSettings, Recogniser, Callable[[Samples], Matrix]] | None = None
        self._tasks: dict[str, drills.Task] = {}  # by person

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)

    async def use(self, action: Callable[[Readings], _T]) -> _T:
        def run() -> _T:
            with Readings(self._data) as readings:
                return action(readings)

        return await asyncio.get_running_loop().run_in_executor(self._thread, run)

    def _ears(self) -> tuple[Recogniser, Callable[[Samples], Matrix]]:
        """The recogniser in use, and one of Vétel's own acoustic models, which alone can check a take."""
        from assistant.speech.acoustic.phones import AcousticModel

        if self._loaded is None or self._loaded[0] != self._model.engine:
            engine = self._model.engine
            own = Model.load(engine.model if engine.is_own_model and engine.model else DEFAULT_MODEL)
            self._loaded = engine, load_recogniser(engine), AcousticModel(own).log_probs
        return self._loaded[1:]

    async def take(self, name: str, line: Line, number: int, recorded: Samples, is_whole: bool) -> Take:
        def check(readings: Readings) -> Take:
            reader, samples = _agreed(readings, name), speech_in(recorded)
            if number != reader.next_prompt:
                raise CodedError("another_prompt", "prompt")
            if not len(samples):
                return Take(heard="", flaw="silent")
            (recogniser, log_probs), prompt = self._ears(), prompt_for(line, reader.id, number)
            flaw = flaw_of(samples, log_probs(samples), prompt.text) if is_whole else "broken"
            if not flaw:
                readings.add(reader, line.id, prompt, samples)
            elif flaw == "other_words":
                readings.count_refusal(reader)
            return Take(heard=recogniser.recognise(samples, line).text, flaw=flaw)

        return await self.use(check)

    async def check_agreed(self, name: str) -> None:
        await self.use(lambda readings: _agreed(readings, name))

    async def skip(self, name: str, number: int) -> None:
        await self.use(lambda readings: readings.skip(_agreed(readings, name), number))

    async def forget(self, name: str) -> None:
        self._tasks.pop(name, None)
        await self.use(lambda readings: readings.forget(name))

    async def new_task(self, name: str, line: Line, kind: drills.Kind) -> drills.Task:
        await self.check_agreed(name)
        self._tasks[name] = drills.new_task(line, kind, self._random)
        return self._tasks[name]

    def task(self, name: str, kind: drills.Kind | None = None) -> drills.Task:
        task = self._tasks.get(name)
        if task is None or kind not in (None, task.kind):
            raise CodedError("no_such_drill")
        return task

    async def voice(self, name: str) -> bytes:
        """As WAV."""
        text, pipe = self.task(name).spoken, asyncio.subprocess.PIPE
        child = await asyncio.create_subprocess_exec(
            sys.executable, "-m", "assistant.learning.voice", stdin=pipe, stdout=pipe
        )
        wav, _ = await child.communicate(text.encode())
        if child.returncode:
            raise CodedError("synthesiser_failed")
        return wav

    async def _settle(self, name: str, task: drills.Task, outcome: drills.Outcome) -> drills.Outcome:
        if self._tasks.get(name) is task:
            del self._tasks[name]
            await self.use(lambda readings: readings.add_drill(_agreed(readings, name), task.kind, outcome.outcome))
        return outcome

    async def read_back(self, name: str, recorded: Samples, is_whole: bool) -> drills.Outcome:
        """The recording is not kept."""
        task = self.task(name, "read_back")
        if not is_whole:
            raise CodedError("sound_broke_up")

        def judge(_: Readings) -> drills.Outcome:
            samples = speech_in(recorded)
            transcript = self._ears()[0].recognise(samples, task.line) if len(samples) else Transcript()
            if not transcript.words:
                raise CodedError("no_speech")
            return drills.judge_readback(task, transcript, len(samples) / RATE)

        return await self._settle(name, task, await self.use(judge))

    async def call_it(self, name: str, right: bool) -> drills.Outcome:
        task = self.task(name, "catch")
        return await self._settle(name, task, drills.judge_judgement(task, right))
