"""Builds an ONNX graph operator by operator, and runs one on a single core."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray
from onnx import GraphProto, ModelProto, TensorProto, helper, numpy_helper

CONTRIB = "com.microsoft"


def model_of(graph: GraphProto) -> ModelProto:
    operators = [helper.make_opsetid("", 17), helper.make_opsetid(CONTRIB, 1)]
    return helper.make_model(graph, opset_imports=operators, ir_version=8)


def session_options() -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 3
    options.enable_mem_pattern = False  # no two transmissions have the same length
    return options


def session_of(graph: GraphProto) -> Any:
    return onnxruntime.InferenceSession(
        model_of(graph).SerializeToString(), session_options(), ["CPUExecutionProvider"]
    )


@cache
def signed_products_are_exact() -> bool:
    """Signed weights are the faster, but their sums saturate on an x86 processor without VNNI."""
    weights = numpy_helper.from_array(np.full((64, 16), 127, np.int8), "weights")
    x, y = (helper.make_tensor_value_info(*own, None) for own in (("x", TensorProto.UINT8), ("y", TensorProto.INT32)))
    product = helper.make_node("MatMulInteger", ["x", "weights"], ["y"])
    session = session_of(helper.make_graph([product], "trial", [x], [y], [weights]))
    return bool((session.run(None, {"x": np.full((16, 64), 255, np.uint8)})[0] == 64 * 255 * 127).all())


def without_overflow(weights: NDArray[np.int8], scale: NDArray[Any]) -> tuple[NDArray[np.int8], NDArray[Any]]:
    """Such a processor adds two neighbouring products in 16 bits, so no two weights may add up to more than 128.

    The weights are (input, output), and each output is scaled down only as far as it must be.
    """
    sums = np.abs(weights[::2].astype(np.float32) + weights[1::2]).max(axis=0)
    shrink = np.where(sums > 128, sums / np.float32(127), np.float32(1))
    return np.rint(weights / shrink).astype(np.int8), scale * shrink


class GraphBuilder:
    """Each operator that is added returns the name of its result."""

    def __init__(self) -> None:
        self._nodes: list[Any] = []
        self._constants: list[Any] = []

    def constant(self, array: NDArray[Any]) -> str:
        floats = array.astype(np.float32) if array.dtype == np.float16 else array
        self._constants.append(numpy_helper.from_array(np.ascontiguousarray(floats), f"c{len(self._constants)}"))
        return str(self._constants[-1].name)

    def node(self, operator: str, *inputs: str | NDArray[Any], named: str = "", **attributes: Any) -> str:
        names = [own if isinstance(own, str) else self.constant(own) for own in inputs]
        self._nodes.append(helper.make_node(operator, names, [named or f"v{len(self._nodes)}"], **attributes))
        return str(self._nodes[-1].output[0])

    def graph(self, name: str, inputs: Sequence[Any], outputs: Sequence[Any]) -> GraphProto:
        return helper.make_graph(self._nodes, name, inputs, outputs, self._constants)
