import asyncio
import hmac
import json
import time
import tracemalloc

import numpy as np
import pytest
from aiohttp import web

from assistant.audio.samples import silence
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.live.health import ChannelHealth
from assistant.state.jobs import Result
from tests.dialogue import REDICS
from tests.dispatch import shifts
from tests.servers import Process, started, until
from tests.voices import ORDER, RATE, RIGHT, spoken


async def test_each_trains_state_is_in_redis_and_a_restart_keeps_it(tmp_path):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        await server.type("crew", shifts.WRONG)
        before = (await server.live.ledger.board.snapshot())[1]
    async with started(tmp_path, workers=0) as server:
        assert (await server.live.ledger.board.snapshot())[1] == before
        train = json.loads(await server.site.service.client.hget(f"vetel:{{{REDICS}}}:trains", "9537"))
        assert train["authorities"][0]["place"] == "Gutorfölde"
        await server.type("crew", shifts.RIGHT)
        assert server.statuses() == ["confirmed"]


async def test_a_deadline_fires_in_silence_even_after_a_restart(tmp_path):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        assert (
            await server.site.service.client.zcount(f"vetel:{{{REDICS}}}:deadlines", 0, server.live.clock.now() + 16)
            == 1
        )
    async with started(tmp_path, workers=0) as server:
        server.live.clock.skip(16)
        await server.settles("missing")


async def test_a_deadline_waits_while_the_readback_is_spoken_and_words_show_meanwhile(server):
    server.play(spoken(ORDER), "dispatcher")
    await until(server.statuses)
    readback, feed = spoken(RIGHT, "crew"), server.live.open_feed(server.live.channel("radio"), "crew")
    feed.wait_for_audio()
    server.live.clock.skip(14)
    feed.push(readback[: 3 * RATE], RATE)
    server.live.clock.skip(5)
    await until(lambda: "ezer" in "".join(turn.text for turn in server.live.status().speaking))
    assert server.statuses() == ["open"] and not server.state.alerts
    feed.push(readback[3 * RATE :], RATE)
    feed.close()
    await server.settles("confirmed")
    assert not server.state.alerts


