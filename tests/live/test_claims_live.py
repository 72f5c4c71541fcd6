import asyncio
import threading

from assistant.dispatch.model.events import Corrected
from assistant.dispatch.shift import Shift
from tests import voices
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
