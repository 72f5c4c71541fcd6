"""Speaks a report for each cue phrase, and counts the cues that come back, and those found in people's ordinary talk.

usage: python -m benchmarks.cues SENTENCES... [--voices development|test]
"""

import argparse
from pathlib import Path
from random import Random

import numpy as np

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, resample
from assistant.evaluation.labels import read_cases
from assistant.language.words import Transcript
from assistant.simulate import channel, espeak
from assistant.speech.recognisers.native import NativeRecogniser
from benchmarks.synthesisers import mbrola
from tests.dialogue import line_named
from tests.spoken_cues import cues_in, reports_of


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sentences", type=Path, nargs="*", help="folders with a manifest")
    parser.add_argument("--voices", choices=mbrola.VOICES, default="development")
    arguments = parser.parse_args()
    line, recogniser = line_named("szentes-oroshaza"), NativeRecogniser()
    random, noise = Random(1), np.random.default_rng(1)

    def heard(samples):
        audio = resample(channel.over_the_phone(samples, 20, noise), channel.TELEPHONE_RATE, RATE)
        return cues_in(line, recogniser.recognise(audio, line))

    speakers = {
        "espeak-ng": lambda text: espeak.speak(text, espeak.held_out_voice(random)),
        "MBROLA": lambda text: mbrola.speak(text, random.choice(mbrola.VOICES[arguments.voices]), random),
    }
    for name, speak in speakers.items():
        found = [(cues, heard(speak(text))) for text, cues in reports_of(line).items()]
        right, false = sum(cues <= got for cues, got in found), sum(bool(got - cues) for cues, got in found)
        print(f"{name}: {right} of {len(found)} reports gave their cues, and {false} gave another", flush=True)
    for folder in arguments.sentences:
        clips = [clip for case in read_cases(folder) for clip in case.clips]
        false = sum(bool(heard(read_mono(c.path)) - cues_in(line, Transcript.of_text(c.text))) for c in clips)
        print(f"{folder.name}: {false} of {len(clips)} sentences gave a cue that they do not hold")


if __name__ == "__main__":
    main()
