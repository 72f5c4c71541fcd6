"""Compares the samples that a live source has sent with the clock. Late audio catches up, and lost audio does not."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, pairwise

from assistant.audio.holes import SHORTEST_WORD_SECONDS
from assistant.audio.segmenter import MAX_SECONDS

_DRIFT = 0.04  # a sender that paces itself by sleeping runs so much too slow, and loses nothing
_FIRST_GAP_SECONDS = 0.1
_SETTLING_SECONDS = 0.3  # the latest audio may yet catch up
_REMEMBERED_SECONDS = MAX_SECONDS + 5


class Arrivals:
    def __init__(self) -> None:
        self._lags: list[tuple[float, float]] = []  # seconds of the source, and how far they lay behind the clock
        self._last: tuple[float, float, float] | None = None  # the total, the length and the time of the last piece

    def note(self, total: float, seconds: float, now: float) -> None:
        """Only a piece after which the source had nothing ready shows its true lag."""
        if self._last and now - self._last[2] >= self._last[1] / 2:
            self._lags.append((self._last[0], self._last[2] - self._last[0]))
            if total - self._lags[0][0] > _REMEMBERED_SECONDS + 10:
                del self._lags[: bisect_left(self._lags, (total - _REMEMBERED_SECONDS,))]
        self._last = total, seconds, now

    def forget(self) -> None:
        """The source has paused, as it may between two talk spurts."""
        self._lags, self._last = [], None

    def _lasting_lags(self, start: float, stop: float) -> list[tuple[float, float]]:
        """Of each lag, only as much as was never made up."""
        if self._last is None:
            return []
        total, _, at = self._last
        since = [*self._lags[bisect_left(self._lags, (start,)) :], (total, at - total)]
        lasting = list(accumulate((lag for _, lag in reversed(since)), min))[::-1]
        stop = min(stop, total - _SETTLING_SECONDS)
        return [(position, lag) for (position, _), lag in zip(since, lasting, strict=True) if position <= stop]

    def gaps(self, start: float, stop: float) -> Iterator[float]:
        """The seconds of the source, between these, by which another word's length was missing."""
        excess, least = 0.0, _FIRST_GAP_SECONDS
        for (before, lag_before), (position, lag) in pairwise(self._lasting_lags(start, stop)):
            excess = max(0, excess + lag - lag_before - _DRIFT * (position - before))
            if excess >= least:
                yield before
                excess, least = 0, SHORTEST_WORD_SECONDS

    def share_missing(self, start: float, stop: float) -> float:
        lags = self._lasting_lags(start, stop)
        missing = lags[-1][1] - lags[0][1] if lags else 0
        return missing / (missing + lags[-1][0] - lags[0][0]) if missing else 0
