"""Model-written non-speech sounds, made apart from those that the sound model is trained on."""

import numpy as np

RATE = 16000


def _times(seconds):
    return np.arange(round(seconds * RATE)) / RATE


def _unit(sound):
    return sound / np.sqrt(np.mean(sound**2))


def _band(sound, low, high, slope=0.0):
    hertz = np.maximum(np.fft.rfftfreq(len(sound), 1 / RATE), 1)
    gain = hertz**slope / np.sqrt((1 + (low / hertz) ** 8) * (1 + (hertz / high) ** 8))
    return _unit(np.fft.irfft(np.fft.rfft(sound) * gain, len(sound)))


def _noise(t, random, low, high, slope=0.0):
    return _band(random.standard_normal(len(t)), low, high, slope)


def _drift(t, random, per_second):
    """A random curve between -1 and 1."""
    knots = random.uniform(-1, 1, int(t[-1] * per_second) + 2)
    return np.interp(t * per_second, np.arange(len(knots)), knots)


def _cycles(t, random, hertz, wobble=0.0, per_second=3):
    return random.random() + np.cumsum(hertz * (1 + wobble * _drift(t, random, per_second))) / RATE


def _harmonics(cycles, random, count, fall):
    highest = int(0.48 / np.diff(cycles).max())
    sound = np.zeros(len(cycles))
    for k in range(1, min(count, highest) + 1):
        sound += random.uniform(0.4, 1) * k**-fall * np.sin(2 * np.pi * (k * cycles + random.random()))
    return _unit(sound)


def _strikes(t, random, gap, decay, jitter):
    """The envelope of repeated blows, the first at the start."""
    envelope, start = np.zeros(len(t)), 0
    while start < len(t):
        envelope[start:] += random.uniform(0.5, 1) * np.exp(-t[: len(t) - start] / decay)
        start += round(RATE * gap * random.uniform(1 - jitter, 1 + jitter))
    return envelope


def _finish(sound, t, random):
    """Colour the sound as a microphone would, vary its level and scale it to RMS 1."""
    sound = _band(sound, random.uniform(150, 320), random.uniform(3200, 6000), random.uniform(-0.25, 0.25))
    sound *= 1 + random.uniform(0.05, 0.3) * _drift(t, random, random.uniform(1, 4))
    return _unit(sound).astype(np.float32)


def diesel_engine(seconds, random):
    t = _times(seconds)
    firing = _cycles(t, random, random.uniform(25, 100), 0.05, 1)
    knock = _unit(np.exp(-random.uniform(3, 8) * (firing % 1)) * _noise(t, random, 400, 3000, -0.5))
    turbo = np.sin(2 * np.pi * _cycles(t, random, random.uniform(1800, 4200), 0.03, 1))
    exhaust = _harmonics(firing, random, 36, random.uniform(0.5, 1))
    return _finish(exhaust + random.uniform(0.3, 0.9) * knock + random.uniform(0, 0.25) * turbo, t, random)


def rail_joints(seconds, random):
    t = _times(seconds)
    first = _strikes(t, random, random.uniform(0.25, 0.7), random.uniform(0.015, 0.05), 0.04)
    second = np.interp(t - random.uniform(0.07, 0.16), t, first, left=0)
    blows = (first + second) * _noise(t, random, 150, random.uniform(900, 2500), -0.3)
    return _finish(_noise(t, random, 200, 2500, -0.6) + random.uniform(2.5, 6) * blows, t, random)


def tunnel_roar(seconds, random):
    t = _times(seconds)
    roar = _noise(t, random, 120, random.uniform(1500, 3500), random.uniform(-0.9, -0.3))
    for centre in random.uniform(350, 1300, 3):
        roar += random.uniform(0.2, 0.7) * (1 + 0.5 * _drift(t, random, 2)) * _noise(t, random, centre, centre * 1.1)
    return _finish(roar, t, random)


def flange_squeal(seconds, random):
    t = _times(seconds)
    sound = random.uniform(0.1, 0.4) * _noise(t, random, 200, 3000, -0.5)
    for hertz in (random.uniform(900, 2000), random.uniform(2000, 3400)):
        grip = np.exp(1.2 * _drift(t, random, random.uniform(4, 14)))
        sound += grip * _harmonics(_cycles(t, random, hertz, 0.006, 25), random, 3, 2)
    return _finish(sound, t, random)


def brake_air_release(seconds, random):
    t = _times(seconds)
    pressure = (1 - np.exp(-t / random.uniform(0.003, 0.02))) * (0.25 + np.exp(-t / random.uniform(0.3, 1.5)))
    port = random.uniform(1200, 3000)
    jet = _noise(t, random, random.uniform(500, 1400), 6000) + random.random() * _noise(t, random, port, port * 1.1)
    return _finish(pressure * jet, t, random)


def wind_on_microphone(seconds, random):
    t = _times(seconds)
    gusts = np.exp(_drift(t, random, random.uniform(2, 6)) + 0.7 * _drift(t, random, random.uniform(20, 50)))
    buffet = np.tanh(random.uniform(0.7, 3) * gusts * _noise(t, random, 40, 2500, random.uniform(-1.3, -0.8)))
    return _finish(buffet, t, random)


