"""Exchanges in synthetic voices that no model has been trained on. They stand in for people who have not enrolled."""

from collections.abc import Sequence
from pathlib import Path
from random import Random

import numpy as np

from assistant.audio.samples import write_wav
from assistant.evaluation.labels import Case, Labelled
from assistant.phrasebook.book.saying import say
from assistant.phrasebook.line import Line
from assistant.simulate import espeak
from assistant.simulate.channel import TELEPHONE_RATE, over_the_phone
from assistant.simulate.exchanges import make_drill, usual_template

STRANGERS = "strangers"
_SNR_DB = 20


def exchanges_of_strangers(folder: Path, lines: Sequence[Line], count: int, seed: int) -> list[Case]:
    """Every second readback is wrong."""
    random, noise, cases = Random(seed), np.random.default_rng(seed), []
    for n in range(count):
        line, clips = random.choice(lines), []
        drill = make_drill(line, usual_template(line, random), random, wrong=n % 2 == 1)
        for side, scripted in enumerate((drill.message, drill.readback)):
            voice = espeak.held_out_voice(random)
            clip = Labelled(
                folder / f"{seed}-{n}-{side}.wav", say(scripted.variant, scripted.values, random), scripted.speaker
            )
            write_wav(clip.path, over_the_phone(espeak.speak(clip.text, voice), _SNR_DB, noise), TELEPHONE_RATE)
            clips.append(clip)
        cases.append(Case(tuple(clips), line.id, STRANGERS))
    return cases
