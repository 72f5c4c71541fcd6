"""Acts on what a transmission reports in plain words, beside any message in it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Ending, Occurrence, OccurrenceKind, Part
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS
from assistant.dispatch.traffic import occurrences, runs, trains
from assistant.dispatch.traffic.sections import neighbour_behind, next_boundary
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import CREW
from assistant.phrasebook.words.cues import Sign
from assistant.phrasebook.words.roles import Value

_OF_A_TRAIN = ("breakdown", "divided")
_ORDERED = ("possession", "points_care", "speed_restriction")  # where these are a message, that says it better
_OF_ONE_TRAIN_ONLY = ("departure_notice", "authority")  # a speed in these is no restriction of the track


@dataclass(frozen=True)
class _PlainWords:
    desk: Desk
    heard: Heard
    statements: Sequence[Statement]
    parts: Sequence[Part]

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
        out = [train.number for train in self.desk.trains.values() if train.is_under_way]
        return self.named_train or at_hand or (out[0] if len(out) == 1 else "")

    @property
    def is_echo(self) -> bool:
        return any(part.role == "readback" for part in self.parts) or "acknowledge" in self.statements[0].markers

    @property
    def may_free(self) -> bool:
        """It was heard whole and clearly, and is not just the hearer's way of saying that he heard."""
        values = self.statements[0].parse.values
        is_doubted = any(part.doubtful for part in self.parts) or not all(value.clear for value in values)
        return not (self.is_echo or self.heard.holes or is_doubted)


def _stretch_of_train(desk: Desk, number: str) -> tuple[int, ...]:
    """Where it is, or else the section that it has just come through."""
    train = desk.train(number)
    if train.is_under_way:
        return train.under_way[0].origin, train.under_way[-1].to
    if (position := desk.line.index.get(train.position)) is None:
        return ()
    return neighbour_behind(desk.line, position, train.came or runs.direction_of(desk, number)), position


def _closed_by(report: _PlainWords, kind: str) -> tuple[str, ...]:
    """Vehicles that nobody drives may be on either side of the only place named, and anywhere if none is."""
    line = report.desk.line
    named = [line.index[place] for place in report.places if place in line.index]
    ends = [*named, *(_stretch_of_train(report.desk, report.train) if kind == "divided" or not named else ())]
    if len(set(ends)) == 1:
        ends += [end for way in (-1, 1) if (end := next_boundary(line, ends[0], way)) is not None]
    ends = ends or [0, len(line.places) - 1]
    return line.places[min(ends)].name, line.places[max(ends)].name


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


def _note(report: _PlainWords, sign: Sign, kind: OccurrenceKind) -> None:
    desk, new = report.desk, _occurrence(report, kind, sign.subject)
    if sign.over:
        if report.may_free:
            exchange = next((part.exchange for part in report.parts if part.exchange), "")
            ending = Ending(at=desk.now, how="reported", by=new.name or new.party, exchange=exchange)
            occurrences.end_reported(desk, new, ending)
            if kind == "breakdown":
                _going_on(report)
        return
    if kind in _ORDERED and (report.parts or report.is_echo or not (new.places or new.chainage)):
        return
    if kind == "keys_lent" and report.is_echo:
        return
    if kind in ("divided", "runaway"):
        if report.is_echo and any(desk.standing(kind)):
            return
        new = new.but(places=_closed_by(report, kind))
    if kind == "breakdown" and new.train in desk.trains and desk.trains[new.train].is_under_way:
        _stopped(report)
    occurrences.begin(desk, new, doubtful=not sign.clear)


def _stopped(report: _PlainWords) -> None:
    if (train := report.desk.trains.get(report.train)) and train.is_under_way:
        chainage = next((value.value for value in report.values("chainage")), train.stopped_at or "?")
        report.desk.update_train(train.number, stopped_at=chainage, moving=False)


def _going_on(report: _PlainWords) -> None:
    if report.may_free and report.train in report.desk.trains:
        trains.go_on(report.desk, report.train)


def _moved_over(report: _PlainWords) -> None:
    if report.may_free and report.train in report.desk.trains:
        report.desk.update_train(report.train, aside=True)


def _signal_failed(report: _PlainWords) -> None:
    """VU 23 7.11.1: the train has stopped there, and its authority reaches no further."""
    desk, train = report.desk, report.desk.train(report.train)
    from_the_crew = parties.role_of(desk, report.heard.speaker) in (CREW, "") and not report.is_echo
    if not (from_the_crew and train.is_under_way):
        return
    place = desk.line.places[train.under_way[-1].to]
    if place.sprung_points and set(report.places) <= {place.name}:
        narrowed = tuple(a.but(limit="signal") if a.place == place.name else a for a in train.authorities)
        desk.update_train(train.number, authorities=narrowed, failed_signal=place.name)
        trains.settle_at(desk, train.number, place.name, "signal")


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
    if report.may_free and report.named_train and not report.desk.train(report.named_train).is_under_way:
        runs.cancel(report.desk, report.named_train, report.statements[-1].name or report.heard.speaker)


_ABOUT_A_TRAIN: dict[str, Callable[[_PlainWords], None]] = {
    "signal_failed": _signal_failed,
    "points_checked": _points_checked,
    "stopped": _stopped,
    "going_on": _going_on,
    "moved_over": _moved_over,
    "crossing_changed": _crossing_changed,
    "cancelled": _cancelled,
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
    if any(sign.name == "extra_train" for sign in signs):
        _extra_train(_PlainWords(desk, heard, statements, ()))


def heed(
    desk: Desk, heard: Heard, statements: Sequence[Statement], parts: Sequence[Part], signs: Sequence[Sign]
) -> None:
    if not statements:
        return
    report = _PlainWords(desk, heard, statements, parts)
    for sign in signs:
        if kind := next((kind for kind in get_args(OccurrenceKind) if kind == sign.name), None):
            _note(report, sign, kind)
        elif sign.name in _ABOUT_A_TRAIN:
            _ABOUT_A_TRAIN[sign.name](report)
    _note_restrictions(report)
    if len(report.values("train")) > 1 or any(value.role == "met" for value in report.values("train")):
        _note_who_is_told(report)
