"""Rebuilds the head in `models/`. Each stage keeps its work, so a second run goes on where the first one stopped."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import torch

from assistant.speech.head import DEFAULT_HEAD
from assistant.training.fit import Schedule, fit, load_examples, new_network
from assistant.training.recipe import FEATURE_HOURS, prepare

SCHEDULE = Schedule(epochs=12, peak_rate=1.2e-3, processes=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for about 6 GB of speech, features and checkpoints")
    parser.add_argument("--voices", type=Path, required=True, help="the folder of Kokoro's voice files")
    parser.add_argument("--output", type=Path, default=DEFAULT_HEAD)
    arguments = parser.parse_args()
    torch.set_num_threads(1)  # a pool of threads does not survive a fork
    with ProcessPoolExecutor(SCHEDULE.processes) as pool:
        folders = list(pool.map(partial(prepare, work=arguments.work, voices=arguments.voices), FEATURE_HOURS))
    examples = [example for folder in folders for example in load_examples(folder)]
    fit(new_network(examples), examples, SCHEDULE, arguments.work / "head.checkpoint").save(arguments.output)


if __name__ == "__main__":
    main()
