"""Voices over WebSockets: speaking into a line, and listening to it."""

import asyncio
import logging
import time
from contextlib import suppress

from aiohttp import WSCloseCode, WSMsgType, web
from pydantic import Field

from assistant.audio.recording import MAX_RATE, MIN_RATE
from assistant.audio.samples import silence
from assistant.channels.pcm import MAX_CHUNK_BYTES, PcmReader, ProtocolError
from assistant.live.judging.intake import Waiting
from assistant.live.recording.feed import Feed
from assistant.live.recording.relay import Listener, Relay, Talker
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.web.api.watching import SEND_SECONDS, open_socket, until_one_ends
from assistant.web.routing import STAFF, ApiCall, Form, Refused, route, user_of

_log = logging.getLogger(__name__)
_CHECK_SECONDS = 1  # between checks that the account still exists
_UNCHECKED_BYTES = 1600  # of audio between such checks, which is 0.1 s at 8 kHz
_WAIT_SECONDS = 0.6  # for a busy channel to come free
_CUT_SECONDS = 0.3  # of lost audio, which marks where a speaker was cut off
_DEVICE = Field("", max_length=40, description="Any name for this page. It is not sent its own voice")


class Talk(Form):
    rate: int = Field(16_000, ge=MIN_RATE, le=MAX_RATE)
    stereo: bool = Field(False, description="The dispatcher is on the left")
    speaker: str = Field("", max_length=60, description="A person speaks as one of their own roles")
    channel: str = Field("radio", max_length=40, pattern=r"^[^/]+$")
    device: str = _DEVICE


class Listen(Form):
    role: str = Field("", max_length=60, description="dispatcher or crew: as whom speakers are told that one listens")
    channel: str = Field("", max_length=40, description="For staff: a channel to hear besides push-to-talk")
    device: str = _DEVICE


def _speakers(call: ApiCall, query: Talk) -> tuple[str, ...]:
    if "channel" in call.user.roles:
        return (DISPATCHER, CREW) if query.stereo else (query.speaker,)
    speaker = query.speaker or (DISPATCHER if DISPATCHER in call.user.roles else CREW)
    if query.stereo or speaker not in call.user.roles & {DISPATCHER, CREW}:
        raise Refused(403, "one may speak only in one's own role", "speaker")
    return (speaker,)


def _check_channel(call: ApiCall, name: str) -> None:
    if name not in ("radio", *(health.name for health in call.live.channels)):
        raise Refused(422, "this line has no such channel", "channel")


async def _answer(socket: web.WebSocketResponse, spoken: list[Waiting]) -> None:
    """A task of its own, because aiohttp closes a socket whose handler is too busy to read the pongs."""
    for waiting in spoken:
        await asyncio.shield(waiting.heard)
    with suppress(ConnectionError):
        await socket.send_json({"type": "heard"})


class _Button:
    """One socket's push-to-talk. What the others could not hear is not judged either."""

    def __init__(self, socket: web.WebSocketResponse, relay: Relay, talker: Talker, feed: Feed) -> None:
        self._socket, self._relay, self._talker, self._feed = socket, relay, talker, feed
        self._state, self._audience = "released", -1

    async def notice_break_in(self, rate: int) -> None:
        if self._state == "on_air" and not self._relay.goes_on(self._talker):
            self._state = "cut_off"
            self._feed.lose(_CUT_SECONDS)
            self._feed.push(silence(_CUT_SECONDS, rate), rate)
            self._feed.flush()
            await self._socket.send_json({"type": "cut_off"})

    async def _gets_the_channel(self) -> bool:
        """A quick answer begins while the other's key is still going up. Its sound waits in the socket meanwhile."""
        deadline = time.monotonic() + _WAIT_SECONDS
        while not self._relay.press(self._talker):
            if time.monotonic() > deadline:
                return False
            await asyncio.sleep(_WAIT_SECONDS / 20)
        return True

    async def lets_through(self, rate: int) -> bool:
        if self._state == "released":
            self._state, self._audience = "on_air" if await self._gets_the_channel() else "busy", -1
            if self._state == "busy":
                await self._socket.send_json({"type": "busy"})
        await self.notice_break_in(rate)
        if self._state != "on_air":
            return False
        if (audience := self._relay.audience(self._talker)) != self._audience:
            self._audience = audience
            await self._socket.send_json({"type": "on_air", "listeners": audience})
        return True

    def release(self) -> None:
        self._state = "released"
        self._relay.release(self._talker)


