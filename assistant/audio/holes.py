"""Finds where a word could hide in a stretch of speech: in lost audio, at an abrupt end, under another voice."""

from collections.abc import Iterable, Iterator

import numpy as np

from assistant.audio.samples import RATE, Samples
from assistant.audio.soundprint import FRAMES_A_SECOND, Frames, Levels, Soundprint, runs
from assistant.audio.stretch import Hole

SHORTEST_WORD_SECONDS = 0.08  # a quick `ne`
_ONE_WORD_SECONDS = 0.16  # losses this close together may take the same word
_FRAME = RATE // FRAMES_A_SECOND
_DEAD_DB, _ABRUPT_DB, _MID_WORD_DB = -58, -15, -7  # against the level of the speech
_NOISY_DB, _ABOVE_NOISE_DB = -45, 8
_MOMENT = 10  # frames
_VOICE_ROUGHNESS = 0.35  # power of the slope against the wave: an open vowel has 0.2, and telephone hiss over 0.5
_TALKING_OVER_FRAMES, _FAINT_DB = 12, 15


def lost_words(losses: Iterable[tuple[float, float]]) -> Iterator[Hole]:
    """The losses, in order, that could take a word alone or together."""
    near: list[tuple[float, float]] = []
    for start, stop in losses:
        near = [(a, b) for a, b in near if b > stop - _ONE_WORD_SECONDS] + [(start, stop)]
        if sum(b - a for a, b in near) > SHORTEST_WORD_SECONDS - 0.001:
            yield Hole(start=round(near[0][0], 3), stop=round(stop, 3), cause="gaps")
            near = []


def _against_speech(samples: Samples) -> Levels:
    """Each frame's level, in decibels."""
    frames = samples[len(samples) % _FRAME :].reshape(-1, _FRAME)
    levels = 10 * np.log10(frames.var(axis=1) + 1e-14)
    return np.asarray(levels - np.percentile(levels, 80), np.float32)


def dropouts(samples: Samples) -> Iterator[Hole]:
    """Dead silence that breaks into a sound. A recorder or an exchange writes that for packets that never came."""
    levels = _against_speech(samples)
    dead = levels < _DEAD_DB
    if not dead.any():
        return
    noise = float(np.percentile(levels[~dead], 10))
    abrupt = max(_ABRUPT_DB, noise + _ABOVE_NOISE_DB)
    silences = [(start, stop) for start, stop in runs(dead) if start > 1 and stop < len(levels) - 1]
    for start, stop in silences:
        if stop - start + 1 < SHORTEST_WORD_SECONDS * FRAMES_A_SECOND:
            continue
        before, after = levels[start - 2 : start].max(), levels[stop : stop + 2].max()
        # A squelch waits a moment after the last sound before it closes, and a loss does not.
        lately, soon = levels[max(0, start - _MOMENT) : start].max(), levels[stop : stop + _MOMENT].max()
        amid_speech = min(lately, soon) > noise + _ABOVE_NOISE_DB / 2
        noisy = min(before, noise) > _NOISY_DB  # without noise, the closure of a plosive is dead silence too
        if before > abrupt or (noisy and (after > abrupt or amid_speech)):
            since, until = start / FRAMES_A_SECOND, stop / FRAMES_A_SECOND
            yield Hole(start=since, stop=until, cause="gaps", basis="abrupt" if before > abrupt else "dead")


def ends_in_mid_word(samples: Samples) -> bool:
    """The last moment is a voice at full strength. The hiss of a closing squelch is no voice."""
    last = samples[-3 * _FRAME :] - samples[-3 * _FRAME :].mean()
    is_voice = np.square(np.diff(last)).sum() < _VOICE_ROUGHNESS * np.square(last).sum()
    return bool(is_voice and _against_speech(samples)[-2:].min() > _MID_WORD_DB)


def talked_over(own: Soundprint, other: Soundprint, others_voice: Frames, frames_later: int) -> Iterator[Hole]:
    """Where the other side spoke too. `own` begins so much later than `other`."""
    start, stop = max(0, frames_later), min(len(other), len(own) + frames_later)
    if stop <= start:
        return
    shared, both = own.cut(start - frames_later, stop - frames_later), np.zeros(len(other), bool)
    both[start:stop] = shared.loud & others_voice[start:stop] & (other.level[start:stop] > shared.level - _FAINT_DB)
    if both.sum() >= _TALKING_OVER_FRAMES and other.is_voice(others_voice):
        first, last = (np.flatnonzero(both)[[0, -1]] - frames_later) / FRAMES_A_SECOND
        yield Hole(start=float(first), stop=float(last), cause="overlap")
