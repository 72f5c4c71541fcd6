"""G.711 by table: one byte a sample."""

import numpy as np
from numpy.typing import NDArray

from assistant.audio.samples import Samples


def _alaw_table() -> Samples:
    code = np.arange(256) ^ 0x55
    segment, step = (code >> 4) & 7, code & 15
    size = np.where(segment == 0, (step << 4) + 8, ((step << 4) + 264) << np.maximum(segment - 1, 0))
    return (np.where(code & 0x80, size, -size) / 32768).astype(np.float32)


def _ulaw_table() -> Samples:
    code = np.arange(256) ^ 0xFF
    size = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132
    return np.asarray(np.where(code & 0x80, -size, size) / 32768, np.float32)


_ALAW, _ULAW = _alaw_table(), _ulaw_table()


def decode_alaw(payload: bytes) -> Samples:
    return _ALAW[np.frombuffer(payload, np.uint8)]


def decode_ulaw(payload: bytes) -> Samples:
    return _ULAW[np.frombuffer(payload, np.uint8)]


def encode_alaw(samples: Samples) -> bytes:
    order: NDArray[np.intp] = np.argsort(_ALAW)
    levels = _ALAW[order]
    return order[np.searchsorted((levels[1:] + levels[:-1]) / 2, samples)].astype(np.uint8).tobytes()
