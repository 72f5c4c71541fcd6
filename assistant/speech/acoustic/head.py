"""The trained head, in NumPy: encoder features to phone log-probabilities every 20 ms."""

import numpy as np

from assistant.speech.acoustic.model import WIDTH, Model
from assistant.speech.acoustic.spectrum import Matrix


def _normalise(x: Matrix) -> Matrix:
    centred = x - x.mean(axis=1, keepdims=True)
    return np.asarray(centred / np.sqrt(np.square(centred).mean(axis=1, keepdims=True) + np.float32(1e-5)))


def _with_neighbours(x: Matrix) -> Matrix:
    padded = np.pad(x, ((1, 1), (0, 0)))
    return np.hstack([padded[:-2], padded[1:-1], padded[2:]])


class Head:
    """Two frames are read and written at a time; between lie residual convolutions of width 3."""

    def __init__(self, model: Model) -> None:
        own = {name: array for name, array in model.arrays.items() if not name.startswith("encoder.")}
        self.weights = {name: array.astype(np.float32) for name, array in own.items()}
        self.depth = model.head_depth

    def __call__(self, features: Matrix) -> Matrix:
        standard = (features - self.weights["mean"]) / self.weights["spread"]
        encoded, spectrum = (part.reshape(len(features) // 2, -1) for part in np.hsplit(standard, [WIDTH]))
        cues = np.maximum(self._linear("cues", _with_neighbours(spectrum)), 0)
        x = self._linear("input", encoded) + self._linear("join", _with_neighbours(cues))
        for block in range(self.depth):
            x += np.maximum(self._linear(f"blocks.{block}", _with_neighbours(_normalise(x))), 0)
        logits = self._linear("output", _normalise(x)).reshape(len(features), -1)
        logits -= logits.max(axis=1, keepdims=True)
        return np.asarray(logits - np.log(np.exp(logits).sum(axis=1, keepdims=True)))

    def _linear(self, name: str, x: Matrix) -> Matrix:
        return x @ self.weights[f"{name}.weight"].T + self.weights[f"{name}.bias"]
