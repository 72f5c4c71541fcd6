"""Rebuilds the head in `models/`. Each stage keeps its work, so a second run goes on where the first one stopped."""

import argparse
from pathlib import Path
from random import Random

import torch

from assistant.speech.encoder import Encoder
from assistant.speech.head import DEFAULT_HEAD
from assistant.training import corpus, features, foreign
from assistant.training.fit import Schedule, fit, load_examples, new_network
from assistant.training.kokoro import Kokoro
from assistant.training.sentences import sentence

CLEAN_MINUTES = {"espeak": 244, "kokoro": 54}
FEATURE_HOURS = {"espeak": 6, "foreign": 9, "kokoro": 8, "noise": 1 / 3}
SCHEDULE = Schedule(epochs=10, peak_rate=1.2e-3, processes=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for about 6 GB of speech, features and checkpoints")
    parser.add_argument("--voices", type=Path, required=True, help="the folder of Kokoro's voice files")
    parser.add_argument("--output", type=Path, default=DEFAULT_HEAD)
    arguments = parser.parse_args()
    clean, cached = arguments.work / "corpus", arguments.work / "features"
    kokoro = Kokoro(arguments.voices)

    def kokoro_clip(random: Random) -> corpus.Clip:
        text = sentence(random, number_share=0.25)
        return corpus.hungarian_clip(kokoro.speak(text, random), text)

    foreign.collect(clean / "foreign")
    corpus.synthesise(clean / "espeak", corpus.espeak_clip, CLEAN_MINUTES["espeak"])
    corpus.synthesise(clean / "kokoro", kokoro_clip, CLEAN_MINUTES["kokoro"])
    encoder = Encoder()
    for name, hours in FEATURE_HOURS.items():
        source = features.no_speech if name == "noise" else features.spoken(list(corpus.load_shards(clean / name)))
        features.extract(source, cached / name, hours, encoder)
    examples = [example for name in FEATURE_HOURS for example in load_examples(cached / name)]
    torch.set_num_threads(1)  # a pool of threads does not survive the fork
    fit(new_network(examples), examples, SCHEDULE, arguments.work / "head.checkpoint").save(arguments.output)


if __name__ == "__main__":
    main()
