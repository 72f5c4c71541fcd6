"""Kills a real server, worker or Redis at a seeded moment of a spoken exchange, and checks what must still hold."""

import asyncio
import json
import subprocess
import uuid
from contextlib import suppress
from pathlib import Path

import aiohttp
import numpy as np

from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.audio.samples import to_pcm
from assistant.channels.audiosocket_frames import CALL_ID, frame
from assistant.dispatch.shift import Shift
from assistant.state.server import PrivateRedis
from tests.dialogue import REDICS, line_named
from tests.servers import LINE_API, PATIENCE, Process, free_port, key_in
from tests.voices import ORDER, RATE, WRONG_PLACE, dialogue

VICTIMS = ("server", "worker", "redis", "wipe")
_SPEED = 8  # times as fast as life
_CHUNK = RATE // 5


def processes_using(text):
    found = []
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if text in (path / "cmdline").read_bytes().decode(errors="replace") + str((path / "cwd").readlink()):
                found.append(int(path.name))
    return found


class Rig:
    """A server with no recogniser of its own, one worker, and a Redis, each a process."""

    def __init__(self, folder):
        self.data, self.redis, self.port = folder / "data", PrivateRedis(folder / "redis"), free_port()
        self.key = key_in(self.data, "supervisor")
        self.calls = 0

    def _start(self, name):
        arguments = {
            "worker": [],
            "server": ["--line", REDICS, "--data", self.data, "--port", 0, "--workers", 0, "--audiosocket", self.port],
        }
        setattr(
            self,
            name,
            Process(
                "serve" if name == "server" else name,
                *arguments[name],
                "--redis",
                self.redis.url,
                log=subprocess.DEVNULL,
            ),
        )

    async def __aenter__(self):
        await self.redis.start()
        await asyncio.gather(*(asyncio.to_thread(self._start, name) for name in ("server", "worker")))
        return self

    async def __aexit__(self, *_):
        with self.server, self.worker:
            pass
        await self.redis.stop()

    async def _strike(self, victim):
        if victim in ("server", "worker"):
            getattr(self, victim).kill()
            await asyncio.to_thread(self._start, victim)
        elif victim == "redis":
            await self.redis.start()  # it kills the running one outright first
        else:
            _, writer = await asyncio.open_unix_connection(self.redis.url.removeprefix("unix://"))
            writer.write(b"FLUSHALL\r\n")
            await writer.drain()
            writer.close()

    async def state(self):
        headers = {"Authorization": f"Bearer {self.key}"}
        async with aiohttp.request("GET", f"{self.server.url}{LINE_API}/state", headers=headers) as reply:
            return await reply.json() if reply.ok else None

    async def round(self, victim, share):
        """The blow falls when this share of the call has been sent. Returns the call's channel."""
        self.calls += 1
        audio, identity = dialogue(ORDER, WRONG_PLACE, stereo=False), uuid.UUID(int=self.calls)
        channel, blow = f"audiosocket/{identity}", int(share * len(audio) / _CHUNK) * _CHUNK
        _, writer = await asyncio.open_connection("127.0.0.1", self.port)
        writer.write(frame(CALL_ID, identity.bytes))
        sent, striking = len(audio), None
        for at in range(0, len(audio), _CHUNK):
            if at == blow and victim == "server":
                await asyncio.sleep(0.25)  # audio counts as received once the server has had time to read it
                sent = at
                break
            if at == blow:
                striking = asyncio.create_task(self._strike(victim))
            writer.write(frame(0x10, to_pcm(audio[at : at + _CHUNK])))
            await asyncio.sleep(_CHUNK / RATE / _SPEED)
        await (striking or self._strike(victim))
        writer.write_eof() if victim != "server" else writer.close()
        await self._quiet(channel, audio[: max(0, sent - RATE)])
        writer.close()
        with Archive(self.data) as archive:
            alerts = [
                alert
                for (body,) in archive.db.execute("SELECT body FROM records WHERE kind = 'alerts'")
                if (alert := json.loads(body))
            ]
            own = [
                key
                for key, body in archive.db.execute("SELECT id, body FROM transmissions")
                if json.loads(body)["channel"] == channel
            ]
        kinds = [alert["kind"] for alert in alerts if alert.get("transmission") in own]
        if victim != "server":
            assert (len(own), kinds) == (2, ["readback_mismatch"]), "an alert or a transmission was lost or doubled"
        assert len(own) <= 2

    async def _quiet(self, channel, received):
        """Waits until all the speech in `received` is archived and recognised."""
        loud = np.abs(received[: len(received) // 800 * 800]).reshape(-1, 800).max(axis=1, initial=0) > 0.02
        async with asyncio.timeout(PATIENCE):
            while True:
                with Archive(self.data) as archive:
                    kept = sum(s.seconds for s in archive.recordings(REDICS) if s.channel == channel)
                    waiting = archive.recordings(REDICS, waiting=True)
                state = await self.state()
                status = state and state["status"]
                faults = status and set(status["faults"]) - {"unwatched"}  # no screen is open here
                is_idle = status and not (faults or status["speaking"] or status["late_seconds"])
                if kept >= loud.sum() / 10 and not waiting and is_idle:
                    return
                await asyncio.sleep(0.1)

    async def check_against_replay(self):
        """Redis must hold what an undisturbed run of the log gives, and the archive must be whole."""
        async with asyncio.timeout(PATIENCE):
            while True:
                shift, tables = Shift(line_named(REDICS)), (await self.state() or {}).get("tables")
                with Archive(self.data) as archive:
                    assert verify(archive).problems == []
                    for _, event in archive.events(REDICS):
                        shift.apply(event)
                replayed = json.loads(shift.state.model_dump_json())
                if tables and all(tables[name] == replayed[name] for name in ("trains", "alerts", "movements")):
                    return shift.state
                await asyncio.sleep(0.2)  # a deadline may have fired between the two reads
