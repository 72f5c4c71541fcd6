"""Tells the screens of what the archive has lost: spans of time, and recordings."""

import asyncio
import sqlite3
import time
from collections.abc import Awaitable, Callable
from datetime import tzinfo

from assistant.archive import sound
from assistant.archive.annotations import losses
from assistant.archive.annotations.losses import LostSpan
from assistant.archive.database import is_damage
from assistant.archive.store import Archive
from assistant.errors import VetelError
from assistant.live.health import Faults
from assistant.live.storing.rescue import OpenPath
from assistant.live.storing.reserve import Reserve

_LOOK_SECONDS = 3
_AT_A_TIME = 500  # the newest recordings, and as many older ones in turn
_GRAVE_SECONDS = 2 * 3600  # by then the trains that were sent in a lost span have arrived
_Reasons = dict[str, str]
_Reader = Callable[[Callable[[Archive], _Reasons]], Awaitable[_Reasons]]


def note_earlier_losses(archive: Archive, reserve: Reserve) -> None:
    """At a start, before anything else is written."""
    if span := losses.cut_off(archive):
        LostSpan.found("replaced", *span).keep(archive)
    if span := reserve.unstored:
        LostSpan.found("unstored", *span).keep(archive)
        reserve.note_unstored(None)


class LossWatch:
    def __init__(self, faults: Faults, zone: tzinfo) -> None:
        self._faults, self._zone = faults, zone
        self._missing: set[int] = set()
        self._looked_past = 0
        self.open_paths: dict[str, OpenPath] = {}  # by the fault that tells that it is gone

    def _missing_recordings(self, archive: Archive) -> list[str]:
        newest = archive.db.execute("SELECT id FROM recordings ORDER BY id DESC LIMIT ?", (_AT_A_TIME,)).fetchall()
        query = "SELECT id FROM recordings WHERE id > ? ORDER BY id LIMIT ?"
        older = archive.db.execute(query, (self._looked_past, _AT_A_TIME)).fetchall()
        self._looked_past = older[-1][0] if len(older) == _AT_A_TIME else 0
        suspects = {key for (key,) in newest + older}.union(sorted(self._missing)[:_AT_A_TIME])
        missing = losses.missing_recordings(archive, suspects)
        self._missing = self._missing - suspects | missing.keys()
        return list(missing.values())

    def _look(self, archive: Archive) -> _Reasons:
        spans, missing = losses.unaccepted(archive), self._missing_recordings(archive)
        fresh = [span for span in spans if time.time() - span.found_at < _GRAVE_SECONDS]
        strays = sound.count_set_apart(archive.folder)
        return {
            "lost": "; ".join(span.times(self._zone) for span in fresh),
            "lost_earlier": "; ".join(span.times(self._zone) for span in spans if span not in fresh),
            "missing_audio": f"{missing[0]} ({len(self._missing)})" if missing else "",
            "orphans": f"{sound.ORPHANS}/ ({strays})" if strays else "",
        }

    async def look(self, read: _Reader) -> None:
        reasons = {name: str(own.path) if own.is_gone else "" for name, own in self.open_paths.items()}
        try:
            reasons |= await read(self._look)
        except (VetelError, sqlite3.Error) as error:
            if is_damage(error):  # for any other, the journal has a fault
                reasons["archive_damaged"] = str(error)
        for name, reason in reasons.items():
            if reason:
                self._faults.set(name, reason)
            else:
                self._faults.clear(name)

    async def run(self, read: _Reader) -> None:
        while True:
            await asyncio.sleep(_LOOK_SECONDS)
            await self.look(read)
