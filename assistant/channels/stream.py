"""A continuous source that FFmpeg can open: a sound card, a pipe or a stream's URL."""

import asyncio
import threading
from collections.abc import AsyncIterator, Iterator
from concurrent.futures import CancelledError
from contextlib import asynccontextmanager, suppress
from itertools import tee
from pathlib import Path
from typing import Any

import av
import numpy as np
from av.container import InputContainer

from assistant.audio.decoding import Loss, decoded
from assistant.audio.recording import LENIENT_TAGS, Blocks, mixed_down, packets_of, side_by_side
from assistant.audio.samples import RATE, Samples
from assistant.errors import VetelError
from assistant.live.health import ChannelHealth
from assistant.live.recording.feed import Feed, Receiver
from assistant.live.settings import StreamChannel
from assistant.phrasebook.line import CREW, DISPATCHER

_QUICK_START = {"probesize": "4096", "analyzeduration": "1"}  # or FFmpeg would listen for seconds before giving audio
_RETRY_SECONDS, _READ_SECONDS = 1, 2.5
_BLOCK_SECONDS = 0.1


def open_source(settings: StreamChannel, timeout: float | None) -> InputContainer:
    options = _QUICK_START | {name: str(value) for name, value in settings.options.items()}
    url = "pipe:0" if settings.url == "-" else settings.url
    source: InputContainer = av.open(url, "r", settings.format, options=options, timeout=timeout, **LENIENT_TAGS)
    return source


def _blocks(source: InputContainer) -> Blocks:
    """The channels of all its tracks, side by side."""

    def own(track: Any, packets: Iterator["av.Packet[Any]"]) -> tuple[Blocks, int]:
        channels = track.channels or 1
        mine = (packet for packet in packets if packet.stream.index == track.index)
        return decoded(track.codec_context, mine, channels, _BLOCK_SECONDS), channels

    tracks = [track for track in source.streams.audio if track.codec_context is not None]
    if not tracks:
        raise VetelError("the source holds no audio")
    return side_by_side(list(map(own, tracks, tee(packets_of(source, tracks), len(tracks)))))


class _Stream:
    def __init__(self, settings: StreamChannel, live: Receiver, health: ChannelHealth) -> None:
        self._settings, self._live, self._health = settings, live, health
        self._loop, self._stopping = asyncio.get_running_loop(), threading.Event()
        self._feed: Feed | None = None

    async def _push(self, block: Samples | Loss) -> None:
        if self._stopping.is_set():
            return
        if isinstance(block, Loss):
            if self._feed:
                self._feed.lose(block.seconds)
            return
        two_sides = self._settings.stereo and block.shape[1] > 1
        speakers = (DISPATCHER, CREW) if two_sides else (self._settings.speaker,)
        if self._feed and len(self._feed.sides.sides) != len(speakers):
            self._feed.close()
        if self._feed is None or self._feed.closed:
            self._feed = self._live.open_feed(self._health, speakers)
            self._feed.expect_no_pause()
        self._health.fail("")
        self._feed.push(np.stack([mixed_down(side) for side in np.array_split(block, len(speakers), 1)], 1), RATE)

    def run(self) -> None:
        """On a thread, which waits for the loop, so that a source that is faster than life cannot fill the memory."""
        networked = "://" in self._settings.url
        with suppress(CancelledError):
            while not self._stopping.is_set():
                try:
                    with open_source(self._settings, _READ_SECONDS if networked else None) as source:
                        for block in _blocks(source):
                            if self._stopping.is_set():
                                return
                            asyncio.run_coroutine_threadsafe(self._push(block), self._loop).result()
                    self._health.fail("the stream has ended")
                    if not networked and Path(self._settings.url).is_file():
                        return  # a plain file would be heard over and over
                except (av.FFmpegError, OSError, ValueError, VetelError) as error:
                    # The whole text may hold the URL, and so a password.
                    self._health.fail(getattr(error, "strerror", None) or str(error))
                self._stopping.wait(_RETRY_SECONDS)

    def stop(self) -> None:
        self._stopping.set()
        if self._feed:
            self._feed.close()


@asynccontextmanager
async def listen(settings: StreamChannel, live: Receiver, health: ChannelHealth) -> AsyncIterator[None]:
    stream = _Stream(settings, live, health)
    # Opening a pipe cannot be interrupted, so the thread is left behind at the end.
    threading.Thread(target=stream.run, name=f"stream {health.name}", daemon=True).start()
    try:
        yield
    finally:
        stream.stop()
