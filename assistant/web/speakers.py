"""The three kinds of client on a `talk` socket: a plain source, push-to-talk, and push-to-talk that can resume."""

import asyncio
import secrets
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import TypeAdapter

from assistant.audio.samples import Samples
from assistant.audio.stretch import Caller
from assistant.audio.voice_codecs import ALAW_RATE, OPUS_RATE, AlawDecoder, Codec, OpusDecoder
from assistant.channels.pcm import PcmReader, ProtocolError
from assistant.live.recording.relay import Talker
from assistant.live.talking.press import Press, Reader
from assistant.live.voice_messages import (
    Delivered,
    Judged,
    KeyDown,
    KeyMessage,
    KeyUp,
    OffAir,
    OnAir,
    Received,
    ServerTime,
)
from assistant.web.routing import ApiCall
from assistant.web.sockets import Socket, parsed

OLDEST_SECONDS = 3600  # of a press that is still taken
_AHEAD_SECONDS = 5  # by which a client's idea of the server's clock may run ahead
_BEAT_SECONDS, _BETWEEN_RECEIPTS_SECONDS = 1, 0.5
Parting = Literal["hung_up", "lost", "refused"]
_KEY_MESSAGES: TypeAdapter[KeyDown | KeyUp] = TypeAdapter(KeyMessage)


@dataclass(frozen=True)
class Microphone:
    channel: str
    parties: tuple[str, ...]
    codec: Codec
    rate: int
    caller: Callable[[], Caller]  # a crew may sign on anew while its socket is open

    def reader(self) -> Reader:
        sides = len(self.parties)
        if self.codec == "pcm":
            pcm = PcmReader(self.rate, sides)
            return lambda frame: (pcm.read(frame), pcm.rate)
        decoder, rate = (OpusDecoder(sides), OPUS_RATE) if self.codec == "opus" else (AlawDecoder(), ALAW_RATE)

        def read(frame: bytes) -> tuple[Samples, int]:
            if len(samples := decoder.read(frame)) % sides:
                raise ProtocolError("a stereo frame must hold as many samples of each side")
            return samples, rate

        return read


class _Client:
    def __init__(self, call: ApiCall, socket: Socket, microphone: Microphone) -> None:
        self._call, self._live, self._socket, self._microphone = call, call.live, socket, microphone
        self._answers: set[asyncio.Task[None]] = set()

    def _meanwhile(self, answer: Coroutine[Any, Any, None]) -> None:
        """In a task of its own, because aiohttp closes a socket whose handler is too busy to read the pongs."""

        def ended(task: asyncio.Task[None]) -> None:
            self._answers.discard(task)
            with suppress(asyncio.CancelledError, ConnectionError, TimeoutError):
                task.result()

        self._answers.add(task := asyncio.create_task(answer))
        task.add_done_callback(ended)

    async def _say_when_judged(self) -> None:
        for waiting in list(self._live.intake.waiting.values()):
            await asyncio.shield(waiting.heard)
        await self._socket.tell(Judged())

    def _new_press(self, caller: Caller) -> Press:
        own = self._microphone
        return Press(self._live, own.channel, Talker(own.parties[0], caller), own.reader())

    def leave(self, parting: Parting) -> None:
        for answer in list(self._answers):
            answer.cancel()


class PlainSource(_Client):
    def __init__(self, call: ApiCall, socket: Socket, microphone: Microphone) -> None:
        super().__init__(call, socket, microphone)
        self._feed = self._live.open_feed(self._live.channel(microphone.channel), microphone.parties)
        self._feed.expect_stalls()
        self._read = microphone.reader()

    async def take_audio(self, frame: bytes) -> None:
        samples, rate = self._read(frame)
        self._feed.push(samples.reshape(-1, len(self._microphone.parties)), rate)

    async def take_text(self, text: str) -> None:
        self._feed.flush()
        self._meanwhile(self._say_when_judged())

    def leave(self, parting: Parting) -> None:
        super().leave(parting)
        if parting != "hung_up":
            self._feed.flush("broke_off")
        self._feed.close()


