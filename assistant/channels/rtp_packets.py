"""RTP (RFC 3550, RFC 3551) without any I/O: parsing, and putting packets back in order."""

import struct
from collections import deque
from dataclasses import dataclass

from assistant.channels.pcm import ProtocolError

REORDER_SECONDS = 0.12  # how long a missing packet is waited for
_RTCP = range(192, 224)
_LONGEST_FILL, _LONGEST_LOSS = 1, 600  # seconds; a larger jump of the timestamps is a sender that has started anew
_MOST_MISSING = 3_000  # packets; likewise


@dataclass(frozen=True)
class Packet:
    sequence: int
    timestamp: int
    source: int
    kind: int  # the payload type
    payload: bytes
    begins_a_spurt: bool = False  # the marker bit


@dataclass(frozen=True)
class Gap:
    """Time between two packets. With nothing lost, the sender only left out a silence."""

    seconds: float  # to fill; 0 between two talk spurts
    lost_seconds: float


def parse(datagram: bytes) -> Packet | None:
    """None for RTCP."""
    if len(datagram) >= 2 and datagram[0] >> 6 == 2 and datagram[1] in _RTCP:
        return None
    if len(datagram) < 12:
        raise ProtocolError(f"{len(datagram)} bytes are too few for an RTP header")
    flags, marked_type, sequence, timestamp, source = struct.unpack_from("!BBHLL", datagram)
    if flags >> 6 != 2:
        raise ProtocolError(f"RTP version {flags >> 6}, not 2")
    start, stop = 12 + 4 * (flags & 0x0F), len(datagram) - (datagram[-1] if flags & 0x20 else 0)
    if flags & 0x10:
        start += 4 + 4 * int.from_bytes(datagram[start + 2 : start + 4], "big")
    if start > stop or (flags & 0x20 and not datagram[-1]):
        raise ProtocolError("the header's lengths do not fit the packet")
    return Packet(sequence, timestamp, source, marked_type & 0x7F, datagram[start:stop], marked_type > 0x7F)


def _ahead(timestamp: int, of: int) -> int:
    """Timestamps wrap at 32 bits."""
    return (timestamp - of + 2**31) % 2**32 - 2**31


@dataclass(frozen=True)
class _Held:
    packet: Packet
    ticks: int  # its length, in the units of the timestamps
    clock_rate: int
    since: float


class JitterBuffer:
    """For one sender. It gives out the packets in order, and the gaps between them."""

    def __init__(self) -> None:
        self._held: dict[int, _Held] = {}
        self._next: int | None = None  # timestamp
        self._sequence = 0
        self._paused = False
        self._without_audio: deque[int] = deque(maxlen=500)  # sequence numbers

    def add(self, packet: Packet, ticks: int, clock_rate: int, now: float) -> None:
        late = self._next is not None and -_LONGEST_FILL * clock_rate < _ahead(packet.timestamp, self._next) < 0
        if self._paused or not late:
            self._held.setdefault(packet.timestamp, _Held(packet, ticks, clock_rate, now))

    def pass_over(self, packet: Packet) -> None:
        """DTMF and comfort noise use up sequence numbers, which must not be taken for lost audio."""
        self._without_audio.append(packet.sequence)

    def pause(self) -> None:
        """The next packet begins a new talk spurt, whatever its timestamp."""
        self._paused = True

    def _gap_before(self, held: _Held) -> Gap:
        if self._next is None:
            return Gap(0, 0)
        seconds = _ahead(held.packet.timestamp, self._next) / held.clock_rate
        skipped = (held.packet.sequence - self._sequence - 1) % 2**16
        if not 0 < seconds < _LONGEST_LOSS:
            return Gap(0, 0)
        missing = skipped - sum((number - self._sequence - 1) % 2**16 < skipped for number in set(self._without_audio))
        lost = min(seconds, missing * held.ticks / held.clock_rate) if skipped < _MOST_MISSING else 0
        if self._paused or seconds > _LONGEST_FILL:
            return Gap(0, lost)
        return Gap(seconds, seconds if lost else 0)

    def release(self, now: float) -> list[Packet | Gap]:
        out: list[Packet | Gap] = []
        while self._held:
            base = next(iter(self._held)) if self._next is None or self._paused else self._next
            first = min(self._held, key=lambda timestamp: _ahead(timestamp, base))
            if first != self._next and now - min(held.since for held in self._held.values()) < REORDER_SECONDS:
                break
            held = self._held.pop(first)
            if first != self._next and (gap := self._gap_before(held)) != Gap(0, 0):
                out.append(gap)
            out.append(held.packet)
            self._next, self._sequence, self._paused = (first + held.ticks) % 2**32, held.packet.sequence, False
        return out
