"""RTP from a radio-over-IP gateway. Packets simply stop when the key is released, so a timer ends the transmission."""

import asyncio
import logging
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from assistant.channels.pcm import ProtocolError
from assistant.channels.rtp_packets import RATE, JitterBuffer, parse
from assistant.live.feed import PAUSE_SECONDS, Feed
from assistant.live.health import ChannelHealth
from assistant.live.line import LiveLine
from assistant.settings import RtpChannel, split_address

_log = logging.getLogger(__name__)
MAX_SENDERS = 32
_FORGET_SECONDS = 5
_POLL_SECONDS = 0.04


@dataclass
class _Sender:
    feed: Feed
    last: float
    buffer: JitterBuffer = field(default_factory=JitterBuffer)

    def release(self, now: float) -> None:
        for samples, lost in self.buffer.release(now):
            self.feed.push(samples, RATE, lost)


class _Receiver(asyncio.DatagramProtocol):
    def __init__(self, settings: RtpChannel, live: LiveLine, health: ChannelHealth) -> None:
        self._settings, self._live, self._health = settings, live, health
        self._senders: dict[tuple[str, int], _Sender] = {}
        self._complained = -math.inf

    def datagram_received(self, data: bytes, address: tuple[Any, ...]) -> None:
        now, host = time.monotonic(), address[0]
        try:
            if not self._settings.admits(host):
                raise ProtocolError("the address is not allowed")
            if packet := parse(data):
                sender = self._senders.get((host, packet.source)) or self._open(host, packet.source, now)
                if now - sender.last > PAUSE_SECONDS:
                    sender.buffer.restart()
                sender.last = now
                sender.buffer.add(packet, now)
                sender.release(now)
        except ProtocolError as error:
            if now - self._complained > 5:
                self._complained = now
                _log.warning("packet dropped", extra={"channel": self._health.name, "peer": host, "reason": str(error)})

    def _open(self, host: str, source: int, now: float) -> _Sender:
        """An unlisted SSRC names no party: many gateways draw a new one for each transmission."""
        if len(self._senders) >= MAX_SENDERS:
            raise ProtocolError(f"more than {MAX_SENDERS} senders")
        callers = self._settings.callers
        speaker = callers.get(str(source)) or callers.get(host) or self._settings.speaker
        sender = self._senders[host, source] = _Sender(self._live.open_feed(self._health, speaker), now)
        return sender

    async def poll(self) -> None:
        try:
            while True:
                await asyncio.sleep(_POLL_SECONDS)
                for key, sender in list(self._senders.items()):
                    sender.release(time.monotonic())
                    if time.monotonic() - sender.last > _FORGET_SECONDS:
                        self._senders.pop(key).feed.close()
        finally:
            for sender in self._senders.values():
                sender.release(math.inf)
                sender.feed.close()


@asynccontextmanager
async def listen(settings: RtpChannel, live: LiveLine, health: ChannelHealth) -> AsyncIterator[int]:
    """Yields the port."""
    receiver = _Receiver(settings, live, health)
    transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(
        lambda: receiver, split_address(settings.listen)
    )
    polling = asyncio.create_task(receiver.poll())
    try:
        yield transport.get_extra_info("sockname")[1]
    finally:
        transport.close()
        polling.cancel()
        await asyncio.wait([polling])
