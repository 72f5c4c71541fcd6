"""Seeded kills of a real server, worker or Redis in mid-call. usage: python -m benchmarks.kills [COUNT]"""

import asyncio
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from tests.live.kills import VICTIMS, Rig, processes_using
from tests.servers import until

_BETWEEN_REPLAYS = 10


async def main(count):
    random, survived = Random(100), Counter()
    with tempfile.TemporaryDirectory() as folder:
        async with Rig(Path(folder)) as rig:
            for n in range(1, count + 1):
                victim = random.choice(VICTIMS)
                await rig.round(victim, random.random())
                survived[victim] += 1
                if n % _BETWEEN_REPLAYS == 0 or n == count:
                    await rig.check_against_replay()
                    print(f"{n} survived, and the state equals a replay: {dict(survived)}", flush=True)
        await until(lambda: not processes_using(folder))
    print("No process is left.")


if __name__ == "__main__":
    asyncio.run(main(int(sys.argv[1]) if sys.argv[1:] else 100))
