"""The training loop. It keeps a checkpoint, and its result is a running average of the weights."""

import time
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import torch
from numpy.random import Generator

from assistant.audio.samples import RATE
from assistant.speech.acoustic.model import Model
from assistant.speech.acoustic.spectrum import HEARD_BANDS, Matrix, log_mel
from assistant.training.augment import Example
from assistant.training.corpus import HUNGARIAN
from assistant.training.network import Network, ctc_loss

_CHECKPOINT_SECONDS = 180
_AVERAGE_EVERY = 4  # steps
Source = Callable[[Generator], Example]


@dataclass(frozen=True)
class Schedule:
    hours: float  # of augmented audio
    encoder_rate: float = 1e-4
    head_rate: float = 3e-4
    masking: float = 0.0  # the share of the spectrum that is hidden, in time and in frequency
    seed: int = 0
    batch_seconds: float = 36

    @property
    def steps(self) -> int:
        return max(1, round(self.hours * 3600 / self.batch_seconds))

    def share_of_rate(self, step: int) -> float:
        """It warms up, holds, and falls to a tenth."""
        warming = (step + 1) / min(100, self.steps / 10)
        return min(warming, 1, 0.1 + 0.9 * (1 - step / self.steps) / 0.6)


def _masked(mel: Matrix, share: float, random: Generator) -> Matrix:
    """SpecAugment, with stretches too short to hide a whole word."""
    masked = mel.copy()
    for _ in range(random.poisson(share * len(mel) / 5)):
        start = random.integers(len(mel))
        masked[start : start + random.integers(2, 9)] = mel.mean(axis=0)
    for _ in range(random.poisson(share * HEARD_BANDS / 4)):
        start = random.integers(HEARD_BANDS)
        bands = slice(start, start + random.integers(1, 8))
        masked[:, bands] = mel[:, bands].mean()
    return masked


def _batch(source: Source, seconds: float, random: Generator) -> list[Example]:
    batch = [source(random)]
    while sum(len(example.samples) for example in batch) < (seconds - 3) * RATE:
        batch.append(source(random))
    return batch


def _accent(language: str, known: list[str]) -> int:
    if language not in known:
        known.append(language)
    return known.index(language)


def fit(
    start: Model,
    source: Source,
    schedule: Schedule,
    checkpoint: Path | None = None,
    progress: Callable[[float], None] | None = None,
) -> Model:
    """`progress` is told the share that is done. Without it, the loss is printed now and then."""
    network = Network.of(start).train()
    average, first_step, languages = deepcopy(network), 0, [HUNGARIAN]
    head = [weights for name, weights in network.named_parameters() if not name.startswith("encoder.")]
    groups = [{"params": list(network.encoder.parameters())}, {"params": head}]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)
    kept: list[Network | torch.optim.AdamW] = [network, average, optimiser]
    if checkpoint and checkpoint.exists():
        first_step, languages, states = torch.load(checkpoint)
        for part, state in zip(kept, states, strict=True):
            part.load_state_dict(state)
    saved, losses = time.monotonic(), []
    for step in range(first_step, schedule.steps):
        random = np.random.default_rng([schedule.seed, step])
        torch.manual_seed(int(random.integers(2**31)))
        batch = _batch(source, schedule.batch_seconds, random)
        for group, rate in zip(optimiser.param_groups, (schedule.encoder_rate, schedule.head_rate), strict=True):
            group["lr"] = rate * schedule.share_of_rate(step)
        mels = [_masked(log_mel(example.samples), schedule.masking, random) for example in batch]
        with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
            log_probs = network(mels, [_accent(example.language, languages) for example in batch])
        loss = ctc_loss(log_probs, [example.phones for example in batch])
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        losses.append(loss.item())
        if step % _AVERAGE_EVERY == 0:
            for mean, weights in zip(average.parameters(), network.parameters(), strict=True):
                mean.data.lerp_(weights.data, min(1.0, 5 * _AVERAGE_EVERY / (step + 1)))  # over the last fifth or so
        if progress:
            progress((step + 1) / schedule.steps)
        elif time.monotonic() - saved > _CHECKPOINT_SECONDS:
            print(f"step {step + 1} of {schedule.steps}: {np.mean(losses):.3f} nats a phone", flush=True)
            saved, losses = time.monotonic(), []
            if checkpoint:
                torch.save((step + 1, languages, [part.state_dict() for part in kept]), checkpoint.with_suffix(".part"))
                checkpoint.with_suffix(".part").replace(checkpoint)
    return replace(average.to_model(), calibration=start.calibration)
