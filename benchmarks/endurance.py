"""A server's memory over ten hours of one channel's audio, a fifth of it speech, sent as fast as it is recognised."""

import asyncio
import subprocess
import tempfile
import uuid
from pathlib import Path

import aiohttp

from assistant.audio.samples import to_pcm
from assistant.channels.audiosocket_frames import CALL_ID, frame
from benchmarks.live import cycle
from benchmarks.measuring import resident_mb
from tests.dialogue import REDICS
from tests.servers import Process, free_port
from tests.voices import RATE, TAKES

HOURS = 10


def _frames(audio):
    return b"".join(frame(0x10, to_pcm(audio[at : at + RATE])) for at in range(0, len(audio), RATE))


async def _recognised(session):
    async with session.get("/metrics") as reply:
        return next(
            float(row.split()[1]) for row in (await reply.text()).splitlines() if row.startswith("vetel_recognised")
        )


async def main():
    audio, port, sent = cycle()[0], free_port(), 0
    with tempfile.TemporaryDirectory() as scratch:
        flags = "--line", REDICS, "--data", Path(scratch), "--port", 0, "--workers", 1, "--audiosocket", port
        with Process("serve", *flags, log=subprocess.DEVNULL) as server:
            _, writer = await asyncio.open_connection("127.0.0.1", port)
            writer.write(frame(CALL_ID, uuid.uuid4().bytes))
            async with aiohttp.ClientSession(server.url) as session:
                for hour in range(1, HOURS + 1):
                    while sent * len(audio) < hour * 3600 * RATE:
                        writer.write(_frames(cycle(sent % TAKES)[0]))
                        await writer.drain()
                        sent += 1
                        while await _recognised(session) < 2 * sent - 2:  # noqa: ASYNC110
                            await asyncio.sleep(0.05)
                    print(f"hour {hour}: {resident_mb(server.process.pid):.0f} MB", flush=True)
            writer.close()


if __name__ == "__main__":
    asyncio.run(main())
