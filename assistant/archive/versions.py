"""Which code and which version of a line judged each entry of the log."""

import ast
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
_TYPE_HINTS = ("annotation", "returns")


def _is_a_remark(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _gist(node: object) -> object:
    """What the code does, without its comments, docstrings and layout. It is the same under every Python."""
    if isinstance(node, list):
        return [_gist(own) for own in node if not _is_a_remark(own)]
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.JoinedStr):  # some versions leave empty pieces in an f-string
        return ["f", *(_gist(own) for own in node.values if getattr(own, "value", None) != "")]
    if not isinstance(node, ast.AST):
        return node
    is_a_signature = isinstance(node, ast.arg | ast.FunctionDef | ast.AsyncFunctionDef)
    fields = ((name, own) for name, own in ast.iter_fields(node) if not (is_a_signature and name in _TYPE_HINTS))
    return [type(node).__name__, {name: gist for name, own in fields if (gist := _gist(own))}]


@cache
def code_digest(
    package: Path = Path(__file__).parents[1], weights: tuple[Path, ...] = (REMARK_MODEL, KEYS_MODEL)
) -> str:
    """Of the code that judges, and of the weights that it judges with."""
    sources = sorted(path for pattern in _JUDGING_CODE for path in package.glob(pattern))
    code = json.dumps([_gist(ast.parse(path.read_bytes()).body) for path in sources], sort_keys=True).encode()
    return hashlib.sha256(b"".join([code, *(path.read_bytes() for path in weights)])).hexdigest()[:12]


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
