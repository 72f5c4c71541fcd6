"""Reading and drills, from a microphone and over a practice channel."""

import asyncio
import io
import wave
from random import Random

import numpy as np
import pytest

from assistant.audio.samples import silence, to_pcm
from assistant.errors import VetelError
from assistant.learning.drills import judge_judgement, new_task
from assistant.phrasebook.book.saying import say
from tests import voices
from tests.channels.test_sources import ANY_PORT, call
from tests.learning.readers import AGREEMENT, send_take, standing
from tests.servers import LINE_API, started, until, vetel
from tests.voices import ORDER, spoken

DRILL = "/api/v1/practice/drill"
PRACTICE_CHANNEL = {"type": "audiosocket", "listen": ANY_PORT, "name": "gyakorló", "practice": True}


def recordings(tmp_path):
    return list((tmp_path / "data/practice").glob("*.flac"))


async def assert_nothing_is_live_or_archived(server):
    await server.site.service.journal.flush()
    data = server.site.service.settings.data
    assert not server.state.exchanges and not server.state.trains and not await server.transmissions()
    assert not [path for folder in ("audio", "spool") for path in (data / folder).rglob("*") if path.is_file()]


async def test_a_take_is_kept_only_after_agreeing_and_only_if_it_fits(server, tmp_path):
    async with server.client("crew") as client:
        assert (await send_take(client, 0, spoken(ORDER))).status == 422 and not (await standing(client))["agreed"]
        await client.post(AGREEMENT)
        text = (await standing(client))["text"]
        for samples, flaw in (
            (spoken(ORDER), "other_words"),
            (silence(2, voices.RATE), "silent"),
            (silence(0), "silent"),
        ):
            assert (await (await send_take(client, 0, samples)).json())["flaw"] == flaw
        assert not recordings(tmp_path) and (await standing(client))["text"] == text
        twice = await asyncio.gather(*(send_take(client, 0, spoken(text)) for _ in range(2)))
        kept, refused = sorted(twice, key=lambda reply: reply.status)
        assert refused.status == 422 and (await kept.json())["flaw"] == "" and (await kept.json())["heard"]
        assert len(recordings(tmp_path)) == 1 and (await standing(client))["prompt"] == 1
        await client.post(f"{LINE_API}/practice/skip", json={"prompt": 1})
        assert (await standing(client))["prompt"] == 2
        assert (await send_take(client, 2, silence(31, voices.RATE))).status == 413
    await assert_nothing_is_live_or_archived(server)


@pytest.mark.parametrize("by", ["the person", "the screen", "the command"])
async def test_deleting_leaves_no_recording_and_no_name(server, tmp_path, by):
    key = server.site.accounts.add_key("Hosszúnevű", ["crew"])
    async with server.client() as client, server.client("administrator") as administrator:
        client.headers["Authorization"] = f"Bearer {key}"
        await client.post(AGREEMENT)
        await send_take(client, 0, spoken((await standing(client))["text"]))
        assert recordings(tmp_path)
        if by == "the person":
            assert (await client.delete(AGREEMENT)).ok and not (await standing(client))["agreed"]
        elif by == "the screen":
            assert (await administrator.delete("/api/v1/accounts", params={"name": "Hosszúnevű"})).ok
        else:
            assert vetel("user", "remove", "Hosszúnevű", "--data", tmp_path / "data").returncode == 0
    left = b"".join(path.read_bytes() for path in (tmp_path / "data/practice").iterdir())
    assert not recordings(tmp_path) and "Hosszúnevű".encode() not in left


@pytest.mark.parametrize(("change", "outcome"), [({}, "confirmed"), ({"train": "8888"}, "mismatch")])
async def test_a_drills_readback_gets_the_verdict_that_it_would_on_the_air(server, change, outcome):
    practice = server.site.service.practice
    practice._random.seed(1)
    async with server.client("crew") as client, server.client("crew", "supervisor") as other:
        for own in client, other:
            await own.post(AGREEMENT)
        assert (await (await client.post(f"{LINE_API}/practice/drill", json={"kind": "read_back"})).json()) == {
            "message": ""
        }
        with wave.open(io.BytesIO(await (await client.get(f"{DRILL}/audio")).read())) as voice:
            assert voice.getnframes() > 2 * voice.getframerate()
        assert (await other.get(f"{DRILL}/audio")).status == 422
        back = next(iter(practice._tasks.values())).drill.readback
        sent = {"params": {"rate": voices.RATE}}
        assert (await client.post(f"{DRILL}/readback", data=to_pcm(silence(1)), **sent)).status == 422
        sent["data"] = to_pcm(spoken(say(back.variant, back.values | change, practice._random), "crew"))
        verdict = await (await client.post(f"{DRILL}/readback", **sent)).json()
        assert (verdict["outcome"], verdict["field"]) == (outcome, next(iter(change), "")) and verdict["reason"]
        assert (await client.post(f"{DRILL}/readback", **sent)).status == 422
        assert (await standing(client))["drills"] == {"read_back": {outcome: 1}}
        assert (await standing(other))["drills"] == {} and outcome not in await (
            await other.get("/api/v1/learning")
        ).text()
    await assert_nothing_is_live_or_archived(server)


def test_vetel_reads_back_wrongly_now_and_then(line):
    tasks = [new_task(line, "catch", Random(seed)) for seed in range(40)]
    outcomes = {(bool(t.drill.wrong), said, judge_judgement(t, said).outcome) for t in tasks for said in (True, False)}
    assert outcomes == {
        (True, True, "missed"),
        (True, False, "caught"),
        (False, True, "accepted"),
        (False, False, "false_alarm"),
    }


async def test_a_reading_over_the_telephone_and_an_order_that_nobody_waits_for(tmp_path):
    async with started(tmp_path, channels=[PRACTICE_CHANNEL]) as server, server.client("crew") as client:
        port, channel = server.site.channels.ports["gyakorló"], server.site.channels.for_practice["gyakorló"]
        await call(port, spoken(ORDER))
        await client.post(AGREEMENT)
        prompt, query = await standing(client), {"prompt": 0, "channel": "gyakorló"}
        assert prompt["channels"] == {"gyakorló": ""}
        take = asyncio.create_task(client.post(f"{LINE_API}/practice/take", params=query))
        await until(lambda: channel._heard is not None)
        async with server.client("dispatcher") as other:
            await other.post(AGREEMENT)
            assert "somebody else" in await (await other.post(f"{LINE_API}/practice/take", params=query)).text()
            assert (await other.post(f"{LINE_API}/practice/take", params=query | {"channel": "radio"})).status == 422
        await call(port, np.concatenate([spoken(prompt["text"]), silence(1, voices.RATE)]))
        assert (await (await take).json())["flaw"] == "" and len(recordings(tmp_path)) == 1
        await assert_nothing_is_live_or_archived(server)


async def test_a_practice_channel_cannot_share_a_live_ones_name(tmp_path):
    with pytest.raises(VetelError, match="no other channel has"):
        async with started(tmp_path, workers=0, channels=[PRACTICE_CHANNEL, PRACTICE_CHANNEL | {"practice": False}]):
            pass
