"""Which code and which version of a line judged each entry of the log."""

import hashlib
import json
from functools import cache
from pathlib import Path
from sqlite3 import Connection

from assistant.dispatch.upkeep.relocating import Relocation
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import rebuild_line
from assistant.phrasebook.words.remarks import KEYS_MODEL, REMARK_MODEL

_JUDGING_CODE = ("language/**/*.py", "phrasebook/**/*.py", "dispatch/**/*.py", "audio/voiceprint.py")


@cache
def code_digest(
    package: Path = Path(__file__).parents[1], weights: tuple[Path, ...] = (REMARK_MODEL, KEYS_MODEL)
) -> str:
    """Of the code that judges, and of the weights that it judges with."""
    sources = sorted(path for pattern in _JUDGING_CODE for path in package.glob(pattern))
    return hashlib.sha256(b"".join(path.read_bytes() for path in (*sources, *weights))).hexdigest()[:12]


def rules_of(line: Line) -> str:
    """Names the code and the phrasebook that judge an event. Only under the same does a replay give the same."""
    return f"{code_digest()}:{line.version}"


class Versions:
    """A stored authority counts the places of the version that judged it, which may not be today's."""

    def __init__(self, db: Connection, line: Line) -> None:
        self._db, self._line = db, line
        self._relocations: dict[str, Relocation] = {}

    def _rules_at(self, entry: int) -> str:
        """Formats 1 and 2 name no rules. There the version is the one that was noted last before the entry."""
        row = self._db.execute("SELECT json_extract(body, '$.rules') FROM chain WHERE seq = ?", (entry,)).fetchone()
        if row and row[0]:
            return str(row[0])
        query = "SELECT body FROM chain WHERE kind = 'line' AND n IS NULL AND seq < ? AND line = ? ORDER BY seq DESC"
        row = self._db.execute(query, (entry, self._line.id)).fetchone()
        return f":{next(iter(json.loads(row[0])['rows'])).rpartition('@')[2]}" if row else ""

    def from_rules(self, rules: str) -> Relocation:
        version = rules.partition(":")[2]
        if version not in self._relocations:
            row = self._db.execute("SELECT texts FROM lines WHERE id = ?", (f"{self._line.id}@{version}",)).fetchone()
            is_another = row and version != self._line.version
            old = rebuild_line(self._line.id, tuple(json.loads(row[0]))) if is_another else self._line
            self._relocations[version] = Relocation(old, self._line)
        return self._relocations[version]

    def from_entry(self, entry: int) -> Relocation:
        return self.from_rules(self._rules_at(entry))
