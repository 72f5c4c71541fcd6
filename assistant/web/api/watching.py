"""The live state of a line: as a snapshot, and over a WebSocket."""

import asyncio
from contextlib import nullcontext, suppress
from typing import Any

from aiohttp import web
from pydantic import BaseModel, Field, ValidationError

from assistant.dispatch.model.records import State
from assistant.dispatch.talk.entries import enterable
from assistant.language.suffixes import inflect_place
from assistant.live.line import Status
from assistant.phrasebook.book.saying import write
from assistant.phrasebook.book.schema import Label, Place
from assistant.phrasebook.line import Line
from assistant.state.board import Board
from assistant.state.connection import UNREACHABLE
from assistant.web.alerting.screens import OpenScreen
from assistant.web.contract.records import Awake, ChangesMessage, Snapshot, SnapshotMessage, StatusMessage
from assistant.web.overview import LineSummary, summary_of
from assistant.web.routing import ANYONE, STAFF, ApiCall, Form, Traffic, route
from assistant.web.shadow import without_verdicts, without_warnings
from assistant.web.sheet import CrewMessage, crew_view
from assistant.web.sockets import Socket, open_socket, read_texts, until_one_ends

_ENDINGS = ("ig", "ra", "ról", "on")
_POLL_SECONDS, _CREW_POLL_SECONDS, _HEARTBEAT_SECONDS = 0.25, 0.1, 0.75


class LineInfo(BaseModel):
    id: str
    name: str
    version: str = Field(description="It changes with the line's file")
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
    shadow: bool


class LinesOverview(BaseModel):
    lines: list[LineSummary]


class Resume(Form):
    after: str = Field(
        "", pattern=r"^[0-9]{1,16}-[0-9]{1,9}$|^$", description="The cursor of the last message received"
    )


class OfTrain(Form):
    train: str = Field(pattern=r"^(MRN )?[0-9]{1,6}$")


def _alert_kinds(line: Line) -> list[str]:
    rules = (rule for rule, section in line.book.rules.items() if section is not None)
    return list(dict.fromkeys(line.book.alerts[rule].kind or rule for rule in rules))


