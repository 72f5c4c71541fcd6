"""A server's memory over three days of a busy line. Its clock is moved on, so that old exchanges are forgotten.

Every ten minutes a new call brings an order and its readback, as audio. One readback in four is wrong.
"""

import asyncio
import os
import tempfile
from pathlib import Path
from random import Random

from assistant.language.spelling import cardinal
from benchmarks.measuring import resident_mb
from tests.servers import started
from tests.voices import TAKES, spoken

DAYS, CALLS_A_DAY = 3, 144
_PLACES = ("Bak", "Gutorfölde", "Lenti", "Rédics")


async def _exchange(server, n, random):
    train, places = cardinal(9500 + n % 60), random.sample(_PLACES, 2)
    order = f"Vonatot nem indítok, a {train} számú vonat {places[0]} állomásig jöhet. Kovács."
    readback = f"A {train} számú vonat {places[n % 4 == 0]} állomásig jöhet. Szabó."
    for text, speaker in (order, "dispatcher"), (readback, "crew"):
        for waiting in server.play(spoken.__wrapped__(text, speaker, n % TAKES), speaker, call=str(n)):
            await waiting.heard
    for _ in range(4):  # the talk between, typed, so that the log turns over too
        await server.type("crew", "Értettem, köszönöm.")


async def main():
    random = Random(1)
    with tempfile.TemporaryDirectory() as scratch:
        async with started(Path(scratch), self_test_seconds=5) as server:
            start = server.live.clock.now()
            for n in range(1, DAYS * CALLS_A_DAY + 1):
                await _exchange(server, n, random)
                server.live.clock.skip(start + n * 86_400 / CALLS_A_DAY - server.live.clock.now())
                if n % (CALLS_A_DAY // 2) == 0:
                    redis = (await server.site.service.client.info("memory"))["used_memory"] / 2**20
                    print(
                        f"hour {24 * n // CALLS_A_DAY}: {resident_mb(os.getpid()):.0f} MB, Redis {redis:.1f} MB,",
                        f"{len(server.state.exchanges)} of {n} exchanges kept",
                        flush=True,
                    )


if __name__ == "__main__":
    asyncio.run(main())
