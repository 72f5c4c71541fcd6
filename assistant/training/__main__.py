"""Rebuilds the head in `models/`. Each stage keeps its work, so a second run goes on where the first one stopped."""

import argparse
from pathlib import Path
from random import Random

from assistant.speech.encoder import Encoder
from assistant.speech.head import DEFAULT_HEAD
from assistant.training import corpus, features, foreign
from assistant.training.fit import Schedule, fit, load_examples, new_network
from assistant.training.kokoro import Kokoro
from assistant.training.network import Network
from assistant.training.sentences import sentence

CLEAN_MINUTES = {"espeak": 244, "kokoro": 54}
FEATURE_HOURS = {"espeak": 6, "foreign": 9, "kokoro": 8, "noise": 1 / 3}
STAGES = (
    (("espeak", "foreign"), Schedule(epochs=3, peak_rate=2e-3, seed=98)),
    (("espeak", "foreign", "kokoro", "noise"), Schedule(epochs=8, peak_rate=1.5e-3, seed=99)),
)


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
    head = None
    for number, (names, schedule) in enumerate(STAGES):
        examples = [example for name in names for example in load_examples(cached / name)]
        network = Network.from_head(head) if head else new_network(examples)
        head = fit(network, examples, schedule, arguments.work / f"stage-{number}.checkpoint")
        head.save(arguments.output if number == len(STAGES) - 1 else arguments.work / f"stage-{number}.npz")


if __name__ == "__main__":
    main()
