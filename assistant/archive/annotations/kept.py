"""What is kept beside the line's own records. It is in the hash chain, and no rule ever reads it."""

import time
from typing import ClassVar, Self

from assistant.archive import chain, reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.language.words import Record

EXPIRING_ENTRY = "annotation"


class Annotation(Record):
    kind_of_row: ClassVar[str]
    holds_words: ClassVar[bool] = False  # then it expires with what was said at its time

    id: str
    line: str
    at: float

    def keep(self, archive: Archive) -> None:
        """In place of the one with the same id. Where no words are held, the chain keeps every version."""
        kind, at = (EXPIRING_ENTRY, self.at) if self.holds_words else (self.kind_of_row, time.time())
        with chain.append(archive.db, kind, at, self.line) as entry:
            if not self.holds_words:
                entry.body["kept"] = self.model_dump(mode="json", exclude_defaults=True)
            entry.put(
                "records", id=f"{self.kind_of_row}/{self.id}", kind=self.kind_of_row, line=self.line, stream="",
                at=self.at, transmission=None, body=self.model_dump_json(exclude_defaults=True),
            )  # fmt: skip

    @classmethod
    def find(cls, archive: Archive, key: object) -> Self | None:
        return reading.record(archive, cls.kind_of_row, str(key), cls)

    @classmethod
    def of_line(cls, archive: Archive, line: str, since: float = 0, until: float = 1e11) -> list[Self]:
        """The oldest first."""
        query = "SELECT body FROM records WHERE kind = ? AND line = ? AND at >= ? AND at < ? ORDER BY at, entry"
        rows = archive.db.execute(query, (cls.kind_of_row, line, since, until))
        return [cls.model_validate_json(body) for (body,) in rows]

    @classmethod
    def within(cls, archive: Archive, period: Period) -> list[Self]:
        return cls.of_line(archive, period.line, period.since, period.until)
