"""Live AudioSocket calls in real time, each speaking a fifth of the time: end of speech to alert on a WebSocket.

With --apart N, recognition runs in so many `vetel worker`s, which get their jobs through Redis.
With --chat N, so many more calls carry nothing but small talk.
With --busy, each call speaks nearly all the time, and so near to its noise that a second opinion is wanted.
"""

import argparse
import asyncio
import multiprocessing
import socket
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
from benchmarks.measuring import children_of, cpu_seconds, proportional_mb, resident_mb, spread_ms
from tests.servers import Process, free_port, key_in
from tests.voices import RATE, spoken

_ORDER = (
    "A kilencezer-ötszázharmincnégy számú vonat a harmadik vágányról tíz óra húsz perckor köteles elindulni. Kovács."
)
_WRONG = "Értettem, a kilencezer-ötszázharmincnégy az ötödik vágányról tíz óra húsz perckor köteles elindulni. Szabó."
_CHAT = (
    "Holnap reggel elviszem a gyerekeket az iskolába, aztán felhívlak, és megbeszéljük a hétvégi horgászatot is.",
    "Nekem mindegy, csak ne felejtsd otthon a kávét, mert a múltkor is egész délelőtt szomjasan ültünk a parton.",
)
_PACKET = RATE // 50
_BUSY_NOISE = 0.3  # of the level of the speech
_GROUPS = 4  # of calls, which send at different moments of each 20 ms


