"""Acts on what a transmission reports in plain words, beside any message in it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

from assistant.dispatch.claims import holders, releases, table, whereabouts
from assistant.dispatch.model.claims import Claim, ReleaseEvidence, Shortfall
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Ending, Occurrence, OccurrenceKind, Part
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS
from assistant.dispatch.traffic import holding, occurrences, runs, trains
from assistant.phrasebook.book.schema import CueName, ReleaseRule
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import CREW, ENTERED
from assistant.phrasebook.track import EVEN, ODD, Route
from assistant.phrasebook.words.cues import Sign
from assistant.phrasebook.words.roles import Value

_CLOCKS_DIFFER_SECONDS = 120
_UNDRIVEN: tuple[OccurrenceKind, ...] = ("divided", "runaway")
_OF_A_TRAIN = ("breakdown", "divided")
_ORDERED = ("possession", "points_care", "speed_restriction")  # where these are a message, that says it better
_OF_ONE_TRAIN_ONLY = ("departure_notice", "authority")  # a speed in these is no restriction of the track


@dataclass(frozen=True)
class _PlainWords:
    desk: Desk
    heard: Heard
    statements: Sequence[Statement]
    parts: Sequence[Part]
    signs: Sequence[Sign] = ()

    def values(self, kind: str) -> list[Value]:
        return [value for value in self.statements[0].parse.values if value.kind == kind]

    @cached_property
    def places(self) -> tuple[str, ...]:
        """But for those that are only called."""
        return tuple(dict.fromkeys(value.value for value in self.values("place") if value.role != "caller"))

    @cached_property
    def named_train(self) -> str:
        own = (value.value for value in self.values("train") if value.role not in ("met", "opposing"))
        return next(own, parties.train_of(self.heard.speaker))

    @cached_property
    def train(self) -> str:
        """If none is named: the one that was just spoken of, or the only one that is out on the line."""
        floor = self.desk.floor.get(self.heard.channel)
        at_hand = floor.train if floor and self.heard.at - floor.named_at <= AFTERTHOUGHT_SECONDS else ""
        if self.named_train or at_hand:
            return self.named_train or at_hand
        out = {claim.train for claim in self.desk.claims.current() if claim.is_path}
        return out.pop() if len(out) == 1 else ""

    @property
    def is_echo(self) -> bool:
        return any(part.role == "readback" for part in self.parts) or "acknowledge" in self.statements[0].markers

    @property
    def may_free(self) -> bool:
        """It was heard whole and clearly, and is not just the hearer's way of saying that he heard."""
        values = self.statements[0].parse.values
        is_doubted = any(part.doubtful for part in self.parts) or not all(value.clear for value in values)
        return not (self.is_echo or self.heard.holes or is_doubted)

    @property
    def is_of_the_future(self) -> bool:
        moments = (self.desk.moment(value.value[:5]) for value in self.values("time"))
        is_ahead = any(moment and moment > self.desk.now + _CLOCKS_DIFFER_SECONDS for moment in moments)
        return is_ahead or bool(self.values("wait_minutes"))

    def says_only(self, *cues: CueName) -> bool:
        """Each of its words is a value, harmless, or a word of these cues."""
        clauses = (clause for own in self.statements for clause in own.clauses if clause.kind != "harmless")
        words = list[str]()
        for clause in clauses:
            words += (word.text for word in clause.words if not word.means("there", "now"))
            words += (self.statements[0].parse.text(verb.parts) for verb in clause.verbs if verb.name)
        is_vague = self.values("number") or any(value.role in ("after", "before") for value in self.values("time"))
        return not is_vague and all(self.desk.line.cues.has_word(cues, word) for word in words)

    def tells_of(self, cue: CueName) -> bool:
        return any(sign.name is cue and sign.clear for sign in self.signs)

    def evidence(self, rule: ReleaseRule) -> ReleaseEvidence:
        source = next((part.exchange for part in self.parts if part.exchange), f"{self.heard.id}.")
        amended = self.desk.corrections.get(self.heard.id)
        by = ENTERED if self.heard.speaker == ENTERED else amended.by if amended else ""
        return ReleaseEvidence(rule=rule, source=source, transmission=self.heard.id, party=self.heard.speaker, by=by)


def _stretch_of_train(desk: Desk, number: str) -> Route:
    """Where it is, or else the section that it has just come through."""
    train, paths = desk.train(number), desk.paths(number)
    if paths:
        return tuple(end for path in paths for end in (path.held[0], path.held[-1]))
    if train.position not in desk.line.index:
        return ()
    return desk.line.track.station_behind(train.position, train.came or runs.direction_of(desk, number)), train.position


