"""Takes in the timetable file that the settings name whenever it changes, and tells when a timetable has ended."""

import asyncio
import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from assistant.archive.chain import digest_of
from assistant.dispatch.model.events import TimetableSet
from assistant.dispatch.model.records import Plan
from assistant.dispatch.model.timetable import Timetable
from assistant.errors import VetelError
from assistant.inputs.timetable import read_timetable
from assistant.inputs.timetable_notes import validity_on
from assistant.live.health import Faults
from assistant.live.line import LiveLine
from assistant.live.settings import ServerSettings

_log = logging.getLogger(__name__)
_WATCH_SECONDS, _VALIDITY_SECONDS = 2, 0.2
_ADDED_IN_FORMAT_9: Any = {
    "timezone": True,
    "notes": True,
    "workings": {"__all__": {"repeat": True, "days": {"seasons", "breaks"}}},
}


def _digest(timetable: Timetable) -> str:
    """One that an earlier release could hold keeps the digest that it had then, or an upgrade would undo an upload."""
    workings = timetable.workings
    is_plain = not (timetable.timezone or any(own.repeat or own.days.seasons or own.days.breaks for own in workings))
    return digest_of(timetable.model_dump_json(exclude=_ADDED_IN_FORMAT_9 if is_plain else None))


async def watch_validity(live: LiveLine, faults: Faults) -> None:
    """A timetable that has ended, or not yet begun, is a fault for as long as it is in force."""
    fault, seen = f"timetable_void:{live.line.id}", None
    while True:
        if (live.plan.since, live.today) != seen:
            seen = live.plan.since, live.today
            if cause := live.plan.timetable and validity_on(live.plan.timetable, live.today):
                faults.set(fault, cause)
            else:
                faults.clear(fault)
        await asyncio.sleep(_VALIDITY_SECONDS)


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
            if starting and not self._live.plan.timetable:
                raise
            self._faults.set(self._fault, error)
            self._plan_at_fault = self._live.plan
            return
        self._faults.clear(self._fault)
        if (digest := _digest(timetable)) != self._live.plan.file_digest:
            for note in timetable.notes:
                _log.warning("%s", note["en"])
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
            elif self._live.plan is not self._plan_at_fault:  # an upload has put things right
                self._faults.clear(self._fault)
