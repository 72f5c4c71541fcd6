"""Whatever keeps Vétel from judging is said on the screen and by /healthz, and stops no later work."""

import asyncio
import json
import os
import shutil
import signal

import pytest
from aiohttp import web
from prometheus_client.parser import text_string_to_metric_families

from assistant.archive import terms
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.dispatch.talk import conversation, exchanges
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.live.recognising import self_test
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.state.board import Board
from assistant.state.connection import connect, key
from assistant.state.server import server_binary
from tests.dialogue import REDICS
from tests.dispatch import shifts
from tests.learning.readers import shelve
from tests.live.kills import processes_using
from tests.live.recognising.test_models import model_that_hears
from tests.live.test_live import take
from tests.servers import Process, free_port, started, until
from tests.voices import ORDER, RIGHT, WRONG_PLACE, spoken


def faults(server):
    return server.live.status().faults


async def health(server):
    async with server.client() as client, client.get("/healthz") as reply:
        return reply.status, (await reply.json())["faults"]


def break_on(monkeypatch, owner, name, word=""):
    """It raises whenever its arguments hold the word."""
    original = getattr(owner, name)

    def broken(*arguments, **options):
        if word in repr(arguments[1:]):
            raise ZeroDivisionError
        return original(*arguments, **options)

    monkeypatch.setattr(owner, name, broken)


async def test_a_transmission_that_breaks_the_rules_is_set_aside_now_and_at_every_start(tmp_path, monkeypatch):
    break_on(monkeypatch, conversation, "follow", "Lenti")
    async with started(tmp_path) as server:
        server.play(spoken(ORDER), "dispatcher")
        await server.play(spoken(WRONG_PLACE, "crew"), "crew")[0].heard
        assert server.statuses() == ["open"] and await health(server) == (200, ["unjudged"])
        aside = (await server.transmissions())[-1]
        assert aside["marks"] == ["unjudged"] and "Lenti" in aside["text"]
    async with started(tmp_path) as server:
        await server.type("crew", RIGHT)
        assert server.statuses() == ["confirmed"] and len(await server.transmissions()) == 3
        for _ in range(3):
            await server.type("crew", "Lenti")
        assert await health(server) == (503, ["failing", "unjudged"])
        await server.type("crew", "Jó reggelt.")
        assert (await health(server))[0] == 200
        assert await server.site.service.read(lambda archive: verify(archive).problems) == []


async def test_a_deadline_that_breaks_the_rules_fails_once_and_spares_the_others(tmp_path, monkeypatch):
    break_on(monkeypatch, exchanges, "miss", "'1.0'")
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        await server.type("dispatcher", shifts.ORDER.replace("9537", "9542").replace("Gutorfölde", "Lenti"))
        server.live.clock.skip(20)
        await until(lambda: server.statuses() == ["open", "missing"])
        assert faults(server) == ("unjudged",) and server.live.ledger.shift.count == 4


async def test_a_transmission_that_cannot_be_indexed_is_still_logged(tmp_path, monkeypatch):
    break_on(monkeypatch, terms, "text_terms", "reggelt")
    async with started(tmp_path, workers=0) as server:
        for speaker, words in ("crew", "Jó reggelt."), ("dispatcher", shifts.ORDER), ("crew", shifts.RIGHT):
            await server.type(speaker, words)
        assert server.statuses() == ["confirmed"] and faults(server) == ("unjudged",)
    with Archive(tmp_path / "data") as archive:
        assert len(list(archive.events(REDICS))) == 3 and verify(archive).problems == []


async def test_the_self_test_passes_on_every_line_and_leaves_no_trace(tmp_path):
    lines = [REDICS, "mernye-tab", "szentes-oroshaza", "boba-oriszentpeter"]
    async with started(tmp_path, lines=lines, self_test_seconds=0.2) as server, server.client() as client:
        await until(lambda: all(server.site.service.self_test.passed.values()), patience=120)
        served = {
            family.name: family
            for family in text_string_to_metric_families(await (await client.get("/metrics")).text())
        }
        assert min(sample.value for sample in served["vetel_self_tests_passed"].samples) >= 1
        assert await health(server) == (200, []) and not server.state.trains and not await server.transmissions()
    with Archive(tmp_path / "data") as archive:
        assert verify(archive).recordings == 0 and not list(archive.events(REDICS))


