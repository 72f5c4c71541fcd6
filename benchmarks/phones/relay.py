"""The delay of push-to-talk on loopback: from a sound at one client's microphone to its arrival at another client.

The server is a process of its own, which recognises the same speech meanwhile. A sound waits for its packet to fill,
and that wait is counted. A browser's audio devices and its playback buffer are not. Exit 1 if the target is missed.
"""

import argparse
import asyncio
import sys
import tempfile
import time
from contextlib import AsyncExitStack
from pathlib import Path

import aiohttp
import numpy as np

from assistant.audio.samples import RATE, resample, to_pcm
from benchmarks.measuring import spread_ms
from tests import voices
from tests.dialogue import REDICS
from tests.servers import LINE_API, Process, key_in

TARGET_SECONDS = 0.4
_HEADER_BYTES, _SAMPLE_BYTES = 4, 2


async def _speak(socket, samples, rate, packet_seconds, start):
    """Each packet is sent when its last sample would have been spoken."""
    size = round(rate * packet_seconds)
    for at in range(0, len(samples), size):
        packet = samples[at : at + size]
        await asyncio.sleep(start + (at + len(packet)) / rate - time.monotonic())
        await socket.send_bytes(to_pcm(packet))
    await socket.send_str("end")
    while (await socket.receive_json())["type"] != "heard":
        pass


async def _listen(socket, start, delays):
    """The delay of each frame is that of its first sample, which has waited longest."""
    received = 0
    async for message in socket:
        if message.data:
            delays.append(time.monotonic() - start - received / RATE)
            received += (len(message.data) - _HEADER_BYTES) // _SAMPLE_BYTES


async def _one_call(clients, take, arguments):
    samples, delays = resample(voices.spoken(voices.ORDER, take=take), voices.RATE, arguments.rate), []
    async with AsyncExitStack() as stack:
        cabs = [
            await stack.enter_async_context(clients["crew"].ws_connect(f"{LINE_API}/listen?role=crew&device=cab{n}"))
            for n in range(arguments.listeners)
        ]
        talk = clients["dispatcher"].ws_connect(f"{LINE_API}/talk?device=desk&rate={arguments.rate}")
        desk, start = await stack.enter_async_context(talk), time.monotonic()
        listening = [asyncio.create_task(_listen(cab, start, delays)) for cab in cabs]
        await _speak(desk, samples, arguments.rate, arguments.packet_ms / 1000, start)
        for task in listening:
            task.cancel()
    return delays


async def _measure(url, keys, arguments):
    async with AsyncExitStack() as stack:
        clients = {
            role: await stack.enter_async_context(
                aiohttp.ClientSession(url, headers={"Authorization": f"Bearer {key}"})
            )
            for role, key in keys.items()
        }
        return [delay for take in range(arguments.calls) for delay in await _one_call(clients, take, arguments)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=5)
    parser.add_argument("--listeners", type=int, default=3)
    parser.add_argument("--rate", type=int, default=48_000, help="of the microphone")
    parser.add_argument("--packet-ms", type=int, default=43, help="the default is the browser's")
    arguments = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        Process("serve", "--line", REDICS, "--data", folder, "--port", 0, "--workers", 1) as server,
    ):
        keys = {role: key_in(Path(folder), role) for role in ("dispatcher", "crew")}
        delays = asyncio.run(_measure(server.url, keys, arguments))
    print(f"{arguments.calls} calls to {arguments.listeners} listeners, in packets of {arguments.packet_ms} ms")
    print(f"Delay of {len(delays)} frames: {spread_ms(delays)}")
    return int(np.percentile(delays, 95) >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
