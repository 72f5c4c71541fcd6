"""The geometry of a single-track line: which stretch an authority takes, and whether two stretches meet."""

from collections.abc import Sequence
from functools import lru_cache

from assistant.dispatch.model.records import Authority, Train
from assistant.phrasebook.line import Line

SECTION_ENDS, BLOCK_ENDS = ("station",), ("station", "block_post")


def parity(train: str) -> int:
    """F.2 15.1.8: even numbers run toward the end of the line."""
    return -1 if train[-1:] in tuple("13579") else 1


def next_boundary(line: Line, start: int, direction: int, kinds: tuple[str, ...] = SECTION_ENDS) -> int | None:
    """The first place of these kinds beyond `start`."""
    beyond = range(start + direction, len(line.places) if direction > 0 else -1, direction)
    return next((n for n in beyond if line.places[n].kind in kinds and not line.places[n].bypassed), None)


def neighbour_behind(line: Line, place: int, direction: int) -> int:
    """Where a train not seen before comes from. At the end of the line there is only one answer."""
    found = (next_boundary(line, place, way) for way in (-direction, direction))
    return next((n for n in found if n is not None), place)


@lru_cache(maxsize=1 << 14)
def widened(line: Line, one: int, other: int, kinds: tuple[str, ...] = SECTION_ENDS) -> tuple[int, int]:
    """The whole sections in which a stretch lies. Equal ends mean none."""

    def widen(end: int, direction: int) -> int:
        boundary = None if line.places[end].kind in kinds else next_boundary(line, end, direction, kinds)
        return end if boundary is None else boundary

    return widen(min(one, other), -1), widen(max(one, other), 1)


def claims_a_section(line: Line, train: Train) -> bool:
    """It is under way, or stands between two stations and is not shut in."""
    return any(low < high for low, high in (widened(line, own.origin, own.to) for own in train.authorities))


def section_ahead(line: Line, position: int, direction: int) -> str:
    """Named by the station at its lower end. "" past the end of the line."""
    if position + direction not in range(len(line.places)):
        return ""
    return line.places[widened(line, position, position + direction)[0]].name


def _overlap(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return other[0] < one[1] and one[0] < other[1] and one[0] < one[1] and other[0] < other[1]


def conflicts(line: Line, new: Authority, other: Authority) -> bool:
    """Opposing trains need a section each, and following ones a block."""
    kinds = BLOCK_ENDS if new.direction == other.direction else SECTION_ENDS
    return _overlap(widened(line, new.origin, new.to, kinds), widened(line, other.origin, other.to, kinds))


def reaches_into(line: Line, authority: Authority, places: Sequence[str]) -> bool:
    """Into the sections in which these places lie. A station alone lies in none."""
    positions = [line.index[place] for place in places if place in line.index]
    if not positions:
        return False
    stretch = widened(line, min(positions), max(positions))
    return _overlap(widened(line, authority.origin, authority.to), stretch)


def has_block_posts(line: Line, authority: Authority) -> bool:
    between = range(authority.origin + authority.direction, authority.to, authority.direction)
    return any(line.places[n].kind == "block_post" for n in between)


def entered(authority: Authority) -> range:
    """The places that the train may run into or through."""
    last = authority.to + (authority.direction if authority.limit == "station" else 0)
    return range(authority.origin + authority.direction, last, authority.direction)
