"""Audio to features every 20 ms: 512 from Whisper base's frozen encoder, then two frames of the spectrum itself.

The encoder carries over to new voices, but blurs the fine cues that tell hét from két. The spectrum has those.
"""

from pathlib import Path

import ctranslate2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples
from assistant.speech.weights import encoder_files

Matrix = NDArray[np.float32]
FRAME_SECONDS = 0.02
ENCODED, HEARD_BANDS = 512, 62
_WINDOW, _HOP, _BANDS = 400, 160, 80
_TOP_HERTZ = 3_800  # every source is heard in the telephone band, so the sample rate cannot change a result
_PEAK = 1.2  # log10 of the strongest mel cell of speech at a usual level; all audio is scaled to it
_LONGEST, _CORE, _CONTEXT = 1_300, 1_000, 100  # mel frames: longer input goes in overlapping windows


def _mel_filters() -> Matrix:
    """Slaney's scale: linear to 1 kHz, logarithmic above."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2 / 1000) / step, _BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))
    hertz = np.fft.rfftfreq(_WINDOW, 1 / RATE)
    rows = [np.interp(hertz, edges[n : n + 3], [0, 2 / (edges[n + 2] - edges[n]), 0]) for n in range(_BANDS)]
    return np.asarray(np.array(rows) * (hertz <= _TOP_HERTZ), np.float32)


_FILTERS = _mel_filters()
_HANN = np.hanning(_WINDOW + 1)[:-1].astype(np.float32)


def log_mel(samples: Samples) -> Matrix:
    """(band, frame), with a frame count that is a multiple of four."""
    frames = max(4, -(-len(samples) // (4 * _HOP)) * 4)
    padded = np.pad(samples, (_WINDOW // 2, frames * _HOP - len(samples) + _WINDOW // 2))
    spectrum = np.fft.rfft(sliding_window_view(padded, _WINDOW)[::_HOP][:frames] * _HANN)
    mel = np.log10(_FILTERS @ (np.square(spectrum.real) + np.square(spectrum.imag)).T + 1e-14)
    return np.asarray((np.maximum(mel - mel.max(), -8) + _PEAK + 4) / 4, np.float32)


def spectral_features(mel: Matrix) -> Matrix:
    """Without each band's mean, which belongs to the channel and not to the speech."""
    heard = mel[:HEARD_BANDS]
    return np.ascontiguousarray((heard - heard.mean(axis=1, keepdims=True)).T).reshape(-1, 2 * HEARD_BANDS)


class Encoder:
    def __init__(self, weights: Path | None = None) -> None:
        self._model = ctranslate2.models.Whisper(
            "whisper-base", compute_type="int8", intra_threads=1, files=encoder_files(weights)
        )

    def encode(self, samples: Samples) -> Matrix:
        """(frame, feature), with an even frame count."""
        mel = log_mel(samples)
        return np.hstack([self.encode_mel(mel), spectral_features(mel)])

    def encode_mel(self, mel: Matrix) -> Matrix:
        if mel.shape[1] <= _LONGEST:
            return self._run(mel)
        pieces = []
        for start in range(0, mel.shape[1], _CORE):
            lead = min(start, _CONTEXT)
            pieces.append(self._run(mel[:, start - lead : start + _CORE + _CONTEXT])[lead // 2 :][: _CORE // 2])
        return np.concatenate(pieces)

    def _run(self, mel: Matrix) -> Matrix:
        features = ctranslate2.StorageView.from_array(np.ascontiguousarray(mel[None]))
        encoded: Matrix = np.array(self._model.encode(features), np.float32)[0]
        return encoded
