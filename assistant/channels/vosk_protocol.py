"""vosk-server's WebSocket protocol, so that existing Vosk clients get Hungarian railway speech unchanged."""

import json
import logging
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from itertools import count
from typing import Any

from aiohttp import WSCloseCode, WSMsgType, web

from assistant.channels.pcm import MAX_CHUNK_BYTES, MAX_CONNECTIONS, PcmReader, ProtocolError, checked_rate
from assistant.live.health import ChannelHealth
from assistant.live.judging.intake import Waiting
from assistant.live.line import LiveLine
from assistant.live.recording.feed import Feed
from assistant.live.recording.preview import Preview
from assistant.live.settings import VoskChannel, split_address

_log = logging.getLogger(__name__)
_DEFAULT_RATE = 8_000
_IDLE_SECONDS = 300  # not a heartbeat: no pong is read while a result is awaited


class _Session:
    def __init__(self, feed: Feed, preview: Preview) -> None:
        self._preview = preview
        self._feed, self._pcm, self._alternatives = feed, PcmReader(_DEFAULT_RATE), False

    async def _final(self, done: Sequence[Waiting]) -> dict[str, Any]:
        words = []
        origin = self._feed.sides.origin
        for event in [event for waiting in done for event in await waiting.heard]:
            offset = event.at - origin
            doubted = {at for other in event.transcript.alternatives for at in range(other.start, other.stop)}
            for at, word in enumerate(event.transcript.words):
                confidence = 0.25 if word.sounded_out or not word.clear else 0.5 if at in doubted else 1.0
                times = {"start": round(offset + word.start, 2), "end": round(offset + word.end, 2)}
                words.append({"conf": confidence, **times, "word": word.text.lower()})
        result = ({"result": words} if words else {}) | {"text": " ".join(str(word["word"]) for word in words)}
        return {"alternatives": [result | {"confidence": 1.0}]} if self._alternatives else result

    async def audio(self, chunk: bytes) -> dict[str, Any]:
        done = self._feed.push(self._pcm.read(chunk), self._pcm.rate)
        return await self._final(done) if done else {"partial": self._preview.words_of(self._feed).lower()}

    async def command(self, text: str) -> tuple[dict[str, Any] | None, bool]:
        """The reply if one is due, and whether the connection ends. `phrase_list` is ignored: the phrasebook rules."""
        try:
            message = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise ProtocolError("a text frame must be JSON") from error
        if isinstance(message, dict) and isinstance(config := message.get("config"), dict):
            if "model" in config:
                raise ProtocolError("a client may not choose the model")
            self._pcm.rate = checked_rate(config.get("sample_rate", self._pcm.rate))
            self._alternatives = bool(config.get("max_alternatives"))
            return None, False
        if isinstance(message, dict) and message.keys() & {"eof", "reset"}:
            return await self._final(self._feed.flush()), "eof" in message
        raise ProtocolError("expected config, reset or eof")


def _is_web_page(request: web.BaseRequest) -> bool:
    """Any page open on an allowed machine could connect. Some Vosk clients send an Origin, but no browser's name."""
    return "Origin" in request.headers and request.headers.get("User-Agent", "").startswith("Mozilla")


@asynccontextmanager
async def listen(settings: VoskChannel, live: LiveLine, health: ChannelHealth) -> AsyncIterator[int]:
    """Yields the port."""
    calls = count(int(live.clock.now()))

    async def serve(request: web.BaseRequest) -> web.StreamResponse:
        if not settings.admits(request.remote or "0.0.0.0") or _is_web_page(request):
            return web.Response(status=403, text="not allowed")
        if health.calls >= MAX_CONNECTIONS:
            return web.Response(status=503, text=f"more than {MAX_CONNECTIONS} connections")
        socket = web.WebSocketResponse(max_msg_size=MAX_CHUNK_BYTES, receive_timeout=_IDLE_SECONDS)
        await socket.prepare(request)
        one_side = settings.speaker or sum(other.name == health.name for other in live.channels) > 1
        feed = live.open_feed(health, settings.speaker, "" if one_side else str(next(calls)))
        feed.wait_for_audio()  # only a frame may bring a result, so only the audio may end a transmission
        session = _Session(feed, live.preview)
        try:
            async for message in socket:
                if message.type == WSMsgType.ERROR:
                    raise ProtocolError(str(message.data))
                reply, last = (
                    (await session.audio(message.data), False)
                    if message.type == WSMsgType.BINARY
                    else await session.command(message.data)
                )
                if reply:
                    await socket.send_str(json.dumps(reply, ensure_ascii=False))
                if last:
                    await socket.close()
        except (ProtocolError, ConnectionError, TimeoutError) as error:
            _log.warning(
                "connection ended",
                extra={"channel": health.name, "peer": request.remote, "reason": str(error) or "timed out"},
            )
            await socket.close(code=WSCloseCode.POLICY_VIOLATION, message=str(error).encode()[:120])
        finally:
            feed.close()
        return socket

    runner = web.ServerRunner(web.Server(serve, access_log=None), shutdown_timeout=0.2)
    await runner.setup()
    try:
        await web.TCPSite(runner, *split_address(settings.listen)).start()
        yield runner.addresses[0][1]
    finally:
        await runner.cleanup()
