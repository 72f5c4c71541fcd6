"""Carries the state over to a line whose places have been edited. Where a place is gone, a claim only ever grows."""

from assistant.dispatch.model.claims import CLOSURES, Claim, Hold
from assistant.dispatch.model.records import Authority, Exchange, Occurrence, State, Station, Train
from assistant.phrasebook.line import Line
from assistant.phrasebook.track import EVEN, ODD, Route


class Relocation:
    """From the line as it was, to the line as it is now. A place is known by its name."""

    def __init__(self, old: Line, line: Line) -> None:
        self._old, self._line = old, line
        self._is_edited = old.track.chains != line.track.chains
        ranks = [line.track.rank(name) for place in old.track.chains[0] if (name := self._name(place))]
        self._turn = -1 if ranks[1:] and ranks[0] > ranks[-1] else 1

    def _name(self, old: str) -> str:
        """Its name today, or "" if it is gone."""
        name = old if old in self._line.index else self._line.party(old)
        return name if name in self._line.index else ""

    def _is_gone(self, name: str) -> bool:
        return name in self._old.index and not self._name(name)

    def _renamed(self, name: str) -> str:
        return self._name(name) if name in self._old.index else name

    def _nearest(self, old: str, outward: int) -> str:
        """For a place that is gone: the next one that is left in this direction, or else the end of the line."""
        track = self._old.track
        left = [place for place in track.places if self._name(place)]
        beyond = [place for place in left if place == old or track.lies_ahead(old, place, outward)]
        if beyond:
            return self._name(min(beyond, key=lambda place: len(track.route(old, place))))
        return self._line.track.chains[0][-1 if outward * self._turn == EVEN else 0]

    def _route(self, old: Route, direction: int) -> Route:
        if not old:
            return ()
        heading = self._old.track.direction(*old[-2:]) if len(old) > 1 else direction
        start, end = self._nearest(old[0], -direction), self._nearest(old[-1], heading)
        route = self._line.track.route_through([start, *filter(None, map(self._name, old[1:-1])), end])
        return route if len(set(route)) == len(route) else self._line.track.route(start, end)

    def _around(self, places: Route) -> Route:
        """Of a closure. A place that is gone gives way to those on either side."""

        def around(name: str) -> list[str]:
            return [self._nearest(name, way) for way in (ODD, EVEN)] if self._is_gone(name) else [self._renamed(name)]

        return tuple(dict.fromkeys(place for name in places for place in around(name)))

    def _path(self, old: Claim) -> Claim:
        """A train that stood at a place which is gone is now somewhere between its neighbours."""
        direction, track = old.direction or EVEN, self._line.track

        def moved(route: Route) -> Route:
            new = self._route(route, direction)
            is_lost = len(new) == 1 and (len(route) > 1 or self._is_gone(route[0]))
            return track.route(track.station_behind(new[0], direction * self._turn), new[0]) if is_lost else new

        places, terms = moved(old.places), old.terms
        if self._is_gone(old.places[-1]):
            removed = terms.removed_place or old.places[-1]
            terms = terms.but(limit="signal", hold=Hold(why="withdrawal"), removed_place=removed)
        return old.but(
            kind=old.kind if old.is_path else "unauthorised",
            places=places,
            held=moved(old.held),
            direction=track.direction(*places[:2]),
            terms=terms,
            releases=tuple(own.but(freed=moved(own.freed), kept=moved(own.kept)) for own in old.releases),
            proposal=None,
        )

    def claim(self, old: Claim) -> Claim:
        if not self._is_edited:
            return old
        if old.is_path or (old.kind == "standing" and self._is_gone(old.places[0])):
            return self._path(old)
        if old.kind in CLOSURES:
            return old.but(places=self._around(old.places), held=self._around(old.held))
        places = (self._renamed(old.places[0]) or old.places[0],)
        return old.but(places=places, held=places if old.held else (), direction=old.direction * self._turn)

    def _authority(self, old: Authority) -> Authority:
        names, index = list(self._old.index), self._line.index
        places = [names[n] for n in old.route] or self._old.track.route(names[old.origin], names[old.to])
        route = self._route(tuple(places), old.direction)
        moved = old.but(
            origin=index[route[0]],
            to=index[route[-1]],
            route=tuple(index[place] for place in route),
            direction=self._line.track.direction(*route[:2]) if len(route) > 1 else old.direction * self._turn,
            place=route[-1],
        )
        if not self._is_gone(names[old.to]):
            return moved
        return moved.but(limit="signal", spent=True, hold="withdrawal", removed_place=old.removed_place or old.place)

    def train(self, old: Train) -> Train:
        if not self._is_edited:
            return old
        authorities = old.authorities
        if self._is_gone(old.position) and not authorities:
            at = self._old.index[old.position]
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
            consents_given=tuple(
                own.but(giver=self._renamed(own.giver) or own.giver, ends=tuple(map(self._renamed, own.ends)))
                for own in old.consents_given
            ),
        )

    def station(self, old: Station) -> Station:
        return old.but(name=self._renamed(old.name) or old.name)

    def exchange(self, old: Exchange) -> Exchange:
        if isinstance(old.before, Train):
            return old.but(before=self.train(old.before))
        return old.but(before=old.before and self.station(old.before))

    def occurrence(self, old: Occurrence) -> Occurrence:
        return old.but(places=self._around(old.places))

    def state(self, old: State) -> State:
        if not self._is_edited:
            return old
        return old.but(
            trains={number: self.train(train) for number, train in old.trains.items()},
            claims={key: self.claim(claim) for key, claim in old.claims.items()},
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
