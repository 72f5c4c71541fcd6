"""A linear layer that multiplies with NumPy, for on AMD processors torch's own library runs at half the speed."""

from typing import Any

import torch
from torch import Tensor, nn


def _product(left: Tensor, right: Tensor) -> Tensor:
    return torch.from_numpy(left.detach().numpy() @ right.detach().numpy())


class _Affine(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, x: Tensor, weight: Tensor, bias: Tensor) -> Tensor:
        context.save_for_backward(x, weight)
        return _product(x, weight.T).add_(bias)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, Tensor, Tensor]:
        (x, weight), (gradient,) = context.saved_tensors, gradients
        onward = _product(gradient, weight) if context.needs_input_grad[0] else None
        return onward, _product(gradient.T, x), gradient.sum(0)


class Linear(nn.Linear):
    def forward(self, input: Tensor) -> Tensor:
        if torch.is_autocast_enabled("cpu"):  # in bfloat16, torch is the faster
            return super().forward(input)
        output: Tensor = _Affine.apply(input.contiguous(), self.weight, self.bias)  # type: ignore[no-untyped-call]
        return output
