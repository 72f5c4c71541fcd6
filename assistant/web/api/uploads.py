"""Calls that a radio scanner uploads."""

import asyncio

from aiohttp import BodyPartReader, web
from aiohttp.http_exceptions import HttpProcessingError

from assistant.channels import rdio
from assistant.web.refusals import Refused
from assistant.web.routing import PUBLIC, ApiCall, route

MAX_UPLOADS = 16  # at once
_MAX_PARTS, _MAX_FIELD_BYTES, _UPLOAD_SECONDS = 64, 64 * 1024, 60
_PLAIN_ANSWERS = dict.fromkeys((200, 400, 401, 417), ("text/plain",))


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
                raise Refused(413, "part_too_large", part.name or "", part=part.name, most=limit)
        if part.name == "audio":
            audio = bytes(data)
        else:
            fields[part.name or ""] = data.decode(errors="replace")
    return fields, audio


@route("POST", "/api/call-upload", PUBLIC, uploads=("multipart/form-data",), answers=_PLAIN_ANSWERS)
async def call_upload(call: ApiCall) -> web.Response:
    """rdio-scanner's call upload. Its `key` field is an API key with the role `channel`; replies are plain text."""
    if call.site.uploads >= MAX_UPLOADS:
        raise Refused(503, "too_many_uploads", most=MAX_UPLOADS)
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
        groups = [own for own in call.site.channels.talkgroups if sender.may_see(own.taker.live.line.id)]
        await rdio.upload(groups, fields, audio)
        return web.Response(text=f"{rdio.IMPORTED}\n")
    except rdio.Incomplete as error:
        return web.Response(status=417, text=f"{error}\n")
    finally:
        call.site.uploads -= 1
