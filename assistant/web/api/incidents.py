"""Incident files, and the legal holds that keep a period from expiring."""

from typing import Literal

from aiohttp import web
from pydantic import BaseModel, ConfigDict, Field

from assistant.archive import retention
from assistant.archive.reading import Period
from assistant.archive.retention import LegalHold
from assistant.archive.signing import own_fingerprint
from assistant.archive.store import Archive
from assistant.errors import CodedError
from assistant.reports.documents import Subject, export
from assistant.review import incidents
from assistant.review.incidents import ExhibitChange, Incident
from assistant.review.queue import ReviewedTurn
from assistant.web.api.archive import Span, download, line_in_path
from assistant.web.refusals import Refused
from assistant.web.routing import SUPERVISOR, ApiCall, Form, route

_FILE = "/api/v1/lines/{line}/incidents/{id}"


class NewIncident(Span):
    title: str = Field(pattern=r"\S", max_length=200)
    train: str = Field("", pattern=r"^((MRN )?[0-9]{1,6})?$", description="Only its conversation, if it is given")


class IncidentNote(Form):
    model_config = ConfigDict(str_max_length=10_000)
    note: str


class InLanguage(Form):
    language: Literal["hu", "en"] = "hu"


class IncidentList(BaseModel):
    incidents: list[Incident] = Field(description="Without their exhibits")
    fingerprint: str = Field(description="Of the key that this installation signs with")


class OpenIncident(BaseModel):
    incident: Incident
    turns: list[ReviewedTurn] = Field(description="All that was said in its period, exhibit or not")


class NewHold(Span):
    reason: str = Field(pattern=r"\S", max_length=200)


class HoldList(BaseModel):
    holds: list[LegalHold]


def _incident(call: ApiCall, archive: Archive) -> Incident:
    return incidents.find_incident(archive, call.request.match_info["line"], call.request.match_info["id"])


@route("GET", "/api/v1/lines/{line}/incidents", SUPERVISOR)
async def list_incidents(call: ApiCall) -> IncidentList:
    """The line's incident files, the newest first."""
    line = await line_in_path(call)

    def listed(archive: Archive) -> IncidentList:
        found = [own.but(exhibits=()) for own in reversed(Incident.of_line(archive, line.id))]
        return IncidentList(incidents=found, fingerprint=own_fingerprint(archive.folder))

    return await call.service.read(listed)


@route("POST", "/api/v1/lines/{line}/incidents", SUPERVISOR)
async def open_incident(call: ApiCall, body: NewIncident) -> Incident:
    """Open a file on a period, or on one train's conversation in it. The period is put under a legal hold."""
    line = await line_in_path(call)

    def opened(archive: Archive) -> Incident:
        draft = incidents.drafted(archive, line, Period(line.id, body.since, body.until), body.train, call.user.name)
        if not draft.exhibits:
            has_expired = retention.expired_span(archive, draft.period)
            raise CodedError("period_expired", "since") if has_expired else CodedError("nothing_to_file", "since")
        return incidents.open_incident(archive, draft, body.title.strip())

    return await call.service.read(opened)


@route("GET", _FILE, SUPERVISOR)
async def read_incident(call: ApiCall) -> OpenIncident:
    """An incident file, with all that was said in its period."""

    def read(archive: Archive) -> OpenIncident:
        incident = _incident(call, archive)
        hits = incidents.said_in(archive, incident.period)
        turns = [ReviewedTurn.of(archive, hit) for hit in hits]
        return OpenIncident(incident=incident, turns=turns)

    return await call.service.read(read)


@route("POST", f"{_FILE}/exhibit", SUPERVISOR)
async def change_exhibit(call: ApiCall, body: ExhibitChange) -> None:
    """Include a transmission or leave it out, silence passages in it, or give it a note."""
    line, key = call.request.match_info["line"], call.request.match_info["id"]
    await call.service.read(lambda archive: incidents.change_exhibit(archive, line, key, body, call.user.name))


@route("POST", f"{_FILE}/note", SUPERVISOR)
async def write_note(call: ApiCall, body: IncidentNote) -> None:
    """Write the file's own note."""
    line, key = call.request.match_info["line"], call.request.match_info["id"]
    await call.service.read(lambda archive: incidents.write_note(archive, line, key, body.note, call.user.name))


@route("GET", f"{_FILE}/bundle", SUPERVISOR, answers={200: ("application/zip",)})
async def export_incident(call: ApiCall, query: InLanguage) -> web.Response:
    """The file as a signed ZIP, which `vetel verify --bundle` checks."""
    line = await line_in_path(call)

    def packed(archive: Archive) -> web.Response:
        incident = _incident(call, archive)
        subject = Subject(archive, line, incident.period, query.language, incident=incident)
        return download(export(subject, "zip", call.user.name), f"vetel-incident-{incident.id}.zip")

    return await call.service.read(packed)


@route("GET", "/api/v1/lines/{line}/holds", SUPERVISOR)
async def list_holds(call: ApiCall) -> HoldList:
    """The legal holds on this line, and those on every line."""
    line = await line_in_path(call)
    return HoldList(holds=[own for own in await call.service.read(retention.holds) if own.line in ("", line.id)])


@route("POST", "/api/v1/lines/{line}/holds", SUPERVISOR)
async def place_hold(call: ApiCall, body: NewHold) -> None:
    """Keep a period of this line from expiring."""
    line, span = await line_in_path(call), (body.since, body.until)
    await call.service.read(lambda own: retention.place_hold(own, line.id, span, body.reason.strip(), call.user.name))


@route("POST", "/api/v1/lines/{line}/holds/{id}/lift", SUPERVISOR)
async def lift_hold(call: ApiCall) -> None:
    """Lift a hold. What it kept expires within the hour, if it is old enough."""
    listed = HoldList.model_validate(await list_holds(call)).holds
    if not (hold := next((own for own in listed if str(own.id) == call.request.match_info["id"]), None)):
        raise Refused(404, "no_such_hold", "id", number=call.request.match_info["id"][:20])
    if not hold.line:
        call.insist_on_every_line()
    await call.service.read(lambda archive: retention.release_hold(archive, hold.id, call.user.name))
