"""Takes recorded speech into a live line, for the channels that deliver files."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from assistant.archive.store import Archive
from assistant.audio.stretch import StretchAudio
from assistant.errors import DiskError, VetelError
from assistant.inputs.folders import FRESH_SECONDS
from assistant.inputs.stamps import RecordingStart
from assistant.live.health import ChannelHealth
from assistant.live.judging.intake import Waiting
from assistant.live.line import LiveLine
from assistant.live.service import Service

_AHEAD_SECONDS = 5


class StaleCall(VetelError):
    """It would move today's trains by old words, so it belongs in the archive only, through `vetel import`."""


def live_start(stated: RecordingStart | None, seconds: float, ended: float) -> RecordingStart:
    """The stated start if it is believable, else that of a call which `ended` then."""
    if stated and ended - stated.at - seconds > FRESH_SECONDS + (stated.resolution or 0):
        raise StaleCall(f"the call ended more than {FRESH_SECONDS // 60} minutes ago")
    if stated and stated.at <= ended + _AHEAD_SECONDS and (stated.resolution or 0) <= 1:
        return stated
    return RecordingStart(ended - seconds, "its arrival", None)


@dataclass(frozen=True)
class CallTaker:
    service: Service
    live: LiveLine
    health: ChannelHealth

    async def take(self, found: Sequence[StretchAudio]) -> list[Waiting] | None:
        """Returns once the audio is on disk. A call that is sent twice is taken once, and then gives None."""
        journal, line, taken = self.service.journal, self.live.line, []
        for speech in found:
            stretch = replace(speech.stretch, speaker=line.party(speech.stretch.speaker))
            self.health.measure(speech.samples, self.live.clock.now())
            await journal.flush()
            if not await journal.call(partial(Archive.has_recording, stream=line.id, stretch=stretch)):
                taken += self.live.intake.submit(StretchAudio(stretch, speech.samples))
        if not await journal.flush():
            raise DiskError(self.service.faults.current["disk"])
        return taken if taken or not found else None

    def expect_words(self, name: str, taken: Sequence[Waiting]) -> None:
        """For a call that holds sound. If no transmission comes of it, the screen says so."""

        async def check() -> None:
            heard = [await asyncio.shield(waiting.heard) for waiting in taken]
            if not any(heard) and not any(waiting.stretch.copy for waiting in taken):
                self.health.note("wordless", self.live.clock.now(), name)

        self.service.spawn(check())
