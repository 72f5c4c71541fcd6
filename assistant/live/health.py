"""What is wrong with the installation just now, in a form that the screens and the metrics share."""

import logging
import math
import time
from dataclasses import dataclass
from typing import Literal

import numpy as np

from assistant.audio.samples import Samples, has_sound, rms
from assistant.errors import CodedError
from assistant.language.words import Record

_log = logging.getLogger(__name__)
_CLIPPED, _CLIPPED_SHARE = 0.98, 0.01
_LINGER_SECONDS = 10  # how long a passing fault stays on the screen
ChannelState = Literal[
    "ok", "dead", "fault", "stuck", "clipping", "stale", "skipped", "wordless", "interrupted", "losing"
]  # fmt: skip
# While one of these stands, alerts cannot be raised or kept.
SERIOUS_FAULTS = (
    "redis", "disk", "writer", "self_test", "failing", "stalled", "lost", "archive_damaged", "folder_replaced",
)  # fmt: skip
LESSER_FAULTS = (
    "late", "unjudged", "displaced", "disk_low", "retention", "timetable", "webhook", "model", "uncalibrated",
    "wrong_worker", "other_model", "second_model", "opinion_yielded", "unwatched", "push", "timetable_void", "indexing",
    "lost_earlier", "missing_audio", "orphans", "archive_removed", "accounts_removed",
)  # fmt: skip
MILD: tuple[ChannelState, ...] = ("clipping", "skipped", "wordless")  # the channel still works


class Faults:
    """Standing faults by name, each logged when it begins and when it ends. `writer:LINE` is of one line alone."""

    def __init__(self) -> None:
        self._standing: dict[str, tuple[object, float]] = {}  # the reason, and until when

    @property
    def current(self) -> dict[str, str]:
        for name in [name for name, (_, until) in self._standing.items() if until < time.monotonic()]:
            self.clear(name)
        return {name: str(reason) for name, (reason, _) in self._standing.items()}

    def causes(self, line: str) -> dict[str, CodedError]:
        """Of one line's own faults, those whose reason can be told in any language."""
        own = ((name.partition(":"), reason) for name, (reason, _) in self._standing.items())
        return {name: reason for (name, _, of), reason in own if of == line and isinstance(reason, CodedError)}

    def set(self, name: str, reason: object, seconds: float = math.inf) -> None:
        """With `seconds`, it tells of something that has happened, and ends by itself."""
        if name not in self._standing:
            _log.error("fault", extra={"fault": name, "reason": str(reason)})
        self._standing[name] = reason, time.monotonic() + seconds

    def clear(self, name: str) -> None:
        if self._standing.pop(name, None) is not None:
            _log.info("fault over", extra={"fault": name})


class ChannelStatus(Record):
    name: str
    state: ChannelState
    detail: str
    level_db: int
    calls: int


@dataclass
class ChannelHealth:
    name: str
    last_sound: float
    dead_seconds: float | None = None
    delay_seconds: float = 0  # its audio comes as files, this much late
    fault: str = ""
    calls: int = 0
    _latest: tuple[float, Samples] | None = None  # when, and the audio then
    _passing: tuple[float, ChannelState, str] = (-math.inf, "ok", "")  # until when, what, and its detail

    def call_began(self) -> None:
        self.calls += 1

    def call_ended(self) -> None:
        self.calls -= 1

    def measure(self, samples: Samples, now: float) -> None:
        if len(samples):
            self._latest = now, samples
            if has_sound(samples):
                self.last_sound = now
            if np.count_nonzero(np.abs(samples) > _CLIPPED) > max(2, _CLIPPED_SHARE * samples.size):
                self.note("clipping", now)

    def note(self, state: ChannelState, now: float, detail: str = "") -> None:
        """A passing fault. A mild one never hides a serious one."""
        if detail and self._passing[1:] != (state, detail):
            _log.warning("channel notice", extra={"channel": self.name, "reason": f"{state}: {detail}"})
        until, shown, _ = self._passing
        if until < now or state not in MILD or shown == "clipping" or (shown in MILD and state != "clipping"):
            self._passing = now + _LINGER_SECONDS * (1 if state == "clipping" else 6), state, detail

    def fail(self, reason: str) -> None:
        if reason and reason != self.fault:
            _log.warning("channel fault", extra={"channel": self.name, "reason": reason})
        self.fault = reason

    def status(self, now: float) -> ChannelStatus:
        dead = self.dead_seconds is not None and now - self.last_sound > self.dead_seconds
        until, state, detail = self._passing
        if self.fault or dead or now >= until:
            state, detail = "fault" if self.fault else "dead" if dead else "ok", self.fault
        level = rms(self._latest[1]) if self._latest and now - self._latest[0] < 1 else 0
        decibels = round(20 * math.log10(max(level, 1e-5)))
        return ChannelStatus(name=self.name, state=state, detail=detail, level_db=decibels, calls=self.calls)