@pytest.mark.parametrize("goes_on", [False, True])
async def test_what_was_recognised_in_a_pause_stands_only_if_the_speech_ended_there(server, monkeypatch, goes_on):
    recognition, calls = server.site.service.recognition, []
    recognise, feed = recognition.recognise, server.live.open_feed(server.live.channel("radio"), "dispatcher")

    async def counted(line, pcm):
        result = await recognise(line, pcm)
        calls.append(result.transcript)
        return result

    monkeypatch.setattr(recognition, "recognise", counted)
    feed.wait_for_audio()
    quiet = np.random.default_rng(0).normal(0, 0.003, RATE // 2).astype(np.float32)
    feed.push(np.concatenate([quiet, spoken(ORDER), quiet]), RATE)
    await until(lambda: calls)
    assert server.statuses() == []
    (waiting,) = feed.push(np.concatenate([*[spoken(RIGHT)] * goes_on, quiet, quiet, quiet]), RATE)
    (heard,) = await waiting.heard
    assert len(calls) == 1 + goes_on and heard.transcript.text == calls[-1].text
    assert heard.transcript.text.count("Gutorfölde") == 1 + goes_on


async def take(jobs, worker):
    while not (job := await jobs.take(worker, 0.2)):
        pass
    return job


async def test_results_apply_in_the_order_spoken_and_once(tmp_path):
    async with started(tmp_path, workers=0) as server:
        server.play(spoken(ORDER), "dispatcher")
        server.play(spoken(RIGHT, "crew"), "crew")
        jobs = server.site.service.jobs
        first, second = await take(jobs, "slow"), await take(jobs, "quick")
        server.live.clock.skip(60)
        await until(lambda: "late" in server.live.status().faults)
        for job, text in (second, shifts.RIGHT), (first, shifts.ORDER), (first, shifts.ORDER), (second, shifts.WRONG):
            await jobs.finish(job, Result(recording=job.recording, model="test", transcript=Transcript.of_text(text)))
        await server.settles("confirmed")
        assert not server.state.alerts and [t["text"] for t in await server.transmissions()] == [
            shifts.ORDER,
            shifts.RIGHT,
        ]


async def test_a_worker_needs_only_redis_and_takes_over_a_dead_workers_job(tmp_path, redis):
    async with started(tmp_path, workers=0, redis=redis.url) as server:
        server.play(spoken(ORDER), "dispatcher")
        server.play(spoken(RIGHT, "crew"), "crew")
        await take(server.site.service.jobs, "dies holding the order")
        with await asyncio.to_thread(Process, "worker", "--redis", redis.url):
            await server.settles("confirmed")
        assert len(await server.transmissions()) == 2 and await server.backlog() == 0


async def test_one_process_serves_several_lines_apart(tmp_path):
    async with started(tmp_path, workers=0, lines=[REDICS, "mernye-tab"]) as server:
        await server.type("dispatcher", shifts.ORDER)
        tables = [(await live.ledger.board.snapshot())[1] for live in server.site.service.lines.values()]
        assert [list(own["trains"]) for own in tables] == [["9537"], []]


async def test_a_line_has_one_writer_and_a_folder_one_server(tmp_path, redis):
    async with started(tmp_path, workers=0, redis=redis.url):
        for folder, cause in (tmp_path, "another server is using"), (tmp_path / "other", "already serving"):
            with pytest.raises(VetelError, match=cause):
                async with started(folder, workers=0, redis=redis.url):
                    pass


@pytest.mark.parametrize(
    ("samples", "state"),
    [
        (silence(1), "dead"),
        (np.full(800, 8 / 32768), "dead"),
        (np.tile([1.0, -1.0], 400), "clipping"),
        (spoken(ORDER) / 2, "ok"),
    ],
)
def test_channel_health(samples, state):
    health = ChannelHealth("radio", last_sound=0, dead_seconds=60)
    health.measure(samples, 100)
    assert health.status(101).state == state


async def test_a_channel_that_never_pauses_is_reported_stuck(tmp_path):
    async with started(tmp_path, workers=0) as server:
        server.play(np.tile(spoken("egy kettő három négy"), 45), "crew")
        assert server.live.status().channels[0].state == "stuck"


async def test_a_stream_that_never_ends_keeps_memory_flat(tmp_path):
    async with started(tmp_path, workers=0) as server:
        feed, hiss = (
            server.live.open_feed(server.live.channel("radio")),
            np.random.default_rng(0).normal(0, 0.01, 10 * RATE).astype(np.float32),
        )
        feed.push(hiss, RATE)
        tracemalloc.start()
        for _ in range(30):
            feed.push(hiss, RATE)
        kept, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert kept < 2e6  # five minutes of audio would be 19 MB


async def test_alerts_go_to_a_signed_webhook_that_is_down_at_first(tmp_path):
    received, secret = [], "a long enough secret"

    async def receive(request):
        received.append((request.headers, await request.read()))
        return web.Response(status=500 if len(received) == 1 else 204)

    runner = web.ServerRunner(web.Server(receive))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    async with started(
        tmp_path, workers=0, webhook={"url": f"http://127.0.0.1:{runner.addresses[0][1]}/", "secret": secret}
    ) as server:
        await server.type("dispatcher", shifts.ORDER)
        await server.type("crew", shifts.WRONG)
        await until(lambda: len(received) == 2)
    await runner.cleanup()
    headers, body = received[1]
    assert (
        headers["Vetel-Signature"]
        == "sha256=" + hmac.new(secret.encode(), f"{headers['Vetel-Timestamp']}.".encode() + body, "sha256").hexdigest()
    )
    assert json.loads(body)["alert"]["kind"] == "readback_mismatch"


async def test_a_server_that_was_held_up_does_not_take_that_for_a_pause(tmp_path):
    async with started(tmp_path, workers=0) as server:
        feed = server.live.open_feed(server.live.channel("radio"), "crew")
        feed.push(spoken(ORDER)[: 3 * RATE], RATE)
        time.sleep(1)  # noqa: ASYNC251
        for _ in range(5):
            await asyncio.sleep(0)
        assert not server.live.intake.waiting
        await until(lambda: server.live.intake.waiting)
