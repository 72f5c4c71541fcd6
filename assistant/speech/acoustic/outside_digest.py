"""Names an outside model by all that decides what it hears, so that a changed one loses its calibration."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import onnx

from assistant.files.digests import sha256_of

_SETTINGS = ("processor_config.json", "preprocessor_config.json")
_SAMPLED_BYTES = 1 << 22


def _locations(message: Any) -> Iterator[str]:
    if isinstance(message, onnx.TensorProto):
        yield from (entry.value for entry in message.external_data if entry.key == "location")
        return
    for field, value in message.ListFields():
        if field.message_type:
            for inner in [value] if hasattr(value, "ListFields") else value:
                yield from _locations(inner)


def weight_files(path: Path) -> list[Path]:
    """The graph's own file, and those in which it keeps weights."""
    names = set(_locations(onnx.load(path, load_external_data=False)))
    return [path, *(path.parent / name for name in sorted(names))]


def settings_files(folder: Path) -> list[Path]:
    return [folder / name for name in _SETTINGS if (folder / name).is_file()]


def digest_of_model(weights: list[Path], columns: list[int], settings: object) -> str:
    whole = json.dumps([[sha256_of(path) for path in weights], columns, settings], sort_keys=True)
    return hashlib.sha256(whole.encode()).hexdigest()[:12]


def sampled_digest(path: Path, columns: list[int]) -> str:
    """As a calibration of format 1 names its model."""
    size, digest = path.stat().st_size, hashlib.sha256(bytes(columns))
    with path.open("rb") as file:
        for start in 0, size // 2, max(0, size - _SAMPLED_BYTES):
            file.seek(start)
            digest.update(file.read(_SAMPLED_BYTES))
    return digest.hexdigest()[:12]