@route("GET", "/api/v1/lines", ANYONE)
async def list_lines(call: ApiCall) -> LineList:
    """The lines that this server listens to, and that the caller may see."""
    return LineList(
        lines=[
            LineInfo(
                id=line.id,
                name=line.name,
                version=line.version,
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
            for line in (live.line for live in call.lines.values())
        ],
        shadow=call.service.settings.shadow,
    )


def _summaries(call: ApiCall, without: str = "") -> list[LineSummary]:
    return [summary_of(live) for name, live in call.lines.items() if name != without and call.sees_verdicts]


def _status(call: ApiCall) -> Status:
    status = call.live.status().but(shadow=call.service.settings.shadow)
    return status if call.sees_verdicts else without_warnings(status)


def _as_shown(call: ApiCall, message: dict[str, Any]) -> dict[str, Any]:
    return message if call.sees_verdicts else without_verdicts(message)


@route("GET", "/api/v1/overview", STAFF)
async def overview(call: ApiCall) -> LinesOverview:
    """How each line stands that the caller may see."""
    return LinesOverview(lines=_summaries(call))


@route("GET", "/api/v1/lines/{line}/state", STAFF, in_shadow=True, answers={200: Snapshot})
async def line_state(call: ApiCall) -> web.Response:
    """Trains, claims, stations, exchanges, alerts and the latest transmissions, as Redis holds them."""
    cursor, tables = await call.live.ledger.board.snapshot()
    state = {"cursor": cursor, "tables": tables, "status": _status(call).model_dump(mode="json")}
    return web.json_response(_as_shown(call, state))


async def _send_status(call: ApiCall, socket: Socket, with_words: bool) -> None:
    """It doubles as the heartbeat, and ends when the session does."""
    last: tuple[object, float] = None, 0.0
    while not socket.closed:
        status, now = _status(call), asyncio.get_running_loop().time()
        if not with_words:
            status = status.but(speaking=())
        if (status.speaking, status.faults) != last[0] or now - last[1] >= _HEARTBEAT_SECONDS:
            if not call.is_still_signed_in:
                return
            last = (status.speaking, status.faults), now
            others = _summaries(call, without=call.live.line.id) if with_words else []
            elsewhere = [own for own in others if own.grave or own.is_failing]
            await socket.tell(StatusMessage(status=status, elsewhere=elsewhere))
        await asyncio.sleep(_POLL_SECONDS)


async def _catch_up(board: Board, cursor: str) -> dict[str, Any]:
    """In one message, so that a screen never shows a state that lies between its own and the present one."""
    changes = list[dict[str, Any]]()
    while cursor and (followed := await board.follow(cursor, 0)):
        if followed[0] == cursor:
            return {"type": "changes", "cursor": cursor, "changes": changes}
        cursor, changes = followed[0], changes + followed[1]
    return dict(zip(("cursor", "tables"), await board.snapshot(), strict=True), type="snapshot")


async def _send_changes(call: ApiCall, socket: Socket, cursor: str) -> None:
    """The first message comes even if nothing has changed, to say that the client is up to date."""
    board, is_up_to_date = call.live.ledger.board, False
    while not socket.closed:
        message: dict[str, Any] = {}
        with suppress(*UNREACHABLE):  # the status says so meanwhile
            if is_up_to_date and (followed := await board.follow(cursor, 1)):
                message = {"type": "changes", "cursor": followed[0], "changes": followed[1]}
            else:
                message = await _catch_up(board, cursor)
        if not message or message["cursor"] == "0-0":
            await asyncio.sleep(_POLL_SECONDS)
        elif message["cursor"] != cursor or "tables" in message or not is_up_to_date:
            cursor, is_up_to_date = message["cursor"], True
            await socket.tell(_as_shown(call, message))


@route(
    "GET",
    "/api/v1/lines/{line}/live",
    STAFF,
    in_shadow=True,
    traffic=Traffic(sends=(StatusMessage, SnapshotMessage, ChangesMessage), takes=(Awake,)),
)
async def watch_line(call: ApiCall, query: Resume) -> web.WebSocketResponse:
    """WebSocket: a `status` at once and then each second; between them a `snapshot`, and `changes` as they happen.

    With `after`, it goes on from that cursor if it can, and sends a new snapshot if not.
    """
    screen = OpenScreen(call.live.line.id)

    def take(text: str) -> None:
        with suppress(ValidationError):
            Awake.model_validate_json(text)
            screen.note_awake()

    async with open_socket(call, compress=True) as socket:
        with call.site.screens.showing(screen) if "dispatcher" in call.user.roles else nullcontext():
            changes = _send_changes(call, socket, query.after if call.sees_verdicts else "")
            await until_one_ends(call, read_texts(socket, take), _send_status(call, socket, True), changes)
    return socket


@route(
    "GET", "/api/v1/lines/{line}/crew", ("crew",), in_shadow=True, traffic=Traffic(sends=(StatusMessage, CrewMessage))
)
async def watch_train(call: ApiCall, query: OfTrain) -> web.WebSocketResponse:
    """WebSocket: one train's confirmed authority and its sheet as `crew` messages, and the `status`."""
    live, blank = call.live, State()

    async def send_view(socket: Socket) -> None:
        seen, signed_on = None, ""
        while not socket.closed:
            state, train = blank if call.service.settings.shadow else live.ledger.committed, call.signed_on_train
            if state is not seen or train != signed_on:
                seen, signed_on = state, train
                await socket.tell(
                    {"type": "crew", "view": crew_view(live.line, state, query.train), "signed_on": train}
                )
            await asyncio.sleep(_CREW_POLL_SECONDS)

    async with open_socket(call, compress=True) as socket:
        await until_one_ends(call, read_texts(socket), _send_status(call, socket, False), send_view(socket))
    return socket
