"""The training loop, with a checkpoint after each epoch."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
import torch
from numpy.typing import NDArray

from assistant.speech.head import Head
from assistant.training.network import Network, ctc_loss

_BATCH_FRAMES = 3_000
_LENGTH_STEP = 16  # padding to few distinct lengths lets oneDNN reuse its kernels


@dataclass(frozen=True)
class Example:
    features: NDArray[np.float16]
    phones: Sequence[str]


@dataclass(frozen=True)
class Schedule:
    epochs: int
    peak_rate: float = 2e-3
    seed: int = 0


def load_examples(folder: Path) -> Iterator[Example]:
    for path in sorted(folder.glob("*.npz")):
        with np.load(path) as shard:
            for features, phones in zip(np.split(shard["features"], shard["ends"][:-1]), shard["phones"], strict=True):
                yield Example(features, phones.split())


def new_network(examples: Sequence[Example]) -> Network:
    torch.manual_seed(0)
    network = Network()
    sample = np.concatenate([e.features for e in examples[:: max(1, len(examples) // 300)]]).astype(np.float32)
    network.mean.copy_(torch.from_numpy(sample.mean(axis=0)))
    network.spread.copy_(torch.from_numpy(sample.std(axis=0)))
    return network


def _batches(examples: Sequence[Example], random: Random) -> list[list[Example]]:
    batches: list[list[Example]] = [[]]
    for example in sorted(examples, key=lambda e: len(e.features) + random.uniform(0, _LENGTH_STEP)):
        if batches[-1] and (len(batches[-1]) + 1) * len(example.features) > _BATCH_FRAMES:
            batches.append([])
        batches[-1].append(example)
    random.shuffle(batches)
    return batches


def _loss(network: Network, batch: list[Example], random: Random) -> torch.Tensor:
    frames = [len(example.features) for example in batch]
    fast = torch.cpu._is_avx512_bf16_supported()
    padded = network.mean.to(torch.bfloat16 if fast else torch.float32).repeat(
        len(batch), -(-max(frames) // _LENGTH_STEP) * _LENGTH_STEP, 1
    )
    for row, example in enumerate(batch):
        skipped = random.randrange(2)  # the head reads frames in pairs, so a shift by one is new to it
        padded[row, : frames[row] - skipped] = torch.from_numpy(example.features[skipped:])
    with torch.autocast("cpu", torch.bfloat16, enabled=fast):
        log_probs = network(padded)
    return ctc_loss(log_probs, torch.tensor(frames), [example.phones for example in batch])


def fit(network: Network, examples: Sequence[Example], schedule: Schedule, checkpoint: Path | None = None) -> Head:
    optimiser = torch.optim.AdamW(network.parameters(), schedule.peak_rate, (0.9, 0.98), weight_decay=0.05, fused=True)
    done = 0
    if checkpoint and checkpoint.exists():
        done, weights, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    network.train()
    for epoch in range(done, schedule.epochs):
        random = Random(f"{schedule.seed}/{epoch}")
        torch.manual_seed(random.getrandbits(32))
        batches, total = _batches(examples, random), 0.0
        for step, batch in enumerate(batches):
            progress = (epoch + (step + 0.5) / len(batches)) / schedule.epochs
            optimiser.param_groups[0]["lr"] = schedule.peak_rate * min(progress / 0.05, (1 - progress) / 0.95)
            loss = _loss(network, batch, random)
            optimiser.zero_grad()
            torch.autograd.backward(loss)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            optimiser.step()
            total += loss.item()
        print(f"epoch {epoch + 1} of {schedule.epochs}: {total / len(batches):.3f} nats a phone", flush=True)
        if checkpoint:
            torch.save((epoch + 1, network.state_dict(), optimiser.state_dict()), checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
    return network.to_head()
