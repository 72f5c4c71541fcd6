"""Trains the model of sounds or of voices. It can be stopped, and goes on from its last checkpoint."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from assistant.files.shipped import MODELS
from assistant.training.sounds.network import NetworkShape, TrainableFrameNetwork
from assistant.training.sounds.scenes import UNKNOWN, Scenes
from assistant.training.sounds.speakers import is_held_out, load_speakers

SHAPES = {
    "sounds": NetworkShape((16, 32, 32, 32), (1, 2, 2, 2), 128, (1, 2, 4, 8, 16), 4),
    "voices": NetworkShape((16, 32, 32), (2, 2, 2), 192, (1, 2, 3), 64),
}
_FRAMES_A_STEP, _SPEAKERS_A_STEP = 2_400, 24
_KIND_WEIGHTS = torch.tensor([1.0, 5, 2, 1])
_SHARPNESS, _MARGIN = 14, 0.12
_CHECKPOINT_STEPS, _TRIAL_STEPS = 250, 200
_SAME_ONE_IN, _OTHER_ONE_IN = 500, 20  # how seldom another voice is taken for the same, and the same for another


def _loss_on_sounds(network: TrainableFrameNetwork, scenes: Scenes) -> Tensor:
    frames = int(scenes.random.choice([50, 100, 150, 200, 200, 300]))
    clips, truths = zip(*(scenes.scene(frames) for _ in range(_FRAMES_A_STEP // frames)), strict=True)
    labels = torch.from_numpy(np.stack(truths))
    losses = functional.binary_cross_entropy_with_logits(network(clips), labels.clamp(min=0), reduction="none")
    return (losses * (labels != UNKNOWN) * _KIND_WEIGHTS).mean()


def _likenesses(network: TrainableFrameNetwork, scenes: Scenes, frames: int) -> tuple[Tensor, Tensor]:
    """Of each turn with each other, and which of them are one speaker's."""
    voiceprints = functional.normalize(network(scenes.turns(_SPEAKERS_A_STEP, frames)).sum(dim=1))
    turns = torch.arange(len(voiceprints))
    return (voiceprints @ voiceprints.T).fill_diagonal_(-1), turns[:, None] == turns ^ 1


def _loss_on_voices(network: TrainableFrameNetwork, scenes: Scenes) -> Tensor:
    likenesses, same = _likenesses(network, scenes, int(scenes.random.choice([70, 100, 130])))
    return functional.cross_entropy(_SHARPNESS * (likenesses - _MARGIN * same), same.float())


class _Regimen(NamedTuple):
    loss: Callable[[TrainableFrameNetwork, Scenes], Tensor]
    rate: float
    # Where a batch shares one link, its own statistics take that link out, which nothing does in use.
    steps_on_batch_statistics: float


_REGIMENS = {"sounds": _Regimen(_loss_on_sounds, 2e-3, math.inf), "voices": _Regimen(_loss_on_voices, 8e-4, 500)}


def _print_bounds_of_voices(network: TrainableFrameNetwork, scenes: Scenes, steps: int) -> None:
    own, others = [], []
    for _ in range(steps):
        likenesses, same = _likenesses(network, scenes, 200)
        own += likenesses[same].tolist()
        others += likenesses[~same & (likenesses > -1)].tolist()
    same, other = np.quantile(others, 1 - 1 / _SAME_ONE_IN), np.quantile(own, 1 / _OTHER_ONE_IN)
    print(f"For assistant/audio/voiceprint.py: SAME_VOICE, OTHER_VOICE = {max(same, other):.2f}, {other:.2f}")
    print(f"Then {np.mean(np.array(others) >= other):.1%} of the pairs of speakers cannot be told apart.")


def _fit(network: TrainableFrameNetwork, regimen: _Regimen, scenes: Scenes, steps: int, checkpoint: Path) -> None:
    optimiser, done = torch.optim.AdamW(network.parameters(), weight_decay=0.05), 0
    if checkpoint.exists():
        weights, state, done = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(state)
    losses = []
    for step in range(done + 1, steps + 1):
        network.train(step <= regimen.steps_on_batch_statistics)
        optimiser.param_groups[0]["lr"] = regimen.rate * min(1, step / 100, 0.01 + 2.5 * (1 - step / steps))
        optimiser.zero_grad()
        (own := regimen.loss(network, scenes)).backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2)
        optimiser.step()
        losses.append(own.item())
        if step % _CHECKPOINT_STEPS == 0 or step == steps:
            torch.save((network.state_dict(), optimiser.state_dict(), step), checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").rename(checkpoint)
            print(f"step {step}: loss {np.mean(losses[-_CHECKPOINT_STEPS:]):.4f}", flush=True)


def train(model: str, folders: list[Path], work: Path, output: Path, steps: int) -> None:
    """A tenth of the speakers are held out. They set the bounds between one voice and another."""
    work.mkdir(parents=True, exist_ok=True)
    speakers, random = load_speakers(folders, work / "speakers.pickle"), np.random.default_rng()
    learnt, held_out = (
        Scenes({name: clips for name, clips in speakers.items() if is_held_out(name) == wanted}, random)
        for wanted in (False, True)
    )
    network = TrainableFrameNetwork(SHAPES[model])
    _fit(network, _REGIMENS[model], learnt, steps, work / f"{model}.pt")
    network.export(output)
    if model == "voices":
        with torch.no_grad():
            _print_bounds_of_voices(network, held_out, min(steps, _TRIAL_STEPS))


def main() -> None:
    parser = argparse.ArgumentParser(prog="script/train-sounds", description=__doc__)
    parser.add_argument("model", choices=SHAPES)
    parser.add_argument("--speech", type=Path, nargs="+", required=True, metavar="FOLDER")
    parser.add_argument("--work", type=Path, default=Path("build/sounds"), help="for decoded speech and checkpoints")
    parser.add_argument("--output", type=Path, help="the shipped model's file, if left out")
    parser.add_argument("--steps", type=int, default=13_500)
    given = parser.parse_args()
    train(given.model, given.speech, given.work, given.output or MODELS / f"{given.model}.npz", given.steps)


if __name__ == "__main__":
    main()
