"""Audio as the acoustic model reads it: Whisper's log-mel spectrum, cut to the telephone band."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples

Matrix = NDArray[np.float32]
BANDS, HEARD_BANDS = 80, 62
_WINDOW, _HOP = 400, 160
_TOP_HERTZ = 3_800  # every source is heard in the telephone band, so the sample rate cannot change a result
_PEAK = 1.2  # log10 of the strongest mel cell of speech at a usual level; all audio is scaled to it


def _mel_filters() -> Matrix:
    """Slaney's scale: linear to 1 kHz, logarithmic above."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2 / 1000) / step, BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))
    hertz = np.fft.rfftfreq(_WINDOW, 1 / RATE)
    rows = [np.interp(hertz, edges[n : n + 3], [0, 2 / (edges[n + 2] - edges[n]), 0]) for n in range(BANDS)]
    return np.asarray(np.array(rows) * (hertz <= _TOP_HERTZ), np.float32)


_FILTERS = _mel_filters()
_HANN = np.hanning(_WINDOW + 1)[:-1].astype(np.float32)


def log_mel(samples: Samples) -> Matrix:
    """(frame, band) every 10 ms, with a frame count that is a multiple of four."""
    frames = max(4, -(-len(samples) // (4 * _HOP)) * 4)
    padded = np.pad(samples, (_WINDOW // 2, frames * _HOP - len(samples) + _WINDOW // 2))
    spectrum = np.fft.rfft(sliding_window_view(padded, _WINDOW)[::_HOP][:frames] * _HANN)
    mel = np.log10((np.square(spectrum.real) + np.square(spectrum.imag)) @ _FILTERS.T + 1e-14)
    return np.asarray((np.maximum(mel - mel.max(), -8) + _PEAK + 4) / 4, np.float32)


def fine_cues(mel: Matrix) -> Matrix:
    """Two frames a row, without each band's mean, which belongs to the channel and not to the speech.

    The encoder carries over to new voices, but blurs the cues that tell hét from két. So the head reads these too.
    """
    heard = mel[:, :HEARD_BANDS]
    return np.ascontiguousarray(heard - heard.mean(axis=0)).reshape(-1, 2 * HEARD_BANDS)


def positions(frames: int, width: int) -> Matrix:
    """Whisper's sinusoids, which tell the encoder where each frame lies."""
    angles = np.arange(frames)[:, None] * np.exp(-np.log(10_000) * np.linspace(0, 1, width // 2))
    return np.hstack([np.sin(angles), np.cos(angles)]).astype(np.float32)
