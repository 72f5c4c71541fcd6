"""The acoustic model in torch, layer for layer as `speech.acoustic` runs it, and its loss.

A batch is one long sequence, with the transmissions laid end to end, so that no time goes on padding.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from assistant.speech.acoustic.model import HEADS, LAYERS, SYMBOL_INDEX, SYMBOLS, WIDTH, Model, quantised
from assistant.speech.acoustic.spectrum import BANDS, HEARD_BANDS, Matrix, fine_cues, positions
from assistant.training.linear import Linear

_CUES = 256
_DROPOUT = 0.06
_WITHOUT_CUES = 0.15  # of transmissions, so that the head never leans on them alone
_LENGTH_STEP = 128  # mel frames; few distinct lengths let oneDNN reuse its kernels
_ACCENTS = 64


def _with_neighbours(x: Tensor) -> Tensor:
    padded = functional.pad(x, (0, 0, 1, 1))
    return torch.cat([padded[:-2], padded[1:-1], padded[2:]], -1)


def _normalised(x: Tensor) -> Tensor:
    return functional.layer_norm(x, x.shape[-1:])


class _Layer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.attention_norm, self.feed_norm = nn.LayerNorm(WIDTH), nn.LayerNorm(WIDTH)
        self.attention_in, self.attention_out = Linear(WIDTH, 3 * WIDTH), Linear(WIDTH, WIDTH)
        self.feed_in, self.feed_out = Linear(WIDTH, 4 * WIDTH), Linear(4 * WIDTH, WIDTH)

    def forward(self, x: Tensor, lengths: list[int]) -> Tensor:
        attended = []
        for part in torch.split(self.attention_in(self.attention_norm(x)), lengths):
            query, key, value = part.view(1, len(part), 3, HEADS, -1).permute(2, 0, 3, 1, 4)
            attended.append(functional.scaled_dot_product_attention(query, key, value)[0].transpose(0, 1).flatten(1))
        x = x + self.attention_out(torch.cat(attended))
        fed: Tensor = self.feed_out(functional.gelu(self.feed_in(self.feed_norm(x))))
        return torch.add(x, fed)


class _TorchEncoder(nn.Module):
    """Whisper base's, with its two convolutions written as products."""

    def __init__(self) -> None:
        super().__init__()
        self.first, self.second = Linear(3 * BANDS, WIDTH), Linear(3 * WIDTH, WIDTH)
        self.layers = nn.ModuleList(_Layer() for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH)
        self._positions = torch.from_numpy(positions(1500, WIDTH))

    def forward(self, mel: Tensor, lengths: list[int]) -> Tensor:
        x = functional.gelu(self.first(_with_neighbours(mel)))
        x = functional.gelu(self.second(_with_neighbours(x)[::2]))
        x = x + torch.cat([self._positions[torch.arange(length) % 1500] for length in lengths])
        for layer in self.layers:
            x = layer(x, lengths)
        encoded: Tensor = self.norm(x)
        return encoded


class Network(nn.Module):
    mean: Tensor
    spread: Tensor

    def __init__(self, width: int, depth: int) -> None:
        super().__init__()
        self.encoder = _TorchEncoder()
        self.register_buffer("mean", torch.zeros(WIDTH + 2 * HEARD_BANDS))
        self.register_buffer("spread", torch.ones(WIDTH + 2 * HEARD_BANDS))
        self.input = Linear(2 * WIDTH, width)
        self.cues = Linear(3 * 4 * HEARD_BANDS, _CUES)
        self.join = Linear(3 * _CUES, width)
        self.blocks = nn.ModuleList(Linear(3 * width, width) for _ in range(depth))
        self.output = Linear(width, 2 * len(SYMBOLS))
        # Each other language adds an output layer of its own, so that its sounds do not blur Hungarian's.
        self.accents = nn.Parameter(torch.zeros(_ACCENTS, width, 2 * len(SYMBOLS)))

    @classmethod
    def of(cls, model: Model) -> Self:
        network = cls(len(model.arrays["input.bias"]), model.head_depth)
        weights = {name: torch.from_numpy(array) for name, array in model.weights().items()}
        network.load_state_dict(weights | {"accents": network.accents})
        return network

    def to_model(self) -> Model:
        weights = {name: tensor.detach().numpy() for name, tensor in self.state_dict().items() if name != "accents"}
        return Model(quantised(weights))

    def _thinned(self, x: Tensor, lengths: list[int]) -> Tensor:
        """Dropout of whole features for a transmission, which imitates a change of voice and costs almost nothing."""
        kept = functional.dropout(x.new_ones(len(lengths), x.shape[1]), _DROPOUT, self.training)
        return x * kept.repeat_interleave(torch.tensor(lengths), 0)

    def _masked(self, cues: Tensor, lengths: list[int]) -> Tensor:
        """Hides a few neighbouring bands of each transmission, and now and then all of them."""
        if not self.training:
            return cues
        distance = (torch.arange(HEARD_BANDS) - torch.rand(len(lengths), 1) * HEARD_BANDS).abs()
        kept = (distance > torch.rand(len(lengths), 1) * 4) & (torch.rand(len(lengths), 1) > _WITHOUT_CUES)
        return cues * kept.repeat(1, 2).repeat_interleave(torch.tensor(lengths), 0)

    def forward(self, mels: Sequence[Matrix], accents: Sequence[int] = ()) -> list[Tensor]:
        """The log-probabilities of each transmission. Accent 0 is Hungarian."""
        padding = -sum(map(len, mels)) % _LENGTH_STEP if self.training else 0
        laid = [*mels, np.zeros((padding, BANDS), np.float32)] if padding else list(mels)
        lengths, pairs = [len(mel) // 2 for mel in laid], [len(mel) // 4 for mel in laid]
        encoded = self.encoder(torch.from_numpy(np.concatenate(laid)), lengths)
        cues = torch.from_numpy(np.concatenate([fine_cues(mel) for mel in laid]))
        encoded, cues = torch.tensor_split((torch.cat([encoded, cues], 1) - self.mean) / self.spread, [WIDTH], 1)
        cues = torch.relu(self.cues(_with_neighbours(self._masked(cues, lengths).reshape(sum(pairs), -1))))
        x = self.input(self._thinned(encoded, lengths).reshape(sum(pairs), -1)) + self.join(_with_neighbours(cues))
        for block in self.blocks:
            x = x + self._thinned(torch.relu(block(_with_neighbours(_normalised(x)))), pairs)
        x = _normalised(x)
        logits = [part.float() for part in torch.split(self.output(x), pairs)]
        for index, (accent, part) in enumerate(zip(accents, torch.split(x, pairs), strict=False)):
            if accent:
                logits[index] = logits[index] + part @ self.accents[accent % _ACCENTS]
        return [part.reshape(-1, len(SYMBOLS)).log_softmax(-1) for part in logits[: len(mels)]]


def ctc_loss(transmissions: Sequence[Tensor], labels: Sequence[Sequence[str]]) -> Tensor:
    """Nats a phone. A label `a|á` accepts either phone."""
    frames = torch.tensor([len(transmission) for transmission in transmissions])
    log_probs = nn.utils.rnn.pad_sequence(list(transmissions), batch_first=True)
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
