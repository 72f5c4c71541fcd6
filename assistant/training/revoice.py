"""Turns a few voices into many with the WORLD vocoder, which changes pitch, vocal tract, pace and effort apart."""

from collections.abc import Iterator
from random import Random

import numpy as np
import pyworld

from assistant.audio.samples import RATE
from assistant.training.corpus import Clip

_FRAME_MS = 8.0
_RAISED_SHARE = 0.25


def revoiced(clip: Clip, random: Random, copies: int) -> Iterator[Clip]:
    wave = clip.samples.astype(np.float64)
    rough, times = pyworld.dio(wave, RATE, frame_period=_FRAME_MS)
    pitch = pyworld.stonemask(wave, rough, times, RATE)
    if not pitch.any():
        return
    envelope, breath = pyworld.cheaptrick(wave, pitch, times, RATE), pyworld.d4c(wave, pitch, times, RATE)
    own_pitch, hertz = float(np.median(pitch[pitch > 0])), np.linspace(0, RATE / 2, envelope.shape[1])
    for _ in range(copies):
        raised = random.random() < _RAISED_SHARE
        new_pitch = float(np.exp(random.uniform(np.log(85), np.log(290))))
        scale = (new_pitch / own_pitch) ** 0.24 * random.uniform(0.93, 1.07)  # a higher voice has a shorter tract
        knots = np.array([0, 600, 1500, 2600, 4000, 12_000])
        moved = knots * scale * [random.uniform(0.95, 1.05) for _ in knots] * [1, 1 + 0.08 * raised, 1, 1, 1, 1]
        bins = np.minimum(np.rint(np.interp(hertz, moved, knots) / hertz[1]).astype(int), len(hertz) - 1)
        frames = _paced(pitch > 0, random)
        melody = np.where(pitch > 0, pitch / own_pitch, 1) ** random.uniform(0.5, 1.4) * (pitch > 0)
        effort = 10 ** (np.interp(hertz, [300, 2500, 5000], [0, random.uniform(5, 12) * raised, 0]) / 10)
        spoken = pyworld.synthesize(
            np.minimum(melody[frames] * new_pitch * (1.25 if raised else 1), 600),
            np.ascontiguousarray(envelope[frames][:, bins] * effort),
            np.ascontiguousarray(breath[frames] ** random.uniform(0.6, 1.3)),
            RATE,
            _FRAME_MS,
        )
        yield Clip.of(spoken.astype(np.float32), clip.words, clip.language, clip.speaker)


def _paced(voiced: "np.typing.NDArray[np.bool_]", random: Random) -> "np.typing.NDArray[np.intp]":
    """The frames to speak, at a pace that wanders, with vowels stretched more than the rest."""
    turns = [random.uniform(0.8, 1.25) for _ in range(len(voiced) // 30 + 2)]
    lengths = np.interp(np.arange(len(voiced)) / 30, np.arange(len(turns)), turns) * random.uniform(0.72, 1.15)
    ends = np.cumsum(lengths * np.where(voiced, random.uniform(0.85, 1.3), 1))
    return np.searchsorted(ends, np.arange(int(ends[-1])))
