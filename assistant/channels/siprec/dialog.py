"""One recorded call from its INVITE to its end, which may be that the exchange is simply heard no more."""

import math
import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from assistant.channels.siprec.media import CallMedia, Recorder
from assistant.channels.siprec.messages import Header, SipError, SipMessage, bodies_in, parameter, response_to, written
from assistant.channels.siprec.metadata import MEDIA_TYPES
from assistant.channels.siprec.sdp import OfferedStream, read_offer

METHODS = ("INVITE", "ACK", "BYE", "CANCEL", "OPTIONS", "UPDATE", "INFO")
ABILITIES: tuple[Header, ...] = (
    ("Allow", ", ".join(METHODS)),
    ("Accept", f"application/sdp, {MEDIA_TYPES[0]}, multipart/mixed"),
    ("Supported", "siprec"),
)
_FIRST_REPEAT, _SLOWEST_REPEAT, _REPEATING_SECONDS = 0.5, 4, 32  # T1, T2 and 64 T1 of RFC 3261
_SOUND_DUE_SECONDS = 5


@dataclass(frozen=True)
class Peer:
    """Whence a message came. Vétel sends nowhere else, whatever a header says."""

    host: str
    port: int
    transport: Literal["UDP", "TCP"]
    own_host: str
    own_port: int
    send: Callable[[bytes], None]


@dataclass
class _Repeated:
    """A message that is sent again until it is answered."""

    data: bytes
    sequence: int
    since: float
    due: float
    interval: float = _FIRST_REPEAT

    def is_due(self, now: float) -> bool:
        if now < self.due or now - self.since > _REPEATING_SECONDS:
            return False
        self.interval = min(2 * self.interval, _SLOWEST_REPEAT)
        self.due = now + self.interval
        return True


def _session_timer(request: SipMessage) -> list[Header]:
    """The exchange may refresh the session (RFC 4028). Vétel has its own way to find that it is gone."""
    wanted = request.header("session-expires")
    is_offered = "timer" in request.listed("supported") | request.listed("require")
    if not (is_offered and (seconds := re.match("[0-9]+", wanted))) or parameter(wanted, "refresher") == "uas":
        return []
    return [("Session-Expires", f"{seconds[0]};refresher=uac"), ("Require", "timer")]


class Dialog:
    def __init__(self, recorder: Recorder, call: str, invite: SipMessage, peer: Peer, now: float) -> None:
        self._recorder, self._invite, self._peer = recorder, invite, peer
        self.media, self.tag = CallMedia(recorder, call, peer.own_host), secrets.token_hex(6)
        self._their_sequence, self._own_sequence = -1, 0
        self._unacknowledged: _Repeated | None = None
        self._probe: _Repeated | None = None
        self._last_heard, self._sound_due = now, math.inf
        self._is_disowned = False

    @property
    def _own_address(self) -> str:
        host = str(self._recorder.settings.public_address or self._peer.own_host)
        return f"{f'[{host}]' if ':' in host else host}:{self._peer.own_port}"

    def _take_bodies(self, request: SipMessage) -> list[OfferedStream] | None:
        """All is read before anything changes, so that a request that is refused leaves the call as it was."""
        offer, metadata = None, self.media.metadata
        for kind, body in bodies_in(request):
            if kind == "application/sdp" and request.method != "INFO":
                offer = read_offer(body)
            elif kind in MEDIA_TYPES:
                metadata = metadata.updated(body)
        is_first = self._their_sequence < 0
        if is_first and offer is None:
            raise SipError(488, "the INVITE has no SDP")
        is_removed = offer and not is_first and all(stream.is_removed for stream in offer)
        if offer is not None and not (is_removed or any(stream.types for stream in offer)):
            raise SipError(488, "the call offers no unencrypted G.711, G.722 or linear audio")
        self.media.take(offer, metadata)
        return offer

    def answer(self, request: SipMessage, peer: Peer, now: float) -> bytes:
        """To any request of the call but ACK and BYE."""
        if request.sequence <= self._their_sequence:
            raise SipError(500, "the request is older than the one before it")
        was_on_hold = self.media.is_on_hold
        offer = self._take_bodies(request)
        self._their_sequence, self._peer, self._last_heard, self._probe = request.sequence, peer, now, None
        if was_on_hold and not self.media.is_on_hold:
            self._sound_due = now + _SOUND_DUE_SECONDS
        if offer is None and request.method == "INVITE":
            self.media.offer_to_listen()
        contact = f"<sip:vetel@{self._own_address};transport={peer.transport.lower()}>;+sip.srs"
        headers = [("Contact", contact), *ABILITIES, *_session_timer(request)]
        body = self.media.answer() if offer is not None or request.method == "INVITE" else b""
        response = response_to(
            request, 200, self.tag, headers + [("Content-Type", "application/sdp")] * bool(body), body
        )
        if request.method == "INVITE":
            self._unacknowledged = _Repeated(response, request.sequence, now, now + _FIRST_REPEAT)
        return response

    def acknowledge(self, ack: SipMessage) -> None:
        if self._unacknowledged and ack.sequence == self._unacknowledged.sequence:
            self._unacknowledged = None

    def take_response(self, response: SipMessage, now: float) -> None:
        """Any answer to a probe shows that the exchange is there. Two say that the call is not."""
        if self._probe:
            self._is_disowned = response.first_line.split()[1:2] in (["408"], ["481"])
            self._last_heard, self._probe = now, None

    def _request(self, method: str) -> bytes:
        invite, self._own_sequence = self._invite, self._own_sequence + 1
        target = re.search(r"sips?:[^>\s]+", invite.header("contact") or invite.header("from"))
        headers = [
            ("Via", f"SIP/2.0/{self._peer.transport} {self._own_address};branch=z9hG4bK{secrets.token_hex(8)};rport"),
            *(("Route", value) for name, value in invite.headers if name == "record-route"),
            ("Max-Forwards", "70"),
            ("From", f"{invite.header('to')};tag={self.tag}"),
            ("To", invite.header("from")),
            ("Call-ID", invite.header("call-id")),
            ("CSeq", f"{self._own_sequence} {method}"),
        ]
        return written(f"{method} {target[0] if target else f'sip:{self._peer.host}'} SIP/2.0", headers)

    def _notice_missing_sound(self, now: float) -> None:
        if now > self._sound_due:
            if self.media.last_packet < self._sound_due - _SOUND_DUE_SECONDS and not self.media.is_on_hold:
                self._recorder.complain("a call was answered, but no RTP comes; see that `media_ports` are open")
            self._sound_due = math.inf

    def goes_on(self, now: float) -> bool:
        """A call that has fallen silent is asked after, and is over if that gets no answer in as long again."""
        self.media.poll(now)
        self._notice_missing_sound(now)
        idle, patience = now - max(self._last_heard, self.media.last_packet), self._recorder.settings.idle_seconds
        if idle < patience:
            self._probe = None
        elif self._probe is None:
            self._probe = _Repeated(self._request("OPTIONS"), self._own_sequence, now, now + _FIRST_REPEAT)
            self._peer.send(self._probe.data)
        for waiting in self._unacknowledged, self._probe if self._peer.transport == "UDP" else None:
            if waiting and waiting.is_due(now):
                self._peer.send(waiting.data)
        return not (self._is_disowned or (self._probe and now - self._probe.since > patience))

    def hang_up(self) -> None:
        """So that the exchange, if it is there after all, knows that the call is no longer recorded."""
        self._peer.send(self._request("BYE"))
        self.media.close()
