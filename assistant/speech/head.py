"""The trained head, in NumPy: encoder features to phone log-probabilities every 20 ms."""

import hashlib
import json
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from assistant.errors import VetelError
from assistant.language.phones import PHONES
from assistant.resources import MODELS
from assistant.speech.encoder import ENCODED, Matrix

FORMAT = 1
DEFAULT_HEAD = MODELS / "hungarian.npz"
SYMBOLS = ("", *PHONES)  # CTC's blank comes first
SYMBOL_INDEX = {symbol: index for index, symbol in enumerate(SYMBOLS)}


def _normalise(x: Matrix) -> Matrix:
    centred = x - x.mean(axis=1, keepdims=True)
    return np.asarray(centred / np.sqrt(np.square(centred).mean(axis=1, keepdims=True) + np.float32(1e-5)))


def _with_neighbours(x: Matrix) -> Matrix:
    padded = np.pad(x, ((1, 1), (0, 0)))
    return np.hstack([padded[:-2], padded[1:-1], padded[2:]])


@dataclass(frozen=True)
class Head:
    """Two frames are read and written at a time; between lie residual convolutions of width 3."""

    weights: dict[str, Matrix]

    @classmethod
    def load(cls, path: Path = DEFAULT_HEAD) -> Self:
        try:
            with np.load(path) as file:
                about = json.loads(str(file["about"]))
                if about["format"] > FORMAT:
                    raise VetelError(f"{path}: model format {about['format']} needs a newer Vétel")
                return cls({name: file[name].astype(np.float32) for name in file.files if name != "about"})
        except OSError as error:
            raise VetelError(f"{path}: cannot read the model: {error.strerror}") from error
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise VetelError(f"{path}: not a Vétel model") from error

    def save(self, path: Path) -> None:
        arrays = {name: array.astype(np.float16) for name, array in self.weights.items()}
        with path.with_suffix(".part").open("wb") as file:
            np.savez(file, allow_pickle=False, about=json.dumps({"format": FORMAT, "phones": PHONES}), **arrays)
        path.with_suffix(".part").replace(path)

    @property
    def version(self) -> str:
        return hashlib.sha256(self.weights["output.weight"].tobytes()).hexdigest()[:12]

    @property
    def depth(self) -> int:
        return sum(name.startswith("blocks.") for name in self.weights) // 2

    def __call__(self, features: Matrix) -> Matrix:
        standard = (features - self.weights["mean"]) / self.weights["spread"]
        encoded, spectrum = (part.reshape(len(features) // 2, -1) for part in np.hsplit(standard, [ENCODED]))
        cues = np.maximum(self._linear("cues", _with_neighbours(spectrum)), 0)
        x = self._linear("input", encoded) + self._linear("join", _with_neighbours(cues))
        for block in range(self.depth):
            x += np.maximum(self._linear(f"blocks.{block}", _with_neighbours(_normalise(x))), 0)
        logits = self._linear("output", _normalise(x)).reshape(len(features), -1)
        logits -= logits.max(axis=1, keepdims=True)
        return np.asarray(logits - np.log(np.exp(logits).sum(axis=1, keepdims=True)))

    def _linear(self, name: str, x: Matrix) -> Matrix:
        return x @ self.weights[f"{name}.weight"].T + self.weights[f"{name}.bias"]
