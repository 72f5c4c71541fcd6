"""The network that `speech.sounds.network` runs, as it is trained."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.utils.fusion import fuse_conv_bn_eval

from assistant.audio.samples import Samples
from assistant.speech.sounds.network import BINS, PLANES, planes_of

FORMAT = 1


class NetworkShape(NamedTuple):
    channels: tuple[int, ...]
    strides: tuple[int, ...]  # over the bins
    width: int
    dilations: tuple[int, ...]
    scores: int


def _normed(convolution: nn.Conv2d) -> nn.Sequential:
    return nn.Sequential(convolution, nn.BatchNorm2d(convolution.out_channels), nn.ReLU())


class TrainableFrameNetwork(nn.Module):
    def __init__(self, shape: NetworkShape) -> None:
        super().__init__()
        self.shape, self.front, bins, width = shape, nn.Sequential(), BINS, shape.width
        for n, (before, after) in enumerate(zip((PLANES, *shape.channels), shape.channels, strict=False)):
            kernel = (3, 5) if n < 2 else (3, 3)
            self.front.append(_normed(nn.Conv2d(before, after, kernel, (1, shape.strides[n]), (1, kernel[1] // 2))))
            bins = -(-bins // shape.strides[n])
        self.join = _normed(nn.Conv2d(shape.channels[-1], width, (1, bins)))
        self.blocks = nn.ModuleList(
            _normed(nn.Conv2d(width, width, (3, 1), padding=(step, 0), dilation=(step, 1))) for step in shape.dilations
        )
        self.output = nn.Conv2d(width, shape.scores, 1)

    def forward(self, batch: Sequence[Samples]) -> Tensor:
        """(clip, frame, score), for clips of one length."""
        planes = torch.from_numpy(np.stack([planes_of(clip) for clip in batch]))
        has_bfloat16 = torch.ops.mkldnn._is_mkldnn_bf16_supported()
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            x = self.join(self.front(planes.contiguous(memory_format=torch.channels_last)))
            for block in self.blocks:
                x = x + block(x)
        scores: Tensor = self.output(x.float())[..., 0].transpose(1, 2)
        return scores

    def export(self, path: Path) -> None:
        self.eval()
        layers = {"output": self.output}
        for name, own in self.named_modules():
            if isinstance(own, nn.Sequential) and isinstance(own[0], nn.Conv2d) and isinstance(own[1], nn.BatchNorm2d):
                layers[name] = fuse_conv_bn_eval(own[0], own[1])
        arrays: dict[str, Any] = {
            f"{name}.{part}": weights.detach().numpy().astype(np.float16)
            for name, layer in layers.items()
            for part, weights in layer.named_parameters()
        }
        about = {"format": FORMAT, "strides": self.shape.strides, "dilations": self.shape.dilations}
        np.savez_compressed(path, about=json.dumps(about), **arrays)
