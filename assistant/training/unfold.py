"""Rewrites an ONNX model's integer convolutions as matrix products, which ONNX Runtime runs much faster."""

import numpy as np
import onnx
from onnx import NodeProto, TensorProto, numpy_helper
from onnx.helper import get_attribute_value, make_node

_END = np.iinfo(np.int64).max


def _signed(tensor: TensorProto) -> "np.typing.NDArray[np.int8]":
    return np.asarray(numpy_helper.to_array(tensor).astype(np.int16) - 128, np.int8)


def _as_product(node: NodeProto, stored: dict[str, TensorProto]) -> list[NodeProto]:
    settings = {attribute.name: get_attribute_value(attribute) for attribute in node.attribute}
    if node.op_type != "ConvInteger" or settings["group"] != 1 or settings["strides"] != [1]:
        return [node]
    signal, kernel, signal_zero, kernel_zero = node.input
    (taps,), (gap,), (before, after) = settings["kernel_shape"], settings["dilations"], settings["pads"]
    weights = _signed(stored[kernel])
    nodes: list[NodeProto] = []

    def add(operator: str, *inputs: str, **attributes: object) -> str:
        nodes.append(make_node(operator, inputs, [f"{node.name}/{len(nodes)}"], None, None, None, None, **attributes))
        return str(nodes[-1].output[0])

    def constant(value: object) -> str:
        return add("Constant", value=numpy_helper.from_array(np.asarray(value)))

    padded = add("Pad", add("Transpose", signal, perm=[0, 2, 1]), constant([0, before, 0, 0, after, 0]), signal_zero)
    shifted = [
        add("Slice", padded, constant([tap * gap]), constant([(tap + 1 - taps) * gap or _END]), constant([1]))
        for tap in range(taps)
    ]
    matrix = constant(weights.transpose(2, 1, 0).reshape(-1, len(weights)))
    unfolded = add("Concat", *shifted, axis=2)
    product = add("MatMulInteger", unfolded, matrix, signal_zero, constant(_signed(stored[kernel_zero])))
    return [*nodes, make_node("Transpose", [product], node.output, perm=[0, 2, 1])]


def unfold_convolutions(serialised: bytes) -> bytes:
    model = onnx.load_from_string(serialised)
    stored = {tensor.name: tensor for tensor in model.graph.initializer}
    nodes = [new for node in model.graph.node for new in _as_product(node, stored)]
    del model.graph.node[:]
    model.graph.node.extend(nodes)
    return bytes(model.SerializeToString())
