"""Occurrences: possessions, failures, fog, restrictions and lent keys. Each stands until somebody ends it."""

from collections.abc import Sequence

from assistant.dispatch.model.alerts import Cause, is_doubtful, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Exchange, Occurrence, OccurrenceKind, Timer
from assistant.dispatch.traffic import conflicts
from assistant.dispatch.traffic.sections import widened

MOST_STANDING = 200
_ALARMS = {"breakdown": "breakdown", "divided": "train_divided", "runaway": "runaway"}
_PLACE_FIELDS = ("from_place", "place", "place_2", "to_place")
_ONLY_NOTED = ("fault", "speed_restriction", "keys_lent", "fog")


def _is_the_same(new: Occurrence, old: Occurrence) -> bool:
    """People repeat a report with less than it had."""
    if new.kind == "breakdown":
        return new.train in ("", old.train)
    in_the_same_place = set(new.places) <= set(old.places) and new.chainage in ("", old.chainage)
    return in_the_same_place and new.subject in ("", old.subject) and new.train in ("", old.train)


def _raise_alarm(desk: Desk, new: Occurrence, doubtful: bool) -> None:
    """An emergency call that has raised the alarm already is not raised twice."""
    call = next((a for a in desk.raised if (a.kind, a.transmission) == ("emergency_call", new.transmission)), None)
    where = " – ".join(new.places) or new.chainage
    if call:
        desk.alerts.put(call.id, call.but(occurrence=new.id, place=where))
    else:
        cause = Cause(new.transmission, train=new.train, doubtful=doubtful, occurrence=new.id)
        raise_alert(desk, _ALARMS[new.kind], cause, place=where)


def _check_possession(desk: Desk, new: Occurrence, doubtful: bool) -> None:
    """F.2 17.4.8.4: it begins only on a clear line."""
    claimed = ((train.number, authority) for train in desk.trains.values() for authority in train.authorities)
    if inside := tuple(dict.fromkeys(n for n, a in claimed if conflicts.closes_against(desk, new, n, a))):
        cause = Cause(new.transmission, new.exchange or None, others=inside, doubtful=doubtful, occurrence=new.id)
        raise_alert(desk, "possession_over_train", cause, place=" – ".join(new.places))


def begin(desk: Desk, new: Occurrence, doubtful: bool = False) -> None:
    """One that stands already is only replaced by a message that gives it other times or another speed."""
    same = [old for old in desk.standing(new.kind) if _is_the_same(new, old)]
    if any((new.until or old.until, new.speed or old.speed) == (old.until, old.speed) for old in same):
        return
    for old in same:
        end(desk, old, Ending(at=desk.now, how="replaced", exchange=new.exchange))
    noted = list(desk.standing(*_ONLY_NOTED))
    for old in noted[: max(0, len(noted) + 1 - MOST_STANDING)]:
        desk.occurrences.drop(old.id)  # it stays in the archive, and on the papers
    desk.occurrences.put(new.id, new)
    if new.until is not None:
        desk.start_timer(Timer(kind="work", due=new.until + 60, subject=(new.id,), transmission=new.transmission))
    if new.kind in _ALARMS:
        _raise_alarm(desk, new, doubtful)
    if new.kind == "possession":
        _check_possession(desk, new, doubtful)
    elif new.kind in conflicts.CLOSING:
        conflicts.check_again(desk, new.transmission, conflicts.section_closed)
    elif new.kind == "fog":
        conflicts.check_again(desk, new.transmission, conflicts.crossing_conflict)


def end(desk: Desk, occurrence: Occurrence, ending: Ending) -> None:
    desk.occurrences.put(occurrence.id, occurrence.but(ended=ending))
    desk.stop_timer("work", occurrence.id)


def _is_about(desk: Desk, occurrence: Occurrence, places: Sequence[str]) -> bool:
    known = [desk.line.index[place] for place in occurrence.places if place in desk.line.index]
    if occurrence.kind in conflicts.CLOSING and known:
        low, high = widened(desk.line, min(known), max(known))
        return all(low <= desk.line.index.get(place, -1) <= high for place in places)
    return not occurrence.places or not set(places).isdisjoint(occurrence.places)


def end_reported(desk: Desk, report: Occurrence, ending: Ending) -> None:
    """A report that fits several ends none of them, for there is no telling which was meant. Fog lifts everywhere."""
    fitting = [
        old
        for old in desk.standing(report.kind)
        if (not report.places or _is_about(desk, old, report.places))
        and (not (report.train and old.train) or report.train == old.train)
        and (not (report.chainage and old.chainage) or report.chainage == old.chainage)
        and (report.kind != "fault" or report.subject == old.subject)
    ]
    for old in fitting if len(fitting) == 1 or report.kind == "fog" else ():
        end(desk, old, ending)


def reopen(desk: Desk, exchange: str) -> None:
    """The report that ended it was taken back."""
    for occurrence in list(desk.occurrences.values()):
        if occurrence.ended and (occurrence.ended.how, occurrence.ended.exchange) == ("reported", exchange):
            desk.occurrences.put(occurrence.id, occurrence.but(ended=None))


def of_message(desk: Desk, exchange: Exchange, kind: OccurrenceKind) -> Occurrence:
    message = exchange.message
    return Occurrence(
        id=f"{exchange.transmissions[0]}:{kind}",
        kind=kind,
        at=desk.now,
        transmission=exchange.transmissions[0],
        exchange=exchange.id,
        party=exchange.sender,
        name=message.name,
        places=tuple(message.get(name) for name in _PLACE_FIELDS if message.get(name)),
        chainage=" – ".join(filter(None, map(message.get, ("chainage", "chainage_2")))),
        speed=message.get("speed") if kind == "speed_restriction" else "",
        since=desk.moment(message.get("time")),
        until=desk.moment(message.get("until")),
    )


def permit_possession(desk: Desk, exchange: Exchange) -> None:
    """Like an authority, it claims its track from the moment that it is spoken."""
    possession = of_message(desk, exchange, "possession")
    if not possession.places:
        raise_alert(desk, "field_missing", Cause(exchange.transmissions[-1], exchange.id or None, field="place"))
    begin(desk, possession, is_doubtful(exchange, "from_place", "to_place"))


def permit_work(desk: Desk, exchange: Exchange) -> None:
    """Doubt restricts: leave for a stretch of line that names no train is a possession, whatever it is called."""
    if not exchange.train and len(of_message(desk, exchange, "possession").places) > 1:
        permit_possession(desk, exchange)


def permit_points_care(desk: Desk, exchange: Exchange) -> None:
    begin(desk, of_message(desk, exchange, "points_care"))


def overrun(desk: Desk, timer: Timer) -> None:
    """The time that was allowed has passed, and the occurrence stands."""
    if work := desk.occurrences.get(timer.subject[0]):
        cause, time = Cause(timer.transmission, occurrence=work.id), desk.time_of_day(desk.now - 60)
        raise_alert(desk, "work_overrun", cause, what=work.kind, place=" – ".join(work.places), time=time)
