"""Non-speech sounds that can cover a word: model-written, apart from those that the sound model is trained on."""

import numpy as np

RATE = 16000


def _time(seconds):
    return np.arange(round(seconds * RATE)) / RATE


def _unit(wave):
    return wave / np.sqrt(np.mean(wave**2))


def _band(wave, low, high):
    hertz = np.fft.rfftfreq(len(wave), 1 / RATE).clip(1)
    gain = ((1 + (low / hertz) ** 8) * (1 + (hertz / high) ** 8)) ** -0.5
    return _unit(np.fft.irfft(np.fft.rfft(wave) * gain, len(wave)))


def _channel(wave, random):
    """Pass a sound through a voice channel and bring it to RMS 1."""
    return _band(wave, random.uniform(300, 400), random.uniform(2700, 3300)).astype(np.float32)


def _drift(t, rate, random):
    """A random curve within -1 to 1 that turns about `rate` times a second."""
    points = random.uniform(-1, 1, int(t[-1] * rate) + 2)
    return np.interp(t * rate, np.arange(len(points)), points)


def _tone(t, pitch, random, harmonics=1, slope=2):
    """A phase-continuous tone with uneven harmonics; `pitch` is one frequency or one for each sample."""
    phase = 2 * np.pi * np.cumsum(np.broadcast_to(pitch, t.shape)) / RATE + random.uniform(0, 2 * np.pi)
    orders = [k for k in range(1, harmonics + 1) if k * np.max(pitch) < RATE / 2]
    return _unit(sum(random.uniform(0.4, 1) * np.sin(k * phase) / k**slope for k in orders))


def _steps(t, values, length, random):
    """Hold one random choice of `values` after another, each for `length` seconds."""
    index = (t / length).astype(int)
    return random.choice(values, index[-1] + 1)[index]


def recorder_beep(seconds, random):
    pitch = random.choice([425, 800, 1000, 1400, 1750]) * random.uniform(0.9, 1.1)
    return _channel(_tone(_time(seconds), pitch, random, 5, random.uniform(1.5, 5)), random)


def selective_call(seconds, random):
    """A run of ZVEI or CCIR tones."""
    zvei = [1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600]
    ccir = [1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110]
    t = _time(seconds)
    pitch = _steps(t, random.choice([zvei, ccir]), random.choice([0.04, 0.07, 0.1]), random)
    return _channel(_tone(t, pitch, random, 3, random.uniform(2, 5)), random)


def keypad_tones(seconds, random):
    t, length = _time(seconds), random.uniform(0.07, 0.4)
    row = _tone(t, _steps(t, [697, 770, 852, 941], length, random), random)
    column = _tone(t, _steps(t, [1209, 1336, 1477, 1633], length, random), random)
    return _channel((row + random.uniform(0.7, 1.6) * column) * (t % length < length - 0.015), random)


def data_burst(seconds, random):
    modems = [(1200, 1800, 1200), (1200, 2200, 1200), (1300, 1700, 600), (980, 1180, 300), (1650, 1850, 300)]
    t, (mark, space, baud) = _time(seconds), random.choice(modems)
    return _channel(_tone(t, _steps(t, [mark, space], 1 / baud, random), random), random)


def squelch_tail(seconds, random):
    t = _time(seconds)
    hiss = _band(random.normal(size=len(t)), random.uniform(200, 1200), random.uniform(1800, 5000))
    return _channel(np.tanh(hiss * random.uniform(0.3, 3)) * np.exp(-random.uniform(0, 1) * t / seconds), random)


def pantograph_crackle(seconds, random):
    t = _time(seconds)
    density = random.uniform(100, 1200) * (1 + 0.8 * _drift(t, random.uniform(5, 40), random))
    sparks = (random.random(len(t)) < density / RATE) * np.tanh(random.laplace(size=len(t)))
    return _channel(sparks + random.uniform(0.01, 0.06) * random.normal(size=len(t)), random)


