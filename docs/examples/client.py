"""A dispatcher's app in small: it signs in, follows a line, says a recording, and acknowledges the first alert.

    VETEL_PASSWORD=… python client.py http://127.0.0.1:8080 Kovács order.wav

It needs only aiohttp, and uses nothing but what /openapi.json and /asyncapi.json describe. The recording is a 16-bit
mono WAV. It exits once it has acknowledged an alert.
"""

import asyncio
import os
import sys
import time
import uuid
import wave
from contextlib import suppress

import aiohttp

PACKET_SECONDS = 0.1


class Press:
    """One transmission. It keeps its frames, so it can go on from the last acknowledged one after a reconnection."""

    def __init__(self, path):
        with wave.open(path) as recording:
            self.rate = recording.getframerate()
            self.frames = list(iter(lambda: recording.readframes(round(self.rate * PACKET_SECONDS)), b""))
        self.id, self.received = uuid.uuid4().hex, 0
        self.began = self.began_on_the_server = None

    async def _send(self, socket):
        first = self.received
        at = self.began_on_the_server + first * PACKET_SECONDS
        await socket.send_json({"type": "press", "id": self.id, "first": first, "at": at})
        for number, frame in enumerate(self.frames[first:], first):
            await asyncio.sleep(self.began + (number + 1) * PACKET_SECONDS - time.monotonic())  # as a microphone would
            await socket.send_bytes(frame)
        await socket.send_json({"type": "release"})

    async def over(self, socket):
        """Returns who heard it, or None if the connection was lost first."""
        now = (await socket.receive_json())["now"]
        if self.began is None:
            self.began, self.began_on_the_server = time.monotonic(), now
        sending = asyncio.create_task(self._send(socket))
        try:
            async for frame in socket:
                message = frame.json()
                if message["type"] == "received":
                    self.received = message["frames"]
                elif message["type"] == "delivered":
                    return message["hearers"]
        finally:
            sending.cancel()
            await asyncio.gather(sending, return_exceptions=True)
        if socket.close_code == aiohttp.WSCloseCode.POLICY_VIOLATION:
            raise SystemExit("the server refused the transmission")
        return None


async def say(session, line, path):
    press, hearers = Press(path), None
    query = {"device": "example", "resumable": "true", "rate": press.rate}
    while hearers is None:
        with suppress(aiohttp.ClientConnectionError, TimeoutError):
            async with session.ws_connect(f"{line}/talk", params=query, heartbeat=3) as socket:
                hearers = await press.over(socket)
        await asyncio.sleep(0.5)
    print("heard in full by", [hearer["account"] for hearer in hearers if hearer["heard"] == "whole"])


async def changes(session, line):
    """Each row that is new or has changed, as (table, record). A snapshot gives all of them."""
    cursor = ""
    while True:
        with suppress(aiohttp.ClientConnectionError, TimeoutError):
            async with session.ws_connect(f"{line}/live", params={"after": cursor}, heartbeat=3) as socket:
                async for frame in socket:
                    message = frame.json()
                    cursor = message.get("cursor", cursor)
                    for table, rows in message.get("tables", {}).items():
                        for record in rows.values():
                            yield table, record
                    for change in message.get("changes", ()):
                        yield change["table"], change["record"]
        print("not live")
        await asyncio.sleep(1)


async def acknowledge(session, line, alert):
    """With the same key it can be sent again, whether or not the first one arrived."""
    headers = {"Idempotency-Key": uuid.uuid4().hex}
    while True:
        with suppress(aiohttp.ClientConnectionError, TimeoutError):
            return await session.post(f"{line}/acknowledge", json={"alert": alert["id"]}, headers=headers)
        await asyncio.sleep(1)


async def main(address, name, path):
    async with aiohttp.ClientSession(raise_for_status=True) as session:
        credentials = {"name": name, "password": os.environ["VETEL_PASSWORD"], "device": "example"}
        device = await (await session.post(f"{address}/auth/device", json=credentials)).json()
        session.headers["Authorization"] = f"Bearer {device['token']}"
        lines = (await (await session.get(f"{address}/api/v1/lines")).json())["lines"]
        line = f"{address}/api/v1/lines/{lines[0]['id']}"
        await say(session, line, path)
        async for table, record in changes(session, line):
            if table == "trains" and record:
                print(record["number"], "may move" if record["may_move"] else f"waits for: {record['waits_for']}")
            elif table == "alerts" and record and not (record["ended"] or record["acknowledged_by"]):
                print(record["text"]["en"])
                await acknowledge(session, line, record)
                break
        await session.delete(f"{address}/api/v1/devices")


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
