"""Words which show that a train has come in, though nobody has reported it.

On an interlocked line the station could not have said them otherwise, so they free the track behind (VU 25 8.3). On any
other line they only propose that.
"""

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.model.alerts import is_doubtful
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.traffic import runs, trains
from assistant.phrasebook.book.schema import ReleaseRule
from assistant.phrasebook.line import DISPATCHER
from assistant.phrasebook.track import Route

_ROUNDING_SECONDS = 120  # by which a departure may be reported as earlier than it was


def _station_of(desk: Desk, exchange: Exchange) -> str:
    """The station that said it, or "" if the channel does not tell."""
    post = desk.line.book.seat if exchange.sender == DISPATCHER else exchange.sender
    return post if post and post in desk.line.index else ""


def _path_into(desk: Desk, number: str, place: str) -> Claim | None:
    """One on which the train can have got there, unless it is known to stand short of it."""
    train = desk.train(number)
    if train.stopped_at or train.at_signal or any(own.train == number for own in desk.standing("breakdown", "divided")):
        return None
    for path in desk.paths(number):
        has_gone = path.terms.departed or (path.is_live and bool(path.terms.proved))
        is_let_in = place in path.held[1:-1] or (place == path.held[-1] and path.terms.limit == "station")
        if has_gone and is_let_in and not path.terms.hold and whereabouts.can_have_reached(desk, number, place):
            return path
    return None


def _is_proved(desk: Desk, exchange: Exchange, path: Claim, place: str) -> bool:
    is_plain = not is_doubtful(exchange, "opposing_train") and not exchange.message.deferred
    return is_plain and _station_of(desk, exchange) == place and whereabouts.is_interlocked(desk, path)


def _take_as_arrived(desk: Desk, exchange: Exchange, number: str, place: str, rule: ReleaseRule) -> None:
    path = _path_into(desk, number, place)
    if path and _is_proved(desk, exchange, path, place):
        trains.come_in(desk, number, place, table.evidence_in(exchange, rule))
    elif path and (rule != "opposing_offered" or desk.now >= (desk.train(number).due or 0)):
        table.propose(desk, path, "taken_as_arrived", place)  # before it is due, an opposing offer is likelier a slip


def _start_of_offer(desk: Desk, exchange: Exchange) -> str:
    """From where the train is offered: the station that asks, or else the end of the train's own authority."""
    paths = desk.paths(exchange.train)
    if exchange.sender in desk.line.index:
        return exchange.sender
    return paths[-1].held[-1] if paths else desk.train(exchange.train).position


def from_request(desk: Desk, exchange: Exchange) -> None:
    """A station offers a train onward, names it as the last, or offers one against it, only once that train is in."""
    line, start, message = desk.line, _start_of_offer(desk, exchange), exchange.message
    if not start and exchange.place in line.index:
        start = line.track.station_behind(exchange.place, runs.direction_of(desk, exchange.train))
    if start not in line.index or exchange.place == start:
        return
    is_onward = exchange.place not in line.index or any(
        start in path.held[1:] and line.track.route(start, exchange.place)[1] not in path.held[: path.held.index(start)]
        for path in desk.paths(exchange.train)
    )
    if is_onward and (exchange.place in line.index or exchange.place in line.book.neighbours):
        _take_as_arrived(desk, exchange, exchange.train, start, "offered_onward")
    if message.only_recalls:
        _take_as_arrived(desk, exchange, message.get("opposing_train"), start, "named_as_last")
    if exchange.place in line.index and (message.only_recalls or "opposing_train" not in message.fields):
        first_out = line.track.route(start, exchange.place)[1]
        for path in desk.claims.open("authority", "unauthorised"):
            comes_against = start in path.held[1:] and path.held[path.held.index(start) - 1] == first_out
            if comes_against and path.train != exchange.train and path.run == desk.train(path.train).run:
                _take_as_arrived(desk, exchange, path.train, start, "opposing_offered")


def from_departure(desk: Desk, exchange: Exchange, authority: Claim) -> None:
    """F.2 15.7.1.3: a train that awaited another leaves only once that is in."""
    _take_as_arrived(desk, exchange, authority.terms.opposing_train, authority.held[0], "awaiting_train_left")


def _junction_cleared(desk: Desk, exchange: Exchange, route: Route, junction: str, centre: str) -> None:
    """F.2 15.7.1: the centre that works a junction sees a train pass it, and take another way than the new one's."""
    for path in desk.claims.open("authority"):
        if junction not in path.held[1:-1] or path.train == exchange.train or path.terms.left is None:
            continue
        turns_off = path.held[path.held.index(junction) + 1] not in route
        if not (turns_off and path is _path_into(desk, path.train, junction)):
            continue
        left_with_it = path.terms.left > path.at - _ROUNDING_SECONDS  # or else its departure was from further back
        if left_with_it and _is_proved(desk, exchange, path, centre):
            releases.track_behind(desk, path.run, junction, table.evidence_in(exchange, "junction_cleared"))
        elif desk.now >= (desk.train(path.train).due or 0):
            table.propose(desk, path, "taken_as_arrived", path.held[-1])


def from_grant(desk: Desk, exchange: Exchange, route: Route) -> None:
    """A new grant frees nothing of the train's own, and only suggests that it has come to where the grant begins."""
    if path := _path_into(desk, exchange.train, route[0]):
        table.propose(desk, path, "taken_as_arrived", route[0])
    from_line_clear(desk, exchange, route)


def from_line_clear(desk: Desk, exchange: Exchange, route: Route) -> None:
    """The centre that works a junction gives it, or asks for it for a train of its own."""
    for place in route[1:-1]:
        if centre := desk.line.track.places[place].controlled_by:
            _junction_cleared(desk, exchange, route, place, centre)
