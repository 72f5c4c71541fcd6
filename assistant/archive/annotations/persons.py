"""What the archive holds on one account. Speech on a radio channel is tied to no account."""

import json
import time
from typing import Any

from assistant.archive.annotations.kept import Annotation
from assistant.archive.search import Hit, hit_of
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Transmission


class Erasure(Annotation):
    """No model learns from what this account said before it. Its `id` is the account's name."""

    kind_of_row = "erasures"


def is_erased(archive: Archive, said: Transmission) -> bool:
    erasure = Erasure.find(archive, said.caller.account) if said.caller else None
    return erasure is not None and said.at <= erasure.at


def erase_lessons(archive: Archive, name: str, who: str) -> None:
    latest = max([time.time(), *(hit.transmission.at for hit in transmissions_of(archive, name))])
    Erasure(id=name, line="", at=latest).keep(archive)
    archive.log_access("erase", who, name)


def transmissions_of(archive: Archive, name: str) -> list[Hit]:
    """Those that the account spoke by push-to-talk, or entered by hand."""
    query = """SELECT * FROM transmissions
               WHERE ? IN (json_extract(body, '$.caller.account'), json_extract(body, '$.entered_by'))
               ORDER BY position"""
    return [hit_of(archive, row) for row in archive.db.execute(query, (name,)).fetchall()]


def acts_of(archive: Archive, name: str) -> list[dict[str, Any]]:
    """Its decisions, playbacks, exports and marks, and the shifts that it was handed."""
    query = """SELECT kind, line, at, json_remove(body, '$.rows', '$.rules', '$.event.timetable') FROM chain
               WHERE body IS NOT NULL AND ? IN (json_extract(body, '$.event.by'), json_extract(body, '$.event.to'),
                                                json_extract(body, '$.who'), json_extract(body, '$.kept.by'))
               ORDER BY seq"""
    rows = archive.db.execute(query, (name,))
    return [{"kind": kind, "line": line, "at": at} | json.loads(body) for kind, line, at, body in rows]
