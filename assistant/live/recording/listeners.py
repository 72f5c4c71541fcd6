"""Somebody who listens live: what waits to be sent to him, and how much of each call he has heard."""

import asyncio
import time
from collections import deque
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from assistant.audio.stretch import Caller
from assistant.audio.voice_codecs import Codec
from assistant.live.voice_messages import Hearing, VoiceBroken, VoiceFollows, VoiceOver

QUEUED_FRAMES = 200  # for one listener; a slower one loses the oldest
_STALE_SECONDS = 1.5  # a frame that has waited so long for its listener is not sent
_MOST_AWAITED = 50  # receipts


class RelayedFrame(NamedTuple):
    data: bytes
    at: float  # when it was spoken
    seconds: float


@dataclass(eq=False)
class Reception:
    """One listener's share of one source."""

    listener: "Listener"
    source: int
    caller: Caller | None  # None for a channel
    hearing: Hearing = "unknown"
    is_settled: asyncio.Event = field(default_factory=asyncio.Event)
    next_at: float | None = None  # of the frame that would follow with no gap

    def lose_some(self) -> None:
        if self.hearing != "part" and self.caller:
            self.hearing = "part"
            self.listener.take(self, "broken")

    def end(self) -> None:
        self.listener.take(self, "over")


_Item = RelayedFrame | Literal["broken", "over"]


@dataclass(eq=False)
class Listener:
    """Hears push-to-talk, but not from its own device, and perhaps one whole channel besides."""

    role: str
    device: str
    channel: str = ""
    codec: Codec = "pcm"
    account: str = ""
    train: str = ""
    gives_receipts: bool = False  # only such a one is sent any text
    _queue: deque[tuple[Reception, _Item, float]] = field(default_factory=deque)
    _has_more: asyncio.Event = field(default_factory=asyncio.Event)
    _awaited: dict[int, Reception] = field(default_factory=dict)
    _has_left: bool = False

    def is_across_from(self, role: str) -> bool:
        return self.role not in (role, "")

    def take(self, reception: Reception, item: _Item) -> None:
        if self._has_left:
            reception.hearing = "part"
            reception.is_settled.set()
            return
        self._queue.append((reception, item, time.monotonic()))
        self._has_more.set()
        if len(self._queue) > QUEUED_FRAMES:
            oldest, _, _ = self._queue.popleft()
            oldest.lose_some()

    async def next_to_send(self) -> list[bytes | VoiceFollows | VoiceBroken | VoiceOver]:
        while not self._queue:
            self._has_more.clear()
            await self._has_more.wait()
        reception, item, queued = self._queue.popleft()
        if isinstance(item, RelayedFrame):
            if time.monotonic() - queued > _STALE_SECONDS:
                reception.lose_some()
                return []
            follows_on, reception.next_at = reception.next_at == item.at, item.at + item.seconds
            if follows_on or not self.gives_receipts:
                return [item.data]
            return [VoiceFollows(source=reception.source, at=item.at, caller=reception.caller), item.data]
        if not self.gives_receipts:
            if item == "over":
                reception.is_settled.set()
            return []
        if item == "broken":
            return [VoiceBroken(source=reception.source, caller=reception.caller)]
        self._awaited[reception.source] = reception
        if len(self._awaited) > _MOST_AWAITED:
            del self._awaited[next(iter(self._awaited))]
        return [VoiceOver(source=reception.source)]

    def note_receipt(self, source: int, whole: bool) -> None:
        if reception := self._awaited.pop(source, None):
            reception.hearing = "whole" if whole and reception.hearing != "part" else "part"
            reception.is_settled.set()

    def leave(self) -> None:
        self._has_left = True
        for reception, item, _ in self._queue:
            self.take(reception, item)
        for reception in self._awaited.values():
            reception.is_settled.set()
