"""Keys and shunting windows at each station."""

from assistant.dispatch.model.alerts import Cause, cause_in, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Timer
from assistant.dispatch.traffic import rules
from assistant.dispatch.traffic.movements import log


def _place(desk: Desk, exchange: Exchange) -> str:
    return exchange.place or desk.train(exchange.train).position


def release_keys(desk: Desk, exchange: Exchange) -> None:
    if place := _place(desk, exchange):
        rules.keys_while_approaching(desk, cause_in(exchange), place)
        desk.stations.put(place, desk.station(place).but(keys_out=True, keys_for=exchange.train))
        if until := desk.moment(exchange.message.get("until")):
            desk.start_timer(
                Timer(kind="keys", due=until + 60, subject=(place,), transmission=exchange.transmissions[-1])
            )
        log(desk, exchange, "keys_out", place)


def restore_keys(desk: Desk, exchange: Exchange) -> None:
    """No shunting goes on behind locked points."""
    if place := _place(desk, exchange):
        for train in desk.station(place).shunting:
            desk.stop_timer("shunting", place, train)
        desk.stations.drop(place)
        desk.stop_timer("keys", place)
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
