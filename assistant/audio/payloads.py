"""The audio that RTP carries, named as in SDP's rtpmap: PCMA/8000, G722/8000, L16/16000/2."""

import re
from dataclasses import dataclass
from typing import Self

import av
import numpy as np

from assistant.audio.decoding import codec_for, samples_of
from assistant.audio.g711 import decode_alaw, decode_ulaw
from assistant.audio.headerless import CODINGS
from assistant.audio.recording import MAX_RATE, MIN_RATE, mixed_down
from assistant.audio.samples import Samples

_BYTES_A_SAMPLE = {"PCMU": 1, "PCMA": 1, "G722": 1, "L8": 1, "L16": 2, "L16LE": 2, "L24": 3}
_WITHOUT_AUDIO = ("TELEPHONE-EVENT", "CN")
_RTPMAP = re.compile(r"([A-Z0-9-]+)(?:/(\d{1,6})(?:/([12]))?)?")


@dataclass(frozen=True)
class Payload:
    name: str
    clock_rate: int = 8_000
    channels: int = 1

    @classmethod
    def named(cls, rtpmap: str) -> Self:
        """Raises ValueError."""
        match = _RTPMAP.fullmatch(rtpmap.strip().upper().replace("G.722", "G722"))
        if not match or match[1] not in (*_BYTES_A_SAMPLE, *_WITHOUT_AUDIO):
            raise ValueError(f"{rtpmap!r} is none of {', '.join(_BYTES_A_SAMPLE)}; write one as L16/16000")
        if match[1].startswith("L") and not (match[2] and MIN_RATE <= int(match[2]) <= MAX_RATE):
            raise ValueError(f"{rtpmap!r} needs a rate from {MIN_RATE} to {MAX_RATE}, as in L16/16000")
        if match[1] == "G722":
            return cls("G722")  # its timestamps count at 8 kHz, though its audio is at 16
        return cls(match[1], max(MIN_RATE, int(match[2] or 8_000)), int(match[3] or 1))

    @property
    def holds_audio(self) -> bool:
        return self.name not in _WITHOUT_AUDIO

    @property
    def rate(self) -> int:
        return 16_000 if self.name == "G722" else self.clock_rate

    def ticks(self, data: bytes) -> int:
        return len(data) // (_BYTES_A_SAMPLE[self.name] * self.channels)


STATIC_TYPES = {
    0: Payload("PCMU"),
    8: Payload("PCMA"),
    9: Payload("G722"),
    10: Payload("L16", 44_100, 2),
    11: Payload("L16", 44_100),
    13: Payload("CN"),
}


class PayloadDecoder:
    """For one sender, whose packets must come in order, for G.722 remembers the ones before."""

    def __init__(self) -> None:
        self._g722 = codec_for(CODINGS[".g722"])

    def decode(self, payload: Payload, data: bytes) -> Samples:
        width = _BYTES_A_SAMPLE[payload.name]
        data = data[: payload.ticks(data) * width * payload.channels]
        if payload.name == "G722":
            return np.concatenate([samples_of(frame)[:, 0] for frame in self._g722.decode(av.Packet(data))])
        if payload.name in ("PCMA", "PCMU"):
            samples = decode_alaw(data) if payload.name == "PCMA" else decode_ulaw(data)
        elif payload.name == "L8":
            samples = np.frombuffer(data, np.uint8).astype(np.float32) / np.float32(128) - np.float32(1)
        else:
            top_bytes = np.frombuffer(data, np.uint8).reshape(-1, width)[:, :2].tobytes()
            whole = np.frombuffer(top_bytes, "<i2" if payload.name == "L16LE" else ">i2")
            samples = whole.astype(np.float32) / np.float32(32768)
        return mixed_down(samples.reshape(-1, payload.channels))
