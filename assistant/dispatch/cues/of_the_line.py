"""What plain words tell of the line: an occurrence begins, or is said to be over."""

from collections.abc import Sequence

from assistant.dispatch.claims import holders, table
from assistant.dispatch.cues.of_a_train import going_on, stopped
from assistant.dispatch.cues.plain_words import PlainWords
from assistant.dispatch.model.claims import Claim, Shortfall
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Occurrence, OccurrenceKind
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS
from assistant.dispatch.traffic import occurrences, runs
from assistant.phrasebook.book.schema import CueName
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import ENTERED
from assistant.phrasebook.track import EVEN, ODD, Route
from assistant.phrasebook.words.cues import Sign

_UNDRIVEN: tuple[OccurrenceKind, ...] = ("divided", "runaway")
_OF_A_TRAIN = ("breakdown", "divided")
_ORDERED = ("possession", "points_care", "speed_restriction")  # where these are a message, that says it better
_OF_ONE_TRAIN_ONLY = ("departure_notice", "authority")  # a speed in these is no restriction of the track


def _stretch_of_train(desk: Desk, number: str) -> Route:
    """Where it is, or else the section that it has just come through."""
    train, paths = desk.train(number), desk.paths(number)
    if paths:
        return tuple(end for path in paths for end in (path.held[0], path.held[-1]))
    if train.position not in desk.line.index:
        return ()
    return desk.line.track.station_behind(train.position, train.came or runs.direction_of(desk, number)), train.position


def _closed_by(report: PlainWords, kind: OccurrenceKind) -> Route:
    """Vehicles that nobody drives may be on either side of the only place named, and anywhere if none is."""
    line = report.desk.line
    named = [place for place in report.places if place in line.index]
    ends = {*named, *(_stretch_of_train(report.desk, report.train) if kind == "divided" or not named else ())}
    if len(ends) == 1:
        ends |= {route[-1] for way in (ODD, EVEN) for route in line.track.ways_out(min(ends), way)}
    on_the_main_line = [place for place in line.track.chains[0] if place in ends or not ends]
    on_branches = [place for place in line.index if place not in line.track.chains[0] and (place in ends or not ends)]
    return tuple(dict.fromkeys((*on_the_main_line[:1], *on_the_main_line[-1:], *on_branches)))


def _occurrence(report: PlainWords, kind: OccurrenceKind, subject: str = "") -> Occurrence:
    heard = report.heard
    return Occurrence(
        id=f"{heard.id}:{kind}",
        kind=kind,
        at=report.desk.now,
        transmission=heard.id,
        party=heard.speaker,
        name=report.statements[-1].name,
        subject=subject.rstrip("*") if kind == "fault" else "",
        train=report.train if kind in _OF_A_TRAIN else report.named_train if kind == "keys_lent" else "",
        places=report.places,
        chainage=" – ".join(value.value for value in report.values("chainage")),
        speed=next((value.value for value in report.values("speed")), "") if kind == "speed_restriction" else "",
    )


def _why_it_stays_closed(report: PlainWords, claim: Claim) -> Shortfall | None:
    desk, heard = report.desk, report.heard
    reporter = holders.Reporter(
        party=heard.speaker, name=report.statements[-1].name, train=report.named_train, spelt=heard.transcript.typed
    )
    if heard.speaker == ENTERED:
        return None
    if claim.kind == "possession" and not holders.is_the_holder(desk, claim, reporter):
        return "not_the_holder"
    if not (report.may_free and report.says_only(CueName(claim.kind), CueName.SECURED, CueName.LINE_CLEAR)):
        return "not_plain"
    if claim.kind == "possession":
        return None
    is_secured_and_clear = report.tells_of(CueName.SECURED) and report.tells_of(CueName.LINE_CLEAR)
    return holders.why_vehicles_stay(desk, claim, reporter, report.places, is_secured_and_clear)


