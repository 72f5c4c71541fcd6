import json
import re
import ssl

import aiohttp
import pytest
from openapi_spec_validator import validate

from assistant.archive import reading
from assistant.web.access import OVERLAP_SECONDS
from assistant.web.accounts import hash_password
from assistant.web.routing import ROUTES
from tests.dialogue import REDICS
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.servers import LINE_API, started, until
from tests.voices import ORDER as SPOKEN_ORDER
from tests.voices import spoken

ROLES = {"d": "dispatcher", "c": "crew", "s": "supervisor", "a": "administrator", "m": "channel"}
WHO_MAY = {
    "me": "dcsam",
    "lines": "dcsam",
    **dict.fromkeys(("push", "push/test", "devices", "renew"), "dcsam"),
    "password": "dcsa",
    "address.svg": "dcsa",
    "accounts": "a",
    "keys": "a",
    "access-log": "sa",
    "state": "ds",
    "live": "ds",
    "audio": "ds",
    "export": "ds",
    "set-aside": "ds",
    "search": "ds",
    "conversation": "ds",
    "timetable": "ds",
    "add-train": "ds",
    "cancel-train": "ds",
    "listen": "dsc",
    **dict.fromkeys(("undo-confirm", "reject", "close-alert", "dispatchers", "offer-hand-over"), "d"),
    **dict.fromkeys(("end-run", "end-occurrence", "release", "undo-release", "undo-entry"), "d"),
    "shift": "ds",
    "overview": "ds",
    **dict.fromkeys(("review", "mark", "words", "lessons", "test-set", "scorecard", "holds", "lift"), "s"),
    **dict.fromkeys(("incidents", "incidents/{id}", "exhibit", "note", "bundle"), "s"),
    **dict.fromkeys(("people", "person", "person/export", "erase-lessons"), "s"),
    "history": "s",
    "trends": "s",
    "confirm": "d",
    "correct": "d",
    "enter": "d",
    "withdraw": "d",
    "acknowledge": "d",
    "hand-over": "d",
    "crew": "c",
    "sign-on": "c",
    "talk": "dcm",
    **dict.fromkeys(("practice", "agreement", "take", "skip", "drill", "drill/audio", "readback", "judgement"), "dc"),
    **dict.fromkeys(("learning", "start", "stop", "use"), "s"),
    "call-upload": "",  # its key comes in the form
}
PASSWORD = "correct horse battery"


@pytest.fixture
async def server(tmp_path):
    async with started(tmp_path, workers=0) as running:
        yield running


def browser(server):
    return aiohttp.ClientSession(server.url, cookie_jar=aiohttp.CookieJar(unsafe=True))


@pytest.mark.parametrize("letter", [*ROLES, "signed out"])
async def test_every_route_with_every_role(server, letter):
    async with server.client(*filter(None, [ROLES.get(letter)])) as client:
        for route in (route for route in ROUTES if route.path.startswith("/api/")):
            reply = await client.request(route.method, route.path.format(line=REDICS, id=1), json={})
            refused = reply.status in (401, 403)
            ending = max((name for name in WHO_MAY if route.path.endswith(f"/{name}")), key=len)
            assert reply.status < 500 and refused != (letter in ROLES and letter in WHO_MAY[ending]), route.path


async def test_the_openapi_document_is_valid_and_complete(server):
    async with server.client() as client:
        document = await (await client.get("/openapi.json")).json()
        assert await (await client.get("/healthz")).json() == {"ok": True, "faults": []}
        assert f'vetel_fault{{fault="redis",line="{REDICS}"}} 0' in await (await client.get("/metrics")).text()
    validate(document)
    assert sum(map(len, document["paths"].values())) == len(ROUTES)


async def test_the_set_up_link_works_once(server):
    token = server.site.accounts.issue("set-up", "", 60)
    async with browser(server) as client:
        form = {"token": token, "name": "Kovács", "password": PASSWORD}
        assert (await client.post("/auth/set-up", json=form | {"token": "guess"})).status == 401
        assert (await (await client.post("/auth/set-up", json=form | {"password": "short"})).json())[
            "field"
        ] == "password"
        cookie = (await client.post("/auth/set-up", json=form)).headers["Set-Cookie"]
        assert "HttpOnly" in cookie and "SameSite" in cookie
        assert (await client.post("/auth/set-up", json=form | {"name": "second"})).status == 401
        assert (
            await client.delete("/api/v1/accounts", params={"name": "Kovács"})
        ).status == 422  # the last administrator
        await client.post("/auth/sign-out")
        assert (await client.get("/api/v1/me", headers={"Cookie": cookie.partition(";")[0]})).status == 401
    assert PASSWORD not in "".join(server.site.accounts.db.iterdump())


async def test_sign_in_attempts_are_limited(server):
    server.site.accounts.add("Kovács", ["dispatcher"], hash_password(PASSWORD))
    async with browser(server) as client:
        replies = [
            await client.post("/auth/sign-in", json={"name": "Kovács", "password": password})
            for password in (PASSWORD, *["wrong"] * 5, PASSWORD)
        ]
    assert [reply.status for reply in replies] == [204, *[401] * 5, 429]


