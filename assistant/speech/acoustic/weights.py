"""Checks a folder given as `--weights`. Vétel ships the same encoder, so nothing else is read from the folder."""

from pathlib import Path

from assistant.errors import VetelError
from assistant.files.digests import sha256_of

SHA256 = "d01c3014881c9c6f3133c182f3d2887eb6ca1c789a7538c5c007196857a0a6a9"  # of Systran's faster-whisper-base


def check_weights(folder: Path) -> None:
    """Other weights are refused, for whoever gives them would believe that they are in use."""
    path = folder / "model.bin"
    try:
        digest = sha256_of(path)
    except OSError as error:
        raise VetelError(f"{path}: cannot read the weights: {error.strerror}") from error
    if digest != SHA256:
        raise VetelError(f"{path}: not the Whisper base weights (SHA-256 {digest}, not {SHA256})")
