"""An alert reaches a phone with no page open, then the supervisors, and else the line has a fault."""

import asyncio
import json
from contextlib import AsyncExitStack

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer
from hypothesis import given
from hypothesis import strategies as st
from yarl import URL

from assistant.live.settings import PUSH_HOSTS
from assistant.web.accounts import hash_password
from assistant.web.alerting import lookout, screens
from assistant.web.alerting.subscriptions import refusal_of
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.servers import LINE_API, started, until
from tests.web.phones.push_service import encoded, push_service, signed_claims

EMERGENCY = "Vészhelyzet, vészhelyzet, kisiklott a vonat Baknál."
OPPOSING = "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács."
REVIEWED = 1.2  # seconds, in which the lookout has looked twice


@pytest.fixture
async def pushes():
    async with push_service() as service:
        yield service


@pytest.fixture
async def server(tmp_path, monkeypatch):
    monkeypatch.setattr(lookout, "UNWATCHED_SECONDS", 0)
    async with started(tmp_path, workers=0, push_hosts=["127.0.0.1"], escalate_seconds=600) as running:
        yield running


@pytest.fixture
async def person(server):
    """Gives a client for a new account."""
    async with AsyncExitStack() as stack:

        async def signed_in(name, role):
            server.site.accounts.add(name, [role], hash_password("correct horse battery"))
            headers = {"Authorization": f"Bearer {server.site.devices.add(name, 'phone').token}"}
            return await stack.enter_async_context(aiohttp.ClientSession(server.url, headers=headers))

        yield signed_in


async def wrong_readback(server):
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    return next(iter(server.state.alerts))


async def cab(person, pushes, train):
    client = await person(f"Driver of {train}", "crew")
    await client.post(f"{LINE_API}/sign-on", json={"train": train})
    return await pushes.subscribe(client)


async def test_with_every_page_closed_the_alert_is_pushed_and_then_its_escalation(server, person, pushes):
    dispatcher = await person("Kovács", "dispatcher")
    desk = await pushes.subscribe(dispatcher, **{"Accept-Language": "hu-HU"})
    office = await pushes.subscribe(await person("Nagy", "supervisor"))
    alert = await wrong_readback(server)
    (message,) = await until(lambda: desk.messages)
    assert (message["type"], message["alert"], message["train"]) == ("alert", alert, "9537")
    assert "Nyissa meg" in message["body"] and URL(message["url"].lstrip("#")).query["alert"] == alert
    assert office.messages == []
    server.live.clock.skip(601)
    (message,) = await until(lambda: office.messages)
    assert (message["type"], message["alert"]) == ("escalation", alert) and server.state.alerts[alert].escalated_at
    claims, headers = signed_claims(desk.headers[0]["Authorization"]), desk.headers[0]
    assert claims["key"] == (await (await dispatcher.get("/api/v1/push")).json())["public_key"]
    assert (claims["aud"], headers["Urgency"], headers["Content-Encoding"]) == (pushes.url, "high", "aes128gcm")
    await asyncio.sleep(REVIEWED)
    assert (desk.types, office.types) == (["alert"], ["escalation"])


@pytest.mark.parametrize("ending", ["acknowledged", "read back rightly"])
async def test_an_alert_that_was_answered_is_not_escalated(server, person, pushes, ending):
    dispatcher, office = await person("Kovács", "dispatcher"), await pushes.subscribe(await person("N", "supervisor"))
    desk = await pushes.subscribe(dispatcher)
    await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG.replace("9537", "9573"))  # two faults, with one cause
    await until(lambda: desk.messages)
    if ending == "acknowledged":
        await dispatcher.post(f"{LINE_API}/acknowledge", json={"alert": desk.messages[0]["alert"]})
    else:
        await server.type("dispatcher", ORDER)
        await server.type("crew", RIGHT)
    server.live.clock.skip(601)
    await asyncio.sleep(REVIEWED)
    assert len(server.state.alerts) > 1 and (desk.types, office.types) == (["alert"], [])


