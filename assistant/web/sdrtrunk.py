"""SDRTrunk sends Content-Type twice with its uploads, and aiohttp refuses such a request before any route sees it."""

import asyncio

_REQUEST = b"POST /api/call-upload "


def without_second_content_type(data: bytes) -> bytes:
    head, gap, body = data.partition(b"\r\n\r\n")
    rows = head.split(b"\r\n")
    types = [row for row in rows if row.lower().startswith(b"content-type:")]
    if len(types) < 2:
        return data
    kept = next((row for row in types if b"multipart/" in row.lower()), types[0])
    first = rows.index(kept)
    return b"\r\n".join(row for at, row in enumerate(rows) if at == first or row not in types) + gap + body


class Lenient(asyncio.Protocol):
    """Stands in front of aiohttp's protocol, and changes nothing but the head of a call upload."""

    def __init__(self, inner: asyncio.Protocol) -> None:
        self._inner = inner

    def data_received(self, data: bytes) -> None:
        self._inner.data_received(without_second_content_type(data) if data.startswith(_REQUEST) else data)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._inner.connection_made(transport)

    def connection_lost(self, exc: Exception | None) -> None:
        self._inner.connection_lost(exc)

    def eof_received(self) -> bool | None:
        return self._inner.eof_received()

    def pause_writing(self) -> None:
        self._inner.pause_writing()

    def resume_writing(self) -> None:
        self._inner.resume_writing()
