"""The review desk: its queue, its marks, the scorecard, and what becomes of the reviewed recordings."""

from datetime import date
from typing import Annotated, Literal

from aiohttp import web
from pydantic import BaseModel, Field

from assistant.archive.annotations.verdicts import whole_days
from assistant.review import clips, marks
from assistant.review.marks import Finding
from assistant.review.queue import USUAL_SHARE, ReviewQueue, queue
from assistant.review.scorecard import Scorecard, scorecard
from assistant.web.api.archive import download, line_in_path
from assistant.web.routing import SUPERVISOR, ApiCall, Form, route

_Day = Annotated[date, Field(ge=date(2000, 1, 1), le=date(2999, 1, 1))]
_Number = Annotated[int, Field(ge=0, lt=2**62)]


class OfDays(Form):
    first: _Day
    last: _Day


class OfQueue(OfDays):
    share: float = Field(USUAL_SHARE, gt=0, le=1, description="Of the ticks, and of the speech with no verdict")
    finding: Finding | None = Field(None, description="Those that are marked so, in place of those that wait")
    limit: int = Field(20, ge=1, le=200)


class GivenMark(Form):
    id: str
    finding: Finding
    texts: dict[_Number, str] = Field({}, max_length=50, description="The true words, by transmission")


class GivenWords(Form):
    transmission: _Number
    text: str


class WithConsent(OfDays):
    consent: Literal["given"] = Field(description="The railway and the speakers have agreed to the export")


class LessonCount(BaseModel):
    recordings: int


@route("GET", "/api/v1/lines/{line}/review", SUPERVISOR)
async def review_queue(call: ApiCall, query: OfQueue) -> ReviewQueue:
    """Every alert of these days, and a random sample of the ticks and of the speech with no verdict."""
    line = await line_in_path(call)
    period = whole_days(line, query.first, query.last)
    return await call.service.read(lambda own: queue(own, line, period, query.share, query.finding, query.limit))


@route("POST", "/api/v1/lines/{line}/review/mark", SUPERVISOR)
async def mark_verdict(call: ApiCall, body: GivenMark) -> None:
    """Mark a verdict right or wrong, and correct its words. The line's state stays as it is."""
    line = await line_in_path(call)
    await call.service.read(lambda own: marks.mark(own, line, body.id, body.finding, body.texts, call.user.name))


@route("POST", "/api/v1/lines/{line}/review/words", SUPERVISOR)
async def correct_words(call: ApiCall, body: GivenWords) -> None:
    """Correct the transcript of any day. It stands beside what was heard, and nothing is judged again."""
    line = await line_in_path(call)
    await call.service.read(lambda own: marks.correct_words(own, line, body.transmission, body.text, call.user.name))


@route("GET", "/api/v1/lines/{line}/scorecard", SUPERVISOR)
async def line_scorecard(call: ApiCall, query: OfDays) -> Scorecard:
    """This line's own figures, in all and by week, channel and model."""
    line = await line_in_path(call)
    return await call.service.read(lambda archive: scorecard(archive, line, query.first, query.last))


@route("POST", "/api/v1/lines/{line}/review/lessons", SUPERVISOR)
async def make_lessons(call: ApiCall, body: OfDays) -> LessonCount:
    """Let the next model learn from the reviewed recordings of these days. A third is kept back, to try it on."""
    period = whole_days(await line_in_path(call), body.first, body.last)
    call.service.learner.note_more_speech()
    return LessonCount(recordings=await call.service.read(lambda own: clips.make_lessons(own, period, call.user.name)))


@route("GET", "/api/v1/lines/{line}/review/test-set", SUPERVISOR, answers={200: ("application/zip",)})
async def export_test_set(call: ApiCall, query: WithConsent) -> web.Response:
    """The reviewed recordings with their true words, as a labelled folder in a ZIP."""
    period = whole_days(await line_in_path(call), query.first, query.last)
    packed = await call.service.read(lambda archive: clips.export_test_set(archive, period, call.user.name))
    return download(packed, f"vetel-test-set-{query.first}-{query.last}.zip")