async def test_the_push_follows_the_duty(server, person, pushes):
    first, second = await person("Kovács", "dispatcher"), await person("Tóth", "dispatcher")
    one, other = await pushes.subscribe(first), await pushes.subscribe(second)
    await first.post(f"{LINE_API}/hand-over", json={"to": "Kovács"})
    await wrong_readback(server)
    await until(lambda: one.messages)
    assert other.attempts == 0
    await second.post(f"{LINE_API}/hand-over", json={"to": "Tóth"})
    await until(lambda: other.messages)


@pytest.mark.parametrize(
    ("said", "own", "others"),
    [
        ("9537, azonnal álljon meg!", "stop", []),
        ("A 9537 engedélyét visszavonom. Kovács.", "withdrawal", []),
        (OPPOSING, "conflict", []),
        (EMERGENCY, "emergency", ["emergency"]),
        (None, "withdrawal", []),
    ],
)
async def test_a_crew_is_told_of_what_stops_its_train_and_of_nothing_that_lets_it_go(
    server, person, pushes, said, own, others
):
    ours, theirs = await cab(person, pushes, "9537"), await cab(person, pushes, "9601")
    await server.type("dispatcher", ORDER)
    await server.type("crew", RIGHT)
    await asyncio.sleep(REVIEWED)
    assert server.state.trains["9537"].may_move and ours.attempts == 0
    if said:
        await server.type("dispatcher", said)
    else:
        await (await person("Kovács", "dispatcher")).post(f"{LINE_API}/withdraw", json={"train": "9537"})
    await until(lambda: ours.messages)
    await asyncio.sleep(REVIEWED)
    assert (ours.types, theirs.types) == ([own], others)
    assert not any(word in json.dumps(ours.messages, ensure_ascii=False) for word in ("jöhet", "Gutorfölde", "may"))


async def test_a_subscription_ends_when_it_is_gone_or_its_owner_is(server, person, pushes):
    gone, removed, revoked, kept = [await pushes.subscribe(await person(name, "dispatcher")) for name in "abcd"]
    gone.status = 410
    server.site.accounts.remove("b")
    server.site.accounts.add("b", ["dispatcher"], None)
    server.site.devices.revoke(next(own.id for own in server.site.devices.listed() if own.account == "c"))
    await wrong_readback(server)
    await until(lambda: kept.messages and [own.account for own in server.site.subscriptions.listed()] == ["d"])
    assert (gone.attempts, removed.attempts, revoked.attempts) == (1, 0, 0)


async def test_a_redirect_is_not_followed_and_a_failing_service_is_a_fault(server, person, pushes):
    client, elsewhere = await person("Kovács", "dispatcher"), pushes.phone()
    phone = await pushes.subscribe(client)
    phone.status, phone.reply_headers = 307, {"Location": elsewhere.subscription["endpoint"]}
    await wrong_readback(server)
    await until(lambda: {"push", "unwatched"} <= server.live.faults().keys())
    assert elsewhere.attempts == 0
    phone.status = 201
    (result,) = (await (await client.post("/api/v1/push/test")).json())["subscriptions"]
    assert (result["failure"], phone.types) == ("", ["test"])
    assert (await client.post("/api/v1/push/test")).status == 429
    await until(lambda: "unwatched" not in server.live.faults())


async def test_a_push_is_tried_again_until_its_service_takes_it(server, person, pushes):
    phone = await pushes.subscribe(await person("Kovács", "dispatcher"))
    phone.status = 503
    await wrong_readback(server)
    await until(lambda: phone.attempts)
    phone.status = 201
    assert [message["type"] for message in await until(lambda: phone.messages)] == ["alert"]


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"endpoint": "https://push.example.org/1"}, "endpoint", "push_hosts"),
        ({"endpoint": "http://127.0.0.1@push.example.org/1"}, "endpoint", "not the address"),
        ({"endpoint": "http://127.0.0.1:99999/1"}, "endpoint", "not the address"),
        ({"endpoint": "ftp://127.0.0.1/1"}, "endpoint", "not the address"),
        ({"endpoint": 7}, "endpoint", "string"),
        ({"keys": None}, "keys", "object"),
        ({"keys": {"p256dh": encoded(b"\4" + bytes(64)), "auth": encoded(bytes(16))}}, "keys", "p256dh"),
        ({"keys": {"p256dh": "é!", "auth": ""}}, "keys", "p256dh"),
    ],
)
async def test_a_malformed_subscription_gets_a_clear_error(server, pushes, change, field, words):
    async with server.client("dispatcher") as client:
        reply = await client.post("/api/v1/push", json=pushes.phone().subscription | change)
        problem = await reply.json()
    assert (reply.status, problem["field"]) == (422, field) and words in problem["error"]
    assert server.site.subscriptions.listed() == []


