"""The dispatcher's decisions over the API, hand-over, and what each dispatcher may hear and search."""

from contextlib import AsyncExitStack

import aiohttp
import pytest

from assistant.dispatch.model.records import SHIFT_SECONDS
from assistant.web.access import OVERLAP_SECONDS
from assistant.web.routing import COOKIE
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.servers import LINE_API, started
from tests.voices import ORDER as SPOKEN_ORDER
from tests.voices import spoken

HOUR = 3600


@pytest.fixture
async def server(tmp_path, request):
    async with started(tmp_path, workers=getattr(request, "param", 0)) as running:
        yield running


class Person:
    def __init__(self, name, client):
        self.name, self.client = name, client

    async def post(self, route, **body):
        return (await self.client.post(f"{LINE_API}/{route}", json=body)).status

    async def hears(self, transmission):
        return (await self.client.get(f"/api/v1/transmissions/{transmission}/conversation")).status == 200

    async def finds(self, **query):
        reply = await self.client.get("/api/v1/search", params=query)
        return [hit["transmission"]["id"] for hit in (await reply.json())["hits"]] if reply.ok else reply.status

    async def hands_over_to(self, colleague):
        assert await self.post("offer-hand-over", to=colleague.name) == 204
        assert await colleague.post("hand-over", to=colleague.name) == 204


@pytest.fixture
async def people(server):
    """Three dispatchers, each signed in as a browser is."""
    async with AsyncExitStack() as stack:
        found = []
        for name in "Kovács", "Varga", "Tóth":
            server.site.accounts.add(name, ["dispatcher"], "no password")
            cookie = {"Cookie": f"{COOKIE}={server.site.accounts.issue('session', name, HOUR)}"}
            found.append(
                Person(name, await stack.enter_async_context(aiohttp.ClientSession(server.url, headers=cookie)))
            )
        yield found


async def wrong_readback(server):
    order = await server.type("dispatcher", ORDER)
    return f"{order}.0", await server.type("crew", WRONG)


async def test_an_offer_changes_nothing_until_it_is_accepted_and_can_be_declined(server, people):
    first, second, _ = people
    server.key("dispatcher")
    colleagues = await (await first.client.get("/api/v1/dispatchers")).json()
    assert sorted(colleagues["dispatchers"]) == ["Kovács", "Tóth", "Varga"]
    await first.post("hand-over", to=first.name)
    assert await first.post("offer-hand-over", to="Senki") == 422
    said = await server.type("crew", "Rádiópróba.")
    await first.post("offer-hand-over", to=second.name)
    duty = server.state.duty[""]
    assert (duty.dispatcher, duty.offered_by, duty.offered_to) == ("Kovács", "Kovács", "Varga")
    assert await second.hears(said)
    assert await second.post("offer-hand-over", to="") == 204
    assert (server.state.duty[""].dispatcher, server.state.duty[""].offered_to) == ("Kovács", "")
    assert not await second.hears(said)


async def test_a_dispatcher_who_is_off_duty_can_neither_offer_the_shift_nor_decline_it_for_another(server, people):
    first, second, third = people
    await first.post("hand-over", to=first.name)
    assert await third.post("offer-hand-over", to=third.name) == 403
    await first.post("offer-hand-over", to=second.name)
    assert await third.post("offer-hand-over", to="") == 403
    assert server.state.duty[""].offered_to == "Varga"


@pytest.mark.parametrize("server", [1], indirect=True)
async def test_both_can_play_what_was_said_just_before_the_hand_over(server, people):
    first, second, _ = people
    await first.post("hand-over", to=first.name)
    (heard,) = await server.play(spoken(SPOKEN_ORDER), "dispatcher")[0].heard
    await first.post("confirm", exchange=f"{heard.id}.0")
    server.live.clock.skip(30)
    await first.hands_over_to(second)
    replies = [await person.client.get(f"/api/v1/transmissions/{heard.id}/audio") for person in people]
    assert [reply.status for reply in replies] == [200, 200, 403]
    assert (await replies[1].read())[:4] == b"RIFF"


