"""The RIFF container of WAV audio, for files and for headers that arrive in a stream."""

import mmap
import re
import struct
from typing import NamedTuple

Bytes = bytes | mmap.mmap
_HEADER = re.compile(rb"RIFF....WAVEfmt ", re.DOTALL)
_CHUNK_NAME = re.compile(rb"[A-Za-z][A-Za-z0-9_ ]{3}")
_FORMAT = struct.Struct("<HHLLHH")
_PCM, _EXTENSIBLE = 1, 0xFFFE


class Chunk(NamedTuple):
    start: int  # of its contents
    size: int  # as declared


class WaveFormat(NamedTuple):
    is_pcm: bool
    channels: int
    rate: int
    bits: int


def is_wav(data: Bytes) -> bool:
    return data[:4] == b"RIFF" and data[8:12] == b"WAVE"


def find_chunk(data: Bytes, wanted: bytes, header: int = 0) -> Chunk | None:
    at = header + 12
    while at + 8 <= len(data):
        name, size = struct.unpack_from("<4sL", data, at)
        if name == wanted:
            return Chunk(at + 8, size)
        at += 8 + size + size % 2
    return None


def format_of(data: Bytes) -> WaveFormat | None:
    chunk = find_chunk(data, b"fmt ")
    if chunk is None or chunk.start + _FORMAT.size > len(data):
        return None
    coding, channels, rate, _, _, bits = _FORMAT.unpack_from(data, chunk.start)
    return WaveFormat(coding in (_PCM, _EXTENSIBLE), channels, rate, bits)


def next_header(data: Bytes, after: int) -> int | None:
    """Where another WAV file begins."""
    found = _HEADER.search(data, after)
    return found.start() if found else None


def holds_no_audio(rest: bytes) -> bool:
    """What follows a WAV file's audio may be padding, tags or further chunks."""
    return (
        len(rest) < 8
        or rest[:3] in (b"ID3", b"TAG")
        or any(_CHUNK_NAME.match(rest, at) and rest[at + 7 : at + 8] == b"\0" for at in (0, 1))
    )
