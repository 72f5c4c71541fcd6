"""What all the WebSockets share: their limit, their sending, and their end."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from typing import Any, TypeVar

from aiohttp import WSCloseCode, WSMsgType, web
from pydantic import BaseModel, TypeAdapter, ValidationError

from assistant.channels.pcm import ProtocolError
from assistant.web.refusals import Refused
from assistant.web.routing import ApiCall

MAX_SOCKETS = 500
SEND_SECONDS = 5  # a client that does not read for so long is dropped
_LONGEST_REASON = 120  # bytes; a close frame holds no more
_Message = TypeVar("_Message")


class Socket(web.WebSocketResponse):
    def __init__(self, largest: int, compress: bool) -> None:
        super().__init__(max_msg_size=largest, timeout=1, heartbeat=20, compress=compress)
        self._turn = asyncio.Lock()  # compressed messages must go out in the order in which they were compressed

    async def tell(self, message: BaseModel | dict[str, Any] | bytes) -> None:
        async with asyncio.timeout(SEND_SECONDS), self._turn:
            if isinstance(message, bytes):
                await self.send_bytes(message)
            elif isinstance(message, BaseModel):
                await self.send_str(message.model_dump_json())
            else:
                await self.send_str(json.dumps(message, ensure_ascii=False))

    async def refuse(self, error: Exception) -> None:
        reason = str(error).encode()[:_LONGEST_REASON].decode(errors="ignore")
        await self.close(code=WSCloseCode.POLICY_VIOLATION, message=reason.encode())


@asynccontextmanager
async def open_socket(call: ApiCall, largest: int = 1024, compress: bool = False) -> AsyncIterator[Socket]:
    if len(call.site.sockets) >= MAX_SOCKETS:
        raise Refused(503, "too_many_sockets", most=MAX_SOCKETS)
    socket = Socket(largest, compress)
    await socket.prepare(call.request)
    call.site.sockets.add(socket)
    try:
        yield socket
    finally:
        call.site.sockets.discard(socket)


def parsed(kinds: TypeAdapter[_Message], text: str) -> _Message:
    try:
        return kinds.validate_json(text)
    except ValidationError as error:
        first = error.errors()[0]
        raise ProtocolError(": ".join([*map(str, first["loc"][-1:]), first["msg"]])) from error


async def read_texts(socket: Socket, take: Callable[[str], None] | None = None) -> None:
    """Until the socket closes. Somebody must read it, or the client's pongs go unseen."""
    try:
        async for message in socket:
            if take and message.type == WSMsgType.TEXT:
                take(message.data)
    except ProtocolError as error:
        await socket.refuse(error)


async def until_one_ends(call: ApiCall, *works: Coroutine[Any, Any, None]) -> None:
    tasks = [asyncio.create_task(work) for work in works]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    except (TimeoutError, ConnectionError):
        if call.request.transport:
            call.request.transport.abort()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)  # several may fail together, and one reason is enough
