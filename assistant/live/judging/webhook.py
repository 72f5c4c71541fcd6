"""Posts what becomes of each alert to a URL, signed. A message waits on disk until the receiver has taken it."""

import asyncio
import hmac
import json
import logging
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

import aiohttp
from pydantic import BaseModel

from assistant.archive.store import Archive
from assistant.dispatch.model.records import Alert
from assistant.errors import DiskError
from assistant.files.durable import write_durably
from assistant.live.health import Faults
from assistant.live.settings import Webhook, WebhookEvent
from assistant.live.storing.journal import Journal
from assistant.phrasebook.line import Line

_log = logging.getLogger(__name__)
_WAITS = (0, 1, 2, 5, 15, 30)  # seconds before each attempt; the last is repeated
_FAULT_AFTER = 3  # attempts
_QUEUED, _KEPT_SECONDS = 1_000, 86_400
_NEVER_TAKEN = (400, 413, 415, 422)  # the receiver objects to this very alert


class _Delivery(NamedTuple):
    name: str  # the nanosecond at which it was queued
    body: bytes


class WebhookMessage(BaseModel):
    format: Literal[1] = 1
    event: WebhookEvent
    line: str
    alert: Alert


def _events(alert: Alert, before: Alert | None) -> Iterator[WebhookEvent]:
    if before is None or (before.ended and not alert.ended):
        yield "raised"
    if alert.escalated_at and not (before and before.escalated_at):
        yield "escalated"
    if alert.acknowledged_by and not (before and before.acknowledged_by):
        yield "acknowledged"
    if alert.ended and not (before and before.ended):
        yield "cleared"


def signature(secret: str, timestamp: str, body: bytes) -> str:
    return "sha256=" + hmac.new(secret.encode(), f"{timestamp}.".encode() + body, "sha256").hexdigest()


class WebhookSender:
    def __init__(self, settings: Webhook, folder: Path, journal: Journal, faults: Faults) -> None:
        self._settings, self._folder, self._journal, self._faults = settings, folder, journal, faults
        left = sorted(path for path in folder.glob("*.json") if path.stem.isdecimal())
        self._queue = deque(_Delivery(path.stem, path.read_bytes()) for path in left)
        self._added = asyncio.Event()
        self._last = max((int(delivery.name) for delivery in self._queue), default=0)

    def add(self, line: Line, alert: Alert, before: Alert | None) -> None:
        for event in _events(alert, before):
            if event in self._settings.events:
                self._enqueue(WebhookMessage(event=event, line=line.id, alert=alert))

    def _enqueue(self, message: WebhookMessage) -> None:
        self._last = max(time.time_ns(), self._last + 1)
        body = json.dumps(message.model_dump(mode="json")).encode()
        self._queue.append(delivery := _Delivery(str(self._last), body))

        def keep(_: Archive) -> None:
            try:
                write_durably(self._folder / f"{delivery.name}.json", body)
            except OSError as error:
                raise DiskError(error) from error

        self._journal.queue(keep)
        self._added.set()
        if len(self._queue) > _QUEUED:
            self._remove(self._queue[0], "the queue is full")

    def _remove(self, delivery: _Delivery, why_undelivered: str = "") -> None:
        if why_undelivered:
            _log.error("an alert was not delivered to the webhook", extra={"reason": why_undelivered})
        if self._queue and self._queue[0] is delivery:
            self._queue.popleft()
        self._journal.queue(lambda _: (self._folder / f"{delivery.name}.json").unlink(missing_ok=True))

    async def run(self) -> None:
        async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=5)) as session:
            while True:
                while self._queue:
                    await self._deliver(session, self._queue[0])
                    await self._journal.flush()
                self._added.clear()
                await self._added.wait()

    async def _deliver(self, session: aiohttp.ClientSession, delivery: _Delivery) -> None:
        attempts = 0
        while time.time() - int(delivery.name) / 1e9 < _KEPT_SECONDS:
            await asyncio.sleep(_WAITS[min(attempts, len(_WAITS) - 1)])
            attempts += 1
            try:
                status = await self._post(session, delivery)
            except (aiohttp.ClientError, TimeoutError) as error:
                reason = type(error).__name__  # its text would hold the URL, which may hold a secret
            else:
                reason = f"status {status}"
                if status < 300:
                    self._faults.clear("webhook")
                    return self._remove(delivery)
                if status in _NEVER_TAKEN and attempts >= len(_WAITS):
                    return self._remove(delivery, reason)
            if attempts >= _FAULT_AFTER:
                self._faults.set("webhook", reason)
        return self._remove(delivery, "it has waited for a day")

    async def _post(self, session: aiohttp.ClientSession, delivery: _Delivery) -> int:
        stamp = str(int(time.time()))
        headers = {
            "Content-Type": "application/json",
            "Vetel-Delivery": delivery.name,
            "Vetel-Timestamp": stamp,
            "Vetel-Signature": signature(self._settings.secret, stamp, delivery.body),
        }
        async with session.post(
            self._settings.url, data=delivery.body, headers=headers, allow_redirects=False
        ) as reply:
            return reply.status
