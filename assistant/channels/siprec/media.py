"""The sound of one recorded call: a port for each of its streams, and the party who speaks on it."""

import asyncio
import math
import secrets
import socket
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from random import sample

from assistant.channels.pcm import ProtocolError
from assistant.channels.rtp_packets import Packet, parse
from assistant.channels.rtp_sender import DTMF_BYTES, RtpSender
from assistant.channels.siprec.messages import SipError
from assistant.channels.siprec.metadata import Metadata
from assistant.channels.siprec.sdp import OfferedStream, write_answer
from assistant.live.health import ChannelHealth
from assistant.live.recording.feed import Receiver
from assistant.live.settings import SiprecChannel

_LARGEST_DATAGRAM, _PORTS_TRIED = 65_535, 600


@dataclass(frozen=True)
class Recorder:
    settings: SiprecChannel
    live: Receiver
    health: ChannelHealth

    def complain(self, text: str) -> None:
        self.health.note("fault", self.live.clock.now(), text)

    def party_of(self, senders: Sequence[Sequence[str]]) -> str:
        """A stream that mixes several, or whose sender is not known yet, is heard as a mixed channel."""
        if len(senders) != 1 or not senders[0]:
            return ""
        listed = (self.settings.callers[user] for user in senders[0] if user in self.settings.callers)
        return next(listed, self.settings.speaker or f"tel. {senders[0][0]}")


def _bound(host: str, ports: range) -> socket.socket:
    """RTP takes an even port, and the sender's reports go to the next."""
    own = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM)
    own.setblocking(False)
    for port in sample(ports, min(len(ports), _PORTS_TRIED)):
        with suppress(OSError):
            own.bind((host, port))
            return own
    own.close()
    raise SipError(503, "no port of `media_ports` is free")


class _StreamPort:
    def __init__(self, recorder: Recorder, call: str, host: str, offer: OfferedStream) -> None:
        self._recorder, self._call, self._party, self.offer = recorder, call, "", offer
        self._socket = _bound(host, recorder.settings.even_media_ports)
        self._sender: RtpSender | None = None
        self._source = 0
        self.last_packet = -math.inf
        asyncio.get_running_loop().add_reader(self._socket, self._read)

    @property
    def port(self) -> int:
        return int(self._socket.getsockname()[1])

    def take(self, offer: OfferedStream, party: str) -> None:
        self.offer, self._party = offer, party
        if self._sender:
            self._sender.types |= offer.types
            self._sender.feed.name_speaker(party)

    def _read(self) -> None:
        with suppress(OSError, ProtocolError):
            data, (host, *_) = self._socket.recvfrom(_LARGEST_DATAGRAM)
            if not (packet := parse(data)):
                return
            if self._recorder.settings.admits(host):
                self._hear(packet, time.monotonic())
            elif self._sender is None:
                self._recorder.complain(f"a call's RTP comes from {host}, which is not in `allow`")

    def _hear(self, packet: Packet, now: float) -> None:
        payload, self.last_packet = self.offer.types.get(packet.kind), now
        if payload and payload.holds_audio and payload.ticks(packet.payload):
            if self._sender is None:
                feed = self._recorder.live.open_feed(self._recorder.health, self._party, self._call)
                self._sender = RtpSender(feed, dict(self.offer.types), now)
            elif packet.source != self._source:
                self._sender.start_anew()
            self._source = packet.source
            self._sender.add(packet, now)
        elif payload is None and len(packet.payload) > DTMF_BYTES:
            self._recorder.complain(f"a call sends RTP payload type {packet.kind}, which was not agreed on")
        elif self._sender:
            self._sender.buffer.pass_over(packet)

    def poll(self, now: float) -> None:
        if self._sender:
            self._sender.release(now)

    def close(self) -> None:
        asyncio.get_running_loop().remove_reader(self._socket)
        self._socket.close()
        if self._sender:
            self._sender.release(math.inf)
            self._sender.feed.close()


class CallMedia:
    def __init__(self, recorder: Recorder, call: str, host: str) -> None:
        """`host` is this machine's address, as the exchange reached it."""
        self._recorder, self._call, self._host = recorder, call, host
        self._offer: Sequence[OfferedStream] = ()
        self._ports: dict[int, _StreamPort] = {}  # by the stream's place in the offer
        self._session, self._version = secrets.randbits(31), 0
        self.metadata = Metadata()

    @property
    def last_packet(self) -> float:
        return max((port.last_packet for port in self._ports.values()), default=-math.inf)

    @property
    def is_on_hold(self) -> bool:
        return not any(port.offer.is_sending for port in self._ports.values())

    def answer(self) -> bytes:
        ports = [self._ports[n].port if n in self._ports else 0 for n in range(len(self._offer))]
        address = str(self._recorder.settings.public_address or self._host)
        return write_answer(self._offer, ports, address, self._session, self._version)

    def take(self, offer: Sequence[OfferedStream] | None, metadata: Metadata) -> None:
        """A stream keeps its port for as long as the call lasts."""
        offer = self._offer if offer is None else offer
        wanted = {n: stream for n, stream in enumerate(offer) if stream.types}
        for n in wanted.keys() - self._ports.keys():
            self._ports[n] = _StreamPort(self._recorder, self._call, self._host, replace(wanted[n], is_sending=False))
        for n in self._ports.keys() - wanted.keys():
            self._ports.pop(n).close()
        for n, stream in wanted.items():
            self._ports[n].take(stream, self._recorder.party_of(metadata.senders_of(stream.label)))
        self._version += offer != self._offer
        self._offer, self.metadata = offer, metadata

    def offer_to_listen(self) -> None:
        """An INVITE with no SDP leaves the offer to Vétel. One that stayed on hold could never be resumed."""
        self.take([replace(stream, is_sending=True) for stream in self._offer], self.metadata)

    def poll(self, now: float) -> None:
        for port in self._ports.values():
            port.poll(now)

    def close(self) -> None:
        while self._ports:
            self._ports.popitem()[1].close()
