"""Many calls at once, and more speech than the workers can take."""

import asyncio
import time
import uuid

import numpy as np
import pytest

from assistant.audio.samples import silence, to_pcm
from assistant.channels.audiosocket_frames import CALL_ID, frame
from assistant.dispatch.model.events import Heard
from assistant.live.judging import intake
from assistant.live.recognising.worker import Worker
from tests.servers import started, until
from tests.voices import ORDER, RATE, RIGHT, WRONG_PLACE, dialogue, spoken

CHAT = "Holnap reggel elviszem a gyerekeket az iskolába, aztán felhívlak, és megbeszéljük a hétvégi horgászatot is."


async def judged_after_a_hold_up(server, recogniser, speeches):
    """The calls in the order in which their speech was judged. It all waits while no worker is there."""
    judged, apply = [], server.live.ledger.apply

    async def noting(events, *more):
        judged.extend(event.channel.partition("/")[2] for event in events[:1] if isinstance(event, Heard))
        await apply(events, *more)

    def working():
        return asyncio.create_task(Worker(server.site.service.jobs, recogniser, [server.live.line]).run())

    worker = working()
    for take in range(4):
        await server.play(spoken(CHAT, take=take), "dispatcher", "earlier")[0].heard
    worker.cancel()
    await asyncio.gather(worker, return_exceptions=True)
    server.live.ledger.apply = noting
    server.play(spoken(CHAT, take=5), "dispatcher", "first")
    await until(lambda: "late" in server.live.faults())
    assert server.live.status().late_seconds >= 2
    for call, speaker, text, take in speeches:
        server.play(spoken(text, speaker, take), speaker, call)
    await asyncio.sleep(1.1)  # so that all of it has waited
    worker = working()
    await until(lambda: not server.live.intake.waiting)
    worker.cancel()
    await asyncio.gather(worker, return_exceptions=True)
    return judged[1:]


async def test_past_capacity_an_order_and_its_readback_go_before_small_talk(tmp_path, recogniser):
    chats = [(f"chat {n}", "dispatcher", CHAT, n) for n in range(3)]
    exchange = [("work", "dispatcher", ORDER, 0), ("work", "crew", WRONG_PLACE, 0)]
    async with started(tmp_path, workers=0) as server:
        judged = await judged_after_a_hold_up(server, recogniser, chats + exchange)
        overtaken = judged[judged.index("work") + 2 :]  # a word that a glimpse has cut may sound like a place
        assert len(judged) == 5 and len(overtaken) >= 2 and "work" not in overtaken
        assert server.statuses() == ["mismatch"]
        assert all(len(own["text"]) > 50 for own in await server.transmissions())


async def test_small_talk_goes_on_making_way_however_many_orders_pass_it(tmp_path, recogniser, monkeypatch):
    monkeypatch.setattr(intake, "_IN_FLIGHT", 2)
    pairs = [[(f"chat {n}", "dispatcher", CHAT, 0), (f"work {n}", "dispatcher", ORDER, 0)] for n in range(14)]
    async with started(tmp_path, workers=0) as server:
        judged = await judged_after_a_hold_up(server, recogniser, [speech for pair in pairs for speech in pair])
        assert [call.split()[0] for call in judged] == ["work"] * 14 + ["chat"] * 14


async def test_talk_on_a_call_that_is_at_work_keeps_its_turn(tmp_path, recogniser):
    before, after = ("work", "crew", CHAT, 1), ("work", "dispatcher", CHAT, 2)
    exchange = [("work", "dispatcher", ORDER, 0), ("work", "crew", RIGHT, 0)]
    speeches = [("chat", "dispatcher", CHAT, 0), before, *exchange, after, ("other", "dispatcher", ORDER, 1)]
    async with started(tmp_path, workers=0) as server:
        assert await judged_after_a_hold_up(server, recogniser, speeches) == [*["work"] * 4, "other", "chat"]
        times = [own["at"] for own in await server.transmissions() if own["channel"].endswith("work")]
        assert times == sorted(times)


@pytest.mark.parametrize(("lost", "marks"), [(range(0), []), (range(150, 165), ["gaps"])])
async def test_in_a_crowd_of_calls_only_audio_that_never_came_counts_as_lost(tmp_path, lost, marks):
    async with started(tmp_path, channels=[{"type": "audiosocket", "listen": "127.0.0.1:0"}]) as server:
        port, speech = server.site.channels.ports["audiosocket"], dialogue(ORDER, WRONG_PLACE, stereo=False)
        writers = [(await asyncio.open_connection("127.0.0.1", port))[1] for _ in range(20)]
        for writer in writers:
            writer.write(frame(CALL_ID, uuid.uuid4().bytes))
        start, packet = time.monotonic(), RATE // 50
        for n, piece in enumerate(np.array_split(speech, range(packet, len(speech), packet))):
            await asyncio.sleep(start + n * 0.02 - time.monotonic())
            for writer in writers[n in lost :]:
                writer.write(frame(0x10, to_pcm(piece if writer is writers[0] else silence(0.02, RATE))))
        await until(lambda: server.live.intake.recognised == 2)
        order, readback = await server.transmissions()
        assert [mark for mark in order["marks"] if mark == "gaps"] == marks and not readback["marks"]
        assert lost or server.statuses() == ["mismatch"]
        for writer in writers:
            writer.close()
