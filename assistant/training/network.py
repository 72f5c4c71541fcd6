"""The head in torch, layer for layer as `speech.head` runs it, and its loss."""

from collections.abc import Sequence
from typing import Self

import torch
from torch import Tensor, nn
from torch.nn import functional

from assistant.speech.encoder import ENCODED, HEARD_BANDS
from assistant.speech.head import SYMBOL_INDEX, SYMBOLS, Head

_FEATURES = ENCODED + 2 * HEARD_BANDS
_CUES = 256
_WITHOUT_SPECTRUM = 0.15  # of utterances, so that the head never leans on it alone


def _with_neighbours(x: Tensor) -> Tensor:
    padded = functional.pad(x, (0, 0, 1, 1))
    return torch.cat([padded[:, :-2], padded[:, 1:-1], padded[:, 2:]], -1)


class Network(nn.Module):
    mean: Tensor
    spread: Tensor

    def __init__(self, width: int = 384, depth: int = 4, dropout: float = 0.06) -> None:
        super().__init__()
        self.register_buffer("mean", torch.zeros(_FEATURES))
        self.register_buffer("spread", torch.ones(_FEATURES))
        self.input = nn.Linear(2 * ENCODED, width)
        self.cues = nn.Linear(3 * 4 * HEARD_BANDS, _CUES)
        self.join = nn.Linear(3 * _CUES, width)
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

    def _spectrum_mask(self, batch: int) -> Tensor:
        """Hides a few neighbouring bands of each utterance, and now and then all of them."""
        distance = (torch.arange(HEARD_BANDS) - torch.rand(batch, 1) * HEARD_BANDS).abs()
        kept = (distance > torch.rand(batch, 1) * 4) & (torch.rand(batch, 1) > _WITHOUT_SPECTRUM)
        return kept.repeat(1, 2)[:, None]

    def forward(self, features: Tensor) -> Tensor:
        batch, frames, _ = features.shape
        standard = (features - self.mean.to(features.dtype)) / self.spread.to(features.dtype)
        encoded, spectrum = self._thin(standard[..., :ENCODED]), standard[..., ENCODED:]
        if self.training:
            spectrum = spectrum * self._spectrum_mask(batch).to(spectrum.dtype)
        cues = torch.relu(self.cues(_with_neighbours(spectrum.reshape(batch, frames // 2, -1))))
        x = self.input(encoded.reshape(batch, frames // 2, -1)) + self.join(_with_neighbours(cues))
        for block in self.blocks:
            x = x + self._thin(torch.relu(block(_with_neighbours(functional.layer_norm(x, x.shape[-1:])))))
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
