"""Finds the pieces of a file that a recorder has written one after another, each under a header of its own."""

import io
import mmap
import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from assistant.audio import riff

_UNCLOSED = 0x7FFF_0000  # a recorder that never closed its header leaves 0, or about 2 or 4 GB
_LONGEST_MP3_FRAME = 1441  # bytes
_OGG_BEGINNING, _OGG_PAGE = b"OggS\0\2", b"OggS\0"
_MP3_HEADER = re.compile(rb"(?:Xing|Info)\0\0\0[\x03\x07\x0b\x0f]....(....)", re.DOTALL)


@dataclass(frozen=True)
class Piece:
    start: int
    stop: int
    unclosed: bool = False  # its header does not count all its audio
    missing_bytes: int = 0  # its header counts more than there is


def _wav_pieces(data: mmap.mmap) -> list[Piece]:
    pieces, start = [], 0
    while start < len(data):
        audio, declared = riff.find_chunk(data, b"data", start) or (len(data), 0)
        counted = 0 < declared < _UNCLOSED
        whole = counted and audio + declared <= len(data) + 1
        stop = riff.next_header(data, audio + declared - 1 if whole else audio) or len(data)
        unclosed = not counted or not riff.holds_no_audio(data[audio + declared : min(stop, audio + declared + 9)])
        pieces.append(Piece(start, stop, unclosed, max(0, audio + declared - stop - 1) if counted else 0))
        start = stop
    return pieces


def _ogg_pieces(data: mmap.mmap) -> list[Piece]:
    """The tracks of one piece all begin together, before any other page."""
    starts, at = [0], 0
    while (at := data.find(_OGG_BEGINNING, at + 1)) > 0:
        previous = data.rfind(_OGG_PAGE, 0, at)
        if data[previous : previous + len(_OGG_BEGINNING)] != _OGG_BEGINNING:
            starts.append(at)
    return [Piece(start, stop) for start, stop in pairwise([*starts, len(data)])]


def mp3_lacks_bytes(head: bytes, size: int) -> bool:
    """By its encoder's header. Without one, or with further files joined on, its length is only an estimate."""
    header = _MP3_HEADER.search(head)
    return header is not None and header.start() + int.from_bytes(header[1]) > size + _LONGEST_MP3_FRAME


def pieces_of(path: Path) -> list[Piece]:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if riff.is_wav(data):
            return _wav_pieces(data)
        return _ogg_pieces(data) if data[:4] == b"OggS" else [Piece(0, len(data))]


class PieceFile(io.FileIO):
    """One piece as a file of its own."""

    def __init__(self, path: Path, piece: Piece) -> None:
        super().__init__(path)
        self._piece = piece
        self.seek(0)

    def tell(self) -> int:
        return super().tell() - self._piece.start

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        base = {io.SEEK_SET: self._piece.start, io.SEEK_CUR: super().tell(), io.SEEK_END: self._piece.stop}[whence]
        return super().seek(max(self._piece.start, base + offset)) - self._piece.start

    def read(self, size: int | None = -1, /) -> bytes:
        left = max(0, self._piece.stop - super().tell())
        return super().read(left if size is None or size < 0 else min(size, left))
