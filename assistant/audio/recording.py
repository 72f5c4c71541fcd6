"""The one door for recorded audio: any container and codec that PyAV reads."""

import struct
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import Self

import av
import numpy as np
import soxr

from assistant.audio.samples import RATE, Samples
from assistant.errors import VetelError

_ENDINGS = "wav wave flac mp3 m4a mp4 aac ogg oga opus webm mka wma amr gsm au aif aiff caf g722 al ul w64"
SUFFIXES = frozenset(f".{ending}" for ending in _ENDINGS.split())
# Playlists and the like would make FFmpeg open further files or addresses.
CONTAINERS = "wav,w64,flac,mp3,mov,aac,ogg,matroska,asf,amr,gsm,au,aiff,caf,g722,alaw,mulaw"
MIN_RATE, MAX_RATE = 4_000, 384_000
_BLOCK_SECONDS = 1
_UNCLOSED = 0x7FFF_0000  # a recorder that never closed its header leaves 0, or about 2 or 4 GB
_SHORTFALL_SECONDS = 0.5


def _wav_data_length(path: Path) -> tuple[int, int] | None:
    """The declared and the present bytes of a WAV file's audio."""
    with path.open("rb") as file:
        head = file.read(65_536)
    at = 12
    while head[:4] == b"RIFF" and head[8:12] == b"WAVE" and at + 8 <= len(head):
        name, size = struct.unpack_from("<4sL", head, at)
        if name == b"data":
            return size, path.stat().st_size - at - 8
        at += 8 + size + size % 2
    return None


class Recording:
    """An open audio file, read in blocks so that its length does not matter."""

    def __init__(self, path: Path) -> None:
        self.path = path
        options = {"format_whitelist": CONTAINERS}
        try:
            if not path.stat().st_size:
                raise VetelError(f"{path}: the file is empty")
            if lengths := _wav_data_length(path):
                declared, present = lengths
                if not 0 < declared < _UNCLOSED:
                    options["ignore_length"] = "1"
                elif declared > present + 1:
                    raise VetelError(f"{path}: the file is cut short ({present} of {declared} bytes of audio)")
            self._container = av.open(f"file:{path}", options=options, metadata_errors="replace")
        except av.FFmpegError as error:
            raise VetelError(f"{path}: not an audio file, or its start is damaged") from error
        except OSError as error:
            raise VetelError(f"{path}: {error.strerror}") from error
        streams = self._container.streams.audio
        if not streams or streams[0].codec_context is None or not streams[0].rate:
            self._container.close()
            raise VetelError(f"{path}: the file holds no audio")
        self._stream = streams[0]
        self.rate: int = self._stream.rate
        self.channels: int = self._stream.channels
        self.tags = {key.lower(): text for key, text in (self._container.metadata | self._stream.metadata).items()}
        self.seconds = (self._container.duration or 0) / av.time_base  # as declared; 0 if unknown
        if not MIN_RATE <= self.rate <= MAX_RATE:
            self._container.close()
            raise VetelError(f"{path}: a sample rate of {self.rate} Hz is outside {MIN_RATE}-{MAX_RATE}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._container.close()

    def blocks(self) -> Iterator[Samples]:
        """Arrays of (sample, channel) at 16 kHz."""
        resampler = soxr.ResampleStream(self.rate, RATE, self.channels, dtype="float32")
        read = 0
        try:
            for block in self._decoded():
                read += len(block)
                yield resampler.resample_chunk(block)
        except (av.FFmpegError, ValueError) as error:
            raise VetelError(f"{self.path}: the audio is damaged or cut short at {read / self.rate:.1f} s") from error
        if not read:
            raise VetelError(f"{self.path}: the file holds no audio")
        if self._declares_length() and self.seconds - read / self.rate > _SHORTFALL_SECONDS:
            raise VetelError(f"{self.path}: the file is cut short ({read / self.rate:.1f} of {self.seconds:.1f} s)")
        yield resampler.resample_chunk(np.zeros((0, self.channels), np.float32), last=True)

    def _declares_length(self) -> bool:
        """Other formats' lengths are estimates. An MP3 has a true one only with its encoder's header."""
        name = self._container.format.name
        return name == "flac" or name.startswith("mov") or (name == "mp3" and bool(self._stream.start_time))

    def _decoded(self) -> Iterator[Samples]:
        converter = av.AudioResampler("flt", self._stream.layout, self.rate, frame_size=self.rate * _BLOCK_SECONDS)
        for frame in self._frames():
            for block in converter.resample(frame):
                yield np.nan_to_num(block.to_ndarray().reshape(-1, self.channels), posinf=1, neginf=-1)

    def _frames(self) -> Iterator[av.AudioFrame | None]:
        for frame in self._container.decode(self._stream):
            frame.pts = None
            yield frame
        yield None


def read_mono(path: Path) -> Samples:
    with Recording(path) as recording:
        return np.concatenate([block.mean(axis=1) for block in recording.blocks()])
