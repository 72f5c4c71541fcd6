"""Cuts a stream of audio into stretches of speech. Memory does not grow with the stream."""

from collections import deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples

FRAME = RATE // 50  # 20 ms
MAX_SECONDS = 45  # longer speech is cut at its quietest moment
_HANG, _PRE_ROLL, _POST_ROLL = 30, 12, 10  # frames
HANG_SECONDS = (_HANG - 0.25) * FRAME / RATE  # a pause that has outlasted this is the end
_FLOOR_FRAMES = 150  # the noise floor is the quietest moment of the last 3 s
_LOOK_AHEAD = 30  # at the start of a stream, frames wait this long for a floor to be known
_FEWEST_ACTIVE = 7
_BAND_EDGES = [5, 18, 36, 68]  # bins of 50 Hz
_ABOVE_FLOOR_DB, _SHARE_OF_RANGE, _RANGE_DB = 6.0, 0.3, 45.0
_PEAK_DECAY_DB = 0.1  # a frame
_QUIETEST_DB = -75.0  # of full scale
_SPEECH_SPREAD_DB = 3.5  # steady hiss varies less than this
_TONE_SHARE, _LOWEST_TONE_BIN = 0.93, 14
_TONE_REACH, _UNDER_A_TONE_DB, _TONE_EDGE = 4, 33, 4  # bins; how far down a voice is looked for; frames
_FAINT_DB, _FAINT_WITHIN = 12, 150  # against the stretch before, and frames after it
_AFTERGLOW, _FEWEST_FAINT, _SWELL_DB = 5, 3, 3.0  # a voice swells, and the echo of a room only dies away
_WINDOW = np.hanning(FRAME).astype(np.float32)


@dataclass(frozen=True)
class RawStretch:
    """As it is cut, before it has a time of day and a speaker."""

    start: float  # seconds into the stream
    samples: Samples
    cut: bool = False  # it reached MAX_SECONDS with no pause
    faint: bool = False  # beside the speech just before it

    @property
    def seconds(self) -> float:
        return len(self.samples) / RATE

    @property
    def end(self) -> float:
        return self.start + self.seconds


