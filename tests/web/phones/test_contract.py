"""Real traffic fits the published documents, and what they promise an app holds."""

import asyncio
import copy
import json
import os
import sqlite3
import sys
from contextlib import closing

import pytest
from aiohttp.test_utils import make_mocked_request
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from redis import Redis

from assistant.audio.samples import write_wav
from assistant.dispatch.model.records import Train
from assistant.state.board import TABLES
from assistant.state.connection import key
from assistant.web import accounts, devices
from assistant.web.accounts import Accounts, hash_password
from assistant.web.audio_replies import wav_reply
from tests import voices
from tests.dialogue import REDICS
from tests.dispatch.shifts import ORDER, RIGHT
from tests.servers import LINE_API, PATIENCE, Process, started, until
from tests.test_structure import ROOT, blocks, page
from tests.web.browsers import make_busy
from tests.web.phones.presses import message_of, packets_of, samples_of, speak
from tests.web.phones.weak_link import weak_link

PASSWORD = "correct horse battery"
EVERY_ROLE = ("dispatcher", "crew", "supervisor", "administrator")
KEYS_OUT = "Kulcsfüggés a 9542 számú vonat részére Gutorfölde állomáson 14 óra 2 perckor feloldható. Kovács."
ARRIVAL = {"template": "arrival", "fields": {"train": "9537", "place": "Bak"}}


def closed(document):
    """A key that no schema describes is then an error."""
    document = copy.deepcopy(document)
    for schema in document["components"]["schemas"].values():
        if "properties" in schema:
            schema["additionalProperties"] = False
    return document


def check(document, schema, value):
    Draft202012Validator(schema | {"components": document["components"]}).validate(value)


def person(server, name, *roles):
    server.site.accounts.add(name, roles, hash_password(PASSWORD))
    return {"name": name, "password": PASSWORD, "device": "phone"}


def bearer(device):
    return {"Authorization": f"Bearer {device['token']}"}


async def test_every_answer_to_a_get_is_as_the_openapi_document_says(server):
    await make_busy(server)
    await server.type("dispatcher", KEYS_OUT)
    (spoken,) = server.play(voices.spoken(voices.ORDER), "dispatcher")
    (heard,) = await spoken.heard
    now, checked = server.live.clock.now(), set()
    values = {"since": now - 86_400, "until": now + 60}
    async with server.client(*EVERY_ROLE) as client:
        await client.post(f"{LINE_API}/add-train", json={"train": "9999", "stops": [{"place": "Bak"}]})
        await client.post(f"{LINE_API}/hand-over", json={"to": server.site.accounts.users()[0].name})
        await client.post(f"{LINE_API}/sign-on", json={"train": "9534"})
        document = closed(await (await client.get("/openapi.json")).json())
        for path, operations in document["paths"].items():
            if "get" not in operations or "101" in operations["get"]["responses"]:
                continue
            names = [own["name"] for own in operations["get"]["parameters"]]
            query = {name: value for name, value in values.items() if name in names}
            reply = await client.get(path.format(line=REDICS, id=heard.id), params=query)
            responses = operations["get"]["responses"]
            content = responses.get(str(reply.status), responses["default"])["content"]
            assert reply.content_type in content, path
            if "$ref" in (schema := content[reply.content_type]["schema"]):
                check(document, schema, await reply.json())
            checked.add((path.rpartition("/")[2], reply.status))
        tables = (await (await client.get(f"{LINE_API}/state")).json())["tables"]
    assert {(name, 200) for name in ("state", "search", "conversation", "audio", "history", "access-log")} <= checked
    assert [name for name in TABLES if not tables[name]] == []


async def test_signing_in_answers_as_it_is_described(server):
    credentials = person(server, "Kovács", "dispatcher")
    async with server.client() as client:
        document = closed(await (await client.get("/openapi.json")).json())
        reply = await client.post("/auth/device", json=credentials)
        described = document["paths"]["/auth/device"]["post"]["responses"][str(reply.status)]
        check(document, described["content"]["application/json"]["schema"], await reply.json())
        reply = await client.post("/auth/sign-in", json={"name": "Kovács", "password": PASSWORD})
    assert set(document["paths"]["/auth/sign-in"]["post"]["responses"]) == {str(reply.status), "default"}


