"""Occurrences: possessions, failures, fog, restrictions and lent keys. Each stands until somebody ends it."""

from collections.abc import Sequence

from assistant.dispatch.claims import table
from assistant.dispatch.claims.extent import extent, sections_at
from assistant.dispatch.claims.whereabouts import is_failed_interlocking
from assistant.dispatch.model.alerts import Cause, is_doubtful, raise_alert
from assistant.dispatch.model.claims import Claim, ClaimKind, ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Exchange, Occurrence, OccurrenceKind, Timer
from assistant.dispatch.traffic import watch
from assistant.dispatch.traffic.conflicts import CLEARING_SECONDS

MOST_STANDING = 200
# The occurrences that close a stretch of line, each with its kind of claim.
CLOSING: dict[OccurrenceKind, ClaimKind] = {"possession": "possession", "divided": "divided", "runaway": "runaway"}
_ALARMS = {"breakdown": "breakdown", "divided": "train_divided", "runaway": "runaway"}
_PLACE_FIELDS = ("from_place", "place", "place_2", "to_place")
_ONLY_NOTED: tuple[OccurrenceKind, ...] = ("fault", "speed_restriction", "keys_lent", "fog")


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


def claims_of(desk: Desk, occurrence: Occurrence) -> list[Claim]:
    return [claim for claim in desk.claims.open() if claim.occurrence == occurrence.id]


def claim_closure(desk: Desk, new: Occurrence, doubtful: bool = False) -> None:
    places = tuple(dict.fromkeys(place for place in new.places if place in desk.line.index))
    if new.kind not in CLOSING or not places:
        return
    claim = table.new_claim(desk, CLOSING[new.kind], places, new.exchange or new.id, new.train)
    given = desk.exchanges.get(new.exchange)
    party, name = (given.addressee, "") if given else (new.party, new.name)
    terms = claim.terms.but(not_before=new.since)
    table.add(desk, claim.but(run="", occurrence=new.id, party=party, name=name, is_doubtful=doubtful, terms=terms))
    if new.since is not None and new.since - CLEARING_SECONDS > desk.now:
        desk.start_timer(Timer(kind="closing", due=new.since - CLEARING_SECONDS, subject=(new.id,)))


def _replace(desk: Desk, old: Occurrence, new: Occurrence) -> None:
    """Its claims pass to the new one, for other times free no track."""
    end(desk, old, Ending(at=desk.now, how="replaced", exchange=new.exchange))
    for claim in claims_of(desk, old):
        since = claim.terms.not_before and new.since and min(claim.terms.not_before, new.since)
        table.add(desk, claim.but(occurrence=new.id, terms=claim.terms.but(not_before=since)))


def begin(desk: Desk, new: Occurrence, doubtful: bool = False) -> None:
    """One that stands already is only replaced by a message that gives it other times or another speed."""
    same = [old for old in desk.standing(new.kind) if _is_the_same(new, old)]
    if any((new.until or old.until, new.speed or old.speed) == (old.until, old.speed) for old in same):
        return
    if same and new.kind in CLOSING:
        new = new.but(places=same[0].places, train=new.train or same[0].train)
    for old in same:
        _replace(desk, old, new)
    noted = [old for old in desk.standing(*_ONLY_NOTED) if not is_failed_interlocking(desk.line, old)]
    for old in noted[: max(0, len(noted) + 1 - MOST_STANDING)]:
        desk.occurrences.drop(old.id)  # it stays in the archive, and on the papers
    desk.occurrences.put(new.id, new)
    if new.until is not None:
        desk.start_timer(Timer(kind="work", due=new.until + 60, subject=(new.id,), transmission=new.transmission))
    if new.kind in _ALARMS:
        _raise_alarm(desk, new, doubtful)
    if not claims_of(desk, new):
        claim_closure(desk, new, doubtful)
    watch.review(desk, desk.exchanges.get(new.exchange))


def end(desk: Desk, occurrence: Occurrence, ending: Ending, evidence: ReleaseEvidence | None = None) -> None:
    """Its track is freed only with evidence."""
    desk.occurrences.put(occurrence.id, occurrence.but(ended=ending))
    desk.stop_timer("work", occurrence.id)
    if evidence:
        desk.stop_timer("closing", occurrence.id)
        for claim in claims_of(desk, occurrence):
            table.release(desk, claim, evidence)


def _is_about(desk: Desk, occurrence: Occurrence, places: Sequence[str]) -> bool:
    if claims := claims_of(desk, occurrence):
        closed = {section for claim in claims for section in extent(desk.line, claim).sections}
        return all(
            place in occurrence.places or (place in desk.line.index and closed & sections_at(desk.line, (place,)))
            for place in places
        )
    return not occurrence.places or not set(places).isdisjoint(occurrence.places)


def meant_by(desk: Desk, report: Occurrence) -> list[Occurrence]:
    """Those whose end the report may tell of."""
    return [
        old
        for old in desk.standing(report.kind)
        if (not report.places or _is_about(desk, old, report.places))
        and (not (report.train and old.train) or report.train == old.train)
        and (not (report.chainage and old.chainage) or report.chainage == old.chainage)
        and (report.kind != "fault" or report.subject == old.subject)
    ]


def end_reported(desk: Desk, report: Occurrence, ending: Ending) -> None:
    """A report that fits several ends none of them, for there is no telling which was meant. Fog lifts everywhere."""
    fitting = meant_by(desk, report)
    for old in fitting if len(fitting) == 1 or report.kind == "fog" else ():
        end(desk, old, ending)


def reopen(desk: Desk, source: str) -> None:
    """What ended it was taken back."""
    for occurrence in [occurrence for occurrence in desk.occurrences.values() if occurrence.ended]:
        was_reported = occurrence.ended and (occurrence.ended.how, occurrence.ended.exchange) == ("reported", source)
        if was_reported or claims_of(desk, occurrence):
            desk.occurrences.put(occurrence.id, occurrence.but(ended=None))
            if not claims_of(desk, occurrence):
                claim_closure(desk, occurrence)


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
        train=exchange.train if kind == "possession" else "",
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
