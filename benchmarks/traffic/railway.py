"""A line as the simulator sees it. It reads the line's file itself, so a fault in Vétel's geometry cannot hide here."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

LINES = Path(__file__).parents[2] / "phrasebooks" / "lines"
Way = tuple[str, ...]  # every place from one station to the next
Link = frozenset[str]


def links_of(way: Way) -> set[Link]:
    return {frozenset(pair) for pair in pairwise(way)}


@dataclass(frozen=True)
class Railway:
    id: str
    places: dict[str, dict[str, Any]]
    ways: dict[bool, list[Way]]  # for even trains, and for odd ones
    seat: str  # of a dispatcher who speaks to the drivers; "" where the stations speak to each other
    is_interlocked: bool
    reports_departures: bool
    always_holds_the_second: bool  # of two trains that cross

    def ways_from(self, station: str, is_even: bool) -> list[Way]:
        return [way for way in self.ways[is_even] if way[0] == station]

    def starts(self, is_even: bool) -> list[str]:
        return sorted({way[0] for way in self.ways[is_even]} - {way[-1] for way in self.ways[is_even]})

    def has(self, place: str, key: str) -> bool:
        return bool(self.places[place].get(key))

    def kind(self, place: str) -> str:
        return str(self.places[place].get("kind", "station"))

    def reports_arrivals(self, station: str) -> bool:
        return bool(self.places[station].get("reports", True)) and station != self.seat

    def consenting(self, way: Way) -> list[str]:
        own = [place for place in way[1:] if self.has(place, "consent")]
        return own + [self.places[place]["consent_of"] for place in way if self.has(place, "consent_of")]


@cache
def railway(name: str) -> Railway:
    book = yaml.safe_load((LINES / f"{name}.yaml").read_text(encoding="utf-8"))
    chains = [
        [place if isinstance(place, dict) else {"name": place} for place in chain]
        for chain in (book["places"], *book.get("branches", ()))
    ]
    places = {place["name"]: place for chain in chains[::-1] for place in chain}
    onward = [(one["name"], other["name"]) for chain in chains for one, other in pairwise(chain)]
    stations = [name for name, place in places.items() if place.get("kind", "station") == "station"]

    def to_the_next_station(begun: Way) -> Iterator[Way]:
        for way in ((*begun, other) for one, other in onward if one == begun[-1]):
            yield from [way] if way[-1] in stations else to_the_next_station(way)

    even, settings = [way for start in stations for way in to_the_next_station((start,))], book.get("settings", {})
    seat = book.get("seat", "")
    return Railway(
        id=name,
        places=places,
        ways={True: even, False: [way[::-1] for way in even]},
        seat=seat,
        is_interlocked=bool(settings.get("interlocked")),
        reports_departures=not seat or "kihaladt" in str(book.get("templates")),
        always_holds_the_second=settings.get("crossing") == "always",
    )


def names() -> list[str]:
    return sorted(path.stem for path in LINES.glob("*.yaml"))
