"""Audio that comes in over HTTP: push-to-talk, and call uploads."""

import asyncio
import logging
from contextlib import suppress

from aiohttp import BodyPartReader, WSCloseCode, WSMsgType, web
from aiohttp.http_exceptions import HttpProcessingError
from pydantic import Field

from assistant.audio.recording import MAX_RATE, MIN_RATE
from assistant.channels import rdio
from assistant.channels.pcm import MAX_CHUNK_BYTES, PcmReader, ProtocolError
from assistant.live.intake import Waiting
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.web.api.watching import open_socket
from assistant.web.routing import PUBLIC, Call, Form, Refused, route

_log = logging.getLogger(__name__)
MAX_UPLOADS = 16  # at once
_MAX_PARTS, _MAX_FIELD_BYTES, _UPLOAD_SECONDS = 64, 64 * 1024, 60


class Talk(Form):
    rate: int = Field(16_000, ge=MIN_RATE, le=MAX_RATE)
    stereo: bool = Field(False, description="The dispatcher is on the left")
    speaker: str = Field("", max_length=60, description="A person speaks as one of their own roles")
    channel: str = Field("radio", max_length=40, pattern=r"^[^/]+$")


def _speakers(call: Call, query: Talk) -> tuple[str, ...]:
    if "channel" in call.user.roles:
        return (DISPATCHER, CREW) if query.stereo else (query.speaker,)
    speaker = query.speaker or (DISPATCHER if DISPATCHER in call.user.roles else CREW)
    if query.stereo or speaker not in call.user.roles & {DISPATCHER, CREW}:
        raise Refused(403, "one may speak only in one's own role", "speaker")
    return (speaker,)


async def _answer(socket: web.WebSocketResponse, spoken: list[Waiting]) -> None:
    """A task of its own, because aiohttp closes a socket whose handler is too busy to read the pongs."""
    for waiting in spoken:
        await asyncio.shield(waiting.heard)
    with suppress(ConnectionError):
        await socket.send_json({"type": "heard"})


@route("GET", "/api/v1/lines/{line}/talk", ("dispatcher", "crew", "channel"))
async def talk(call: Call, query: Talk) -> web.WebSocketResponse:
    """WebSocket: binary frames of 16-bit little-endian audio.

    Any text frame means that the key is released; it is answered with `heard` once all before it has been judged.
    """
    live, speakers = call.live, _speakers(call, query)
    if query.channel not in ("radio", *(health.name for health in live.channels)):
        raise Refused(422, "this line has no such channel", "channel")
    async with open_socket(call, MAX_CHUNK_BYTES) as socket:
        feed = live.open_feed(live.channel(query.channel), speakers)
        pcm, answers = PcmReader(query.rate, len(speakers)), set[asyncio.Task[None]]()
        try:
            async for message in socket:
                if message.type == WSMsgType.BINARY:
                    samples = pcm.read(message.data)
                    feed.push(samples.reshape(-1, len(speakers)), pcm.rate)
                    await asyncio.sleep(0)
                elif message.type == WSMsgType.TEXT:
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
            feed.close()
    return socket


async def _read_form(request: web.Request) -> tuple[dict[str, str], bytes]:
    """In any order: trunk-recorder sends the audio before the key."""
    fields, audio, parts = {}, b"", 0
    async for part in await request.multipart():
        if not isinstance(part, BodyPartReader) or (parts := parts + 1) > _MAX_PARTS:
            raise ValueError("too many or nested parts")
        data, limit = bytearray(), rdio.MAX_UPLOAD_BYTES if part.name == "audio" else _MAX_FIELD_BYTES
        while not part.at_eof():
            data += await part.read_chunk(1 << 16)
            if len(data) > limit:
                raise Refused(413, f"{part.name} is larger than the limit of {limit} bytes", part.name)
        if part.name == "audio":
            audio = bytes(data)
        else:
            fields[part.name or ""] = data.decode(errors="replace")
    return fields, audio


@route("POST", "/api/call-upload", PUBLIC)
async def call_upload(call: Call) -> web.Response:
    """rdio-scanner's call upload. Its `key` field is an API key with the role `channel`; replies are plain text."""
    if call.site.uploads >= MAX_UPLOADS:
        raise Refused(503, f"more than {MAX_UPLOADS} uploads at once")
    call.site.uploads += 1
    try:
        try:
            if not call.request.content_type.startswith("multipart/"):
                return web.Response(status=401, text="Invalid API key: send it in a multipart form.\n")
            fields, audio = await asyncio.wait_for(_read_form(call.request), _UPLOAD_SECONDS)
        except (ValueError, AssertionError, HttpProcessingError, TimeoutError) as error:
            return web.Response(status=400, text=f"Invalid multipart form: {error}\n")
        sender = call.site.accounts.holder(fields.get("key", "").strip(), "key")
        if sender is None or "channel" not in sender.roles:
            return web.Response(status=401, text="Invalid API key.\n")
        await rdio.upload(call.site.channels.talkgroups, fields, audio)
        return web.Response(text=f"{rdio.IMPORTED}\n")
    except rdio.Incomplete as error:
        return web.Response(status=417, text=f"{error}\n")
    finally:
        call.site.uploads -= 1