def test_the_browsers_own_services_are_the_default_hosts():
    hosts = ("fcm.googleapis.com", "updates.push.services.mozilla.com", "web.push.apple.com", "db5.notify.windows.com")
    assert [refusal_of(f"https://{host}/w/?token=a%2bb", PUSH_HOSTS) for host in hosts] == [None] * 4
    assert "https://" in str(refusal_of("http://fcm.googleapis.com/1", PUSH_HOSTS))


_PIECES = ("fcm.googleapis.com", "web.push.apple.com", "push.apple.com", "example.org", *"@\\/:.#?% x", "443", "%40")


@given(st.lists(st.sampled_from(_PIECES), max_size=6))
def test_an_endpoint_that_is_taken_leads_to_a_listed_host(pieces):
    if not refusal_of(endpoint := "https://" + "".join(pieces), PUSH_HOSTS):
        host = URL(endpoint, encoded=True).raw_host
        assert host == "fcm.googleapis.com" or host.endswith(".push.apple.com")


async def test_nobody_is_watching_until_a_dispatchers_screen_is_open_and_awake(server, person, monkeypatch):
    dispatcher, supervisor = await person("Kovács", "dispatcher"), await person("Nagy", "supervisor")
    await asyncio.sleep(REVIEWED)
    assert not server.live.faults()
    await server.type("dispatcher", ORDER)
    async with supervisor.ws_connect(f"{LINE_API}/live"):
        await until(lambda: "unwatched" in server.live.faults())
    assert "unwatched" in (await (await supervisor.get("/healthz")).json())["faults"]
    async with dispatcher.ws_connect(f"{LINE_API}/live") as screen:
        await until(lambda: not server.live.faults())
        monkeypatch.setattr(screens, "AWAKE_SECONDS", 0)
        await screen.send_json({"type": "awake"})
        await until(lambda: "unwatched" in server.live.faults())


async def test_an_emergency_needs_watching_with_no_train_out(server):
    await server.type("crew", EMERGENCY)
    await until(lambda: "unwatched" in server.live.faults())


async def test_the_key_the_subscriptions_and_an_unanswered_alert_outlast_a_restart(tmp_path, pushes):
    settings = {"workers": 0, "push_hosts": ["127.0.0.1"]}
    async with started(tmp_path, **settings) as server, server.client("dispatcher") as client:
        phone = await pushes.subscribe(client)
        await wrong_readback(server)
        await until(lambda: phone.messages)
    async with started(tmp_path, **settings):
        await until(lambda: len(phone.messages) == 2)
    assert len({signed_claims(headers["Authorization"])["key"] for headers in phone.headers}) == 1
    async with started(tmp_path, workers=0) as server:  # its host is no longer listed
        await until(lambda: "push" in server.live.faults())
    assert phone.attempts == 2


@pytest.mark.parametrize(
    "events", [None, ["Raised", "escalated", "acknowledged", "cleared"]], ids=["by default", "if it asks"]
)
async def test_the_webhook_tells_what_became_of_an_alert(tmp_path, events):
    posted, app = [], web.Application()

    async def take(request):
        posted.append((await request.json())["event"])
        return web.Response()

    app.router.add_post("/", take)
    async with TestServer(app) as receiver:
        webhook = {"url": str(receiver.make_url("/")), "secret": "s" * 16} | ({"events": events} if events else {})
        async with started(tmp_path, workers=0, webhook=webhook, escalate_seconds=0.1) as server:
            alert = await wrong_readback(server)
            await until(lambda: server.state.alerts[alert].escalated_at)
            async with server.client("dispatcher") as client:
                await client.post(f"{LINE_API}/acknowledge", json={"alert": alert})
            await server.type("dispatcher", ORDER)
            await server.type("crew", RIGHT)
            await server.type("crew", EMERGENCY)
            await until(lambda: posted.count("raised") == 2)
    assert posted[: posted.index("raised", 1)] == [event.lower() for event in events or ["raised"]]