class Button(_Client):
    """Its first audio presses the key."""

    _press: Press | None = None
    _told: OnAir | OffAir | None = None

    async def _tell_of(self, press: Press) -> None:
        news: OnAir | OffAir = OnAir(listeners=press.listeners if press.state == "on_air" else 0)
        if press.state == "busy" or press.state == "cut_off":
            news = OffAir(type=press.state)
        if news != self._told:
            self._told = news
            await self._socket.tell(news)

    async def take_audio(self, frame: bytes) -> None:
        if self._press is None or self._press.is_released:
            caller = self._microphone.caller().but(press=secrets.token_hex(8))
            self._press, self._told = self._new_press(caller), None
            self._call.service.presses.add(self._press)
        await self._press.take(frame)
        await self._tell_of(self._press)

    async def take_text(self, text: str) -> None:
        if self._press and not self._press.is_released:
            self._press.release()
            if self._press.state == "cut_off":
                await self._tell_of(self._press)
        self._meanwhile(self._say_when_judged())

    def leave(self, parting: Parting) -> None:
        super().leave(parting)
        if self._press is None:
            return
        if parting == "lost":
            self._press.break_off()
        elif parting == "refused":
            self._press.give_up()
        self._press.release()


class ResumableButton(_Client):
    """Its press goes on when its socket ends, for the client may be back on another."""

    def __init__(self, call: ApiCall, socket: Socket, microphone: Microphone) -> None:
        super().__init__(call, socket, microphone)
        self._press: Press | None = None
        self._next_frame = 0
        self._told: tuple[object, float] = None, 0.0
        self._meanwhile(self._beat())

    async def _beat(self) -> None:
        while self._call.is_still_signed_in:
            await self._socket.tell(ServerTime(now=self._live.clock.now()))
            await asyncio.sleep(_BEAT_SECONDS)
        await self._socket.refuse(ProtocolError("the account or key is no longer valid"))

    async def _acknowledge(self, press: Press, at_once: bool = False) -> None:
        news, now = (press.state, press.listeners), time.monotonic()
        if at_once or news != self._told[0] or now - self._told[1] >= _BETWEEN_RECEIPTS_SECONDS:
            self._told = news, now
            await self._socket.tell(Received(id=press.id, frames=press.frames, state=news[0], listeners=news[1]))

    def _find_or_begin(self, down: KeyDown) -> Press:
        now, presses, caller = self._live.clock.now(), self._call.service.presses, self._microphone.caller()
        key = self._live.line.id, caller.account, caller.device, down.id
        if down.at is not None and not now - OLDEST_SECONDS <= down.at <= now + _AHEAD_SECONDS:
            raise ProtocolError("at: it must lie within the last hour, in Unix seconds by the server's clock")
        if press := presses.find(key):
            if down.first > press.frames and not press.is_released:
                raise ProtocolError(f"first: only {press.frames} frames of this press have come")
            press.goes_on_at(down.first, down.at or 0)
            return press
        press = self._new_press(caller.but(press=down.id))
        press.keeps_its_audio(down.first, now if down.at is None else down.at, down.clipped)
        presses.add(press, key)
        return press

    def _pressed(self) -> Press:
        if self._press is None:
            raise ProtocolError("send `press` first")
        return self._press

    async def take_audio(self, frame: bytes) -> None:
        press, self._next_frame = self._pressed(), self._next_frame + 1
        await press.take(frame, self._next_frame - 1)
        await self._acknowledge(press)

    async def _say_when_delivered(self, press: Press) -> None:
        await self._say_when_judged()
        await self._socket.tell(Delivered(id=press.id, hearers=await press.hearers()))

    async def take_text(self, text: str) -> None:
        message = parsed(_KEY_MESSAGES, text)
        if isinstance(message, KeyDown):
            self._press, self._next_frame = self._find_or_begin(message), message.first
            await self._acknowledge(self._press, at_once=True)
            return
        press, self._press = self._pressed(), None
        if not message.whole:
            press.break_off()
        press.release()
        await self._acknowledge(press, at_once=True)
        self._meanwhile(self._say_when_delivered(press))

    def leave(self, parting: Parting) -> None:
        super().leave(parting)
        if self._press and parting == "refused":
            self._press.give_up()


Speaker = PlainSource | Button | ResumableButton
