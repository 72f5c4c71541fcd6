"""The time that live events carry."""

import time

_TOLERANCE_SECONDS = 2


class Clock:
    """Follows the system clock, but never jumps under a running deadline: a step waits for `resync`."""

    def __init__(self) -> None:
        self._offset = time.time() - time.monotonic()
        self._ahead = 0.0

    def now(self) -> float:
        return time.monotonic() + self._offset + self._ahead

    @property
    def stepped(self) -> bool:
        return abs(time.time() - time.monotonic() - self._offset) > _TOLERANCE_SECONDS

    def resync(self) -> None:
        self._offset = time.time() - time.monotonic()

    def skip(self, seconds: float) -> None:
        """For a simulation that runs faster than life."""
        self._ahead += seconds
