"""What is held on one person: listing it, exporting it, and erasing their voice lessons."""

import asyncio
import io
import json
import zipfile
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from aiohttp import web
from pydantic import BaseModel, Field

from assistant.archive import reading
from assistant.archive.annotations import persons
from assistant.archive.search import Hit
from assistant.archive.sound import to_flac
from assistant.archive.store import Archive
from assistant.audio.samples import to_pcm
from assistant.errors import CodedError
from assistant.learning.personal import holds_on_lessons
from assistant.learning.readings import Reading, Readings
from assistant.review.marks import best_text
from assistant.web.accounts import User
from assistant.web.api.archive import download
from assistant.web.api.people import Named
from assistant.web.refusals import Refused
from assistant.web.routing import SUPERVISOR, ApiCall, route

MOST_RECORDINGS = 5_000  # in one export


class PersonList(BaseModel):
    names: list[str]


class HeldData(BaseModel):
    name: str
    roles: list[str] = Field(description="Empty if the account has been removed")
    devices: int
    subscriptions: int
    transmissions: int = Field(description="Spoken by push-to-talk, or entered by hand")
    acts: int = Field(description="Decisions, playbacks, exports and marks")
    readings: int
    drills: int
    holds: list[int] = Field(description="The legal holds that keep the voice lessons from being erased")


@dataclass(frozen=True)
class _Belongings:
    user: User
    hits: list[Hit]
    acts: list[dict[str, Any]]
    readings: list[Reading]
    drills: dict[str, dict[str, int]]


async def _people(call: ApiCall) -> list[User]:
    """With those whose account is gone, and whose readings a hold has kept."""
    users = {user.name: user for user in call.site.accounts.users()}
    readers = await call.service.practice.use(lambda readings: readings.readers())
    users = {own.name: User(own.name, frozenset()) for own in readers} | users
    return [user for user in users.values() if call.user.covers(user)]


async def _person(call: ApiCall, name: str) -> User:
    """Somebody whose account is gone may still be in the archive."""
    name = call.site.accounts.name_of(name)
    if user := next((user for user in await _people(call) if user.name == name), None):
        return user
    if not call.user.lines and await call.service.read(
        lambda archive: bool(persons.acts_of(archive, name) or persons.transmissions_of(archive, name))
    ):
        return User(name, frozenset())
    raise Refused(404, "no_such_account", "name", name=name)


async def _belongings(call: ApiCall, name: str) -> _Belongings:
    user, may_see = await _person(call, name), call.user.may_see

    def practised(readings: Readings) -> tuple[list[Reading], dict[str, dict[str, int]]]:
        if (reader := readings.reader(user.name)) is None:
            return [], {}
        return [own for own in readings.all() if own.reader == reader.id and may_see(own.line)], readings.drills(reader)

    hits = await call.service.read(lambda archive: persons.transmissions_of(archive, user.name))
    acts = await call.service.read(lambda archive: persons.acts_of(archive, user.name))
    return _Belongings(
        user,
        [hit for hit in hits if may_see(hit.line)],
        [act for act in acts if may_see(act["line"])],
        *await call.service.practice.use(practised),
    )


async def insist_on_no_hold(call: ApiCall, name: str) -> None:
    if holds := await asyncio.to_thread(holds_on_lessons, call.service.settings.data, name):
        raise Refused(409, "lessons_under_a_hold", "name", numbers=", ".join(str(hold.id) for hold in holds))


@route("GET", "/api/v1/people", SUPERVISOR)
async def list_people(call: ApiCall) -> PersonList:
    """Those on whom something may be held."""
    return PersonList(names=sorted(user.name for user in await _people(call) if not user.is_key))


@route("GET", "/api/v1/person", SUPERVISOR)
async def held_data(call: ApiCall, query: Named) -> HeldData:
    """How much of each kind is held on one person."""
    own = await _belongings(call, query.name)
    name = own.user.name
    return HeldData(
        name=name,
        roles=sorted(own.user.roles),
        devices=sum(device.account == name for device in call.site.devices.listed()),
        subscriptions=sum(each.account == name for each in call.site.subscriptions.listed()),
        transmissions=len(own.hits),
        acts=len(own.acts),
        readings=len(own.readings),
        drills=sum(sum(outcomes.values()) for outcomes in own.drills.values()),
        holds=[hold.id for hold in await asyncio.to_thread(holds_on_lessons, call.service.settings.data, name)],
    )


def _packed(archive: Archive, own: _Belongings, account: dict[str, Any]) -> bytes:
    """Each record names the file of its audio, or null if there is none."""
    out, said, read = io.BytesIO(), [], []
    with zipfile.ZipFile(out, "w") as packed:
        for n, hit in enumerate(reversed(own.hits)):
            file = None
            with suppress(CodedError):
                if n < MOST_RECORDINGS:
                    flac = to_flac(to_pcm(reading.audio_of(archive, hit)))
                    packed.writestr(file := f"transmissions/{hit.transmission.id}.flac", flac)
            about = {"line": hit.line, "file": file, "true_words": best_text(archive, hit.transmission)}
            said.append(about | hit.transmission.model_dump(mode="json"))
        for each in own.readings:
            if file := f"readings/{each.path.name}" if each.path.is_file() else None:
                packed.write(each.path, file)
            read.append({"line": each.line, "file": file, "text": each.text})
        contents = account | {"transmissions": said, "acts": own.acts, "readings": read, "drills": own.drills}
        packed.writestr("person.json", json.dumps(contents, ensure_ascii=False, indent=1))
    return out.getvalue()


@route("GET", "/api/v1/person/export", SUPERVISOR, answers={200: ("application/zip",)})
async def export_person(call: ApiCall, query: Named) -> web.Response:
    """All that is held on one person, with their own recordings and nobody else's."""
    own, site, now = await _belongings(call, query.name), call.site, call.service.clock.now()
    name = own.user.name
    account = {
        "format": 1,
        "name": name,
        "roles": sorted(own.user.roles),
        "lines": sorted(own.user.lines),
        "devices": [device.model_dump() for device in site.devices.listed() if device.account == name],
        "subscriptions": [each.endpoint for each in site.subscriptions.listed() if each.account == name],
        "signed_on": {line: train for line in call.lines if (train := site.sign_ons.trains(line, now).get(name))},
    }
    packed = await call.service.read(lambda archive: _packed(archive, own, account))
    await call.log_access("export person", name, min(own.user.lines, default=""))
    return download(packed, "vetel-person.zip")


@route("POST", "/api/v1/person/erase-lessons", SUPERVISOR)
async def erase_lessons(call: ApiCall, body: Named) -> None:
    """Erase a person's readings and drills, and let no model learn from their calls so far. A legal hold forbids it."""
    name = (await _person(call, body.name)).name
    await insist_on_no_hold(call, name)
    await call.service.practice.forget(name)
    await call.service.read(lambda archive: persons.erase_lessons(archive, name, call.user.name))
