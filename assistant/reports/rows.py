"""The rows of the train graph: the main line, and under it each branch with the places at which it joins."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from assistant.phrasebook.book.schema import Place
from assistant.phrasebook.track import Track

Point = tuple[float, float]
_BOUNDARY = 0.3  # how far short of the station a check signal is drawn, in rows


class Sighting(NamedTuple):
    x: float
    place: str
    at_signal: bool = False
    heading: int = 0  # if no earlier sighting tells


class GraphRows:
    def __init__(self, track: Track, top: int) -> None:
        self._track = track
        listed = [(n, name) for n, chain in enumerate(track.chains) for name in chain]
        self._height = max(20, min(36, 560 // len(listed)))
        self._y = {(n, name): top + self._height * (row + n) for row, (n, name) in enumerate(listed)}
        self._chain = {link: n for n, chain in enumerate(track.chains) for link in pairwise(chain)}
        self.bottom = max(self._y.values())

    def places(self) -> list[tuple[int, Place]]:
        return [(y, self._track.places[name]) for (_, name), y in self._y.items()]

    def _home(self, place: str) -> int:
        return next(n for n, chain in enumerate(self._track.chains) if place in chain)

    def y(self, place: str) -> float:
        return self._y[self._home(place), place]

    def trace(self, sightings: Sequence[Sighting]) -> list[list[Point]]:
        """A line for each part that a train runs on. The time at which it passes a junction is estimated."""
        first = sightings[0]
        chain, heading = self._home(first.place), first.heading
        lines = [[(first.x, self.y(first.place) - first.at_signal * heading * _BOUNDARY * self._height)]]
        for start, end in pairwise(sightings):
            steps = list(pairwise(self._track.route(start.place, end.place)))
            for n, (one, other) in enumerate(steps):
                heading = self._track.direction(one, other)
                if (taken := self._chain[self._track.link(one, other)]) != chain:
                    x = round(start.x + (end.x - start.x) * n / len(steps), 1)
                    lines[-1] += [(x, self._y[chain, one])] if n else []
                    lines.append([(x, self._y[taken, one])])
                    chain = taken
            lines[-1].append((end.x, self._y[chain, end.place] - end.at_signal * heading * _BOUNDARY * self._height))
        return [line for line in lines if len(line) > 1] or lines
