"""What a voice sounds like, as a direction. It tells two speakers of one conversation apart, and names nobody."""

from base64 import b64decode, b64encode
from collections.abc import Iterable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Likeness = Literal["same", "alike", "other"]
SAME_VOICE, OTHER_VOICE = 0.89, 0.70  # cosines; `models/README.md` says how they were set


def voiceprint_of(vector: NDArray[np.floating]) -> str:
    """Its length grows with the speech that it was taken from."""
    return b64encode(vector.astype("<f2").tobytes()).decode()


def _vector_of(voiceprint: str) -> NDArray[np.float64]:
    return np.frombuffer(b64decode(voiceprint), "<f2").astype(np.float64)


def together(voiceprints: Iterable[str]) -> str:
    """Of one speaker's words, or "" if there are none."""
    vectors = [_vector_of(own) for own in voiceprints if own]
    return voiceprint_of(np.sum(vectors, axis=0)) if vectors else ""


def cosine(one: str, other: str) -> float:
    first, second = _vector_of(one), _vector_of(other)
    return float(first @ second / (np.linalg.norm(first) * np.linalg.norm(second) + 1e-9))


def likeness(one: str, other: str) -> Likeness:
    found = cosine(one, other)
    return "same" if found >= SAME_VOICE else "other" if found < OTHER_VOICE else "alike"
