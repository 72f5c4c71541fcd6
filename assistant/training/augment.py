"""Clean clips made into transmissions: joined, and sent through a random bad channel."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from assistant.audio.samples import RATE, Samples, resample, silence
from assistant.simulate import channel
from assistant.simulate.channel import TELEPHONE_RATE
from assistant.training.corpus import HUNGARIAN, Clip

_LONGEST_SECONDS = 13
_SOFTENED_FRAME = RATE // 100
_SOFTENED_SHARE = 0.3
_CODECS = ("g711", "gsm", "gsm", "codec2", "codec2", "amr-4.75", "amr-12.2")


@dataclass(frozen=True)
class Example:
    samples: Samples
    phones: Sequence[str]
    language: str = HUNGARIAN


def reverberate(samples: Samples, random: Generator) -> Samples:
    length = round(TELEPHONE_RATE * random.uniform(0.04, 0.35))
    echo = channel.hiss(length, random) * np.exp(-7 * np.arange(length) / length)
    echo *= random.uniform(0.1, 0.8) / np.linalg.norm(echo)
    echo[0] = 1
    size = 1 << (len(samples) + length).bit_length()
    return np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(echo, size))[: len(samples)].astype(np.float32)


def noise_of_any_colour(length: int, random: Generator) -> Samples:
    kind = random.random()
    if kind < 0.3:
        return channel.cab_noise(length, random, TELEPHONE_RATE)
    colours = list(random.normal(0, 0 if kind < 0.7 else 7, 5))
    return channel.shape(channel.hiss(length, random), [0, 500, 1000, 2000, 4000], colours, TELEPHONE_RATE)


def degrade(samples: Samples, random: Generator, codecs: Sequence[str] = _CODECS) -> Samples:
    audio = resample(samples, RATE * round(random.uniform(0.87, 1.17), 2), TELEPHONE_RATE)
    if random.random() < 0.35:
        audio = reverberate(audio, random)
    audio = channel.shape(audio, [0, 400, 900, 1600, 2500, 4000], list(random.normal(0, 4, 6)), TELEPHONE_RATE)
    noise = noise_of_any_colour(len(audio), random)
    if random.random() < 0.85:
        audio, noise = channel.telephone_band(audio, TELEPHONE_RATE), channel.telephone_band(noise, TELEPHONE_RATE)
    audio = channel.add_noise(audio, noise, random.uniform(*((4, 26) if random.random() < 0.7 else (20, 55))))
    if random.random() < 0.2:
        audio = channel.over_fm(audio, random)
    audio *= 0.7 / np.abs(audio).max()
    if random.random() < 0.15:
        audio = np.clip(audio * np.float32(random.uniform(1.5, 5)), -0.7, 0.7)
    if random.random() < 0.35:
        audio = channel.through_codec(audio, str(random.choice(codecs)))
    if random.random() < 0.15:
        audio = channel.drop_out(audio, random, TELEPHONE_RATE)
    return resample(audio, TELEPHONE_RATE, RATE)


def _joined(clips: Sequence[Clip], random: Generator) -> Example:
    """One clip or several in a row, so that a lone word is trained, and every position of a long transmission."""
    pieces, phones = [silence(random.uniform(0, 0.4))], list[str]()
    wanted = RATE * random.choice([0, 0, 0, 1, 3, 5, 8, 10])
    while not phones or sum(map(len, pieces)) < wanted:
        clip = clips[int(random.integers(len(clips)))]
        if phones and sum(map(len, pieces)) + len(clip.pcm) > _LONGEST_SECONDS * RATE:
            break
        level = np.float32(random.uniform(0.08, 0.12) / channel.speech_level(clip.samples))
        pieces += [clip.samples * level, silence(random.uniform(0, 0.3))]
        phones += clip.phones
    return Example(np.concatenate(pieces), phones, clips[0].language)


def _soften(samples: Samples, random: Generator) -> Samples:
    """Makes the quiet sounds quieter still, for people's consonants are fainter than a synthesiser's."""
    frames = samples[: len(samples) // _SOFTENED_FRAME * _SOFTENED_FRAME].reshape(-1, _SOFTENED_FRAME)
    level = np.sqrt(np.convolve(np.square(frames).mean(axis=1), np.ones(3) / 3, "same"))
    gain = np.minimum(1, level / channel.speech_level(samples)) ** random.uniform(0, 0.9)
    softer = samples * np.interp(np.arange(len(samples)) / _SOFTENED_FRAME - 0.5, np.arange(len(gain)), gain)
    return np.asarray(softer, np.float32)


def transmission(clips: Sequence[Clip], random: Generator) -> Example:
    """From clips of one language."""
    clean = _joined(clips, random)
    samples = _soften(clean.samples, random) if random.random() < _SOFTENED_SHARE else clean.samples
    return Example(degrade(samples, random), clean.phones, clean.language)


def no_speech(random: Generator) -> Example:
    """Bursts of noise, horns, squeals and beeps, so that the model learns to hear no words in them."""
    pieces = []
    for _ in range(random.integers(1, 5)):
        time = np.arange(round(RATE * random.uniform(0.1, 2))) / RATE
        phase = 2 * np.pi * np.cumsum(np.exp(random.uniform(5, 7.8)) * (1 + random.normal(0, 0.05) * time)) / RATE
        tone = sum(np.sin(n * phase) * random.random() / n for n in range(1, random.choice([2, 3, 12])))
        sound = tone if random.random() < 0.5 else channel.cab_noise(len(time), random)
        pieces += [
            np.asarray(sound * np.exp(-time * random.exponential(2)), np.float32),
            silence(random.uniform(0, 0.5)),
        ]
    return Example(degrade(np.concatenate(pieces), random), [])