def _closed_by(report: _PlainWords, kind: OccurrenceKind) -> Route:
    """Vehicles that nobody drives may be on either side of the only place named, and anywhere if none is."""
    line = report.desk.line
    named = [place for place in report.places if place in line.index]
    ends = {*named, *(_stretch_of_train(report.desk, report.train) if kind == "divided" or not named else ())}
    if len(ends) == 1:
        ends |= {route[-1] for way in (ODD, EVEN) for route in line.track.ways_out(min(ends), way)}
    on_the_main_line = [place for place in line.track.chains[0] if place in ends or not ends]
    on_branches = [place for place in line.index if place not in line.track.chains[0] and (place in ends or not ends)]
    return tuple(dict.fromkeys((*on_the_main_line[:1], *on_the_main_line[-1:], *on_branches)))


def _occurrence(report: _PlainWords, kind: OccurrenceKind, subject: str = "") -> Occurrence:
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


def _why_it_stays_closed(report: _PlainWords, claim: Claim) -> Shortfall | None:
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


def _end_closure(report: _PlainWords, told: Occurrence, ending: Ending) -> None:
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


def _note_end(report: _PlainWords, told: Occurrence) -> None:
    exchange = next((part.exchange for part in report.parts if part.exchange), "")
    ending = Ending(at=report.desk.now, how="reported", by=told.name or told.party, exchange=exchange)
    if told.kind in occurrences.CLOSING:
        if not (report.is_echo or report.is_of_the_future):
            _end_closure(report, told, ending)
    elif report.may_free:
        occurrences.end_reported(report.desk, told, ending)
        if told.kind == "breakdown":
            _going_on(report)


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
    return names_them and _are_secured(desk, "runaway", signs_of(desk, [statement]))


def _is_of_a_relief(report: _PlainWords) -> bool:
    """`A 9541 segélygépként jöhet` tells of no second breakdown."""
    failed = {breakdown.train for breakdown in report.desk.standing("breakdown")}
    is_sent = any(part.fields.get("train") == report.named_train for part in report.parts)
    return report.tells_of(CueName.RELIEF) and bool(failed) and is_sent and report.named_train not in failed


def _note(report: _PlainWords, sign: Sign, kind: OccurrenceKind) -> None:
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
        _stopped(report)
    occurrences.begin(desk, new, doubtful=not sign.clear)


def _stopped(report: _PlainWords) -> None:
    if report.desk.paths(report.train):
        known = report.desk.train(report.train).stopped_at or "?"
        trains.stop_on_the_line(report.desk, report.train, next((v.value for v in report.values("chainage")), known))


def _going_on(report: _PlainWords) -> None:
    if report.may_free and report.train in report.desk.trains:
        trains.go_on(report.desk, report.train)


def _moved_over(report: _PlainWords) -> None:
    if report.may_free and report.train in report.desk.trains:
        report.desk.update_train(report.train, aside=True)
        releases.moved_aside(report.desk, report.desk.train(report.train).run, report.evidence("moved_aside"))


def _signal_failed(report: _PlainWords) -> None:
    """VU 23 7.11.1: the train has stopped there, and its authority reaches no further."""
    desk, train = report.desk, report.desk.train(report.train)
    from_the_crew = parties.role_of(desk, report.heard.speaker) in (CREW, "") and not report.is_echo
    given = [path for path in desk.paths(train.number) if path.kind == "authority" and not path.is_void]
    if not (from_the_crew and given):
        return
    place = desk.line.track.places[given[-1].held[-1]]
    if place.sprung_points and set(report.places) <= {place.name}:
        table.set_terms(desk, given[-1], given[-1].terms.but(limit="signal"))
        desk.update_train(train.number, failed_signal=place.name)
        trains.stop_at_signal(desk, train.number, place.name, f"{report.heard.id}.")


def _says_where_it_stands(report: _PlainWords) -> None:
    """F.2 15.7.6: its crew has read a withdrawal back, and says only now that the train has not left."""
    desk, number, speaker = report.desk, report.train, report.heard.speaker
    if not any(path.is_void for path in desk.paths(number)):
        return
    clauses = [clause for own in report.statements for clause in own.clauses if clause.kind != "harmless"]
    is_plain = all(clause.kind in ("position", "standing") or not (clause.words or clause.verbs) for clause in clauses)
    place = whereabouts.rear_of(desk, number)
    can_know = speaker in (CREW, place) or parties.train_of(speaker) == number
    says_it = report.places == (place,) and any(clause.kind == "position" for clause in clauses)
    is_clear = all(value.clear for value in report.statements[0].parse.values) and not report.heard.holes
    if says_it and is_plain and is_clear and can_know and holding.says_where_it_stands(desk, number, place):
        holding.stands_at(desk, number, place, report.evidence("withdrawal"))


