"""The runs of the day: the timetable laid out on the calendar, with the trains that are added and cancelled."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Timer, TrainRun
from assistant.dispatch.model.timetable import Stop
from assistant.phrasebook.track import EVEN, ODD, Track

_NEAR_SECONDS = 3 * 3600  # a run of yesterday or tomorrow counts for so long on either side of it
_STANDS_SECONDS = 30 * 60  # a train is taken to stand so long at each end of its run
_MEETS_SECONDS = 60


def parity(train: str) -> int:
    """F.2 15.1.8: even numbers run toward the end of the line."""
    return ODD if train[-1:] in tuple("13579") else EVEN


def section_key(track: Track, one: str, other: str) -> str:
    """Of the section in which two adjoining places lie. On the main line it is the name of its first place."""
    first, second = track.section(one, other)
    return first if track.is_on_the_main_line(first, second) else f"{first}>{second}"


def _today(desk: Desk) -> date:
    return datetime.fromtimestamp(desk.now, desk.line.zone).date()


def _moment(desk: Desk, day: date, minutes: float) -> float:
    return (datetime.combine(day, time(), desk.line.zone) + timedelta(minutes=minutes)).timestamp()


def _key(desk: Desk, day: date, train: str) -> str:
    return f"{desk.line.id}:{day}:{train}"


def _run(desk: Desk, day: date, train: str, stops: Sequence[Stop]) -> TrainRun:
    def on_the_day(minutes: float | None) -> float | None:
        return None if minutes is None else _moment(desk, day, minutes)

    timed = tuple(stop.but(arrival=on_the_day(stop.arrival), departure=on_the_day(stop.departure)) for stop in stops)
    times = [moment for stop in timed for moment in stop.times] or [_moment(desk, day, 0), _moment(desk, day, 1439)]
    return TrainRun(id=_key(desk, day, train), train=train, day=day, at=times[0], end=times[-1], stops=timed)


def lay_out(desk: Desk) -> None:
    """Yesterday's runs that reach into today, today's and tomorrow's. What was added or cancelled stays so."""
    today, planned = _today(desk), dict[str, TrainRun]()
    midnight = _moment(desk, today, 0)
    for day in (today + timedelta(days) for days in (-1, 0, 1)):
        for working in desk.plan.timetable.workings if desk.plan.timetable else ():
            if working.days.include(day) and (run := _run(desk, day, working.train, working.stops)).end >= midnight:
                planned.setdefault(run.id, run)
    for key, run in list(desk.runs.items()):
        if run.end < midnight - _NEAR_SECONDS:
            desk.runs.drop(key)
        elif run.end >= midnight and key not in planned and not run.change:
            desk.runs.erase(key)
    for key, run in planned.items():
        if (known := desk.runs.get(key)) != run and not (known and known.change):
            desk.runs.put(key, run)
    if desk.runs or desk.plan.timetable:
        desk.start_timer(Timer(kind="day", due=_moment(desk, today + timedelta(1), 0), subject=("",)))


def _nearest(desk: Desk, train: str) -> TrainRun | None:
    def distance(run: TrainRun) -> float:
        return max(0.0, run.at - desk.now, desk.now - run.end)

    if not desk.runs:
        return None
    today = _today(desk)
    found = (desk.runs.get(_key(desk, today + timedelta(days), train)) for days in (0, -1, 1))
    near = [run for run in found if run and (run.day == today or distance(run) <= _NEAR_SECONDS)]
    return min(near, key=distance, default=None)


def run_of(desk: Desk, train: str) -> TrainRun | None:
    """None if the train is not running today."""
    run = _nearest(desk, train)
    return None if run and run.change == "cancelled" else run


def is_unlisted(desk: Desk, train: str) -> bool:
    """F.2 13.1: every train has a timetable, but for the work trains that are called MRN."""
    return bool(desk.plan.timetable) and not train.startswith("MRN") and run_of(desk, train) is None


