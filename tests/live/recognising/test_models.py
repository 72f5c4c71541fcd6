"""Switching the model of a running server, and learning beside it."""

import asyncio

from assistant.archive import reading
from assistant.archive.store import Archive
from assistant.learning.lessons import FEWEST_READINGS
from assistant.learning.shelf import Shelf
from assistant.speech.acoustic.model import Model
from tests.learning.readers import enrol, shelve
from tests.live.kills import processes_using
from tests.servers import Process, started, until, vetel
from tests.voices import ORDER, RIGHT, spoken

LEARNING = "/api/v1/learning"


async def model_that_hears(server, text, speaker, take=0):
    (heard,) = await server.play(spoken(text, speaker, take), speaker)[0].heard
    await server.site.service.journal.flush()
    with Archive(server.site.service.settings.data) as archive:
        return reading.find(archive, heard.id).model


async def test_a_worker_on_its_own_follows_a_switch_there_and_back(tmp_path, redis):
    own = f"vetel/{Model.load().version}"
    with await asyncio.to_thread(Process, "worker", "--redis", redis.url):
        async with started(tmp_path, workers=0, redis=redis.url) as server, server.client("supervisor") as client:
            version = shelve(tmp_path / "data")
            assert await model_that_hears(server, ORDER, "dispatcher") == own
            assert (await client.post(f"{LEARNING}/use", json={"version": version})).ok
            assert await model_that_hears(server, RIGHT, "crew") == f"vetel/{version}"
            await server.settles("confirmed")
            assert (await client.post(f"{LEARNING}/use", json={"version": ""})).ok
            assert await model_that_hears(server, "Jó reggelt.", "crew") == own
            log = (await (await client.get("/api/v1/access-log")).json())["rows"]
            assert [row["action"] for row in log].count("switch") == 2


async def test_a_choice_on_the_command_line_is_followed_and_outlasts_a_restart(tmp_path):
    async with started(tmp_path) as server:
        version = shelve(tmp_path / "data")
        run = await asyncio.to_thread(vetel, "model", "--use", version, "--data", tmp_path / "data")
        assert "(in use)" in next(row for row in run.stdout.splitlines() if row.startswith(version))
        await until(lambda: server.site.service.model.learnt)
        assert await model_that_hears(server, ORDER, "dispatcher") == f"vetel/{version}"
    async with started(tmp_path) as server:
        assert await model_that_hears(server, RIGHT, "crew") == f"vetel/{version}"


async def test_a_damaged_model_is_refused_and_at_a_start_raises_a_fault(tmp_path):
    async with started(tmp_path) as server, server.client("supervisor") as client:
        shelf, version = Shelf(tmp_path / "data"), shelve(tmp_path / "data")
        (shelf.folder / f"{version}.npz").write_bytes(b"PK")
        for wanted in version, "0" * 12, "../archive":
            assert (await client.post(f"{LEARNING}/use", json={"version": wanted})).status == 422
        assert shelf.in_use() == "" and not server.live.status().faults
    shelf.choose(version, "Nagy")
    async with started(tmp_path) as server, server.client("supervisor") as client:
        assert server.live.status().faults == ("model",)
        assert await model_that_hears(server, ORDER, "dispatcher") == f"vetel/{Model.load().version}"
        assert (await client.post(f"{LEARNING}/use", json={"version": ""})).ok
        assert not server.live.status().faults


async def test_learning_says_why_it_cannot_and_can_be_stopped(server, tmp_path):
    learner = server.site.service.learner
    async with server.client("supervisor") as client:
        await client.post(f"{LEARNING}/start", json={})
        await until(lambda: not learner.run.running)
        overview = await (await client.get(LEARNING, headers={"Accept-Language": "hu"})).json()
        assert overview["run"]["problem"].startswith("Túl kevés a felvétel")
        enrol(tmp_path / "data", "Kovács", FEWEST_READINGS)
        await client.post(f"{LEARNING}/start", json={})
        assert (await client.post(f"{LEARNING}/start", json={})).status == 422
        await until(lambda: learner.run.stage == "tuning", patience=180)
        assert "already under way" in (await asyncio.to_thread(vetel, "learn", "--data", tmp_path / "data")).stderr
        assert processes_using(f"--data={tmp_path / 'data'}")
        await client.post(f"{LEARNING}/stop")
        overview = await (await client.get(LEARNING)).json()
    assert overview["run"]["stopped"] and not overview["run"]["problem"] and not overview["lessons"]
    assert not processes_using(f"--data={tmp_path / 'data'}")