def coupling_clank(seconds, random):
    t = _times(seconds)
    envelope = _strikes(t, random, random.uniform(0.12, 0.35), random.uniform(0.07, 0.2), 0.6)
    sound = 2 * envelope**4 * _noise(t, random, 200, 4500) + 0.08 * _noise(t, random, 200, 2000)
    for hertz in np.geomspace(350, 3600, 10) * random.uniform(0.8, 1.2, 10):
        ring = np.sin(2 * np.pi * (hertz * t + random.random()))
        sound += random.uniform(0.2, 1) * envelope ** (0.7 + hertz / 2500) * ring
    return _finish(sound, t, random)


def two_tone_horn(seconds, random):
    t = _times(seconds)
    low = random.uniform(300, 480)
    pitches = random.permutation([low, low * random.uniform(1.18, 1.8)])
    change = np.clip((t - seconds * random.uniform(0.3, 0.7)) / 0.03, 0, 1)
    sound = 0.06 * _noise(t, random, 500, 4000)
    for hertz, level in zip(pitches, (1 - change, change), strict=True):
        cycles = _cycles(t, random, hertz * (1 - 0.03 * np.exp(-t / 0.04)), 0.003)
        sound += level * _harmonics(cycles, random, 14, random.uniform(0.4, 1.1))
    return _finish(sound, t, random)


def shunters_whistle(seconds, random):
    t = _times(seconds)
    pea = np.sin(2 * np.pi * _cycles(t, random, random.uniform(22, 55), 0.2, 8))
    hertz = random.uniform(2000, 3100) * (1 + random.uniform(0.01, 0.04) * pea - 0.06 * np.exp(-t / 0.03))
    tone = (1 + random.uniform(0.3, 0.8) * pea) * _harmonics(_cycles(t, random, hertz, 0.01), random, 2, 3)
    return _finish(tone + random.uniform(0.08, 0.3) * _noise(t, random, 1200, 5000), t, random)


def telephone_bell(seconds, random):
    t = _times(seconds)
    clapper, base = random.uniform(20, 27), random.uniform(800, 1400)
    sound = 0.05 * _noise(t, random, 500, 4000)
    for side, hertz in enumerate((base, base * random.uniform(1.1, 1.3))):
        age = (t * clapper + side / 2) % 1 / clapper
        for ratio in np.array([1, 2.3, 3.9]) * random.uniform(0.96, 1.04, 3):
            ring = np.sin(2 * np.pi * (hertz * ratio * t + random.random()))
            sound += random.uniform(0.3, 1) * np.exp(-age * ratio / random.uniform(0.05, 0.12)) * ring
    return _finish(sound, t, random)


def dot_matrix_printer(seconds, random):
    t = _times(seconds)
    columns = _cycles(t, random, random.uniform(600, 1400), 0.004)
    letters = _cycles(t, random, random.uniform(40, 110), 0.02) % 1 < random.uniform(0.6, 0.85)
    pins = _harmonics(columns, random, 6, 0.4) + random.uniform(0.4, 1) * _noise(t, random, 900, 5000)
    carriage = _harmonics(_cycles(t, random, random.uniform(150, 350), 0.01), random, 8, 1)
    return _finish(letters * (1 + 0.7 * _drift(t, random, 20)) * pins + 0.3 * carriage, t, random)


def traction_hum(seconds, random):
    t = _times(seconds)
    mains = _cycles(t, random, random.uniform(49.8, 50.2))
    buzz = _harmonics(mains, random, 60, random.uniform(0.2, 0.8))
    arcing = _unit(np.sin(2 * np.pi * mains) ** 16 * _noise(t, random, 700, 4000))
    return _finish(buzz + random.uniform(0.05, 0.5) * arcing, t, random)


def radio_fading(seconds, random):
    t = _times(seconds)
    doppler = random.uniform(3, 30) * np.cos(random.uniform(0, np.pi, 8))
    field = np.abs(np.exp(2j * np.pi * (np.outer(t, doppler) + random.random(8))).sum(axis=1)) / np.sqrt(8)
    hiss = _noise(t, random, 300, 3400, random.uniform(-0.5, 0.5))
    clicks = (random.random(len(t)) < 0.02 * np.exp(-4 * field)) * random.normal(0, 12, len(t))
    return _finish(hiss / (random.uniform(0.2, 0.5) + field) + clicks, t, random)


def modem_burst(seconds, random):
    t = _times(seconds)
    baud, mark, space = [(1200, 1200, 1800), (1200, 1200, 2200), (600, 1300, 1700), (300, 980, 1180)][
        random.integers(4)
    ]
    symbols = (t * baud).astype(int)
    bits = np.where(t < random.uniform(0, 0.15), symbols % 2, random.integers(2, size=symbols[-1] + 1)[symbols])
    tone = np.sin(2 * np.pi * _cycles(t, random, np.where(bits, mark, space) * random.uniform(0.99, 1.01)))
    return _finish(tone + random.uniform(0.02, 0.2) * _noise(t, random, 300, 3400), t, random)


KINDS = {
    "diesel_engine": diesel_engine,
    "rail_joints": rail_joints,
    "tunnel_roar": tunnel_roar,
    "flange_squeal": flange_squeal,
    "brake_air_release": brake_air_release,
    "wind_on_microphone": wind_on_microphone,
    "coupling_clank": coupling_clank,
    "two_tone_horn": two_tone_horn,
    "shunters_whistle": shunters_whistle,
    "telephone_bell": telephone_bell,
    "dot_matrix_printer": dot_matrix_printer,
    "traction_hum": traction_hum,
    "radio_fading": radio_fading,
    "modem_burst": modem_burst,
}
