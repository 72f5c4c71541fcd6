"""The offer of a call's streams, and a recorder's answer to it (RFC 3264, RFC 7866)."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from assistant.audio.payloads import STATIC_TYPES, Payload
from assistant.channels.siprec.messages import SipError

MAX_STREAMS = 8
_MEDIA = re.compile(r"m=([!-~]+) ([0-9]{1,5})(?:/[0-9]+)? ([!-~]+)((?: +[!-~]+)+)")
_DIRECTIONS = ("a=sendonly", "a=sendrecv", "a=recvonly", "a=inactive")


@dataclass(frozen=True)
class OfferedStream:
    medium: str
    protocol: str
    formats: tuple[str, ...]
    label: str
    is_sending: bool  # and not on hold
    is_removed: bool
    types: dict[int, Payload]  # that Vétel can take; empty if the stream must be declined


def _attribute(lines: Sequence[str], name: str) -> Iterator[str]:
    return (line.partition(":")[2].strip() for line in lines if line.lower().startswith(f"a={name}:"))


def _types(formats: Sequence[str], lines: Sequence[str]) -> dict[int, Payload]:
    named, types = dict(own.partition(" ")[::2] for own in _attribute(lines, "rtpmap")), {}
    for number in (own for own in formats if re.fullmatch("[0-9]{1,3}", own) and int(own) < 128):
        with suppress(ValueError, KeyError):  # a codec that Vétel lacks
            types[int(number)] = Payload.named(named[number]) if number in named else STATIC_TYPES[int(number)]
    return types if any(payload.holds_audio for payload in types.values()) else {}


def _stream(lines: Sequence[str], common: Sequence[str]) -> OfferedStream:
    if not (media := _MEDIA.fullmatch(lines[0])):
        raise SipError(400, "the SDP has a malformed m= line")
    medium, port, protocol, formats = media[1], int(media[2]), media[3], tuple(media[4].split())
    direction = next((line for line in (*lines, *common) if line in _DIRECTIONS), "a=sendrecv")
    is_plain_audio = medium == "audio" and port and protocol.upper() in ("RTP/AVP", "RTP/AVPF")
    label = re.sub(r"[^!-~]", "", next(_attribute(lines, "label"), ""))
    types = _types(formats, lines) if is_plain_audio else {}
    return OfferedStream(medium, protocol, formats, label, direction in _DIRECTIONS[:2], not port, types)


def read_offer(body: bytes) -> list[OfferedStream]:
    sections: list[list[str]] = [[]]
    for line in filter(None, map(str.strip, body.decode(errors="replace").split("\n"))):
        if line.startswith("m="):
            sections.append([])
        sections[-1].append(line)
    common, *streams = sections
    if common[:1] != ["v=0"]:
        raise SipError(400, "the SDP does not begin with v=0")
    if len(streams) > MAX_STREAMS:
        raise SipError(488, f"the SDP has more than the limit of {MAX_STREAMS} streams")
    return [_stream(lines, common) for lines in streams]


def _answer_to(stream: OfferedStream, port: int) -> Iterator[str]:
    yield f"m={stream.medium} {port} {stream.protocol} {' '.join(map(str, stream.types or stream.formats[:1]))}"
    for number, payload in stream.types.items():
        name = "telephone-event" if payload.name == "TELEPHONE-EVENT" else payload.name
        yield f"a=rtpmap:{number} {name}/{payload.clock_rate}" + "/2" * (payload.channels == 2)
    if stream.label:
        yield f"a=label:{stream.label}"
    yield "a=recvonly" if stream.is_sending and port else "a=inactive"


def write_answer(
    offer: Sequence[OfferedStream], ports: Sequence[int], address: str, session: int, version: int
) -> bytes:
    """In the offer's order and with its labels. A port of 0 declines a stream."""
    where = f"IN IP{6 if ':' in address else 4} {address}"
    lines = ["v=0", f"o=vetel {session} {version} {where}", "s=-", f"c={where}", "t=0 0"]
    lines += [line for stream, port in zip(offer, ports, strict=True) for line in _answer_to(stream, port)]
    return "\r\n".join([*lines, ""]).encode()
