"""The review desk's queue: every alert, and a sample of the ticks and of the speech that got no verdict."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from pydantic import Field

from assistant.archive import reading
from assistant.archive.annotations.verdicts import Reviewable, day_of, reviewables
from assistant.archive.reading import Period
from assistant.archive.search import Hit
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Alert
from assistant.language.words import Record
from assistant.phrasebook.line import Line
from assistant.review.marks import Finding, ReviewMark, best_text

USUAL_SHARE = 0.1
FEWEST_A_DAY = 10  # of the ticks, and as many of the speech


class ReviewedTurn(Record):
    hit: Hit
    text: str = Field(description="Its words as they were last corrected, or else as they were heard")

    @classmethod
    def of(cls, archive: Archive, hit: Hit) -> "ReviewedTurn":
        return cls(hit=hit, text=best_text(archive, hit.transmission))


class QueueItem(Record):
    about: Reviewable
    finding: Finding | None
    turns: list[ReviewedTurn]
    alert: Alert | None = None
    say: str = Field("", description="Of a tick: the message that was confirmed, in its prescribed wording")


class ReviewQueue(Record):
    items: list[QueueItem] = Field(description="The oldest first")
    waiting: int
    marked: int


def lot_of(key: str) -> float:
    """From 0 to 1. It is the same at every drawing, and depends on nothing that a person chooses or hears."""
    return int.from_bytes(hashlib.sha256(key.encode()).digest()[:6]) / 2**48


def sample_of(line: Line, found: Iterable[Reviewable], share: float) -> Iterator[Reviewable]:
    groups = defaultdict[tuple[str, date], list[Reviewable]](list)
    for own in found:
        groups[own.kind, day_of(line, own.at)].append(own)
    for (kind, _), group in groups.items():
        for rank, own in enumerate(sorted(group, key=lambda own: lot_of(own.id))):
            if kind == "alert" or rank < FEWEST_A_DAY or lot_of(own.id) < share:
                yield own


def turns_of(archive: Archive, numbers: Iterable[int]) -> list[ReviewedTurn]:
    hits = filter(None, (reading.find(archive, number) for number in numbers))
    return [ReviewedTurn.of(archive, hit) for hit in hits]


def _item(archive: Archive, about: Reviewable, finding: Finding | None) -> QueueItem:
    key = about.id.partition(":")[2]
    exchange = reading.exchange(archive, key) if about.kind == "tick" else None
    return QueueItem(
        about=about,
        finding=finding,
        turns=turns_of(archive, about.transmissions),
        alert=reading.record(archive, "alerts", key, Alert) if about.kind == "alert" else None,
        say=exchange.say if exchange else "",
    )


def queue(
    archive: Archive, line: Line, period: Period, share: float, finding: Finding | None, limit: int
) -> ReviewQueue:
    """Its items are those that wait, or those with this `finding`."""
    marks, found = {own.id: own.finding for own in ReviewMark.within(archive, period)}, [*reviewables(archive, period)]
    waiting = [own for own in sample_of(line, found, share) if own.id not in marks]
    listed = [own for own in found if marks.get(own.id) == finding] if finding else waiting
    items = [_item(archive, own, finding) for own in sorted(listed, key=lambda own: (own.at, own.id))[:limit]]
    return ReviewQueue(items=items, waiting=len(waiting), marked=len(marks))