def mobile_buzz(seconds, random):
    """GSM bursts picked up by an audio circuit: 217 frames a second, with every 26th left idle."""
    frames = _time(seconds) * 216.67 + random.uniform(0, 26)
    bursts = (frames % 1 < random.integers(1, 4) / 8) & (frames % 26 < 25)
    return _channel(_band(bursts, random.uniform(200, 1200), random.uniform(1800, 5000)), random)


def locomotive_horn(seconds, random):
    t = _time(seconds)
    pitch = random.uniform(250, 660) * (1 - random.uniform(0, 0.08) * np.exp(-t / 0.04) + 0.004 * _drift(t, 9, random))
    chord = [1, *random.choice([1.19, 1.26, 1.34, 1.5, 1.78], random.integers(0, 4), replace=False)]
    return _channel(sum(_tone(t, pitch * ratio, random, 14, random.uniform(0.3, 1.2)) for ratio in chord), random)


def guard_whistle(seconds, random):
    t, pitch = _time(seconds), random.uniform(1800, 3100)
    pea = random.uniform(0.1, 1) * np.sin(2 * np.pi * random.uniform(20, 60) * t + _drift(t, 12, random))
    note = _tone(t, pitch * (1 + 0.04 * pea + 0.015 * _drift(t, 6, random)), random, 2) * (1 + 0.7 * pea)
    return _channel(note + random.uniform(0.05, 0.3) * random.normal(size=len(t)), random)


def brake_squeal(seconds, random):
    t = _time(seconds)
    wave = random.uniform(0.05, 0.4) * random.normal(size=len(t))
    for pitch in random.uniform(900, 3300, random.integers(1, 5)):
        wobble = 1 + random.uniform(0.002, 0.025) * _drift(t, random.uniform(4, 60), random)
        wave += _tone(t, pitch * wobble, random, 3) * (1 + 0.7 * _drift(t, random.uniform(3, 20), random))
    return _channel(wave, random)


def air_release(seconds, random):
    t, centre = _time(seconds), random.uniform(900, 3000)
    jet, nozzle = (_band(random.normal(size=len(t)), centre / width, centre * width) for width in (2.5, 1.08))
    pressure = np.exp(-random.uniform(0.2, 1.5) * t / seconds) * (1 + 0.2 * _drift(t, 30, random))
    return _channel((jet + random.uniform(0.2, 1.2) * nozzle) * pressure, random)


def crossing_bell(seconds, random):
    t, pitch, period = _time(seconds), random.uniform(500, 1500), 1 / random.uniform(1.5, 12)
    age = (t + random.uniform(0, period)) % period
    ratios = np.array([1, 1.5, 2.05, 2.7, 3.4, 4.2]) * random.uniform(0.94, 1.06, 6)
    partials = (_tone(t, pitch * r, random) * np.exp(-age / period * r * random.uniform(0.4, 1.2)) for r in ratios)
    return _channel(sum(random.uniform(0.3, 1) * partial for partial in partials), random)


def vigilance_buzzer(seconds, random):
    t = _time(seconds)
    buzz = _tone(t, random.uniform(100, 900), random, 30, random.uniform(0.1, 1))
    return _channel(buzz * (1 + random.uniform(0, 0.7) * np.tanh(5 * _tone(t, random.uniform(3, 25), random))), random)


def microphone_rub(seconds, random):
    t = _time(seconds)
    cloth = _band(random.normal(size=len(t)), 200, random.uniform(600, 2500))
    return _channel(cloth * np.exp(_drift(t, random.uniform(5, 25), random) + _drift(t, 200, random)), random)


def feedback_howl(seconds, random):
    t = _time(seconds)
    pitch = random.uniform(450, 2900) * (1 + random.uniform(0, 0.04) * _drift(t, random.uniform(1, 8), random))
    return _channel(np.tanh(_tone(t, pitch, random) * 0.4 * random.uniform(2, 10) ** (t / seconds)), random)


KINDS = {f.__name__: f for f in (
    recorder_beep, selective_call, keypad_tones, data_burst, squelch_tail, pantograph_crackle, mobile_buzz,
    locomotive_horn, guard_whistle, brake_squeal, air_release, crossing_bell, vigilance_buzzer, microphone_rub,
    feedback_howl,
)}  # fmt: skip
