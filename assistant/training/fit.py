"""The training loop, with a checkpoint after each epoch."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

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
    processes: int = 1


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


def _train(
    network: Network, epochs: list[list[list[Example]]], schedule: Schedule, taken: Any, checkpoint: Path | None
) -> None:
    """Takes the next batch until none is left. `taken` is the count that the processes share."""
    torch.set_num_threads(1)
    random, losses = Random(os.getpid() if schedule.processes > 1 else schedule.seed), []
    torch.manual_seed(random.getrandbits(32))
    optimiser = torch.optim.AdamW(network.parameters(), schedule.peak_rate, (0.9, 0.98), weight_decay=0.02, fused=True)
    steps = [(epoch, batch) for epoch, batches in enumerate(epochs, 1) for batch in batches]
    while True:
        with taken.get_lock():
            step, taken.value = taken.value, taken.value + 1
        if step >= len(steps):
            return
        epoch, batch = steps[step]
        progress = (step + 0.5) / len(steps)
        optimiser.param_groups[0]["lr"] = schedule.peak_rate * min(progress / 0.02, (1 - progress) / 0.98)
        loss = _loss(network, batch, random)
        optimiser.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        losses.append(loss.item())
        if batch is epochs[epoch - 1][-1]:
            print(f"epoch {epoch} of {len(epochs)}: {np.mean(losses[-300:]):.3f} nats a phone", flush=True)
            if checkpoint:
                torch.save((step + 1, network.state_dict()), checkpoint.with_suffix(".part"))
                checkpoint.with_suffix(".part").replace(checkpoint)


def fit(network: Network, examples: Sequence[Example], schedule: Schedule, checkpoint: Path | None = None) -> Head:
    """Several processes update the same weights without locks, which uses the cores better than threads do."""
    context = torch.multiprocessing.get_context("fork")
    taken = context.Value("q", 0)
    if checkpoint and checkpoint.exists():
        taken.value, weights = torch.load(checkpoint)
        network.load_state_dict(weights)
    epochs = [_batches(examples, Random(f"{schedule.seed}/{epoch}")) for epoch in range(schedule.epochs)]
    arguments = (
        network.share_memory().train() if schedule.processes > 1 else network.train(),
        epochs,
        schedule,
        taken,
        checkpoint,
    )
    others = [context.Process(target=_train, args=arguments, daemon=True) for _ in range(schedule.processes - 1)]
    for process in others:
        process.start()
    _train(*arguments)
    for process in others:
        process.join()
    return network.to_head()
