"""Applies a line's events, and carries each change to the log on disk first and to Redis second."""

import asyncio
from collections.abc import Callable, Sequence
from copy import copy

from assistant.archive.database import transaction
from assistant.archive.store import Archive, Logged
from assistant.audio.stretch import Stretch
from assistant.dispatch.events import Event
from assistant.dispatch.records import Alert, Change, Transmission
from assistant.dispatch.shift import Shift, latest
from assistant.live.journal import Journal
from assistant.phrasebook.line import Line
from assistant.state.board import Board
from assistant.state.connection import UNREACHABLE

SHOWN_TRANSMISSIONS = 300


class Ledger:
    def __init__(
        self, line: Line, restored: tuple[Shift, dict[str, Transmission]], journal: Journal, board: Board
    ) -> None:
        self.line, self.board, self._journal = line, board, journal
        self.shift, self._shown = restored
        self.in_step = False  # Redis holds what the shift holds
        self.on_changes: list[Callable[[list[Change]], None]] = []
        self.on_alert: list[Callable[[Line, Alert], None]] = []
        self._saved = self.shift.chapters[0].first
        self._order = asyncio.Lock()

    async def apply(self, events: Sequence[Event], recording: Stretch | None = None, model: str = "") -> None:
        """With a `recording`, the events are all that was heard in it. Raises VetelError for a refused decision."""
        async with self._order:
            known = self.shift.state.alerts
            logged = [Logged(self.shift.count, event, self.shift.apply(event), recording, model) for event in events]
            self._queue(logged, recording)
            await self._journal.flush()
            changes = latest(change for entry in logged for change in entry.changes)
            shown = self._with_shown(changes)
            try:
                if self.in_step:
                    await self.board.publish(shown)
            except UNREACHABLE:
                self.in_step = False
        for watcher in self.on_changes:
            watcher(changes)
        for change in changes:
            if isinstance(change.record, Alert) and change.key not in known:
                for listener in self.on_alert:
                    listener(self.line, change.record)

    def _queue(self, logged: Sequence[Logged], recording: Stretch | None) -> None:
        oldest = self.shift.chapters[0]
        checkpoint = copy(oldest) if oldest.first != self._saved else None
        self._saved = oldest.first

        def write(archive: Archive) -> None:
            with transaction(archive.db):
                for entry in logged:
                    archive.log(self.line, self.line.id, entry)
                if recording:
                    archive.finish_recording(recording, self.line.id)
                if checkpoint:
                    archive.save_checkpoint(self.line.id, checkpoint)

        self._journal.queue(write)

    def _with_shown(self, changes: list[Change]) -> list[Change]:
        """The screens keep only the latest transmissions; the changes gain the removal of older ones."""
        self._shown |= {c.key: c.record for c in changes if isinstance(c.record, Transmission)}
        dropped = sorted(self._shown, key=int)[: max(0, len(self._shown) - SHOWN_TRANSMISSIONS)]
        for key in dropped:
            del self._shown[key]
        return changes + [Change("transmissions", key, None) for key in dropped]

    async def republish(self) -> None:
        async with self._order:
            await self.board.rebuild(self.shift.state, self._shown)
            self.in_step = True
