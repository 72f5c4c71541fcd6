"""A radio or telephone channel that is set aside for practice. What nobody is waiting for is dropped unheard."""

import asyncio
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from assistant.audio.samples import Samples
from assistant.audio.sides import Sides
from assistant.audio.stretch import StretchAudio
from assistant.errors import CodedError
from assistant.learning.takes import MOST_SECONDS
from assistant.live.clock import Clock
from assistant.live.health import ChannelHealth
from assistant.live.judging.intake import Waiting
from assistant.live.recording.feed import Feed, Surroundings
from assistant.live.recording.relay import Relay

_POLL_SECONDS = 0.1
_PAUSE_SECONDS = 1.0  # more than a reader stops for at a comma
_PATIENCE_SECONDS = 20  # for the person to begin


class PracticeChannel:
    """To the module that listens, it stands in for a line. To its feeds, it stands in for the line's intake."""

    def __init__(self, name: str, clock: Clock) -> None:
        self.clock, self.health = clock, ChannelHealth(name, clock.now())
        self._feeds: list[Feed] = []
        self._heard: list[StretchAudio] | None = None  # None while nobody is waiting
        self._waiter = ""

    def open_feed(self, health: ChannelHealth, speakers: str | Sequence[str] = "", call: str = "") -> Feed:
        sides = Sides([speakers] if isinstance(speakers, str) else list(speakers), health.name, lambda: ())
        self._feeds.append(Feed(sides, health, Relay().voice(health.name), Surroundings(self.clock, self, None)))
        return self._feeds[-1]

    def submit(self, speech: StretchAudio) -> list[Waiting]:
        if self._heard is not None:
            self._heard.append(speech)
        return []

    def foresee(self, source: object, samples: Samples | None) -> None:
        """A take is heard only when it has ended."""

    def remove_once_stored(self, spool: Path) -> None:
        """Its feeds keep no spools."""

    async def keep_time(self) -> None:
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            self._feeds = [feed for feed in self._feeds if not feed.closed]
            for feed in self._feeds:
                feed.notice_pause(self.clock.now())

    async def next_take(self, person: str) -> tuple[Samples, bool]:
        """What is said next, and whether it came whole. The person's own earlier wait gives way."""
        if self._heard is not None and self._waiter != person:
            raise CodedError("channel_in_use", "channel")
        heard = list[StretchAudio]()
        self._heard, self._waiter = heard, person
        began = last_sound = time.monotonic()
        try:
            while time.monotonic() - last_sound < (_PAUSE_SECONDS if heard else _PATIENCE_SECONDS):
                await asyncio.sleep(_POLL_SECONDS)
                if self._heard is not heard or time.monotonic() - began > _PATIENCE_SECONDS + MOST_SECONDS:
                    break
                if any(feed.speaking_since is not None for feed in self._feeds):
                    last_sound = time.monotonic()
        finally:
            if is_still_waiting := self._heard is heard:
                self._heard = None
        if not (heard and is_still_waiting):
            raise CodedError("nothing_heard_on", "channel", channel=self.health.name)
        if sum(speech.stretch.seconds for speech in heard) > MOST_SECONDS:
            raise CodedError("take_too_long", seconds=MOST_SECONDS)
        return np.concatenate([speech.samples for speech in heard]), not any(speech.stretch.marks for speech in heard)
