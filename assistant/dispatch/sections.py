"""The geometry of a single-track line: which stretch an authority takes, and whether two stretches meet."""

from assistant.dispatch.records import Authority
from assistant.phrasebook.line import Line

_AGAINST_OPPOSING, _AGAINST_FOLLOWING = ("station",), ("station", "block_post")


def parity(train: str) -> int:
    """F.2 15.1.8: even numbers run toward the end of the line."""
    return -1 if train[-1:] in tuple("13579") else 1


def next_boundary(line: Line, start: int, direction: int, kinds: tuple[str, ...] = _AGAINST_OPPOSING) -> int | None:
    """The first place of these kinds beyond `start`."""
    beyond = range(start + direction, len(line.places) if direction > 0 else -1, direction)
    return next((n for n in beyond if line.places[n].kind in kinds and not line.places[n].bypassed), None)


def neighbour_behind(line: Line, train: str, place: int) -> int:
    """Where a train not seen before comes from. At the end of the line there is only one answer."""
    found = (next_boundary(line, place, direction) for direction in (-parity(train), parity(train)))
    return next((n for n in found if n is not None), place)


def held(line: Line, authority: Authority, kinds: tuple[str, ...] = _AGAINST_OPPOSING) -> tuple[int, int]:
    """The authority's stretch, widened to whole sections. Equal ends mean that nothing is held."""

    def widen(end: int, direction: int) -> int:
        boundary = None if line.places[end].kind in kinds else next_boundary(line, end, direction, kinds)
        return end if boundary is None else boundary

    return widen(min(authority.origin, authority.to), -1), widen(max(authority.origin, authority.to), 1)


def conflicts(line: Line, new: Authority, other: Authority) -> bool:
    following = new.direction == other.direction
    (low, high), (other_low, other_high) = (
        held(line, authority, _AGAINST_FOLLOWING if following else _AGAINST_OPPOSING) for authority in (new, other)
    )
    if following and other.departed and not other.spent:  # the block posts space them from here on
        between = range(min(other.origin, other.to), max(other.origin, other.to))
        if (
            any(line.places[n].kind == "block_post" for n in between)
            and (other.origin - new.origin) * new.direction >= 0
        ):
            return False
    return max(low, other_low) < min(high, other_high)


def entered(authority: Authority) -> range:
    """The places that the train may run into or through."""
    last = authority.to + (authority.direction if authority.limit == "station" else 0)
    return range(authority.origin + authority.direction, last, authority.direction)
