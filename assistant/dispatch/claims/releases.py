"""The rules by which a train's claims are freed. Sections are cited for F.2; each line's file gives its own.

The rules for keys, possessions and runaways are in `holders`, and those of an interlocked line in `traffic.inferring`.
"""

from assistant.dispatch.claims import table, whereabouts
from assistant.dispatch.claims.extent import bears_on_others, extent
from assistant.dispatch.model.claims import Claim, ReleaseEvidence
from assistant.dispatch.model.desk import Desk


def _standing(desk: Desk, run: str) -> list[Claim]:
    return [claim for claim in desk.claims.of_run(run) if claim.kind == "standing"]


def _paths(desk: Desk, run: str) -> list[Claim]:
    return [claim for claim in desk.claims.of_run(run) if claim.is_path]


def track_behind(desk: Desk, run: str, place: str, evidence: ReleaseEvidence) -> None:
    """15.11.1: the train has got to this place, so it is out of all that lies behind, whichever report was missed."""
    for path in _paths(desk, run):
        if passed := whereabouts.last_place_passed(desk.line, path, place):
            table.set_terms(desk, path, path.terms.but(departed=True))
            table.release(desk, path, evidence, kept=path.places[path.places.index(passed) :])
    for claim in _standing(desk, run):
        if claim.held != (place,):
            table.release(desk, claim, evidence)


def excess(desk: Desk, run: str, place: str, evidence: ReleaseEvidence) -> None:
    """15.7.6: the train stands at this place, and will not enter the paths that its crew has given up."""
    for path in (path for path in _paths(desk, run) if path.is_void):
        up_to_it = path.places[: path.places.index(place) + 1] if place in path.places else ()
        table.release(desk, path, evidence, kept=up_to_it)


def covered(desk: Desk, authority: Claim, evidence: ReleaseEvidence) -> None:
    """A path that was given up adds nothing to a newer one that takes in all of it."""
    for path in (path for path in _paths(desk, authority.run) if path.is_void):
        start = authority.held.index(path.held[0]) if path.held[0] in authority.held else 0
        if authority.held[start : start + len(path.held)] == path.held:
            table.release(desk, path, evidence)


def changed_at_once(desk: Desk, authority: Claim, evidence: ReleaseEvidence) -> None:
    """15.7.6: the crew has read the change back before the train can have run beyond its new limit."""
    for path in (path for path in _paths(desk, authority.run) if path.is_void and not path.terms.departed):
        sets_out_alike = path.is_guessed or path.held[:2] == authority.held[:2]
        if sets_out_alike and desk.now - path.terms.sent < whereabouts.SHORTEST_RUN_SECONDS:
            table.release(desk, path, evidence)


def order_read_back(desk: Desk, authority: Claim, evidence: ReleaseEvidence) -> None:
    """1.4.16: the crew has shown that it knows its limit, so it will not act on an earlier mistake."""
    for path in _paths(desk, authority.run):
        if path.kind in ("unknown_limit", "wrong_readback") and path.at <= desk.now:
            table.release(desk, path, evidence)


def departure(desk: Desk, run: str, evidence: ReleaseEvidence) -> None:
    """15.9.1: it no longer stands there. Out on the line, a path must have taken the standing claim's place."""
    for claim in _standing(desk, run):
        if _paths(desk, run) or not extent(desk.line, claim).sections:
            table.release(desk, claim, evidence)


def everything(desk: Desk, run: str, evidence: ReleaseEvidence) -> None:
    """For a train that is shut in (15.5.3), that has left for another line (15.9.1), or whose run a person ends."""
    for claim in desk.claims.of_run(run):
        table.release(desk, claim, evidence)


def moved_aside(desk: Desk, run: str, evidence: ReleaseEvidence) -> None:
    """VU 23 7.8.1: in a station, it has left the track onto which the next train will come."""
    for claim in _standing(desk, run):
        if desk.line.track.is_station(claim.held[0]):
            table.release(desk, claim, evidence)


def run_over(desk: Desk, run: str, evidence: ReleaseEvidence) -> None:
    """A train that has finished in a staffed station is that station's affair."""
    for claim in _standing(desk, run):
        if not bears_on_others(desk.line, claim):
            table.release(desk, claim, evidence)


def number_runs_again(desk: Desk, number: str, evidence: ReleaseEvidence) -> None:
    """An earlier day's train of this number no longer stands in its station. What it has on the open line stays."""
    for claim in desk.claims.of_train(number):
        if claim.kind == "standing" and desk.line.track.is_station(claim.held[0]):
            table.release(desk, claim, evidence)


def new_number(desk: Desk, standing: Claim, number: str, evidence: ReleaseEvidence) -> None:
    """It frees nothing: the standing claim passes to the train that the same vehicles now form."""
    passed_on = table.new_claim(desk, "standing", standing.held, evidence.source, number)
    table.add(desk, passed_on.but(direction=standing.direction))
    table.release(desk, standing, evidence)