def _end_closure(report: PlainWords, told: Occurrence, ending: Ending) -> None:
    """Of several that it may be about, it ends the only one that its speaker can end."""
    desk, meant = report.desk, occurrences.meant_by(report.desk, told)
    claims = [claim for occurrence in meant for claim in occurrences.claims_of(desk, occurrence)]
    shortfalls = {claim.id: _why_it_stays_closed(report, claim) for claim in claims}
    proved = {claim.occurrence for claim in claims if not shortfalls[claim.id]}
    if len(proved) == 1:
        evidence = report.evidence("possession_ended" if told.kind == "possession" else "vehicles_secured")
        occurrences.end(desk, desk.occurrences[proved.pop()], ending, evidence)
    elif claims:
        for claim in claims:
            table.propose(desk, claim, shortfalls[claim.id] or "not_plain")
        table.tell_of_proposal(desk, claims[0], shortfalls[claims[0].id] or "not_plain")
    elif report.may_free:
        occurrences.end_reported(desk, told, ending)


def _note_end(report: PlainWords, told: Occurrence) -> None:
    exchange = next((part.exchange for part in report.parts if part.exchange), "")
    ending = Ending(at=report.desk.now, how="reported", by=told.name or told.party, exchange=exchange)
    if told.kind in occurrences.CLOSING:
        if not (report.is_echo or report.is_of_the_future):
            _end_closure(report, told, ending)
    elif report.may_free:
        occurrences.end_reported(report.desk, told, ending)
        if told.kind == "breakdown":
            going_on(report)


def _are_secured(desk: Desk, kind: OccurrenceKind, signs: Sequence[Sign]) -> bool:
    """`A megfutamodott kocsik … biztosítva vannak, a pálya szabad` is about the known ones, and so is its echo."""
    known = (own for own in desk.occurrences.values() if own.kind == kind)
    is_known = any(not own.ended or desk.now - own.ended.at <= AFTERTHOUGHT_SECONDS for own in known)
    return is_known and {CueName.SECURED, CueName.LINE_CLEAR} <= {sign.name for sign in signs if sign.clear}


def only_names_the_runaway(desk: Desk, statement: Statement) -> bool:
    """The word that would make it an emergency call tells only which vehicles are secured."""
    calls = [verb for clause in statement.clauses for verb in clause.verbs if verb.name == "emergency"]
    words = (statement.parse.text(verb.parts) for verb in calls)
    names_them = bool(calls) and all(desk.line.cues.has_word([CueName.RUNAWAY], word) for word in words)
    return names_them and _are_secured(desk, "runaway", statement.parse.signs)


def _is_of_a_relief(report: PlainWords) -> bool:
    """`A 9541 segélygépként jöhet` tells of no second breakdown."""
    failed = {breakdown.train for breakdown in report.desk.standing("breakdown")}
    is_sent = any(part.fields.get("train") == report.named_train for part in report.parts)
    return report.tells_of(CueName.RELIEF) and bool(failed) and is_sent and report.named_train not in failed


def note(report: PlainWords, sign: Sign, kind: OccurrenceKind) -> None:
    desk, new = report.desk, _occurrence(report, kind, sign.subject)
    if sign.over or (kind in _UNDRIVEN and _are_secured(desk, kind, report.signs)):
        _note_end(report, new)
        return
    if kind == "breakdown" and _is_of_a_relief(report):
        return
    if kind in _ORDERED and (report.parts or report.is_echo or not (new.places or new.chainage)):
        return
    if kind == "keys_lent" and report.is_echo:
        return
    if kind in _UNDRIVEN:
        if report.is_echo and any(desk.standing(kind)):
            return
        new = new.but(places=_closed_by(report, kind))
    if kind == "breakdown":
        stopped(report)
    occurrences.begin(desk, new, doubtful=not sign.clear)


def note_restrictions(report: PlainWords) -> None:
    """An order that gives a speed for a stretch tells of a restriction of the track (F.2 17.1.5)."""
    desk = report.desk
    for part in report.parts:
        exchange = desk.exchanges.get(part.exchange or "")
        if exchange and part.role == "message" and exchange.kind == "order" and "speed" in part.fields:
            restriction = occurrences.of_message(desk, exchange, "speed_restriction")
            is_of_the_track = desk.template_of(exchange).entry.effect not in _OF_ONE_TRAIN_ONLY
            if is_of_the_track and "limit" not in part.fields and (restriction.places or restriction.chainage):
                occurrences.begin(desk, restriction)
