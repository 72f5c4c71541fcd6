"""One source's audio as it arrives: cut into stretches of speech, which go to the line's intake."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from assistant.audio.resampling import Gatherer
from assistant.audio.samples import Samples
from assistant.audio.segmenter import HANG_SECONDS
from assistant.audio.sides import Halt, Sides
from assistant.audio.stretch import Caller, Hole, StretchAudio
from assistant.errors import VetelError
from assistant.live.clock import Clock
from assistant.live.health import ChannelHealth
from assistant.live.judging.intake import Waiting
from assistant.live.recording.arrivals import Arrivals
from assistant.live.recording.relay import RelayedSound
from assistant.live.recording.spool import Spools
from assistant.live.recording.timekeeper import PAUSE_SECONDS, Timekeeper

# The work on each block is nearly constant, so blocks are long, and cut short only where a pause may come to count.
_BLOCK_IN_SILENCE, _BLOCK_IN_SPEECH = 0.575, 0.375  # seconds
_LIKELY_END = 0.395  # seconds of silence
_WATCHED_SECONDS, _FEWEST_GAPS = 10, 2  # between transmissions, it takes so many gaps in so long to raise the alarm
_AFTER_SPEECH_SECONDS = 0.1
_BETWEEN_WORDS_SECONDS = 0.4


class Taker(Protocol):
    """A line's intake, or a practice channel."""

    def submit(self, speech: StretchAudio) -> list[Waiting]: ...

    def foresee(self, source: object, samples: Samples | None) -> None: ...

    def remove_once_stored(self, spool: Path) -> None: ...


class Receiver(Protocol):
    """A line, or a practice channel."""

    clock: Clock

    def open_feed(self, health: ChannelHealth, speakers: str | Sequence[str] = "", call: str = "") -> "Feed": ...


@dataclass(frozen=True)
class Surroundings:
    clock: Clock
    intake: Taker
    spools: Path | None  # None keeps the speech off the disk


