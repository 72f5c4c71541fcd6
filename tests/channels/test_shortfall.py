"""A live source that sends less audio than the clock has run has lost some, and one that is only late has not."""

import asyncio
import time
import uuid
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.audio.samples import silence, to_pcm
from assistant.channels.audiosocket_frames import CALL_ID, HANG_UP, frame
from assistant.live.recording.arrivals import Arrivals
from tests.channels.test_gateways import state
from tests.channels.test_sources import ANY_PORT
from tests.servers import started, until
from tests.voices import ORDER, RATE, REFUSAL, RIGHT, spoken

FRAMES, SECONDS = 300, 0.02
CHANNEL = {"type": "audiosocket", "listen": ANY_PORT, "callers": {"d0000000": "dispatcher", "c0000000": "crew"}}


def gaps_of(times):
    arrivals = Arrivals()
    for n, at in enumerate(accumulate(times, max), 1):
        arrivals.note(n * SECONDS, SECONDS, at)
    return list(arrivals.gaps(0, len(times) * SECONDS))


DELAYS = st.lists(st.floats(0, 0.06), min_size=FRAMES, max_size=FRAMES)


@given(DELAYS, st.integers(0, FRAMES - 110), st.floats(0, 2), st.floats(0.1, 1.03))
def test_jitter_a_stall_that_catches_up_and_a_slow_clock_are_no_gap(delays, stalled, stall, pace):
    assert not gaps_of(
        [n * SECONDS * pace + delay + stall * pace / 1.1 * (n == stalled) for n, delay in enumerate(delays)]
    )


@given(st.integers(20, FRAMES - 30), st.floats(0.11, 0.6))
def test_a_loss_of_a_words_length_is_found_where_it_was(at, lost):
    assert gaps_of([n * SECONDS + lost * (n >= at) for n in range(FRAMES)]) == [pytest.approx(at * SECONDS)]


@pytest.mark.parametrize("arrived", [0.671, 0.926])
def test_scattered_losses_add_up(arrived):
    random = np.random.default_rng(0)
    assert gaps_of([n * SECONDS for n in range(FRAMES) if random.random() < arrived])


async def speak(server, party, samples, is_lost=lambda at: False):
    _, writer = await asyncio.open_connection("127.0.0.1", server.site.channels.ports["audiosocket"])
    writer.write(frame(CALL_ID, uuid.UUID(party.ljust(32, "0")).bytes))
    samples, began = np.concatenate([samples, silence(1, RATE)]), time.monotonic()
    for at in range(0, len(samples), 160):
        await asyncio.sleep(began + at / RATE - time.monotonic())
        writer.write(b"" if is_lost(at) else frame(0x10, to_pcm(samples[at : at + 160])))
    writer.write(frame(HANG_UP))
    writer.close()


async def test_frames_that_the_exchange_dropped_cost_the_tick_and_raise_an_alarm(tmp_path, nem):
    async with started(tmp_path, channels=[CHANNEL]) as server:
        await speak(server, "d", spoken(ORDER))
        await until(server.statuses)
        assert state(server).state == "ok"
        await speak(server, "c", spoken(REFUSAL, "crew"), lambda at: nem.start <= at < nem.stop)
        await server.settles("unverified")
        assert state(server).state == "losing" and "gaps" in (await server.transmissions())[1]["marks"]
        await speak(server, "c", spoken(RIGHT, "crew"))
        await until(lambda: server.statuses() == ["confirmed"])
