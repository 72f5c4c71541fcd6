"""The archive's audio files: FLAC, 16 kHz, 16 bits."""

import io
from datetime import UTC, datetime

import av
import numpy as np

from assistant.audio.samples import RATE

FOLDER = "audio"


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
