"""What is known of where a train is: whether it stands, and how far it can have run."""

from assistant.dispatch.claims.extent import extent, heading_at_end, sections_at
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Occurrence
from assistant.phrasebook.book.schema import CueName
from assistant.phrasebook.line import Line
from assistant.phrasebook.track import Route

SHORTEST_RUN_SECONDS = 120  # where the line's file gives no distances
_RELAYED_SECONDS = 900  # for so long, a report from a place that the train has left behind is an old one passed on


def rear_of(desk: Desk, number: str) -> str:
    """The place from which the train has last been shown to be on its way, or at which it stands."""
    paths = desk.paths(number)
    return paths[0].held[0] if paths else desk.train(number).position


def standing_place(desk: Desk, number: str) -> str:
    """Where it stands, unless it has left."""
    train = desk.train(number)
    return train.position if train.at_signal else rear_of(desk, number)


def shortest_run(line: Line, route: Route) -> float:
    """In seconds."""
    kilometres = line.track.kilometres(route)
    if kilometres is None:
        return SHORTEST_RUN_SECONDS
    is_known = all(line.track.places[end].km is not None for end in (route[0], route[-1]))
    return max(kilometres / line.settings.top_speed * 3600, 0 if is_known else SHORTEST_RUN_SECONDS)


def can_have_reached(desk: Desk, number: str, place: str) -> bool:
    train, paths, start = desk.train(number), desk.paths(number), rear_of(desk, number)
    if start not in desk.line.index or start == place or (train.at_signal and train.position == place):
        return True
    times = [train.arrived, *([paths[0].terms.left or paths[0].terms.sent] if paths else [])]
    since = max((time for time in times if time is not None), default=None)
    return since is None or desk.now >= since + shortest_run(desk.line, desk.line.track.route(start, place))


def last_place_passed(line: Line, path: Claim, place: str) -> str:
    """How far along this path a train has come that is now at that place. "" if the path does not lead toward it."""
    if place in path.held:
        return place if place != path.held[0] else ""
    if line.track.lies_ahead(path.held[-1], place, heading_at_end(line, path)):
        return path.held[-1]
    shared = [own for own, taken in zip(path.held, line.track.route(path.held[0], place), strict=False) if own == taken]
    return shared[-1] if len(shared) > 1 else ""


def is_on_its_way_to(desk: Desk, number: str, place: str) -> bool:
    return any(last_place_passed(desk.line, path, place) for path in desk.paths(number))


def has_left_behind(desk: Desk, number: str, place: str) -> bool:
    """It was shown to be further on a moment ago."""
    train = desk.train(number)
    if place == train.position or any(place in path.held for path in desk.paths(number)):
        return False
    own = (claim for claim in desk.claims.ever_of_run(train.run) if claim.is_path)
    releases = (release for claim in own for release in claim.releases if not release.undone)
    return any(
        place in release.freed[:-1] and train.position in release.freed and desk.now - release.at < _RELAYED_SECONDS
        for release in releases
    )


def may_have_left(desk: Desk, number: str) -> bool:
    """By what has been said of it. Where departures are not reported, silence shows nothing."""
    train = desk.train(number)
    return train.moving or bool(train.stopped_at)


def is_known_to_stand(desk: Desk, number: str) -> bool:
    """At its rear, or at a check signal. Once it has been sent on from there, it may have left that too."""
    if may_have_left(desk, number):
        return False
    holds = (path.terms.hold for path in desk.paths(number))
    waits_at_signal = desk.train(number).at_signal and all(hold and hold.why == "check_signal" for hold in holds)
    return waits_at_signal or desk.line.reports_departure_from(standing_place(desk, number))


def is_known_to_have_stopped(desk: Desk, path: Claim) -> bool:
    """A report from a block post does not show that."""
    train, paths = desk.train(path.train), desk.paths(path.train)
    if train.run != path.run or train.stopped_at or all(own.terms.hold for own in paths):
        return True
    if any(failed.train == path.train for failed in desk.standing("breakdown", "divided")):
        return True
    place = desk.line.track.places.get(train.position)
    return not (train.moving or (place and place.kind == "block_post"))


def is_failed_interlocking(line: Line, occurrence: Occurrence) -> bool:
    subject = occurrence.subject
    return occurrence.kind == "fault" and bool(subject) and line.cues.has_word([CueName.INTERLOCKING], subject)


def is_interlocked(desk: Desk, path: Claim) -> bool:
    """F.2 15.4.3: a failure counts in the sections at the places that it names, and everywhere if it names none."""
    if not desk.line.settings.interlocked:
        return False
    for fault in (fault for fault in desk.standing("fault") if is_failed_interlocking(desk.line, fault)):
        places = tuple(place for place in fault.places if place in desk.line.index)
        if not places or not sections_at(desk.line, places).isdisjoint(extent(desk.line, path).sections):
            return False
    return True
