"""The live state of a line: as a snapshot, and over a WebSocket."""

import asyncio
import json
from collections.abc import AsyncIterator, Coroutine
from contextlib import asynccontextmanager, suppress
from typing import Any

from aiohttp import web
from pydantic import BaseModel, Field

from assistant.dispatch.talk.entries import enterable
from assistant.language.suffixes import inflect_place
from assistant.live.line import Status
from assistant.phrasebook.book.saying import write
from assistant.phrasebook.book.schema import Label, Place
from assistant.phrasebook.line import Line
from assistant.state.board import Board
from assistant.state.connection import UNREACHABLE
from assistant.web.routing import PEOPLE, STAFF, ApiCall, Form, Refused, route, user_of
from assistant.web.sheet import crew_view

MAX_SOCKETS = 500
_ENDINGS = ("ig", "ra", "ról", "on")
_POLL_SECONDS, _HEARTBEAT_SECONDS = 0.25, 0.75
SEND_SECONDS = 5  # a client that does not read for so long is dropped


class LineInfo(BaseModel):
    id: str
    name: str
    language: str
    timezone: str
    readback_seconds: float
    places: list[Place] = Field(description="Those of the main line, and then those that each branch adds")
    main_line: list[str]
    branches: list[list[str]] = Field(description="Each with the places at which it joins the line")
    labels: dict[str, Label]
    templates: list[str]
    wordings: dict[str, str] = Field(description="Of each template")
    endings: dict[str, dict[str, str]] = Field(description="Each place with the Hungarian endings ig, ra, ról and on")
    alerts: list[str]
    enterable: dict[str, tuple[str, list[str]]] = Field(description="By effect: the template to enter, and its fields")


class LineList(BaseModel):
    lines: list[LineInfo]


class Snapshot(BaseModel):
    cursor: str
    tables: dict[str, dict[str, Any]]
    status: Status


class Resume(Form):
    after: str = Field(
        "", pattern=r"^[0-9]{1,16}-[0-9]{1,9}$|^$", description="The cursor of the last message received"
    )


class OfTrain(Form):
    train: str = Field(pattern=r"^(MRN )?[0-9]{1,6}$")


def _alert_kinds(line: Line) -> list[str]:
    rules = (rule for rule, section in line.book.rules.items() if section is not None)
    return list(dict.fromkeys(line.book.alerts[rule].kind or rule for rule in rules))


@route("GET", "/api/v1/lines", (*PEOPLE, "channel"))
async def list_lines(call: ApiCall) -> LineList:
    """The lines that this server listens to."""
    return LineList(
        lines=[
            LineInfo(
                id=line.id,
                name=line.name,
                language=line.book.language or "",
                timezone=line.settings.timezone,
                readback_seconds=line.settings.readback_seconds,
                places=line.places,
                main_line=list(line.track.chains[0]),
                branches=[list(chain) for chain in line.track.chains[1:]],
                labels=line.book.labels,
                templates=sorted(line.templates),
                wordings={name: write(template.variants[0], {}) for name, template in line.templates.items()},
                endings={name: {end: inflect_place(name, end) for end in _ENDINGS} for name in line.index},
                alerts=_alert_kinds(line),
                enterable=enterable(line),
            )
            for line in (live.line for live in call.service.lines.values())
        ]
    )


@route("GET", "/api/v1/lines/{line}/state", STAFF)
async def line_state(call: ApiCall) -> Snapshot:
    """Trains, claims, stations, exchanges, alerts and the latest transmissions, as Redis holds them."""
    cursor, tables = await call.live.ledger.board.snapshot()
    return Snapshot(cursor=cursor, tables=tables, status=call.live.status())


@asynccontextmanager
async def open_socket(call: ApiCall, largest: int = 1024) -> AsyncIterator[web.WebSocketResponse]:
    if len(call.site.sockets) >= MAX_SOCKETS:
        raise Refused(503, f"more than {MAX_SOCKETS} WebSockets are open")
    socket = web.WebSocketResponse(max_msg_size=largest, timeout=1, heartbeat=20, compress=False)
    await socket.prepare(call.request)
    call.site.sockets.add(socket)
    try:
        yield socket
    finally:
        call.site.sockets.discard(socket)


async def _send(socket: web.WebSocketResponse, kind: str, **contents: Any) -> None:
    async with asyncio.timeout(SEND_SECONDS):
        await socket.send_str(json.dumps({"type": kind, **contents}, ensure_ascii=False))


async def until_one_ends(call: ApiCall, socket: web.WebSocketResponse, *senders: Coroutine[Any, Any, None]) -> None:
    async def listen() -> None:
        async for _ in socket:
            pass

    tasks = [asyncio.create_task(work) for work in (listen(), *senders)]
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


async def _send_status(call: ApiCall, socket: web.WebSocketResponse, with_words: bool) -> None:
    """It doubles as the heartbeat, and ends when the session does."""
    last: tuple[object, float] = None, 0.0
    while not socket.closed:
        status, now = call.live.status(), asyncio.get_running_loop().time()
        if not with_words:
            status = status.but(speaking=())
        if (status.speaking, status.faults) != last[0] or now - last[1] >= _HEARTBEAT_SECONDS:
            if user_of(call.request) != call.user:
                return
            last = (status.speaking, status.faults), now
            await _send(socket, "status", status=status.model_dump(mode="json"))
        await asyncio.sleep(_POLL_SECONDS)


async def _send_changes(board: Board, socket: web.WebSocketResponse, cursor: str) -> None:
    while not socket.closed:
        message: dict[str, Any] = {}
        with suppress(*UNREACHABLE):  # the status says so meanwhile
            if cursor and (followed := await board.follow(cursor, 1)):
                message = {"kind": "changes", "cursor": followed[0], "changes": followed[1]}
            else:
                message = dict(zip(("cursor", "tables"), await board.snapshot(), strict=True), kind="snapshot")
        if not message or message["cursor"] == "0-0":
            await asyncio.sleep(_POLL_SECONDS)
        elif message["cursor"] != cursor or "tables" in message:
            cursor = message["cursor"]
            await _send(socket, **message)


@route("GET", "/api/v1/lines/{line}/live", STAFF)
async def watch_line(call: ApiCall, query: Resume) -> web.WebSocketResponse:
    """WebSocket: a `snapshot`, then `changes` as they happen, and a `status` at least once a second.

    With `after`, it goes on from that cursor if it can, and sends a new snapshot if not.
    """
    live = call.live
    async with open_socket(call) as socket:
        await until_one_ends(
            call, socket, _send_status(call, socket, True), _send_changes(live.ledger.board, socket, query.after)
        )
    return socket


@route("GET", "/api/v1/lines/{line}/crew", ("crew",))
async def watch_train(call: ApiCall, query: OfTrain) -> web.WebSocketResponse:
    """WebSocket: one train's confirmed authority and its sheet as `crew` messages, and the `status`."""
    live = call.live

    async def send_view(socket: web.WebSocketResponse) -> None:
        shown = None
        while not socket.closed:
            if (state := live.ledger.committed) is not shown:
                shown = state
                await _send(socket, "crew", view=crew_view(live.line, state, query.train))
            await asyncio.sleep(_POLL_SECONDS)

    async with open_socket(call) as socket:
        await until_one_ends(call, socket, _send_status(call, socket, False), send_view(socket))
    return socket
