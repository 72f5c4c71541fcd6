"""What the archive is known to lack. A loss is told of until somebody has accepted it."""

import json
import time
from collections.abc import Collection
from datetime import datetime, tzinfo
from typing import Literal

from assistant.archive.annotations.kept import Annotation
from assistant.archive.annotations.outages import last_written
from assistant.archive.database import transaction
from assistant.archive.store import Archive

LossCause = Literal["unstored", "replaced"]
_CAUSES = {"unstored": "the disk refused it", "replaced": "archive.db was removed, or replaced by an older one"}


class LostSpan(Annotation):
    """Of every line."""

    kind_of_row = "losses"

    cause: LossCause
    until: float
    found_at: float
    accepted_by: str = ""

    @classmethod
    def found(cls, cause: LossCause, since: float, until: float) -> "LostSpan":
        return cls(id=f"{cause}/{since:.3f}", line="", at=since, cause=cause, until=until, found_at=time.time())

    def times(self, zone: tzinfo) -> str:
        return " – ".join(f"{datetime.fromtimestamp(at, zone):%Y-%m-%d %H:%M:%S %Z}" for at in (self.at, self.until))

    def sentence(self, zone: tzinfo) -> str:
        return f"what was said and decided in {self.times(zone)} is lost, for {_CAUSES[self.cause]}"


class LostRecordings(Annotation):
    """Those that were missing when somebody accepted it."""

    kind_of_row = "lost_recordings"

    recordings: tuple[int, ...]


def lost_spans(archive: Archive) -> list[LostSpan]:
    return LostSpan.of_line(archive, "")


def unaccepted(archive: Archive) -> list[LostSpan]:
    return [span for span in lost_spans(archive) if not span.accepted_by]


def cut_off(archive: Archive) -> tuple[float, float] | None:
    """The span that a server wrote, and that this archive does not hold."""
    if not (written := last_written(archive.folder)):
        return None
    if archive.db.execute("SELECT 1 FROM chain WHERE seq = ? AND hash = ?", (written.seq, written.hash)).fetchone():
        return None
    (last,) = archive.db.execute("SELECT max(at) FROM chain WHERE n IS NOT NULL AND stream = line").fetchone()
    return min(last or written.since, written.until), written.until


def _rows(archive: Archive, recordings: Collection[int]) -> dict[int, str]:
    query = "SELECT id, path FROM recordings WHERE id IN (SELECT value FROM json_each(?))"
    return dict(archive.db.execute(query, (json.dumps(list(recordings)),)).fetchall())


def missing_recordings(archive: Archive, among: Collection[int]) -> dict[int, str]:
    """With their paths. One that expires meanwhile is not missing, and nor is one whose loss has been accepted."""
    gone = {key for key, path in _rows(archive, among).items() if not (archive.folder / path).is_file()}
    accepted = (own.recordings for own in LostRecordings.of_line(archive, ""))
    return _rows(archive, gone.difference(*accepted)) if gone else {}


def accept(archive: Archive, who: str) -> tuple[int, int]:
    """Returns how many spans and recordings that were."""
    spans, now = unaccepted(archive), time.time()
    missing = missing_recordings(archive, [key for (key,) in archive.db.execute("SELECT id FROM recordings")])
    with transaction(archive.db):
        for span in spans:
            span.but(accepted_by=who).keep(archive)
        if missing:
            LostRecordings(id=f"{now:.3f}", line="", at=now, recordings=tuple(missing)).keep(archive)
        if spans or missing:
            archive.log_access("accept", who, f"{len(spans)} spans, {len(missing)} recordings")
    return len(spans), len(missing)
