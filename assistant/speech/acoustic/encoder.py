"""The encoder: a spectrum to 512 features every 20 ms. It has Whisper base's shape, and runs in ONNX Runtime."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import GraphProto, TensorProto, helper

from assistant.speech.acoustic.model import HEADS, LAYERS, WIDTH, Arrays
from assistant.speech.acoustic.onnx_graph import (
    CONTRIB,
    GraphBuilder,
    session_of,
    signed_products_are_exact,
    without_overflow,
)
from assistant.speech.acoustic.spectrum import BANDS, Matrix, positions
from assistant.speech.acoustic.windows import Windows

_LONGEST, _CORE, _CONTEXT = 1_300, 1_000, 100  # mel frames: longer input goes in overlapping windows
_POSITIONS = positions(_LONGEST // 2, WIDTH)
_LEAST_PEAK = np.array(0.2, np.float32)  # above the depth of GELU's dip, so that no value exceeds 1 in size


class _EncoderGraph(GraphBuilder):
    """Values are (1, frame, feature)."""

    def __init__(self, arrays: Arrays) -> None:
        super().__init__()
        self._arrays = arrays

    def _weights(self, name: str) -> tuple[NDArray[Any], NDArray[Any]]:
        return self._arrays[f"encoder.{name}.weight"], self._arrays[f"encoder.{name}.bias"]

    def _convolution(self, name: str, x: str, stride: int) -> str:
        weight, bias = self._weights(name)
        kernel = weight.reshape(WIDTH, 3, -1).transpose(0, 2, 1)
        return self.node("Gelu", self.node("Conv", x, kernel, bias, pads=[1, 1], strides=[stride]), domain=CONTRIB)

    def _norm(self, name: str, x: str) -> str:
        return self.node("LayerNormalization", x, *self._weights(name))

    def _product(self, name: str, x: str, rows: slice = slice(None), *bias: NDArray[Any]) -> str:
        """In 8-bit integers."""
        weight, scale = self._weights(name)[0][rows].T, self._arrays[f"encoder.{name}.weight.scale"][rows]
        if not signed_products_are_exact():
            weight, scale = without_overflow(weight, scale)
        return self.node("DynamicQuantizeMatMul", x, weight, scale, "", *bias, domain=CONTRIB)

    def _linear(self, name: str, x: str, rows: slice = slice(None)) -> str:
        return self._product(name, x, rows, self._weights(name)[1][rows])

    def _linear_by_frame(self, name: str, x: str) -> str:
        """A few frames have huge values here. Each frame is scaled by itself, so that they do not flatten the rest."""
        peak = self.node("Max", self.node("ReduceMax", x, axes=[-1]), _LEAST_PEAK)
        product = self.node("Mul", self._product(name, self.node("Div", x, peak)), peak)
        return self.node("Add", product, self._weights(name)[1])

    def _layer(self, name: str, x: str) -> str:
        normed = self._norm(f"{name}.attention_norm", x)
        parts = (self._linear(f"{name}.attention_in", normed, slice(n * WIDTH, (n + 1) * WIDTH)) for n in range(3))
        attended = self.node("MultiHeadAttention", *parts, num_heads=HEADS, domain=CONTRIB)
        x = self.node("Add", x, self._linear(f"{name}.attention_out", attended))
        wide = self.node("Gelu", self._linear(f"{name}.feed_in", self._norm(f"{name}.feed_norm", x)), domain=CONTRIB)
        return self.node("Add", x, self._linear_by_frame(f"{name}.feed_out", wide))

    def whole(self) -> GraphProto:
        x = self._convolution("second", self._convolution("first", "mel", 1), 2)
        x = self.node("Add", self.node("Transpose", x, perm=[0, 2, 1]), "positions")
        for layer in range(LAYERS):
            x = self._layer(f"layers.{layer}", x)
        shapes: dict[str, list[int | str]] = {
            "mel": [1, BANDS, "mels"],
            "positions": ["frames", WIDTH],
            self._norm("norm", x): [1, "frames", WIDTH],
        }
        *inputs, output = (helper.make_tensor_value_info(name, TensorProto.FLOAT, own) for name, own in shapes.items())
        return self.graph("encoder", inputs, [output])


class Encoder:
    def __init__(self, arrays: Arrays) -> None:
        self._session = session_of(_EncoderGraph(arrays).whole())

    def __call__(self, mel: Matrix) -> Matrix:
        """(frame, feature), with half as many frames."""
        return Windows(_LONGEST, _CORE, _CONTEXT, frame=2).run(self._run, mel)

    def _run(self, mel: Matrix) -> Matrix:
        inputs = {"mel": np.ascontiguousarray(mel.T[None]), "positions": _POSITIONS[: len(mel) // 2]}
        encoded: Matrix = self._session.run(None, inputs)[0][0]
        return encoded
