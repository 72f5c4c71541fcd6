"""An account for one line gets nothing of another, and one for both is told of both."""

import sqlite3
from contextlib import closing

import aiohttp
import pytest

from assistant.web.accounts import Accounts, hash_password
from assistant.web.routing import ANYONE, ROUTES
from tests import voices
from tests.dialogue import REDICS
from tests.dispatch.shifts import ORDER, WRONG
from tests.review.desks import days, fetched, posted, span, spoken
from tests.servers import LINE_API, started, until, vetel
from tests.web.phones.push_service import push_service
from tests.web.test_shadow import heard_on

OWN = "mernye-tab"
PASSWORD = "correct horse battery"
TELLTALES = (REDICS, "Rédics", "Gutorf", "9534", "9537", "Titkos")


@pytest.fixture
async def server(tmp_path):
    async with started(tmp_path, lines=[REDICS, OWN], push_hosts=["127.0.0.1"]) as running:
        yield running


def holding(server, token):
    return aiohttp.ClientSession(server.url, headers={"Authorization": f"Bearer {token}"})


def bound(server, kind="key"):
    if kind == "key":
        return holding(server, server.site.accounts.add_key("Mernye", ANYONE, [OWN]))
    server.site.accounts.add("Mernye", ANYONE, hash_password(PASSWORD), [OWN])
    if kind == "device":
        return holding(server, server.site.devices.add("Mernye", "phone").token)
    return aiohttp.ClientSession(
        server.url, cookies={"vetel_session": server.site.accounts.issue("session", "Mernye", 60)}
    )


@pytest.mark.parametrize("kind", ["key", "device", "session"])
async def test_no_route_gives_anything_of_another_line(server, kind):
    server.site.accounts.add("Titkos", ["dispatcher"], hash_password(PASSWORD), [REDICS])
    server.site.devices.add("Titkos", "phone")
    said = await spoken(server, voices.ORDER, voices.WRONG_PLACE)
    async with server.client("supervisor") as office:
        incident = await posted(office, "incidents", title="Titkos", **span(server))
        await fetched(office, f"/api/v1/transmissions/{said[0]}/audio")
    values, answered = span(server) | days(server) | {"name": "Titkos", "consent": "given"}, 0
    async with bound(server, kind) as client:
        for route in (route for route in ROUTES if "{line}" in route.path):
            reply = await client.request(route.method, route.path.format(line=REDICS, id=incident["id"]), json={})
            assert (await reply.json())["code"] == "not_your_line", route.path
        for route in (route for route in ROUTES if route.method == "GET" and not route.traffic):
            fields = route.models["query"].model_fields if "query" in route.models else ()
            query = {name: value for name, value in values.items() if name in fields}
            for number in (said[0], said[0] - 1, incident["id"]) if "{id}" in route.path else (0,):
                reply = await client.get(route.path.format(line=OWN, id=number), params=query)
                text = (await reply.read()).decode(errors="replace") if reply.status == 200 else ""
                assert route.path == "/metrics" or not any(word in text for word in TELLTALES), route.path
                assert REDICS not in text and (reply.status >= 400 or "{id}" not in route.path), route.path
                answered += reply.status == 200
        assert answered > 20
        for query in {"train": "9534"}, {"severity": "critical"}, {"text": "Gutorfölde"}, {"text": "Gutorvölde"}:
            found = await fetched(client, "/api/v1/search", **query)
            assert found["hits"] == found["alerts"] == []
        for path, body in {
            f"lines/{OWN}/review/words": {"transmission": said[0], "text": "más"},
            f"lines/{OWN}/review/mark": {"id": f"alert:{next(iter(server.state.alerts))}", "finding": "wrong"},
            f"lines/{OWN}/incidents/{incident['id']}/note": {"note": "más"},
            f"lines/{OWN}/holds/{incident['id']}/lift": {},
            f"lines/{OWN}/hand-over": {"to": "Titkos"},
            "password": {"name": "Titkos", "password": PASSWORD},
            "keys": {"name": "wider", "roles": ["supervisor"], "lines": [REDICS]},
            "person/erase-lessons": {"name": "Titkos"},
            "learning/use": {"version": ""},
        }.items():
            assert (await client.post(f"/api/v1/{path}", json=body)).status in (403, 404, 422), path
        async with client.ws_connect(f"/api/v1/lines/{OWN}/live") as socket:
            told = str(await heard_on(socket, 2))
        assert not any(word in told for word in TELLTALES[:3])
        key = await posted(client, "/api/v1/keys", name="narrow", roles=["supervisor"])
        assert server.site.accounts.holder(key["key"], "key").lines == {OWN}


async def test_another_lines_alarm_is_shown_and_pushed_only_to_those_who_may_see_it(server):
    async with server.client("dispatcher") as both, bound(server) as one, push_service() as pushes:
        told, untold = await pushes.subscribe(both), await pushes.subscribe(one)
        await server.type("dispatcher", ORDER)
        await server.type("crew", WRONG)
        async with both.ws_connect(f"/api/v1/lines/{OWN}/live") as socket:
            (other,) = (await heard_on(socket, 1))[-1]["elsewhere"]
        assert (other["id"], other["grave"][0]["train"]) == (REDICS, "9537")
        assert [own["alerts"] for own in (await fetched(both, "/api/v1/overview"))["lines"]] == [{"critical": 1}, {}]
        await until(lambda: told.messages)
        assert untold.attempts == 0


@pytest.mark.parametrize("kind", ["key", "device"])
async def test_the_command_binds_an_account_and_its_open_socket_closes(server, tmp_path, kind):
    def user(*words):
        return vetel("user", *words, "--data", tmp_path / "data", input=PASSWORD)

    token = user(
        "key" if kind == "key" else "add", "Nagy", "--role", "dispatcher", "--line", REDICS, "--line", OWN
    ).stdout
    async with holding(server, token.strip() or server.site.devices.add("Nagy", "phone").token) as client:
        async with client.ws_connect(f"{LINE_API}/live"):
            await until(lambda: server.site.sockets)
            assert user("lines", "nagy", "--line", OWN.upper()).returncode == 0
            await until(lambda: not server.site.sockets)
        assert (await client.get(f"{LINE_API}/state")).status == 403
    assert f"only on {OWN}" in user("list").stdout and user("lines", "Nagy", "--line", "nowhere").returncode == 2


def test_an_account_of_format_2_keeps_every_line(tmp_path):
    with closing(Accounts(tmp_path)) as accounts:
        key = accounts.add_key("old", ["dispatcher"])
    with closing(sqlite3.connect(tmp_path / "accounts.db")) as db:
        db.executescript("DROP TABLE account_lines; PRAGMA user_version = 2;")
    with closing(Accounts(tmp_path)) as accounts:
        assert accounts.holder(key, "key").may_see(REDICS)