async def test_another_sites_page_can_neither_write_nor_listen(server):
    foreign = {"Origin": "https://other.example"}
    async with server.client("dispatcher") as client:
        assert (await client.post(f"{LINE_API}/withdraw", json={"train": "1"}, headers=foreign)).status == 403
        assert (
            await client.post(f"{LINE_API}/withdraw", json={"train": "1"}, headers={"Origin": server.url})
        ).status == 422
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            await client.ws_connect(f"{LINE_API}/live", headers=foreign)
        policy = (await client.get("/")).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy


@pytest.mark.parametrize(
    ("path", "body", "status", "field"),
    [
        ("correct", '{"transmission": "x", "field": "place", "value": ""}', 422, "transmission"),
        ("enter", '{"template": "arrival", "fields": {"train": "9537", "place": "Párizs"}}', 422, "place"),
        ("hand-over", '{"to": "nobody"}', 422, "to"),
        ("confirm", "[" * 60_000, 422, None),
        ("confirm", " " * 70_000, 413, None),
    ],
    ids=lambda value: str(value)[:12],
)
async def test_errors_name_the_field(server, path, body, status, field):
    async with server.client("dispatcher") as client:
        reply = await client.post(f"{LINE_API}/{path}", data=body)
        assert (reply.status, (await reply.json())["field"]) == (status, field)


async def receive(socket, kind):
    while (message := await socket.receive_json(timeout=30))["type"] == "status":
        pass
    assert message["type"] == kind
    return message


async def test_a_reconnect_catches_up_with_no_gap_or_duplicate(server):
    async with server.client("supervisor") as client:
        await server.type("dispatcher", ORDER)
        async with client.ws_connect(f"{LINE_API}/live") as socket:
            cursor = (await receive(socket, "snapshot"))["cursor"]
        await server.type("crew", WRONG)
        await server.type("crew", RIGHT)
        async with client.ws_connect(f"{LINE_API}/live?after={cursor}") as socket:
            changes = (await receive(socket, "changes"))["changes"]
            assert [change["record"]["text"] for change in changes if change["table"] == "transmissions"] == [
                WRONG,
                RIGHT,
            ]
            await server.site.service.client.flushall()
            assert len((await receive(socket, "snapshot"))["tables"]["transmissions"]) == 3


async def test_a_removed_account_loses_its_websocket(server):
    async with server.client("supervisor") as client, client.ws_connect(f"{LINE_API}/live"):
        await until(lambda: server.site.sockets)
        server.site.accounts.remove(server.site.accounts.users()[0].name)
        await until(lambda: not server.site.sockets)


async def test_the_crew_sees_no_value_of_an_order_before_its_readback(server):
    async with server.client("crew") as client, client.ws_connect(f"{LINE_API}/crew?train=9537") as socket:
        assert (await receive(socket, "crew"))["view"]["next"].startswith("Mehet-e")
        for turn in ("dispatcher", ORDER), ("crew", WRONG):
            await server.type(*turn)
            view = (await receive(socket, "crew"))["view"]
            assert view["awaiting_readback"] and "Gutorf" not in json.dumps(view)
        await server.type("crew", RIGHT)
        view = (await receive(socket, "crew"))["view"]
    assert view["authority"]["place"] == view["sheet"][0]["authority"] == "Gutorfölde"
    assert re.fullmatch("A 9537 számú vonat … állomásról .* kihaladt.", view["next"])  # nobody has said where it is


async def test_a_dispatcher_hears_only_their_own_shift_and_each_playback_is_logged(tmp_path):
    async with (
        started(tmp_path) as server,
        server.client("dispatcher") as first,
        server.client("dispatcher") as second,
        server.client("supervisor") as chief,
    ):
        (heard,) = await server.play(spoken(SPOKEN_ORDER), "dispatcher")[0].heard

        async def statuses():
            return [
                (await client.get(f"/api/v1/transmissions/{heard.id}/audio")).status
                for client in (first, second, chief)
            ]

        server.live.clock.skip(2 * OVERLAP_SECONDS)
        await first.post(f"{LINE_API}/hand-over", json={"to": "dispatcher 1"})
        assert await statuses() == [200, 200, 200]  # the exchange was handed over unsettled
        await second.post(f"{LINE_API}/confirm", json={"exchange": f"{heard.id}.0"})
        assert await statuses() == [200, 403, 200]
        assert (await second.get(f"{LINE_API}/export?since=0&until=99&format=zip")).status == 403
        log = await server.site.service.read(lambda archive: reading.access_log(archive, 9))
        assert [entry["who"] for entry in log] == [
            "supervisor 2",
            "dispatcher 0",
            "supervisor 2",
            "dispatcher 1",
            "dispatcher 0",
        ]


async def test_https(tmp_path, certificate):
    async with (
        started(tmp_path, workers=0, certificate=certificate[0], private_key=certificate[1]) as server,
        aiohttp.ClientSession() as client,
    ):
        reply = await client.get(
            server.url.replace("127.0.0.1", "localhost") + "/healthz",
            ssl=ssl.create_default_context(cafile=certificate[0]),
        )
        assert (reply.status, reply.url.scheme) == (200, "https")
