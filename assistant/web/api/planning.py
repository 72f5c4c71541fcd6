"""The timetable: uploading one, and the trains that are added and cancelled during the day."""

import asyncio
import tempfile
from pathlib import Path, PurePath

from pydantic import BaseModel, Field

from assistant.dispatch.model import events
from assistant.dispatch.model.records import Plan
from assistant.dispatch.model.timetable import Stop, Timetable
from assistant.errors import VetelError
from assistant.inputs.timetable import read_minutes, read_timetable
from assistant.language.times import DAY_MINUTES
from assistant.phrasebook.line import Line
from assistant.web.api.decisions import decide
from assistant.web.api.watching import OfTrain
from assistant.web.routing import STAFF, ApiCall, Form, Refused, route

MAX_TIMETABLE_BYTES = 64 * 1024 * 1024
_UPLOAD_SECONDS = 120


class Upload(Form):
    name: str = Field("timetable.csv", max_length=200, description="The file's name, whose ending tells its format")


class InForce(BaseModel):
    name: str
    trains: int
    since: float | None
    by: str


class PlannedStop(Form):
    place: str
    arrival: str = Field("", description="As 14:05")
    departure: str = ""


class ExtraTrain(OfTrain):
    stops: list[PlannedStop] = Field([], max_length=200)


def _read(name: str, data: bytes, line: Line) -> Timetable:
    suffix = PurePath(name).suffix.lower()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload").with_suffix(suffix if suffix in (".zip", ".xlsx") else ".csv")
        path.write_bytes(data)
        try:
            return read_timetable(path, line).but(name=name)
        except VetelError as error:
            raise Refused(422, str(error).replace(str(path), name), "file") from error


@route("GET", "/api/v1/lines/{line}/timetable", STAFF)
async def timetable_in_force(call: ApiCall) -> InForce:
    """Which timetable is in force. Its runs are in the line's state."""
    plan = call.live.ledger.shift.state.plan.get("", Plan())
    name, workings = (plan.timetable.name, plan.timetable.workings) if plan.timetable else ("", ())
    return InForce(name=name, trains=len({working.train for working in workings}), since=plan.since, by=plan.by)


@route("POST", "/api/v1/lines/{line}/timetable", STAFF, uploads=("application/octet-stream",))
async def upload_timetable(call: ApiCall, query: Upload) -> InForce:
    """The body is the file: CSV, XLSX or a GTFS zip. After a mistake, the old timetable stays in force."""
    line, data = call.live.line, bytearray()
    try:
        async with asyncio.timeout(_UPLOAD_SECONDS):
            async for chunk in call.request.content.iter_any():
                data += chunk
                if max(len(data), call.request.content_length or 0) > MAX_TIMETABLE_BYTES:
                    raise Refused(413, f"the file is larger than the limit of {MAX_TIMETABLE_BYTES >> 20} MB", "file")
    except TimeoutError as error:
        raise Refused(408, "the file did not arrive in time", "file") from error
    await decide(call, events.TimetableSet, timetable=await asyncio.to_thread(_read, query.name, bytes(data), line))
    return InForce.model_validate(await timetable_in_force(call))


@route("POST", "/api/v1/lines/{line}/add-train", STAFF, decides=True)
async def add_train(call: ApiCall, body: ExtraTrain) -> None:
    """Announce an extra train for today, with its stops if they are known, or let a cancelled one run after all."""
    stops, latest = [], 0.0
    for stop in body.stops:
        times = {}
        for name in "arrival", "departure":
            try:
                time = read_minutes(getattr(stop, name))
            except ValueError as error:
                raise Refused(422, str(error), name) from error
            if time is not None:
                latest = times[name] = time + DAY_MINUTES * (time < latest)
        stops.append(Stop(place=stop.place, **times))
    await decide(call, events.TrainAdded, train=body.train, stops=stops)


@route("POST", "/api/v1/lines/{line}/cancel-train", STAFF, decides=True)
async def cancel_train(call: ApiCall, body: OfTrain) -> None:
    """Cancel today's run of a train."""
    await decide(call, events.TrainCancelled, train=body.train)
