"""AudioSocket's frames: a type, a big-endian length and a payload. Samples are little-endian."""

import struct
from collections.abc import Iterator

from assistant.channels.pcm import ProtocolError

HANG_UP, CALL_ID, DTMF, ERROR = 0x00, 0x01, 0x03, 0xFF
RATES = dict(enumerate((8_000, 12_000, 16_000, 24_000, 32_000, 44_100, 48_000, 96_000, 192_000), 0x10))
_KINDS = {HANG_UP, CALL_ID, DTMF, ERROR, *RATES}
_HEADER = struct.Struct(">BH")


def frame(kind: int, payload: bytes = b"") -> bytes:
    return _HEADER.pack(kind, len(payload)) + payload


class FrameReader:
    def __init__(self) -> None:
        self._rest = b""

    @property
    def is_inside_a_frame(self) -> bool:
        return bool(self._rest)

    def read(self, chunk: bytes) -> Iterator[tuple[int, bytes]]:
        """The type and payload of each frame that this chunk completes."""
        data, at = self._rest + chunk, 0
        while at + _HEADER.size <= len(data):
            kind, length = _HEADER.unpack_from(data, at)
            if kind not in _KINDS:
                raise ProtocolError(f"unknown frame type 0x{kind:02x}")
            start = at + _HEADER.size
            if start + length > len(data):
                break
            at = start + length
            yield kind, data[start:at]
        self._rest = data[at:]
