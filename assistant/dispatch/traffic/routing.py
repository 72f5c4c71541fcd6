"""Over which track an authority takes its train: where the train starts from, and by which route."""

from itertools import pairwise

from assistant.dispatch.claims import whereabouts
from assistant.dispatch.claims.extent import extent, heading_at_end
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Request
from assistant.dispatch.traffic import runs
from assistant.phrasebook.track import EVEN, Route

_REQUEST_SECONDS = 3600  # an older request no longer belongs to a grant


def request_of(desk: Desk, number: str) -> Request | None:
    asked = desk.train(number).request
    return asked if asked and desk.now - asked.at <= _REQUEST_SECONDS else None


def asking_station(desk: Desk, number: str) -> str:
    asked = request_of(desk, number)
    return asked.party if asked and asked.party in desk.line.index else ""


def _last_in_force(desk: Desk, number: str) -> Claim | None:
    """The authority into a station on which the train may be running, and which a further one would continue."""
    live = [path for path in desk.paths(number) if path.is_live and (path.terms.proved or path.terms.departed)]
    if not live or live[-1].terms.limit != "station" or whereabouts.is_known_to_stand(desk, number):
        return None
    return live[-1]


def _start_of_train_under_way(desk: Desk, number: str, limit: str) -> str:
    """ "" if all that is known of the train was a guess, which this limit does not fit."""
    track, paths = desk.line.track, desk.paths(number)
    last = _last_in_force(desk, number)
    if last and track.lies_ahead(last.held[-1], limit, heading_at_end(desk.line, last)):
        return last.held[-1]
    rear = paths[0].held[0]
    if limit != rear and track.direction(rear, limit) == track.direction(*paths[0].held[:2]):
        return rear
    if paths[0].is_guessed and not paths[0].terms.departed:
        return ""
    if limit == rear or not whereabouts.is_known_to_stand(desk, number) or desk.train(number).at_signal:
        return paths[0].held[-1]  # it is sent back, from wherever it has got to
    return rear


def _start(desk: Desk, number: str, limit: str) -> str:
    """ "" if the train comes from another line."""
    line, train, asked = desk.line, desk.train(number), request_of(desk, number)
    if desk.paths(number) and (start := _start_of_train_under_way(desk, number, limit)):
        return start
    if train.position in line.index and train.position != limit and not train.at_signal:
        return train.position
    if asked and asked.party in line.book.neighbours and asked.party not in line.index:
        return ""
    if asking_station(desk, number) not in ("", limit):
        return asking_station(desk, number)
    return runs.station_before(desk, number, limit) or line.track.station_behind(limit, runs.direction_of(desk, number))


def route_to(desk: Desk, number: str, limit: str, start: str = "") -> Route:
    """By the stops of its timetable, where there is a choice. Nothing if either end is not on this line."""
    if limit not in desk.line.index or (start := start or _start(desk, number, limit)) in ("", limit):
        return ()
    direct = desk.line.track.route(start, limit)
    planned = desk.line.track.route_through([start, *runs.stops_between(desk, number, start, limit), limit])
    return planned if len(set(planned)) == len(planned) else direct


def route_as_ordered(desk: Desk, number: str, origin: str, limit: str) -> Route:
    """A start that the order names takes the place of a guess, unless it would claim less track."""
    route = route_to(desk, number, limit)
    is_a_guess = not (desk.train(number).position or desk.paths(number) or asking_station(desk, number))
    if is_a_guess and origin in desk.line.index and origin not in (*route, limit):
        return route_to(desk, number, limit, origin)
    return route


def _is_clear(desk: Desk, run: str, route: Route) -> bool:
    sections = {desk.line.track.section(*step) for step in pairwise(route)}
    others = (claim for claim in desk.claims.current() if claim.run != run)
    return all(sections.isdisjoint(extent(desk.line, claim).sections) for claim in others)


def track_ahead(desk: Desk, number: str, start: str = "") -> list[Route]:
    """For an unknown limit: the next section, and beyond it as far as the line is clear. A junction gives several."""
    train, last = desk.train(number), _last_in_force(desk, number)
    paths, direction = desk.paths(number), runs.direction_of(desk, number)
    start = start or (last.held[-1] if last else whereabouts.rear_of(desk, number))
    start = start or asking_station(desk, number) or runs.first_stop(desk, number)
    if start not in desk.line.index:
        return []
    direction = heading_at_end(desk.line, last) if last else paths[0].direction if paths else direction
    found, begun = list[Route](), desk.line.track.ways_out(start, direction)
    while begun:
        route = begun.pop()
        onward = desk.line.track.ways_out(route[-1], direction)
        onward = [way for way in onward if way[-1] not in route and _is_clear(desk, train.run, way)]
        found += [] if onward else [route]
        begun += [(*route, *way[1:]) for way in onward if all(way[-1] not in other for other in (*found, *begun))]
        if onward and not any(other[: len(route)] == route for other in begun):
            found.append(route)
    return found


def track_from_the_end(desk: Desk, number: str) -> list[Route]:
    """For an unknown limit of a train not seen before: what is clear from its end of the line."""
    start = desk.line.track.chains[0][0 if runs.direction_of(desk, number) == EVEN else -1]
    return [route for route in track_ahead(desk, number, start) if _is_clear(desk, desk.train(number).run, route)]