async def test_when_every_job_fails_the_first_failure_brings_an_alarm(tmp_path, monkeypatch):
    async with started(tmp_path, self_test_seconds=3600) as server:
        await until(lambda: server.site.service.self_test.passed[REDICS])
        with monkeypatch.context() as patch:
            break_on(patch, NativeRecogniser, "recognise")
            server.play(spoken(ORDER), "dispatcher")
            await until(lambda: "self_test" in faults(server))
            assert await health(server) == (503, ["self_test", "unjudged"])
        await until(lambda: "self_test" not in faults(server))


@pytest.mark.parametrize("words", ["", "A 9382 számú vonat a 3. vágányról 10 óra 20 perckor köteles elindulni. Tóth."])
async def test_a_recogniser_that_is_deaf_or_agrees_with_everything_fails_the_self_test(tmp_path, monkeypatch, words):
    monkeypatch.setattr(NativeRecogniser, "recognise", lambda *_, **__: Transcript.of_text(words))
    async with started(tmp_path, self_test_seconds=0.1) as server:
        await until(lambda: "self_test" in faults(server))
        assert "a wrong one as" in server.live.faults()["self_test"]


async def test_with_no_worker_the_self_test_fails_and_leaves_no_jobs_to_pile_up(tmp_path, monkeypatch):
    monkeypatch.setattr(self_test, "PATIENCE_SECONDS", 0.2)
    async with started(tmp_path, workers=0, self_test_seconds=0.1) as server:
        await until(lambda: "self_test" in faults(server))
        await asyncio.sleep(1)
        assert (await health(server))[0] == 503 and await server.backlog() <= 1


async def test_any_key_may_be_evicted(tmp_path, redis):
    async with started(tmp_path, workers=0, redis=redis.url) as server:
        client = server.site.service.client
        await server.type("dispatcher", shifts.ORDER.replace("9537", "9542").replace("Gutorfölde", "Lenti"))
        await server.type("crew", "A 9542 Lentiig jöhet. Tóth.")
        whole = (await server.live.ledger.board.snapshot())[1]
        for name in "trains", "exchanges", "transmissions", "feed", "format", "writer":
            assert await client.delete(key(REDICS, name))
            async with asyncio.timeout(40):
                while not await client.exists(key(REDICS, name)):  # noqa: ASYNC110
                    await asyncio.sleep(0.05)
            assert (await server.live.ledger.board.snapshot())[1] == whole
        server.play(spoken(ORDER), "dispatcher")
        await take(server.site.service.jobs, "its job goes with the stream")
        assert await client.delete(*await client.keys("*phrasebook*"), key("recognition", "jobs")) == 2
        server.play(spoken(RIGHT, "crew"), "crew")
        with await asyncio.to_thread(Process, "worker", "--redis", redis.url):
            await server.settles("confirmed", "confirmed")


async def test_a_worker_hears_with_the_servers_model_or_the_screen_says_that_it_does_not(tmp_path, redis):
    other = tmp_path / "models" / f"{shelve(tmp_path)}.npz"
    with await asyncio.to_thread(Process, "worker", "--redis", redis.url, "--model", other):
        async with started(tmp_path, workers=0, redis=redis.url) as server:
            assert await model_that_hears(server, ORDER, "dispatcher") == f"vetel/{other.stem}"
            assert server.live.status().reasons == {"other_model": f"vetel/{other.stem}"}
        async with started(tmp_path, workers=0, redis=redis.url, recogniser={"model": DEFAULT_MODEL}) as server:
            assert await model_that_hears(server, RIGHT, "crew") == f"vetel/{Model.load().version}"
        async with started(tmp_path, workers=0, redis=redis.url, recogniser={"engine": "vosk"}) as server:
            server.play(spoken(WRONG_PLACE, "crew"), "crew")
            await until(lambda: "wrong_worker" in faults(server))
            assert server.live.intake.waiting


