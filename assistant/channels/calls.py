"""Takes a finished recording into a live line, for the channels that deliver files."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from assistant.archive.store import Archive
from assistant.audio.recording import Recording
from assistant.audio.samples import Samples, to_pcm
from assistant.audio.stretch import Stretch
from assistant.errors import VetelError
from assistant.live.health import ChannelHealth
from assistant.live.line import LiveLine
from assistant.live.service import Service

FRESH_SECONDS = 600  # an older call would move today's trains by yesterday's words
_AHEAD_SECONDS = 5


class StaleCall(VetelError):
    """It belongs in the archive only, through `vetel import`."""


def live_start(recording: Recording, stated: float | None, now: float) -> float:
    """The stated start if it is believable, else the start of a call that has just ended."""
    if stated is not None and now - stated - recording.seconds > FRESH_SECONDS:
        raise StaleCall(f"the call ended more than {FRESH_SECONDS // 60} minutes ago")
    return now - recording.seconds if stated is None or stated > now + _AHEAD_SECONDS else stated


async def take_call(
    service: Service, live: LiveLine, health: ChannelHealth, speech: Sequence[tuple[Stretch, Samples]]
) -> None:
    """Returns once the audio is on disk. A call that is sent twice is taken once."""
    for stretch, samples in speech:
        stretch = replace(stretch, speaker=live.line.party(stretch.speaker))
        health.measure(samples, live.clock.now())
        await service.journal.flush()
        if not await service.journal.call(partial(Archive.has_recording, stream=live.line.id, stretch=stretch)):
            live.intake.submit(stretch, to_pcm(samples))
    if not await service.journal.flush():
        raise VetelError(service.faults.current["disk"])
