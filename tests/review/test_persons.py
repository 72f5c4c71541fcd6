import json

import pytest

from assistant.archive.store import Archive
from assistant.audio.samples import to_pcm
from assistant.audio.stretch import Caller
from assistant.learning.reviewed import calls_in
from assistant.web.accounts import hash_password
from tests import voices
from tests.dialogue import REDICS
from tests.learning.readers import enrol
from tests.review.desks import TALK, days, fetched, files_in, posted, span
from tests.servers import LINE_API, until, vetel


@pytest.fixture
async def driver(server, tmp_path):
    server.site.accounts.add("Szabó", ["crew"], hash_password("correct horse battery"))
    enrol(tmp_path / "data", "Szabó", 2)
    async with server.client() as client:
        client.headers["Authorization"] = f"Bearer {server.site.devices.add('Szabó', 'phone').token}"
        await posted(client, "sign-on", train="9534")
        async with client.ws_connect(f"{LINE_API}/talk", params={"rate": voices.RATE, "device": "cab"}) as socket:
            await socket.send_bytes(to_pcm(voices.spoken(voices.TALK, "crew")))
            await socket.send_str("end")
            while (await socket.receive_json())["type"] != "heard":
                continue
        await until(lambda: not server.live.intake.waiting)
        yield client


async def test_the_export_has_all_of_one_person_and_nothing_of_another(server, office, driver):
    await server.type("crew", TALK.replace("Holnap", "Kedden"), caller=Caller(account="Tóth"))
    held = await fetched(office, "/api/v1/person", name="szabó")
    assert [held[kind] for kind in ("transmissions", "readings", "devices", "acts")] == [1, 2, 1, 1]
    files = files_in(await fetched(office, "/api/v1/person/export", name="Szabó"))
    person = json.loads(files.pop("person.json"))
    assert {own["file"] for own in person["transmissions"] + person["readings"]} == set(files) and len(files) == 3
    assert person["signed_on"] == {REDICS: "9534"} and "Kedden" not in str(person) and "scrypt" not in str(person)
    assert (await office.get("/api/v1/person?name=Senki")).status == 404


async def test_lessons_are_erased_unless_a_hold_applies_by_whatever_way(server, office, driver, tmp_path):
    for item in (await fetched(office, "review", **days(server)))["items"]:
        await posted(office, "review/mark", id=item["about"]["id"], finding="right")
    await posted(office, "holds", reason="Vizsgálat", **span(server))
    assert (await office.post("/api/v1/person/erase-lessons", json={"name": "Szabó"})).status == 409
    assert (await driver.delete("/api/v1/practice/agreement")).status == 409
    assert "legal hold" in vetel("user", "remove", "Szabó", "--data", tmp_path / "data").stderr
    held = await fetched(office, "/api/v1/person", name="Szabó")
    with Archive(tmp_path / "data") as archive:
        assert held["readings"] == 2 and len(calls_in(archive, [REDICS])) == 1
        await posted(office, f"holds/{held['holds'][0]}/lift")
        await posted(office, "/api/v1/person/erase-lessons", name="Szabó")
        assert calls_in(archive, [REDICS]) == [] and not list(tmp_path.glob("data/practice/*.flac"))
    assert (await fetched(office, "/api/v1/person", name="Szabó"))["transmissions"] == 1
