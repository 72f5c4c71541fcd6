"""A watched folder, written as recorders write."""

import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import numpy as np
import pytest

from assistant.audio.g711 import encode_alaw
from assistant.channels.following import Follower
from tests.servers import started, until
from tests.voices import ORDER, RATE, RIGHT, WRONG_PLACE, dialogue, saved, spoken


@pytest.fixture
def drop(tmp_path):
    (tmp_path / "drop").mkdir()
    return tmp_path / "drop"


def watching(drop, **settings):
    return started(drop.parent, channels=[{"type": "folder", "path": drop, **settings}])


async def notice(server, state):
    await until(lambda: server.live.status().channels[0].state == state)
    return server.live.status().channels[0].detail


async def all_heard(server, drop):
    """The texts, once a later file has been through."""
    saved(drop / "last.wav", spoken("A kilencezer-ötszázhuszonegy számú vonat."))
    async with asyncio.timeout(40):
        while "huszonegy" not in (texts := ["", *(t["text"] for t in await server.transmissions())])[-1]:  # noqa: ASYNC110
            await asyncio.sleep(0.1)
    return texts[1:-1]


@pytest.mark.parametrize("ending", ["wav", "alaw"])
async def test_a_file_that_grows_through_a_buffer_is_heard_whole(drop, ending):
    call = dialogue(ORDER, WRONG_PLACE, stereo=False)
    wav = bytearray(saved(drop.parent / "a.wav", call).read_bytes())
    wav[40:44] = (32_768 - 44).to_bytes(4, "little")  # the header tells of the first buffer only
    data, pace = (wav, 2.05) if ending == "wav" else (encode_alaw(call), 4.1)
    async with watching(drop) as server:
        with (drop / f"a.{ending}").open("wb", buffering=0) as file:
            for at in range(0, len(data), 32_768):
                file.write(data[at : at + 32_768])
                await asyncio.sleep(pace)
        await server.settles("mismatch")
        assert [t["marks"] for t in await server.transmissions()] == [[], []]


async def test_a_file_that_goes_on_after_a_pause_and_a_restart(drop):
    async def append(text, speaker):
        with (drop / "a.alaw").open("ab") as file:
            file.write(encode_alaw(np.pad(spoken(text, speaker), RATE)))

    async with watching(drop) as server:
        await append(ORDER, "dispatcher")
        await until(server.statuses)
        await asyncio.sleep(3)
        await append(WRONG_PLACE, "crew")
        await server.settles("mismatch")
    await append(RIGHT, "crew")
    async with watching(drop) as server:
        await until(lambda: server.statuses() == ["confirmed"])
        assert len(await all_heard(server, drop)) == 3


async def test_a_renamed_or_copied_file_is_heard_once(drop):
    async with watching(drop) as server:
        path = saved(drop / "a.wav", spoken(ORDER))
        await until(server.statuses)
        (drop / "done").mkdir()
        (drop / "copy.wav").write_bytes(path.rename(drop / "done" / "b.wav").read_bytes())
        assert len(await all_heard(server, drop)) == 1


async def test_a_file_is_heard_when_it_gets_its_final_name(drop):
    async with watching(drop) as server:
        path = saved(drop / "a.wav.part", dialogue(ORDER, WRONG_PLACE))
        await asyncio.sleep(2.5)
        path.rename(drop / "a.wav")
        await server.settles("mismatch")


async def test_two_legs_are_one_call(drop):
    async with watching(drop, callers={"out": "dispatcher", "in": "crew"}) as server:
        for leg, side in zip(("out", "in"), dialogue(ORDER, WRONG_PLACE).T, strict=True):
            saved(drop / f"call-{leg}.wav", side)
            await asyncio.sleep(1)
        await server.settles("mismatch")
        assert [t["speaker"] for t in await server.transmissions()] == ["dispatcher", "crew"]


async def test_files_that_follow_each_other_are_one_stream(drop):
    whole = dialogue(ORDER, WRONG_PLACE, stereo=False)
    async with watching(drop) as server:
        began = int(time.time()) - 4
        for second in range(0, len(whole) // RATE, 4):
            saved(drop / f"radio-{began + second}.wav", whole[second * RATE : (second + 4) * RATE])
            await asyncio.sleep(4)
        await server.settles("mismatch")
        assert [t["marks"] for t in await server.transmissions()] == [[], []]


async def test_names_in_another_zone_get_advice_and_then_a_setting(drop):
    def record(text):
        saved(drop / f"{datetime.fromtimestamp(time.time() - 7, UTC):%Y%m%d_%H%M%S}.wav", spoken(text))

    async with watching(drop) as server:
        record(ORDER)
        assert 'name_timezone = "UTC"' in await notice(server, "stale")
    async with watching(drop, name_timezone="utc") as server:
        assert await until(server.statuses)


async def test_sound_with_no_words_and_a_file_that_is_no_audio_are_reported(drop):
    async with watching(drop) as server:
        saved(drop / "beep.wav", np.sin(np.arange(RATE * 5 // 2), dtype=np.float32) / 4)
        (drop / "call.xyz").write_text("not audio")
        assert await notice(server, "wordless") == "beep.wav"
        assert "call.xyz" in await notice(server, "skipped")


async def test_growing_files_leave_the_threads_of_sign_in_and_search_alone(drop, monkeypatch):
    stuck, readers = threading.Event(), []
    monkeypatch.setattr(Follower, "read", lambda *_: (readers.append(1), stuck.wait(), [])[-1])  # as on a slow share
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(2))
    channels = [
        {"type": "folder", "name": str(n), "path": saved(drop / str(n) / "a.wav", spoken(ORDER)).parent}
        for n in range(8)
    ]
    async with started(drop.parent, workers=0, channels=channels) as server, server.client("supervisor") as client:
        try:
            await until(lambda: len(readers) >= 2)
            async with asyncio.timeout(40):
                assert (await client.post("/auth/sign-in", json={"name": "a", "password": "b"})).status == 401
                assert (await client.get("/api/v1/search?text=Bak")).ok
        finally:
            stuck.set()
