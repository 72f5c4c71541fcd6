"""A recording as a reply, whole or in the range that a player asks for."""

import re

from aiohttp import web

WAV_ANSWERS = {200: ("audio/wav",), 206: ("audio/wav",), 416: ()}


def wav_reply(request: web.Request, wav: bytes) -> web.Response:
    """A range that cannot be read, or several, is passed over, as RFC 9110 allows."""
    asked = re.fullmatch(r"bytes=(\d{0,18})-(\d{0,18})", request.headers.get("Range", "").strip(), re.ASCII | re.I)
    first, last = asked.groups() if asked and "If-Range" not in request.headers else ("", "")
    headers, size = {"Accept-Ranges": "bytes"}, len(wav)
    if not (first or last) or (first and last and int(last) < int(first)):
        return web.Response(body=wav, content_type="audio/wav", headers=headers)
    start = int(first) if first else max(0, size - int(last))
    stop = min(size, int(last) + 1) if first and last else size
    if start >= size:
        return web.Response(status=416, headers=headers | {"Content-Range": f"bytes */{size}"})
    headers["Content-Range"] = f"bytes {start}-{stop - 1}/{size}"
    return web.Response(status=206, body=wav[start:stop], content_type="audio/wav", headers=headers)
