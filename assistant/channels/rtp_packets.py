"""RTP with G.711 (RFC 3550, RFC 3551), without any I/O: parsing, and putting packets back in order."""

import struct
from dataclasses import dataclass

from assistant.audio.g711 import decode_alaw, decode_ulaw
from assistant.audio.samples import Samples, silence
from assistant.channels.pcm import ProtocolError

RATE = 8_000
_DECODERS = {0: decode_ulaw, 8: decode_alaw}
_RTCP = range(192, 224)
_COMFORT_NOISE, _FIRST_DYNAMIC = 13, 96  # DTMF has a dynamic type
REORDER_SECONDS = 0.12  # how long a missing packet is waited for
_LONGEST_GAP = RATE  # a larger jump in the timestamps begins a new talk spurt


@dataclass(frozen=True)
class Packet:
    sequence: int
    timestamp: int
    source: int
    samples: Samples


def parse(datagram: bytes) -> Packet | None:
    """None for RTCP, DTMF and comfort noise, which hold no speech."""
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
    kind = marked_type & 0x7F
    if kind == _COMFORT_NOISE or kind >= _FIRST_DYNAMIC:
        return None
    if kind not in _DECODERS:
        raise ProtocolError(f"payload type {kind} is not G.711")
    return Packet(sequence, timestamp, source, _DECODERS[kind](datagram[start:stop])) if stop > start else None


def _ahead(timestamp: int, of: int) -> int:
    """Timestamps wrap at 32 bits."""
    return (timestamp - of + 2**31) % 2**32 - 2**31


class JitterBuffer:
    """For one sender. Gives out (samples, lost) in order; what never came is silence of the same length."""

    def __init__(self) -> None:
        self._held: dict[int, tuple[Packet, float]] = {}
        self._next: int | None = None
        self._sequence = 0

    def add(self, packet: Packet, now: float) -> None:
        late = self._next is not None and -_LONGEST_GAP < _ahead(packet.timestamp, self._next) < 0
        if not late:
            self._held.setdefault(packet.timestamp, (packet, now))

    def release(self, now: float) -> list[tuple[Samples, bool]]:
        out = []
        while self._held:
            base = next(iter(self._held)) if self._next is None else self._next
            first = min(self._held, key=lambda timestamp: _ahead(timestamp, base))
            if first != self._next and now - min(since for _, since in self._held.values()) < REORDER_SECONDS:
                break
            packet, gap = self._held.pop(first)[0], 0 if self._next is None else _ahead(first, self._next)
            if 0 < gap <= _LONGEST_GAP:  # with no number skipped, the sender only left out a silence
                out.append((silence(gap / RATE, RATE), packet.sequence != (self._sequence + 1) % 2**16))
            out.append((packet.samples, False))
            self._next, self._sequence = (first + len(packet.samples)) % 2**32, packet.sequence
        return out

    def restart(self) -> None:
        """After a pause, the next packet begins a new talk spurt whatever its timestamp."""
        self._next = None
