"""RTP from a radio-over-IP gateway. Packets simply stop when the key is released, so a timer ends the transmission."""

import asyncio
import ipaddress
import logging
import math
import socket
import struct
import time
from collections import deque
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

import numpy as np

from assistant.audio.payloads import STATIC_TYPES, Payload, PayloadDecoder
from assistant.audio.samples import rms
from assistant.channels.pcm import ProtocolError
from assistant.channels.rtp_packets import Gap, JitterBuffer, Packet, parse
from assistant.live.health import ChannelHealth
from assistant.live.recording.feed import Feed, Receiver
from assistant.live.recording.timekeeper import PAUSE_SECONDS
from assistant.live.settings import RtpChannel, split_address

_log = logging.getLogger(__name__)
MAX_SENDERS = 32
_FORGET_SECONDS = 5
_POLL_SECONDS = 0.04
_DTMF_BYTES = 4


class _Sender:
    def __init__(self, feed: Feed, types: Mapping[int, Payload], now: float) -> None:
        self.feed, self.last, self.buffer = feed, now, JitterBuffer()
        self._types, self._decoder, self._rate = types, PayloadDecoder(), 8_000
        self._levels: deque[float] = deque([0.0], maxlen=100)

    def add(self, packet: Packet, now: float) -> None:
        if now - self.last > PAUSE_SECONDS:
            self.buffer.pause()
        payload, self.last = self._types[packet.kind], now
        self.buffer.add(packet, payload.ticks(packet.payload), payload.clock_rate, now)
        self.release(now)

    def release(self, now: float) -> None:
        for item in self.buffer.release(now):
            if isinstance(item, Gap):
                self._bridge(item)
            else:
                payload = self._types[item.kind]
                samples, self._rate = self._decoder.decode(payload, item.payload), payload.rate
                self._levels.append(rms(samples))
                self.feed.push(samples, self._rate)

    def _bridge(self, gap: Gap) -> None:
        """A silence that the sender left out gets the line's hiss, for dead silence would pass for lost audio."""
        if gap.lost_seconds:
            self.feed.lose(gap.lost_seconds, before=not gap.seconds)
        level = 0 if gap.lost_seconds else min(filter(None, self._levels), default=0)
        hiss = np.random.default_rng(len(self._levels)).normal(0, level, round(gap.seconds * self._rate))
        self.feed.push(hiss.astype(np.float32), self._rate)


class _RtpProtocol(asyncio.DatagramProtocol):
    def __init__(self, settings: RtpChannel, live: Receiver, health: ChannelHealth) -> None:
        self._settings, self._live, self._health = settings, live, health
        self._types = STATIC_TYPES | {kind: Payload.named(name) for kind, name in settings.payload_types.items()}
        self._senders: dict[tuple[str, int], _Sender] = {}
        self._unreadable: tuple[str, float] | None = None  # who last sent what cannot be decoded, and when
        self._complained = -math.inf

    def datagram_received(self, data: bytes, address: tuple[Any, ...]) -> None:
        now, host = time.monotonic(), address[0]
        try:
            if not self._settings.admits(host):
                raise ProtocolError("the address is not allowed")
            if packet := parse(data):
                self._take(packet, host, now)
        except ProtocolError as error:
            if now - self._complained > 5:
                self._complained = now
                _log.warning("packet dropped", extra={"channel": self._health.name, "peer": host, "reason": str(error)})

    def _take(self, packet: Packet, host: str, now: float) -> None:
        payload, sender = self._types.get(packet.kind), self._senders.get((host, packet.source))
        if payload is None and len(packet.payload) > _DTMF_BYTES:
            self._unreadable = host, now
            self._health.fail(f"RTP payload type {packet.kind} is not G.711 or G.722, nor named in `payload_types`")
        elif payload and payload.holds_audio and payload.ticks(packet.payload):
            (sender or self._open(host, packet.source, now)).add(packet, now)
            if self._unreadable and self._unreadable[0] == host and now - self._unreadable[1] > _FORGET_SECONDS:
                self._unreadable = None
                self._health.fail("")
        elif sender:
            sender.buffer.pass_over(packet)

    def _open(self, host: str, source: int, now: float) -> _Sender:
        """An unlisted SSRC names no party: many gateways draw a new one for each transmission."""
        if len(self._senders) >= MAX_SENDERS:
            self._health.note("fault", self._live.clock.now(), f"more than {MAX_SENDERS} senders")
            raise ProtocolError(f"more than {MAX_SENDERS} senders")
        callers = self._settings.callers
        speaker = callers.get(str(source)) or callers.get(host) or self._settings.speaker
        sender = self._senders[host, source] = _Sender(self._live.open_feed(self._health, speaker), self._types, now)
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


def _joined(group: str, port: int, interface: str) -> socket.socket:
    """Other programs on this machine may listen to the same group."""
    address = ipaddress.ip_address(group)
    own = socket.socket(socket.AF_INET if address.version == 4 else socket.AF_INET6, socket.SOCK_DGRAM)
    try:
        own.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        by_address = interface.count(".") == 3
        index = socket.if_nametoindex(interface) if interface and not by_address else 0
        if address.version == 4:
            own.bind((group, port))
            request = (
                address.packed + socket.inet_aton(interface if by_address else "0.0.0.0") + struct.pack("i", index)
            )
            own.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
        else:
            own.bind((group, port, 0, index))
            own.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_JOIN_GROUP, address.packed + struct.pack("I", index))
    except OSError:
        own.close()
        raise
    return own


@asynccontextmanager
async def listen(settings: RtpChannel, live: Receiver, health: ChannelHealth) -> AsyncIterator[int]:
    """Yields the port."""
    receiver, loop, address = (
        _RtpProtocol(settings, live, health),
        asyncio.get_running_loop(),
        split_address(settings.listen),
    )
    if settings.multicast:
        transport, _ = await loop.create_datagram_endpoint(lambda: receiver, sock=_joined(*address, settings.interface))
    else:
        transport, _ = await loop.create_datagram_endpoint(lambda: receiver, address)
    polling = asyncio.create_task(receiver.poll())
    try:
        yield transport.get_extra_info("sockname")[1]
    finally:
        transport.close()
        polling.cancel()
        await asyncio.wait([polling])
