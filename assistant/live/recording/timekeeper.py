"""A live source's time follows its samples. It is moved up to the clock between transmissions, and never runs ahead."""

from assistant.audio.sides import Sides
from assistant.live.clock import Clock

PAUSE_SECONDS = 0.7  # with no audio for so long, the key has been released
_LAG_SECONDS, _LEAD_SECONDS = 0.3, 0.5  # how far the samples' time may stray from the clock
_BURST_SECONDS = 1.5  # so much audio at once was not sent as it was spoken
_SETTLING_SECONDS = 1


class Timekeeper:
    def __init__(self, sides: Sides, clock: Clock) -> None:
        self._sides, self._clock = sides, clock
        self._last_arrival: float | None = None
        self._last_burst = 0.0
        self._is_told = False

    def begin_at(self, at: float) -> None:
        """The source knows when it was spoken, so that is its time however late it comes."""
        self._sides.origin, self._is_told = at, True

    def arrived(self, total: float, seconds: float) -> None:
        """So many `seconds` of audio have just come, which makes this `total` since the source began."""
        self._last_arrival = now = self._clock.now()
        behind = now - self._sides.origin - total
        if behind > _LAG_SECONDS and self._sides.speaking_since is None and not self._is_told:
            self._sides.origin += behind
        elif behind < -_LEAD_SECONDS:
            self._sides.pull_back(-behind)
        if (seconds > _BURST_SECONDS and not self._is_told) or behind < -_LEAD_SECONDS:
            self._last_burst = now
        self._sides.resolution = _LAG_SECONDS if now - self._last_burst > _SETTLING_SECONDS else None

    def has_stopped(self, now: float) -> bool:
        return self._last_arrival is not None and now - self._last_arrival > PAUSE_SECONDS

    def rest(self) -> None:
        """Until more audio comes."""
        self._last_arrival = None
