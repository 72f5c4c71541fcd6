"""Whisper's published weights as two ONNX graphs, in 8-bit integers.

The encoder takes any length up to 30 s, and gives what each layer of the decoder attends to. The decoder takes its
tokens as a tree, so that sentences which begin alike share that work.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from onnx import GraphProto, TensorProto, helper

from assistant.speech.acoustic.model import in_8_bits
from assistant.speech.acoustic.onnx_graph import CONTRIB, GraphBuilder
from assistant.speech.acoustic.spectrum import BANDS, Matrix

WIDTH, HEADS, LAYERS = 768, 12, 12
HEAD_WIDTH = WIDTH // HEADS
Weights = Callable[[str], Matrix]  # by the makers' names
_LEAST_PEAK = np.array([1e-4], np.float32)


def _floats(*names: str) -> list[Any]:
    return [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in names]


def _integers(*names: str) -> list[Any]:
    return [helper.make_tensor_value_info(name, TensorProto.INT64, None) for name in names]


def by_layer(*kinds: str) -> list[str]:
    return [f"{kind}{layer}" for layer in range(LAYERS) for kind in kinds]


class _Transformer(GraphBuilder):
    """Values are (row, feature), where a row is a frame or a token."""

    def __init__(self, weights: Weights) -> None:
        super().__init__()
        self._weights = weights

    def _norm(self, name: str, x: str) -> str:
        return self.node("LayerNormalization", x, self._weights(f"{name}.weight"), self._weights(f"{name}.bias"))

    def _levelled(self, x: str) -> tuple[str, str]:
        """Each row is scaled to a peak of 1, so that a row with huge values does not flatten the rest."""
        peak = self.node("Max", self.node("ReduceMax", self.node("Abs", x), axes=[-1]), _LEAST_PEAK)
        return self.node("Div", x, peak), peak

    def _product(self, levelled: tuple[str, str], weight: Matrix) -> str:
        integers, scale = in_8_bits(weight)
        product = self.node("DynamicQuantizeMatMul", levelled[0], integers.T, scale, domain=CONTRIB)
        return self.node("Mul", product, levelled[1])

    def _linear(self, name: str, levelled: tuple[str, str]) -> str:
        product = self._product(levelled, self._weights(f"{name}.weight"))
        return product if name.endswith("k_proj") else self.node("Add", product, self._weights(f"{name}.bias"))

    def _heads(self, name: str, levelled: tuple[str, str], named: str = "") -> str:
        """(head, row, feature). Keys have the last two the other way round."""
        split = self.node("Reshape", self._linear(name, levelled), np.array([-1, HEADS, HEAD_WIDTH]))
        return self.node("Transpose", split, perm=[1, 2, 0] if name.endswith("k_proj") else [1, 0, 2], named=named)

    def _attended(self, name: str, normed: tuple[str, str], keys: str, values: str, mask: str = "") -> str:
        queries = self.node("Mul", self._heads(f"{name}.q_proj", normed), np.array([HEAD_WIDTH**-0.5], np.float32))
        scores = self.node("MatMul", queries, keys)
        shares = self.node("Softmax", self.node("Add", scores, mask) if mask else scores)
        mixed = self.node("Transpose", self.node("MatMul", shares, values), perm=[1, 0, 2])
        return self._linear(f"{name}.out_proj", self._levelled(self.node("Reshape", mixed, np.array([-1, WIDTH]))))

    def _fed_forward(self, layer: str, x: str) -> str:
        normed = self._levelled(self._norm(f"{layer}.final_layer_norm", x))
        wide = self.node("Gelu", self._linear(f"{layer}.fc1", normed), domain=CONTRIB)
        return self.node("Add", x, self._linear(f"{layer}.fc2", self._levelled(wide)))

    def _convolution(self, name: str, x: str, stride: int) -> str:
        weight, bias = self._weights(f"{name}.weight"), self._weights(f"{name}.bias")
        return self.node("Gelu", self.node("Conv", x, weight, bias, pads=[1, 1], strides=[stride]), domain=CONTRIB)

    def encoder(self) -> GraphProto:
        x = self._convolution("encoder.conv2", self._convolution("encoder.conv1", "mel", 1), 2)
        x = self.node("Add", self.node("Transpose", self.node("Squeeze", x, np.array([0]))), "positions")
        for layer in (f"encoder.layers.{n}" for n in range(LAYERS)):
            name, normed = f"{layer}.self_attn", self._levelled(self._norm(f"{layer}.self_attn_layer_norm", x))
            keys, values = (self._heads(f"{name}.{part}_proj", normed) for part in "kv")
            x = self._fed_forward(layer, self.node("Add", x, self._attended(name, normed, keys, values)))
        encoded = self._levelled(self._norm("encoder.layer_norm", x))
        for n in range(LAYERS):
            self._heads(f"decoder.layers.{n}.encoder_attn.k_proj", encoded, f"audio_keys{n}")
            self._heads(f"decoder.layers.{n}.encoder_attn.v_proj", encoded, f"audio_values{n}")
        mel = helper.make_tensor_value_info("mel", TensorProto.FLOAT, [1, BANDS, "mels"])
        return self.graph("encoder", [mel, *_floats("positions")], _floats(*by_layer("audio_keys", "audio_values")))

    def _decoder_layer(self, n: int, x: str) -> str:
        layer = f"decoder.layers.{n}"
        name, normed = f"{layer}.self_attn", self._levelled(self._norm(f"{layer}.self_attn_layer_norm", x))
        keys = self.node("Concat", f"past_keys{n}", self._heads(f"{name}.k_proj", normed), axis=2, named=f"keys{n}")
        values = self._heads(f"{name}.v_proj", normed)
        values = self.node("Concat", f"past_values{n}", values, axis=1, named=f"values{n}")
        x = self.node("Add", x, self._attended(name, normed, keys, values, "mask"))
        normed = self._levelled(self._norm(f"{layer}.encoder_attn_layer_norm", x))
        x = self.node("Add", x, self._attended(f"{layer}.encoder_attn", normed, f"audio_keys{n}", f"audio_values{n}"))
        return self._fed_forward(layer, x)

    def decoder(self) -> GraphProto:
        """For each token that is `asked` about, the log-probability of every token after it."""
        table = self._weights("decoder.embed_tokens.weight")
        integers, scale = in_8_bits(table)
        x = self.node("Cast", self.node("Gather", integers, "tokens"), to=TensorProto.FLOAT)
        x = self.node("Mul", x, self.node("Gather", scale[:, None], "tokens"))
        x = self.node("Add", x, self.node("Gather", self._weights("decoder.embed_positions.weight"), "depths"))
        for n in range(LAYERS):
            x = self._decoder_layer(n, x)
        normed = self._norm("decoder.layer_norm", self.node("Gather", x, "asked"))
        self.node("LogSoftmax", self._product(self._levelled(normed), table), named="next")
        floats = _floats("mask", *by_layer("audio_keys", "audio_values"), *by_layer("past_keys", "past_values"))
        inputs = [*_integers("tokens", "depths", "asked"), *floats]
        return self.graph("decoder", inputs, _floats("next", *by_layer("keys", "values")))


def encoder_graph(weights: Weights) -> GraphProto:
    return _Transformer(weights).encoder()


def decoder_graph(weights: Weights) -> GraphProto:
    return _Transformer(weights).decoder()