async def test_every_kind_of_message_comes_and_is_as_the_asyncapi_document_says(server):
    seen = {name: [] for name in ("live", "crew", "listen", "talk")}
    async with server.client(*EVERY_ROLE) as client, asyncio.TaskGroup() as group:
        document = closed(await (await client.get("/asyncapi.json")).json())

        async def keep(name, socket):
            async for message in socket:
                if isinstance(message.data, str):
                    seen[name].append(message.json())

        async def opened(name, query=""):
            sockets.append(socket := await client.ws_connect(f"{LINE_API}/{name}?{query}"))
            group.create_task(keep(name, socket))
            return socket

        def has_come(name, kind):
            return until(lambda: any(message["type"] == kind for message in seen[name]))

        sockets = []
        await opened("live"), await opened("crew", "train=9537")
        await opened("listen", "receipts=true&role=dispatcher")
        await has_come("live", "snapshot"), await has_come("listen", "clock")
        await server.type("dispatcher", ORDER), await server.type("crew", RIGHT)
        await until(lambda: any(message.get("view", {}).get("sheet") for message in seen["crew"]))
        await make_busy(server)
        driver = await opened("talk", "device=cab&speaker=crew&codec=opus&resumable=true")
        desk, packets = await opened("talk", "device=desk&codec=opus"), packets_of(samples_of("Jó reggelt."))
        await driver.send_json({"type": "press", "id": "one"})
        await speak(server, driver, packets)
        await has_come("listen", "voice")
        await speak(server, desk, packets[:1])
        await has_come("talk", "on_air")
        await speak(server, await opened("talk", "device=other&codec=opus"), packets[:1])
        await has_come("talk", "busy")
        await driver.send_json({"type": "release"})
        await has_come("talk", "delivered")
        for socket in sockets:
            await socket.close()
    for name, messages in seen.items():
        listed = [own["$ref"].rpartition("/")[2] for own in document["operations"][f"{name}_send"]["messages"]]
        described = document["channels"][name]["messages"]
        schemas = [described[own]["payload"] for own in listed if own != "Audio"]
        for message in messages:
            check(document, {"oneOf": schemas}, message)
        assert len({message["type"] for message in messages}) == len(schemas), name
    assert "discriminator" not in json.dumps(document)  # AsyncAPI has another form of it than pydantic writes
    assert seen["live"][0]["type"] == "status"


async def test_a_device_token_is_renewed_without_a_gap_and_revoked_with_its_sockets(server):
    async with server.client() as client:

        async def works(device):
            return (await client.get("/api/v1/me", headers=bearer(device))).status == 200

        credentials = person(server, "Kovács", "dispatcher")
        assert (await client.post("/auth/device", json=credentials | {"password": "wrong"})).status == 401
        old = await (await client.post("/auth/device", json=credentials)).json()
        socket = await client.ws_connect(f"{LINE_API}/live", headers=bearer(old))
        lost, new = [await (await client.post("/api/v1/devices/renew", headers=bearer(old))).json() for _ in range(2)]
        assert [await works(own) for own in (lost, old, new, old)] == [False, True, True, False]
        await server.type("dispatcher", ORDER)
        await message_of(socket, "changes")
        stranger = await (await client.post("/auth/device", json=person(server, "Tóth", "crew"))).json()
        assert (
            await client.delete("/api/v1/devices", params={"id": new["id"]}, headers=bearer(stranger))
        ).status == 404
        assert (await client.delete("/api/v1/devices", headers=bearer(new))).status == 204
        async with asyncio.timeout(PATIENCE):
            assert [message async for message in socket if message.json()["type"] != "status"] == []
        assert not await works(new) and await works(stranger)
        server.site.accounts.set_password("Tóth", hash_password(PASSWORD))
        assert not await works(stranger) and new["token"] not in "".join(server.site.accounts.db.iterdump())


