"""The one door for recorded audio: any container and codec that PyAV reads, and headerless telephone files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import av
import numpy as np
from av.container import InputContainer

from assistant.audio import headerless
from assistant.audio.decoding import Loss, codec_for, decoded, silence_of
from assistant.audio.pieces import Piece, PieceFile, mp3_lacks_bytes, pieces_of
from assistant.audio.samples import RATE, Samples
from assistant.errors import VetelError

_ENDINGS = "wav wave wav16 wav49 flac mp3 mp2 m4a mp4 3gp aac ogg oga opus spx webm mka mkv wma amr au aif aiff caf w64"
SUFFIXES = frozenset((*(f".{ending}" for ending in _ENDINGS.split()), *headerless.CODINGS, *headerless.UNREAD))
# Playlists and the like would make FFmpeg open further files or addresses.
CONTAINERS = "wav,w64,flac,mp3,mov,aac,ogg,matroska,asf,amr,au,aiff,caf,ilbc"
MIN_RATE, MAX_RATE = 4_000, 384_000
MAX_CHANNELS = 16
# Before version 19, PyAV fails on a tag that is not UTF-8 unless it is told not to. Since then it cannot be told.
LENIENT_TAGS: dict[str, Any] = {"metadata_errors": "replace"} if int(av.__version__.partition(".")[0]) < 19 else {}
_SHORTFALL_SECONDS = 0.5
_MOST_STUMBLES = 1_000
_LONGEST_DELAY = 3600  # seconds by which a track may begin after the others
_SEEK_AFTER_SECONDS, _WARM_UP_SECONDS = 30, 2
Blocks = Iterator[Samples | Loss]  # arrays of (sample, channel) at 16 kHz


class CutShort(VetelError):
    """The file ends before its header says. All the audio that it holds has been given out."""


@dataclass(frozen=True)
class _AudioTrack:
    number: int  # among the audio streams
    channels: int
    delay: float  # after the first track's start


def _skipping(blocks: Blocks, samples: int) -> Blocks:
    for block in blocks:
        if isinstance(block, Loss):
            yield from [block] if samples <= 0 else []
        else:
            yield from [block[max(0, samples) :]] if len(block) > samples else []
            samples -= len(block)


def side_by_side(sources: Sequence[tuple[Blocks, int]], whole: bool = True) -> Blocks:
    """Sources, each with its count of channels, as one. Unless they are `whole`, it ends with the shortest."""
    if len(sources) == 1:
        yield from sources[0][0]
        return
    held = [np.zeros((0, channels), np.float32) for _, channels in sources]
    running = set(range(len(sources)))
    while running:
        behind = min(running, key=lambda n: len(held[n]))
        block = next(sources[behind][0], None)
        if block is None and not whole:
            return
        if block is None:
            running.remove(behind)
        elif isinstance(block, Loss):
            yield block
        else:
            held[behind] = np.concatenate([held[behind], block])
        if count := min((len(held[n]) for n in running), default=max(map(len, held))):
            yield np.hstack([np.pad(own[:count], ((0, count - len(own[:count])), (0, 0))) for own in held])
            held = [own[count:] for own in held]


def packets_of(container: InputContainer, stream: Any) -> Iterator["av.Packet[Any]"]:
    """A demuxer that stumbles over damage often finds its feet at the next try."""
    for _ in range(_MOST_STUMBLES):
        try:
            yield from container.demux(stream)
            return
        except (ValueError, av.error.PatchWelcomeError, IndexError):  # FFmpeg's "invalid data" is a ValueError
            continue
    raise VetelError("the rest of the audio is damaged")


class Recording:
    """An audio file, read in blocks so that its length does not matter. The channels of all its tracks are its own."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.tags: dict[str, str] = {}
        self._declares_length = False
        try:
            with path.open("rb") as file:
                head, self.size = file.read(65_536), file.seek(0, 2)
            if not head:
                raise VetelError(f"{path}: the file is empty")
            if path.suffix.lower() in headerless.UNREAD:
                raise VetelError(f"{path}: Vétel has no decoder for {path.suffix} files")
            self._coding = coding = headerless.coding_of(path, head)
            self._pieces = [] if coding else pieces_of(path)
            self.seconds = self.size / coding.packet_bytes * coding.packet_seconds if coding else 0.0  # 0 if unknown
            self._tracks = [_AudioTrack(0, 1, 0)] if coding else self._survey(head)
        except av.FFmpegError as error:
            raise VetelError(f"{path}: not an audio file, or its start is damaged") from error
        except OSError as error:
            raise VetelError(f"{path}: {error.strerror}") from error
        self.channels = sum(track.channels for track in self._tracks)
        if self.channels > MAX_CHANNELS:
            raise VetelError(f"{path}: {self.channels} channels are more than the limit of {MAX_CHANNELS}")

    @property
    def unclosed(self) -> bool:
        """Its header shows that the recorder has not finished it."""
        return any(piece.unclosed or piece.missing_bytes for piece in self._pieces[-1:])

    @contextmanager
    def _opened(self, piece: Piece) -> Iterator[InputContainer]:
        options = {"format_whitelist": CONTAINERS} | ({"ignore_length": "1"} if piece.unclosed else {})
        with PieceFile(self.path, piece) as file, av.open(file, "r", options=options, **LENIENT_TAGS) as container:
            yield container

    def _survey(self, head: bytes) -> list[_AudioTrack]:
        with self._opened(self._pieces[0]) as container:
            streams = [s for s in container.streams.audio if s.codec_context is not None and s.rate and s.channels]
            if not streams:
                raise VetelError(f"{self.path}: the file holds no audio")
            if len(streams) < len(container.streams.audio):
                raise VetelError(f"{self.path}: one of its audio tracks cannot be decoded")
            if odd := [stream.rate for stream in streams if not MIN_RATE <= stream.rate <= MAX_RATE]:
                raise VetelError(f"{self.path}: a sample rate of {odd[0]} Hz is outside {MIN_RATE}-{MAX_RATE}")
            self.tags = {key.lower(): text for key, text in (container.metadata | streams[0].metadata).items()}
            self.seconds = (container.duration or 0) / av.time_base * self.size / self._pieces[0].stop
            name = container.format.name  # other formats' lengths are estimates
            self._declares_length = name.startswith(("flac", "mov")) or mp3_lacks_bytes(head, self.size)
            starts = [float((stream.start_time or 0) * (stream.time_base or 0)) for stream in streams]
            return [_AudioTrack(n, stream.channels, starts[n] - min(starts)) for n, stream in enumerate(streams)]

    def blocks(self, start: float = 0, whole: bool = True) -> Blocks:
        """From this second on. A file that is still being written is not `whole`."""
        tracks = [(self._track(track, start), track.channels) for track in self._tracks]
        read = start
        try:
            for block in side_by_side(tracks, whole):
                read += 0 if isinstance(block, Loss) else len(block) / RATE
                yield block
        except (av.FFmpegError, VetelError) as error:
            raise CutShort(f"{self.path}: the audio is damaged or cut short at {read:.1f} s") from error
        except OSError as error:
            raise VetelError(f"{self.path}: {error.strerror}") from error
        if whole and not read:
            raise VetelError(f"{self.path}: the file holds no audio")
        short = self._declares_length and self.seconds - read > _SHORTFALL_SECONDS
        if whole and (short or any(piece.missing_bytes for piece in self._pieces[-1:])):
            raise CutShort(f"{self.path}: the file is cut short at {read:.1f} s")

    def _track(self, track: _AudioTrack, start: float) -> Blocks:
        if self._coding:
            return self._headerless(self._coding, start)
        if start > _SEEK_AFTER_SECONDS and len(self._pieces) == len(self._tracks) == 1:
            return self._from_piece(self._pieces[0], track, start)
        lead = silence_of(min(track.delay, _LONGEST_DELAY), track.channels)
        pieces = (block for piece in self._pieces for block in self._from_piece(piece, track))
        return _skipping(chain(lead, pieces), round(start * RATE))

    def _from_piece(self, piece: Piece, track: _AudioTrack, start: float = 0) -> Blocks:
        with self._opened(piece) as container:
            for stream in container.streams.audio[track.number : track.number + 1]:
                skipped, packets = start, packets_of(container, stream)
                if start and stream.time_base:
                    zero = stream.start_time or 0
                    container.seek(zero + int((start - _WARM_UP_SECONDS) / stream.time_base), stream=stream)
                    first = next(packets)
                    skipped -= float(((first.pts or 0) - zero) * stream.time_base)
                    packets = chain([first], packets)
                yield from _skipping(decoded(stream.codec_context, packets, track.channels), round(skipped * RATE))

    def _headerless(self, coding: headerless.Coding, start: float) -> Blocks:
        first = max(0, int((start - _WARM_UP_SECONDS) / coding.packet_seconds))
        with self.path.open("rb") as file:
            file.seek(first * coding.packet_bytes)
            packets = map(av.Packet, iter(lambda: file.read(coding.packet_bytes), b""))
            skipped = round((start - first * coding.packet_seconds) * RATE)
            yield from _skipping(decoded(codec_for(coding), packets, 1), skipped)


def mixed_down(block: Samples) -> Samples:
    """Each channel is first turned the same way round as the first, or opposite wiring would cancel the voice."""
    if block.shape[1] == 1:
        return block[:, 0]
    strengths = np.linalg.norm(block, axis=0)
    opposite = block[:, 0] @ block < -0.5 * strengths[0] * strengths
    return np.asarray((block * np.where(opposite, -1, 1)).mean(axis=1), np.float32)


def read_mono(path: Path) -> Samples:
    return np.concatenate([mixed_down(block) for block in Recording(path).blocks() if not isinstance(block, Loss)])
