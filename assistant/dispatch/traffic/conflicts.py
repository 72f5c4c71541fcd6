"""A conflict is two claims on the same track that no rule allows together. Each rule here only looks."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from assistant.dispatch.claims import whereabouts
from assistant.dispatch.claims.extent import entered, extent
from assistant.dispatch.model.claims import CLOSURES, Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.traffic import runs
from assistant.phrasebook.track import BLOCK_ENDS, Link

CLEARING_SECONDS = 20 * 60  # a train that is authorised later than this before a possession may still be in it
Matter = Literal["track", "block", "condition", "crossing", "reception", "keys", "points", "shunting"]
ConflictRule = Literal[
    "section_occupied", "arrival_not_entered", "section_closed", "possession_over_train", "closures_overlap",
    "block_occupied", "condition_not_met", "crossing_conflict", "track_occupied", "keys_released",
    "keys_while_approaching", "points_unchecked", "shunting_near_train",
]  # fmt: skip
# One conflict may be worded by several rules, depending on which claim came later.
MATTERS: dict[str, Matter] = {
    "section_occupied": "track", "arrival_not_entered": "track", "section_closed": "track",
    "possession_over_train": "track", "closures_overlap": "track", "block_occupied": "block",
    "condition_not_met": "condition", "crossing_conflict": "crossing", "track_occupied": "reception",
    "keys_released": "keys", "keys_while_approaching": "keys", "points_unchecked": "points",
    "shunting_near_train": "shunting",
}  # fmt: skip


class Conflict(NamedTuple):
    rule: ConflictRule
    claim: Claim  # the one that the alert is addressed to
    other: Claim  # the same, for a rule about one claim alone
    place: str = ""
    what: str = ""


# What may stand together.


def _leads(desk: Desk, leader: Claim, follower: Claim) -> bool:
    """It has plainly left, and the other is not ahead of it. From one place, the first to leave leads."""
    if leader.terms.left is None or follower.held[0] in leader.held[1:]:
        return False
    is_ahead = leader.held[0] in follower.held[1:]
    return is_ahead or follower.terms.left is None or leader.terms.left < follower.terms.left


def _may_follow(desk: Desk, leader: Claim, follower: Claim) -> bool:
    """15.7.1.4: once the train ahead has left, an interlocking or the block posts keep the two apart."""
    if not (follower.is_path and leader.is_path and _leads(desk, leader, follower)):
        return False
    has_block_post = any(desk.line.track.places[place].kind == "block_post" for place in follower.held[1:-1])
    is_kept_apart = has_block_post or whereabouts.is_interlocked(desk, follower)
    return is_kept_apart and not whereabouts.is_known_to_have_stopped(desk, leader)


def awaits(desk: Desk, path: Claim, other: Claim) -> bool:
    """15.7.1.3: it is conditional on the arrival of that train, which is coming the other way."""
    is_named = path.is_path and path.terms.is_conditional and path.terms.opposing_train == other.train
    return (
        is_named
        and desk.train(other.train).run == other.run
        and extent(desk.line, path).opposes(extent(desk.line, other))
    )


def is_relief(desk: Desk, number: str) -> bool:
    """15.19.2.3: a relief runs under an MRN number, or is spoken of as one."""
    return number.startswith("MRN") or (number in desk.trains and desk.trains[number].is_relief)


def _relieves(desk: Desk, relief: Claim, failed: Claim) -> bool:
    return is_relief(desk, relief.train) and any(own.train == failed.train for own in desk.standing("breakdown"))


def _works_in(desk: Desk, train: str, closure: Claim) -> bool:
    """17.4.8.5: a possession that names no train is for work trains. A divided train goes back for its own wagons."""
    if closure.kind == "possession":
        return train == closure.train if closure.train else train.startswith("MRN")
    return closure.kind == "divided" and (train == closure.train or is_relief(desk, train))


def _has_begun(desk: Desk, closure: Claim) -> bool:
    return closure.terms.not_before is None or closure.terms.not_before - CLEARING_SECONDS <= desk.now


# The rules. Each is given two claims of different trains, the later one first.


def _is_a_train(claim: Claim) -> bool:
    return claim.is_path or claim.kind == "standing"


def section_occupied(desk: Desk, later: Claim, earlier: Claim) -> Iterator[Conflict]:
    """15.3.1: one train to a section."""
    if not (_is_a_train(later) and _is_a_train(earlier)):
        return
    ours, theirs = extent(desk.line, later), extent(desk.line, earlier)
    if not ours.is_in_the_way_of(theirs) or _relieves(desk, later, earlier) or _relieves(desk, earlier, later):
        return
    waiting = [(one, other) for one, other in ((later, earlier), (earlier, later)) if awaits(desk, one, other)]
    if len(waiting) == 1:
        if waiting[0][0].terms.departed:
            yield Conflict("condition_not_met", *waiting[0])
    elif ours.opposes(theirs) or not (_may_follow(desk, earlier, later) or _may_follow(desk, later, earlier)):
        yield Conflict("section_occupied", *((later, earlier) if later.is_path else (earlier, later)))


def block_occupied(desk: Desk, later: Claim, earlier: Claim) -> Iterator[Conflict]:
    """15.11.1.1: no train leaves into a block until the one ahead has been reported out of it."""
    track = desk.line.track
    if not (later.is_path and earlier.is_path and later.terms.departed and earlier.terms.departed):
        return
    leader, follower = (later, earlier) if _leads(desk, later, earlier) else (earlier, later)
    if track.block(*leader.held[:2]) != track.block(*follower.held[:2]) or whereabouts.is_interlocked(desk, follower):
        return
    direction = track.direction(*follower.held[:2])
    is_out = desk.train(follower.train).moving and not _relieves(desk, follower, leader)
    if is_out and direction == track.direction(*leader.held[:2]):
        ends = (place for place in follower.held[1:] if track.places[place].kind in BLOCK_ENDS)
        yield Conflict("block_occupied", follower, leader, next(ends, follower.held[-1]))


def section_closed(desk: Desk, later: Claim, earlier: Claim) -> Iterator[Conflict]:
    """17.4, and 17.4.8.4: a possession begins only on a clear line. Nothing stands with a runaway."""
    closure, other = (later, earlier) if later.kind in CLOSURES else (earlier, later)
    if closure.kind not in CLOSURES or other.kind == "keys" or not (_has_begun(desk, closure)):
        return
    if extent(desk.line, closure).sections.keys().isdisjoint(extent(desk.line, other).sections):
        return
    if other.kind in CLOSURES:
        possession, rest = (closure, other) if closure.kind == "possession" else (other, closure)
        if possession.kind == "possession" and _has_begun(desk, other):
            yield Conflict("closures_overlap", possession, rest, _named(desk, possession), rest.kind)
    elif closure.kind == "possession" and closure is later and not _works_in(desk, other.train, closure):
        yield Conflict("possession_over_train", closure, other, _named(desk, closure))
    elif not _works_in(desk, other.train, closure):
        yield Conflict("section_closed", other, closure, _named(desk, closure), closure.kind)


def _named(desk: Desk, closure: Claim) -> str:
    occurrence = desk.occurrences.get(closure.occurrence)
    return " – ".join(occurrence.places if occurrence else closure.held)


def _comes_into(path: Claim) -> str:
    """The station in which the path ends, if the train may be on its way into it."""
    is_at_its_signal = path.terms.hold is not None and path.terms.hold.why == "check_signal"
    is_known = path.kind in ("authority", "wrong_readback") and (path.may_be_acted_on or is_at_its_signal)
    return path.held[-1] if is_known and path.terms.limit == "station" else ""


def crossing_conflict(desk: Desk, later: Claim, earlier: Claim) -> Iterator[Conflict]:
    """VU 147 3.9.1.1, VU 23 7.10.1.2-3: the later train waits at the check signal until the first is in."""
    place = _comes_into(later)
    if not place or place != _comes_into(earlier) or later.held[-2] == earlier.held[-2]:
        return
    always = desk.line.settings.crossing == "always" or desk.duty.poor_visibility or any(desk.standing("fog"))
    is_restricted = always or not runs.is_planned_crossing(desk, later.train, earlier.train, place)
    waits = later.terms.is_conditional and later.terms.opposing_train == earlier.train
    if is_restricted and not waits:
        yield Conflict("crossing_conflict", later, earlier, place)


def track_occupied(desk: Desk, later: Claim, earlier: Claim) -> Iterator[Conflict]:
    """VU 23 7.8.1, VU 147 3.9.1.2: sprung points lead every train of one direction onto the same track."""
    standing, path = (later, earlier) if later.kind == "standing" else (earlier, later)
    if standing.kind != "standing" or not path.may_be_acted_on or path.kind == "unknown_limit":
        return
    place, track = standing.held[0], desk.line.track
    if place not in entered(path) or not track.places[place].sprung_points:
        return
    onward = (own for own in desk.claims.of_run(standing.run) if own.is_live and own.terms.proved)
    is_taken_to_have_left = any(onward) and not desk.line.reports_departure_from(place)
    comes_the_same_way = track.direction(path.held[path.held.index(place) - 1], place) == standing.direction
    if comes_the_same_way and not is_taken_to_have_left:
        yield Conflict("track_occupied", path, standing, place)


def keys_released(desk: Desk, later: Claim, earlier: Claim) -> Iterator[Conflict]:
    """VU 23 7.7.1: while the keys are out, a train may come only to the check signal."""
    keys, path = (later, earlier) if later.kind == "keys" else (earlier, later)
    if keys.kind != "keys" or not path.may_be_acted_on or keys.held[0] not in entered(path):
        return
    if keys is earlier:
        yield Conflict("keys_released", path, keys, keys.held[0])
    elif keys.train != path.train:
        yield Conflict("keys_while_approaching", keys, path, keys.held[0])


_OF_TWO: Sequence[Callable[[Desk, Claim, Claim], Iterator[Conflict]]] = (
    section_occupied,
    block_occupied,
    section_closed,
    crossing_conflict,
    track_occupied,
    keys_released,
)


def points_unchecked(desk: Desk, path: Claim) -> Iterator[Conflict]:
    """VU 23 7.11.2, VU 147 3.19.2: past a red or dark check signal, the crew first checks the points."""
    if (place := desk.train(path.train).failed_signal) in entered(path):
        yield Conflict("points_unchecked", path, path, place)


def shunting_near_train(desk: Desk, path: Claim) -> Iterator[Conflict]:
    """VU 23 8.8.7, VU 147 3.17.2: shunting ends some minutes ahead of a train."""
    margin = desk.line.settings.shunting_margin_minutes * 60
    for place in (place for place in entered(path) if place in desk.stations):
        ends = [until for other, until in desk.stations[place].shunting.items() if other != path.train]
        if any(until is None or until > (path.terms.leaves or path.at) - margin for until in ends):
            yield Conflict("shunting_near_train", path, path, place)
            return


def _footprint(desk: Desk, claim: Claim) -> frozenset[str | Link]:
    """Two claims can be in conflict only if they share some of this."""
    return frozenset((*claim.held, *extent(desk.line, claim).sections))


def _with_one_dormant(found: Sequence[Conflict]) -> list[Conflict]:
    """Of the dormant claims in one claim's way, each rule names the latest. The next follows when that is released."""
    latest = {own.rule: own for own in found if own.claim.is_dormant or own.other.is_dormant}
    return [*(own for own in found if not (own.claim.is_dormant or own.other.is_dormant)), *latest.values()]


def conflicts_of(desk: Desk, changed: set[str]) -> Iterator[Conflict]:
    """All in which one of these claims has a part, under the rules that the line has. Two dormant claims have none."""
    claims = desk.claims.current()
    footprints = [_footprint(desk, claim) for claim in claims]
    for n, claim in ((n, claim) for n, claim in enumerate(claims) if claim.id in changed):
        found = list[Conflict]()
        if claim.kind == "authority" and claim.may_be_acted_on:
            found += (*points_unchecked(desk, claim), *shunting_near_train(desk, claim))
        near = [k for k, footprint in enumerate(footprints) if not footprint.isdisjoint(footprints[n])]
        pairs = [(claim, claims[k]) for k in near if k < n]
        pairs += [(claims[k], claim) for k in near if k > n and claims[k].id not in changed]
        for later, earlier in pairs:
            is_of_one_train = later.run and later.run == earlier.run
            if not (is_of_one_train or (later.is_dormant and earlier.is_dormant)):
                found += (conflict for rule in _OF_TWO for conflict in rule(desk, later, earlier))
        found = [conflict for conflict in found if desk.line.book.rules.get(conflict.rule) is not None]
        yield from found if claim.is_dormant else _with_one_dormant(found)