async def test_a_device_token_expires_and_obeys_the_duty(server, monkeypatch):
    await server.type("dispatcher", ORDER)
    async with server.client() as client:
        on_duty, other = [
            await (await client.post("/auth/device", json=person(server, name, "dispatcher"))).json() for name in "AB"
        ]
        await client.post(f"{LINE_API}/hand-over", json={"to": "A"}, headers=bearer(on_duty))
        ending = {"url": f"{LINE_API}/end-run", "json": {"train": "9537"}}
        assert [(await client.post(**ending, headers=bearer(own))).status for own in (other, on_duty)] == [403, 204]
        monkeypatch.setattr(devices, "TOKEN_SECONDS", 0)
        expired = await (await client.post("/auth/device", json=person(server, "C", "crew"))).json()
        assert (await client.post("/api/v1/devices/renew", headers=bearer(expired))).status == 401


def test_accounts_of_the_first_format_gain_the_new_tables(tmp_path):
    released = ROOT / "tests/live/released/0.1.0/data/accounts.db"
    (tmp_path / "accounts.db").write_bytes(released.read_bytes())
    with closing(sqlite3.connect(tmp_path / "accounts.db")) as db:
        with db:
            db.execute("INSERT INTO users VALUES ('Kovács', 'dispatcher', ?)", (hash_password(PASSWORD),))
        before = db.execute("SELECT * FROM users").fetchall(), db.execute("PRAGMA user_version").fetchone()[0]
    with closing(Accounts(tmp_path)) as opened:
        token = devices.Devices(opened.db).add(name := opened.users()[0].name, "phone").token
        assert devices.Devices(opened.db).holder(token).name == name
        assert [tuple(row) for row in opened.db.execute("SELECT * FROM users")] == before[0]
        assert (before[1], opened.db.execute("PRAGMA user_version").fetchone()[0]) == (1, accounts.FORMAT)


async def test_a_decision_with_one_idempotency_key_is_made_once_even_across_a_restart(tmp_path):
    keys = []
    for replays in 2, 3:
        async with started(tmp_path, workers=0) as server, server.client() as client:
            keys = keys or [server.key("dispatcher"), server.key("dispatcher")]

            def enter(who, key, body=ARRIVAL, client=client):
                headers = {"Authorization": f"Bearer {who}", "Idempotency-Key": key}
                return client.post(f"{LINE_API}/enter", json=body, headers=headers)

            replies = await asyncio.gather(*(enter(keys[0], "a") for _ in range(3)))
            assert [reply.status for reply in replies] == [204] * 3
            assert sum("Idempotent-Replayed" in reply.headers for reply in replies) == replays
            assert (await enter(keys[0], "a", ARRIVAL | {"template": "departure"})).status == 422
            assert (await enter(keys[0], "b", ARRIVAL | {"template": "none"})).status == 422
            assert (await enter(keys[0], "k" * 256)).status == 422
            assert (await enter(keys[1], "a")).status == 204
            assert len(await server.transmissions()) == 2


async def test_a_confirmation_that_comes_again_does_not_bring_back_one_that_was_undone(server):
    await server.type("dispatcher", ORDER)
    body = {"exchange": next(iter(server.state.exchanges))}
    async with server.client("dispatcher") as client:
        await client.post(f"{LINE_API}/confirm", json=body, headers={"Idempotency-Key": "a"})
        assert server.statuses() == ["confirmed"]
        await client.post(f"{LINE_API}/undo-confirm", json=body)
        assert (await client.post(f"{LINE_API}/confirm", json=body, headers={"Idempotency-Key": "a"})).status == 204
    assert server.statuses() == ["open"]


async def test_audio_can_be_fetched_in_ranges(server):
    (spoken,) = server.play(voices.spoken(voices.ORDER), "dispatcher")
    path = f"/api/v1/transmissions/{(await spoken.heard)[0].id}/audio"
    async with server.client("supervisor") as client:
        whole = await (await client.get(path)).read()
        replies = [
            await client.get(path, headers={"Range": f"bytes={own}"}) for own in ("0-1", "2-", "-9", "99999999-")
        ]
        assert [reply.status for reply in replies] == [206, 206, 206, 416]
        assert [await reply.read() for reply in replies[:3]] == [whole[:2], whole[2:], whole[-9:]]
    assert (replies[0].content_type, replies[0].headers["Content-Range"]) == ("audio/wav", f"bytes 0-1/{len(whole)}")


