"""A recording server (RFC 7866) on one port, over UDP and TCP."""

import asyncio
import re
import socket
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, cast

from assistant.channels.open_calls import OpenCalls
from assistant.channels.pcm import MAX_CONNECTIONS
from assistant.channels.rtp_sender import POLL_SECONDS
from assistant.channels.siprec.dialog import Peer
from assistant.channels.siprec.media import Recorder
from assistant.channels.siprec.messages import MAX_BYTES, SipError, SipMessage, SipStream
from assistant.channels.siprec.switchboard import Switchboard
from assistant.live.health import ChannelHealth
from assistant.live.recording.feed import Receiver
from assistant.live.settings import SiprecChannel, split_address

_MESSAGE_SECONDS, _CLOSING_SECONDS = 10, 2
_PORTS_TRIED = 20


def _unmapped(host: str) -> str:
    return host.removeprefix("::ffff:") if "." in host else host


def _own_host_toward(host: str) -> str:
    """Connecting a datagram socket sends nothing, but makes the system choose the route."""
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect((host, 9))
        return str(probe.getsockname()[0])


def _port_in_via(data: bytes) -> int | None:
    """An exchange may listen on another port than the one that it sends from, unless it asks over UDP for `rport`."""
    via = SipMessage.of(data[:MAX_BYTES]).header("via").partition(",")[0]
    found = re.match(r"SIP/2\.0/(UDP|TCP)\s+(?:\[[^]]*]|[^\s:;]+)(?::([0-9]{1,5}))?", via, re.IGNORECASE)
    port = int(found[2] or 5060) if found and (found[1].upper() == "TCP" or ";rport" not in via.lower()) else 0
    return port if 0 < port < 1 << 16 else None


class _SipDatagrams(asyncio.DatagramProtocol):
    def __init__(self, switchboard: Switchboard, settings: SiprecChannel) -> None:
        self._switchboard, self._settings = switchboard, settings

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.DatagramTransport, transport)

    def datagram_received(self, data: bytes, address: tuple[Any, ...]) -> None:
        if not data.strip(b"\r\n\0 "):  # it only keeps a firewall open
            return
        host, (own_host, own_port, *_) = _unmapped(address[0]), self._transport.get_extra_info("sockname")
        ports = {address[1], _port_in_via(data) if self._settings.admits(host) else None} - {None}

        def send(message: bytes) -> None:
            for port in ports:
                self._transport.sendto(message, (address[0], port, *address[2:]))

        with suppress(OSError):  # there is no route back
            own_host = _own_host_toward(host) if own_host in ("0.0.0.0", "::") else own_host
        self._switchboard.receive(data, Peer(host, address[1], "UDP", own_host, own_port, send))


