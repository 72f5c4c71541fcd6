"""Search, playback and exports."""

import io
from datetime import datetime
from functools import partial
from typing import Literal

from aiohttp import web
from pydantic import BaseModel, Field

from assistant.archive import reading, set_aside
from assistant.archive.reading import Period
from assistant.archive.search import MAX_TEXT, Hit, Query, SearchResult, look_up
from assistant.archive.store import Archive
from assistant.audio.samples import Samples, write_wav
from assistant.audio.stretch import SetAside
from assistant.phrasebook.line import Line
from assistant.reports.access_log import sentence_for_access
from assistant.reports.documents import FORMATS, Format, Subject, export
from assistant.reports.figures import Figures, by_week
from assistant.reports.papers import Paper
from assistant.web import access
from assistant.web.audio_replies import WAV_ANSWERS, wav_reply
from assistant.web.contract.records import History
from assistant.web.refusals import Refused, language_of
from assistant.web.routing import STAFF, SUPERVISOR, ApiCall, Form, route


class Hits(BaseModel):
    hits: list[Hit]


class Span(Form):
    since: float = Field(ge=0, le=1e11, description="Unix seconds")
    until: float = Field(ge=0, le=1e11)


class Export(Span):
    format: Format = "html"
    language: Literal["hu", "en"] = "hu"
    paper: Paper | None = Field(None, description="One of the dispatcher's papers, in place of the shift report")


class ShiftPeriod(BaseModel):
    since: float
    until: float | None = Field(description="Null while it lasts")


class Access(BaseModel):
    at: float
    action: str
    who: str
    subject: str
    line: str = Field(description="Empty if it is of no one line, or an earlier release did not say")
    sentence: str = Field(description="All of it for a person, in the language of the request")


class AccessLog(BaseModel):
    rows: list[Access]


class SetAsideList(BaseModel):
    recordings: list[SetAside]
    more: bool = Field(description="The period holds older ones too")


class Trends(BaseModel):
    weeks: dict[str, Figures]


def _own_stints(call: ApiCall, line: str) -> list[access.Stint]:
    return access.own_stints(call.user, live) if (live := call.service.lines.get(line)) else []


def _may_hear(call: ApiCall, hit: Hit) -> bool:
    said, live = hit.transmission, call.service.lines.get(hit.line)
    return call.user.may_see(hit.line) and access.may_hear(call.user, live, said.id, said.at)


def _within_own_shift(call: ApiCall, query: Query) -> Query:
    shifts = [stint for line in call.lines if query.line in ("", line) for stint in _own_stints(call, line)]
    if not shifts:
        raise Refused(403, "searches_anothers_shift")
    since, until = min(start for start, _ in shifts), max(end for _, end in shifts)
    return query.model_copy(update={"since": max(since, query.since or 0), "until": min(until, query.until or until)})


async def _lines(call: ApiCall) -> dict[str, Line]:
    """The live lines, and those that only the archive has, as far as the caller may see them."""
    live = {name: line.line for name, line in call.service.lines.items()}
    lines = {line.id: line for line in await call.service.read(lambda archive: archive.lines(without=live))} | live
    return {name: line for name, line in lines.items() if call.user.may_see(name)}


async def line_in_path(call: ApiCall) -> Line:
    return (await _lines(call)).get(call.request.match_info["line"]) or call.live.line


def _number(call: ApiCall) -> int:
    """-1, which nothing has, if the path's id is no number."""
    text = call.request.match_info["id"]
    return int(text) if text.isdecimal() and len(text) < 18 else -1


def download(packed: bytes, name: str) -> web.Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return web.Response(body=packed, content_type="application/zip", headers=headers)


async def _played(call: ApiCall, samples: Samples, subject: str, line: str) -> web.Response:
    write_wav(wav := io.BytesIO(), samples)
    await call.log_access("play", subject, line)
    return wav_reply(call.request, wav.getvalue())


async def _hit(call: ApiCall) -> Hit:
    hit = await call.service.read(lambda archive: reading.find(archive, _number(call)))
    if hit is None or not call.user.may_see(hit.line):
        raise Refused(404, "no_such_transmission", "id")
    if not _may_hear(call, hit):
        raise Refused(403, "hears_anothers_shift")
    return hit


@route("GET", "/api/v1/search", STAFF)
async def search_archive(call: ApiCall, query: Query) -> SearchResult:
    """Search the archive, newest first. A dispatcher searches their own shift."""
    if query.line and not call.user.may_see(query.line):
        raise Refused(403, "not_your_line", "line")
    if not (lines := list((await _lines(call)).values())):
        return SearchResult(hits=[])
    query = query.model_copy(update={"train": ", ".join(call.request.query.getall("train", ()))[:MAX_TEXT].strip(", ")})
    asked = query if "supervisor" in call.user.roles else _within_own_shift(call, query)
    hits = list[Hit]()
    while True:  # a page may hold only what was said during another's relief
        result = await call.service.read(partial(look_up, lines=lines, query=asked, within=call.user.lines))
        hits += (hit for hit in result.hits if _may_hear(call, hit))
        if len(hits) >= asked.limit or len(result.hits) < asked.limit or result.hits[-1].by_sound:
            return result.but(hits=hits if "supervisor" in call.user.roles else hits[: asked.limit])
        asked = asked.model_copy(update={"before": int(result.hits[-1].position)})


