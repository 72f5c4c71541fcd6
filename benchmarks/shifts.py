"""Seeded input of any length: a typed shift, and a recording."""

from datetime import datetime, timedelta
from random import Random

import numpy as np

from assistant.audio.g711 import encode_alaw
from assistant.phrasebook.book.saying import say
from assistant.simulate.exchanges import drillable, make_drill
from tests.voices import ORDER, RATE, RIGHT, TAKES, dialogue

FIRST_DAY = datetime(2026, 1, 5, 6)


def typed_rows(line, count, seed=1):
    """Rows of time, speaker and text: an exchange every two minutes, one in ten with a wrong readback."""
    random, templates = Random(seed), drillable(line)
    for n in range(count // 2):
        drill = make_drill(line, random.choice(templates), random, wrong=n % 10 == 0)
        for k, turn in enumerate((drill.message, drill.readback)):
            at = FIRST_DAY + timedelta(seconds=120 * n + 10 * k)
            yield [at.isoformat(), turn.speaker, say(turn.variant, turn.values, random)]


def write_recording(path, hours, every_seconds):
    """Raw A-law at 8 kHz, mono: faint hiss, with an order and its readback at each interval."""
    hiss = np.random.default_rng(0).normal(0, 0.003, every_seconds * RATE).astype(np.float32)
    with path.open("wb") as file:
        for n in range(round(hours * 3600 / every_seconds)):
            speech = dialogue(ORDER, RIGHT, stereo=False, take=n % TAKES)
            file.write(encode_alaw(hiss + np.pad(speech, (0, len(hiss) - len(speech)))))
    return path
