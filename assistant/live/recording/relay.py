"""Carries voices to those who listen live, and lets one person at a time speak by push-to-talk."""

import asyncio
import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count

import soxr

from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.phrasebook.line import DISPATCHER

_QUEUED_FRAMES = 200  # for one listener; a slower one loses the oldest
_SILENT_SECONDS = 1.5  # a speaker who sends nothing for so long no longer keeps others out


@dataclass(eq=False)
class Listener:
    """Hears push-to-talk, but not from its own device, and perhaps one whole channel besides."""

    role: str
    device: str
    channel: str = ""
    frames: asyncio.Queue[bytes] = field(default_factory=lambda: asyncio.Queue(_QUEUED_FRAMES))

    def take(self, frame: bytes) -> None:
        if self.frames.full():
            self.frames.get_nowait()
        self.frames.put_nowait(frame)


@dataclass(eq=False)
class Talker:
    """A person who has pressed the button."""

    role: str
    device: str
    last_sound: float = field(default_factory=time.monotonic)


class Relay:
    def __init__(self) -> None:
        self._listeners: set[Listener] = set()
        self._talker: Talker | None = None
        self._voices = count()

    @contextmanager
    def listening(self, listener: Listener) -> Iterator[None]:
        self._listeners.add(listener)
        try:
            yield
        finally:
            self._listeners.discard(listener)

    def hearers(self, channel: str, talker: Talker | None) -> list[Listener]:
        if talker and talker is not self._talker:
            return []
        if talker:
            return [listener for listener in self._listeners if listener.device != talker.device]
        return [listener for listener in self._listeners if listener.channel == channel]

    def audience(self, talker: Talker) -> int:
        """How many of the other party are listening."""
        return sum(listener.role not in (talker.role, "") for listener in self.hearers("", talker))

    def press(self, talker: Talker) -> bool:
        """Whether this person may speak now. The dispatcher may break in on a crew."""
        other = self._talker
        is_taken = other is not None and time.monotonic() - other.last_sound < _SILENT_SECONDS
        if other and is_taken and not (talker.role == DISPATCHER != other.role):
            return False
        self._talker = talker
        return True

    def goes_on(self, talker: Talker) -> bool:
        """With each piece of sound. False once another has the channel."""
        talker.last_sound = time.monotonic()
        return self._talker is talker

    def release(self, talker: Talker) -> None:
        if self._talker is talker:
            self._talker = None

    def voice(self, channel: str, talker: Talker | None = None) -> "RelayedSound":
        return RelayedSound(self, next(self._voices) % 2**32, channel, talker)


class RelayedSound:
    """One source's sound. A frame is the source's number in 32 bits, then 16-bit samples at 16 kHz."""

    def __init__(self, relay: Relay, number: int, channel: str, talker: Talker | None) -> None:
        self._relay, self._header, self._channel, self._talker = relay, struct.pack("<I", number), channel, talker
        self._resampling: tuple[int, soxr.ResampleStream] | None = None

    def __call__(self, samples: Samples, rate: int) -> None:
        """`samples` is (sample, side)."""
        if not (hearers := self._relay.hearers(self._channel, self._talker)):
            return
        if self._resampling is None or self._resampling[0] != rate:
            self._resampling = rate, soxr.ResampleStream(rate, RATE, 1, quality="LQ")  # the better ones lag more
        if pcm := to_pcm(self._resampling[1].resample_chunk(samples.sum(axis=1))):
            for listener in hearers:
                listener.take(self._header + pcm)
