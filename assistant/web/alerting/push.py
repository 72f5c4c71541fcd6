"""Hands a message to a subscription's push service, encrypted for its browser (RFC 8030, 8291, 8292)."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import suppress

import aiohttp
import http_ece
from cryptography.hazmat.primitives.asymmetric import ec
from yarl import URL

from assistant.errors import DiskError
from assistant.live.health import Faults
from assistant.live.settings import ServerSettings
from assistant.web.alerting.notices import PushMessage
from assistant.web.alerting.subscriptions import Subscription, Subscriptions, refusal_of

_log = logging.getLogger(__name__)
KEPT_SECONDS = 300  # by the push service, for a phone that is out of reach
_WAITS = (1, 2, 5, 15, 30)  # seconds between attempts; the last is repeated
_TIMEOUT_SECONDS, _SIGNED_SECONDS, _FAULT_SECONDS = 5, 3600, 300
_GONE = "the subscription has ended"


class PushSender:
    def __init__(self, settings: ServerSettings, subscriptions: Subscriptions, faults: Faults) -> None:
        self._hosts, self.subscriptions, self._faults = settings.push_hosts, subscriptions, faults
        self._contact = settings.push_contact
        self._session = aiohttp.ClientSession(
            timeout=aiohttp.ClientTimeout(total=_TIMEOUT_SECONDS),
            connector=aiohttp.TCPConnector(limit=0),
            cookie_jar=aiohttp.DummyCookieJar(),
        )

    async def close(self) -> None:
        await self._session.close()

    def failure_of(self, subscription: Subscription) -> str:
        """Empty for one that works, as far as is known."""
        refusal = refusal_of(subscription.endpoint, self._hosts)
        return refusal.sentence() if refusal else subscription.failure

    async def _post(self, to: Subscription, message: PushMessage) -> int:
        body = http_ece.encrypt(
            message.model_dump_json().encode(),
            private_key=ec.generate_private_key(ec.SECP256R1()),
            dh=to.p256dh,
            auth_secret=to.auth,
        )
        url = URL(to.endpoint, encoded=True)
        claims = {"aud": str(url.origin()), "sub": self._contact, "exp": int(time.time()) + _SIGNED_SECONDS}
        headers = self.subscriptions.key_pair.sign(claims) | {
            "Content-Type": "application/octet-stream",
            "Content-Encoding": "aes128gcm",
            "TTL": str(KEPT_SECONDS),
            "Urgency": "high",
        }
        async with self._session.post(url, data=body, headers=headers, allow_redirects=False) as reply:
            return reply.status

    async def _attempt(self, to: Subscription, message: PushMessage) -> tuple[str, bool]:
        """Why it failed, and whether it is worth another try."""
        if refusal := refusal_of(to.endpoint, self._hosts):
            return refusal.sentence(), False
        try:
            status = await self._post(to, message)
        except Exception as error:  # one odd subscription must not stop the server; the error's text holds its address
            return f"the push service cannot be reached ({type(error).__name__})", True
        if status in (404, 410):
            return _GONE, False
        return ("" if status < 300 else f"the push service answered {status}"), status in (408, 429) or status >= 500

    def _note(self, to: Subscription, failure: str) -> None:
        if failure:
            _log.warning("a push was not delivered", extra={"account": to.account, "reason": failure})
        with suppress(DiskError):  # which has a fault of its own
            if failure == _GONE:
                self.subscriptions.remove(to.endpoint)
            else:
                self.subscriptions.note_failure(to.endpoint, failure)

    async def send(self, to: Subscription, message: PushMessage) -> str:
        """Once. Returns why it failed, or ""."""
        failure, _ = await self._attempt(to, message)
        self._note(to, failure)
        return failure

    async def deliver(self, to: Subscription, message: PushMessage, is_due: Callable[[], bool]) -> None:
        """It is tried again for as long as it is due."""
        attempts = 0
        while True:
            failure, may_pass = await self._attempt(to, message)
            self._note(to, failure)
            if failure and failure != _GONE and (attempts or not may_pass):
                self._faults.set(f"push:{message.line}", to.account, _FAULT_SECONDS)
            if not may_pass:
                return
            await asyncio.sleep(_WAITS[min(attempts, len(_WAITS) - 1)])
            attempts += 1
            if not is_due():
                return
