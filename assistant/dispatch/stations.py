"""Keys and shunting windows at each station."""

from assistant.dispatch import rules
from assistant.dispatch.desk import Cause, Desk
from assistant.dispatch.records import Timer
from assistant.dispatch.said import Said


def _place(desk: Desk, said: Said) -> str:
    return said.place or desk.train(said.train).position


def release_keys(desk: Desk, said: Said) -> None:
    if place := _place(desk, said):
        rules.keys_while_approaching(desk, said.cause(), place)
        desk.put("stations", place, desk.station(place).but(keys_out=True, keys_for=said.train))
        if until := desk.moment(said.message.get("until")):
            desk.start_timer(Timer(kind="keys", due=until + 60, subject=(place,), transmission=said.transmission))
        said.log(desk, "keys_out", place)


def restore_keys(desk: Desk, said: Said) -> None:
    """No shunting goes on behind locked points."""
    if (place := _place(desk, said)) and not said.cause().doubtful:
        for train in desk.station(place).shunting:
            desk.stop_timer("shunting", place, train)
        desk.drop("stations", place)
        desk.stop_timer("keys", place)
        said.log(desk, "keys_in", place)


def permit_shunting(desk: Desk, said: Said) -> None:
    if place := _place(desk, said):
        rules.shunting_conflict(desk, said.cause(), place)
        if not said.message.get("until"):
            desk.alert("shunting_untimed", said.cause(), place=place)
        until, station = desk.moment(said.message.get("until")), desk.station(place)
        desk.put("stations", place, station.but(shunting=station.shunting | {said.train: until}))
        desk.stop_timer("shunting", place, said.train)
        if until:
            timer = Timer(kind="shunting", due=until + 60, subject=(place, said.train), transmission=said.transmission)
            desk.start_timer(timer)
        said.log(desk, "shunting", place)


def end_shunting(desk: Desk, said: Said) -> None:
    station = desk.station(_place(desk, said))
    if done := [train for train in station.shunting if said.train in ("", train) or not train]:
        remaining = {train: until for train, until in station.shunting.items() if train not in done}
        desk.put("stations", station.name, station.but(shunting=remaining))
        for train in done:
            desk.stop_timer("shunting", station.name, train)
        said.log(desk, "shunting_done", station.name)


def overrun(desk: Desk, timer: Timer) -> None:
    """The minute that was named as the end has passed."""
    place, train = (*timer.subject, "")[:2]
    kind = "keys_overdue" if timer.kind == "keys" else "shunting_overrun"
    desk.alert(kind, Cause(timer.transmission, train=train), place=place, time=desk.time_of_day(desk.now - 60))
