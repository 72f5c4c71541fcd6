"""Posts each new alert to a URL, signed, and tries again while the receiver is down."""

import asyncio
import hmac
import json
import logging
import time

import aiohttp

from assistant.dispatch.records import Alert
from assistant.phrasebook.line import Line
from assistant.settings import Webhook

_log = logging.getLogger(__name__)
_WAITS = (0, 1, 2, 5, 15, 30)  # seconds before each attempt
_QUEUED = 1_000


def signature(secret: str, timestamp: str, body: bytes) -> str:
    return "sha256=" + hmac.new(secret.encode(), f"{timestamp}.".encode() + body, "sha256").hexdigest()


class WebhookSender:
    def __init__(self, settings: Webhook) -> None:
        self._settings = settings
        self._queue: asyncio.Queue[bytes] = asyncio.Queue(_QUEUED)

    def add(self, line: Line, alert: Alert) -> None:
        if self._queue.full():
            _log.error("webhook queue full; its oldest alert is dropped")
            self._queue.get_nowait()
        self._queue.put_nowait(
            json.dumps({"format": 1, "line": line.id, "alert": alert.model_dump(mode="json")}).encode()
        )

    async def run(self) -> None:
        async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=5)) as session:
            while True:
                await self._deliver(session, await self._queue.get())

    async def _deliver(self, session: aiohttp.ClientSession, body: bytes) -> None:
        for wait in _WAITS:
            await asyncio.sleep(wait)
            stamp = str(int(time.time()))
            headers = {
                "Content-Type": "application/json",
                "Vetel-Timestamp": stamp,
                "Vetel-Signature": signature(self._settings.secret, stamp, body),
            }
            try:
                async with session.post(self._settings.url, data=body, headers=headers, allow_redirects=False) as reply:
                    if reply.status < 300:
                        return
                    reason = f"status {reply.status}"
            except (aiohttp.ClientError, TimeoutError) as error:
                reason = type(error).__name__  # its text would hold the URL, which may hold a secret
        _log.error("webhook gave up", extra={"reason": reason})
