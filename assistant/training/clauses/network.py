"""Fits the network that `language.classifier` runs, and writes it to a file."""

import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import Tensor, nn
from torch.optim import AdamW, Optimizer, SparseAdam

from assistant.language.classifier import features_of
from assistant.speech.acoustic.model import in_8_bits
from assistant.training.clauses.examples import TokenExample, Tokens

_MEMBERS, _WIDTH, _SIGNS = 2, 48, 256
_BATCH = 128
_RAREST = 3  # a feature must occur in so many clauses


class ClauseNetwork(nn.Module):
    def __init__(self, examples: Sequence[TokenExample], classes: Sequence[str]) -> None:
        super().__init__()
        counts = Counter(f for own in examples for f in {f for token in own.tokens for f in features_of(token)})
        self.features = sorted(feature for feature, count in counts.items() if count >= _RAREST)
        self.classes = list(classes)
        self._rows = {feature: row for row, feature in enumerate(self.features)}
        self._bags: dict[str, tuple[list[int], float]] = {}
        self.vectors = nn.EmbeddingBag(len(self.features), _MEMBERS * _WIDTH, mode="sum", sparse=True)
        nn.init.normal_(self.vectors.weight, std=0.05)
        self.window = nn.Parameter(torch.randn(_MEMBERS, 3 * _WIDTH, _SIGNS) / (3 * _WIDTH) ** 0.5)
        self.window_bias = nn.Parameter(torch.zeros(_MEMBERS, _SIGNS))
        self.out = nn.Parameter(torch.randn(_MEMBERS, _SIGNS, len(classes)) / _SIGNS**0.5)
        self.out_bias = nn.Parameter(torch.zeros(_MEMBERS, 1, len(classes)))

    def _bag(self, token: str) -> tuple[list[int], float]:
        if token not in self._bags:
            features = features_of(token)
            self._bags[token] = [self._rows[f] for f in features if f in self._rows], len(features) ** -0.5
        return self._bags[token]

    def _words(self, batch: Sequence[Tokens]) -> tuple[Tensor, Tensor]:
        """Each member's vectors for each clause, with an empty word at either end, and where the words are."""
        distinct = {token: n for n, token in enumerate(dict.fromkeys(t for tokens in batch for t in tokens), 1)}
        bags = [self._bag(token) for token in distinct]
        sizes = torch.tensor([0, *(len(rows) for rows, _ in bags)])
        weights = torch.tensor([0.0, *(weight for _, weight in bags)]).repeat_interleave(sizes)
        rows = torch.tensor([row for rows, _ in bags for row in rows], dtype=torch.long)
        vectors = self.vectors(rows, sizes.cumsum(0) - sizes, nn.functional.dropout(weights, 0.3, self.training))
        longest = max(map(len, batch))
        places = torch.tensor([[0, *map(distinct.get, tokens), *[0] * (longest + 1 - len(tokens))] for tokens in batch])
        return vectors[places].view(*places.shape, _MEMBERS, _WIDTH).permute(2, 0, 1, 3), places[:, 1:-1] > 0

    def forward(self, batch: Sequence[Tokens]) -> Tensor:
        """The scores by member, clause and class."""
        words, present = self._words(batch)
        words = nn.functional.dropout(words, 0.2, self.training)
        windows = torch.cat((words[:, :, :-2], words[:, :, 1:-1], words[:, :, 2:]), dim=3)
        found = (windows.flatten(1, 2) @ self.window).view(_MEMBERS, *present.shape, _SIGNS)
        signs = (found.masked_fill(~present[..., None], -1e4).max(dim=2).values + self.window_bias[:, None]).relu()
        return nn.functional.dropout(signs, 0.3, self.training) @ self.out + self.out_bias

    def labels_of(self, examples: Sequence[TokenExample]) -> Tensor:
        return torch.tensor([self.classes.index(example.label) for example in examples])

    def fit(self, epoch_of: Callable[[Random], list[TokenExample]], epochs: int) -> None:
        """`epoch_of` draws the examples of one pass."""
        dense = [self.window, self.window_bias, self.out, self.out_bias]
        optimisers: list[Optimizer] = [SparseAdam([self.vectors.weight]), AdamW(dense, weight_decay=0.05)]
        for epoch in range(epochs):
            random = Random(epoch)
            examples = sorted(epoch_of(random), key=lambda example: len(example.tokens) + 4 * random.random())
            batches = [examples[at : at + _BATCH] for at in range(0, len(examples), _BATCH)]
            for step, batch in enumerate(random.sample(batches, len(batches))):
                scores = self([example.tokens for example in batch])
                nn.functional.cross_entropy(scores.flatten(0, 1), self.labels_of(batch).repeat(_MEMBERS)).backward()  # type: ignore[no-untyped-call]
                for optimiser in optimisers:
                    optimiser.param_groups[0]["lr"] = 0.006 * (1 - (epoch + step / len(batches)) / epochs)
                    optimiser.step()
                    optimiser.zero_grad()
        self.eval()

    def calibrate(self, held_out: Sequence[TokenExample]) -> None:
        """Scales the scores so that they are probabilities on clauses that training has not seen."""
        with torch.no_grad():
            scores, labels = self([example.tokens for example in held_out]).mean(0), self.labels_of(held_out)
            scale = min(np.arange(0.3, 2, 0.02), key=lambda s: float(nn.functional.cross_entropy(scores * s, labels)))
            self.out.mul_(scale)
            self.out_bias.mul_(scale)

    def save(self, path: Path, bounds: Mapping[str, float]) -> None:
        vectors, scales = in_8_bits(self.vectors.weight.detach().numpy())
        np.savez_compressed(
            path,
            about=json.dumps({"classes": self.classes, "bounds": bounds}),
            features=np.frombuffer(" ".join(self.features).encode(), np.uint8),
            vectors=vectors // 4 + (vectors % 4 > 1),  # six bits are enough, and pack better
            scales=(scales * 4).astype(np.float16),
            window=self.window.detach().half().numpy(),
            window_bias=self.window_bias.detach().half().numpy(),
            out=(self.out.detach().flatten(0, 1) / _MEMBERS).half().numpy(),
            out_bias=self.out_bias.detach().mean(0)[0].half().numpy(),
        )
