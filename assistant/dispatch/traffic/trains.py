"""Where each train is: coming in, standing, going on, and leaving the board."""

from collections.abc import Collection

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.model.claims import Hold, ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Exchange, LastTrain, Train
from assistant.dispatch.traffic import occurrences, runs
from assistant.phrasebook.book.schema import ReleaseRule
from assistant.phrasebook.track import Route


def claim_standing(desk: Desk, number: str, place: str, source: str) -> None:
    train = desk.train(number)
    if not any(claim.kind == "standing" and claim.held == (place,) for claim in desk.claims.of_run(train.run)):
        came = train.came or runs.direction_of(desk, number)
        table.add(desk, table.new_claim(desk, "standing", (place,), source, number).but(direction=came))


def note_last_train(desk: Desk, number: str, one: str, other: str) -> None:
    """It has run from one place to the adjoining other."""
    track = desk.line.track
    last = LastTrain(train=number, direction=track.direction(one, other), at=desk.now)
    desk.last_trains.put(runs.section_key(track, one, other), last)


def end_breakdown(desk: Desk, number: str) -> None:
    for breakdown in desk.standing("breakdown"):
        if breakdown.train == number:
            occurrences.end(desk, breakdown, Ending(at=desk.now, how="reported"))


def go_on(desk: Desk, number: str) -> None:
    """After a stop on the open line."""
    if desk.train(number).stopped_at:
        desk.update_train(number, stopped_at="", moving=True)
        end_breakdown(desk, number)


def stop_on_the_line(desk: Desk, number: str, chainage: str) -> None:
    """Whatever suggested that it had come in was wrong."""
    desk.update_train(number, stopped_at=chainage, moving=False)
    for path in desk.paths(number):
        table.add(desk, path.but(proposal=None))


def leave_the_board(desk: Desk, number: str) -> None:
    """Its claims stay in the table until something frees them."""
    desk.trains.drop(number)
    desk.stop_timer("arrival", number)
    desk.stop_timer("permission", number)


def drop_if_unseen(desk: Desk, number: str) -> None:
    train = desk.train(number)
    if not (train.position or desk.claims.of_run(train.run)):
        leave_the_board(desk, number)


def _approach(desk: Desk, number: str, place: str) -> Route:
    """By which the train comes to this place."""
    track, train = desk.line.track, desk.train(number)
    for path in desk.paths(number):
        if place in path.held[1:]:
            return path.held[: path.held.index(place) + 1]
    paths = [path for path in desk.paths(number) if whereabouts.last_place_passed(desk.line, path, place)]
    if paths:
        return track.route(whereabouts.last_place_passed(desk.line, paths[-1], place), place)
    direction = (train.position == place and train.came) or runs.direction_of(desk, number)
    behind = track.ways_out(place, -direction)
    return behind[0][::-1] if behind else ()


def come_in(desk: Desk, number: str, place: str, evidence: ReleaseEvidence) -> None:
    """It is at the place, where its run may end. A block post only sees it pass."""
    track, was_under_way, approach = desk.line.track, bool(desk.paths(number)), _approach(desk, number, place)
    came = track.direction(*approach[-2:]) if approach else runs.direction_of(desk, number)
    desk.update_train(
        number, position=place, at_signal=False, moving=False, stopped_at="", failed_signal="", came=came,
        arrived=desk.now, shut_in=desk.train(number).shut_in and not was_under_way,
    )  # fmt: skip
    run = desk.train(number).run
    releases.track_behind(desk, run, place, evidence)
    is_passing = track.places[place].kind == "block_post" and bool(desk.paths(number))
    if not is_passing:
        releases.excess(desk, run, place, evidence)
    if not (is_passing or desk.train(number).shut_in or (desk.train(number).aside and not was_under_way)):
        claim_standing(desk, number, place, evidence.source)
    if approach:
        note_last_train(desk, number, *approach[-2:])
    if was_under_way:
        end_breakdown(desk, number)
    if not any(path.is_live for path in desk.paths(number)):
        desk.stop_timer("arrival", number)
    if not desk.paths(number):
        desk.update_train(number, consents_given=() if was_under_way else desk.train(number).consents_given)
        if runs.ends_at(desk, number, place):
            releases.run_over(desk, run, evidence.but(rule="run_over"))
            leave_the_board(desk, number)


