"""The forms in which a voice travels over a WebSocket: one packet to a binary frame."""

from typing import Literal

import av
import numpy as np
import soxr

from assistant.audio.g711 import decode_alaw, encode_alaw
from assistant.audio.samples import RATE, Samples, from_pcm, to_pcm
from assistant.errors import VetelError

Codec = Literal["pcm", "opus", "alaw"]
OPUS_RATE, ALAW_RATE = 48_000, 8000  # Opus always decodes at the first, whatever it was given
OPUS_BITS_A_SECOND = 20_000
MAX_OPUS_BYTES = 7680  # 120 ms at the highest bit rate
# A packet's headers (WebSocket, TLS, TCP, IP) take some 85 bytes, so packets are long.
_OPUS_MS, _ALAW_MS = 60, 160
_OPUS_LAG_SAMPLES = 160  # the encoder holds back 6.5 ms


class OpusDecoder:
    def __init__(self, channels: int = 1) -> None:
        self._context = av.CodecContext.create("libopus", "r")
        self._context.sample_rate, self._context.layout = OPUS_RATE, "stereo" if channels == 2 else "mono"

    def read(self, packet: bytes) -> Samples:
        """Stereo comes interleaved."""
        if packet.startswith((b"OggS", b"\x1a\x45\xdf\xa3", b"RIFF", b"OpusHead", b"OpusTags")):
            raise VetelError("a frame must hold one bare Opus packet, with no Ogg, WebM or WAV header")
        if not 0 < len(packet) <= MAX_OPUS_BYTES:
            raise VetelError(f"an Opus packet must have 1 to {MAX_OPUS_BYTES} bytes")
        try:
            frames = self._context.decode(av.Packet(packet))
        except av.FFmpegError as error:
            raise VetelError("a frame holds no valid Opus packet") from error
        return from_pcm(b"".join(frame.to_ndarray().tobytes() for frame in frames))


class AlawDecoder:
    def read(self, packet: bytes) -> Samples:
        return decode_alaw(packet)


class PcmEncoder:
    def packets(self, samples: Samples, last: bool = False) -> list[tuple[bytes, float]]:
        return [(to_pcm(samples), len(samples) / RATE)] if len(samples) else []


class _Packer:
    """Cuts a stream into pieces of one length. The last is filled up with silence."""

    def __init__(self, size: int) -> None:
        self._size, self._rest = size, np.zeros(0, np.float32)

    def pieces(self, samples: Samples, last: bool) -> Samples:
        joined = np.concatenate([self._rest, samples])
        if last:
            joined = np.pad(joined, (0, -len(joined) % self._size))
        whole = len(joined) - len(joined) % self._size
        self._rest = joined[whole:]
        return joined[:whole].reshape(-1, self._size)


class OpusEncoder:
    def __init__(self, bits_a_second: int = OPUS_BITS_A_SECOND) -> None:
        self._context = av.CodecContext.create("libopus", "w")
        self._context.sample_rate, self._context.layout, self._context.format = RATE, "mono", "flt"
        self._context.bit_rate = bits_a_second
        self._context.options = {"application": "voip", "frame_duration": str(_OPUS_MS), "vbr": "off"}
        self._packer = _Packer(RATE * _OPUS_MS // 1000)

    def packets(self, samples: Samples, last: bool = False) -> list[tuple[bytes, float]]:
        """From 16 kHz. Each comes with its length in seconds."""
        found = []
        for piece in self._packer.pieces(np.pad(samples, (0, _OPUS_LAG_SAMPLES * last)), last):
            frame = av.AudioFrame.from_ndarray(piece[None], format="flt", layout="mono")
            frame.sample_rate = RATE
            found += [(bytes(packet), _OPUS_MS / 1000) for packet in self._context.encode(frame)]
        return found


class AlawEncoder:
    def __init__(self) -> None:
        self._resampler = soxr.ResampleStream(RATE, ALAW_RATE, 1, quality="LQ")
        self._packer = _Packer(ALAW_RATE * _ALAW_MS // 1000)

    def packets(self, samples: Samples, last: bool = False) -> list[tuple[bytes, float]]:
        pieces = self._packer.pieces(self._resampler.resample_chunk(samples, last=last), last)
        return [(encode_alaw(piece), _ALAW_MS / 1000) for piece in pieces]


Encoder = PcmEncoder | OpusEncoder | AlawEncoder
ENCODERS: dict[Codec, type[Encoder]] = {"pcm": PcmEncoder, "opus": OpusEncoder, "alaw": AlawEncoder}
