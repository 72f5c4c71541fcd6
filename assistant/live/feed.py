"""One source's audio as it arrives: kept to the clock, cut into stretches, spooled, and handed to the line's intake."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np
import soxr

from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.audio.sides import Side, Sides
from assistant.audio.stretch import Speech, Stretch
from assistant.errors import VetelError
from assistant.live.clock import Clock
from assistant.live.health import ChannelHealth, Faults
from assistant.live.intake import Waiting
from assistant.live.relay import Voice
from assistant.live.spool import Spool

PAUSE_SECONDS = 0.7  # with no audio for so long, the key has been released
_BLOCK_SECONDS = 0.08  # small packets are gathered, for the work on each block is nearly constant
_SPOOL_SECONDS = 0.2
_LAG_SECONDS, _LEAD_SECONDS = 0.3, 0.5  # how far the samples' time may stray from the clock
_BURST_SECONDS = 1.5  # so much audio at once was not sent as it was spoken
_SETTLING_SECONDS = 1


@dataclass
class Surroundings:
    clock: Clock
    faults: Faults
    spools: Path | None  # None keeps the speech off the disk


class Taker(Protocol):
    """A line's intake, or a practice channel."""

    def submit(self, speech: Speech) -> list[Waiting]: ...

    def remove_once_stored(self, spool: Path) -> None: ...


class Receiver(Protocol):
    """A line, or a practice channel."""

    clock: Clock

    def open_feed(self, health: ChannelHealth, speakers: str | Sequence[str] = "", call: str = "") -> "Feed": ...


class Feed:
    """Its time follows the samples. It is moved up to the clock between transmissions, and never runs ahead of it."""

    def __init__(self, sides: Sides, health: ChannelHealth, voice: Voice, intake: Taker, around: Surroundings) -> None:
        self.sides, self.channel, self.closed = sides, sides.channel, False
        self.waits_for_audio = False  # a gap in its arrival is no pause in the speech
        self.partial, self.partial_at = "", 0.0  # the words so far, and how many seconds of speech they cover
        self.pause_heard: tuple[float, int] | None = None
        self._health, self._voice, self._intake = health, voice, intake
        self._clock, self._folder = around.clock, around.spools
        self._rate, self._resampler = RATE, soxr.ResampleStream(RATE, RATE, len(sides.sides))
        self._gathered: list[Samples] = []
        self._spools: dict[tuple[Side, float], Spool] = {}  # by the second of the source at which the speech began
        self._last_push: float | None = None
        self._last_burst = 0.0
        health.calls += 1

    @property
    def speaking_since(self) -> float | None:
        return self.sides.speaking_since

    @property
    def speaker(self) -> str:
        return (self.sides.speaking or self.sides.sides[0]).speaker

    def speech(self) -> Samples:
        return (self.sides.speaking or self.sides.sides[0]).segmenter.so_far()

    @property
    def pause(self) -> tuple[float, int] | None:
        """While the speaker is silent but not yet taken to have ended: the speech's start, and its samples' count."""
        since, side = self.speaking_since, self.sides.speaking
        length = side.segmenter.length_if_over if side else None
        return None if since is None or length is None else (since, length)

    @property
    def _seconds(self) -> float:
        return self.sides.seconds + sum(map(len, self._gathered)) / self._rate

    def push(self, samples: Samples, rate: int) -> list[Waiting]:
        """`samples` is mono, or (sample, side). Returns the stretches that this completes."""
        done = []
        if rate != self._rate:
            done = self._process(last=True)
            self._rate, self._resampler = rate, soxr.ResampleStream(rate, RATE, len(self.sides.sides))
        self._gathered.append(samples.reshape(len(samples), len(self.sides.sides)))
        self._voice(self._gathered[-1], rate)
        self._keep_to_the_clock(burst=len(samples) > _BURST_SECONDS * rate)
        return done + (self._process() if self._seconds - self.sides.seconds >= _BLOCK_SECONDS else [])

    def lose(self, seconds: float, before: bool = False) -> None:
        """Audio never came: that which is pushed next stands in for it, or else it lay `before` what comes next."""
        if before:
            self._keep_to_the_clock(burst=False)
        start = self._seconds - (seconds if before else 0)
        self._submit(self.sides.lose(start, start + seconds))

    def _keep_to_the_clock(self, burst: bool) -> None:
        self._last_push = now = self._clock.now()
        behind = now - self.sides.origin - self._seconds
        if behind > _LAG_SECONDS and self.speaking_since is None:
            self.sides.origin += behind
        elif behind < -_LEAD_SECONDS:
            self.sides.pull_back(-behind)
        if burst or behind < -_LEAD_SECONDS:
            self._last_burst = now
        self.sides.resolution = _LAG_SECONDS if now - self._last_burst > _SETTLING_SECONDS else None

    def _process(self, last: bool = False) -> list[Waiting]:
        block = np.concatenate([np.zeros((0, len(self.sides.sides)), np.float32), *self._gathered])
        self._gathered = []
        self._health.measure(block, self._clock.now())
        found = self.sides.feed(self._resampler.resample_chunk(block, last=last))
        if last:
            self._resampler.clear()
        return self._submit(found)

    def _submit(self, found: Sequence[Speech]) -> list[Waiting]:
        if any(speech.stretch.ran_on for speech in found):
            self._health.note("stuck", self._clock.now())
        try:
            done = [waiting for speech in found for waiting in self._intake.submit(speech)]
        except VetelError as error:
            self._health.fail(str(error))
            self._spools.clear()  # their files stay, for the next start
            return []
        self._keep_spools()
        return done

    def _keep_spools(self) -> None:
        if self._folder is None:
            return
        speaking = [(side, since) for side in self.sides.sides if (since := side.segmenter.speaking_since) is not None]
        for ended in self._spools.keys() - speaking:
            self._intake.remove_once_stored(self._spools.pop(ended).path)
            self.partial, self.partial_at = "", 0
        for side, since in speaking:
            if (side, since) not in self._spools:
                where = Stretch(self.sides.origin + since, 0, side.speaker, self.channel)
                self._spools[side, since] = Spool(self._folder, where)
            spool = self._spools[side, since]
            if self.sides.seconds - since - spool.samples / RATE >= _SPOOL_SECONDS:
                spool.append(to_pcm(side.segmenter.so_far(spool.samples)))

    def flush(self) -> list[Waiting]:
        """Speech in progress is complete."""
        self._last_push = None
        return self._process(last=True) + self._submit(self.sides.flush())

    def notice_pause(self, now: float) -> None:
        if self._last_push is not None and now - self._last_push > PAUSE_SECONDS and not self.waits_for_audio:
            self.flush()

    def close(self) -> list[Waiting]:
        if self.closed:
            return []
        self.closed = True
        self._health.calls -= 1
        return self.flush()
