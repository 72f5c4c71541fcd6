"""One party's audio as it arrives: resampled, cut into stretches, spooled, and handed to the line's intake."""

from collections import deque
from pathlib import Path

import numpy as np
import soxr

from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.audio.segmenter import Segment, Segmenter
from assistant.audio.stretch import OVERLAP_SECONDS, Stretch, marks_of
from assistant.errors import VetelError
from assistant.live.clock import Clock
from assistant.live.health import ChannelHealth
from assistant.live.intake import Intake, Waiting
from assistant.live.spool import Spool

PAUSE_SECONDS = 0.7  # with no audio for so long, the key has been released
_BLOCK_SECONDS = 0.08  # small packets are gathered, for the work on each block is nearly constant
_SPOOL_SECONDS = 0.2
_LAG_SECONDS = 0.3


class Feed:
    """Its time follows the samples, and is moved up to the clock between transmissions."""

    def __init__(
        self, where: Stretch, health: ChannelHealth, intake: Intake, clock: Clock, spools: Path, peers: set["Feed"]
    ) -> None:
        self.channel, self.speaker, self.partial = where.channel, where.speaker, ""
        self.waits_for_audio = bool(where.at)  # a gap in its arrival is no pause in the speech
        self.skip_until = 0.0  # speech that begins earlier has been heard before
        self.partial_at = 0.0  # how much speech the partial result covers, in seconds
        self.pause_heard: tuple[float, int] | None = None
        self._health, self._intake, self._clock, self._spools, self._peers = health, intake, clock, spools, peers
        self.origin, self._anchored = where.at, bool(where.at)  # the time of the first sample
        self._segmenter, self._fed = Segmenter(), 0
        self._rate, self._resampler = RATE, soxr.ResampleStream(RATE, RATE, 1)
        self._gathered: list[Samples] = []
        self._spool: Spool | None = None
        self._last_push: float | None = None
        self._last_end = 0.0
        self._gaps: deque[float] = deque(maxlen=1)
        peers.add(self)
        health.calls += 1

    @property
    def speaking_since(self) -> float | None:
        since = self._segmenter.speaking_since
        return None if since is None else self.origin + since

    def speech(self) -> Samples:
        return self._segmenter.so_far()

    @property
    def pause(self) -> tuple[float, int] | None:
        """While the speaker is silent but not yet taken to have ended: the speech's start, and its samples' count."""
        since, length = self.speaking_since, self._segmenter.length_if_over
        return None if since is None or length is None else (since, length)

    def push(self, samples: Samples, rate: int, lost: bool = False) -> list[Waiting]:
        """`lost` marks silence that stands for audio that never came. Returns the stretches that this completes."""
        done = self._process(last=True) if rate != self._rate else []
        if rate != self._rate:
            self._rate, self._resampler = rate, soxr.ResampleStream(rate, RATE, 1)
        self._last_push = now = self._clock.now()
        self._gathered.append(samples)
        gathered = sum(map(len, self._gathered)) / rate
        behind = now - gathered - self._fed / RATE - self.origin
        if behind > _LAG_SECONDS and not self._anchored and self.speaking_since is None:
            self.origin += behind
        if lost:
            self._gaps.append(self.origin + self._fed / RATE + gathered)
        return done + (self._process() if gathered >= _BLOCK_SECONDS else [])

    def _process(self, last: bool = False) -> list[Waiting]:
        block, self._gathered = np.concatenate([np.zeros(0, np.float32), *self._gathered]), []
        self._health.measure(block, self._clock.now())
        samples = self._resampler.resample_chunk(block, last=last)
        if last:
            self._resampler.clear()
        self._fed += len(samples)
        done = [waiting for segment in self._segmenter.feed(samples) for waiting in self._submit(segment)]
        self._keep_spool()
        return done

    def _keep_spool(self) -> None:
        since = self.speaking_since
        if self._spool and since != self._spool.at:  # it proved to be no speech
            self._spool.path.unlink(missing_ok=True)
            self._spool, self.partial, self.partial_at = None, "", 0
        if since is not None:
            self._spool = self._spool or Spool(self._spools, Stretch(since, 0, self.speaker, self.channel))
            if self.origin + self._fed / RATE - since - self._spool.samples / RATE >= _SPOOL_SECONDS:
                self._spool.append(to_pcm(self._segmenter.so_far(self._spool.samples)))

    def _overlaps(self, at: float, end: float) -> bool:
        others = (peer for peer in self._peers if peer is not self and peer.channel == self.channel)
        return any(max(peer._last_end - at, end - (peer.speaking_since or end)) > OVERLAP_SECONDS for peer in others)

    def _submit(self, segment: Segment) -> list[Waiting]:
        at, spool = self.origin + segment.start, self._spool
        self._spool, self.partial, self.partial_at, self._last_end = None, "", 0, at + segment.seconds
        if at < self.skip_until:
            self._spool = spool
            return []
        marks = marks_of(self._overlaps(at, self._last_end), any(gap >= at for gap in self._gaps), segment.cut)
        if segment.cut:
            self._health.note("stuck", self._clock.now())
        try:
            stretch = Stretch(at, segment.seconds, self.speaker, self.channel, marks)
            return [self._intake.submit(stretch, to_pcm(segment.samples), spool.path if spool else None)]
        except VetelError as error:
            self._health.fail(str(error))
            return []

    def flush(self) -> list[Waiting]:
        """Speech in progress is complete."""
        self._last_push = None
        done = self._process(last=True)
        done += [waiting for segment in self._segmenter.flush() for waiting in self._submit(segment)]
        self._keep_spool()
        return done

    def notice_pause(self, now: float) -> None:
        if self._last_push is not None and now - self._last_push > PAUSE_SECONDS and not self.waits_for_audio:
            self.flush()

    def close(self) -> list[Waiting]:
        if self not in self._peers:
            return []
        done = self.flush()
        self._peers.discard(self)
        self._health.calls -= 1
        return done
