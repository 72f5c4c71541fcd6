"""Asterisk's AudioSocket: one TCP connection to a call."""

import asyncio
import logging
import uuid
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from assistant.channels.audiosocket_frames import CALL_ID, ERROR, HANG_UP, RATES, frame, read_frame
from assistant.channels.pcm import MAX_CONNECTIONS, PcmReader, ProtocolError
from assistant.live.feed import Receiver
from assistant.live.health import ChannelHealth
from assistant.settings import AudioSocketChannel, split_address

_log = logging.getLogger(__name__)
_FIRST_FRAME_SECONDS, _IDLE_SECONDS = 5, 300
_KEEP_ALIVE_SECONDS = 1  # Asterisk hangs up on a peer that is silent for two


async def _keep_alive(writer: asyncio.StreamWriter) -> None:
    while not writer.transport.get_write_buffer_size() and not writer.is_closing():
        writer.write(frame(0x10, bytes(320)))
        await asyncio.sleep(_KEEP_ALIVE_SECONDS)


async def _call(
    settings: AudioSocketChannel, live: Receiver, health: ChannelHealth, reader: asyncio.StreamReader
) -> None:
    kind, payload = await asyncio.wait_for(read_frame(reader), _FIRST_FRAME_SECONDS)
    if kind == HANG_UP:
        return
    if kind != CALL_ID or len(payload) != 16:
        raise ProtocolError("the first frame must be a 16-byte UUID")
    call = str(uuid.UUID(bytes=payload))
    prefix = next((prefix for prefix in settings.callers if call.startswith(prefix.lower())), "")
    # The two sides of one call differ only in the prefix that names their party.
    feed, pcm = (
        live.open_feed(health, settings.callers.get(prefix, settings.speaker), call[len(prefix) :].strip("-")),
        PcmReader(0),
    )
    try:
        while kind != HANG_UP:
            async with asyncio.timeout(_IDLE_SECONDS):
                kind, payload = await read_frame(reader)
            if kind in RATES:
                feed.push(pcm.read(payload), RATES[kind])
                await asyncio.sleep(0)  # a peer that floods must not starve the others
            elif kind == ERROR:
                raise ProtocolError(f"Asterisk reports error {payload[:4].hex()}")
    finally:
        feed.close()


@asynccontextmanager
async def listen(settings: AudioSocketChannel, live: Receiver, health: ChannelHealth) -> AsyncIterator[int]:
    """Yields the port."""
    writers: set[asyncio.StreamWriter] = set()

    async def serve(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        peer = (writer.get_extra_info("peername") or ("0.0.0.0",))[0]
        writers.add(writer)
        talking_back = asyncio.create_task(_keep_alive(writer))
        try:
            if not settings.admits(peer):
                raise ProtocolError("the address is not allowed")
            if len(writers) > MAX_CONNECTIONS:
                raise ProtocolError(f"more than {MAX_CONNECTIONS} connections")
            await _call(settings, live, health, reader)
        except (ProtocolError, OSError) as error:
            _log.warning(
                "connection ended", extra={"channel": health.name, "peer": peer, "reason": str(error) or "timed out"}
            )
        finally:
            talking_back.cancel()
            writers.discard(writer)
            writer.close()

    server = await asyncio.start_server(serve, *split_address(settings.listen))
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        server.close()
        for writer in list(writers):
            writer.close()
