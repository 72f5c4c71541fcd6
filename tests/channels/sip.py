"""An exchange that has a call recorded, as far as the tests need one."""

import asyncio
import re
import socket
import uuid
from contextlib import asynccontextmanager

from assistant.channels.siprec.messages import SipMessage, SipStream, parameter
from tests.channels.test_sources import ANY_PORT
from tests.servers import PATIENCE

SIPREC = {"type": "siprec", "listen": ANY_PORT, "callers": {"100": "dispatcher", "200": "crew"}}


def sdp(*directions, codec="8"):
    streams = (
        f"m=audio {9000 + 2 * n} RTP/AVP {codec} 101\r\na=rtpmap:101 telephone-event/8000\r\na=label:{n}\r\na={own}\r\n"
        for n, own in enumerate(directions, 1)
    )
    return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n" + "".join(streams)


def metadata(*users, mode="complete"):
    """The first user sends the stream with label 1, and so on. None leaves one out."""
    entries = (
        f'<participant participant_id="p{user}"><nameID aor="sip:{user}@pbx.example"/></participant>'
        f'<stream stream_id="s{n}" session_id="c"><label>{n}</label></stream>'
        f'<participantstreamassoc participant_id="p{user}"><send>s{n}</send>'
        f"<recv>s{3 - n}</recv></participantstreamassoc>"
        for n, user in enumerate(users, 1)
        if user
    )
    top = '<?xml version="1.0" encoding="UTF-8"?><recording xmlns="urn:ietf:params:xml:ns:recording:1">'
    return f"{top}<datamode>{mode}</datamode>{''.join(entries)}</recording>"


def multipart(offer, about):
    parts = (("application/sdp", offer), ("application/rs-metadata+xml", about))
    return "".join(f"--b\r\nContent-Type: {kind}\r\n\r\n{text}\r\n" for kind, text in parts if text) + "--b--\r\n"


BOTH = multipart(sdp("sendonly", "sendonly"), metadata("100", "200"))


def request(method, body="", call="a", sequence=1, tag="", transport="UDP"):
    lines = [
        f"{method} sip:recorder@127.0.0.1 SIP/2.0",
        f"Via: SIP/2.0/{transport} 127.0.0.1;rport;branch=z9hG4bK{call}{sequence}",
        "From: <sip:pbx@127.0.0.1>;tag=pbx",
        f"To: <sip:recorder@127.0.0.1>{f';tag={tag}' * bool(tag)}",
        f"Call-ID: {call}",
        f"CSeq: {sequence} {method}",
        "Contact: <sip:pbx@127.0.0.1>;+sip.src",
        "Require: siprec",
        "Content-Type: multipart/mixed;boundary=b" if body else "Max-Forwards: 70",
        f"Content-Length: {len(body.encode())}",
    ]
    return "\r\n".join([*lines, "", body]).encode()


def status_of(response):
    return int(response.first_line.split()[1])


class Pbx:
    def __init__(self, own, transport):
        self._socket, self._transport, self._stream, self._received = own, transport, SipStream(), []
        self.call, self.tag, self.sequence, self.ports = uuid.uuid4().hex, "", 0, []

    async def send(self, data):
        own = b"127.0.0.1:%d;rport" % self._socket.getsockname()[1]
        await asyncio.get_running_loop().sock_sendall(self._socket, data.replace(b"127.0.0.1;rport", own))

    async def receive(self):
        async with asyncio.timeout(PATIENCE):
            while not self._received:
                data = await asyncio.get_running_loop().sock_recv(self._socket, 65_535)
                assert data, "the connection was closed"
                self._received += self._stream.read(data) if self._transport == "TCP" else [data]
        return SipMessage.of(self._received.pop(0))

    def request(self, method, body=""):
        self.sequence += method != "ACK"
        return request(method, body, self.call, self.sequence, self.tag, self._transport)

    async def ask(self, method, body=""):
        await self.send(self.request(method, body))
        while (response := await self.receive()).header("cseq") != f"{self.sequence} {method}":
            pass
        if method == "INVITE" and status_of(response) == 200:
            self.tag = parameter(response.header("to"), "tag")
            self.ports = [int(port) for port in re.findall(rb"m=audio (\d+)", response.body)]
            await self.send(self.request("ACK"))
        return response

    async def speak(self, label, packets, host="127.0.0.1"):
        with socket.socket(type=socket.SOCK_DGRAM) as own:
            own.bind((host, 0))
            for packet in packets:
                own.sendto(packet, ("127.0.0.1", self.ports[label - 1]))
                await asyncio.sleep(0.002)


@asynccontextmanager
async def pbx(server, transport="UDP", host="127.0.0.1"):
    with socket.socket(type=socket.SOCK_DGRAM if transport == "UDP" else socket.SOCK_STREAM) as own:
        own.bind((host, 0))
        own.setblocking(False)
        await asyncio.get_running_loop().sock_connect(own, ("127.0.0.1", server.site.channels.ports["siprec"]))
        yield Pbx(own, transport)
