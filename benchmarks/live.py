"""Live AudioSocket calls in real time, each speaking a fifth of the time: end of speech to alert on a WebSocket.

With --apart, recognition runs in a `vetel worker`, so that the processor time of each part can be read.
"""

import argparse
import asyncio
import subprocess
import tempfile
import time
import uuid
from collections import defaultdict
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from random import Random

import aiohttp
import numpy as np

from assistant.audio.samples import to_pcm
from assistant.channels.audiosocket_frames import CALL_ID, frame
from assistant.phrasebook.loader import shipped_lines
from assistant.state.connection import connect
from assistant.state.server import PrivateRedis
from benchmarks.measuring import cpu_seconds, resident_mb, spread_ms
from tests.servers import Process, free_port, key_in
from tests.voices import RATE, spoken

_ORDER = (
    "A kilencezer-ötszázharmincnégy számú vonat a harmadik vágányról tíz óra húsz perckor köteles elindulni. Kovács."
)
_WRONG = "Értettem, a kilencezer-ötszázharmincnégy az ötödik vágányról tíz óra húsz perckor köteles elindulni. Szabó."
_PACKET = RATE // 50


@cache
def cycle(take=0):
    """An order and a wrong readback, in hiss that lasts five times as long; and the second at which the speech ends."""
    order, readback = spoken(_ORDER, take=take), spoken(_WRONG, "crew", take)
    speech = np.concatenate([np.zeros(RATE), order, np.zeros(RATE), readback])
    length = 5 * (len(spoken(_ORDER)) + len(spoken(_WRONG, "crew")))
    audio = np.random.default_rng(0).normal(0, 0.003, length // _PACKET * _PACKET)
    audio[: len(speech)] += speech
    return audio.astype(np.float32), len(speech) / RATE


@cache
def _packets(take):
    audio = cycle(take)[0]
    return [frame(0x10, to_pcm(audio[at : at + _PACKET])) for at in range(0, len(audio), _PACKET)]


async def _call(port, identity, phase, cycles, ends):
    """Sends each packet when its last sample would have been spoken."""
    audio, packets, every_take = cycle()[0], _packets(0), [packet for n in range(cycles) for packet in _packets(n)]
    lead = int(phase * len(packets))
    quiet = packets[len(packets) // 2 :] * 3
    _, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(frame(CALL_ID, identity.bytes))
    start = time.monotonic() + 2
    ends += [start + lead * _PACKET / RATE + n * len(audio) / RATE + cycle(n)[1] for n in range(cycles)]
    for n, packet in enumerate([*quiet[:lead], *every_take][: len(packets) * cycles + len(packets) // 4], 1):
        await asyncio.sleep(start + n * _PACKET / RATE - time.monotonic())
        writer.write(packet)
    writer.close()


async def _watch(session, line, transmissions, alerts):
    seen = set()
    async with session.ws_connect(f"/api/v1/lines/{line}/live") as socket:
        async for message in socket:
            now, changes = time.monotonic(), [c for c in message.json().get("changes", ()) if c["record"]]
            transmissions |= {
                c["record"]["id"]: c["record"]["channel"] for c in changes if c["table"] == "transmissions"
            }
            for alert in (c["record"] for c in changes if c["table"] == "alerts"):
                if alert["kind"].startswith("readback_") and alert["transmission"] not in seen:
                    seen.add(alert["transmission"])
                    alerts[transmissions[alert["transmission"]]].append(now)


async def _measure(server, key, ports, arguments):
    random, transmissions, alerts, ends = Random(1), {}, defaultdict(list), defaultdict(list)
    async with aiohttp.ClientSession(server.url, headers={"Authorization": f"Bearer {key}"}) as session:
        watchers = [asyncio.create_task(_watch(session, line, transmissions, alerts)) for line in ports]
        calls = [(list(ports.values())[n % len(ports)], uuid.UUID(int=n + 1)) for n in range(arguments.channels)]
        await asyncio.gather(
            *(_call(port, call, random.random(), arguments.cycles, ends[f"phone/{call}"]) for port, call in calls)
        )
        await asyncio.sleep(3)
        for watcher in watchers:
            watcher.cancel()
    delays = [at - end for channel, own in ends.items() for end, at in zip(own, alerts[channel], strict=False)]
    exchanges = arguments.channels * arguments.cycles
    print(f"{len(transmissions)} of {2 * exchanges} transmissions, {len(delays)} of {exchanges} alerts")
    print(f"end of speech to alert: {spread_ms(delays)}")


def _write_settings(path, ports):
    channel = '[[channels]]\ntype = "audiosocket"\nname = "phone"\nline = "{}"\nlisten = "{}"\n'
    channels = "".join(channel.format(line, port) for line, port in ports.items())
    path.write_text(f'lines = {list(ports)}\ndata = "data"\nport = 0\n{channels}')
    return path


async def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--channels", type=int, default=30)
    parser.add_argument("--cycles", type=int, default=3, help="exchanges on each channel, about one a minute")
    parser.add_argument("--apart", action="store_true")
    arguments, ports = parser.parse_args(), {line: free_port() for line in shipped_lines()}
    with tempfile.TemporaryDirectory() as scratch:
        settings, redis = _write_settings(Path(scratch, "vetel.toml"), ports), PrivateRedis(Path(scratch, "redis"))
        await redis.start()
        with ExitStack() as stack:
            flags = ["--config", settings, "--redis", redis.url, "--workers", 0 if arguments.apart else 2]
            server = stack.enter_context(Process("serve", *flags, log=subprocess.DEVNULL))
            async with await connect(redis.url) as client:
                pids = {"server": server.process.pid, "Redis": (await client.info())["process_id"]}
            if arguments.apart:
                pids["worker"] = stack.enter_context(Process("worker", "--redis", redis.url)).process.pid
            before = {name: cpu_seconds(pid) for name, pid in pids.items()}
            await _measure(server, key_in(Path(scratch, "data"), "supervisor"), ports, arguments)
            channel_seconds = arguments.channels * arguments.cycles * len(cycle()[0]) / RATE
            for name, pid in pids.items():
                share = (cpu_seconds(pid) - before[name]) / channel_seconds
                print(f"{name}: {share:.2%} of a core for each channel, {resident_mb(pid):.0f} MB")
        await redis.stop()


if __name__ == "__main__":
    asyncio.run(main())
