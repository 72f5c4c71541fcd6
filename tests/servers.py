"""Real servers for the tests, on loopback: inside the test's own event loop, or as a process."""

import asyncio
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import asynccontextmanager, closing, suppress
from dataclasses import dataclass

import aiohttp

from assistant.audio.samples import to_pcm
from assistant.dispatch.model.events import Heard
from assistant.language.words import Transcript
from assistant.live.settings import load_settings
from assistant.state.connection import key
from assistant.web.accounts import Accounts
from assistant.web.app import serving
from tests.dialogue import REDICS
from tests.voices import RATE

PATIENCE = 40  # seconds; only a failing test waits so long
LINE_API = f"/api/v1/lines/{REDICS}"
_FIRST_PORT = 20_000 + 100 * int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
_OWN_PORTS = iter(range(_FIRST_PORT, _FIRST_PORT + 100))


async def until(condition, patience=PATIENCE):
    """Waits for a true value, and returns it."""
    async with asyncio.timeout(patience):
        while not (found := condition()):  # noqa: ASYNC110
            await asyncio.sleep(0.03)
    return found


def free_port():
    """Each of the parallel test processes has its own, below those that the system hands to whoever asks."""
    for port in _OWN_PORTS:
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port
    raise OSError("this process has used all of its ports")


@dataclass
class Running:
    url: str
    site: object
    port: int = 0

    @property
    def live(self):
        return next(iter(self.site.service.lines.values()))

    @property
    def state(self):
        return self.live.ledger.shift.state

    def statuses(self):
        return [exchange.status for exchange in self.state.exchanges.values()]

    async def settles(self, *statuses):
        await until(
            lambda: (
                len(self.statuses()) >= len(statuses) and "open" not in self.statuses() and not self.live.intake.waiting
            )
        )
        assert self.statuses() == list(statuses), [t["text"] for t in await self.transmissions()]

    async def transmissions(self):
        async with self.live.ledger._order:  # Redis hears of a verdict only after the disk has it
            _, tables = await self.live.ledger.board.snapshot()
        return sorted(tables["transmissions"].values(), key=lambda transmission: transmission["id"])

    async def backlog(self):
        """Jobs that are waiting or being worked on."""
        return await self.site.service.client.xlen(key("recognition", "jobs"))

    def key(self, *roles):
        return self.site.accounts.add_key(f"{'+'.join(roles)} {len(self.site.accounts.users())}", roles)

    def client(self, *roles):
        return aiohttp.ClientSession(self.url, headers={"Authorization": f"Bearer {self.key(*roles)}"} if roles else {})

    async def type(self, speaker, text, **fields):
        """Words that need no recogniser, for tests of what comes after it."""
        now, number = self.live.clock.now(), next(self.site.service.journal.ids)
        heard = Heard(id=number, at=now, end=now, speaker=speaker, channel="radio", transcript=Transcript.of_text(text))
        await self.live.ledger.apply([heard.but(**fields)])
        return number

    def play(self, samples, speaker, call=""):
        """As if the audio had just been spoken."""
        feed = self.live.open_feed(self.live.channel("radio"), speaker, call)
        self.live.clock.skip(len(samples) / RATE)
        return feed.push(samples, RATE) + feed.close()


@asynccontextmanager
async def started(folder, **settings):
    flags = {"lines": [REDICS], "data": folder / "data", "port": 0, "workers": 1, "self_test_seconds": 0} | settings
    async with serving(load_settings(None, flags)) as server:
        yield Running(server.url, server.site, server.port)
        if server.site.service.crashed.done():
            server.site.service.crashed.result()


async def talk(session, samples, **query):
    async with session.ws_connect(f"{LINE_API}/talk", params={"rate": RATE} | query) as socket_:
        data = to_pcm(samples)
        for at in range(0, len(data), 3201):  # an odd length, so every second chunk splits a sample
            await socket_.send_bytes(data[at : at + 3201])
        await socket_.send_str("end")
        assert await socket_.receive_json() == {"type": "heard"}


_ON_A_SET_CLOCK = """
import runpy, sys, time
true_time, ahead = time.time, float(sys.argv.pop(1)) - time.time()
time.time = lambda: true_time() + ahead
runpy.run_module("assistant", run_name="__main__")
"""


def vetel(*arguments, now=None, timeout=180, **options):
    """`now` is the Unix time at which the command's clock starts."""
    entry = ["-m", "assistant"] if now is None else ["-c", _ON_A_SET_CLOCK, str(now)]
    command = [sys.executable, *entry, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=timeout, check=False, **options)


class Process:
    """A `vetel serve` or `vetel worker` of its own, ready when this returns."""

    def __init__(self, *arguments, prefix=(), log=None, cwd=None):
        command = [*prefix, sys.executable, "-m", "assistant", *map(str, arguments)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True, cwd=cwd)
        first = self.process.stdout.readline()
        assert first, "it did not start"
        self.url = next(iter(re.findall(r"https?://\S+", first)), None)

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate(timeout=PATIENCE)


def key_in(folder, *roles):
    with closing(Accounts(folder)) as accounts:
        return accounts.add_key(f"key {time.monotonic_ns()}", roles)
