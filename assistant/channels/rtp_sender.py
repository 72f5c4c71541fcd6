"""One sender's RTP packets, put in order and decoded into a feed."""

import math
from collections import deque

import numpy as np

from assistant.audio.payloads import Payload, PayloadDecoder
from assistant.audio.samples import rms
from assistant.channels.rtp_packets import REORDER_SECONDS, Gap, JitterBuffer, Packet
from assistant.live.recording.feed import Feed
from assistant.live.recording.timekeeper import PAUSE_SECONDS

POLL_SECONDS = 0.04
DTMF_BYTES = 4
_WATCHED_SECONDS, _SLOWEST = 1.5, 0.7


class RtpSender:
    def __init__(self, feed: Feed, types: dict[int, Payload], now: float) -> None:
        self.feed, self.last, self.buffer = feed, now, JitterBuffer()
        self.types, self._decoder, self._rate = types, PayloadDecoder(), 8_000
        self._levels: deque[float] = deque([0.0], maxlen=100)
        self._spurt = now, 0.0  # when it began, and the seconds of audio that its packets stand for
        self._sequence = 0

    def add(self, packet: Packet, now: float) -> None:
        if now - self.last > PAUSE_SECONDS:
            self.buffer.pause()
        payload = self.types[packet.kind]
        self._count(packet, payload.ticks(packet.payload) / payload.clock_rate, now)
        self.last = now
        self.buffer.add(packet, payload.ticks(packet.payload), payload.clock_rate, now)
        self.release(now)

    def _count(self, packet: Packet, seconds: float, now: float) -> None:
        step, self._sequence = (packet.sequence - self._sequence) % 2**16, packet.sequence
        is_unbroken = now - self.last < REORDER_SECONDS and step < 10 and not packet.begins_a_spurt
        self._spurt = (self._spurt[0], self._spurt[1] + step * seconds) if is_unbroken else (now, 0)

    @property
    def is_misnamed(self) -> bool:
        """Even with the lost ones, its packets hold too little audio for the type that they claim to be."""
        since, seconds = self._spurt
        return self.last - since > _WATCHED_SECONDS and seconds < _SLOWEST * (self.last - since)

    def start_anew(self) -> None:
        """The packets that follow have numbers and timestamps of their own."""
        self.release(math.inf)
        self.buffer = JitterBuffer()

    def release(self, now: float) -> None:
        for item in self.buffer.release(now):
            if isinstance(item, Gap):
                self._bridge(item)
            else:
                payload = self.types[item.kind]
                samples, self._rate = self._decoder.decode(payload, item.payload), payload.rate
                self._levels.append(rms(samples))
                if item.begins_a_spurt:
                    self.feed.excuse_pause()
                self.feed.push(samples, self._rate)

    def _bridge(self, gap: Gap) -> None:
        """A silence that the sender left out gets the line's hiss, for dead silence would pass for lost audio."""
        if gap.lost_seconds:
            self.feed.lose(gap.lost_seconds, before=not gap.seconds)
        level = 0 if gap.lost_seconds else min(filter(None, self._levels), default=0)
        hiss = np.random.default_rng(len(self._levels)).normal(0, level, round(gap.seconds * self._rate))
        self.feed.push(hiss.astype(np.float32), self._rate)