async def test_alerts_for_the_webhook_outlast_a_restart_and_come_in_order(tmp_path):
    received, port = [], free_port()
    webhook = {"url": f"http://127.0.0.1:{port}/", "secret": "a long enough secret"}

    async def receive(request):
        received.append(json.loads(await request.read())["alert"]["kind"])
        return web.Response(status=204)

    async with started(tmp_path, workers=0, webhook=webhook) as server:
        await server.type("dispatcher", shifts.ORDER)
        await server.type("crew", shifts.WRONG)
        await server.type("dispatcher", shifts.ORDER.replace("9537", "9542").replace("Gutorfölde", "Bak"))
        await until(lambda: "webhook" in faults(server))
    runner = web.ServerRunner(web.Server(receive))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", port).start()
    async with started(tmp_path, workers=0, webhook=webhook):
        await until(lambda: len(received) >= 2)
        await until(lambda: not list(tmp_path.glob("data/webhook/*")) or len(received) > 2)
    await runner.cleanup()
    assert received[:2] == ["readback_mismatch", "section_occupied"] and len(set(received)) == len(received)


@pytest.mark.parametrize(
    ("says", "is_used"), [("v=5.0.7", False), ("v=6.0.16", False), ("v=6.2.1", True), ("?", False)]
)
def test_an_old_redis_on_the_path_gives_way_to_the_bundled_one(tmp_path, monkeypatch, says, is_used):
    (own := tmp_path / "redis-server").write_text(f"#!/bin/sh\necho 'Redis server {says} sha=0'\n")
    own.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    assert (server_binary() == str(own)) == is_used


async def test_a_clone_with_the_same_name_and_paths_gets_no_lease(tmp_path, redis):
    async with started(tmp_path / "host", workers=0, redis=redis.url):
        shutil.copytree((tmp_path / "host").rename(tmp_path / "first"), tmp_path / "host")  # a disk of its own
        with pytest.raises(VetelError, match="already serving"):
            async with started(tmp_path / "host", workers=0, redis=redis.url):
                pass
        (tmp_path / "host").rename(tmp_path / "clone")
        (tmp_path / "first").rename(tmp_path / "host")


async def test_a_restarted_server_takes_over_its_lease_at_once_and_its_twin_loses_it(redis):
    async with await connect(redis.url) as client:
        first, second = Board(client, REDICS, "seat"), Board(client, REDICS, "seat")
        assert [await board.claim() for board in (first, second, first, second)] == [True, True, False, True]


async def test_several_workers_have_processes_that_are_replaced_and_do_not_outlive_the_server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # which tells its processes from those of other tests

    def workers():
        return set(processes_using("recogniser_process")) & set(processes_using(str(tmp_path)))

    async with started(tmp_path, workers=2) as server:
        await server.play(spoken(ORDER), "dispatcher")[0].heard
        assert len(workers()) == 2
        for pid in workers():
            os.kill(pid, signal.SIGKILL)
        server.play(spoken(RIGHT, "crew"), "crew")
        await server.settles("confirmed")
        assert not faults(server)
    await until(lambda: not workers())
    process = await asyncio.to_thread(
        Process, "serve", "--line", REDICS, "--data", tmp_path, "--port", 0, "--workers", 2
    )
    assert len(workers()) == 2
    process.kill()
    await until(lambda: not workers())


async def test_a_workers_process_tells_why_it_cannot_start(tmp_path):
    with pytest.raises(VetelError, match="npz: cannot read the model"):
        async with started(tmp_path, workers=2, recogniser={"model": tmp_path / "none.npz"}):
            pass
