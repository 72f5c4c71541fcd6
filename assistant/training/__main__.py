"""Rebuilds the head in `models/`. Each step keeps its work, so a second run goes on where the first one stopped."""

import argparse
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import torch

from assistant.speech.head import DEFAULT_HEAD
from assistant.training.fit import Example, Schedule, fit, load_examples, new_network
from assistant.training.recipe import FIRST_STAGE, SECOND_STAGE, Batch, prepare

_PROCESSES = 2
_FIRST = Schedule(epochs=12, peak_rate=1.2e-3, processes=_PROCESSES)
_SECOND = Schedule(epochs=3, peak_rate=4e-4, seed=1, processes=_PROCESSES)


def _examples(stage: Sequence[Batch], work: Path, voices: Path) -> list[Example]:
    with ProcessPoolExecutor(_PROCESSES) as pool:
        folders = list(pool.map(partial(prepare, work=work, voices=voices), stage))
    return [example for folder in folders for example in load_examples(folder)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for about 7 GB of speech, features and checkpoints")
    parser.add_argument("--voices", type=Path, required=True, help="the folder of Kokoro's voice files")
    parser.add_argument("--output", type=Path, default=DEFAULT_HEAD)
    arguments = parser.parse_args()
    torch.set_num_threads(1)  # a pool of threads does not survive a fork
    first, second = (_examples(stage, arguments.work, arguments.voices) for stage in (FIRST_STAGE, SECOND_STAGE))
    network = new_network(first)
    fit(network, first, _FIRST, arguments.work / "head.checkpoint")
    fit(network, first + second * 2, _SECOND, arguments.work / "tuned.checkpoint").save(arguments.output)


if __name__ == "__main__":
    main()
