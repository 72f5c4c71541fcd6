"""A decision that comes again with the same `Idempotency-Key` is made only once. The key is logged with its event."""

import hashlib

from aiohttp import web

from assistant.errors import CodedError
from assistant.live.judging.ledger import Ledger

HEADER = "Idempotency-Key"
LONGEST_KEY = 255


def _digest(*parts: str | bytes) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


async def request_of(request: web.Request, account: str) -> str:
    """As a decision's event holds it. Empty for a request that has no key."""
    if (key := request.headers.get(HEADER)) is None:
        return ""
    if not 0 < len(key) <= LONGEST_KEY:
        raise CodedError("idempotency_key_unfit", most=LONGEST_KEY)
    return f"{_digest(account, key)}:{_digest(request.path.rpartition('/')[2], await request.read())}"


def was_made(ledger: Ledger, request: str) -> bool:
    """A refused decision has changed nothing, so it is not remembered."""
    key, _, content = request.partition(":")
    if ledger.requests.get(key, content) != content:
        raise CodedError("idempotency_key_used")
    return key in ledger.requests
