"""AudioSocket's frames: a type, a big-endian length and a payload. Samples are little-endian."""

import asyncio
import struct

from assistant.channels.pcm import ProtocolError

HANG_UP, CALL_ID, DTMF, ERROR = 0x00, 0x01, 0x03, 0xFF
RATES = dict(enumerate((8_000, 12_000, 16_000, 24_000, 32_000, 44_100, 48_000, 96_000, 192_000), 0x10))


def frame(kind: int, payload: bytes = b"") -> bytes:
    return struct.pack(">BH", kind, len(payload)) + payload


async def read_frame(reader: asyncio.StreamReader) -> tuple[int, bytes]:
    """A connection that closes between frames has hung up."""
    header = b""
    try:
        header = await reader.readexactly(3)
        kind, length = struct.unpack(">BH", header)
        if kind not in (HANG_UP, CALL_ID, DTMF, ERROR, *RATES):
            raise ProtocolError(f"unknown frame type 0x{kind:02x}")
        return kind, await reader.readexactly(length)
    except asyncio.IncompleteReadError as error:
        if header or error.partial:
            raise ProtocolError("the connection closed inside a frame") from error
        return HANG_UP, b""
