"""Packets to samples at 16 kHz. A bad packet costs only itself, and what was lost is told with its place."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import av
import numpy as np

from assistant.audio.headerless import Coding
from assistant.audio.resampling import Gatherer
from assistant.audio.samples import RATE, Samples

_JUMP_SECONDS = 0.05  # time stamps are rounded, so a smaller jump is no loss
_LONGEST_FILL = 600  # seconds; a larger jump is a damaged time stamp
_BLOCK_SECONDS = 1.0
_FRAME_START = re.compile(rb"\xff(?=[\xe2-\xff])")  # of MP3, and of AAC outside a container
_MOST_TRIES = 8


@dataclass(frozen=True)
class Loss:
    """Audio is missing at this point. Silence of the same length follows only where the file's own times show it."""

    seconds: float


def codec_for(coding: Coding) -> Any:
    codec: Any = av.CodecContext.create(coding.codec, "r")
    codec.sample_rate, codec.layout = coding.rate, "mono"
    codec.bit_rate = round(8 * coding.packet_bytes / coding.packet_seconds)
    if coding.bits:
        codec.options = {"bits_per_coded_sample": str(coding.bits)}
    return codec


def samples_of(frame: av.AudioFrame) -> Samples:
    """(sample, channel), at the frame's own rate."""
    channels, kind = frame.layout.nb_channels, av.audio.frame.format_dtypes[frame.format.name]
    planes: Any = frame.planes  # NumPy's stubs do not know that these are buffers
    if frame.format.is_planar:
        raw = np.stack([np.frombuffer(plane, kind, frame.samples) for plane in planes], axis=1)
    else:
        raw = np.frombuffer(planes[0], kind, frame.samples * channels).reshape(-1, channels)
    if raw.dtype.kind == "f":
        return np.nan_to_num(raw.astype(np.float32), copy=False, posinf=1, neginf=-1)
    full_scale = np.float32(2 ** (8 * raw.itemsize - 1))
    return np.asarray(raw.astype(np.float32) / full_scale - np.float32(raw.dtype.kind == "u"))


def _rest_of(gatherer: Gatherer) -> Iterator[Samples]:
    if len(block := gatherer.block(last=True)):
        yield block


def _frames_in(codec: Any, packet: "av.Packet[Any]") -> tuple[list[av.AudioFrame], int]:
    """Also the count of bytes that could not be decoded. Junk comes in one packet with the frame after it."""
    starts = [0]
    if codec.name.startswith(("mp3", "mp2")) and packet.size and not _FRAME_START.match(data := bytes(packet)):
        starts = [found.start() for found in _FRAME_START.finditer(data)]
        starts = starts[: _MOST_TRIES // 2] + starts[_MOST_TRIES // 2 :][-_MOST_TRIES // 2 :]
    for start in starts:
        try:
            return codec.decode(av.Packet(bytes(packet)[start:]) if start else packet), start
        except (av.FFmpegError, ValueError):
            continue
    return [], packet.size


def silence_of(seconds: float, channels: int) -> Iterator[Samples]:
    length = round(seconds * RATE)
    return (np.zeros((min(RATE, length - at), channels), np.float32) for at in range(0, length, RATE))


def _time_of(packet: "av.Packet[Any]") -> float | None:
    return None if packet.pts is None or packet.time_base is None else float(packet.pts * packet.time_base)


def decoded(
    codec: Any, packets: Iterable["av.Packet[Any]"], channels: int, block_seconds: float = _BLOCK_SECONDS
) -> Iterator[Samples | Loss]:
    """Blocks of (sample, channel)."""
    gatherer, good_bytes, good_seconds = Gatherer(channels), 0, 0.0
    due: float | None = None
    unread = 0  # bytes, since the last good frame
    for packet in packets:
        frames, skipped = _frames_in(codec, packet)
        unread += skipped
        if not frames:
            continue
        time, seconds = _time_of(packet), sum(frame.samples / frame.sample_rate for frame in frames)
        jump = time - due if time is not None and due is not None else 0
        fill = jump if (unread or jump > _JUMP_SECONDS) and 0 < jump < _LONGEST_FILL else 0
        good_bytes, good_seconds = good_bytes + packet.size - skipped, good_seconds + seconds
        if fill or unread:
            yield from _rest_of(gatherer)
            yield Loss(max(fill, unread * good_seconds / max(good_bytes, 1)))
            yield from silence_of(fill, channels)
        declared = float(packet.duration * packet.time_base) if packet.duration and packet.time_base else 0
        due, unread = None if time is None else time + max(seconds, min(declared, 2 * _JUMP_SECONDS + seconds)), 0
        for frame in frames:
            gatherer.add(samples_of(frame), frame.sample_rate)
            if gatherer.seconds >= block_seconds:
                yield gatherer.block()
    yield from _rest_of(gatherer)
    if unread and good_bytes:
        yield Loss(unread * good_seconds / good_bytes)
