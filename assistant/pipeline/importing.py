"""Adds old recordings and transcripts to the archive, as shifts of their own that never touch the live trains.

All audio is archived first and recognised second, and each step is a transaction, so a second run goes on from
wherever the first one stopped.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, tzinfo
from itertools import islice
from pathlib import Path

from assistant.archive import chain
from assistant.archive.database import transaction
from assistant.archive.locks import exclusively
from assistant.archive.restoring import save_checkpoint
from assistant.archive.store import Archive, Logged
from assistant.audio.samples import from_pcm, to_pcm
from assistant.audio.stretch import Stretch, StretchAudio
from assistant.dispatch.model.events import Event, Heard, InputEnded, TimetableSet
from assistant.dispatch.model.records import Plan
from assistant.dispatch.model.timetable import Timetable
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.files.digests import sha256_of
from assistant.inputs import table
from assistant.inputs.calls import Call
from assistant.inputs.folders import (
    Player,
    Remarks,
    TimedCall,
    by_their_starts,
    calls_in,
    one_after_another,
    streams_of,
)
from assistant.inputs.playback import DISPATCHER_OUT, Naming, Progress
from assistant.inputs.stamps import RecordingStart
from assistant.inputs.transcript import ending_by, has_dates, read_transcript
from assistant.phrasebook.line import Line
from assistant.pipeline.free_speech import machine_text_of
from assistant.pipeline.hearing import heard_in, swapped, swapped_channels
from assistant.speech.engines import Recogniser, models_of, second_model_trouble

_BATCH = 40


@dataclass
class ImportSummary:
    added: int = 0  # files
    known: int = 0
    transmissions: int = 0
    alerts: int = 0
    failed: list[str] = field(default_factory=list)


def _digest(line: Line, path: Path) -> str:
    try:
        return f"{line.id}:{sha256_of(path)}"
    except OSError as error:
        raise VetelError(f"{path}: {error.strerror}") from error


def _timetable_in_force(shift: Shift) -> Timetable | None:
    return shift.state.plan.get("", Plan()).timetable


class Importer:
    def __init__(
        self,
        archive: Archive,
        line: Line,
        recogniser: Callable[[], Recogniser],
        tell: Callable[[str], None],
        timetable: Timetable | None = None,
    ) -> None:
        self._archive, self._line, self._recogniser, self._tell = archive, line, recogniser, tell
        self._timetable = timetable
        self.outcome = ImportSummary()

    def run(
        self, source: Path, start: float | None, progress: Callable[[str], Progress], name_zone: tzinfo | None = None
    ) -> None:
        if not source.exists():
            raise VetelError(f"{source}: no such file or folder")
        self._archive.note_line(self._line)
        with exclusively(self._archive.folder, "import", "another import is running in this data folder"):
            if source.suffix.lower() in table.SUFFIXES and source.is_file():
                self._transcript(source, start, progress(source.name))
                return
            stream = f"import:{self._line.id}:{chain.digest_of(str(source.resolve()))[:16]}"
            naming, remarks = Naming("import", callers=DISPATCHER_OUT), Remarks(failures=self.outcome.failed)
            player = Player(naming, remarks, lambda call: progress(call.path.name), source.is_file())
            timed = self._timed(calls_in(source, remarks), start, name_zone or self._line.zone, remarks)
            self._archive_audio(timed, stream, player)
            player.account_for(self._recognise(stream, progress("recognising")))
            for note in remarks.notes:
                self._tell(note)

    def _say_start(self, path: Path, start: float, source: str) -> None:
        self._tell(f"{path}: starts {datetime.fromtimestamp(start, self._line.zone):%Y-%m-%d %H:%M:%S}, from {source}")

    def _is_known(self, digest: str) -> bool:
        known = self._archive.is_imported(digest)
        self.outcome.known += known
        return known

    @staticmethod
    def _timed(calls: Sequence[Call], start: float | None, zone: tzinfo, remarks: Remarks) -> list[TimedCall]:
        def by_modification(call: Call) -> RecordingStart:
            return RecordingStart(call.path.stat().st_mtime - call.seconds, "the file's modification time", None)

        def start_of(call: Call) -> RecordingStart:
            stated, written = call.stated_start(zone), by_modification(call)
            is_of_that_day = stated and stated.is_only_a_day and 0 <= written.at - stated.at < (stated.resolution or 0)
            return written if stated is None or is_of_that_day else stated

        if start is not None:
            return one_after_another(calls, start, "--start")
        return by_their_starts([TimedCall(call, start_of(call)) for call in calls], remarks)

    def _archive_audio(self, timed: Sequence[TimedCall], stream: str, player: Player) -> None:
        """A file counts as imported once all its speech is in the archive."""
        digests = {own.path: _digest(self._line, own.path) for each in timed for own in each.call.recordings}
        new = []
        for each in timed:
            known = [self._is_known(digests[own.path]) for own in each.call.recordings]
            if not all(known):
                new.append(each)
        for calls in streams_of(new):
            for each in calls:
                self._say_start(each.call.path, each.start.at, each.start.source)
            for speech in player.play(calls):
                self._keep(stream, speech)
            for own in (own for each in calls if each.call.path not in player.failed for own in each.call.recordings):
                self._archive.note_import(digests[own.path], own.path)
                self.outcome.added += 1

    def _keep(self, stream: str, speech: StretchAudio) -> None:
        if not self._archive.has_recording(stream, speech.stretch):
            stretch = replace(speech.stretch, id=self._archive.reserve_ids(1)[0])
            self._archive.add_recording(self._line.id, stream, stretch, to_pcm(speech.samples))

    def _ids(self) -> Iterator[int]:
        while True:
            yield from self._archive.reserve_ids(_BATCH)

    def _apply(self, shift: Shift, stream: str, event: Event, recording: Stretch | None = None) -> None:
        before, known = shift.count, shift.state.alerts
        changes = shift.apply(event)
        model = models_of(self._recogniser()) if recording else ""
        self._archive.log(self._line, stream, Logged(before, event, changes, recording, model))
        for failure in shift.take_failures():
            self.outcome.failed.append(f"{datetime.fromtimestamp(failure.at, self._line.zone):%H:%M:%S}: {failure}")
        self.outcome.transmissions += isinstance(event, Heard)
        self.outcome.alerts += sum(c.table == "alerts" and c.key not in known for c in changes)

    def _end(self, shift: Shift, stream: str) -> None:
        last = next((chapter.events[-1] for chapter in reversed(shift.chapters) if chapter.events), None)
        if isinstance(last, Heard):
            self._apply(shift, stream, InputEnded(at=last.end))
        save_checkpoint(self._archive.db, self._line, stream, shift.chapters[0])

    def _recognise(self, stream: str, progress: Progress) -> list[tuple[float, float]]:
        """Returns the start and end of each transmission."""
        waiting = sorted(self._archive.recordings(stream, waiting=True), key=lambda stretch: stretch.end)
        shift, ids, swap, spans = self._archive.restore(self._line, stream)[0], self._ids(), set[str](), []
        if waiting and (trouble := second_model_trouble(self._recogniser())):
            self._tell(f"{trouble}.")
        if waiting and self._timetable and self._timetable != _timetable_in_force(shift):
            self._apply(shift, stream, TimetableSet(at=waiting[0].at, by="", timetable=self._timetable))
        for first in range(0, len(waiting), _BATCH):
            heard: list[tuple[Stretch, list[Heard]]] = []
            texts: dict[int, str] = {}
            for stretch in waiting[first : first + _BATCH]:
                samples = from_pcm(self._archive.pcm(stretch.id))
                found = heard_in(self._line, stretch, self._recogniser().recognise(samples, self._line), ids)
                heard.append((stretch, found))
                texts |= {e.id: machine_text_of(self._recogniser(), self._line, e, stretch, samples) for e in found}
                progress(first + len(heard), len(waiting))
            events = [swapped(event, swap) for _, found in heard for event in found]
            spans += [(event.at, event.end) for event in events]
            for channel in swapped_channels(self._line, events):
                swap ^= {channel}
                self._tell(f"The dispatcher is on the {'right' if channel in swap else 'left'} side from here on.")
            with transaction(self._archive.db):
                for stretch, found in heard:
                    for event in found:
                        self._apply(shift, stream, swapped(event, swap), stretch)
                        if texts[event.id]:
                            self._archive.add_machine_text(self._line, event.id, texts[event.id])
                    self._archive.finish_recording(stretch, self._line.id)
        self._end(shift, stream)
        return spans

    def _transcript(self, path: Path, start: float | None, progress: Progress) -> None:
        digest, zone, source = _digest(self._line, path), self._line.zone, "--start"
        if self._is_known(digest):
            return
        notes: list[str] = []
        heard, timetable = read_transcript(path, zone, start, notes), self._timetable
        for note in notes:
            self._tell(note)
        if start is None and has_dates(heard):
            source = "the table"
        elif start is None:
            heard, source = ending_by(path, zone, path.stat().st_mtime), "the file's modification date"
            timetable = timetable and timetable.on_any_day()  # that date is only a guess
        self._say_start(path, heard[0].at, source)
        stream = f"import:{digest[: len(self._line.id) + 17]}"
        shift, ids = self._archive.restore(self._line, stream)[0], self._ids()
        if timetable and not shift.count:  # an import that is resumed keeps the timetable that it began with
            self._apply(shift, stream, TimetableSet(at=heard[0].at, by="", timetable=timetable))
        not_rows = 1 if _timetable_in_force(shift) else 0
        remaining = iter(heard[shift.count - not_rows :])
        while batch := [event.but(id=next(ids), channel="import") for event in islice(remaining, _BATCH)]:
            with transaction(self._archive.db):
                for event in batch:
                    self._apply(shift, stream, event)
            progress(shift.count - not_rows, len(heard))
        self._end(shift, stream)
        self._archive.note_import(digest, path)
        self.outcome.added += 1
