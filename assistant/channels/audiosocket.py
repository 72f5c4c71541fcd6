"""Asterisk's AudioSocket: one TCP connection to a call."""

import asyncio
import logging
import time
import uuid
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import cast

from assistant.channels.audiosocket_frames import CALL_ID, ERROR, HANG_UP, RATES, FrameReader, frame
from assistant.channels.open_calls import OpenCalls
from assistant.channels.pcm import MAX_CONNECTIONS, PcmReader, ProtocolError
from assistant.live.health import ChannelHealth
from assistant.live.recording.feed import Feed, Receiver
from assistant.live.settings import AudioSocketChannel, split_address

_log = logging.getLogger(__name__)
_FIRST_FRAME_SECONDS, _IDLE_SECONDS = 5, 300
_KEEP_ALIVE_SECONDS = 1  # Asterisk hangs up on a peer that is silent for two
_READ_BYTES = 65_536  # at a time, so that a peer that floods does not starve the others
_CROWD = 16  # with more calls, each is read several frames at a time, which costs far less
_FRAME_SECONDS, _LONGEST_REST_SECONDS = 0.02, 0.24
_BEATS = 0.2, 0.04  # seconds; calls that are read together find the code in the cache
_FRAMES_AT_ONCE = 15
_SILENCE = frame(0x10, bytes(320))


@dataclass
class _Endpoint:
    settings: AudioSocketChannel
    live: Receiver
    health: ChannelHealth
    open_calls: OpenCalls
    connections: set["_Connection"] = field(default_factory=set)
    buffer: memoryview = field(
        default_factory=lambda: memoryview(bytearray(_READ_BYTES))
    )  # each read is copied at once


class _Connection(asyncio.BufferedProtocol):
    """A protocol and not a stream, because a task's turn for each 20 ms frame would cost more than the audio does."""

    def __init__(self, listener: _Endpoint) -> None:
        self._listener, self._frames, self._pcm = listener, FrameReader(), PcmReader(0)
        self._call: tuple[Feed, Path] | None = None
        self._deadline = time.monotonic() + _FIRST_FRAME_SECONDS

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._peer = (transport.get_extra_info("peername") or ("0.0.0.0",))[0]
        self._listener.connections.add(self)
        self._timer = asyncio.get_running_loop().call_soon(self._keep_alive)
        if not self._listener.settings.admits(self._peer):
            self._end("the address is not allowed")
        elif len(self._listener.connections) > MAX_CONNECTIONS:
            self._end(f"more than {MAX_CONNECTIONS} connections")

    def _keep_alive(self) -> None:
        if time.monotonic() > self._deadline:
            self._end("timed out")
            return
        if not self._transport.get_write_buffer_size():
            self._transport.write(_SILENCE)
        self._timer = asyncio.get_running_loop().call_later(_KEEP_ALIVE_SECONDS, self._keep_alive)

    def _begin(self, kind: int, payload: bytes) -> tuple[Feed, Path]:
        if kind != CALL_ID or len(payload) != 16:
            raise ProtocolError("the first frame must be a 16-byte UUID")
        settings, identity = self._listener.settings, str(uuid.UUID(bytes=payload))
        prefix = next((prefix for prefix in settings.callers if identity.startswith(prefix.lower())), "")
        call = identity[len(prefix) :].strip("-")  # the two sides of one call differ only in the prefix
        feed = self._listener.live.open_feed(
            self._listener.health, settings.callers.get(prefix, settings.speaker), call
        )
        feed.expect_no_pause()
        return feed, self._listener.open_calls.begin(call)

    def get_buffer(self, sizehint: int) -> memoryview:
        return self._listener.buffer

    def buffer_updated(self, nbytes: int) -> None:
        frames, fault = list[tuple[int, bytes]](), ""
        try:
            frames.extend(self._frames.read(bytes(self._listener.buffer[:nbytes])))
        except ProtocolError as error:
            fault = str(error)
        try:
            if self._take(frames) and fault:
                self._end(fault)
        except ProtocolError as error:
            self._end(str(error))
        self._rest()

    def _take(self, frames: list[tuple[int, bytes]]) -> bool:
        """False once the peer has hung up."""
        if frames:
            self._deadline = time.monotonic() + _IDLE_SECONDS
        if frames and self._call is None and frames[0][0] != HANG_UP:
            self._call = self._begin(*frames.pop(0))
        for kind, alike in groupby(frames, itemgetter(0)):
            payloads = [payload for _, payload in alike]
            if kind == HANG_UP:
                self._end()
                return False
            if kind == ERROR:
                raise ProtocolError(f"Asterisk reports error {payloads[0][:4].hex()}")
            if kind in RATES and self._call:
                for at in range(0, len(payloads), _FRAMES_AT_ONCE):
                    self._call[0].push(self._pcm.read(b"".join(payloads[at : at + _FRAMES_AT_ONCE])), RATES[kind])
        return True

    def _rest(self) -> None:
        if not self._call or len(self._listener.connections) <= _CROWD or self._transport.is_closing():
            return
        loop, spare = asyncio.get_running_loop(), min(_LONGEST_REST_SECONDS, self._call[0].spare_seconds)
        beats = ((loop.time() + spare) // beat * beat for beat in _BEATS)
        if until := next((at for at in beats if at > loop.time() + _FRAME_SECONDS), None):
            self._transport.pause_reading()
            loop.call_at(until, self._transport.resume_reading)

    def connection_lost(self, error: Exception | None) -> None:
        """One that closes between frames has hung up. So has one that is reset, as a peer with unread silence is."""
        if self in self._listener.connections:
            self._end("the connection closed inside a frame" if self._frames.is_inside_a_frame else "")

    def _end(self, fault: str = "") -> None:
        health = self._listener.health
        if fault:
            _log.warning("connection ended", extra={"channel": health.name, "peer": self._peer, "reason": fault})
        if self._call:
            self._listener.open_calls.end(self._call[1])
            if fault:
                health.note("interrupted", self._listener.live.clock.now(), "1")
        self.cut_off()

    def cut_off(self) -> None:
        """The call may well go on, so its note stays for the next start."""
        self._listener.connections.discard(self)
        self._timer.cancel()
        self._transport.close()
        if self._call:
            self._call[0].close()


@asynccontextmanager
async def listen(
    settings: AudioSocketChannel, live: Receiver, health: ChannelHealth, notes: Path
) -> AsyncIterator[int]:
    """Yields the port."""
    listener = _Endpoint(settings, live, health, OpenCalls(notes))
    if interrupted := listener.open_calls.take_interrupted():
        health.note("interrupted", live.clock.now(), str(interrupted))
    address = split_address(settings.listen)
    server = await asyncio.get_running_loop().create_server(
        lambda: _Connection(listener), *address, backlog=MAX_CONNECTIONS
    )
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        server.close()
        for connection in list(listener.connections):
            connection.cut_off()
