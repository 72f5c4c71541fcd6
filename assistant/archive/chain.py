"""The hash chain. Each entry holds an event or an act, and the digest of every row that it wrote."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from assistant.archive.database import raise_format, transaction

GENESIS = "0" * 64
Cell = str | int | float | None


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()


def row_digest(row: Mapping[str, Cell]) -> str:
    """SQLite hands 3 back as 3.0 from a REAL column, so numbers are digested in one form."""
    cells = {name: float(cell) if isinstance(cell, int) and abs(cell) < 2**53 else cell for name, cell in row.items()}
    return digest_of(json.dumps(cells, sort_keys=True, default=repr))[:32]


def link(previous: str, seq: int, kind: str, line: str, stream: str, n: int | None, at: float, digest: str) -> str:
    return digest_of(json.dumps([previous, seq, kind, line, stream, n, float(at), digest], default=repr))


def head(db: sqlite3.Connection) -> tuple[int, str]:
    row = db.execute("SELECT seq, hash FROM chain ORDER BY seq DESC LIMIT 1").fetchone()
    return (row[0], row[1]) if row else (0, GENESIS)


@dataclass
class ChainEntry:
    """An entry being written. Rows of chained tables are changed only through one."""

    db: sqlite3.Connection
    seq: int
    body: dict[str, object] = field(default_factory=dict)
    rows: dict[str, str | None] = field(default_factory=dict)

    def put(self, table: str, **cells: Cell) -> None:
        cells["entry"] = self.seq
        self.db.execute(f"DELETE FROM {table} WHERE id = ?", (cells["id"],))  # REPLACE would skip the triggers
        self.db.execute(
            f"INSERT INTO {table} ({', '.join(cells)}) VALUES ({', '.join('?' * len(cells))})", [*cells.values()]
        )
        self.rows[f"{table}/{cells['id']}"] = row_digest(cells)

    def delete(self, table: str, key: Cell) -> None:
        self.db.execute(f"DELETE FROM {table} WHERE id = ?", (key,))
        self.rows[f"{table}/{key}"] = None


@contextmanager
def append(
    db: sqlite3.Connection, kind: str, at: float, line: str = "", event: tuple[str, int] | None = None
) -> Iterator[ChainEntry]:
    """`event` is the stream and the number within it, for an entry that holds an event."""
    with transaction(db):
        last, previous = head(db)
        raise_format(db)
        entry = ChainEntry(db, last + 1)
        yield entry
        body = json.dumps(entry.body | {"rows": entry.rows}, ensure_ascii=False, separators=(",", ":"))
        stream, n = event or ("", None)
        fixed = entry.seq, kind, line, stream, n, at, digest_of(body)
        db.execute(
            "INSERT INTO chain (seq, kind, line, stream, n, at, digest, body, hash) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (*fixed, body, link(previous, *fixed)),
        )
