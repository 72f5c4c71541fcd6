"""A recording or a folder of them as streams of speech, in the order spoken. Nothing is left out without a word."""

import re
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from assistant.audio.copies import Copies
from assistant.audio.recording import SUFFIXES
from assistant.audio.stretch import StretchAudio
from assistant.errors import VetelError
from assistant.inputs.calls import Call, leg_of, paired
from assistant.inputs.playback import Naming, Playback, Progress
from assistant.inputs.radios import sidecar_path
from assistant.inputs.stamps import RecordingStart, likelier_zone

FRESH_SECONDS = 600
FOLLOWING_SECONDS = 1.0  # names give whole seconds, so two files this close may have no gap between them
_MOST_NAMES = 10


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)  # audio that could not be read


@dataclass(frozen=True)
class TimedCall:
    call: Call
    start: RecordingStart

    @property
    def end(self) -> float:
        return self.start.at + self.call.seconds


def _natural(path: Path) -> str:
    """So that 2.wav comes before 10.wav."""
    return re.sub(r"\d+", lambda number: number[0].zfill(20), str(path).lower())


def calls_in(source: Path, remarks: Remarks) -> list[Call]:
    """A file with an unknown ending is taken if it proves to be audio."""
    if not source.is_dir():
        if (leg := leg_of(source)) and sum((leg_of(p) or (None,))[0] == leg[0] for p in source.parent.iterdir()) > 1:
            remarks.notes.append(f"{source}: this is one leg of a call; give its folder to have both legs heard")
        return [Call([source])]
    files = sorted((path for path in source.rglob("*") if not path.is_dir() or path.is_symlink()), key=_natural)
    sidecars = {sidecar_path(path) for path in files if path.suffix.lower() in SUFFIXES}
    calls, skipped = [], [path for path in files if path.name.startswith(".") or not path.is_file()]
    for paths in paired([path for path in files if path not in sidecars and path not in skipped]):
        try:
            calls.append(Call(paths))
        except VetelError as error:
            if paths[0].suffix.lower() in SUFFIXES:
                remarks.failures.append(f"{error}; its other leg was left out too" if len(paths) > 1 else str(error))
            else:
                skipped += paths
    if skipped:
        names = ", ".join(str(path.relative_to(source)) for path in skipped[:_MOST_NAMES])
        more = f" and {len(skipped) - _MOST_NAMES} more" if len(skipped) > _MOST_NAMES else ""
        remarks.notes.append(f"{source}: skipped, as hidden or not audio: {names}{more}")
    if not calls:
        raise VetelError(
            "; ".join([f"{source}: the folder holds no recordings", *remarks.failures[:1], *remarks.notes])
        )
    remarks.notes += [call.sidecar_fault for call in calls if call.sidecar_fault]
    return calls


def one_after_another(calls: Sequence[Call], start: float, source: str) -> list[TimedCall]:
    timed: list[TimedCall] = []
    for call in calls:
        timed.append(TimedCall(call, RecordingStart(timed[-1].end if timed else start, source, 0)))
    return timed


def by_their_starts(timed: Sequence[TimedCall], remarks: Remarks) -> list[TimedCall]:
    """A start is known only to its resolution, and within that a call begins after the one before."""
    ordered: list[TimedCall] = []
    for own in sorted(timed, key=lambda own: own.start.at):
        if ordered and 0 < ordered[-1].end - own.start.at <= (own.start.resolution or 0):
            own = replace(own, start=replace(own.start, at=ordered[-1].end))
        ordered.append(own)
    if repeated := [own.call.path.name for own in ordered if own.start.is_repeated]:
        remarks.notes.append(
            f"{', '.join(repeated[:_MOST_NAMES])}: the clock change repeats this hour, and the times of writing do not "
            "tell which pass is meant, so the first was taken and the order may be wrong"
        )
    for own in ordered[-1:]:
        written = own.call.path.stat().st_mtime
        if time.time() - written < FRESH_SECONDS and (zone := likelier_zone(own.start, own.call.seconds, written)):
            remarks.notes.append(f"{own.call.path}: {zone_advice(f'--name-timezone {zone}')}")
    return ordered


def zone_advice(setting: str) -> str:
    return f"the file is new, but its name is whole hours off; if the recorder's clock is right, give {setting}"


def streams_of(timed: Sequence[TimedCall]) -> list[list[TimedCall]]:
    """The files of one recorder that follow each other are one stream."""
    streams: list[list[TimedCall]] = []
    latest: dict[object, list[TimedCall]] = {}
    for own in timed:
        stream = latest.get(own.call.series)
        if stream is None or own.start.resolution is None or abs(own.start.at - stream[-1].end) > FOLLOWING_SECONDS:
            stream = latest[own.call.series] = []
            streams.append(stream)
        stream.append(own)
    return streams


@dataclass
class Player:
    """Plays streams, and keeps what must be said about their files."""

    naming: Naming
    remarks: Remarks
    progress: Callable[[Call], Progress | None]
    alone: bool  # the only file was asked for by name, so its faults are errors
    spans: dict[Path, tuple[float, float]] = field(default_factory=dict)  # of the calls that hold sound
    failed: set[Path] = field(default_factory=set)
    _copies: Copies = field(default_factory=Copies)
    _copied: list[tuple[float, float]] = field(default_factory=list)  # the start and end of each copy

    def play(self, stream: Sequence[TimedCall]) -> Iterator[StretchAudio]:
        """What this player has played before is marked as a copy."""
        for whole in self._speech_of(stream):
            for part in self._copies.sift(whole):
                if part.stretch.copy:
                    self._copied.append((part.stretch.at, part.stretch.end))
                yield part

    def _speech_of(self, stream: Sequence[TimedCall]) -> Iterator[StretchAudio]:
        playback = None
        for own in stream:
            try:
                if playback is None or not playback.go_on_with(own.call):
                    yield from playback.finish() if playback else ()
                    playback = Playback(own.call, own.start, self.naming)
                yield from playback.read(self.progress(own.call))
                self._remark_on(playback)
            except VetelError as error:
                if self.alone:
                    raise
                self.remarks.failures.append(str(error))
                self.failed.add(own.call.path)
        yield from playback.finish() if playback else ()

    def _remark_on(self, playback: Playback) -> None:
        self.remarks.notes += playback.notes
        playback.notes.clear()
        if playback.cut_short:
            raise playback.cut_short
        if playback.has_sound:
            pause = max((keying.pause for keying in playback.call.sidecar.keyings), default=0)
            self.spans[playback.call.path] = playback.call_start, playback.end + pause
        else:
            self.remarks.notes.append(f"{playback.call.path}: it holds only silence")

    def account_for(self, transmissions: Sequence[tuple[float, float]]) -> None:
        """Each is a start and an end."""
        for path, (start, stop) in self.spans.items():
            if any(at < stop and start < end for at, end in self._copied):
                self.remarks.notes.append(f"{path}: an echo or a copy of other speech was heard, and is shown once")
            elif not any(at < stop and start < end for at, end in transmissions):
                self.remarks.notes.append(f"{path}: it holds sound, but no speech was made out")