@route("GET", "/api/v1/lines/{line}/talk", ("dispatcher", "crew", "channel"))
async def talk(call: ApiCall, query: Talk) -> web.WebSocketResponse:
    """WebSocket: binary frames of 16-bit little-endian audio.

    Any text frame means that the key is released; it is answered with `heard` once all before it has been judged.
    With a `device` it is push-to-talk: the voice is relayed, and the speaker is told `on_air` with the number of
    `listeners`, or `busy`, or `cut_off`.
    """
    live, speakers = call.live, _speakers(call, query)
    _check_channel(call, query.channel)
    talker = Talker(speakers[0], query.device) if query.device and not query.stereo else None
    async with open_socket(call, MAX_CHUNK_BYTES) as socket:
        feed = live.open_feed(live.channel(query.channel), speakers, talker=talker)
        button = talker and _Button(socket, live.relay, talker, feed)
        pcm, answers, unchecked = PcmReader(query.rate, len(speakers)), set[asyncio.Task[None]](), 0
        try:
            async for message in socket:
                unchecked += len(message.data) if message.type == WSMsgType.BINARY else _UNCHECKED_BYTES
                if unchecked >= _UNCHECKED_BYTES:
                    unchecked = 0
                    if user_of(call.request) != call.user:
                        raise ProtocolError("the account or key is no longer valid")
                if message.type == WSMsgType.BINARY:
                    samples = pcm.read(message.data)
                    if not button or await button.lets_through(pcm.rate):
                        feed.push(samples.reshape(-1, len(speakers)), pcm.rate)
                    await asyncio.sleep(0)
                elif message.type == WSMsgType.TEXT:
                    if button:
                        await button.notice_break_in(pcm.rate)
                        button.release()
                    feed.flush()
                    answers.add(answer := asyncio.create_task(_answer(socket, list(live.intake.waiting.values()))))
                    answer.add_done_callback(answers.discard)
                else:
                    raise ProtocolError(str(message.data))
        except (ProtocolError, ConnectionError) as error:
            _log.warning("connection ended", extra={"channel": query.channel, "reason": str(error)})
            await socket.close(code=WSCloseCode.POLICY_VIOLATION, message=str(error).encode()[:120])
        finally:
            for answer in list(answers):
                answer.cancel()
            if button:
                button.release()
            feed.close()
    return socket


@route("GET", "/api/v1/lines/{line}/listen", (*STAFF, "crew"))
async def listen(call: ApiCall, query: Listen) -> web.WebSocketResponse:
    """WebSocket: voices as they are spoken, and an empty frame each second. Listening to a channel is logged.

    Each binary frame is the number of its source in 32 bits, and then 16-bit samples at 16 kHz, all little-endian.
    """
    live = call.live
    if query.role and query.role not in call.user.roles & {DISPATCHER, CREW}:
        raise Refused(403, "one may listen only in one's own role", "role")
    if query.channel:
        if call.user.roles.isdisjoint(STAFF):
            raise Refused(403, "only a dispatcher or a supervisor may listen to a channel", "channel")
        _check_channel(call, query.channel)
        subject = f"{live.line.id} {query.channel}"
        call.service.journal.queue(lambda archive: archive.log_access("listen", call.user.name, subject))
        await call.service.journal.flush()
    listener = Listener(query.role, query.device, query.channel)

    async def carry(socket: web.WebSocketResponse) -> None:
        while True:
            frame = await listener.frames.get()
            async with asyncio.timeout(SEND_SECONDS):
                await socket.send_bytes(frame)

    async def while_signed_in() -> None:
        while user_of(call.request) == call.user:
            listener.take(b"")
            await asyncio.sleep(_CHECK_SECONDS)

    async with open_socket(call) as socket:
        with live.relay.listening(listener):
            await until_one_ends(call, socket, carry(socket), while_signed_in())
    return socket
