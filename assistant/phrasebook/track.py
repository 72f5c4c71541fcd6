"""How a line's places are joined: the main line and its branches, and the routes and sections that follow from them."""

import heapq
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from assistant.phrasebook.book.schema import Place

Route = tuple[str, ...]  # places that adjoin each other, in the order of travel
Link = tuple[str, str]  # two places that adjoin, in the order that even trains run
EVEN, ODD = 1, -1
SECTION_ENDS, BLOCK_ENDS = ("station",), ("station", "block_post")


class Track:
    def __init__(self, places: Sequence[Place], chains: Sequence[Route]) -> None:
        """`chains` are the main line and then each branch, with the places at which it joins."""
        self.places = {place.name: place for place in places}
        self.chains = tuple(chains)
        self._adjoining: dict[str, dict[str, int]] = {name: {} for name in self.places}
        for one, other in (link for chain in chains for link in pairwise(chain)):
            self._adjoining[one][other], self._adjoining[other][one] = EVEN, ODD
        self._main = frozenset(pairwise(chains[0]))
        self._sections, self._blocks = self._divided_at(SECTION_ENDS), self._divided_at(BLOCK_ENDS)
        self.route = lru_cache(maxsize=1 << 12)(self._route)

    def _divided_at(self, kinds: tuple[str, ...]) -> dict[Link, Link]:
        """For each link, the first link of the stretch that it lies in. A junction divides the track too."""
        stretches: dict[Link, Link] = {}
        for chain in self.chains:
            first: Link | None = None
            for link in pairwise(chain):
                if first is None or self.places[link[0]].kind in kinds or self.is_junction(link[0]):
                    first = link
                stretches[link] = first
        return stretches

    def is_junction(self, place: str) -> bool:
        return sum(place in chain for chain in self.chains) > 1

    def is_on_the_main_line(self, one: str, other: str) -> bool:
        return self.link(one, other) in self._main

    def is_station(self, place: str) -> bool:
        return self.places[place].kind == "station"

    def adjoining(self, place: str) -> Iterable[str]:
        return self._adjoining[place]

    def direction(self, one: str, other: str) -> int:
        """Of a train that sets out from one place for the other."""
        return self._adjoining[one].get(other) or self._adjoining[one][self.route(one, other)[1]]

    def link(self, one: str, other: str) -> Link:
        return (one, other) if self._adjoining[one][other] == EVEN else (other, one)

    def section(self, one: str, other: str) -> Link:
        """The section in which two adjoining places lie, named by its first link."""
        return self._sections[self.link(one, other)]

    def block(self, one: str, other: str) -> Link:
        return self._blocks[self.link(one, other)]

    def _route(self, start: str, end: str) -> Route:
        """With the fewest reversals, and then the least track off the main line."""
        queue: list[tuple[int, int, int, Route]] = [(0, 0, 0, (start,))]
        reached: set[tuple[str, int]] = set()
        while True:
            reversals, off_main, heading, route = heapq.heappop(queue)
            if route[-1] == end:
                return route
            if (route[-1], heading) in reached:
                continue
            reached.add((route[-1], heading))
            for place, direction in self._adjoining[route[-1]].items():
                if place not in route[-2:]:
                    turns, is_branch = heading == -direction, not self.is_on_the_main_line(route[-1], place)
                    heapq.heappush(queue, (reversals + turns, off_main + is_branch, direction, (*route, place)))

    def route_through(self, places: Sequence[str]) -> Route:
        return (places[0], *(place for leg in pairwise(places) for place in self.route(*leg)[1:]))

    def runs_one_way(self, route: Route, direction: int) -> bool:
        return all(self._adjoining[one][other] == direction for one, other in pairwise(route))

    def lies_ahead(self, start: str, place: str, direction: int) -> bool:
        """A train that runs on in this direction can get there."""
        return start != place and self.runs_one_way(self.route(start, place), direction)

    def ways_out(self, start: str, direction: int, kinds: tuple[str, ...] = SECTION_ENDS) -> list[Route]:
        """To the next place of these kinds. There are several beyond a junction, and the main line comes first."""
        found: list[Route] = []
        begun: list[Route] = [(start,)]
        seen = {start}
        while begun:
            route = begun.pop()
            place = self.places[route[-1]]
            if len(route) > 1 and place.name in seen:
                continue
            seen.add(place.name)
            if len(route) > 1 and place.kind in kinds and not place.bypassed:
                found.append(route)
            else:
                ahead = [name for name, way in self._adjoining[place.name].items() if way == direction]
                begun += [(*route, name) for name in reversed(ahead)]
        return found

    def station_behind(self, place: str, direction: int) -> str:
        """Where a train not seen before comes from. At the end of the line there is only one answer."""
        ways = self.ways_out(place, -direction) or self.ways_out(place, direction)
        return ways[0][-1] if ways else next(iter(self._adjoining[place]))

    @cached_property
    def _order(self) -> list[str]:
        """Each branch stands after the place that it leaves, or else before the one that it joins."""
        order = list(self.chains[0])
        for chain in self.chains[1:]:
            at = order.index(chain[0]) + 1 if chain[0] in order else order.index(chain[-1])
            order[at:at] = [place for place in chain if place not in order]
        return order

    def rank(self, place: str) -> int:
        """Even trains come to places of ever higher rank. -1 for a place of another line."""
        return self._order.index(place) if place in self.places else -1

    def kilometres(self, route: Route) -> float | None:
        """Between the first and the last of its places that have a figure."""
        figures = [km for place in route if (km := self.places[place].km) is not None]
        return sum(abs(one - other) for one, other in pairwise(figures)) if len(figures) > 1 else None