def _suggests_an_arrival(report: _PlainWords) -> None:
    """`Szerintem megérkezett` is no message, and only proposes the release."""
    desk, said = report.desk, report.statements[0]
    if report.parts or len(report.places) != 1 or report.places[0] not in desk.line.index:
        return
    arriving = {verb for own in desk.line.templates.values() if own.entry.effect == "arrival" for verb in own.verbs}
    verbs = (verb for clause in said.clauses for verb in clause.verbs if not (verb.negated or verb.asked))
    is_at_the_signal = any(value.value == "signal" for value in report.values("limit"))
    if any(verb.name in arriving for verb in verbs) and not (said.markers & {"asks", "small_talk"} or is_at_the_signal):
        for path in desk.paths(report.named_train):
            if whereabouts.last_place_passed(desk.line, path, report.places[0]):
                table.propose(desk, path, "not_plain", report.places[0])


def _points_checked(report: _PlainWords) -> None:
    waiting = [train.number for train in report.desk.trains.values() if train.failed_signal]
    meant = [number for number in waiting if number == report.named_train or not report.named_train]
    if report.may_free and len(meant) == 1:
        report.desk.update_train(meant[0], failed_signal="")


def _crossing_changed(report: _PlainWords) -> None:
    numbers = {report.train, *(value.value for value in report.values("train"))} - {""}
    for number in numbers if len(numbers) == 2 else ():
        changed = {*report.desk.train(number).changed_crossings, *numbers} - {number}
        report.desk.update_train(number, changed_crossings=tuple(sorted(changed)))


def _extra_train(report: _PlainWords) -> None:
    if report.named_train and runs.is_unlisted(report.desk, report.named_train):
        runs.add(report.desk, report.named_train, report.statements[-1].name or report.heard.speaker)


def _cancelled(report: _PlainWords) -> None:
    if report.may_free and report.named_train and not report.desk.paths(report.named_train):
        runs.cancel(report.desk, report.named_train, report.statements[-1].name or report.heard.speaker)


_ABOUT_A_TRAIN: dict[CueName, Callable[[_PlainWords], None]] = {
    CueName.SIGNAL_FAILED: _signal_failed,
    CueName.POINTS_CHECKED: _points_checked,
    CueName.STOPPED: _stopped,
    CueName.GOING_ON: _going_on,
    CueName.MOVED_OVER: _moved_over,
    CueName.CROSSING_CHANGED: _crossing_changed,
    CueName.CANCELLED: _cancelled,
}


def _note_who_is_told(report: _PlainWords) -> None:
    """A train knows of a crossing once it has been named together with the other train."""
    told, others = report.train, {value.value for value in report.values("train")} - {report.train}
    if others and told in report.desk.trains and not others <= set(report.desk.trains[told].told_of):
        report.desk.update_train(told, told_of=tuple(sorted({*report.desk.trains[told].told_of, *others}))[-8:])


def _note_restrictions(report: _PlainWords) -> None:
    """An order that gives a speed for a stretch tells of a restriction of the track (F.2 17.1.5)."""
    desk = report.desk
    for part in report.parts:
        exchange = desk.exchanges.get(part.exchange or "")
        if exchange and part.role == "message" and exchange.kind == "order" and "speed" in part.fields:
            restriction = occurrences.of_message(desk, exchange, "speed_restriction")
            is_of_the_track = desk.template_of(exchange).entry.effect not in _OF_ONE_TRAIN_ONLY
            if is_of_the_track and "limit" not in part.fields and (restriction.places or restriction.chainage):
                occurrences.begin(desk, restriction)


def signs_of(desk: Desk, statements: Sequence[Statement]) -> list[Sign]:
    return desk.line.cues.find(statements[0].parse.terms) if statements else []


def announce(desk: Desk, heard: Heard, statements: Sequence[Statement], signs: Sequence[Sign]) -> None:
    """Before the messages, so that an extra train is not queried in the very breath that announces it."""
    report = _PlainWords(desk, heard, statements, (), signs)
    if any(sign.name is CueName.EXTRA_TRAIN for sign in signs):
        _extra_train(report)
    failed = {breakdown.train for breakdown in desk.standing("breakdown", "divided")} if signs else set()
    if failed and report.tells_of(CueName.RELIEF) and report.named_train not in ("", *failed):
        desk.update_train(report.named_train, is_relief=True)


def heed(
    desk: Desk, heard: Heard, statements: Sequence[Statement], parts: Sequence[Part], signs: Sequence[Sign]
) -> None:
    if not statements:
        return
    report = _PlainWords(desk, heard, statements, parts, signs)
    for sign in signs:
        if kind := next((kind for kind in get_args(OccurrenceKind) if kind == sign.name), None):
            _note(report, sign, kind)
        elif sign.name in _ABOUT_A_TRAIN:
            _ABOUT_A_TRAIN[sign.name](report)
    _note_restrictions(report)
    _says_where_it_stands(report)
    _suggests_an_arrival(report)
    if len(report.values("train")) > 1 or any(value.role == "met" for value in report.values("train")):
        _note_who_is_told(report)
