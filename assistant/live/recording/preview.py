"""Recognises speech that has not ended, for the screens, in time that no final result wants."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from assistant.audio.samples import RATE
from assistant.live.recognising.worker import Worker
from assistant.live.recording.feed import Feed
from assistant.phrasebook.line import Line

_log = logging.getLogger(__name__)
_POLL_SECONDS = 0.1
_EVERY, _WINDOW = 1.0, 6  # seconds
_MOST_SPEAKERS = 12  # with more at once, the workers are about to be needed, and nobody could read it all
_REST = 4  # times as long as it has worked, so that many speakers cannot take up a whole worker


class _Words(NamedTuple):
    stretch: int  # of its feed
    text: str
    at: float


class Preview:
    def __init__(self, workers: Sequence[Worker], is_busy: Callable[[], bool], now: Callable[[], float]) -> None:
        self._workers, self._is_busy, self._now = workers, is_busy, now
        self._words = WeakKeyDictionary[Feed, _Words]()

    def _latest(self, feed: Feed) -> _Words | None:
        words, since = self._words.get(feed), feed.speaking_since
        return words if words and since is not None and words.stretch == feed.stretches and words.at > since else None

    def words_of(self, feed: Feed) -> str:
        return words.text if (words := self._latest(feed)) else ""

    def _unseen_seconds(self, feed: Feed) -> float:
        since = words.at if (words := self._latest(feed)) else feed.speaking_since
        return 0 if since is None else self._now() - since

    async def _look_at(self, line: Line, feed: Feed) -> None:
        speech, words = feed.speech(), _Words(feed.stretches, "", self._now())
        try:
            text = (await self._workers[-1].preview(speech[-_WINDOW * RATE :], line)).text
            words = words._replace(text=f"… {text}" if len(speech) > _WINDOW * RATE else text)
        except Exception:  # the final result has a try of its own, and is marked if that fails too
            _log.exception("recognition of speech in progress failed")
        self._words[feed] = words

    async def run(self, feeds: Callable[[], Iterable[tuple[Line, Feed]]]) -> None:
        while self._workers:
            await asyncio.sleep(_POLL_SECONDS)
            if self._is_busy():
                continue
            speaking = [(line, feed) for line, feed in feeds() if feed.speaking_since is not None]
            if len(speaking) > _MOST_SPEAKERS:
                continue
            longest = max(speaking, key=lambda pair: self._unseen_seconds(pair[1]), default=None)
            if longest and self._unseen_seconds(longest[1]) >= _EVERY:
                started = time.monotonic()
                await self._look_at(*longest)
                await asyncio.sleep(min(_EVERY, _REST * (time.monotonic() - started)))
