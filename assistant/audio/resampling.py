"""Audio that comes in small pieces at any rate, gathered into blocks at 16 kHz."""

from typing import Any

import numpy as np
import soxr

from assistant.audio.samples import RATE, Samples

_REACH = 32  # samples on each side
_HALFWAY = (np.sinc(np.arange(-_REACH, _REACH) + 0.5) * np.kaiser(2 * _REACH, 8)).astype(np.float32)


class _Doubler:
    """From 8 kHz, with a lag of 4 ms. soxr works in large blocks, and at this rate holds back up to 115 ms."""

    def __init__(self, channels: int) -> None:
        self._channels = channels
        self.clear()

    def clear(self) -> None:
        self._held = np.zeros((_REACH - 1, self._channels), np.float32)

    def resample_chunk(self, block: Samples, last: bool) -> Samples:
        joined = np.concatenate([self._held, block, np.zeros((_REACH if last else 0, self._channels), np.float32)])
        count = max(0, len(joined) - len(_HALFWAY) + 1)
        doubled, self._held = np.empty((2 * count, self._channels), np.float32), joined[count:]
        doubled[::2] = joined[_REACH - 1 :][:count]
        for channel in range(self._channels if count else 0):
            doubled[1::2, channel] = np.convolve(joined[:, channel], _HALFWAY, "valid")
        return doubled


class Gatherer:
    """The rate and the number of channels may change at any piece. Pieces and blocks are (sample, channel)."""

    def __init__(self, channels: int, live: bool = False) -> None:
        self._channels, self._live = channels, live
        self._rate, self._resampler = RATE, self._resampler_for(RATE)
        self._pieces: list[Samples] = []
        self._ready: list[Samples] = []  # from before a change of rate
        self.seconds = 0.0  # gathered since the last block

    def _resampler_for(self, rate: int) -> Any:
        if self._live and 2 * rate == RATE:
            return _Doubler(self._channels)
        return soxr.ResampleStream(rate, RATE, self._channels)

    def add(self, samples: Samples, rate: int) -> None:
        if rate != self._rate:
            self._ready.append(self._resampled(last=True))
            self._rate, self._resampler = rate, self._resampler_for(rate)
        if samples.shape[1] != self._channels:
            samples = samples.mean(axis=1, keepdims=True).repeat(self._channels, axis=1)
        self._pieces.append(samples)
        self.seconds += len(samples) / rate

    def _resampled(self, last: bool) -> Samples:
        joined, self._pieces = np.concatenate([np.zeros((0, self._channels), np.float32), *self._pieces]), []
        resampled = np.asarray(self._resampler.resample_chunk(joined, last=last))
        if last:
            self._resampler.clear()
        return resampled

    def block(self, last: bool = False) -> Samples:
        """With `last`, also what the resampler was holding back."""
        ready, self._ready, self.seconds = self._ready, [], 0
        return np.concatenate([*ready, self._resampled(last)]) if ready else self._resampled(last)