async def test_what_was_said_just_before_a_shift_still_belongs_to_it_once_it_is_handed_on(server, people):
    first, second, _ = people
    early = await server.type("crew", "Rádiópróba reggel.")
    server.live.clock.skip(OVERLAP_SECONDS + 60)
    just_before = await server.type("crew", "Rádiópróba délben.")
    await first.post("hand-over", to=first.name)
    await first.hands_over_to(second)
    assert [await first.hears(early), await first.hears(just_before)] == [False, True]


async def test_a_shift_that_was_handed_on_reaches_no_further_back_than_the_longest_shift(server, people):
    first, second, _ = people
    await first.post("hand-over", to=first.name)
    too_old = await server.type("crew", "Rádiópróba reggel.")
    server.live.clock.skip(HOUR)
    later = await server.type("crew", "Rádiópróba délben.")
    await first.hands_over_to(second)
    server.live.clock.skip(SHIFT_SECONDS - HOUR + 60)
    assert [await first.hears(too_old), await first.hears(later)] == [False, True]


@pytest.mark.parametrize("yesterday", [None, 0, 2], ids=["nobody", "the same", "another"])
async def test_each_searches_and_hears_their_own_shift_whoever_had_it_yesterday(server, people, yesterday):
    first, second, third = people
    if yesterday is not None:
        await people[yesterday].post("hand-over", to=people[yesterday].name)
    await server.type("crew", "Rádiópróba tegnap.")
    server.live.clock.skip(24 * HOUR)
    morning = await server.type("crew", "Rádiópróba reggel.")
    server.live.clock.skip(OVERLAP_SECONDS + 60)
    just_before = await server.type("crew", "Rádiópróba délben.")
    await first.hands_over_to(second)
    after = await server.type("crew", "Rádiópróba délután.")
    assert await first.finds(text="rádiópróba") == [just_before, morning]
    assert await second.finds(text="rádiópróba", since=0) == [after, just_before]
    assert await third.finds(text="rádiópróba") == 403
    assert [await first.hears(after), await second.hears(morning)] == [False, False]


async def test_taking_the_shift_again_the_next_day_begins_a_new_one(server, people):
    first, second, _ = people
    await first.post("hand-over", to=first.name)
    server.live.clock.skip(24 * HOUR)
    await first.post("hand-over", to=first.name)
    said = await server.type("crew", "Rádiópróba.")
    assert [await first.hears(said), await second.hears(said)] == [True, False]


async def test_an_exchange_that_is_handed_over_unsettled_can_be_heard_and_confirmed_however_old(server, people):
    first, second, _ = people
    exchange, readback = await wrong_readback(server)
    server.live.clock.skip(2 * OVERLAP_SECONDS)
    await first.hands_over_to(second)
    assert await second.hears(readback)
    assert await second.post("confirm", exchange=exchange) == 204
    assert await second.post("undo-confirm", exchange=exchange) == 204
    assert server.statuses() == ["mismatch"]


async def test_nobody_confirms_on_the_screen_what_they_may_not_hear_but_a_key_does(server, people):
    first, second, third = people
    await first.hands_over_to(second)
    exchange, readback = await wrong_readback(server)
    for person in first, third:
        assert await person.post("confirm", exchange=exchange) == 403
        assert await person.post("correct", transmission=readback, field="text", value=RIGHT) == 403
    assert server.statuses() == ["mismatch"]
    async with server.client("dispatcher") as client:
        key = Person("", client)
        assert await key.post("confirm", exchange=exchange) == 204
        assert await key.post("undo-confirm", exchange=exchange) == 204
        assert await key.post("correct", transmission=readback, field="text", value=RIGHT) == 204
    assert server.statuses() == ["confirmed"]


