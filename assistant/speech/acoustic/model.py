"""A model's file: the weights of the encoder and the head, and the calibration that was fitted to them.

Format 2 holds all three, and format 3 also says whether it was learnt from a few voices.
Format 1 holds a head alone, which was trained on Whisper base's encoder as OpenAI made it.
"""

import hashlib
import io
import json
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from assistant.errors import VetelError
from assistant.files.durable import write_durably
from assistant.files.shipped import MODELS
from assistant.language.phones import PHONES
from assistant.speech.acoustic.spectrum import Matrix

FORMAT = 3
DEFAULT_MODEL = MODELS / "hungarian.npz"
WHISPER_ENCODER = MODELS / "whisper-base-encoder.npz"
SYMBOLS = ("", *PHONES)  # CTC's blank comes first
SYMBOL_INDEX = {symbol: index for index, symbol in enumerate(SYMBOLS)}
FRAME_SECONDS = 0.02
WIDTH, HEADS, LAYERS = 512, 8, 6  # of the encoder
LARGEST_BYTES = 200_000_000  # unpacked

Arrays = dict[str, NDArray[Any]]


def in_8_bits(weight: Matrix) -> tuple[NDArray[np.int8], Matrix]:
    """With a scale for each row."""
    scale = np.maximum(np.abs(weight).max(axis=1), 1e-9) / np.float32(127)
    return np.rint(weight / scale[:, None]).astype(np.int8), scale


def quantised(weights: dict[str, Matrix]) -> Arrays:
    """The encoder's large matrices become 8-bit integers, with a scale for each row."""
    arrays: Arrays = {}
    for name, array in weights.items():
        if name.startswith("encoder.layers.") and array.ndim == 2:
            arrays[name], arrays[f"{name}.scale"] = in_8_bits(array)
        else:
            arrays[name] = array.astype(np.float16)
    return arrays


def _read(path: Path, content: bytes | None = None) -> tuple[dict[str, Any], Arrays]:
    def source() -> Path | io.BytesIO:
        return path if content is None else io.BytesIO(content)

    try:
        with zipfile.ZipFile(source()) as packed:
            if sum(member.file_size for member in packed.infolist()) > LARGEST_BYTES:
                raise VetelError(f"{path}: not a Vétel model, for it unpacks to over {LARGEST_BYTES // 10**6} MB")
        with np.load(source()) as file:
            about = json.loads(str(file["about"]))
            if about["format"] > FORMAT:
                raise VetelError(f"{path}: model format {about['format']} needs a newer Vétel")
            return about, {name: file[name] for name in file.files if name != "about"}
    except OSError as error:
        raise VetelError(f"{path}: cannot read the model: {error.strerror}") from error
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise VetelError(f"{path}: not a Vétel model, or a damaged one") from error


def shipped_calibration() -> dict[str, float]:
    """It stands in where a model has none of its own, as a head of format 1 has not."""
    with np.load(DEFAULT_MODEL) as file:
        return dict(json.loads(str(file["about"]))["calibration"])


@dataclass(frozen=True)
class Model:
    arrays: Arrays
    calibration: dict[str, float] = field(default_factory=dict)
    is_learnt: bool = False  # from a few voices, so the shipped model may hear others better

    @classmethod
    def load(cls, path: Path = DEFAULT_MODEL, content: bytes | None = None) -> Self:
        """With the file's `content`, the path is only its name."""
        about, arrays = _read(path, content)
        if "output.weight" not in arrays or not all(np.isfinite(array).all() for array in arrays.values()):
            raise VetelError(f"{path}: not a Vétel model, or a damaged one")
        if about["format"] == 1:
            arrays |= _read(WHISPER_ENCODER)[1]
        return cls(arrays, about.get("calibration", {}), about.get("learnt") is True)

    def packed(self) -> bytes:
        about = {"format": FORMAT, "phones": PHONES, "calibration": self.calibration, "learnt": self.is_learnt}
        file = io.BytesIO()
        np.savez_compressed(file, allow_pickle=False, about=json.dumps(about), **self.arrays)
        return file.getvalue()

    def save(self, path: Path) -> None:
        write_durably(path, self.packed())

    @property
    def version(self) -> str:
        return hashlib.sha256(self.arrays["output.weight"].astype(np.float32).tobytes()).hexdigest()[:12]

    @property
    def head_depth(self) -> int:
        return sum(name.startswith("blocks.") for name in self.arrays) // 2

    def weights(self) -> dict[str, Matrix]:
        """As floats, to train on."""
        floats = {name: array.astype(np.float32) for name, array in self.arrays.items()}
        for name in [name for name in floats if name.endswith(".scale")]:
            floats[name.removesuffix(".scale")] *= floats.pop(name)[:, None]
        return floats
