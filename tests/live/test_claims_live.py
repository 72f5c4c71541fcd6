import asyncio
import threading

from assistant.dispatch.model.events import Corrected
from assistant.dispatch.shift import Shift
from assistant.pipeline.check import Checker
from tests import voices
from tests.dialogue import line_named
from tests.dispatch.shifts import ORDER, WRONG
from tests.servers import LINE_API, started, until

STOP = "A kilencezer-ötszázharmincnégy számú vonat azonnal álljon meg!"


async def test_the_server_answers_during_a_replay_and_shows_only_what_is_committed(tmp_path, monkeypatch):
    begun, may_end, replayed = threading.Event(), threading.Event(), Shift._replayed

    def slowly(*arguments):
        begun.set()
        assert may_end.wait(30)
        return replayed(*arguments)

    monkeypatch.setattr(Shift, "_replayed", slowly)
    async with started(tmp_path, workers=0) as server, server.client("dispatcher") as client:
        await server.type("dispatcher", ORDER)
        readback = await server.type("crew", WRONG)
        ledger, now = server.live.ledger, server.live.clock.now()
        corrected = Corrected(at=now, by="Kovács", transmission=readback, field="place", value="Gutorfölde")
        request = asyncio.create_task(ledger.apply([corrected]))
        await until(begun.is_set)
        state = await (await client.get(f"{LINE_API}/state")).json()
        assert not state["tables"]["trains"]["9537"]["may_move"] and not ledger.committed.trains["9537"].may_move
        request.cancel()  # as when the dispatcher's connection drops
        may_end.set()
        await until(lambda: ledger.committed.trains["9537"].may_move)
    async with started(tmp_path, workers=0) as server:
        assert server.state.trains["9537"].may_move


async def test_the_same_recording_of_a_stop_call_sounds_again_and_is_no_readback(tmp_path):
    async with started(tmp_path) as server:
        for count, side in enumerate(("dispatcher", "dispatcher", "crew"), 1):
            server.play(voices.spoken(STOP), side)
            await until(lambda count=count: sum(a.kind == "stop_call" for a in server.state.alerts.values()) == count)
        assert "confirmed" not in server.statuses()
        assert [transmission["marks"] for transmission in await server.transmissions()] == [[], ["copy"], ["copy"]]


async def test_a_release_over_the_api_needs_a_reason_and_goes_on_the_report(tmp_path):
    async with started(tmp_path, workers=0) as server, server.client("dispatcher", "supervisor") as client:
        await server.type("dispatcher", ORDER)
        (claim,) = (await (await client.get(f"{LINE_API}/state")).json())["tables"]["claims"]
        refused = await client.post(f"{LINE_API}/release", json={"claim": claim, "reason": " "})
        assert (await refused.json())["field"] == "reason"
        assert (await client.post(f"{LINE_API}/release", json={"claim": claim, "reason": "<i>Látom</i>"})).ok
        period = {"since": server.live.clock.now() - 60, "until": server.live.clock.now() + 60, "format": "html"}
        assert "&lt;i&gt;Látom" in await (await client.get(f"{LINE_API}/export", params=period)).text()


def test_a_recording_is_judged_across_a_junction(tmp_path):
    turns = [
        "Vonatot nem indítok. A kilencezer-kétszáztizenegy számú vonat Kertára jöhet. Kovács.",
        "A kilencezer-kétszáztizenegy számú vonat Kertára jöhet. Szabó.",
        "Vonatot nem indítok. A kilencezer-ötszázharmincnégy számú vonat Ukkra jöhet. Kovács.",
    ]
    recording = voices.saved(tmp_path / "junction.wav", voices.dialogue(*turns))
    report = Checker(line_named("boba-oriszentpeter")).check(recording)
    assert [(a.train, a.others) for a in report.alerts.values() if a.kind == "section_occupied"] == [
        ("9534", ("9211",))
    ]