def add(desk: Desk, train: str, by: str, stops: Sequence[Stop] = ()) -> None:
    """An extra train, or a cancelled one that runs after all."""
    known = _nearest(desk, train)
    run = known if known and not stops else _run(desk, _today(desk), train, stops)
    desk.runs.put(run.id, run.but(change="extra", by=by))
    for alert in [a for a in desk.alerts.about([train]) if (a.kind, a.train) == ("train_unknown", train)]:
        desk.resolve(alert.id)
    lay_out(desk)


def cancel(desk: Desk, train: str, by: str) -> None:
    if run := run_of(desk, train):
        desk.runs.put(run.id, run.but(change="cancelled", by=by))


def stop_of(desk: Desk, train: str, place: str) -> Stop | None:
    """Of a train that comes there twice, the call that is nearer in time."""
    run = run_of(desk, train)
    stops = [stop for stop in run.stops if stop.place == place] if run else []
    return min(stops, key=lambda stop: min((abs(t - desk.now) for t in stop.times), default=0), default=None)


def direction_of(desk: Desk, train: str) -> int:
    """By the timetable, or else by the parity of its number."""
    run, index = run_of(desk, train), desk.line.index
    legs = list(pairwise(stop for stop in run.stops if stop.place in index)) if run else []
    if not legs:
        return parity(train)
    start, end = next((leg for leg in legs if desk.now <= min(leg[1].times, default=desk.now)), legs[-1])
    return parity(train) if start.place == end.place else desk.line.track.direction(start.place, end.place)


def _places_of(desk: Desk, train: str) -> list[str]:
    run = run_of(desk, train)
    return [stop.place for stop in run.stops if stop.place in desk.line.index] if run else []


def first_stop(desk: Desk, train: str) -> str:
    return next(iter(_places_of(desk, train)), "")


def station_before(desk: Desk, train: str, limit: str) -> str:
    """Of the stations from which a train can come to the limit, the one at which its timetable has it call last."""
    places = _places_of(desk, train)
    behind = {way[-1] for way in desk.line.track.ways_out(limit, -direction_of(desk, train))}
    earlier = places[: places.index(limit)] if limit in places else []
    return next((place for place in reversed(earlier) if place in behind), "")


def stops_between(desk: Desk, train: str, start: str, limit: str) -> list[str]:
    places = _places_of(desk, train)
    return places[places.index(start) + 1 : places.index(limit)] if start in places and limit in places else []


def ends_at(desk: Desk, train: str, place: str) -> bool:
    run = run_of(desk, train)
    return bool(run and len(run.stops) > 1 and stop_of(desk, train, place) is run.stops[-1])


def planned_time(desk: Desk, train: str, place: str, arriving: bool) -> float | None:
    times = stop.times if (stop := stop_of(desk, train, place)) else []
    return (times[0] if arriving else times[-1]) if times else None


def expected_at(desk: Desk, train: str, origin: str, place: str, left: float) -> float | None:
    """When a train that leaves then should be at the place. It is not expected ahead of its time."""
    leaves, arrives = planned_time(desk, train, origin, False), planned_time(desk, train, place, True)
    if leaves is None or arrives is None or arrives < leaves:
        return None
    return arrives + max(0.0, left - leaves)


def _stay(desk: Desk, train: str, place: str) -> tuple[float, float] | None:
    run, stop = run_of(desk, train), stop_of(desk, train, place)
    if not (run and stop and stop.times):
        return None
    before, after = (_STANDS_SECONDS if stop is end else _MEETS_SECONDS for end in (run.stops[0], run.stops[-1]))
    return stop.times[0] - before, stop.times[-1] + after


def is_planned_crossing(desk: Desk, one: str, other: str, place: str) -> bool:
    """The line's file lists it, or the timetable has both there together. With neither, every crossing is planned."""
    listed = desk.line.settings.planned_crossings
    if other in desk.train(one).changed_crossings:
        return False
    if {one, other} in map(set, listed or ()):
        return True
    if not desk.plan.timetable:
        return listed is None
    stops = stop_of(desk, one, place), stop_of(desk, other, place)
    ours, theirs = _stay(desk, one, place), _stay(desk, other, place)
    if ours is None or theirs is None:
        return all(stops) and listed is None  # without times, the timetable cannot say otherwise
    return ours[0] <= theirs[1] and theirs[0] <= ours[1]
