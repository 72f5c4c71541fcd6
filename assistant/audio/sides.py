"""Tells the two parties of a stereo recording apart, and notices stereo that is really mono."""

from collections.abc import Iterable

import numpy as np

from assistant.audio.samples import Samples
from assistant.audio.segmenter import FRAME

_SAME_SOUND = 0.85  # correlation
_WEAKER = 4.0  # power ratio, 6 dB
_AUDIBLE = 1e-8  # mean power
_FRAMES_OF_ITS_OWN = 25


def _powers(block: Samples) -> tuple[Samples, Samples, Samples, Samples]:
    frames = block[: len(block) // FRAME * FRAME, :2].reshape(-1, FRAME, 2)
    left, right = frames[..., 0], frames[..., 1]
    return frames, np.square(left).mean(axis=1), np.square(right).mean(axis=1), (left * right).mean(axis=1)


def has_two_sides(blocks: Iterable[Samples]) -> bool:
    """Whether each side is, for a while, clearly the louder. Reading stops as soon as that is known."""
    louder = np.zeros(2)
    for block in blocks:
        _, left, right, _ = _powers(block)
        louder += [np.sum((a > _WEAKER * b) & (a > _AUDIBLE)) for a, b in ((left, right), (right, left))]
        if louder.min() >= _FRAMES_OF_ITS_OWN:
            return True
    return False


def without_crosstalk(block: Samples) -> Samples:
    """Takes out of each side the weaker copy of the other. A leak would pass for a perfect readback."""
    cleaned = block[:, :2].copy()
    frames, left, right, shared = _powers(cleaned)
    alike = np.square(shared) > _SAME_SOUND**2 * left * right
    for weak, (own, other) in enumerate(((left, right), (right, left))):
        leaks = alike & (other > _WEAKER * own)
        frames[leaks, :, weak] -= frames[leaks, :, 1 - weak] * (shared[leaks] / other[leaks])[:, None]
    return cleaned
