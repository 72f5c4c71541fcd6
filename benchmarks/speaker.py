"""What five minutes of one person gain: python -m benchmarks.speaker FOLDER --model MODEL [OTHER_SETS...]

FOLDER has one person's recordings and a manifest.tsv, and MODEL must never have heard them. All the speech goes over
a telephone line at 20 dB. No text that was learnt from is measured on.
"""

import argparse
import time
from pathlib import Path
from random import Random

import numpy as np
from rapidfuzz.distance import Levenshtein

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, resample
from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import Rate, phones_of
from assistant.simulate.channel import TELEPHONE_RATE
from assistant.speech.acoustic.model import Model
from assistant.speech.decoding.ctc import greedy_phones
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.training.tuning import clip_of, tuned
from benchmarks.testset import over_the_air
from tests.dialogue import REDICS, line_named


def examples_in(folder, seed):
    """One for each text, shuffled."""
    clips = list({phones_of(clip.text): clip for case in read_cases(folder) for clip in case.clips}.values())
    Random(seed).shuffle(clips)
    noise = np.random.default_rng(seed)
    for clip in clips:
        heard = over_the_air(read_mono(clip.path), 20, "plain", None, noise)
        yield clip_of(resample(heard, TELEPHONE_RATE, RATE), clip.text)


def first_minutes(examples, minutes):
    taken, seconds = [], 0
    for example in examples:
        taken.append(example)
        if (seconds := seconds + len(example.samples) / RATE) >= 60 * minutes:
            break
    return taken


def phone_errors(model, examples):
    recogniser, in_words, free = NativeRecogniser(model), Rate(), Rate()
    for samples, phones in ((example.samples, example.phones) for example in examples):
        heard = phones_of(recogniser.recognise(samples, line_named(REDICS)).text)
        in_words.add(Levenshtein.distance(phones, heard), len(phones))
        free.add(Levenshtein.distance(phones, tuple(greedy_phones(recogniser.log_probs(samples)))), len(phones))
    return f"in the transcript {in_words}; with no dictionary {free}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("others", type=Path, nargs="*", help="folders of other people, to hear with both models")
    parser.add_argument("--model", type=Path, required=True)
    parser.add_argument("--minutes", type=float, default=5)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    old, examples = Model.load(arguments.model), examples_in(arguments.folder, arguments.seed)
    own, started = first_minutes(examples, arguments.minutes), time.monotonic()
    new = tuned(old, own)
    print(f"Tuned on {len(own)} recordings in {time.monotonic() - started:.0f} s")
    sets = {arguments.folder: examples} | {folder: examples_in(folder, arguments.seed) for folder in arguments.others}
    for folder, rest in sets.items():
        aside = first_minutes(rest, 5)
        print(folder.name, f"  before: {phone_errors(old, aside)}", f"  after: {phone_errors(new, aside)}", sep="\n")


if __name__ == "__main__":
    main()
