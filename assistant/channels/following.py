"""One call in a watched folder, heard as its files grow. These methods block, so they run on a thread."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from pathlib import Path

from assistant.audio.stretch import StretchAudio
from assistant.channels.bookmarks import Bookmark
from assistant.channels.calls import StaleCall, live_start
from assistant.inputs.calls import Call
from assistant.inputs.folders import FOLLOWING_SECONDS, FRESH_SECONDS, zone_advice
from assistant.inputs.playback import Naming, Playback
from assistant.inputs.stamps import RecordingStart, likelier_zone
from assistant.live.judging.intake import Waiting

SETTLED_SECONDS = 1.5  # a file that has not grown for so long may be complete
ENDED_SECONDS = 10  # and after so long it is, whatever its header says
_LONGEST_CALL_SECONDS = 1800
_BUFFER_BYTES, _BLOCK_BYTES = 32_768, 4096  # a recorder writes through a buffer, which fills in whole blocks
_DRIFT_SECONDS = 2


@dataclass(eq=False)
class WatchedFile:
    path: Path
    size: int
    written: float  # its modification time
    first_seen: float
    changed: float
    pace: float = 0  # the longest wait so far from one growth to the next
    follower: "Follower | None" = None

    def update(self, path: Path, size: int, written: float, now: float) -> None:
        if (path, size, written) != (self.path, self.size, self.written):
            if size != self.size and now - self.changed < ENDED_SECONDS:
                self.pace = max(self.pace, now - self.changed)
            self.path, self.size, self.written, self.changed = path, size, written, now


@dataclass(eq=False)
class Follower:
    files: Sequence[WatchedFile]
    naming: Naming
    zone: tzinfo
    playback: Playback | None = None
    bookmark: Bookmark | None = None
    read_at: float | None = None  # the last change that has been read
    done_at: float | None = None  # the last change after which the call was ended, or left out
    taken: list[Waiting] | None = field(default_factory=list)  # None once it is known to have given words
    notes: list[str] = field(default_factory=list)

    @property
    def path(self) -> Path:
        return self.files[0].path

    @property
    def changed(self) -> float:
        return max(file.changed for file in self.files)

    def _call(self) -> Call:
        return Call(file.path for file in self.files)

    def _may_grow(self, call: Call) -> bool:
        unclosed = any(recording.unclosed for recording in call.recordings)
        return unclosed or any(file.pace or not file.size % _BLOCK_BYTES for file in self.files)

    def _written(self, now: float) -> float:
        """When its last audio was written, by the line's clock."""
        return now - max(0.0, time.time() - max(file.written for file in self.files))

    def _start(self, call: Call, now: float) -> RecordingStart:
        stated, written = call.named_start(self.zone), self._written(now)
        if now - written > FRESH_SECONDS or (call.seconds > _LONGEST_CALL_SECONDS and not self._may_grow(call)):
            raise StaleCall("the file is old, or too long to be a call")
        zone = likelier_zone(stated, call.seconds, written) if stated else None
        advice = zone_advice(f'name_timezone = "{zone}"')
        try:
            start = live_start(stated, call.seconds, written)
        except StaleCall as error:
            if zone:
                raise StaleCall(advice) from error
            if not (self._may_grow(call) and any(file.pace for file in self.files)):
                raise
            start = live_start(None, call.seconds, written)  # a recorder that leaves out the silences
        if zone:
            self.notes.append(f"{call.path.name}: {advice}")
        return start

    def follows(self, earlier: "Follower") -> bool:
        """Whether its recorder began it as the earlier file ended."""
        if not earlier.playback or earlier.done_at == earlier.changed or earlier.changed > self.changed:
            return False
        call, before = self._call(), earlier._call()
        start, end = call.named_start(self.zone), earlier.playback.call_start + before.seconds
        return call.series == before.series and start is not None and abs(start.at - end) <= FOLLOWING_SECONDS

    def take_over(self, earlier: "Follower") -> list[StretchAudio]:
        """Speech that runs across the edge of two files is heard whole."""
        call, playback = self._call(), earlier.playback
        if playback and playback.go_on_with(call, self._may_grow(call)):
            self.playback, earlier.playback, earlier.taken = playback, None, None
        return list(earlier.playback.finish()) if earlier.playback else []

    def _open(self, call: Call, now: float) -> Playback:
        if self.bookmark:
            start, position = (
                RecordingStart(self.bookmark.time - self.bookmark.position, "its bookmark"),
                self.bookmark.position,
            )
            self.taken, self.done_at = None, self.bookmark.time
        else:
            start, position = self._start(call, now), 0.0
        if call.seconds - position > _LONGEST_CALL_SECONDS or (
            self._may_grow(call) and call.seconds - position > FRESH_SECONDS
        ):
            position = call.seconds - FRESH_SECONDS
            self.notes.append(f"{call.path.name}: only its last {FRESH_SECONDS // 60} minutes were heard")
        self.notes += [call.sidecar_fault] if call.sidecar_fault else []
        return Playback(call, start, self.naming, self._may_grow(call), position)

    def _keep_to_the_clock(self, playback: Playback, now: float) -> None:
        """A file that goes on after a pause has left that pause out."""
        behind = self._written(now) - playback.end - playback.call.seconds_from(playback.position)
        paused = self.done_at is not None and self.done_at != self.changed
        if (
            behind > _DRIFT_SECONDS
            and playback.sides.speaking is None
            and (paused or playback.sides.resolution is None)
        ):
            playback.sides.origin += behind
        elif behind < -_DRIFT_SECONDS and now - playback.end + behind < -_DRIFT_SECONDS:
            playback.sides.pull_back(-behind)
            playback.sides.resolution = None

    def read(self, now: float, whole: bool = False) -> list[StretchAudio]:
        """What has been written since the last reading."""
        changed, size, call = self.changed, self.files[0].size, self._call()
        if self.bookmark and not self.bookmark.fits(self.path):  # it has been written anew
            self.playback, self.bookmark, self.taken, self.done_at = None, None, [], None
        resumed = self.playback is not None or self.bookmark is not None
        self.playback = playback = self.playback or self._open(call, now)
        playback.call = call
        if resumed and self.read_at != changed and not (self.bookmark and self.bookmark.size == size):
            self._keep_to_the_clock(playback, now)
        found = list(playback.read(whole=whole))
        since = None if whole else playback.sides.speaking_since
        unheard = 0 if since is None else min(playback.position, playback.end - since)
        self.bookmark = Bookmark.at(self.path, size, playback.position - unheard, playback.end - unheard)
        self.notes += [*playback.notes, *([str(playback.cut_short)] if playback.cut_short else [])]
        playback.notes, playback.cut_short, self.read_at, self.done_at = [], None, changed, None
        return found

    def patience(self, longest: float) -> float:
        """How long the files must stand still before the call is taken to have ended."""
        if self.playback is None or self.playback.sides.speaking is None:
            return SETTLED_SECONDS
        call, waits = self.playback.call, [SETTLED_SECONDS]
        if any(recording.unclosed for recording in call.recordings):
            waits.append(ENDED_SECONDS)
        waits += [max(2 * SETTLED_SECONDS, 1.5 * file.pace) for file in self.files if file.pace]
        waits += [1.5 * call.seconds * min(1, _BUFFER_BYTES / f.size) for f in self.files if not f.size % _BLOCK_BYTES]
        if abs(call.seconds - round(call.seconds)) < 0.005:  # it was cut by the clock, so another file will follow
            waits.append(min(call.seconds + 2 * SETTLED_SECONDS, longest))
        return max(waits)