def stop_at_signal(desk: Desk, number: str, place: str, source: str) -> str:
    """VU 23 7.6.2.4, 7.11: it is still in the section, and needs new leave. Returns the station that it came from."""
    approach = _approach(desk, number, place) or desk.line.track.route(desk.line.track.station_behind(place, 1), place)
    start = max((n for n, own in enumerate(approach[:-1]) if desk.line.track.is_station(own)), default=0)
    desk.update_train(number, position=place, at_signal=True, moving=False, stopped_at="")
    if not any(place in path.held[1:] for path in desk.paths(number)):
        table.add(desk, table.new_claim(desk, "unauthorised", approach[start:], source, number))
    for path in desk.paths(number):
        if path.held[-1] == place and (path.terms.hold is None or path.terms.hold.why == "wait"):
            hold = Hold(why="check_signal", source=source, heeded_in=source)
            table.set_terms(desk, path, path.terms.but(hold=hold, departed=True))
    if not any(path.is_live for path in desk.paths(number)):
        desk.stop_timer("arrival", number)
    return approach[start]


def turn_round(desk: Desk, exchange: Exchange, route: Route) -> None:
    """A new train is the one that came in last where it starts, if that is the end of the line or of that one's run."""
    track, start, direction = desk.line.track, route[0], desk.line.track.direction(*route[:2])
    if desk.train(exchange.train).position or desk.paths(exchange.train):
        return
    is_the_end = not track.ways_out(start, -direction)

    def has_finished(number: str, run: str) -> bool:
        is_off_the_board = number not in desk.trains or desk.trains[number].run != run
        return not any(own.is_path for own in desk.claims.of_run(run)) and (is_the_end or is_off_the_board)

    here = (claim for claim in desk.claims.open("standing") if claim.held == (start,))
    came = [own for own in here if has_finished(own.train, own.run) and (own.direction != direction or not is_the_end)]
    if came:
        desk.update_train(exchange.train, position=start, came=came[-1].direction)
        releases.new_number(desk, came[-1], exchange.train, table.evidence_in(exchange, "new_number"))
        if desk.train(came[-1].train).run == came[-1].run:
            leave_the_board(desk, came[-1].train)


def take_back(desk: Desk, source: str, before: Train | None = None, rules: Collection[ReleaseRule] = ()) -> None:
    """What this source freed is claimed again, and each train is put back onto its claim."""
    evidence = ReleaseEvidence(rule="report_taken_back", source=source, transmission=desk.transmission)
    restored = table.restore(desk, source, rules)
    for claim in desk.claims.open():
        terms = claim.terms
        if claim.kind == "standing" and claim.source == source and any(own.run for own in restored):
            table.release(desk, claim, evidence)
        elif terms.left_in == source:
            table.set_terms(desk, claim, terms.but(left=None, left_in=""))
        elif terms.hold and (terms.hold.why, terms.hold.source) == ("check_signal", source):
            table.set_terms(desk, claim, terms.but(hold=None))
    for claim in (claim for claim in restored if claim.run):
        if claim.train not in desk.trains:
            desk.trains.put(
                claim.train, Train(number=claim.train, run=claim.run, last=desk.now, position=claim.held[0])
            )
        train = desk.trains[claim.train]
        if claim.is_path and train.run == claim.run and train.position in claim.held[1:] and not train.at_signal:
            desk.update_train(claim.train, position=claim.held[0], moving=claim.terms.departed, shut_in=False)
    if before and desk.train(before.number).run == before.run:
        desk.update_train(
            before.number, position=before.position, at_signal=before.at_signal, shut_in=before.shut_in,
            moving=before.moving or desk.train(before.number).moving, stopped_at=before.stopped_at, came=before.came,
            failed_signal=before.failed_signal, arrived=before.arrived, consents_given=before.consents_given,
        )  # fmt: skip