class Feed:
    def __init__(self, sides: Sides, health: ChannelHealth, voice: RelayedSound, around: Surroundings) -> None:
        self.sides, self.channel, self.closed = sides, sides.channel, False
        self.stretches = 0  # that have ended
        self.came_late = False  # some of it was too old to be played live
        self._health, self._intake, self._clock = health, around.intake, around.clock
        self._voice: RelayedSound | None = voice
        self._gatherer, self._block_seconds = Gatherer(len(sides.sides), live=True), _BLOCK_IN_SILENCE
        self._timekeeper = Timekeeper(sides, around.clock)
        self._spools = Spools(around.spools, sides) if around.spools else None
        self._foreseen: tuple[int, int | None] | None = None
        self._at_a_pause: Halt | None = "ended"  # what it means when the audio stops coming; None waits for more
        self._may_lose_audio = True
        self._arrivals, self._watched_until = Arrivals(), 0.0
        health.call_began()

    @property
    def speaking_since(self) -> float | None:
        return self.sides.speaking_since

    @property
    def speaker(self) -> str:
        return (self.sides.speaking or self.sides.sides[0]).speaker

    def speech(self) -> Samples:
        return (self.sides.speaking or self.sides.sides[0]).segmenter.so_far()

    def wait_for_audio(self) -> None:
        """From now on, a gap in its arrival is no pause in the speech."""
        self._at_a_pause, self._may_lose_audio = None, False

    def expect_no_pause(self) -> None:
        """The source sends even its silence, so if it stops amid speech, the rest may be lost."""
        self._at_a_pause = "broke_off"

    def expect_stalls(self) -> None:
        """The source's link may hold its audio up, so a pause may fall inside a number."""
        self._at_a_pause = "stalled"

    def carry_a_press(self, caller: Caller, at: float, loses_nothing: bool) -> None:
        """The press relays its voice and watches its pauses itself. Its first sample was spoken `at`."""
        self.sides.caller, self._voice, self._at_a_pause, self._may_lose_audio = caller, None, None, not loses_nothing
        self._timekeeper.begin_at(at)

    @property
    def is_stalled(self) -> bool:
        return self._timekeeper.has_stopped(self._clock.now() - PAUSE_SECONDS)

    def is_amid_speech(self) -> bool:
        self.catch_up()
        side = self.sides.speaking
        return side is not None and side.segmenter.paused_seconds < _BETWEEN_WORDS_SECONDS

    def unfinished(self) -> StretchAudio | None:
        """The speech in progress, as if it ended here."""
        self.catch_up()
        return self.sides.so_far()

    def excuse_pause(self) -> None:
        """The source says that it left out a silence before the audio that comes next."""
        self._arrivals.forget()

    def name_speaker(self, party: str) -> None:
        """For a source that tells only later who is heard, or on which somebody else takes over."""
        (side,) = self.sides.sides
        if side.speaker and side.speaker.casefold() != party.casefold():
            self.flush()
        side.speaker = party

    @property
    def _seconds(self) -> float:
        return self.sides.seconds + self._gatherer.seconds

    @property
    def spare_seconds(self) -> float:
        """For so long, nothing is gained by pushing more audio."""
        return 0 if self._voice and self._voice.is_listened_to else self._block_seconds - self._gatherer.seconds

    def push(self, samples: Samples, rate: int) -> list[Waiting]:
        """`samples` is mono, or (sample, side). Returns the stretches that this completes."""
        piece = samples.reshape(len(samples), len(self.sides.sides))
        self._gatherer.add(piece, rate)
        if self._voice:
            self._voice.play(piece, rate, self._clock.now())
        self._timekeeper.arrived(self._seconds, len(samples) / rate)
        if self._may_lose_audio:
            self._arrivals.note(self._seconds, len(samples) / rate, time.monotonic())
        return self._process() if self._gatherer.seconds >= self._block_seconds else []

    def lose(self, seconds: float, before: bool = False) -> None:
        """Audio never came: that which is pushed next stands in for it, or else it lay `before` what comes next."""
        if before:
            self._timekeeper.arrived(self._seconds, 0)
            self._arrivals.forget()
        start = self._seconds - (seconds if before else 0)
        self._submit(self.sides.lose(start, start + seconds))

    def _process(self, last: bool = False) -> list[Waiting]:
        block = self._gatherer.block(last)
        self._health.measure(block, self._clock.now())
        done, side = self._submit(self.sides.feed(block)), self.sides.speaking
        if side is None:
            self._watch_the_silence()
            self._block_seconds = _BLOCK_IN_SILENCE
            return done
        paused, length = side.segmenter.paused_seconds, side.segmenter.length_if_over
        next_look = _LIKELY_END if paused < _LIKELY_END else HANG_SECONDS
        self._block_seconds = min(_BLOCK_IN_SPEECH, next_look - paused)
        if paused < _LIKELY_END and self._foreseen and self._foreseen[0] == self.stretches:
            self._foreseen = None
            self._intake.foresee(self, None)
        elif paused >= _LIKELY_END and self._foreseen != (self.stretches, length) and not last:
            self._foreseen = self.stretches, length
            self._intake.foresee(self, side.segmenter.so_far()[:length])
        return done

    def _tell_of_shortfall(self, start: float, stop: float) -> None:
        percent = max(1, round(100 * self._arrivals.share_missing(start, stop)))
        self._health.note("losing", self._clock.now(), str(percent))

    def _watch_the_silence(self) -> None:
        if (now := self.sides.seconds) - self._watched_until >= _WATCHED_SECONDS / 2:
            self._watched_until = now
            if len(list(self._arrivals.gaps(now - _WATCHED_SECONDS, now))) >= _FEWEST_GAPS:
                self._tell_of_shortfall(now - _WATCHED_SECONDS, now)

    def _with_shortfall(self, speech: StretchAudio) -> StretchAudio:
        start = speech.stretch.at - self.sides.origin
        stop = start + speech.stretch.seconds + _AFTER_SPEECH_SECONDS
        if not (gaps := [round(at - start, 3) for at in self._arrivals.gaps(start, stop)]):
            return speech
        self._tell_of_shortfall(start, stop)
        holes = (Hole(start=at, stop=at, cause="gaps") for at in gaps)
        return StretchAudio(speech.stretch.with_holes(*holes), speech.samples)

    def _submit(self, found: Sequence[StretchAudio]) -> list[Waiting]:
        found = [self._with_shortfall(speech) for speech in found]
        if self.came_late:
            found = [speech.but(marks=(*speech.stretch.marks, "late")) for speech in found]
        self.stretches += len(found)
        if any(speech.stretch.ran_on for speech in found):
            self._health.note("stuck", self._clock.now())
        try:
            done = [waiting for speech in found for waiting in self._intake.submit(speech)]
        except VetelError as error:
            self._health.fail(str(error))
            if self._spools:
                self._spools.leave_for_the_next_start()
            return []
        for path in self._spools.keep_up() if self._spools else ():
            self._intake.remove_once_stored(path)
        return done

    def flush(self, halt: Halt = "ended") -> list[Waiting]:
        self._timekeeper.rest()
        done = self._process(last=True) + self._submit(self.sides.flush(halt))
        self._arrivals.forget()
        return done

    def break_off(self) -> None:
        self._process(last=True)
        self._submit(self.sides.break_off())

    def catch_up(self) -> None:
        """Before a deadline fires, for speech may have begun in the audio that is still being gathered."""
        self._process()

    def notice_pause(self, now: float) -> None:
        if self._at_a_pause and self._timekeeper.has_stopped(now):
            self.flush(self._at_a_pause)

    def close(self) -> list[Waiting]:
        if self.closed:
            return []
        self.closed = True
        self._health.call_ended()
        return self.flush()
