"""rdio-scanner's call upload, which trunk-recorder and SDRTrunk send. Clients match these replies word for word."""

import asyncio
import json
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from assistant.audio.recording import Recording
from assistant.audio.samples import RATE, Samples
from assistant.audio.stretch import Stretch
from assistant.channels.calls import StaleCall, live_start, take_call
from assistant.errors import VetelError
from assistant.inputs.files import RecordedFile
from assistant.inputs.stamps import read_moment
from assistant.live.health import ChannelHealth
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.settings import RdioChannel

MAX_UPLOAD_BYTES = 20 * 1024 * 1024
MAX_CALL_SECONDS = 600
IMPORTED = "Call imported successfully."
_SHORTEST_TURN_SECONDS = 0.5


@dataclass(frozen=True)
class Talkgroup:
    settings: RdioChannel
    live: LiveLine
    health: ChannelHealth


class Incomplete(Exception):
    def __init__(self, what: str) -> None:
        super().__init__(f"Incomplete call data: {what}")


def _stated_start(fields: Mapping[str, str], group: Talkgroup) -> float:
    text = fields.get("dateTime", "").strip()
    try:
        if text:
            return float(int(text)) if text.isdecimal() else read_moment(text, group.live.line.zone)
        return int(fields.get("timestamp", "")) / 1000
    except (ValueError, OverflowError) as error:
        raise Incomplete("no datetime") from error


def _turns(fields: Mapping[str, str], settings: RdioChannel) -> list[tuple[float, str]]:
    """From which second each radio speaks."""
    try:
        listed = [(float(turn["pos"]), str(turn["src"])) for turn in json.loads(fields.get("sources") or "[]")]
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise Incomplete("sources is not a list of pos and src") from error
    return [
        (at, settings.callers.get(radio) or (settings.speaker if radio in ("", "0", "-1") else f"radio {radio[:20]}"))
        for at, radio in sorted(listed) or [(0.0, fields.get("source", "").strip())]
    ]


def _by_radio(
    stretch: Stretch, samples: Samples, start: float, turns: Sequence[tuple[float, str]]
) -> Iterator[tuple[Stretch, Samples]]:
    begins = stretch.at - start
    speaker = next((who for at, who in reversed(turns) if at < begins + _SHORTEST_TURN_SECONDS), turns[0][1])
    offset = 0.0

    def piece(stop: float) -> tuple[Stretch, Samples]:
        part = replace(stretch, at=stretch.at + offset, seconds=stop - offset, speaker=speaker)
        return part, samples[round(offset * RATE) : round(stop * RATE)]

    for at, who in turns:
        if (
            who != speaker
            and offset + _SHORTEST_TURN_SECONDS <= at - begins <= stretch.seconds - _SHORTEST_TURN_SECONDS
        ):
            yield piece(at - begins)
            offset, speaker = at - begins, who
    yield piece(stretch.seconds)


def _speech(audio: bytes, fields: Mapping[str, str], group: Talkgroup, now: float) -> list[tuple[Stretch, Samples]]:
    def within_limit(seconds: float, _: float) -> None:
        if seconds > MAX_CALL_SECONDS:
            raise VetelError(f"the call is longer than the limit of {MAX_CALL_SECONDS} s")

    stated, turns = _stated_start(fields, group), _turns(fields, group.settings)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "audio")
        path.write_bytes(audio)
        try:
            with Recording(path) as recording:
                start = live_start(recording, stated, now)
            speech = list(
                RecordedFile(path, start, f"{group.health.name}/{fields['talkgroup'][:20]}").speech(within_limit)
            )
        except VetelError as error:
            if isinstance(error, StaleCall):
                group.health.note("stale", now)
            raise Incomplete(str(error).removeprefix(f"{folder}/")) from error
    return [turn for stretch, samples in speech for turn in _by_radio(stretch, samples, start, turns)]


async def upload(service: Service, groups: Sequence[Talkgroup], fields: Mapping[str, str], audio: bytes) -> None:
    """Raises Incomplete. SDRTrunk's probe has no talkgroup, and goes online only on that very complaint."""
    talkgroup = fields.get("talkgroup", "").strip()
    if not talkgroup:
        raise Incomplete("no talkgroup")
    if not audio:
        raise Incomplete("no audio")
    fitting = [group for group in groups if group.settings.talkgroup in (talkgroup, None)]
    group = max(fitting, key=lambda group: group.settings.talkgroup is not None, default=None)
    if group is None:
        raise Incomplete("no rdio channel is set up for this talkgroup")
    speech = await asyncio.to_thread(_speech, audio, fields, group, group.live.clock.now())
    await take_call(service, group.live, group.health, speech)
