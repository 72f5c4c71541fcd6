"""A line's state in Redis: a hash for each table, the deadlines, and a stream of changes for the screens."""

import json
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

from redis.asyncio import Redis

from assistant.dispatch.model.records import Change, Exchange, State, Timer, Transmission
from assistant.dispatch.model.views import exchange_json, transmission_json
from assistant.errors import VetelError
from assistant.language.words import Record
from assistant.phrasebook.book.schema import Place
from assistant.state.connection import FORMAT, key

TABLES = (
    "trains", "claims", "stations", "exchanges", "alerts", "movements", "duty", "runs", "occurrences", "transmissions"
)  # fmt: skip
LEASE_SECONDS = 5
_FEED_LENGTH = 2_000
_CLAIM = """
local holder = redis.call('get', KEYS[1])
if holder and holder ~= ARGV[1] and not (ARGV[3] ~= '' and string.find(holder, ARGV[3], 1, true) == 1) then return 0 end
redis.call('set', KEYS[1], ARGV[1], 'px', ARGV[2])
return 1
"""
_LAST_ENTRY = "local last = redis.call('xrevrange', KEYS[1], '+', '-', 'count', 1)[1]; return last and last[1]"


def _view(record: Record) -> dict[str, Any]:
    if isinstance(record, Transmission):
        return transmission_json(record)
    return exchange_json(record) if isinstance(record, Exchange) else record.model_dump(mode="json")


class Board:
    def __init__(self, client: Redis, line: str, seat: str) -> None:
        """Only one process at a time can have a `seat`, so a new one may take over its lease at once."""
        self._client, self._line, self._seat = client, line, seat
        self._writer, self._has_claimed = f"{seat}:{uuid.uuid4().hex}", False
        self._last_entry = b""

    def _key(self, name: str) -> str:
        return key(self._line, name)

    async def claim(self, milliseconds: int = LEASE_SECONDS * 1000) -> bool:
        """Takes or renews the right to write this line."""
        forerunner = "" if self._has_claimed else f"{self._seat}:"
        claimed = bool(await self._client.eval(_CLAIM, 1, self._key("writer"), self._writer, milliseconds, forerunner))
        self._has_claimed |= claimed
        return claimed

    async def beat(self, now: float, faults: Sequence[str]) -> None:
        """The key expires, so a reader needs no clock of its own to know that the state is stale."""
        await self._client.set(self._key("heartbeat"), json.dumps({"at": now, "faults": faults}), ex=LEASE_SECONDS)

    async def leave(self) -> None:
        if await self.claim(milliseconds=1):
            await self._client.delete(self._key("heartbeat"))

    async def is_whole(self, state: State, transmissions: Mapping[str, Transmission]) -> bool:
        """False if Redis has evicted a key, or has come back without the latest changes."""
        async with self._client.pipeline(transaction=False) as batch:
            batch.get(self._key("format"))
            batch.eval(_LAST_ENTRY, 1, self._key("feed"))
            batch.exists(self._key("places"))
            batch.zcard(self._key("deadlines"))
            for table in TABLES:
                batch.hlen(self._key(table))
            form, last_entry, *sizes = await batch.execute()
        if form and int(form) > FORMAT:
            raise VetelError(f"Redis holds {self._line} in format {int(form)}, which needs a newer Vétel")
        deadlines = sum(timer.due is not None for timer in state.timers.values())
        meant = [1, deadlines, *(len(getattr(state, table)) for table in TABLES[:-1]), len(transmissions)]
        return bool(form) and last_entry == self._last_entry and sizes == meant

    async def publish(self, changes: Sequence[Change], fresh: bool = False) -> None:
        """In one transaction. With `fresh` the changes are the whole state, and screens start over."""
        rows = []
        async with self._client.pipeline(transaction=True) as batch:
            if fresh:
                batch.delete(*map(self._key, (*TABLES, "deadlines", "feed")))
                batch.set(self._key("format"), FORMAT)
            for change in changes:
                if change.table in TABLES:
                    view = change.record and _view(change.record)
                    rows.append({"table": change.table, "key": change.key, "record": view})
                    if view:
                        batch.hset(self._key(change.table), change.key, json.dumps(view))
                    else:
                        batch.hdel(self._key(change.table), change.key)
                elif isinstance(change.record, Timer) and change.record.due is not None:
                    batch.zadd(self._key("deadlines"), {change.key: change.record.due})
                else:
                    batch.zrem(self._key("deadlines"), change.key)
            if rows or fresh:
                batch.xadd(self._key("feed"), {"changes": "" if fresh else json.dumps(rows)}, maxlen=_FEED_LENGTH)
            replies = await batch.execute()
        if rows or fresh:
            self._last_entry = replies[-1]

    async def rebuild(self, state: State, transmissions: Mapping[str, Transmission], places: Sequence[Place]) -> None:
        await self._client.set(self._key("places"), json.dumps([place.model_dump(mode="json") for place in places]))
        tables = {name: getattr(state, name) for name in (*TABLES[:-1], "timers")} | {"transmissions": transmissions}
        await self.publish(
            [Change(name, k, row) for name, rows in tables.items() for k, row in rows.items()], fresh=True
        )

    async def snapshot(self) -> tuple[str, dict[str, dict[str, Any]]]:
        """Every table, and the place in the stream at which they stand."""
        async with self._client.pipeline(transaction=True) as batch:
            batch.xrevrange(self._key("feed"), count=1)
            for table in TABLES:
                batch.hgetall(self._key(table))
            last, *tables = await batch.execute()
        decoded = [{name.decode(): json.loads(row) for name, row in rows.items()} for rows in tables]
        return last[0][0].decode() if last else "0-0", dict(zip(TABLES, decoded, strict=True))

    async def follow(self, cursor: str, seconds: float) -> tuple[str, list[dict[str, Any]]] | None:
        """The changes after `cursor`, waiting up to `seconds` for some. None if a new snapshot is needed."""
        reply: Any = await self._client.xread(
            {self._key("feed"): cursor}, count=100, block=round(seconds * 1000) or None
        )
        entries = reply[0][1] if reply else []
        if not await self._client.xrange(self._key("feed"), cursor, cursor) or not all(
            e[b"changes"] for _, e in entries
        ):
            return None  # the stream was trimmed past the cursor, or begun anew
        rows = [row for _, entry in entries for row in json.loads(entry[b"changes"])]
        return entries[-1][0].decode() if entries else cursor, rows