@given(st.text("0123456789-, ", max_size=6))
def test_any_range_gives_the_bytes_that_its_reply_names(text):
    data = bytes(range(50))
    reply = wav_reply(make_mocked_request("GET", "/", {"Range": f"bytes={text}"}), data)
    if reply.status == 206:
        first, last = map(int, reply.headers["Content-Range"].removeprefix("bytes ").removesuffix("/50").split("-"))
        assert reply.body == data[first : last + 1] != b""
    else:
        assert (reply.status, reply.body) in ((200, data), (416, None))


async def run_python(*arguments, **variables):
    process = await asyncio.create_subprocess_exec(
        sys.executable,
        *arguments,
        env=os.environ | variables,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
    )
    try:
        return (await asyncio.wait_for(process.communicate(), 2 * PATIENCE))[0].decode()
    finally:
        if process.returncode is None:
            process.kill()


async def test_the_example_client_speaks_through_a_reset_and_acknowledges(server, tmp_path):
    example = ROOT / "docs/examples/client.py"
    person(server, "Kovács", "dispatcher")
    write_wav(tmp_path / "order.wav", samples_of(voices.ORDER, "dispatcher"))
    async with weak_link(server.port) as link:
        running = asyncio.create_task(
            run_python(example, link.url, "Kovács", tmp_path / "order.wav", VETEL_PASSWORD=PASSWORD)
        )
        await until(lambda: any(feed.sides.seconds > 2 for feed in server.live.feeds))
        await link.fail(1, resets=True)
        await until(server.statuses)
        await server.type("crew", "A 9534 számú vonat Lenti állomásig jöhet. Szabó.")
        printed = await running
    assert "Wrong place read back" in printed and "9534 waits for: readback" in printed, printed
    assert [alert.acknowledged_by for alert in server.state.alerts.values()] == ["Kovács"]
    assert len(await server.transmissions()) == 2 and "assistant" not in example.read_text(encoding="utf-8")


async def test_the_redis_example_reads_as_a_restricted_user_and_knows_a_stopped_server(tmp_path, redis):
    (example, _), (rule,) = blocks(page("api.md"), "python"), blocks(page("api.md"), "text")
    url = redis.url.replace("unix://", "unix://board:PASSWORD@")
    async with started(tmp_path, workers=0, redis=redis.url) as server:
        client = server.site.service.client
        await client.execute_command(*rule.split())
        await server.type("dispatcher", ORDER), await server.type("crew", RIGHT)
        await asyncio.sleep(1)
        assert await run_python("-c", example, VETEL_REDIS=url) == "9537 may move Gutorfölde\n"
        places = json.loads(await client.get(key(REDICS, "places")))
        assert places[server.state.trains["9537"].authorities[0].to]["name"] == "Gutorfölde"
        assert "no permissions" in await run_python(
            "-c", f"{example}client.delete(f'{{line}}:trains')", VETEL_REDIS=url
        )
    assert "stale" in await run_python("-c", example, VETEL_REDIS=url) and len(example.splitlines()) <= 10


async def test_the_heartbeat_of_a_killed_server_expires(tmp_path, redis):
    arguments = (
        "serve",
        "--line",
        REDICS,
        "--data",
        tmp_path / "data",
        "--port",
        0,
        "--workers",
        0,
        "--redis",
        redis.url,
    )
    server = await asyncio.to_thread(Process, *arguments)
    with closing(Redis.from_url(redis.url)) as client:
        try:
            assert "faults" in json.loads(await until(lambda: client.get(key(REDICS, "heartbeat"))))
        finally:
            server.kill()
        await until(lambda: not client.exists(key(REDICS, "heartbeat")))
        assert client.exists(key(REDICS, "places"))


@pytest.mark.parametrize("name", Train.model_fields)
def test_each_key_of_a_train_is_described(name):
    assert Train.model_fields[name].description
