"""Keys and shunting windows at each station."""

from assistant.dispatch.claims import holders, table
from assistant.dispatch.model.alerts import Cause, cause_in, is_doubtful, raise_alert
from assistant.dispatch.model.claims import Claim, ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Timer
from assistant.dispatch.traffic import rules, watch
from assistant.dispatch.traffic.movements import log


def _place(desk: Desk, exchange: Exchange) -> str:
    return exchange.place or desk.train(exchange.train).position


def keys_at(desk: Desk, place: str) -> list[Claim]:
    return [claim for claim in desk.claims.open("keys") if claim.held == (place,)]


def release_keys(desk: Desk, exchange: Exchange) -> None:
    """Leave that is given again to the same train merges with its claim."""
    if place := _place(desk, exchange):
        if not any(claim.train == exchange.train for claim in keys_at(desk, place)):
            claim = table.new_claim(desk, "keys", (place,), table.source_of(exchange), exchange.train)
            table.add(desk, claim.but(party=exchange.addressee, is_doubtful=is_doubtful(exchange)))
        watch.review(desk, exchange)
        if until := desk.moment(exchange.message.get("until")):
            desk.start_timer(
                Timer(kind="keys", due=until + 60, subject=(place,), transmission=exchange.transmissions[-1])
            )
        log(desk, exchange, "keys_out", place)


def lock_if_keys_are_back(desk: Desk, place: str) -> None:
    """No shunting goes on behind locked points."""
    if not keys_at(desk, place):
        for train in desk.station(place).shunting:
            desk.stop_timer("shunting", place, train)
        desk.stations.drop(place)
        desk.stop_timer("keys", place)


def take_keys_back(desk: Desk, claim: Claim, evidence: ReleaseEvidence) -> None:
    table.release(desk, claim, evidence)
    lock_if_keys_are_back(desk, claim.held[0])


def propose_keys_back(desk: Desk, exchange: Exchange) -> None:
    """For a report that is not plain. It has an alert of its own, about its readback."""
    for claim in keys_at(desk, _place(desk, exchange)):
        table.propose(desk, claim, "not_plain")


def restore_keys(desk: Desk, exchange: Exchange) -> None:
    place = _place(desk, exchange)
    if not place:
        return
    reporter, out = holders.reporter_of(exchange), keys_at(desk, place)
    own = [claim for claim in out if holders.is_the_holder(desk, claim, reporter)]
    if exchange.is_vouched_for and not own:
        own = out
    for claim in own:
        table.release(desk, claim, table.evidence_in(exchange, "keys_back"))
    if out and not own:
        for claim in out:
            table.propose(desk, claim, "not_the_holder")
        table.tell_of_proposal(desk, out[0], "not_the_holder")
    else:
        lock_if_keys_are_back(desk, place)
        log(desk, exchange, "keys_in", place)


def permit_shunting(desk: Desk, exchange: Exchange) -> None:
    if place := _place(desk, exchange):
        rules.shunting_conflict(desk, cause_in(exchange), place)
        if not exchange.message.get("until"):
            raise_alert(desk, "shunting_untimed", cause_in(exchange), place=place)
        until, station = desk.moment(exchange.message.get("until")), desk.station(place)
        desk.stations.put(place, station.but(shunting=station.shunting | {exchange.train: until}))
        desk.stop_timer("shunting", place, exchange.train)
        if until:
            timer = Timer(
                kind="shunting",
                due=until + 60,
                subject=(place, exchange.train),
                transmission=exchange.transmissions[-1],
            )
            desk.start_timer(timer)
        log(desk, exchange, "shunting", place)


def end_shunting(desk: Desk, exchange: Exchange) -> None:
    station = desk.station(_place(desk, exchange))
    if done := [train for train in station.shunting if exchange.train in ("", train) or not train]:
        remaining = {train: until for train, until in station.shunting.items() if train not in done}
        desk.stations.put(station.name, station.but(shunting=remaining))
        for train in done:
            desk.stop_timer("shunting", station.name, train)
        log(desk, exchange, "shunting_done", station.name)


def overrun(desk: Desk, timer: Timer) -> None:
    """The minute that was named as the end has passed."""
    place, train = (*timer.subject, "")[:2]
    kind = "keys_overdue" if timer.kind == "keys" else "shunting_overrun"
    raise_alert(desk, kind, Cause(timer.transmission, train=train), place=place, time=desk.time_of_day(desk.now - 60))
