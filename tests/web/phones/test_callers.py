"""The account and the train of a push-to-talk call tell whose readback it is."""

import pytest

from assistant.audio.stretch import Caller
from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT
from tests.servers import LINE_API, started
from tests.web.phones.presses import message_of, packets_of, samples_of, speak

DISPATCHER = Caller(account="Kovács", device="desk")
ARRIVED = "A 9537 számú vonat Gutorfölde állomásra megérkezett. Szabó."


def driver(train):
    return Caller(account=f"Driver of {train}", train=train, device=train)


@pytest.fixture
async def typed(tmp_path):
    async with started(tmp_path, workers=0) as running:
        await running.type("dispatcher", ORDER, caller=DISPATCHER)
        yield running


@pytest.mark.parametrize(
    ("caller", "may_move"),
    [(driver("9537"), True), (driver(""), True), (driver("9542"), False), (driver("7"), False), (DISPATCHER, False)],
    ids=["its own crew", "not signed on", "another train's", "a short number's", "the dispatcher's own page"],
)
async def test_only_the_trains_own_crew_reads_its_order_back(typed, caller, may_move):
    await typed.type("crew", RIGHT, caller=caller)
    assert typed.state.trains["9537"].may_move == may_move


@pytest.mark.parametrize(("train", "is_freed"), [("9537", True), ("9542", False)])
async def test_only_its_own_crew_frees_a_trains_section(typed, train, is_freed):
    await typed.type("crew", RIGHT, caller=driver("9537"))
    typed.live.clock.skip(1200)
    await typed.type("crew", ARRIVED, caller=driver(train))
    assert typed.state.trains["9537"].is_under_way != is_freed


async def test_another_crews_word_does_not_stand_in_the_way_of_the_trains_own(typed):
    await typed.type("crew", RIGHT, caller=driver("9537"))
    typed.live.clock.skip(1200)
    for train in "9542", "9537":
        await typed.type("crew", ARRIVED, caller=driver(train))
    assert not typed.state.trains["9537"].is_under_way


async def test_the_dispatcher_can_say_that_it_was_the_right_crew(typed):
    number = await typed.type("crew", RIGHT, caller=driver("9542"))
    async with typed.client("dispatcher") as client:
        await client.post(f"{LINE_API}/correct", json={"transmission": number, "field": "speaker", "value": "crew"})
    assert typed.statuses() == ["confirmed"] and (await typed.transmissions())[-1]["caller"]["train"] == "9542"


async def test_the_train_is_the_one_signed_on_with_and_the_archive_keeps_it(server):
    async with server.client("crew") as cab, server.client("supervisor") as office:
        socket = await cab.ws_connect(f"{LINE_API}/talk?device=phone&codec=opus")
        await cab.post(f"{LINE_API}/sign-on", json={"train": "9534"})
        for take in range(2):
            await speak(server, socket, packets_of(samples_of(voices.TALK if take else voices.RIGHT)))
            await socket.send_str("end")
            await message_of(socket, "heard")
            await cab.delete(f"{LINE_API}/sign-on")
        hits = (await (await office.get("/api/v1/search")).json())["hits"]
        period = {"since": server.live.clock.now() - 60, "format": "csv"}
        table = await (await office.get(f"{LINE_API}/export", params=period | {"until": period["since"] + 120})).text()
    callers = [hit["transmission"]["caller"] for hit in hits]
    assert [(own["account"], own["train"], own["device"]) for own in callers] == [
        ("crew 0", "", "phone"),
        ("crew 0", "9534", "phone"),
    ]
    assert "crew 0 (9534)" in table
