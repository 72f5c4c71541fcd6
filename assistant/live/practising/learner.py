"""Runs `vetel learn` beside the server, in a process of its own, and follows its progress."""

import asyncio
import json
import os
import signal
import sys
from contextlib import suppress

from assistant.errors import VetelError
from assistant.language.words import Record
from assistant.live.settings import ServerSettings

_STOP_SECONDS = 3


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

    def start(self, by: str, only_measure: bool) -> None:
        if self.run.running:
            raise VetelError("learning or measuring is already under way")
        flags = [f"--{name}={value}" for name, value in self._settings.recogniser if value]
        flags += [f"--data={self._settings.data}", f"--by={by}", "--json", *(["--measure"] if only_measure else [])]
        self.run = Run(running=True, only_measures=only_measure, stage="gathering")
        self._task = asyncio.create_task(self._follow(flags))

    async def _follow(self, flags: list[str]) -> None:
        pipe, problem = asyncio.subprocess.PIPE, ""
        try:
            command = sys.executable, "-m", "assistant", "learn", *flags
            child = await asyncio.create_subprocess_exec(
                *command, stdout=pipe, stderr=pipe, process_group=0, limit=2**24
            )
            problem = await self._outcome(child)
        except OSError as error:
            problem = f"learning could not start: {error.strerror}"
        finally:
            self.run = self.run.but(running=False, problem=problem)

    async def _outcome(self, child: asyncio.subprocess.Process) -> str:
        assert child.stdout and child.stderr
        complaints, is_finished = asyncio.create_task(child.stderr.read()), False
        try:
            async for row in child.stdout:
                news = json.loads(row)
                if not (is_finished := "stage" not in news):
                    self.run = self.run.but(stage=news["stage"], share=news["share"])
            await child.wait()
        finally:
            await _end(child)
        last = (await complaints).decode(errors="replace").strip().rpartition("\n")[2]
        if is_finished:
            return ""
        if last.startswith("vetel: "):
            return last.removeprefix("vetel: ")
        return f"learning ended without a result: {last or f'exit status {child.returncode}'}"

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
