"""Runs `vetel learn` beside the server, in a process of its own, and follows its progress."""

import asyncio
import json
import os
import signal
import sys
from contextlib import suppress

from assistant.errors import CodedError
from assistant.language.words import Record
from assistant.live.settings import ServerSettings

_STOP_SECONDS = 3
_FOR_WANT_OF_SPEECH = ("no_pair_read", "too_little_speech", "readings_silent", "no_word_heard", "none_kept_back")


class Run(Record):
    running: bool = False
    only_measures: bool = False
    stage: str = ""
    share: float = 0
    stopped: bool = False
    problem: str = ""


class Learner:
    def __init__(self, settings: ServerSettings) -> None:
        self.run, self._settings = Run(), settings
        self._task: asyncio.Task[None] | None = None
        self._problem: CodedError | None = None
        self._readings = 0  # that there were when the last run began

    def problem(self, readings: int) -> CodedError | None:
        """Why the last run gave nothing, unless that was for want of speech and more has been read since."""
        is_outdated = self._problem and self._problem.code in _FOR_WANT_OF_SPEECH and readings != self._readings
        return None if is_outdated else self._problem

    def note_more_speech(self) -> None:
        self._readings = -1

    def start(self, by: str, only_measure: bool, readings: int) -> None:
        if self.run.running:
            raise CodedError("already_learning")
        flags = [f"--{name}={value}" for name, value in self._settings.recogniser if value]
        flags += [f"--data={self._settings.data}", f"--by={by}", "--json", *(["--measure"] if only_measure else [])]
        self.run = Run(running=True, only_measures=only_measure, stage="gathering")
        self._problem, self._readings = None, readings
        self._task = asyncio.create_task(self._follow(flags))

    async def _follow(self, flags: list[str]) -> None:
        pipe = asyncio.subprocess.PIPE
        try:
            command = sys.executable, "-m", "assistant", "learn", *flags
            child = await asyncio.create_subprocess_exec(
                *command, stdout=pipe, stderr=pipe, process_group=0, limit=2**24
            )
            self._problem = await self._outcome(child)
        except OSError as error:
            self._problem = CodedError("learning_did_not_start", reason=error.strerror)
        finally:
            self.run = self.run.but(running=False)

    async def _outcome(self, child: asyncio.subprocess.Process) -> CodedError | None:
        assert child.stdout and child.stderr
        complaints, news = asyncio.create_task(child.stderr.read()), {}
        try:
            async for row in child.stdout:
                news = json.loads(row)
                if "stage" in news:
                    self.run = self.run.but(stage=news["stage"], share=news["share"])
            await child.wait()
        finally:
            await _end(child)
        last = (await complaints).decode(errors="replace").strip().rpartition("\n")[2]
        if "code" in news:
            return CodedError(news["code"], **news["values"]).at(news["file"])
        if news and "stage" not in news:
            return None
        return CodedError("learning_gave_nothing", reason=last or f"exit status {child.returncode}")

    async def stop(self) -> None:
        if self._task and self.run.running:
            self._task.cancel()
            await asyncio.wait([self._task])
            self.run = self.run.but(running=False, stopped=True)


async def _end(child: asyncio.subprocess.Process) -> None:
    """It is asked first, so that it can remove its temporary files."""
    for number in signal.SIGTERM, signal.SIGKILL:
        if child.returncode is None:
            with suppress(ProcessLookupError, TimeoutError):
                os.killpg(child.pid, number)
                await asyncio.wait_for(child.wait(), _STOP_SECONDS)
