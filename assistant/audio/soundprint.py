"""What a stretch of speech sounds like, in a form that survives a delay, a change of level and a codec.

Two people who say the same words differ in timing, in pitch and in timbre. A copy differs in none of them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples, resample

FRAMES_A_SECOND = 100
Frames = NDArray[np.bool_]
Levels = NDArray[np.float32]

_RATE, _WINDOW, _FFT = 8_000, 384, 512
_HANN = np.hanning(_WINDOW).astype(np.float32)
_BAND_EDGES = np.rint(np.geomspace(300 + 500, 3300 + 500, 13) - 500).astype(int) * _FFT // _RATE
_HARMONIC_BINS = slice(18, 114)  # 280 to 1,780 Hz
_BETWEEN_HARMONICS = 4  # bins
_ABOVE_NOISE_DB, _RANGE_DB = 9, 32
_TREND_FRAMES = 21
_SYLLABLE_STEP, _STEADY_PITCH = 5, 0.06  # frames whose windows do not overlap, and their harmony


def smoothed(values: NDArray[np.generic], frames: int) -> Levels:
    """A moving mean over an odd number of frames."""
    padded = np.concatenate([values[:1].repeat(frames // 2 + 1, 0), values, values[-1:].repeat(frames // 2, 0)])
    sums = np.cumsum(padded, axis=0, dtype=np.float64)
    return np.asarray((sums[frames:] - sums[:-frames]) / frames, np.float32)


def runs(frames: Frames) -> list[tuple[int, int]]:
    """The start and stop of each run of true frames."""
    edges = np.flatnonzero(np.diff(frames, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


@dataclass(frozen=True, eq=False)
class Soundprint:
    decibels: NDArray[np.int8]  # (frame, band)
    noise: Levels  # of each band
    harmonics: NDArray[np.uint8]  # (frame, packed bits): whether each bin stands above its neighbours
    loud: Frames

    @classmethod
    def of(cls, samples: Samples) -> Self:
        narrow = np.pad(resample(samples, RATE, _RATE), _WINDOW // 2)
        spectrum = np.fft.rfft(sliding_window_view(narrow, _WINDOW)[:: _RATE // FRAMES_A_SECOND] * _HANN, _FFT)
        power = np.square(spectrum.real) + np.square(spectrum.imag)
        bands = 10 * np.log10(np.add.reduceat(power[:, : _BAND_EDGES[-1]], _BAND_EDGES[:-1], axis=1) + 1e-10)
        low, high, step = _HARMONIC_BINS.start, _HARMONIC_BINS.stop, _BETWEEN_HARMONICS
        peaks = np.square(power[:, low:high]) > power[:, low - step : high - step] * power[:, low + step : high + step]
        quiet = np.maximum(np.percentile(bands, 10, axis=0), bands.max() - _RANGE_DB - _ABOVE_NOISE_DB)
        decibels, loud = np.rint(bands.clip(-120, 120)), (bands > quiet + _ABOVE_NOISE_DB).sum(axis=1) >= 2
        return cls(decibels.astype(np.int8), quiet.astype(np.float32), np.packbits(peaks, axis=1), loud)

    def __len__(self) -> int:
        return len(self.decibels)

    @property
    def bands(self) -> Levels:
        return np.maximum(self.decibels, self.noise)

    @property
    def clear_cells(self) -> Frames:
        return self.decibels > self.noise + _ABOVE_NOISE_DB

    @property
    def level(self) -> Levels:
        return np.asarray(self.bands.max(axis=1))

    @cached_property
    def rhythm(self) -> Levels:
        """The rise and fall of the syllables."""
        loudness = self.bands.mean(axis=1)
        return np.asarray(loudness - smoothed(loudness, _TREND_FRAMES))

    def cut(self, start: int, stop: int) -> "Soundprint":
        return Soundprint(self.decibels[start:stop], self.noise, self.harmonics[start:stop], self.loud[start:stop])

    def is_voice(self, frames: Frames) -> bool:
        """A voice keeps its pitch from one moment to the next. A bang or a hiss has none."""
        later = Alignment.at(_SYLLABLE_STEP, self, self)
        steady = later.harmony[later.both_loud & frames[_SYLLABLE_STEP:]]
        return len(steady) > 0 and float(steady.mean()) > _STEADY_PITCH


def likely_shifts(own: Soundprint, other: Soundprint, shifts: range, count: int) -> list[int]:
    """Those at which their rhythms agree best. At a shift of s, frame n of `own` meets frame n - s of `other`."""
    size = 1 << (len(own) + len(other)).bit_length()
    products = np.fft.irfft(np.fft.rfft(own.rhythm, size) * np.fft.rfft(other.rhythm, size).conj(), size)
    possible = np.arange(max(shifts.start, 1 - len(other)), min(shifts.stop, len(own)))
    agreement = np.pad(products[possible], 1, constant_values=-np.inf)
    peaks = np.flatnonzero((agreement[1:-1] >= agreement[:-2]) & (agreement[1:-1] > agreement[2:]))
    return [int(possible[peak]) for peak in peaks[np.argsort(-agreement[peaks + 1])[:count]]]


@dataclass(frozen=True)
class Alignment:
    """The frames that two soundprints share at one shift."""

    start: int  # in the whole of `own`
    own: Soundprint
    other: Soundprint

    @classmethod
    def at(cls, shift: int, own: Soundprint, other: Soundprint) -> Self:
        start, stop = max(0, shift), min(len(own), len(other) + shift)
        return cls(start, own.cut(start, stop), other.cut(start - shift, stop - shift))

    @property
    def stop(self) -> int:
        return self.start + len(self.own)

    @cached_property
    def both_loud(self) -> Frames:
        return self.own.loud & self.other.loud

    @cached_property
    def harmony(self) -> Levels:
        """For each frame: 1 if the harmonics lie in the same places, and about 0 if they are unrelated."""
        differing = np.bitwise_count((self.own.harmonics ^ self.other.harmonics).view(np.uint32)).sum(axis=1)
        return np.asarray(1 - differing / (4 * self.own.harmonics.shape[1]), np.float32)

    def gains(self, frames: Frames) -> Levels:
        """By how much each band of `own` is the louder in these frames."""
        difference, clear = self.own.bands - self.other.bands, self.own.clear_cells & self.other.clear_cells
        clear &= frames[:, None]
        overall = float(np.median(difference[clear])) if clear.any() else 0.0
        columns = (band[cells] for band, cells in zip(difference.T, clear.T, strict=True))
        return np.array([np.median(cells) if len(cells) > 8 else overall for cells in columns], np.float32)
