"""Trains a model on folders of speech. Each step keeps its work, so an interrupted run can be started again."""

import argparse
import sys
from pathlib import Path

import torch

from assistant.errors import VetelError
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.training import recipe
from assistant.training.fit import Schedule, fit


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("script/train", description=__doc__)
    add = parser.add_argument
    add("work", type=Path, help="a folder for the prepared speech and the checkpoint")
    add("--speech", type=Path, action="append", default=[], metavar="DIR", help="a folder of corpora; may be repeated")
    add("--hours", type=float, default=9, help="how much augmented audio to train on (default: 9)")
    add("--start", type=Path, default=DEFAULT_MODEL, metavar="FILE", help="the model to start from")
    add("--output", type=Path, metavar="FILE", help="the new model (default: hungarian.npz in the work folder)")
    add("--voices", type=Path, metavar="DIR", help="a folder of Kokoro's voice files, to add its speech")
    add("--quick", action="store_true", help="leave out Debian's speech, and synthesise little")
    return parser


def _train(arguments: argparse.Namespace) -> Path:
    output, prepared = arguments.output or arguments.work / "hungarian.npz", arguments.work / "corpus"
    prepared.mkdir(parents=True, exist_ok=True)
    if not output.resolve().parent.is_dir() or not arguments.hours > 0:
        raise VetelError("--output must lie in an existing folder, and --hours must be above 0")
    start = Model.load(arguments.start)
    sources = recipe.recorded(arguments.speech, prepared)
    if arguments.quick:
        sources |= recipe.synthesised(None, prepared, share=0.05)
    else:
        sources |= recipe.synthesised(arguments.voices, prepared) | recipe.from_debian(prepared)
    sources |= recipe.multiplied(sources["hungarian"], start, prepared)
    for name, clips in sources.items():
        print(f"{name}: {len(clips)} clips, {sum(clip.seconds for clip in clips) / 60:.1f} minutes", flush=True)
    checkpoint = arguments.work / f"{start.version}.checkpoint"
    fit(start, recipe.Mixture(sources, recipe.shares_for(sources)), Schedule(arguments.hours), checkpoint).save(output)
    checkpoint.unlink(missing_ok=True)
    return Path(output)


def main() -> int:
    torch.set_num_threads(1)  # a pool of threads does not survive the fork that synthesis needs
    try:
        print(f"Wrote {_train(_parser().parse_args())}")
    except (VetelError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