async def test_decisions_by_hand_survive_a_restart(tmp_path):
    async with started(tmp_path, workers=0) as server, server.client("dispatcher") as client:
        key, (exchange, _) = Person("", client), await wrong_readback(server)
        for route in "confirm", "undo-confirm", "confirm", "reject":
            assert await key.post(route, exchange=exchange) == 204
        (alert,) = (alert for alert in server.state.alerts.values() if not alert.ended)
        assert await key.post("close-alert", alert=alert.id, closed_as="over") == 422
        assert await key.post("close-alert", alert=alert.id, closed_as="false_alarm") == 204
        before = server.state
    async with started(tmp_path, workers=0) as server:
        assert server.state == before and server.statuses() == ["mismatch"]


@pytest.mark.parametrize("put_right", ["by a repeat", "by hand"])
async def test_the_status_filter_finds_a_mismatch_that_was_later_put_right(server, people, put_right):
    first = people[0]
    exchange, readback = await wrong_readback(server)
    if put_right == "by hand":
        await first.post("confirm", exchange=exchange)
    else:
        await server.type("dispatcher", f"Hiba, ismétlem: {ORDER}")
        await server.type("crew", RIGHT)
    assert server.statuses() == ["confirmed"]
    assert await first.finds(status="mismatch") == [readback]


async def test_the_status_filter_does_not_find_a_mismatch_that_was_only_misheard(server, people):
    _, readback = await wrong_readback(server)
    assert await people[0].post("correct", transmission=readback, field="place", value="Gutorfölde") == 204
    assert await people[0].finds(status="mismatch") == []


async def test_a_short_relief_takes_nobodys_own_shift_away(server, people):
    first, second, _ = people
    await first.post("hand-over", to=first.name)
    began, said = server.state.duty[""].since, []
    for giver, taker in (first, second), (second, first), (first, second), (second, first):
        server.live.clock.skip(HOUR / 2)
        said.append(await server.type("crew", "Rádiópróba."))
        server.live.clock.skip(HOUR / 2)
        await giver.hands_over_to(taker)
    assert (await first.finds(limit=2), await second.finds()) == (said[2::-2], said[3::-2])
    assert await (await first.client.get(f"{LINE_API}/shift")).json() == {"since": began, "until": None}
    period = {"since": began, "until": server.live.clock.now() + 1, "paper": "hand-over"}
    assert (await (await first.client.get(f"{LINE_API}/export", params=period)).text()).count("Kovács → Varga") == 2


async def test_the_act_of_a_person_off_duty_is_logged_and_that_of_a_key_is_not(server, people):
    first, second, _ = people
    await first.post("hand-over", to=first.name)
    _, readback = await wrong_readback(server)
    (alert,) = server.state.alerts
    async with server.client("dispatcher") as other_system:
        await other_system.post(f"{LINE_API}/acknowledge", json={"alert": alert})
    assert await second.post("correct", transmission=readback, field="place", value="Bak") == 403
    assert await second.post("undo-entry", transmission=readback) == 403
    assert [await person.post("acknowledge", alert=alert) for person in (first, second)] == [204, 204]
    acts = [(own.by, own.about, own.train) for own in server.state.movements.values() if own.kind == "off_duty"]
    assert acts == [("Varga", "decision_acknowledged", "9537")]


async def test_an_undone_entry_stays_undone_through_a_restart(tmp_path):
    async with started(tmp_path, workers=0) as server, server.client("dispatcher") as client:
        await client.post(f"{LINE_API}/enter", json={"template": "visibility_poor", "fields": {}})
        (entry,) = await server.transmissions()
        undo = {"transmission": entry["id"]}
        assert [(await client.post(f"{LINE_API}/undo-entry", json=undo)).status for _ in range(2)] == [204, 422]
    async with started(tmp_path, workers=0) as server:
        assert not (server.state.exchanges or server.state.duty)
        assert (await server.transmissions())[0]["undone_by"] and "_" not in entry["text"]
