"""The runs of the day: the timetable laid out on the calendar, with the trains that are added and cancelled."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import count, pairwise
from zoneinfo import ZoneInfo

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Timer, TrainRun
from assistant.dispatch.model.timetable import Stop, Working
from assistant.errors import CodedError
from assistant.phrasebook.track import EVEN, ODD, Track

_NEAR_SECONDS = 3 * 3600  # a run of yesterday or tomorrow counts for so long on either side of it
_STANDS_SECONDS = 30 * 60  # a train is taken to stand so long at each end of its run
_MEETS_SECONDS = 60
_JUST_ENDED_SECONDS, _ENTERED_LATE_SECONDS = 3600, 6 * 3600  # for which an extra train is taken to be a past one


def parity(train: str) -> int:
    """F.2 15.1.8: even numbers run toward the end of the line."""
    return ODD if train[-1:] in tuple("13579") else EVEN


def section_key(track: Track, one: str, other: str) -> str:
    """Of the section in which two adjoining places lie. On the main line it is the name of its first place."""
    first, second = track.section(one, other)
    return first if track.is_on_the_main_line(first, second) else f"{first}>{second}"


def _today(desk: Desk) -> date:
    return datetime.fromtimestamp(desk.now, desk.line.zone).date()


def _moment(day: date, minutes: float, zone: tzinfo) -> float:
    return (datetime.combine(day, time(), zone) + timedelta(minutes=minutes)).timestamp()


def _key(desk: Desk, day: date, train: str, repeat: int = 0) -> str:
    return f"{desk.line.id}:{day}:{train}" + f":{repeat}" * bool(repeat)


def _run(desk: Desk, day: date, working: Working, zone: tzinfo) -> TrainRun:
    def on_the_day(minutes: float | None) -> float | None:
        return None if minutes is None else _moment(day, minutes, zone)

    timed = tuple(
        own.but(arrival=on_the_day(own.arrival), departure=on_the_day(own.departure)) for own in working.stops
    )
    times = [moment for stop in timed for moment in stop.times] or [_moment(day, 0, zone), _moment(day, 1439, zone)]
    key = _key(desk, day, working.train, working.repeat)
    return TrainRun(id=key, train=working.train, day=day, at=times[0], end=times[-1], stops=timed)


def _days_around(desk: Desk) -> list[date]:
    return [_today(desk) + timedelta(days) for days in (-1, 0, 1)]


def _planned(desk: Desk) -> dict[str, TrainRun]:
    if not (timetable := desk.plan.timetable):
        return {}
    zone, moved = (
        ZoneInfo(timetable.timezone) if timetable.timezone else desk.line.zone,
        desk.line.settings.moved_working_days,
    )
    found = (_run(desk, day, own[0], zone) for day in _days_around(desk) for own in timetable.choices_on(day, moved))
    return {run.id: run for run in found}


def lay_out(desk: Desk) -> None:
    """Yesterday's runs that reach into today, today's and tomorrow's. What was added or cancelled stays so."""
    today = _today(desk)
    midnight = _moment(today, 0, desk.line.zone)
    planned = {key: run for key, run in _planned(desk).items() if run.end >= midnight}
    for key, run in list(desk.runs.items()):
        if run.end < midnight - _NEAR_SECONDS:
            desk.runs.drop(key)
        elif run.end >= midnight and key not in planned and not run.change:
            desk.runs.erase(key)
    for key, run in planned.items():
        if (known := desk.runs.get(key)) != run and not (known and known.change):
            desk.runs.put(key, run)
    if desk.runs or desk.plan.timetable:
        desk.start_timer(Timer(kind="day", due=_moment(today + timedelta(1), 0, desk.line.zone), subject=("",)))


def _runs_on(desk: Desk, day: date, train: str) -> Iterator[TrainRun]:
    for repeat in count():
        if not (run := desk.runs.get(_key(desk, day, train, repeat))):
            return
        yield run


def _sets_out_on(desk: Desk, run: TrainRun) -> date:
    """A run that is timed past 24:00 belongs to the day before."""
    return datetime.fromtimestamp(run.at, desk.line.zone).date()


def nearest(desk: Desk, train: str, day: date | None = None) -> TrainRun | None:
    """Of those that set out on this day, or else of today's and those that are near in time. It may be cancelled."""

    def distance(run: TrainRun) -> float:
        return max(0.0, run.at - desk.now, desk.now - run.end)

    if not desk.runs:
        return None
    wanted, found = day or _today(desk), (run for own in _days_around(desk) for run in _runs_on(desk, own, train))
    near = [run for run in found if _sets_out_on(desk, run) == wanted or (not day and distance(run) <= _NEAR_SECONDS)]
    return min(near, key=distance, default=None)


def run_of(desk: Desk, train: str) -> TrainRun | None:
    """None if the train is not running today."""
    run = nearest(desk, train)
    return None if run and run.change == "cancelled" else run


def is_unlisted(desk: Desk, train: str) -> bool:
    """F.2 13.1: every train has a timetable, but for the work trains that are called MRN."""
    return bool(desk.plan.timetable) and not train.startswith("MRN") and run_of(desk, train) is None


def day_for(desk: Desk, stops: Sequence[Stop]) -> date | None:
    """On which a train with these times sets out: 0:20, said at 23:30, is tomorrow's. None if there are no times."""
    if not any(stop.times for stop in stops):
        return None
    (yesterday, today, tomorrow), working = _days_around(desk), Working(train="", stops=tuple(stops))
    ends = {day: _run(desk, day, working, desk.line.zone).end for day in (yesterday, today)}
    if ends[yesterday] >= desk.now - _JUST_ENDED_SECONDS:
        return yesterday
    return today if ends[today] >= desk.now - _ENTERED_LATE_SECONDS else tomorrow


def add(desk: Desk, train: str, by: str, stops: Sequence[Stop] = (), day: date | None = None) -> TrainRun:
    """An extra train, or a cancelled one that runs after all. If that is the timetable's own, it is no extra."""
    known, zone = nearest(desk, train, day), desk.line.zone
    run = (
        known
        if known and not stops
        else _run(desk, day or _today(desk), Working(train=train, stops=tuple(stops)), zone)
    )
    is_planned = run is known and run.id in _planned(desk)
    desk.runs.put(run.id, run := run.but(change="" if is_planned else "extra", by="" if is_planned else by))
    for alert in [a for a in desk.alerts.about([train]) if (a.kind, a.train) == ("train_unknown", train)]:
        desk.resolve(alert.id)
    lay_out(desk)
    return run


def cancel(desk: Desk, run: TrainRun, by: str) -> None:
    desk.runs.put(run.id, run.but(change="cancelled", by=by))


def check_day(desk: Desk, day: date | None) -> None:
    if day and day not in _days_around(desk):
        raise CodedError("day_too_far", "day")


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
