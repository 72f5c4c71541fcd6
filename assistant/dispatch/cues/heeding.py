"""Acts on what a transmission reports in plain words, beside any message in it."""

from collections.abc import Sequence
from typing import get_args

from assistant.dispatch.cues import of_a_train, of_the_keys, of_the_line
from assistant.dispatch.cues.plain_words import PlainWords
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import OccurrenceKind, Part
from assistant.phrasebook.book.schema import CueName
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.words.cues import Sign


def signs_of(statements: Sequence[Statement]) -> Sequence[Sign]:
    return statements[0].parse.signs if statements else ()


def announce(desk: Desk, heard: Heard, statements: Sequence[Statement], signs: Sequence[Sign]) -> None:
    """Before the messages, so that an extra train is not queried in the very breath that announces it."""
    report = PlainWords(desk, heard, statements, (), signs)
    if any(sign.name is CueName.EXTRA_TRAIN for sign in signs):
        of_a_train.extra_train(report)
    failed = {breakdown.train for breakdown in desk.standing("breakdown", "divided")} if signs else set()
    if failed and report.tells_of(CueName.RELIEF) and report.named_train not in ("", *failed):
        desk.update_train(report.named_train, is_relief=True)


def heed(
    desk: Desk, heard: Heard, statements: Sequence[Statement], parts: Sequence[Part], signs: Sequence[Sign]
) -> None:
    if not statements:
        return
    report = PlainWords(desk, heard, statements, parts, signs)
    for sign in signs:
        if kind := next((kind for kind in get_args(OccurrenceKind) if kind == sign.name), None):
            of_the_line.note(report, sign, kind)
        elif sign.name in of_a_train.ABOUT_A_TRAIN:
            of_a_train.ABOUT_A_TRAIN[sign.name](report)
    of_the_line.note_restrictions(report)
    of_the_keys.note_their_return(report)
    of_a_train.says_where_it_stands(report)
    of_a_train.suggests_an_arrival(report)
    if len(report.values("train")) > 1 or any(value.role == "met" for value in report.values("train")):
        of_a_train.note_who_is_told(report)
