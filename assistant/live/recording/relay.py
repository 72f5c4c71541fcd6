"""Carries voices to those who listen live, and lets one person at a time speak by push-to-talk."""

import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count

import numpy as np
import soxr

from assistant.audio.samples import RATE, Samples
from assistant.audio.stretch import Caller
from assistant.audio.voice_codecs import ENCODERS, Codec, Encoder
from assistant.live.recording.listeners import Listener, Reception, RelayedFrame
from assistant.phrasebook.line import DISPATCHER

_SILENT_SECONDS = 1.5  # a speaker who sends nothing for so long no longer keeps others out
_DRIFT_SECONDS = 0.5  # by which a channel's samples may stray from the clock


@dataclass(eq=False)
class Talker:
    """A person who has pressed the button."""

    role: str
    caller: Caller
    last_sound: float = field(default_factory=time.monotonic)


class Relay:
    def __init__(self) -> None:
        self._listeners: set[Listener] = set()
        self._talker: Talker | None = None
        self._sources = count()

    @contextmanager
    def listening(self, listener: Listener) -> Iterator[None]:
        self._listeners.add(listener)
        try:
            yield
        finally:
            self._listeners.discard(listener)
            listener.leave()

    def hearers(self, channel: str, talker: Talker | None) -> list[Listener]:
        if talker:
            return [listener for listener in self._listeners if listener.device != talker.caller.device]
        return [listener for listener in self._listeners if listener.channel == channel]

    def audience(self, talker: Talker) -> int:
        """How many of the other party are listening."""
        return sum(listener.is_across_from(talker.role) for listener in self.hearers("", talker))

    def press(self, talker: Talker) -> bool:
        """Whether this person may speak now. The dispatcher may break in on a crew."""
        other = None if self._talker is talker else self._talker
        is_taken = other is not None and time.monotonic() - other.last_sound < _SILENT_SECONDS
        if other and is_taken and not (talker.role == DISPATCHER != other.role):
            return False
        self._talker, talker.last_sound = talker, time.monotonic()
        return True

    def goes_on(self, talker: Talker) -> bool:
        """With each piece of sound. False once another has the channel."""
        talker.last_sound = time.monotonic()
        return self._talker is talker

    def release(self, talker: Talker) -> None:
        if self._talker is talker:
            self._talker = None

    def voice(self, channel: str, talker: Talker | None = None) -> "RelayedSound":
        return RelayedSound(self, next(self._sources) % 2**32, channel, talker)


@dataclass
class _Encoding:
    encoder: Encoder
    at: float  # when the sound of its next packet was spoken


class RelayedSound:
    """One source's sound, encoded once for each codec that its listeners want."""

    def __init__(self, relay: Relay, source: int, channel: str, talker: Talker | None) -> None:
        self._relay, self._source, self._channel, self._talker = relay, source, channel, talker
        self._resampling: tuple[int, soxr.ResampleStream] | None = None
        self._encodings: dict[Codec, _Encoding] = {}
        self._receptions: dict[Listener, Reception] = {}
        self._has_begun = False
        self._next_at = 0.0

    @property
    def is_listened_to(self) -> bool:
        return bool(self._encodings)

    def _gather_hearers(self) -> list[Reception]:
        hearers = self._relay.hearers(self._channel, self._talker)
        if not self._talker:  # a channel never ends, and nobody asks who heard it
            self._receptions = {own: self._receptions[own] for own in hearers if own in self._receptions}
        for listener in hearers:
            if listener not in self._receptions:
                self._receptions[listener] = Reception(
                    listener, self._source, self._talker.caller if self._talker else None
                )
                if self._has_begun:
                    self._receptions[listener].lose_some()
        self._has_begun = True
        return [self._receptions[listener] for listener in hearers]

    def play(self, samples: Samples, rate: int, at: float) -> None:
        """`samples` is (sample, side), and its first was spoken `at`."""
        if not (receptions := self._gather_hearers()):
            self._resampling, self._encodings = None, {}
            return
        if abs(at - self._next_at) > _DRIFT_SECONDS or (self._resampling and self._resampling[0] != rate):
            self._finish_packets(receptions)
            self._next_at = at
        if self._resampling is None:
            self._resampling = rate, soxr.ResampleStream(rate, RATE, 1, quality="LQ")  # the better ones lag more
        codecs = {reception.listener.codec for reception in receptions}
        self._encodings = {own: self._encodings.get(own) or _Encoding(ENCODERS[own](), at) for own in codecs}
        self._next_at += len(samples) / rate
        self._send(self._resampling[1].resample_chunk(samples.sum(axis=1)), receptions)

    def _send(self, samples: Samples, receptions: list[Reception], last: bool = False) -> None:
        for codec, encoding in self._encodings.items():
            for packet, seconds in encoding.encoder.packets(samples, last):
                frame = RelayedFrame(struct.pack("<I", self._source) + packet, encoding.at, seconds)
                encoding.at += seconds
                for reception in receptions:
                    if reception.listener.codec == codec:
                        reception.listener.take(reception, frame)

    def _finish_packets(self, receptions: list[Reception]) -> None:
        if self._resampling:
            self._send(self._resampling[1].resample_chunk(np.zeros(0, np.float32), last=True), receptions, last=True)
        self._resampling, self._encodings = None, {}

    def skip(self) -> None:
        """Some of it cannot be played, and those who listen are told."""
        receptions = self._gather_hearers()
        self._finish_packets(receptions)
        for reception in receptions:
            reception.lose_some()

    def end(self) -> list[Reception]:
        """Returns those of everybody who listened to any of it."""
        receptions = list(self._receptions.values())
        self._finish_packets(receptions)
        for reception in receptions:
            reception.end()
        return receptions
