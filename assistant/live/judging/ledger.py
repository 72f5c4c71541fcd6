"""Applies a line's events, and carries each change to the log on disk first and to Redis second."""

import asyncio
import logging
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import replace
from datetime import datetime

from assistant.archive.database import transaction
from assistant.archive.restoring import save_checkpoint
from assistant.archive.store import Archive, Logged
from assistant.audio.stretch import Stretch
from assistant.dispatch.model.events import Decision, Event, Heard
from assistant.dispatch.model.records import Alert, Change, Transmission
from assistant.dispatch.shift import Shift, latest
from assistant.errors import VetelError
from assistant.live.health import Faults
from assistant.live.storing.journal import Journal
from assistant.phrasebook.line import Line
from assistant.state.board import Board
from assistant.state.connection import UNREACHABLE

_log = logging.getLogger(__name__)
SHOWN_TRANSMISSIONS = 300
REMEMBERED_EVENTS = 5000  # an idempotency key is known for at least so many of the line's events
_UNJUDGED_SECONDS = 300  # for so long the screen asks the dispatcher to listen
_FAILING_AFTER = 3  # transmissions in a row


class Ledger:
    def __init__(
        self, restored: tuple[Shift, dict[str, Transmission]], journal: Journal, board: Board, faults: Faults
    ) -> None:
        self.shift, self._shown = restored
        self.line, self.board, self._journal, self._faults = self.shift.line, board, journal, faults
        self.committed = self.shift.state  # as far as it is on disk, or queued for a disk that refuses
        self.on_changes: list[Callable[[list[Change]], None]] = []
        # Each gets the alert and its last state, before it is on disk.
        self.on_alert: list[Callable[[Line, Alert, Alert | None], None]] = []
        self.requests: dict[str, str] = {}  # what was sent with each idempotency key, both as digests
        self._in_step = False
        self._failed_in_a_row = 0
        self._saved = self.shift.chapters[0].first
        self._order = asyncio.Lock()

    @property
    def in_step(self) -> bool:
        """Redis holds what the shift holds."""
        return self._in_step

    async def apply(self, events: Sequence[Event], recording: Stretch | None = None, model: str = "") -> None:
        """With a `recording`, the events are all that was heard in it. Raises VetelError for a refused decision."""
        await asyncio.shield(self._apply(events, recording, model))  # what has been applied must also be logged

    async def _apply(self, events: Sequence[Event], recording: Stretch | None, model: str) -> None:
        async with self._order:
            known = self.shift.state.alerts
            logged = [Logged(self.shift.count, event, await self._step(event), recording, model) for event in events]
            changes = latest(change for entry in logged for change in entry.changes)
            for change in changes:
                if isinstance(change.record, Alert):
                    for listener in self.on_alert:
                        listener(self.line, change.record, known.get(change.key))
            self.remember_requests(event.request for event in events if isinstance(event, Decision))
            self._queue(logged, recording)
            await self._journal.flush()
            self.committed = self.shift.state
            await self._publish(self._with_shown(changes))
        for watcher in self.on_changes:
            watcher(changes)

    def remember_requests(self, requests: Iterable[str]) -> None:
        self.requests.update(request.partition(":")[::2] for request in requests if request)
        while len(self.requests) > REMEMBERED_EVENTS:
            del self.requests[next(iter(self.requests))]

    async def _step(self, event: Event) -> list[Change]:
        try:
            if self.shift.needs_a_replay(event):
                changes = await asyncio.to_thread(self.shift.apply, event)
            else:
                changes = self.shift.apply(event)
        finally:
            failures = self.shift.take_failures()
            for failure in failures:
                _log.error("an event was set aside", exc_info=failure.error, extra={"line": self.line.id})
        has_failed = any(own.at == event.at for own in failures) or (
            isinstance(event, Heard) and "failed" in event.marks
        )
        if has_failed:
            self._tell_unjudged(event.at)
        if isinstance(event, Heard):
            self._failed_in_a_row = self._failed_in_a_row + 1 if has_failed else 0
        return changes

    def _tell_unjudged(self, at: float) -> None:
        time = f"{datetime.fromtimestamp(at, self.line.zone):%H:%M:%S}"
        self._faults.set(f"unjudged:{self.line.id}", time, _UNJUDGED_SECONDS)

    @property
    def is_failing(self) -> bool:
        return self._failed_in_a_row >= _FAILING_AFTER

    def _queue(self, logged: Sequence[Logged], recording: Stretch | None) -> None:
        oldest = self.shift.chapters[0]
        checkpoint = copy(oldest) if oldest.first != self._saved else None
        self._saved, loop = oldest.first, asyncio.get_running_loop()

        def write(archive: Archive, entries: Sequence[Logged]) -> None:
            with transaction(archive.db):
                for entry in entries:
                    archive.log(self.line, self.line.id, entry)
                if recording:
                    archive.finish_recording(recording, self.line.id)
                if checkpoint:
                    save_checkpoint(archive.db, self.line, self.line.id, checkpoint)

        def write_what_can_be(archive: Archive) -> None:
            try:
                write(archive, logged)
            except VetelError:
                raise
            except Exception:  # the events alone are enough for a replay
                _log.exception("an event could not be indexed", extra={"line": self.line.id})
                write(archive, [replace(entry, changes=()) for entry in logged])
                loop.call_soon_threadsafe(self._tell_unjudged, logged[0].event.at)

        times = [entry.event.at for entry in logged]
        self._journal.queue(write_what_can_be, span=(min(times), max(times)) if times else None)

    async def add_machine_text(self, transmission: int, text: str) -> None:
        """It is no event, so the rules never see it."""
        async with self._order:
            self._journal.queue(lambda archive: archive.add_machine_text(self.line, transmission, text))
            await self._journal.flush()
            if shown := self._shown.get(key := str(transmission)):
                self._shown[key] = shown.but(machine_text=text)
                await self._publish([Change("transmissions", key, self._shown[key])])

    def _with_machine_text(self, change: Change) -> Change:
        """A transmission that is judged again keeps the one that it had."""
        if isinstance(change.record, Transmission) and (shown := self._shown.get(change.key)) and shown.machine_text:
            return replace(change, record=change.record.but(machine_text=shown.machine_text))
        return change

    def _with_shown(self, changes: list[Change]) -> list[Change]:
        """The screens keep only the latest transmissions; the changes gain the removal of older ones."""
        changes = [self._with_machine_text(change) for change in changes]
        self._shown |= {c.key: c.record for c in changes if isinstance(c.record, Transmission)}
        dropped = sorted(self._shown, key=int)[: max(0, len(self._shown) - SHOWN_TRANSMISSIONS)]
        for key in dropped:
            del self._shown[key]
        return changes + [Change("transmissions", key, None) for key in dropped]

    async def _publish(self, changes: Sequence[Change]) -> None:
        try:
            if self._in_step:
                await self.board.publish(changes)
        except UNREACHABLE:
            self._in_step = False

    async def forget_before(self, moment: float) -> None:
        """What has expired from the archive leaves the screens too."""
        async with self._order:
            kept = {key: shown for key, shown in self._shown.items() if shown.at >= moment}
            if len(kept) < len(self._shown):
                self._shown = kept
                await self._rebuild()

    async def _rebuild(self) -> None:
        self._in_step = False
        await self.board.rebuild(self.shift.state, self._shown, self.line.places)
        self._in_step = True

    async def keep_in_step(self) -> None:
        """Redis holds only what the log can give again, so after any doubt, or a lost key, it is filled anew."""
        async with self._order:
            try:
                if not await self.board.claim():
                    self._in_step = False
                    self._faults.set(f"writer:{self.line.id}", "another server has taken over this line")
                    return
                self._faults.clear(f"writer:{self.line.id}")
                if not await self.board.is_whole(self.shift.state, self._shown) or not self._in_step:
                    await self._rebuild()
            except (*UNREACHABLE, VetelError):
                self._in_step = False
                raise