def _analyse(frames: Samples) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each frame's power in three bands. That of a pure tone, such as the recorder's beep, is given apart."""
    power = np.square(np.abs(np.fft.rfft(frames * _WINDOW)[:, : _BAND_EDGES[-1]])).astype(np.float64) / FRAME**2 * 5
    running = np.cumsum(power[:, _LOWEST_TONE_BIN - 3 :], axis=1)
    narrow = running[:, 4:] - running[:, :-4]
    tones = narrow.max(axis=1) * (narrow.max(axis=1) > _TONE_SHARE * power[:, _BAND_EDGES[0] :].sum(axis=1))
    if tones.any():
        is_near = np.abs(np.arange(power.shape[1]) - power.argmax(axis=1)[:, None]) <= _TONE_REACH
        power = np.where(is_near & (tones > 0)[:, None], np.percentile(power, 25, axis=1)[:, None], power)
    return np.add.reduceat(power, _BAND_EDGES[:-1], axis=1), tones


class Segmenter:
    def __init__(self) -> None:
        self._rest: Samples = np.zeros(0, np.float32)
        self._powers = np.zeros((0, 3))
        self._history = np.zeros((0, 3))
        self._waiting: list[tuple[Samples, NDArray[np.float64], float]] = []
        self._frames: deque[Samples] = deque()
        self._levels: deque[NDArray[np.float64]] = deque()
        self._active: list[int] = []  # indices into `_frames`
        self._faint: list[int] = []  # likewise, of the frames since that stood out of the noise, but not of the speech
        self._tone_frames = 0
        self._last_stretch = (-_FAINT_WITHIN, -np.inf)  # the stream's frame at which it ended, and its level
        self._first = 0  # the stream's frame number of `_frames[0]`
        self._peak = -np.inf

    @property
    def peak_db(self) -> float:
        return float(self._peak)

    @property
    def speaking_since(self) -> float | None:
        """The start of the speech in progress."""
        return self._first * FRAME / RATE if self._active else None

    def so_far(self, skip: int = 0) -> Samples:
        """The speech in progress, without its first `skip` samples."""
        frames = list(self._frames)[skip // FRAME :] if self._active else []
        return np.concatenate(frames) if frames else np.zeros(0, np.float32)

    def undecided(self) -> Samples:
        """The start of the stream, while it is too short to tell speech from noise."""
        return np.concatenate([np.zeros(0, np.float32), *(frame for frame, _, _ in self._waiting)])

    @property
    def paused_seconds(self) -> float:
        """How long the speech in progress has been silent."""
        return (len(self._frames) - 1 - self._active[-1]) * FRAME / RATE if self._active else 0.0

    @property
    def length_if_over(self) -> int | None:
        """During a pause, the number of samples that the stretch will have unless the speech goes on."""
        stop = self._active[-1] + 1 + _POST_ROLL if self._active else None
        return stop * FRAME if stop and stop <= len(self._frames) else None

    def feed(self, samples: Samples) -> list[RawStretch]:
        joined = np.concatenate([self._rest, samples])
        whole = len(joined) // FRAME * FRAME
        frames, self._rest = joined[:whole].reshape(-1, FRAME), joined[whole:]
        if not whole:
            return []
        bands, tones = _analyse(frames)
        powers = np.concatenate([self._powers if len(self._powers) else bands[[0, 0]], bands])
        self._powers = powers[-2:]
        levels = 10 * np.log10((powers[2:] + powers[1:-1] + powers[:-2]) / 3 + 1e-12)
        self._waiting += zip(frames, levels, tones.tolist(), strict=True)
        return self._decide() if len(self._history) or len(self._waiting) >= _LOOK_AHEAD else []

    def flush(self) -> list[RawStretch]:
        """The stream has ended or paused, so speech in progress is complete."""
        stretches = self._decide()
        while self._active:
            stretches += self._close(len(self._frames))
        return stretches

    def _decide(self) -> list[RawStretch]:
        waiting, self._waiting, stretches = self._waiting, [], list[RawStretch]()
        for at in range(0, len(waiting), _LOOK_AHEAD):
            batch = waiting[at : at + _LOOK_AHEAD]
            levels = np.array([level for _, level, _ in batch])
            self._history = np.concatenate([self._history, levels])[-_FLOOR_FRAMES:]
            floor = self._history.min(axis=0)
            rises, loudest = (levels - floor).max(axis=1).tolist(), levels.max(axis=1).tolist()
            if not self._active and max(rises) <= _ABOVE_FLOOR_DB and not any(tone for _, _, tone in batch):
                self._take_silence([frame for frame, _, _ in batch], levels)
                continue
            highest_floor = float(floor.max())
            for (frame, level, tone), rise, top in zip(batch, rises, loudest, strict=True):
                stands_out = self._is_more_than(tone, top) and rise > _ABOVE_FLOOR_DB and top > _QUIETEST_DB
                is_active = self._is_near_the_peak(top, highest_floor) and stands_out
                if stands_out and not is_active and self._active:
                    self._faint.append(len(self._frames))
                stretches += self._take(frame, level, is_active)
        return stretches

    def _take_silence(self, frames: list[Samples], levels: NDArray[np.float64]) -> None:
        """All at once, for most of a channel's time is spent so."""
        self._frames += frames
        self._levels.extend(levels)
        self._tone_frames, self._peak = 0, float(levels[-1].max())
        self._discard(len(self._frames) - _PRE_ROLL)

    def _is_more_than(self, tone: float, level: float) -> bool:
        """Somebody may speak under a tone. Its own start spreads over all bands."""
        self._tone_frames = self._tone_frames + 1 if tone else 0
        return not tone or (self._tone_frames >= _TONE_EDGE and level > 10 * np.log10(tone) - _UNDER_A_TONE_DB)

    def _is_near_the_peak(self, level: float, floor: float) -> bool:
        """Not far below the speech so far: the louder that is, the more noise is ignored."""
        self._peak = max(self._peak - _PEAK_DECAY_DB, level) if self._active else level
        floor = max(floor, self._peak - _RANGE_DB)
        return self._peak - floor <= 2 * _ABOVE_FLOOR_DB or level > floor + _SHARE_OF_RANGE * (self._peak - floor)

    def _take(self, frame: Samples, level: NDArray[np.float64], active: bool) -> list[RawStretch]:
        self._frames.append(frame)
        self._levels.append(level)
        if active:
            self._active.append(len(self._frames) - 1)
            self._faint.clear()
        if not self._active:
            self._discard(len(self._frames) - _PRE_ROLL)
        elif len(self._frames) - self._active[-1] > _HANG:
            return self._close(len(self._frames))
        elif len(self._frames) * FRAME >= MAX_SECONDS * RATE:
            half = len(self._levels) // 2
            loudness = np.convolve(np.array(self._levels)[half:].max(axis=1), np.ones(10), "valid")
            return self._close(half + int(loudness.argmin()) + 5, cut=True)
        return []

    def _discard(self, count: int) -> None:
        for _ in range(count):
            self._frames.popleft()
            self._levels.popleft()
            self._first += 1

    def _faint_speech(self, last_active: int, stop: int) -> list[int]:
        """The frames after a stretch that will begin another, which was too faint to be a part of it."""
        faint = [n for n in self._faint if n > last_active + _AFTERGLOW]
        if sum(n >= stop for n in faint) < _FEWEST_FAINT:
            return []
        levels = np.array(self._levels)[last_active:]
        swells = (levels - np.minimum.accumulate(levels)).max(axis=1) > _SWELL_DB
        return [n for n in faint if swells[: n - last_active + 1].any()]

    def _stretch(self, active: list[int], stop: int, cut: bool) -> list[RawStretch]:
        if len(active) < _FEWEST_ACTIVE:
            return []
        low, high = np.percentile(np.array(self._levels)[active[0] + 2 : active[-1] - 1], [15, 85], axis=0)
        ended, level = self._last_stretch
        follows_speech = self._first + active[0] - ended < _FAINT_WITHIN
        faint = bool(follows_speech and high.max() < level - _FAINT_DB)
        if (high - low).max() > _SPEECH_SPREAD_DB:
            self._last_stretch = self._first + stop, float(high.max())
        elif faint or not follows_speech:  # a loud, steady sound just after a readback may have an objection under it
            return []
        return [RawStretch(self._first * FRAME / RATE, np.concatenate(list(self._frames)[:stop]), cut, faint)]

    def _close(self, stop: int, cut: bool = False) -> list[RawStretch]:
        active, later, done = [n for n in self._active if n < stop], [n for n in self._active if n >= stop], stop
        if active and not cut:
            done = stop = min(stop, active[-1] + 1 + _POST_ROLL)
            if later := self._faint_speech(active[-1], stop):
                done = min(stop, max(active[-1] + _AFTERGLOW, later[0] - _AFTERGLOW))
                self._peak = max(self._levels[n].max() for n in later)
        stretches, done = self._stretch(active, stop, cut), done if active else 0
        self._discard(done)
        self._active, self._faint = [n - done for n in later], []
        return stretches
