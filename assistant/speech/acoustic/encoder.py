"""The encoder: a spectrum to 512 features every 20 ms. It has Whisper base's shape, and runs in ONNX Runtime."""

from functools import cache
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray
from onnx import GraphProto, TensorProto, helper, numpy_helper

from assistant.speech.acoustic.model import HEADS, LAYERS, WIDTH, Arrays
from assistant.speech.acoustic.spectrum import BANDS, Matrix, positions
from assistant.speech.acoustic.windows import Windows

_LONGEST, _CORE, _CONTEXT = 1_300, 1_000, 100  # mel frames: longer input goes in overlapping windows
_POSITIONS = positions(_LONGEST // 2, WIDTH)
_CONTRIB = "com.microsoft"
_LEAST_PEAK = np.array(0.2, np.float32)  # above the depth of GELU's dip, so that no value exceeds 1 in size


def _session_of(graph: GraphProto) -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 3
    options.enable_mem_pattern = False  # no two transmissions have the same length
    operators = [helper.make_opsetid("", 17), helper.make_opsetid(_CONTRIB, 1)]
    model = helper.make_model(graph, opset_imports=operators, ir_version=8)
    return onnxruntime.InferenceSession(model.SerializeToString(), options, ["CPUExecutionProvider"])


@cache
def _signed_products_are_exact() -> bool:
    """Signed weights are the faster, but their sums saturate on an x86 processor without VNNI."""
    weights = numpy_helper.from_array(np.full((64, 16), 127, np.int8), "weights")
    x, y = (helper.make_tensor_value_info(*own, None) for own in (("x", TensorProto.UINT8), ("y", TensorProto.INT32)))
    product = helper.make_node("MatMulInteger", ["x", "weights"], ["y"])
    session = _session_of(helper.make_graph([product], "trial", [x], [y], [weights]))
    return bool((session.run(None, {"x": np.full((16, 64), 255, np.uint8)})[0] == 64 * 255 * 127).all())


class _OnnxGraph:
    """Each method adds operators, and returns the name of their result. Values are (1, frame, feature)."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def _constant(self, array: NDArray[Any]) -> str:
        floats = array.astype(np.float32) if array.dtype == np.float16 else array
        self._constants.append(numpy_helper.from_array(np.ascontiguousarray(floats), f"c{len(self._constants)}"))
        return str(self._constants[-1].name)

    def _node(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        names = [own if isinstance(own, str) else self._constant(own) for own in inputs]
        self._nodes.append(helper.make_node(operator, names, [f"v{len(self._nodes)}"], **attributes))
        return str(self._nodes[-1].output[0])

    def _weights(self, name: str) -> tuple[NDArray[Any], NDArray[Any]]:
        return self._arrays[f"encoder.{name}.weight"], self._arrays[f"encoder.{name}.bias"]

    def _convolution(self, name: str, x: str, stride: int) -> str:
        weight, bias = self._weights(name)
        kernel = weight.reshape(WIDTH, 3, -1).transpose(0, 2, 1)
        return self._node("Gelu", self._node("Conv", x, kernel, bias, pads=[1, 1], strides=[stride]), domain=_CONTRIB)

    def _norm(self, name: str, x: str) -> str:
        return self._node("LayerNormalization", x, *self._weights(name))

    def _product(self, name: str, x: str, rows: slice = slice(None)) -> str:
        """In 8-bit integers."""
        weight, scale = self._weights(name)[0][rows].T, self._arrays[f"encoder.{name}.weight.scale"][rows]
        if _signed_products_are_exact():
            return self._node("DynamicQuantizeMatMul", x, weight, scale, domain=_CONTRIB)
        zero = np.full(len(scale), 128, np.uint8)
        return self._node("DynamicQuantizeMatMul", x, weight.view(np.uint8) ^ 128, scale, zero, domain=_CONTRIB)

    def _linear(self, name: str, x: str, rows: slice = slice(None)) -> str:
        return self._node("Add", self._product(name, x, rows), self._weights(name)[1][rows])

    def _linear_by_frame(self, name: str, x: str) -> str:
        """A few frames have huge values here. Each frame is scaled by itself, so that they do not flatten the rest."""
        peak = self._node("Max", self._node("ReduceMax", x, axes=[-1]), _LEAST_PEAK)
        product = self._node("Mul", self._product(name, self._node("Div", x, peak)), peak)
        return self._node("Add", product, self._weights(name)[1])

    def _layer(self, name: str, x: str) -> str:
        normed = self._norm(f"{name}.attention_norm", x)
        parts = (self._linear(f"{name}.attention_in", normed, slice(n * WIDTH, (n + 1) * WIDTH)) for n in range(3))
        attended = self._node("MultiHeadAttention", *parts, num_heads=HEADS, domain=_CONTRIB)
        x = self._node("Add", x, self._linear(f"{name}.attention_out", attended))
        wide = self._node("Gelu", self._linear(f"{name}.feed_in", self._norm(f"{name}.feed_norm", x)), domain=_CONTRIB)
        return self._node("Add", x, self._linear_by_frame(f"{name}.feed_out", wide))

    def whole(self) -> GraphProto:
        x = self._convolution("second", self._convolution("first", "mel", 1), 2)
        x = self._node("Add", self._node("Transpose", x, perm=[0, 2, 1]), "positions")
        for layer in range(LAYERS):
            x = self._layer(f"layers.{layer}", x)
        shapes: dict[str, list[int | str]] = {
            "mel": [1, BANDS, "mels"],
            "positions": ["frames", WIDTH],
            self._norm("norm", x): [1, "frames", WIDTH],
        }
        *inputs, output = (helper.make_tensor_value_info(name, TensorProto.FLOAT, own) for name, own in shapes.items())
        return helper.make_graph(self._nodes, "encoder", inputs, [output], self._constants)


class Encoder:
    def __init__(self, arrays: Arrays) -> None:
        self._session = _session_of(_OnnxGraph(arrays).whole())

    def __call__(self, mel: Matrix) -> Matrix:
        """(frame, feature), with half as many frames."""
        return Windows(_LONGEST, _CORE, _CONTEXT, frame=2).run(self._run, mel)

    def _run(self, mel: Matrix) -> Matrix:
        inputs = {"mel": np.ascontiguousarray(mel.T[None]), "positions": _POSITIONS[: len(mel) // 2]}
        encoded: Matrix = self._session.run(None, inputs)[0][0]
        return encoded
