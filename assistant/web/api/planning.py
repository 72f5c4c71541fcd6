"""The timetable: uploading one, and the trains that are added and cancelled during the day."""

import asyncio
import tempfile
from datetime import date
from pathlib import Path, PurePath

from pydantic import BaseModel, Field

from assistant.dispatch.model import events
from assistant.dispatch.model.records import Plan
from assistant.dispatch.model.timetable import Stop, Timetable
from assistant.errors import BadValue, CodedError
from assistant.inputs.time_cells import read_minutes
from assistant.inputs.timetable import read_timetable
from assistant.inputs.timetable_notes import ListedTrain, listed_trains, notes_on
from assistant.language.times import DAY_MINUTES
from assistant.phrasebook.line import Line
from assistant.web.api.decisions import decide
from assistant.web.api.watching import OfTrain
from assistant.web.refusals import Refused
from assistant.web.routing import STAFF, ApiCall, Form, route

MAX_TIMETABLE_BYTES = 64 * 1024 * 1024
_UPLOAD_SECONDS = 120


class Upload(Form):
    name: str = Field("timetable.csv", max_length=200, description="The file's name, whose ending tells its format")


class InForce(BaseModel):
    name: str
    trains: int
    since: float | None
    by: str
    first_day: date | None = Field(None, description="Before it, none of its trains runs")
    last_day: date | None = None
    workings: list[ListedTrain] = Field([], description="What was read")
    notes: list[dict[str, str]] = Field([], description="What was left out, and what else to know of it, by language")


class PlannedStop(Form):
    place: str
    arrival: str = Field("", description="As 14:05")
    departure: str = ""


class OfRun(OfTrain):
    day: date | None = Field(None, description="On which it sets out: yesterday, today or tomorrow")


class ExtraTrain(OfRun):
    stops: list[PlannedStop] = Field([], max_length=200)


def _read(name: str, data: bytes, line: Line) -> Timetable:
    suffix = PurePath(name).suffix.lower()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload").with_suffix(suffix if suffix in (".zip", ".xlsx") else ".csv")
        path.write_bytes(data)
        try:
            return read_timetable(path, line, name)
        except CodedError as error:
            error.at(error.file.replace(str(path), name), error.row)
            raise


def _in_force(line: Line, plan: Plan, today: date) -> InForce:
    if not (timetable := plan.timetable):
        return InForce(name="", trains=0, since=plan.since, by=plan.by)
    first_day, last_day = timetable.validity
    return InForce(
        name=timetable.name,
        trains=len({working.train for working in timetable.workings}),
        since=plan.since,
        by=plan.by,
        first_day=first_day,
        last_day=last_day,
        workings=list(listed_trains(timetable, line, today)),
        notes=notes_on(timetable, line, today),
    )


@route("GET", "/api/v1/lines/{line}/timetable", STAFF, in_shadow=True)
async def timetable_in_force(call: ApiCall) -> InForce:
    """Which timetable is in force, what was read from it, and what was left out. Its runs are in the line's state."""
    live = call.live
    return await asyncio.to_thread(_in_force, live.line, live.plan, live.today)


@route("POST", "/api/v1/lines/{line}/timetable", STAFF, in_shadow=True, uploads=("application/octet-stream",))
async def upload_timetable(call: ApiCall, query: Upload) -> InForce:
    """The body is the file: CSV, XLSX or a GTFS zip. After a mistake, the old timetable stays in force."""
    line, data = call.live.line, bytearray()
    try:
        async with asyncio.timeout(_UPLOAD_SECONDS):
            async for chunk in call.request.content.iter_any():
                data += chunk
                if max(len(data), call.request.content_length or 0) > MAX_TIMETABLE_BYTES:
                    raise Refused(413, "upload_too_large", "file", most=MAX_TIMETABLE_BYTES >> 20)
    except TimeoutError as error:
        raise Refused(408, "upload_too_slow", "file") from error
    await decide(call, events.TimetableSet, timetable=await asyncio.to_thread(_read, query.name, bytes(data), line))
    return InForce.model_validate(await timetable_in_force(call))


@route("POST", "/api/v1/lines/{line}/add-train", STAFF, in_shadow=True, decides=True)
async def add_train(call: ApiCall, body: ExtraTrain) -> None:
    """Announce an extra train, with its stops if they are known, or let a cancelled one run after all.

    With no `day`, it is today's, or that on which its times come next.
    """
    stops, latest = [], 0.0
    for stop in body.stops:
        times = {}
        for name in "arrival", "departure":
            try:
                time = read_minutes(getattr(stop, name))
            except BadValue as error:
                error.field = name
                raise
            if time is not None:
                latest = times[name] = time + DAY_MINUTES * (time < latest)
        stops.append(Stop(place=stop.place, **times))
    await decide(call, events.TrainAdded, train=body.train, stops=stops, day=body.day)


@route("POST", "/api/v1/lines/{line}/cancel-train", STAFF, in_shadow=True, decides=True)
async def cancel_train(call: ApiCall, body: OfRun) -> None:
    """Cancel a train's run: today's, or that of another `day`."""
    await decide(call, events.TrainCancelled, **dict(body))
