"""The head in torch, layer for layer as `speech.head` runs it, and its loss."""

from collections.abc import Sequence
from typing import Self

import torch
from torch import Tensor, nn
from torch.nn import functional

from assistant.speech.head import SYMBOL_INDEX, SYMBOLS, Head

_FEATURES = 512


class Network(nn.Module):
    mean: Tensor
    spread: Tensor

    def __init__(self, width: int = 384, depth: int = 4, dropout: float = 0.15) -> None:
        super().__init__()
        self.register_buffer("mean", torch.zeros(_FEATURES))
        self.register_buffer("spread", torch.ones(_FEATURES))
        self.input = nn.Linear(2 * _FEATURES, width)
        self.blocks = nn.ModuleList(nn.Linear(3 * width, width) for _ in range(depth))
        self.output = nn.Linear(width, 2 * len(SYMBOLS))
        self.dropout = dropout

    @classmethod
    def from_head(cls, head: Head) -> Self:
        network = cls(len(head.weights["input.bias"]), head.depth)
        network.load_state_dict({name: torch.from_numpy(array) for name, array in head.weights.items()})
        return network

    def to_head(self) -> Head:
        return Head({name: tensor.detach().float().numpy().copy() for name, tensor in self.state_dict().items()})

    def _thin(self, x: Tensor) -> Tensor:
        """Dropout of whole features per utterance, which imitates a change of voice and costs almost nothing."""
        return x * functional.dropout(x.new_ones(len(x), 1, x.shape[2]), self.dropout, self.training)

    def forward(self, features: Tensor) -> Tensor:
        batch, frames, _ = features.shape
        standard = (features - self.mean.to(features.dtype)) / self.spread.to(features.dtype)
        x = self.input(self._thin(standard).reshape(batch, frames // 2, -1))
        for block in self.blocks:
            padded = functional.pad(functional.layer_norm(x, x.shape[-1:]), (0, 0, 1, 1))
            x = x + self._thin(torch.relu(block(torch.cat([padded[:, :-2], padded[:, 1:-1], padded[:, 2:]], -1))))
        logits: Tensor = self.output(functional.layer_norm(x, x.shape[-1:]))
        return logits.float().reshape(batch, frames, -1).log_softmax(-1)


def ctc_loss(log_probs: Tensor, frames: Tensor, labels: Sequence[Sequence[str]]) -> Tensor:
    """Nats a phone. A label `a|á` accepts either phone."""
    choices = sorted({phone for label in labels for phone in label if "|" in phone})
    index = SYMBOL_INDEX | {choice: len(SYMBOLS) + n for n, choice in enumerate(choices)}
    if choices:
        members = torch.tensor([[float(symbol in choice.split("|")) for choice in choices] for symbol in SYMBOLS])
        log_probs = torch.cat([log_probs, (log_probs.exp() @ members + 1e-20).log()], -1)
    targets = torch.tensor([index[phone] for label in labels for phone in label], dtype=torch.long)
    lengths = torch.tensor([len(label) for label in labels])
    losses = functional.ctc_loss(
        log_probs.transpose(0, 1), targets, frames, lengths, reduction="none", zero_infinity=True
    )
    # torch's gradient assumes that each frame's columns sum to one. The added columns break that; this undoes it.
    counted = (torch.arange(log_probs.shape[1]) < frames[:, None]) & (losses > 0)[:, None]
    mass = (log_probs.exp().sum(-1) * counted).sum()
    return (losses.sum() - mass + mass.detach()) / max(1, len(targets))