class _SipConnection(asyncio.Protocol):
    def __init__(self, switchboard: Switchboard, settings: SiprecChannel, others: set["_SipConnection"]) -> None:
        self._switchboard, self._settings, self._others, self._stream = switchboard, settings, others, SipStream()
        self._timer: asyncio.TimerHandle | None = None
        self._is_closing = False
        self._own_port = 0  # on which Vétel listens, if it made this connection itself
        self._their_port: int | None = None
        self._successor: asyncio.Task[_SipConnection | None] | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        mapped, port, *_ = transport.get_extra_info("peername") or ("0.0.0.0", 0)
        host = _unmapped(mapped)
        own_host, own_port, *_ = transport.get_extra_info("sockname")
        self._peer = Peer(host, port, "TCP", _unmapped(own_host), self._own_port or own_port, self.send)
        if not self._settings.admits(host):  # it is told so, and takes no place of the exchange's
            asyncio.get_running_loop().call_later(_CLOSING_SECONDS, self.transport.abort)
        elif len(self._others) >= MAX_CONNECTIONS:
            self.transport.abort()
        else:
            self._others.add(self)

    def send(self, message: bytes) -> None:
        if self.transport.get_write_buffer_size() > 8 * MAX_BYTES:
            self.transport.abort()
        if not (self._is_closing or self.transport.is_closing()):
            self.transport.write(message)
        elif self._their_port and not self._switchboard.is_closed:
            if self._successor is None or (self._successor.done() and not self._successor.result()):
                self._successor = asyncio.create_task(self._reconnect(self._their_port))
            self._successor.add_done_callback(partial(_pass_on, message))

    async def _reconnect(self, port: int) -> "_SipConnection | None":
        """A call outlives its connection. A new one goes to the same host, and to no other that a header may name."""
        successor = _SipConnection(self._switchboard, self._settings, self._others)
        successor._own_port, successor._their_port = self._peer.own_port, port
        with suppress(OSError):
            async with asyncio.timeout(_CLOSING_SECONDS):
                await asyncio.get_running_loop().create_connection(lambda: successor, self._peer.host, port)
            return successor
        return None

    def data_received(self, data: bytes) -> None:
        if self._is_closing:
            return
        if data == b"\r\n\r\n" and not self._stream.rest:  # a ping (RFC 5626)
            self.send(b"\r\n")
        try:
            for message in self._stream.read(data):
                self._stop_timer()
                if self in self._others and not self._their_port and message.startswith(b"INVITE"):
                    self._their_port = _port_in_via(message)
                self._switchboard.receive(message, self._peer)
        except SipError as error:
            self._give_up(error)
        if self._stream.rest and not (self._timer or self._is_closing):
            late = SipError(400, f"the message was not whole after {_MESSAGE_SECONDS} s")
            self._timer = asyncio.get_running_loop().call_later(_MESSAGE_SECONDS, self._give_up, late)

    def _stop_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None

    def _give_up(self, error: SipError) -> None:
        """Closing at once, with its data unread, could take the refusal with it. Its calls go on."""
        self._stop_timer()
        self._switchboard.refuse(SipMessage.of(self._stream.rest[:MAX_BYTES]), error, self._peer)
        self._is_closing = True
        with suppress(OSError):
            self.transport.write_eof()
        asyncio.get_running_loop().call_later(_CLOSING_SECONDS, self.transport.abort)

    def connection_lost(self, error: Exception | None) -> None:
        self._stop_timer()
        self._others.discard(self)


def _pass_on(message: bytes, connecting: "asyncio.Task[_SipConnection | None]") -> None:
    if not connecting.cancelled() and (connection := connecting.result()):
        connection.send(message)


async def _poll(switchboard: Switchboard) -> None:
    while True:
        await asyncio.sleep(POLL_SECONDS)
        switchboard.poll(time.monotonic())


async def _on_one_port(
    switchboard: Switchboard, settings: SiprecChannel, connections: set[_SipConnection], tries: int = _PORTS_TRIED
) -> tuple[asyncio.Server, asyncio.DatagramTransport]:
    """If the system chooses the port for TCP, it may be taken for UDP."""
    loop, (host, port) = asyncio.get_running_loop(), split_address(settings.listen)
    server = await loop.create_server(lambda: _SipConnection(switchboard, settings, connections), host, port)
    try:
        address = server.sockets[0].getsockname()[:2]
        return server, (await loop.create_datagram_endpoint(lambda: _SipDatagrams(switchboard, settings), address))[0]
    except OSError:
        server.close()
        if port or not tries:
            raise
    return await _on_one_port(switchboard, settings, connections, tries - 1)


@asynccontextmanager
async def listen(settings: SiprecChannel, live: Receiver, health: ChannelHealth, notes: Path) -> AsyncIterator[int]:
    """Yields the port."""
    open_calls, connections = OpenCalls(notes), set[_SipConnection]()
    if interrupted := open_calls.take_interrupted():
        health.note("interrupted", live.clock.now(), str(interrupted))
    switchboard = Switchboard(Recorder(settings, live, health), open_calls)
    server, datagrams = await _on_one_port(switchboard, settings, connections)
    polling = asyncio.create_task(_poll(switchboard))
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        polling.cancel()
        switchboard.close()
        server.close()
        for transport in datagrams, *(connection.transport for connection in connections):
            transport.close()
        await asyncio.wait([polling])
