"""What a supervisor has found by listening. None of it changes a verdict, or the line's state."""

import time
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Literal

from assistant.archive import reading, terms
from assistant.archive.annotations.kept import Annotation
from assistant.archive.annotations.verdicts import Origin, Reviewable, find_reviewable, origin_of
from assistant.archive.database import transaction
from assistant.archive.search import Hit
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Transmission
from assistant.errors import CodedError
from assistant.language.words import Transcript, Word
from assistant.phrasebook.line import Line

Finding = Literal["right", "wrong", "unsure"]


class ReviewMark(Annotation):
    """Whether a verdict was right. Speech with no verdict is `wrong` if it should have had one."""

    kind_of_row = "marks"

    about: Reviewable
    finding: Finding
    by: str
    made: float
    is_lesson: bool = False


class TrueWords(Annotation):
    """What a transmission really says. It stands beside what was heard, and its `id` is the transmission's."""

    kind_of_row = "words"
    holds_words = True

    text: str
    by: str
    made: float


class NumbersHeard(Annotation):
    """Of a transmission that was listened to at the review desk."""

    kind_of_row = "numbers"

    origin: Origin
    said: int
    heard: int


def heard_text(said: Transmission) -> str:
    return " ".join(piece.text for piece in said.shown())


def best_text(archive: Archive, said: Transmission) -> str:
    """As the supervisor has corrected it, or else the dispatcher, or else as it was heard."""
    if words := TrueWords.find(archive, said.id):
        return words.text
    return said.corrections.get("text") or heard_text(said)


def _numbers_in(line: Line, words: Sequence[Word]) -> Counter[frozenset[str]]:
    return Counter(unit.terms for unit in terms.units(line, words) if unit.is_a_value and unit.term.kind != "place")


def _count_numbers(archive: Archive, line: Line, said: Transmission) -> None:
    text, heard = best_text(archive, said), _numbers_in(line, said.words)
    true = heard if text == heard_text(said) else _numbers_in(line, Transcript.of_text(text).words)
    counted = NumbersHeard(
        id=str(said.id),
        line=line.id,
        at=said.at,
        origin=origin_of(archive, (said.id,)),
        said=max(true.total(), heard.total()),  # a number that nobody said counts against it too
        heard=(true & heard).total(),
    )
    if counted != NumbersHeard.find(archive, said.id):
        counted.keep(archive)


def hit_on(archive: Archive, line: str, number: int) -> Hit:
    if (hit := reading.find(archive, number)) is None or hit.line != line:
        raise CodedError("no_such_transmission", "transmission")
    return hit


def correct_words(archive: Archive, line: Line, number: int, text: str, who: str) -> None:
    """An empty text says that no word was spoken."""
    said, text = hit_on(archive, line.id, number).transmission, " ".join(text.split())
    if text == best_text(archive, said):
        return
    with transaction(archive.db):
        TrueWords(id=str(number), line=line.id, at=said.at, text=text, by=who, made=time.time()).keep(archive)
        archive.log_access("correct", who, f"transmission {number}", line.id)
        if NumbersHeard.find(archive, number):
            _count_numbers(archive, line, said)


def mark(archive: Archive, line: Line, key: str, finding: Finding, texts: Mapping[int, str], who: str) -> None:
    """With the true words of any of its transmissions. The others are taken to have been heard rightly."""
    with transaction(archive.db):
        if not (about := find_reviewable(archive, line.id, key)):
            raise CodedError("nothing_to_review", "id")
        if not texts.keys() <= set(about.transmissions):
            raise CodedError("no_such_transmission", "texts")
        for number, text in texts.items():
            correct_words(archive, line, number, text, who)
        for hit in (reading.find(archive, number) for number in about.transmissions if finding != "unsure"):
            if hit and hit.recording:
                _count_numbers(archive, line, hit.transmission)
        made = ReviewMark(id=key, line=line.id, at=about.at, about=about, finding=finding, by=who, made=time.time())
        made.keep(archive)
