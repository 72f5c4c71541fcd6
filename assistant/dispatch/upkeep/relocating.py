"""Carries the state over to a line whose places have been edited. Where a place is gone, a claim only ever grows."""

from collections.abc import Sequence

from assistant.dispatch.model.records import Authority, Exchange, Occurrence, State, Station, Train
from assistant.phrasebook.line import Line


class Relocation:
    """From the places that positions were counted in, to the line as it is now. A place is known by its name."""

    def __init__(self, old_places: Sequence[str], line: Line) -> None:
        self._old, self._line = list(old_places), line
        self._kept = {n: line.index[name] for n, old in enumerate(old_places) if (name := self._name(old))}
        order = list(self._kept.values())
        self._turn = -1 if order[1:] and order[0] > order[-1] else 1

    def _name(self, old: str) -> str:
        """Its name today, or "" if it is gone."""
        name = old if old in self._line.index else self._line.party(old)
        return name if name in self._line.index else ""

    def _is_gone(self, name: str) -> bool:
        return name in self._old and not self._name(name)

    def _renamed(self, name: str) -> str:
        return self._name(name) if name in self._old else name

    def _position(self, old: int, outward: int) -> int:
        """For a place that is gone: the next one that is left in this direction, or else the end of the line."""
        beyond = [n for n in self._kept if (n - old) * outward >= 0]
        if beyond:
            return self._kept[min(beyond, key=lambda n: abs(n - old))]
        return len(self._line.places) - 1 if outward * self._turn > 0 else 0

    def _authority(self, old: Authority) -> Authority:
        origin, to = self._position(old.origin, -old.direction), self._position(old.to, old.direction)
        direction = old.direction * self._turn if origin == to else 1 if to > origin else -1
        moved = old.but(origin=origin, to=to, direction=direction, place=self._line.places[to].name)
        if old.to in self._kept:
            return moved
        return moved.but(limit="signal", spent=True, hold="withdrawal", removed_place=old.removed_place or old.place)

    def train(self, old: Train) -> Train:
        if not self._line.places:
            return old.but(authorities=(), position="")
        authorities = old.authorities
        if self._is_gone(old.position) and not authorities:
            at = self._old.index(old.position)
            standing = Authority(
                exchange="", origin=at, to=at, direction=old.came or 1, place=old.position, at=old.last
            )
            authorities = (standing,)
        return old.but(
            authorities=tuple(map(self._authority, authorities)),
            position=self._renamed(old.position),
            shut_in=old.shut_in and not self._is_gone(old.position),
            came=old.came * self._turn,
            failed_signal=self._renamed(old.failed_signal),
            consents=tuple(self._renamed(name) or name for name in old.consents),
        )

    def station(self, old: Station) -> Station:
        return old.but(name=self._renamed(old.name) or old.name)

    def exchange(self, old: Exchange) -> Exchange:
        if isinstance(old.before, Train):
            return old.but(before=self.train(old.before))
        return old.but(before=old.before and self.station(old.before))

    def occurrence(self, old: Occurrence) -> Occurrence:
        def around(name: str) -> list[str]:
            if not (self._is_gone(name) and self._line.places):
                return [self._renamed(name)]
            return [self._line.places[self._position(self._old.index(name), way)].name for way in (-1, 1)]

        return old.but(places=tuple(dict.fromkeys(place for name in old.places for place in around(name) if place)))

    def state(self, old: State) -> State:
        if self._old == list(self._line.index):
            return old
        return old.but(
            trains={number: self.train(train) for number, train in old.trains.items()},
            stations={station.name: station for station in map(self.station, old.stations.values())},
            exchanges={key: self.exchange(exchange) for key, exchange in old.exchanges.items()},
            occurrences={key: self.occurrence(occurrence) for key, occurrence in old.occurrences.items()},
            last_trains={},
        )


def displaced(state: State) -> list[str]:
    """The trains that stood at a place which was removed, or were bound for it, each with that place."""
    return [
        f"{train.number} ({places[-1]})"
        for train in state.trains.values()
        if (places := [authority.removed_place for authority in train.under_way if authority.removed_place])
    ]
