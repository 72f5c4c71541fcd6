"""Sounds that are not speech, and may cover some. Each has the given number of samples at 8 kHz, and an RMS of 1."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from assistant.audio.samples import Samples, rms
from assistant.simulate.channel import TELEPHONE_RATE as RATE
from assistant.simulate.channel import hiss, shape

Wave = NDArray[np.floating]
KEYPAD_ROWS, KEYPAD_COLUMNS = (697, 770, 852, 941), (1209, 1336, 1477, 1633)


def _at_unit_level(wave: Wave) -> Samples:
    samples = np.asarray(wave, np.float32)
    return samples / np.float32(rms(samples) + 1e-9)


def _between(low: float, high: float, random: Generator) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _phase(hertz: Wave | float, length: int, random: Generator) -> Wave:
    turns = np.cumsum(np.broadcast_to(hertz, length)) / RATE + random.random()
    return np.asarray(2 * np.pi * (turns % 1), np.float32)


def _wandering(length: int, turns_a_second: float, random: Generator) -> Wave:
    turns = random.standard_normal(2 + round(length / RATE * turns_a_second))
    return np.interp(np.linspace(0, len(turns) - 1, length), np.arange(len(turns)), turns)


def _coloured(wave: Wave, spread_db: float, random: Generator) -> Samples:
    hertz = [0.0, *sorted(random.uniform(200, 3800, 6)), 4000.0]
    return shape(np.asarray(wave, np.float32), hertz, list(random.normal(0, spread_db, 8)), RATE)


def beep(length: int, random: Generator) -> Samples:
    return _at_unit_level(np.sin(_phase(_between(300, 3400, random), length, random)))


def keypad_tone(length: int, random: Generator) -> Samples:
    row, column = (_phase(float(random.choice(own)), length, random) for own in (KEYPAD_ROWS, KEYPAD_COLUMNS))
    return _at_unit_level(np.sin(row) + random.uniform(0.7, 1.5) * np.sin(column))


def tone_sequence(length: int, random: Generator) -> Samples:
    """From a slow selective call to the shifts of a data burst."""
    step = round(RATE * _between(0.001, 0.15, random))
    tones = random.uniform(500, 2800, random.integers(2, 7))
    hertz = random.choice(tones, length // step + 1).repeat(step)[:length]
    return _at_unit_level(np.sin(_phase(hertz, length, random)))


def whistle(length: int, random: Generator) -> Samples:
    time = np.arange(length) / RATE
    trill = _between(0.002, 0.15, random) * np.sin(time * 2 * np.pi * _between(2, 50, random))
    hertz = _between(500, 3200, random) * np.exp(trill + random.normal(0, 0.2) * time)
    phase = _phase(np.minimum(hertz, 3800), length, random)
    breath = _between(0.003, 0.4, random) * hiss(length, random)
    return _at_unit_level(np.sin(phase) + random.uniform(0, 0.3) * np.sin(2 * phase) + breath)


def horn(length: int, random: Generator) -> Samples:
    """One note or a chord, from a buzzer's pitch to an air horn's."""
    wave, slope, first = np.zeros(length, np.float32), random.uniform(0, 1.8), _between(60, 900, random)
    drift = np.exp(_between(0.0002, 0.01, random) * _wandering(length, 8, random))
    drift *= 1 - random.choice([0, 0.1]) * np.exp(-np.arange(length) / RATE / 0.04)
    for pitch in first * np.array([1, *random.uniform(1.1, 1.9, random.integers(0, 3))]):
        phase = _phase(pitch * drift, length, random)
        for n in range(1, min(30, int(3800 / pitch)) + 1, random.choice([1, 1, 2])):
            wave += np.sin(n * phase) * np.float32(n**-slope)
    return _at_unit_level(_coloured(wave, random.uniform(0, 7), random))


def bell(length: int, random: Generator) -> Samples:
    since = (np.arange(length) / RATE) % _between(0.04, 1, random)
    partials = (np.sin(_phase(hertz, length, random)) * random.random() for hertz in random.uniform(300, 3500, 5))
    return _at_unit_level(sum(partials) * np.exp(-since * _between(1, 15, random)))


def static(length: int, random: Generator) -> Samples:
    swell = 10 ** (random.uniform(0, 0.25) * _wandering(length, _between(2, 60, random), random))
    return _at_unit_level(_coloured(hiss(length, random), random.choice([0, 3, 8, 14]), random) * swell)


def crackle(length: int, random: Generator) -> Samples:
    """Clicks at random, or as evenly as a mobile phone's interference."""
    rate = _between(60, 1500, random)
    clicks = hiss(length, random) * (random.random(length) < rate / RATE)
    if random.random() < 0.4:
        clicks = (np.arange(length) % round(RATE / min(rate, 300)) < random.integers(1, 8)).astype(np.float32)
    return _at_unit_level(_coloured(clicks + 0.01 * hiss(length, random), 6, random))


