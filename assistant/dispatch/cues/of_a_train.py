"""What plain words tell of one train: that it has stopped, moved over, or been told of a crossing."""

from collections.abc import Callable

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.cues.plain_words import PlainWords
from assistant.dispatch.readback import parties
from assistant.dispatch.traffic import holding, runs, trains
from assistant.phrasebook.book.schema import CueName
from assistant.phrasebook.line import CREW


def stopped(report: PlainWords) -> None:
    if report.desk.paths(report.train):
        known = report.desk.train(report.train).stopped_at or "?"
        trains.stop_on_the_line(report.desk, report.train, next((v.value for v in report.values("chainage")), known))


def going_on(report: PlainWords) -> None:
    if report.may_free and report.train in report.desk.trains:
        trains.go_on(report.desk, report.train)


def _moved_over(report: PlainWords) -> None:
    if report.may_free and report.train in report.desk.trains:
        report.desk.update_train(report.train, aside=True)
        releases.moved_aside(report.desk, report.desk.train(report.train).run, report.evidence("moved_aside"))


def _signal_failed(report: PlainWords) -> None:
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


def says_where_it_stands(report: PlainWords) -> None:
    """F.2 15.7.6: its crew has read a withdrawal back, and says only now that the train has not left."""
    desk, number, speaker = report.desk, report.train, report.heard.speaker
    if not any(path.is_void for path in desk.paths(number)):
        return
    clauses = [clause for own in report.statements for clause in own.clauses if clause.kind != "harmless"]
    is_plain = all(clause.kind in ("position", "standing") or not (clause.words or clause.verbs) for clause in clauses)
    place = whereabouts.standing_place(desk, number)
    can_know = speaker in (CREW, place) or parties.train_of(speaker) == number
    says_it = report.places == (place,) and any(clause.kind == "position" for clause in clauses)
    is_clear = all(value.clear for value in report.statements[0].parse.values) and not report.heard.holes
    if says_it and is_plain and is_clear and can_know and holding.says_where_it_stands(desk, number, place):
        holding.stands_at(desk, number, place, report.evidence("withdrawal"))


def suggests_an_arrival(report: PlainWords) -> None:
    """`Szerintem megérkezett` is no message, and only proposes the release."""
    desk, said = report.desk, report.statements[0]
    if report.parts or len(report.places) != 1 or report.places[0] not in desk.line.index:
        return
    arriving = {verb for own in desk.line.templates.values() if own.entry.effect == "arrival" for verb in own.verbs}
    verbs = (verb for clause in said.clauses for verb in clause.verbs if not (verb.negated or verb.asked))
    is_at_the_signal = any(value.value == "signal" for value in report.values("limit"))
    if any(verb.name in arriving for verb in verbs) and not (said.markers & {"asks", "chat"} or is_at_the_signal):
        for path in desk.paths(report.named_train):
            if whereabouts.last_place_passed(desk.line, path, report.places[0]):
                table.propose(desk, path, "not_plain", report.places[0])


def _points_checked(report: PlainWords) -> None:
    waiting = [train.number for train in report.desk.trains.values() if train.failed_signal]
    meant = [number for number in waiting if number == report.named_train or not report.named_train]
    if report.may_free and len(meant) == 1:
        report.desk.update_train(meant[0], failed_signal="")


def _crossing_changed(report: PlainWords) -> None:
    numbers = {report.train, *(value.value for value in report.values("train"))} - {""}
    for number in numbers if len(numbers) == 2 else ():
        changed = {*report.desk.train(number).changed_crossings, *numbers} - {number}
        report.desk.update_train(number, changed_crossings=tuple(sorted(changed)))


def extra_train(report: PlainWords) -> None:
    if report.named_train and runs.is_unlisted(report.desk, report.named_train):
        runs.add(report.desk, report.named_train, report.statements[-1].name or report.heard.speaker)


def _cancelled(report: PlainWords) -> None:
    run = runs.run_of(report.desk, report.named_train)
    if report.may_free and run and not report.desk.paths(run.train):
        runs.cancel(report.desk, run, report.statements[-1].name or report.heard.speaker)


def note_who_is_told(report: PlainWords) -> None:
    """A train knows of a crossing once it has been named together with the other train."""
    told, others = report.train, {value.value for value in report.values("train")} - {report.train}
    if others and told in report.desk.trains and not others <= set(report.desk.trains[told].told_of):
        report.desk.update_train(told, told_of=tuple(sorted({*report.desk.trains[told].told_of, *others}))[-8:])


ABOUT_A_TRAIN: dict[CueName, Callable[[PlainWords], None]] = {
    CueName.SIGNAL_FAILED: _signal_failed,
    CueName.POINTS_CHECKED: _points_checked,
    CueName.STOPPED: stopped,
    CueName.GOING_ON: going_on,
    CueName.MOVED_OVER: _moved_over,
    CueName.CROSSING_CHANGED: _crossing_changed,
    CueName.CANCELLED: _cancelled,
}
