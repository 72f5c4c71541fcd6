"""A continuous source that FFmpeg can open: a sound card, a pipe or a stream's URL."""

import asyncio
import threading
from collections.abc import AsyncIterator, Callable
from concurrent.futures import CancelledError
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

import av
from av.container import InputContainer

from assistant.audio.samples import Samples
from assistant.audio.sides import without_crosstalk
from assistant.live.feed import Feed
from assistant.live.health import ChannelHealth
from assistant.live.line import LiveLine
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.settings import StreamChannel

QUICK_START = {
    "probesize": "4096",
    "analyzeduration": "1",
}  # or FFmpeg would listen for seconds before giving any audio
_RETRY_SECONDS, _READ_SECONDS = 1, 2.5
_BLOCKS_A_SECOND = 10


def pump(container: InputContainer, stereo: bool, deliver: Callable[[list[Samples], int], None]) -> None:
    """Decodes to the end, in blocks of a tenth of a second. It blocks, so it runs on a thread."""
    if not container.streams.audio:
        raise ValueError("the source holds no audio")
    rate = container.streams.audio[0].rate
    converter = av.AudioResampler("fltp", "stereo" if stereo else "mono", rate, frame_size=rate // _BLOCKS_A_SECOND)

    def convert(frame: av.AudioFrame | None) -> None:
        for block in converter.resample(frame):
            sides: Any = block.to_ndarray()
            deliver(list(without_crosstalk(sides.T).T if stereo else sides), rate)

    for frame in container.decode(container.streams.audio[0]):
        frame.pts = None
        convert(frame)
    convert(None)


def deliver_to(
    feeds: list[Feed], loop: asyncio.AbstractEventLoop, stopping: threading.Event
) -> Callable[[list[Samples], int], None]:
    """The thread waits for the loop, so a source that is faster than life cannot fill the memory."""

    async def push(sides: list[Samples], rate: int) -> None:
        for feed, side in zip(feeds, sides, strict=True):
            feed.push(side, rate)

    def deliver(sides: list[Samples], rate: int) -> None:
        if stopping.is_set():
            raise CancelledError
        asyncio.run_coroutine_threadsafe(push(sides, rate), loop).result()

    return deliver


@asynccontextmanager
async def listen(settings: StreamChannel, live: LiveLine, health: ChannelHealth) -> AsyncIterator[None]:
    loop, stopping = asyncio.get_running_loop(), threading.Event()
    feeds = [
        live.open_feed(health, speaker) for speaker in ((DISPATCHER, CREW) if settings.stereo else (settings.speaker,))
    ]
    push = deliver_to(feeds, loop, stopping)
    options = QUICK_START | {name: str(value) for name, value in settings.options.items()}

    def deliver(sides: list[Samples], rate: int) -> None:
        health.fault = ""
        push(sides, rate)

    def run() -> None:
        networked = "://" in settings.url
        with suppress(CancelledError):
            while not stopping.is_set():
                try:
                    url = "pipe:0" if settings.url == "-" else settings.url
                    with av.open(
                        url, format=settings.format, options=options, timeout=_READ_SECONDS if networked else None
                    ) as source:
                        pump(source, settings.stereo, deliver)
                    health.fail("the stream has ended")
                    if not networked and Path(url).is_file():
                        return  # a plain file would be heard over and over
                except (av.FFmpegError, OSError, ValueError) as error:  # their text may hold the URL, and so a password
                    health.fail(getattr(error, "strerror", None) or str(error))
                stopping.wait(_RETRY_SECONDS)

    threading.Thread(
        target=run, name=f"stream {health.name}", daemon=True
    ).start()  # opening a pipe cannot be interrupted
    try:
        yield
    finally:
        stopping.set()
        for feed in feeds:
            feed.close()