@route("GET", "/api/v1/transmissions/{id}/conversation", STAFF)
async def conversation(call: ApiCall) -> Hits:
    """A transmission among those around it."""
    hit = await _hit(call)
    around = await call.service.read(lambda archive: reading.conversation(archive, hit))
    return Hits(hits=[other for other in around if _may_hear(call, other)])


@route("GET", "/api/v1/transmissions/{id}/audio", STAFF, answers=WAV_ANSWERS)
async def audio(call: ApiCall) -> web.Response:
    """A transmission as WAV. Each playback is logged."""
    hit = await _hit(call)
    samples = await call.service.read(lambda archive: reading.audio_of(archive, hit))
    return await _played(call, samples, f"transmission {hit.transmission.id}", hit.line)


def _may_hear_set_aside(call: ApiCall, line: str, own: SetAside) -> bool:
    return access.may_hear(call.user, call.service.lines.get(line), own.recording or 0, own.at)


@route("GET", "/api/v1/lines/{line}/set-aside", STAFF)
async def list_set_aside(call: ApiCall, query: Span) -> SetAsideList:
    """The audio that gave no transmission, newest first, with the reason. A dispatcher gets their own shift's."""
    period = Period((await line_in_path(call)).id, query.since, query.until)
    found = await call.service.read(lambda archive: set_aside.listed(archive, period))
    allowed = [own for own in found if _may_hear_set_aside(call, period.line, own)]
    return SetAsideList(recordings=allowed, more=len(allowed) == set_aside.MOST_LISTED)


@route("GET", "/api/v1/lines/{line}/set-aside/{id}/audio", STAFF, answers=WAV_ANSWERS)
async def set_aside_audio(call: ApiCall) -> web.Response:
    """A recording that was set aside, as WAV. Each playback is logged."""
    line, number = (await line_in_path(call)).id, _number(call)
    if (own := await call.service.read(lambda archive: set_aside.find(archive, line, number))) is None:
        raise Refused(404, "no_such_recording", "id")
    if not _may_hear_set_aside(call, line, own):
        raise Refused(403, "hears_anothers_shift")
    samples = await call.service.read(lambda archive: set_aside.audio_of(archive, number))
    return await _played(call, samples, f"recording {number}", line)


@route("GET", "/api/v1/lines/{line}/export", STAFF, answers={200: [own[0] for own in FORMATS.values()]})
async def export_period(call: ApiCall, query: Export) -> web.Response:
    """The shift report (html), the train graph (svg), a table (csv, xlsx) or an incident bundle (zip).

    A dispatcher gets the graph, and the report and papers of their own shift.
    """
    line, since, until = await line_in_path(call), query.since, query.until
    if "supervisor" not in call.user.roles and query.format != "svg":
        if (
            query.format != "html"
            or query.paper == "monthly"
            or not (shifts := access.across_reliefs(_own_stints(call, line.id)))
        ):
            raise Refused(403, "export_is_for_supervisors", "format")
        since, until = max(((max(since, a), min(until, b)) for a, b in shifts), key=lambda own: own[1] - own[0])
        if since >= until and query.since < query.until:
            raise Refused(403, "exports_anothers_shift", "since")
    current = live.ledger.committed if (live := call.service.lines.get(line.id)) else None
    period = Period(line.id, since, until)
    body = await call.service.read(
        lambda a: export(Subject(a, line, period, query.language, query.paper, current), query.format, call.user.name)
    )
    name = f"vetel-{line.id}-{datetime.fromtimestamp(since, line.zone):%Y-%m-%d-%H%M}.{query.format}"
    headers = {} if query.format in ("html", "svg") else {"Content-Disposition": f'attachment; filename="{name}"'}
    return web.Response(body=body, content_type=FORMATS[query.format][0], headers=headers)


@route("GET", "/api/v1/lines/{line}/shift", STAFF)
async def shift_period(call: ApiCall) -> ShiftPeriod:
    """The period of one's own latest shift, or else of the present one, for its report and its papers."""
    since, until = access.latest_shift(call.user, call.live)
    return ShiftPeriod(since=since, until=until)


@route("GET", "/api/v1/lines/{line}/history", SUPERVISOR, answers={200: History})
async def history(call: ApiCall, query: Span) -> web.Response:
    """Every state of the trains and stations in a period, for replaying the line diagram."""
    line = await line_in_path(call)
    period = Period(line.id, query.since, query.until)
    return web.json_response({"rows": await call.service.read(lambda archive: reading.history(archive, line, period))})


@route("GET", "/api/v1/lines/{line}/trends", SUPERVISOR)
async def trends(call: ApiCall, query: Span) -> Trends:
    """Readback figures and alerts by week."""
    line = await line_in_path(call)
    return Trends(
        weeks=await call.service.read(lambda archive: by_week(archive, line, Period(line.id, query.since, query.until)))
    )


@route("GET", "/api/v1/access-log", ("supervisor", "administrator"))
async def access_log(call: ApiCall) -> AccessLog:
    """The latest playbacks, exports, corrections, holds and switches, with who made them."""
    lines, language = await _lines(call), language_of(call.request)

    def told(archive: Archive) -> AccessLog:
        rows = reading.access_log(archive, 200, call.user.lines) if lines else []
        return AccessLog(
            rows=[Access(**row, sentence=sentence_for_access(archive, row, lines, language)) for row in rows]
        )

    return await call.service.read(told)