@cache
def cycle(take=0, busy=False, texts=(_ORDER, _WRONG)):
    """An order and a wrong readback, in hiss that lasts five times as long; and the second at which the speech ends."""
    order, readback = spoken(texts[0], take=take), spoken(texts[1], "crew", take)
    speech = np.concatenate([np.zeros(RATE), order, np.zeros(RATE), readback])
    length = 5 * (len(spoken(texts[0])) + len(spoken(texts[1], "crew")))
    if busy:
        length = len(speech) + 2 * RATE
        speech += np.random.default_rng(take).normal(0, _BUSY_NOISE * speech.std(), len(speech)) * (speech != 0)
    audio = np.random.default_rng(0).normal(0, 0.003, length // _PACKET * _PACKET)
    audio[: len(speech)] += speech
    return audio.astype(np.float32), len(speech) / RATE


@cache
def _packets(take, busy, texts=(_ORDER, _WRONG)):
    audio = cycle(take, busy, texts)[0]
    return [frame(0x10, to_pcm(audio[at : at + _PACKET])) for at in range(0, len(audio), _PACKET)]


def _packets_of_a_call(phase, cycles, busy, texts=(_ORDER, _WRONG)):
    """Also the second at which each of its readbacks ends."""
    hiss = _packets(0, False)
    packets, ends = (hiss[len(hiss) // 2 :] * 3)[: int(phase * len(_packets(0, busy)))], []
    for n in range(cycles):
        ends.append(len(packets) * _PACKET / RATE + cycle(n, busy)[1])
        packets += _packets(n, busy, texts)
    return packets, ends


def _make_calls(calls, start):
    """In a process of its own. Each packet goes when its last sample would have been spoken."""
    sockets = [socket.create_connection(("127.0.0.1", port)) for port, _, _ in calls]
    for own, (_, identity, _) in zip(sockets, calls, strict=True):
        own.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        own.sendall(frame(CALL_ID, identity.bytes))
    for step in range(_GROUPS * max(len(packets) for _, _, packets in calls)):
        n, group = divmod(step, _GROUPS)
        time.sleep(max(0, start + (n + 1 + group / _GROUPS) * _PACKET / RATE - time.monotonic()))
        for own, (_, _, packets) in zip(sockets[group::_GROUPS], calls[group::_GROUPS], strict=True):
            own.sendall(packets[n] if n < len(packets) else packets[-1 - n % 1000])
    for own in sockets:
        own.shutdown(socket.SHUT_WR)
    for own in sockets:
        while own.recv(65_536):
            pass


async def _watch(session, line, transmissions, alerts):
    seen = set()
    async with session.ws_connect(f"/api/v1/lines/{line}/live", max_msg_size=0) as screen:
        async for message in screen:
            now, changes = time.monotonic(), [c for c in message.json().get("changes", ()) if c["record"]]
            transmissions |= {
                c["record"]["id"]: c["record"]["channel"] for c in changes if c["table"] == "transmissions"
            }
            for alert in (c["record"] for c in changes if c["table"] == "alerts"):
                if alert["kind"].startswith("readback_") and alert["transmission"] not in seen:
                    seen.add(alert["transmission"])
                    alerts[transmissions[alert["transmission"]]].append(now)


async def _measure(server, key, ports, arguments, seed):
    """Returns the seconds for which the calls were open, and the delays."""
    random, transmissions, alerts, ends, calls = Random(seed), {}, defaultdict(list), {}, []
    for n in range(arguments.channels):
        identity = uuid.UUID(int=n + 1)
        packets, ends[f"phone/{identity}"] = _packets_of_a_call(random.random(), arguments.cycles, arguments.busy)
        calls.append((list(ports.values())[n % len(ports)], identity, packets))
    for n in range(arguments.channels, arguments.channels + arguments.chat):
        packets, _ = _packets_of_a_call(random.random(), arguments.cycles, False, _CHAT)
        calls.append((list(ports.values())[n % len(ports)], uuid.UUID(int=n + 1), packets))
    last = round((max(map(max, ends.values())) + 2) * RATE / _PACKET)
    calls = [(port, identity, packets[:last]) for port, identity, packets in calls]
    exchanges, start = arguments.channels * arguments.cycles, time.monotonic() + 3
    callers = multiprocessing.get_context("fork").Process(target=_make_calls, args=(calls, start))
    callers.start()
    async with aiohttp.ClientSession(server.url, headers={"Authorization": f"Bearer {key}"}) as session:
        watchers = [asyncio.create_task(_watch(session, line, transmissions, alerts)) for line in ports]
        await asyncio.to_thread(callers.join)
        seconds, seen = time.monotonic() - start, None
        while seen != len(transmissions):  # a server that has fallen behind is given the time to catch up
            seen = len(transmissions)
            await asyncio.sleep(4)
        for watcher in watchers:
            watcher.cancel()
    delays = [at - start - end for name, own in ends.items() for end, at in zip(own, alerts[name], strict=False)]
    in_exchanges = sum(channel in ends for channel in transmissions.values())
    print(f"{in_exchanges} of {2 * exchanges} orders and readbacks, {len(delays)} of {exchanges} alerts")
    print(f"{len(transmissions) - in_exchanges} transmissions of small talk")
    print(f"end of speech to alert: {spread_ms(delays)}")
    return seconds, delays


def _write_settings(path, ports):
    channel = '[[channels]]\ntype = "audiosocket"\nname = "phone"\nline = "{}"\nlisten = "{}"\n'
    channels = "".join(channel.format(line, port) for line, port in ports.items())
    path.write_text(f'lines = {list(ports)}\ndata = "data"\nport = 0\n{channels}')
    return path


async def _run(arguments, seed):
    """Returns the p95 of the delays."""
    ports = {line: free_port() for line in shipped_lines()[: arguments.lines]}
    with tempfile.TemporaryDirectory() as scratch:
        settings, redis = _write_settings(Path(scratch, "vetel.toml"), ports), PrivateRedis(Path(scratch, "redis"))
        await redis.start()
        with ExitStack() as stack:
            flags = ["--config", settings, "--redis", redis.url, "--workers", 0 if arguments.apart else 2]
            server = stack.enter_context(Process("serve", *flags, log=subprocess.DEVNULL))
            async with await connect(redis.url) as client:
                pids = {"server": server.process.pid, "Redis": (await client.info())["process_id"]}
            pids |= {f"its worker {n}": pid for n, pid in enumerate(children_of(server.process.pid), 1)}
            for n in range(1, arguments.apart + 1):
                pids[f"worker {n}"] = stack.enter_context(Process("worker", "--redis", redis.url)).process.pid
            before = {name: cpu_seconds(pid) for name, pid in pids.items()}
            key = key_in(Path(scratch, "data"), "supervisor")
            seconds, delays = await _measure(server, key, ports, arguments, seed)
            for name, pid in pids.items():
                print(f"{name}: {(cpu_seconds(pid) - before[name]) / seconds:.0%} of a core, {resident_mb(pid):.0f} MB")
            print(f"all together, with shared memory counted once: {sum(map(proportional_mb, pids.values())):.0f} MB")
        await redis.stop()
    return np.percentile(delays, 95)


async def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--channels", type=int, default=200)
    parser.add_argument("--lines", type=int, choices=range(1, 5), default=4)
    parser.add_argument("--cycles", type=int, default=3, help="exchanges on each channel, about one a minute")
    parser.add_argument("--runs", type=int, default=1, help="each with the calls beginning at other moments")
    parser.add_argument("--apart", type=int, nargs="?", const=1, default=0, metavar="N")
    parser.add_argument("--chat", type=int, default=0, metavar="N")
    parser.add_argument("--busy", action="store_true")
    arguments = parser.parse_args()
    each = [await _run(arguments, seed) for seed in range(1, arguments.runs + 1)]
    print(f"p95 of each run: {', '.join(f'{own:.2f}' for own in each)} s; their median: {np.median(each):.2f} s")


if __name__ == "__main__":
    asyncio.run(main())
