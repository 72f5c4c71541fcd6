"""Which track a claim takes up. Opposing trains need a section each, and following ones a block."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from assistant.dispatch.model.claims import CLOSURES, PATHS, Claim, ClaimKind
from assistant.phrasebook.line import Line
from assistant.phrasebook.track import Link, Route, Track


class Extent(NamedTuple):
    sections: Mapping[Link, int]  # each with the direction of travel, which is 0 for a closure
    blocks: frozenset[Link]
    spots: frozenset[str]  # places with room for one train: a junction, a block post, a station with a single track

    def meets(self, other: "Extent") -> bool:
        return not (self.sections.keys().isdisjoint(other.sections) and self.spots.isdisjoint(other.spots))

    def opposes(self, other: "Extent") -> bool:
        return any(other.sections.get(section) == -direction for section, direction in self.sections.items())

    def is_in_the_way_of(self, other: "Extent") -> bool:
        return self.opposes(other) or not (self.blocks.isdisjoint(other.blocks) and self.spots.isdisjoint(other.spots))


def _is_a_spot(track: Track, name: str) -> bool:
    place = track.places[name]
    return not place.crossing if place.kind == "station" else place.kind == "block_post" or track.is_junction(name)


def entered(claim: Claim) -> Route:
    """The places that the train may run into or through. A station lies beyond its check signal."""
    is_cut_short = claim.terms.limit == "signal" and claim.held[-1:] == claim.places[-1:]
    return claim.held[1:-1] if is_cut_short else claim.held[1:]


def _of_path(track: Track, route: Route, inside: Route) -> Extent:
    return Extent(
        {track.section(*step): track.direction(*step) for step in pairwise(route)},
        frozenset(track.block(*step) for step in pairwise(route)),
        frozenset(place for place in inside if _is_a_spot(track, place)),
    )


def _of_standing(track: Track, place: str, came: int) -> Extent:
    """A train that stands between two stations is in their section."""
    spots = frozenset([place] if _is_a_spot(track, place) else [])
    if track.is_station(place) or track.is_junction(place):
        return Extent({}, frozenset(), spots)
    steps = [(place, other) for other in track.adjoining(place)]
    blocks = frozenset() if spots else frozenset(track.block(*step) for step in steps)
    return Extent({track.section(*step): came for step in steps}, blocks, spots)


def _of_closure(track: Track, places: Route) -> Extent:
    """The whole sections in which its places lie. A station alone lies in none."""
    steps = [step for place in places for step in pairwise(track.route(places[0], place))]
    reached = {*places, *(place for step in steps for place in step)}
    steps += [(place, other) for place in places for other in track.adjoining(place) if other in reached]
    if len(places) == 1 and not track.is_station(places[0]):
        steps += [(places[0], other) for other in track.adjoining(places[0])]
    return Extent({track.section(*step): 0 for step in steps}, frozenset(), frozenset())


@lru_cache(maxsize=1 << 14)
def _extent(track: Track, kind: ClaimKind, held: Route, inside: Route, direction: int) -> Extent:
    if kind in PATHS:
        return _of_path(track, held, inside)
    if kind in CLOSURES and held:
        return _of_closure(track, held)
    if kind == "standing" and held:
        return _of_standing(track, held[0], direction)
    return Extent({}, frozenset(), frozenset())


def extent(line: Line, claim: Claim) -> Extent:
    return _extent(line.track, claim.kind, claim.held, entered(claim), claim.direction)


def sections_at(line: Line, places: Route) -> set[Link]:
    """Those between these places, and those that adjoin any of them."""
    track = line.track
    adjoining = {track.section(place, other) for place in places for other in track.adjoining(place)}
    return adjoining | _extent(track, "possession", places, (), 0).sections.keys()


def bears_on_others(line: Line, claim: Claim) -> bool:
    """False for a train that stands in a station whose staff find another track for the next."""
    if claim.kind != "standing":
        return True
    own = extent(line, claim)
    return bool(own.sections or own.spots) or line.track.places[claim.held[0]].sprung_points


def heading_at_end(line: Line, claim: Claim) -> int:
    return line.track.direction(*claim.held[-2:])
