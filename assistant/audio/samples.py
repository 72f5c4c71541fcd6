"""Audio inside Vétel: mono float32 in -1..1, at 16 kHz unless a rate is passed beside it."""

import wave
from pathlib import Path
from typing import BinaryIO

import numpy as np
import soxr
from numpy.typing import NDArray

RATE = 16_000
_STEP = np.float32(1 / 32768)
Samples = NDArray[np.float32]


def from_pcm(pcm: bytes) -> Samples:
    """From 16-bit little-endian."""
    samples: Samples = np.multiply(np.frombuffer(pcm, "<i2"), _STEP, dtype=np.float32)
    return samples


def to_pcm(samples: Samples) -> bytes:
    return bytes(np.clip(np.rint(samples * 32768), -32768, 32767).astype("<i2").tobytes())


def resample(samples: Samples, from_rate: float, to_rate: float) -> Samples:
    return samples if from_rate == to_rate else np.asarray(soxr.resample(samples, from_rate, to_rate), np.float32)


def silence(seconds: float, rate: int = RATE) -> Samples:
    return np.zeros(round(seconds * rate), np.float32)


def rms(samples: Samples) -> float:
    return float(np.sqrt(np.mean(np.square(samples)))) if len(samples) else 0.0


def has_sound(samples: Samples) -> bool:
    """Whether it is more than digital silence. A-law's smallest step is 2/8192, and it has no zero."""
    return len(samples) > 0 and bool(np.ptp(samples) > 5 / 8192)


def write_wav(file: Path | BinaryIO, samples: Samples, rate: int = RATE) -> None:
    """16-bit. `samples` is mono, or (sample, channel)."""
    with wave.open(str(file) if isinstance(file, Path) else file, "wb") as out:
        out.setparams((1 if samples.ndim == 1 else samples.shape[1], 2, rate, len(samples), "NONE", ""))
        out.writeframes(to_pcm(samples))
