"""Takes a steady, narrow tone out of the audio, and leaves what lies under it."""

import numpy as np
from numpy.typing import NDArray

from assistant.audio.samples import RATE, Samples

_AROUND_SECONDS, _EDGE_SECONDS = 0.14, 0.012
_QUICK_SECONDS, _STEADY_SECONDS = 0.003, 0.05  # over which a tone's strength is measured: at its edges, and between
_LOWEST_HERTZ, _HIGHEST_HERTZ = 250, 3_900
_MOST_TONES, _NEARBY_HERTZ, _SAME_HERTZ = 3, 250, 15
_STANDS_OUT, _WEAKEST = 4.0, 0.05  # ratios of amplitude: to the spectrum nearby, and to the strongest tone
_PARTS = 4
_UNSTEADIEST = 0.5  # its weakest part against the usual one
Wave = NDArray[np.complex128]


def _smoothed(values: Wave, seconds: float) -> Wave:
    window, size = np.hanning(round(2 * seconds * RATE) | 1), len(values)
    length = 1 << (size + len(window)).bit_length()
    whole = np.fft.ifft(np.fft.fft(values, length) * np.fft.fft(window / window.sum(), length))
    return whole[len(window) // 2 :][:size]


def _peak(samples: Samples) -> tuple[float, float] | None:
    """The pitch and amplitude of the strongest peak that lasts throughout, which no harmonic of a voice does."""
    length = 1 << max(13, len(samples).bit_length() + 1)
    parts = np.array_split(samples, max(1, min(_PARTS, len(samples) // (RATE // 25))))
    whole, *spectra = (np.abs(np.fft.rfft(own * np.hanning(len(own)), length)) / len(own) for own in (samples, *parts))
    weakest, hertz = np.min(spectra, axis=0), np.fft.rfftfreq(length, 1 / RATE)
    is_steady = weakest > _UNSTEADIEST * np.median(spectra, axis=0)
    at = int(np.argmax(weakest * (is_steady & (hertz > _LOWEST_HERTZ) & (hertz < _HIGHEST_HERTZ))))
    apart = np.abs(hertz - hertz[at])
    if weakest[at] <= _STANDS_OUT * np.median(weakest[apart < _NEARBY_HERTZ]):
        return None
    return float(hertz[np.argmax(whole * (apart < _SAME_HERTZ))]), float(weakest[at])


def _extent(shifted: Wave, inside: slice) -> tuple[int, int]:
    """From where to where the audio goes on in the tone's phase."""
    middle = (inside.start + inside.stop) // 2
    first, second = shifted[inside.start : middle].mean(), shifted[middle : inside.stop].mean()
    before = np.cumsum((shifted[:middle][::-1] * first.conj()).real - abs(first) ** 2 / 2)
    after = np.cumsum((shifted[middle:] * second.conj()).real - abs(second) ** 2 / 2)
    return middle - int(before.argmax()), middle + int(after.argmax())


def _tone_in(samples: Samples, hertz: float, inside: slice) -> Samples:
    carrier = np.exp(2j * np.pi * hertz * np.arange(len(samples)) / RATE)
    shifted = np.asarray(carrier.conj() * samples, np.complex128)
    (start, stop), edge = _extent(shifted, inside), round(_EDGE_SECONDS * RATE)
    start, stop = min(start, inside.start + edge), max(stop, inside.stop - edge)
    between, around = np.zeros_like(shifted), np.zeros_like(shifted)
    between[start + edge : max(0, stop - edge)] = around[max(0, start - edge) : stop + edge] = 1
    steady = _smoothed(shifted * between, _STEADY_SECONDS) / (_smoothed(between, _STEADY_SECONDS).real + 1e-6)
    share = _smoothed(between, _QUICK_SECONDS).real ** 2
    at_the_edges = _smoothed(shifted, _QUICK_SECONDS) * _smoothed(around, _QUICK_SECONDS).real
    return np.asarray(2 * ((share * steady + (1 - share) * at_the_edges) * carrier).real, np.float32)


def take_out(samples: Samples, start: float, stop: float) -> bool:
    """Of the tones that sound between these seconds, in place. False if there was none."""
    first = max(0, round((start - _AROUND_SECONDS) * RATE))
    piece, trim = samples[first : round((stop + _AROUND_SECONDS) * RATE)], min(0.02, (stop - start) / 6)
    inside, strongest = (
        slice(round((start + trim) * RATE) - first, min(len(piece), round((stop - trim) * RATE) - first)),
        0.0,
    )
    for _ in range(_MOST_TONES):
        peak = _peak(piece[inside])
        if peak is None or peak[1] < _WEAKEST * strongest:
            break
        piece -= _tone_in(piece, peak[0], inside)
        strongest = max(strongest, peak[1])
    return strongest > 0
