"""Takes in the timetable file that the settings name, at the start and whenever it changes."""

import asyncio
from collections.abc import Sequence
from pathlib import Path

from assistant.archive.chain import digest_of
from assistant.dispatch.model.events import TimetableSet
from assistant.dispatch.model.records import Plan
from assistant.errors import VetelError
from assistant.inputs.timetable import read_timetable
from assistant.live.health import Faults
from assistant.live.line import LiveLine
from assistant.live.settings import ServerSettings

_WATCH_SECONDS = 2


def timetable_files(settings: ServerSettings, lines: Sequence[str]) -> dict[str, Path]:
    if isinstance(settings.timetable, Path):
        if len(lines) > 1:
            raise VetelError("timetable: with several lines, give each its own under [timetable] in the settings file")
        return {lines[0]: settings.timetable}
    for unknown in (settings.timetable or {}).keys() - set(lines):
        raise VetelError(f"timetable: this server has no line called {unknown}")
    return settings.timetable or {}


class TimetableFile:
    """A file that has not changed does not replace a timetable that was uploaded since."""

    def __init__(self, path: Path, live: LiveLine, faults: Faults) -> None:
        self._path, self._live, self._faults = path, live, faults
        self._fault = f"timetable:{live.line.id}"
        self._seen: tuple[float, int] | None = None
        self._plan_at_fault: Plan | None = None

    @property
    def _plan(self) -> Plan:
        return self._live.ledger.shift.state.plan.get("", Plan())

    def _stamp(self) -> tuple[float, int] | None:
        try:
            return (status := self._path.stat()).st_mtime, status.st_size
        except OSError:
            return None

    async def take_in(self, starting: bool = False) -> None:
        """A mistake leaves the old timetable in force. If there is none, the server does not start without one."""
        self._seen = self._stamp()
        try:
            timetable = await asyncio.to_thread(read_timetable, self._path, self._live.line)
        except VetelError as error:
            if starting and not self._plan.timetable:
                raise
            self._faults.set(self._fault, error)
            self._plan_at_fault = self._plan
            return
        self._faults.clear(self._fault)
        if (digest := digest_of(timetable.model_dump_json())) != self._plan.file_digest:
            event = TimetableSet(at=self._live.clock.now(), by="", timetable=timetable, file_digest=digest)
            await self._live.ledger.apply([event])

    async def watch(self) -> None:
        """A file is read once it has stopped changing, so that half of one is never taken for the whole."""
        last = self._seen
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            last, before = self._stamp(), last
            if last == before != self._seen:
                await self.take_in()
            elif self._plan is not self._plan_at_fault:  # an upload has put things right
                self._faults.clear(self._fault)
