"""The archive's audio files: FLAC, 16 kHz, 16 bits."""

import io
import time
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path

import av
import numpy as np

from assistant.audio.samples import RATE

FOLDER, ORPHANS = "audio", "orphans"


def relative_path(recording: int, at: float) -> str:
    return f"{FOLDER}/{datetime.fromtimestamp(at, UTC):%Y/%m/%d}/{recording}.flac"


def to_flac(pcm: bytes) -> bytes:
    buffer = io.BytesIO()
    with av.open(buffer, "w", format="flac") as container:
        stream = container.add_stream("flac", rate=RATE, layout="mono", format="s16")
        frame = av.AudioFrame.from_ndarray(np.frombuffer(pcm, "<i2")[None], format="s16", layout="mono")
        frame.rate = RATE
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()


def stored_files(folder: Path) -> list[Path]:
    return [path for path in (folder / FOLDER).glob("*/*/*/*.flac") if path.stem.isdecimal()]


def set_apart(folder: Path, orphans: Iterable[Path]) -> None:
    """So that no new recording with the same number takes the place of one."""
    apart = folder / ORPHANS / f"{time.time():.0f}"
    for path in orphans:
        (target := apart / path.relative_to(folder / FOLDER)).parent.mkdir(parents=True, exist_ok=True)
        path.rename(target)


def count_set_apart(folder: Path) -> int:
    return sum(1 for _ in (folder / ORPHANS).rglob("*.flac"))
