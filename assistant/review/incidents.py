"""An incident file: which transmissions are its exhibits, what is silenced in them, and the author's notes."""

import time
from collections.abc import Sequence
from itertools import islice

from pydantic import Field

from assistant.archive import reading, retention
from assistant.archive.annotations.kept import Annotation
from assistant.archive.database import transaction
from assistant.archive.reading import Period
from assistant.archive.search import Hit
from assistant.archive.store import Archive
from assistant.errors import CodedError
from assistant.language.words import Record
from assistant.phrasebook.line import Line
from assistant.review.conversations import of_train
from assistant.review.marks import hit_on

MOST_TRANSMISSIONS = 2_000
_HELD_AROUND_SECONDS = 120  # a recording may begin before its first word


class Silence(Record):
    start: float = Field(ge=0, le=3600, description="Seconds from the start of the transmission")
    stop: float = Field(gt=0, le=3600)


class Exhibit(Record):
    number: int = Field(description="It is given once, and stays when other exhibits come or go")
    transmission: int
    at: float
    is_included: bool = True
    silences: tuple[Silence, ...] = ()
    note: str = ""


class Incident(Annotation):
    kind_of_row = "incidents"
    holds_words = True

    until: float
    title: str = ""
    train: str = ""
    author: str
    note: str = ""
    exhibits: tuple[Exhibit, ...]
    changed: float = 0
    changed_by: str = ""

    @property
    def period(self) -> Period:
        return Period(self.line, self.at, self.until)


def said_in(archive: Archive, period: Period) -> list[Hit]:
    hits = list(islice(reading.transmissions(archive, period), MOST_TRANSMISSIONS + 1))
    if len(hits) > MOST_TRANSMISSIONS:
        raise CodedError("bundle_too_large", "until", most=MOST_TRANSMISSIONS)
    return hits


def drafted(archive: Archive, line: Line, period: Period, train: str, author: str) -> Incident:
    """With all that was said in the period, or that train's conversation. It is not stored."""
    hits = said_in(archive, period)
    chosen = (hit.transmission for hit in (of_train(archive, line, hits, train) if train else hits))
    exhibits = tuple(Exhibit(number=n, transmission=said.id, at=said.at) for n, said in enumerate(chosen, 1))
    return Incident(
        id="", line=line.id, at=period.since, until=period.until, train=train, author=author, exhibits=exhibits
    )


def _keep(archive: Archive, incident: Incident, action: str, who: str) -> Incident:
    (incident := incident.but(changed=time.time(), changed_by=who)).keep(archive)
    archive.log_access(action, who, f"incident {incident.id}", incident.line)
    return incident


def open_incident(archive: Archive, draft: Incident, title: str) -> Incident:
    """Its period is put under a legal hold, whose number the file shares."""
    span = draft.at - _HELD_AROUND_SECONDS, draft.until + _HELD_AROUND_SECONDS
    with transaction(archive.db):
        number = retention.place_hold(archive, draft.line, span, title, draft.author)
        return _keep(archive, draft.but(id=str(number), title=title), "open", draft.author)


def find_incident(archive: Archive, line: str, key: str) -> Incident:
    if (incident := Incident.find(archive, key)) is None or incident.line != line:
        raise CodedError("no_such_incident", "id")
    return incident


def write_note(archive: Archive, line: str, key: str, note: str, who: str) -> None:
    with transaction(archive.db):
        _keep(archive, find_incident(archive, line, key).but(note=note), "edit", who)


class ExhibitChange(Record):
    """What is null stays as it is."""

    transmission: int = Field(ge=0, lt=2**62)
    is_included: bool | None = None
    silences: tuple[Silence, ...] | None = Field(None, max_length=20)
    note: str | None = Field(None, max_length=1000)


def _check_silences(silences: Sequence[Silence], hit: Hit) -> None:
    seconds = hit.transmission.end - hit.transmission.at
    if any(own.start >= own.stop or (hit.recording and own.start >= seconds) for own in silences):
        raise CodedError("silence_unfit", "start", seconds=f"{seconds:.1f}")


def change_exhibit(archive: Archive, line: str, key: str, change: ExhibitChange, who: str) -> None:
    """A transmission of the file's period that is no exhibit yet gets the next number."""
    with transaction(archive.db):
        incident, hit = find_incident(archive, line, key), hit_on(archive, line, change.transmission)
        if not incident.at <= (at := hit.transmission.at) < incident.until:
            raise CodedError("no_such_transmission", "transmission")
        _check_silences(change.silences or (), hit)
        exhibits = {own.transmission: own for own in incident.exhibits}
        new = Exhibit(number=len(exhibits) + 1, transmission=change.transmission, at=at)
        given = {name: value for name, value in change if value is not None}
        exhibits[change.transmission] = exhibits.get(change.transmission, new).but(**given)
        _keep(archive, incident.but(exhibits=tuple(exhibits.values())), "edit", who)
