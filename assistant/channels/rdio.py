"""rdio-scanner's call upload, which trunk-recorder and SDRTrunk send. Clients match these replies word for word."""

import json
import logging
import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from assistant.audio.stretch import StretchAudio
from assistant.channels.calls import CallTaker, live_start
from assistant.errors import VetelError
from assistant.inputs.calls import Call
from assistant.inputs.playback import Naming, Playback
from assistant.inputs.radios import Keying, Sidecar, keyings_in
from assistant.inputs.stamps import RecordingStart, read_moment
from assistant.live.settings import RdioChannel

_log = logging.getLogger(__name__)
MAX_UPLOAD_BYTES = 20 * 1024 * 1024
MAX_CALL_SECONDS = 600
IMPORTED = "Call imported successfully."
_PATCH_SECONDS = 120  # how long a talkgroup stays in the conversation that it was patched to
_MOST_PATCHES = 50


@dataclass(frozen=True)
class Talkgroup:
    settings: RdioChannel
    taker: CallTaker
    _lately: dict[str, tuple[float, str]] = field(default_factory=dict)  # when a talkgroup was in which conversation

    def conversation(self, talkgroups: Sequence[str], now: float) -> str:
        """Talkgroups that are patched together are one conversation."""
        if self.settings.talkgroup is not None:
            return self.settings.talkgroup
        for old in [name for name, (when, _) in self._lately.items() if now - when > _PATCH_SECONDS]:
            del self._lately[old]
        _, name = max((self._lately[own] for own in talkgroups if own in self._lately), default=(0, talkgroups[0]))
        if len(talkgroups) > 1 or name == talkgroups[0]:
            self._lately.update(dict.fromkeys(talkgroups, (now, name)))
        return name


class Incomplete(Exception):
    def __init__(self, what: str) -> None:
        super().__init__(f"Incomplete call data: {what}")


def _stated_start(fields: Mapping[str, str], group: Talkgroup) -> RecordingStart:
    text = fields.get("dateTime", "").strip()
    try:
        if text:
            return RecordingStart(
                float(int(text)) if text.isdecimal() else read_moment(text, group.taker.live.line.zone), ""
            )
        return RecordingStart(int(fields.get("timestamp", "")) / 1000, "")
    except (ValueError, OverflowError) as error:
        raise Incomplete("no datetime") from error


def _keyings(fields: Mapping[str, str]) -> list[Keying]:
    try:
        return keyings_in(json.loads(fields.get("sources") or "[]")) or [Keying(0, fields.get("source", "").strip())]
    except (ValueError, RecursionError) as error:
        raise Incomplete("sources is not a list of pos and src") from error


def _played(audio: bytes, sidecar: Sidecar, naming: Naming, now: float) -> tuple[Playback, list[StretchAudio]]:
    def within_limit(seconds: float, _: float = 0) -> None:
        if seconds > MAX_CALL_SECONDS:
            raise VetelError(f"the call is longer than the limit of {MAX_CALL_SECONDS} s")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "audio")
        path.write_bytes(audio)
        try:
            call = Call([path], sidecar)
            within_limit(call.recordings[0].seconds)
            playback = Playback(call, live_start(sidecar.start, call.seconds, now), naming)
            return playback, list(playback.all(within_limit))
        except VetelError as error:
            raise VetelError(str(error).removeprefix(f"{folder}/")) from error


async def upload(groups: Sequence[Talkgroup], fields: Mapping[str, str], audio: bytes) -> None:
    """Raises Incomplete. SDRTrunk's probe has no talkgroup, and goes online only on that very complaint."""
    talkgroup = fields.get("talkgroup", "").strip()[:20]
    if not talkgroup:
        raise Incomplete("no talkgroup")
    if not audio:
        raise Incomplete("no audio")
    if not groups:
        raise Incomplete("no rdio channel is set up")
    talkgroups = list(dict.fromkeys([talkgroup, *re.findall(r"\d{1,20}", fields.get("patches", ""))[:_MOST_PATCHES]]))
    group = next((g for wanted in (*talkgroups, None) for g in groups if g.settings.talkgroup == wanted), None)
    if group is None:  # a refusal would only make the recorder send it again
        _log.info("call not wanted", extra={"reason": f"no channel has the talkgroup {talkgroup}"})
        return
    health, now = group.taker.health, group.taker.live.clock.now()
    naming = Naming(
        f"{health.name}/{group.conversation(talkgroups, now)}", group.settings.speaker, group.settings.callers
    )
    sidecar, name = Sidecar(_stated_start(fields, group), _keyings(fields)), f"talkgroup {talkgroup}"
    try:
        playback, found = await group.taker.service.on_a_file_thread(_played, audio, sidecar, naming, now)
    except VetelError as error:
        health.note("stale", now, f"{name}: {error}")
        raise Incomplete(str(error)) from error
    if (taken := await group.taker.take(found)) is not None and playback.has_sound:
        group.taker.expect_words(name, taken)
