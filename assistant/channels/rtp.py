"""RTP from a radio-over-IP gateway. Packets simply stop when the key is released, so a timer ends the transmission."""

import asyncio
import ipaddress
import logging
import math
import socket
import struct
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from assistant.audio.payloads import STATIC_TYPES, Payload
from assistant.channels.pcm import ProtocolError
from assistant.channels.rtp_packets import Packet, parse
from assistant.channels.rtp_sender import DTMF_BYTES, POLL_SECONDS, RtpSender
from assistant.live.health import ChannelHealth
from assistant.live.recording.feed import Receiver
from assistant.live.settings import RtpChannel, split_address

_log = logging.getLogger(__name__)
MAX_SENDERS = 32
_FORGET_SECONDS = 5
_LINEAR_TYPES, _ASTERISKS_BYTES = (10, 11), 320  # it sends 20 ms at 8 kHz under the numbers of 44.1 kHz


class _RtpProtocol(asyncio.DatagramProtocol):
    def __init__(self, settings: RtpChannel, live: Receiver, health: ChannelHealth) -> None:
        self._settings, self._live, self._health = settings, live, health
        self._types = STATIC_TYPES | {kind: Payload.named(name) for kind, name in settings.payload_types.items()}
        self._senders: dict[tuple[str, int], RtpSender] = {}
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
        if payload is None and len(packet.payload) > DTMF_BYTES:
            self._unreadable = host, now
            self._health.fail(f"RTP payload type {packet.kind} is not G.711 or G.722, nor named in `payload_types`")
        elif payload and payload.holds_audio and payload.ticks(packet.payload):
            sender = sender or self._open(host, packet, now)
            sender.add(packet, now)
            if sender.is_misnamed:
                self._unreadable, taken_for = (host, now), sender.types[packet.kind]
                self._health.fail(
                    f"RTP payload type {packet.kind} comes too slowly to be {taken_for.name}/{taken_for.clock_rate}; "
                    "name its true form in `payload_types`"
                )
            elif self._unreadable and self._unreadable[0] == host and now - self._unreadable[1] > _FORGET_SECONDS:
                self._unreadable = None
                self._health.fail("")
        elif sender:
            sender.buffer.pass_over(packet)

    def _open(self, host: str, packet: Packet, now: float) -> RtpSender:
        """An unlisted SSRC names no party: many gateways draw a new one for each transmission."""
        if len(self._senders) >= MAX_SENDERS:
            self._health.note("fault", self._live.clock.now(), f"more than {MAX_SENDERS} senders")
            raise ProtocolError(f"more than {MAX_SENDERS} senders")
        callers, source, types = self._settings.callers, packet.source, dict(self._types)
        is_as_numbered = packet.kind in _LINEAR_TYPES and packet.kind not in self._settings.payload_types
        if is_as_numbered and len(packet.payload) == _ASTERISKS_BYTES:
            types[packet.kind] = Payload("L16")
        speaker = callers.get(str(source)) or callers.get(host) or self._settings.speaker
        sender = self._senders[host, source] = RtpSender(self._live.open_feed(self._health, speaker), types, now)
        return sender

    async def poll(self) -> None:
        try:
            while True:
                await asyncio.sleep(POLL_SECONDS)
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
