"""Spoken test input, in voices that training did not hear, through the telephone band with noise at 20 dB."""

import subprocess
from dataclasses import replace
from functools import cache

import numpy as np

from assistant.audio.samples import silence, write_wav
from assistant.simulate.channel import TELEPHONE_RATE as RATE
from assistant.simulate.channel import over_the_phone
from assistant.simulate.espeak import SyntheticVoice, speak

ORDER = "Vonatot nem indítok, a kilencezer-ötszázharmincnégy számú vonat Gutorfölde állomásig jöhet. Kovács."
RIGHT = "A kilencezer-ötszázharmincnégy számú vonat Gutorfölde állomásig jöhet. Szabó."
WRONG_DIGIT = RIGHT.replace("harmincnégy", "harmincnyolc")
WRONG_PLACE = RIGHT.replace("Gutorfölde", "Lenti")
REFUSAL = RIGHT.replace("jöhet", "nem jöhet")
TALK = "Holnap reggel elviszem a gyerekeket az iskolába, aztán felhívlak telefonon."
TAKES = 42
VOICES = {"dispatcher": SyntheticVoice("m3"), "crew": SyntheticVoice("Andy")}


@cache
def spoken(text, speaker="dispatcher", take=0):
    """At 8 kHz. Another take has another pace and pitch, so it is no copy of the first."""
    usual = VOICES[speaker]
    voice = replace(usual, words_a_minute=usual.words_a_minute - 7 * (take % 7), pitch=usual.pitch - 7 * (take % 6))
    return over_the_phone(speak(text, voice), 20, np.random.default_rng(1 + take))


def dialogue(*texts, stereo=True, gap=1.0, take=0):
    """The dispatcher speaks first, and the two take turns."""
    pieces = [np.zeros((RATE // 2, 2), np.float32)]
    for n, text in enumerate(texts):
        turn = np.concatenate(
            [spoken(text, list(VOICES)[n % 2], take), silence(gap if n + 1 < len(texts) else 1, RATE)]
        )
        pieces.append(np.outer(turn, [1 - n % 2, n % 2]).astype(np.float32))
    both = np.concatenate(pieces)
    return both if stereo else both.sum(axis=1)


def echoed(sides, seconds, decibels):
    """Each side comes back on the other, so much later and weaker."""
    late = np.pad(sides, ((round(seconds * RATE), 0), (0, 0)))[: len(sides), ::-1]
    return sides + late * np.float32(10 ** (-decibels / 20))


def saved(path, samples):
    path.parent.mkdir(parents=True, exist_ok=True)
    write_wav(path, samples, RATE)
    return path


def converted(source, target, *options):
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", source, *options, target], check=True)
    return target
