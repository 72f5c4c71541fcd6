"""Turns typed rows into what the recogniser hears of them, in synthetic voices over a telephone line."""

import json
import re
from random import Random

import numpy as np

from assistant.audio.samples import RATE, resample
from assistant.language.words import Transcript
from assistant.phrasebook.book.saying import SPOKEN_FORMS
from assistant.phrasebook.line import ENTERED
from assistant.simulate import channel, espeak
from assistant.speech.engines import EngineSettings, load_recogniser

_SNR_DB = 20


def _as_spoken(text):
    """espeak-ng reads figures by itself, but not abbreviations."""
    return re.sub(r"\bkm/h", "kilométer per óra", " ".join(SPOKEN_FORMS.get(word, word) for word in text.split()))


class Ear:
    """What it has heard is kept in a file, so that the same round can be judged again without the audio."""

    def __init__(self, path):
        self._path, self._recogniser = path, load_recogniser(EngineSettings())
        rows = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
        self._heard = dict(map(json.loads, rows))

    def _transcript(self, line, speaker, text):
        key = f"{line.id}|{speaker}|{text}"
        if key not in self._heard:
            random = Random(key)
            spoken = espeak.speak(_as_spoken(text), espeak.held_out_voice(random))
            samples = channel.over_the_phone(spoken, _SNR_DB, np.random.default_rng(random.getrandbits(32)))
            transcript = self._recogniser.recognise(resample(samples, channel.TELEPHONE_RATE, RATE), line)
            self._heard[key] = transcript.model_dump(mode="json")
            with self._path.open("a", encoding="utf-8") as file:
                print(json.dumps([key, self._heard[key]]), file=file)
        return Transcript.model_validate(self._heard[key])

    def hear(self, line, typed):
        """Each row keeps its time and its speaker."""
        return [
            row
            if row.speaker == ENTERED
            else row.but(transcript=self._transcript(line, row.speaker, row.transcript.text))
            for row in typed
        ]