def squeal(length: int, random: Generator) -> Samples:
    """A few partials that wander and flicker, as of metal on metal, or of a loudspeaker that hears itself."""
    wave, restless = np.zeros(length, np.float32), _between(0.0005, 0.05, random)
    for hertz in random.uniform(400, 3400, random.integers(1, 5)):
        pitch = hertz * np.exp(restless * _wandering(length, _between(3, 400, random), random))
        flicker = 10 ** (random.uniform(0, 0.3) * _wandering(length, _between(2, 40, random), random))
        wave += np.sin(_phase(pitch, length, random)) * flicker * random.uniform(0.2, 1)
    return _at_unit_level(
        np.tanh(wave * _between(0.1, 3, random)) + _between(0.003, 0.3, random) * hiss(length, random)
    )


def rustle(length: int, random: Generator) -> Samples:
    """Noise whose colour and strength keep changing, as when a microphone is handled."""
    turns = _between(4, 50, random)
    layers = (_coloured(hiss(length, random), 12, random) for _ in range(3))
    swelling = (_at_unit_level(own) * 10 ** (0.4 * _wandering(length, turns, random)) for own in layers)
    return _at_unit_level(np.sum(list(swelling), axis=0))


def rumble(length: int, random: Generator) -> Samples:
    """Noise with steep sides and a few resonances, mostly low, as of wheels or an engine. It is much like a murmur."""
    hertz, centre = np.geomspace(100, 4000, 40), _between(200, random.choice([600, 600, 3000]), random)
    octaves = np.log2(hertz / centre)
    gains = -np.abs(octaves) * np.where(octaves > 0, random.uniform(6, 30), random.uniform(0, 25))
    wave = hiss(length, random)
    if random.random() < 0.35:
        wave += horn(length, random) * np.float32(_between(0.2, 2, random))
    wave = shape(wave, [0.0, *hertz], [gains[0], *(gains + random.normal(0, random.uniform(0, 6), 40))], RATE)
    return _at_unit_level(wave * 10 ** (random.uniform(0, 0.3) * _wandering(length, _between(2, 40, random), random)))


def pulsing(length: int, random: Generator) -> Samples:
    """Another masker, switched on and off, or two in a row."""
    first, second = (OTHERS[n](length, random) for n in random.integers(len(OTHERS) - 1, size=2))
    edges = np.cumsum([0, *(RATE * _between(0.02, 0.2, random) * random.uniform(0.8, 1.2, 200))]).astype(int)
    for start, stop in list(pairwise(edges))[1::2]:
        first[start:stop] = second[start:stop] * 0.5
    return _at_unit_level(first)


Masker = Callable[[int, Generator], Samples]
TONES: tuple[Masker, ...] = (beep, beep, keypad_tone)  # steady and narrow, so they can be taken out
OTHERS: tuple[Masker, ...] = (
    tone_sequence,
    whistle,
    horn,
    horn,
    horn,
    bell,
    static,
    static,
    static,
    crackle,
    squeal,
    squeal,
    rustle,
    rumble,
    rumble,
    rumble,
    rumble,
    tone_sequence,
    pulsing,
)
