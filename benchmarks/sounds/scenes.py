"""An order and its readback in synthetic voices, with a sound or another voice laid over them."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from assistant.audio.samples import RATE, resample, rms, silence
from assistant.simulate import channel, espeak
from assistant.simulate.channel import TELEPHONE_RATE, speech_level

_PLACES = ("Gutorfölde", "Lenti", "Bak", "Csömödér-Páka", "Zalaegerszeg")
_NAMES = ("Szabó", "Tóth", "Farkas", "Nagy", "Horváth")
_READBACKS = (
    "A {train} számú vonat {place} állomásig {verb}.",
    "Értettem, a {train} {place} állomásig {verb}.",
    "A {train} számú vonat {verb} {place} állomásig.",
)
_OBJECTIONS = ("Nem jó!", "Állj, állj!", "Állj meg!", "Nem, várj!", "Tévedés!", "Ne indulj!", "Várjál!")
_LEVEL = 0.05


@cache
def _spoken(text, voice):
    samples = espeak.speak(text, voice)
    return samples * np.float32(_LEVEL / speech_level(samples))


def laid_over(samples, sound, seconds):
    start = max(0, round(seconds * RATE))
    mixed = np.pad(samples, (0, max(0, start + len(sound) - len(samples))))
    mixed[start : start + len(sound)] += sound
    return mixed


def at_level(sound, decibels):
    """Against the speech, in the telephone band."""
    sound = channel.telephone_band(sound)
    return sound * np.float32(_LEVEL * 10 ** (decibels / 20) / rms(sound))


@dataclass(frozen=True)
class Dialogue:
    dispatcher: espeak.SyntheticVoice
    crew: espeak.SyntheticVoice
    train: str
    place: str
    wording: str
    name: str
    snr_db: float
    is_mono: bool
    seed: int

    @classmethod
    def at_random(cls, variants, random):
        dispatcher, crew = (
            espeak.SyntheticVoice(str(variant), int(random.integers(145, 200)), int(random.integers(35, 65)))
            for variant in random.choice(variants, 2, replace=False)
        )
        train, place, wording, name = (
            f"95{random.integers(11, 99)}",
            *map(str, map(random.choice, (_PLACES, _READBACKS, _NAMES))),
        )
        snr_db, is_mono = float(random.choice([20, 25, 35])), bool(random.random() < 0.5)
        return cls(dispatcher, crew, train, place, wording, name, snr_db, is_mono, int(random.integers(1 << 31)))

    def readback(self, verb="jöhet", signed=True):
        sentence = self.wording.format(train=self.train, place=self.place, verb=verb)
        return _spoken(f"{sentence} {self.name}." if signed else sentence, self.crew)

    def signature(self):
        return _spoken(f"{self.name}.", self.crew)

    def objection(self, random, decibels):
        return at_level(_spoken(str(random.choice(_OBJECTIONS)), self.dispatcher), decibels)

    def by_the_dispatcher(self, random):
        """He never says a thing twice at the same pace and pitch."""
        own = self.dispatcher
        pace, pitch = (int(random.choice([-1, 1]) * random.integers(4, most)) for most in (25, 10))
        return replace(self, crew=replace(own, words_a_minute=own.words_a_minute + pace, pitch=own.pitch + pitch))

    def recording(self, answer):
        """At 8 kHz. The order sounds the same each time."""
        order = _spoken(
            f"Vonatot nem indítok, a {self.train} számú vonat {self.place} állomásig jöhet. Kovács.", self.dispatcher
        )
        first = np.concatenate([silence(0.7), order, silence(1.3)])
        sides = np.zeros((len(first) + len(answer) + 2 * RATE, 2), np.float32)
        sides[: len(first), 0], sides[len(first) : len(first) + len(answer), 1] = first, answer
        tracks = []
        for n, track in enumerate([sides.sum(axis=1)] if self.is_mono else sides.T):
            narrow = channel.telephone_band(resample(np.ascontiguousarray(track), RATE, TELEPHONE_RATE), TELEPHONE_RATE)
            hiss = channel.hiss(30 * TELEPHONE_RATE, np.random.default_rng(self.seed + n))
            hiss = channel.telephone_band(hiss, TELEPHONE_RATE)[: len(narrow)]
            tracks.append(narrow + hiss * np.float32(_LEVEL * 10 ** (-self.snr_db / 20)))
        return np.stack(tracks, axis=1)
