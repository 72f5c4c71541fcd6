"""Gives each SIP message to its call, and answers a request that comes twice as it did the first time."""

import hashlib
import logging
import secrets
import time
from pathlib import Path

from assistant.channels.open_calls import OpenCalls
from assistant.channels.siprec import messages
from assistant.channels.siprec.dialog import ABILITIES, METHODS, Dialog, Peer
from assistant.channels.siprec.media import Recorder
from assistant.channels.siprec.messages import SipError, SipMessage, parameter, response_to

_log = logging.getLogger(__name__)
MAX_CALLS = 256
_MOST_REMEMBERED, _REMEMBERED_SECONDS = 2_048, 32
_EXTENSIONS = {"siprec", "timer", "100rel"}
_LAST_PACKETS_SECONDS = 0.15  # a BYE may overtake them
_CallKey = tuple[str, str]  # the Call-ID, and the exchange's tag


def _is_for_recording(invite: SipMessage) -> bool:
    is_declared = "siprec" in invite.listed("require") or "+sip.src" in invite.header("contact").lower()
    return is_declared or b"application/rs-metadata" in invite.body.lower()


class Switchboard:
    def __init__(self, recorder: Recorder, open_calls: OpenCalls) -> None:
        self._recorder, self._open_calls, self._tag = recorder, open_calls, secrets.token_hex(6)
        self._calls: dict[_CallKey, tuple[Dialog, Path]] = {}
        self._ending: dict[Dialog, float] = {}
        self._answered: dict[tuple[str, ...], tuple[float, bytes]] = {}
        self._complained, self.is_closed = 0.0, False

    def receive(self, data: bytes, peer: Peer) -> None:
        message, now = SipMessage.of(data).received_from(peer.host, peer.port), time.monotonic()
        try:
            if not self._recorder.settings.admits(peer.host):
                raise SipError(403, "the address is not allowed")
            if len(data) > messages.MAX_BYTES:
                raise messages.too_large()
            if message.is_response:
                if call := self._calls.get((message.header("call-id"), parameter(message.header("to"), "tag"))):
                    call[0].take_response(message, now)
            elif response := self._answer_once(messages.checked(message), peer, now):
                peer.send(response)
        except SipError as error:
            self.refuse(message, error, peer)

    def refuse(self, message: SipMessage, error: SipError, peer: Peer) -> None:
        """A call of the exchange's that is refused goes unheard, so the screen tells of it."""
        if time.monotonic() - self._complained > 1:
            self._complained = time.monotonic()
            about = {"channel": self._recorder.health.name, "peer": peer.host, "reason": str(error)}
            _log.warning("SIP message refused", extra=about)
        if message.method == "INVITE" and error.status != 403:
            self._recorder.complain(f"a call was refused: {error}")
        if not message.is_response and message.method != "ACK":
            peer.send(messages.refusal_of(message, error, self._tag))

    def _answer_once(self, request: SipMessage, peer: Peer, now: float) -> bytes:
        call = request.header("call-id"), parameter(request.header("from"), "tag")
        if request.method == "ACK":
            if call in self._calls:
                self._calls[call][0].acknowledge(request)
            return b""
        transaction = (*call, parameter(request.header("via"), "branch"), str(request.sequence))
        if (*transaction, request.method) not in self._answered:
            if request.method == "CANCEL" and (*transaction, "INVITE") in self._answered:
                response = response_to(request, 200, self._calls[call][0].tag if call in self._calls else self._tag)
            else:
                response = self._answer(request, call, peer, now)
            self._answered[*transaction, request.method] = now, response
            if len(self._answered) > _MOST_REMEMBERED:
                del self._answered[next(iter(self._answered))]
        return self._answered[*transaction, request.method][1]

    def _answer(self, request: SipMessage, call: _CallKey, peer: Peer, now: float) -> bytes:
        tag = parameter(request.header("to"), "tag")
        if request.method not in METHODS:
            raise SipError(405, "a recorder does not take this method", *ABILITIES)
        if unknown := request.listed("require") - _EXTENSIONS:
            raise SipError(
                420, "an extension is required that Vetel lacks", ("Unsupported", ", ".join(sorted(unknown)))
            )
        if request.method == "OPTIONS" and not tag:
            return response_to(request, 200, self._tag, ABILITIES)
        if request.method == "INVITE" and not tag:
            return self._begin(request, call, peer, now)
        if call not in self._calls or tag != self._calls[call][0].tag:
            raise SipError(481, "no such call is being recorded")
        if request.method == "BYE":
            self._ending[self._forget(call)] = now + _LAST_PACKETS_SECONDS
            return response_to(request, 200, tag)
        return self._calls[call][0].answer(request, peer, now)

    def _begin(self, invite: SipMessage, call: _CallKey, peer: Peer, now: float) -> bytes:
        if call in self._calls:
            raise SipError(482, "this call is being recorded already")
        if not _is_for_recording(invite):
            raise SipError(421, "it is an ordinary call, and no recording session", ("Require", "siprec"))
        if len(self._calls) >= MAX_CALLS:
            raise SipError(503, f"there are more than the limit of {MAX_CALLS} calls")
        name = hashlib.sha256(" ".join(call).encode()).hexdigest()[:12]
        dialog = Dialog(self._recorder, name, invite, peer, now)
        try:
            response = dialog.answer(invite, peer, now)
        except SipError:
            dialog.media.close()
            raise
        self._calls[call] = dialog, self._open_calls.begin(name)
        return response

    def _forget(self, call: _CallKey) -> Dialog:
        dialog, note = self._calls.pop(call)
        self._open_calls.end(note)
        return dialog

    def poll(self, now: float) -> None:
        for call in [call for call, (dialog, _) in self._calls.items() if not dialog.goes_on(now)]:
            self._forget(call).hang_up()
            self._recorder.health.note("interrupted", self._recorder.live.clock.now(), "1")
        for dialog in [dialog for dialog, at in self._ending.items() if at < now]:
            del self._ending[dialog]
            dialog.media.close()
        while self._answered and next(iter(self._answered.values()))[0] < now - _REMEMBERED_SECONDS:
            del self._answered[next(iter(self._answered))]

    def close(self) -> None:
        """The calls may well go on, so their notes stay for the next start."""
        self.is_closed = True
        for dialog, _ in self._calls.values():
            dialog.hang_up()
        for dialog in self._ending:
            dialog.media.close()
