"""What a cab, a handset and a radio link do to speech."""

import shutil
import subprocess

import numpy as np
from numpy.random import Generator

from assistant.audio.g711 import decode_alaw, encode_alaw
from assistant.audio.samples import RATE, Samples, from_pcm, resample, rms, to_pcm
from assistant.errors import VetelError

TELEPHONE_RATE = 8_000
_RAW = "-t raw -r 8000 -e signed -b 16 -c 1 -L -"
_CODEC_COMMANDS = {
    "amr-4.75": (f"sox {_RAW} -C 0 -t amr-nb -".split(), f"sox -t amr-nb - {_RAW}".split()),
    "amr-12.2": (f"sox {_RAW} -C 7 -t amr-nb -".split(), f"sox -t amr-nb - {_RAW}".split()),
    "gsm": (["toast", "-l", "-c"], ["untoast", "-l", "-c"]),
    "codec2": (["c2enc", "3200", "-", "-"], ["c2dec", "3200", "-", "-"]),
}


def shape(samples: Samples, hertz: list[float], decibels: list[float], rate: int = RATE) -> Samples:
    """Filter by a gain curve through these points."""
    size = 1 << (len(samples) + 255).bit_length()
    gain = 10 ** (np.interp(np.fft.rfftfreq(size, 1 / rate), hertz, decibels) / 20)
    return np.fft.irfft(np.fft.rfft(samples, size) * gain.astype(np.float32))[: len(samples)].astype(np.float32)


def telephone_band(samples: Samples, rate: int = RATE) -> Samples:
    return shape(samples, [0, 150, 300, 3400, 3800], [-60, -30, 0, 0, -60], rate)


def hiss(length: int, random: Generator) -> Samples:
    return random.standard_normal(length, np.float32)


def cab_noise(length: int, random: Generator, rate: int = RATE) -> Samples:
    """Rumble that swells and fades, an engine's harmonics, and rail joints."""
    time = np.arange(length, dtype=np.float32) / rate
    rumble = shape(hiss(length, random), [0, 200, 800, 4000], [0, 0, random.uniform(-16, -4), -22], rate)
    rumble *= 1 + 0.4 * np.sin(time * random.uniform(1, 12))
    rumble *= 1 + random.uniform(0, 3) * np.exp(-40 * (time % random.uniform(0.4, 1.5)))
    pitch = random.uniform(60, 220)
    engine = sum(np.sin(time * (2 * np.pi * pitch * n)) * random.random() / n for n in range(1, 9))
    return np.asarray(rumble / rms(rumble) + random.uniform(0, 1.5) * engine, np.float32)


def speech_level(samples: Samples) -> float:
    """The RMS of the 160-sample frames within 30 dB of the loudest, so that pauses do not lower it."""
    power = np.square(samples[: len(samples) // 160 * 160]).reshape(-1, 160).mean(axis=1)
    return float(np.sqrt(power[power >= power.max() / 1000].mean()))


def add_noise(samples: Samples, noise: Samples, snr_db: float) -> Samples:
    return samples + noise * np.float32(speech_level(samples) / rms(noise) * 10 ** (-snr_db / 20))


def drop_out(samples: Samples, random: Generator, rate: int = RATE) -> Samples:
    """Lose 20-60 ms about once in three seconds."""
    damaged = samples.copy()
    for start in random.integers(len(samples), size=random.poisson(len(samples) / rate / 3)):
        damaged[start : start + round(rate * random.uniform(0.02, 0.06))] = 0
    return damaged


def over_fm(samples: Samples, random: Generator) -> Samples:
    """8 kHz audio over a narrow FM link: emphasis and a limiter, fades, and the hiss before the squelch closes."""
    hertz, emphasis = [0.0, 300, 600, 1200, 2400, 4000], [-10.0, -10, -4, 2, 8, 10]
    sent = shape(samples, hertz, emphasis, TELEPHONE_RATE)
    sent = np.tanh(sent * np.float32(random.uniform(0.15, 0.9) / speech_level(sent)))
    turns = random.normal(0, random.uniform(1, 5), 2 + round(len(sent) / TELEPHONE_RATE * random.uniform(2, 15)))
    fading = 10 ** (np.interp(np.linspace(0, len(turns) - 1, len(sent)), np.arange(len(turns)), turns) / 20)
    static = shape(hiss(len(sent), random), hertz, emphasis, TELEPHONE_RATE) * fading.astype(np.float32)
    tail = hiss(round(TELEPHONE_RATE * random.uniform(0.03, 0.25)), random) * np.float32(random.uniform(0.1, 0.8))
    received = np.concatenate([add_noise(sent, static, random.uniform(12, 35)), tail])
    return telephone_band(shape(received, hertz, [-gain for gain in emphasis], TELEPHONE_RATE), TELEPHONE_RATE)


def through_codec(samples: Samples, codec: str) -> Samples:
    """8 kHz audio after `g711`, `gsm`, `amr-4.75`, `amr-12.2` or `codec2` (a 3.2 kbit/s vocoder)."""
    data = to_pcm(samples)
    if codec == "g711":
        return decode_alaw(encode_alaw(samples))
    for command in _CODEC_COMMANDS[codec]:
        if not shutil.which(command[0]):
            raise VetelError(f"the {codec} codec needs {command[0]}, from Debian's libgsm-tools, codec2 or sox")
        data = subprocess.run(command, input=data, capture_output=True, check=True).stdout
    decoded = from_pcm(data)[: len(samples)]
    return np.pad(decoded, (0, len(samples) - len(decoded)))


def over_the_phone(samples: Samples, snr_db: float, random: Generator) -> Samples:
    """16 kHz speech as 8 kHz telephone-band audio with hiss; the ratio holds inside the band."""
    narrow = telephone_band(resample(samples, RATE, TELEPHONE_RATE), TELEPHONE_RATE)
    return add_noise(narrow, telephone_band(hiss(len(narrow), random), TELEPHONE_RATE), snr_db)
