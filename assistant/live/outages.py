"""Writes the server's own outages into the archive, each with its start and its end."""

import asyncio
import logging
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from assistant.archive.annotations import outages
from assistant.archive.annotations.outages import Outage, OutageKind, Pulse
from assistant.archive.store import Archive
from assistant.live.clock import Clock
from assistant.live.line import LiveLine
from assistant.live.storing.journal import Journal

_log = logging.getLogger(__name__)
BEHIND_SECONDS = 10
_PULSE_SECONDS = 1
_KIND_OF_FAULT: dict[str, OutageKind] = {
    "self_test": "not_judging",
    "failing": "not_judging",
    "disk": "not_stored",
    "redis": "not_shown",
    "writer": "not_shown",
}
_Key = tuple[str, OutageKind, str]  # the line, the kind and the channel


def _standing(live: LiveLine, now: float) -> Iterator[Outage]:
    """Each from as far back as it is known to reach."""
    line = live.line.id
    yield from (Outage.begun(line, _KIND_OF_FAULT[name], now) for name in live.faults() if name in _KIND_OF_FAULT)
    if (late := live.intake.late_seconds) >= BEHIND_SECONDS:
        yield Outage.begun(line, "recogniser_behind", now - late)
    for health in live.channels:
        if (state := health.status(now).state) in ("dead", "fault", "stuck"):
            yield Outage.begun(line, "channel_dead", health.last_sound if state == "dead" else now, health.name)


class OutageWatch:
    def __init__(self, folder: Path, lines: Mapping[str, LiveLine], journal: Journal, clock: Clock) -> None:
        self._lines, self._journal, self._clock = lines, journal, clock
        self._open: dict[_Key, Outage] = {}
        self._pulses = outages.read_pulses(folder)  # a line that is no longer served keeps its last one
        self._has_begun = False

    async def begin(self, shadow: bool) -> None:
        now = self._clock.now()

        def note(archive: Archive, line: str) -> None:
            outages.note_start(archive, line, now)
            if outages.note_mode(archive, line, shadow, now, "Vétel"):
                _log.warning("mode switched", extra={"line": line, "reason": "shadow" if shadow else "live"})

        for line in self._lines:
            self._journal.queue(partial(note, line=line))
        self._has_begun = True
        self._beat(has_stopped=False)
        await self._journal.flush()

    def _write_pulses(self, archive: Archive, pulses: Mapping[str, Pulse]) -> None:
        with suppress(OSError):  # the disk's own fault tells of that
            outages.write_pulses(archive, pulses)

    def _beat(self, has_stopped: bool) -> None:
        """Through the journal, so that a pulse never passes the entry that tells of the one before."""
        self._pulses = self._pulses | dict.fromkeys(self._lines, Pulse(self._clock.now(), has_stopped))
        self._journal.queue(partial(self._write_pulses, pulses=self._pulses))

    def _follow(self, standing: Mapping[_Key, Outage]) -> None:
        for key in self._open.keys() - standing.keys():
            self._journal.queue(self._open.pop(key).but(until=self._clock.now()).keep)
        for key in standing.keys() - self._open.keys():
            self._open[key] = standing[key]
            self._journal.queue(standing[key].keep)

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_PULSE_SECONDS)
            now = self._clock.now()
            found = (outage for live in self._lines.values() for outage in _standing(live, now))
            if not self._journal.behind:
                self._beat(has_stopped=False)
            self._follow({(own.line, own.kind, own.channel): own for own in found})
            await self._journal.flush()

    def end(self) -> None:
        if self._has_begun:
            self._follow({})
            self._beat(has_stopped=True)
