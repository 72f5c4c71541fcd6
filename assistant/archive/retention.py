"""Legal holds, and expiry that leaves the chain verifiable: an expired entry keeps only its digest."""

import json
import time
from dataclasses import dataclass

from assistant.archive import chain
from assistant.archive.annotations.kept import EXPIRING_ENTRY
from assistant.archive.annotations.tallies import store_tallies
from assistant.archive.database import BUSY_SECONDS, transaction
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.errors import CodedError

_BATCH = 2_000
_MERGED_PAGES, _REST_SECONDS, _WAIT_FOR_READERS_MS = 500, 0.05, 300
_WITH_WORDS = ("trains", "exchanges", "alerts", "movements", "timers", "unfinished", "floor")  # tables of the state
_EXPIRING = ("recordings", "transmissions", "records")
_HELD = """EXISTS (SELECT 1 FROM holds h
                   WHERE {0}.at BETWEEN h.start AND h.stop AND (h.line = '' OR {0}.line IN ('', h.line)))"""


@dataclass(frozen=True)
class LegalHold:
    id: int
    line: str  # "" for every line
    start: float
    stop: float
    reason: str
    author: str


def holds(archive: Archive) -> list[LegalHold]:
    return [LegalHold(*row) for row in archive.db.execute("SELECT id, line, start, stop, reason, author FROM holds")]


def place_hold(archive: Archive, line: str, span: tuple[float, float], reason: str, author: str) -> int:
    if span[0] >= span[1]:
        raise CodedError("hold_unfit", "until")
    with transaction(archive.db):
        with chain.append(archive.db, "hold", time.time(), line) as entry:
            entry.put("holds", id=entry.seq, line=line, start=span[0], stop=span[1], reason=reason, author=author)
        archive.log_access("hold", author, f"hold {entry.seq}", line)
    return entry.seq


def release_hold(archive: Archive, hold: int, author: str) -> None:
    with transaction(archive.db):
        if not (found := next((own for own in holds(archive) if own.id == hold), None)):
            raise CodedError("no_such_hold", "id", number=hold)
        with chain.append(archive.db, "hold", time.time()) as entry:
            entry.body["released_by"] = author
            entry.delete("holds", hold)
        archive.log_access("lift", author, f"hold {hold}", found.line)


def expired_span(archive: Archive, period: Period) -> tuple[float, float] | None:
    """From the first thing in the period that has expired to the last. An expired entry keeps its time and line."""
    if not archive.db.execute("SELECT 1 FROM chain WHERE kind = 'expiry' AND n IS NULL LIMIT 1").fetchone():
        return None
    query = """SELECT min(at), max(at) FROM chain
               WHERE body IS NULL AND line = ? AND at >= ? AND at < ? AND kind IN ('event', 'audio')"""
    first, last = archive.db.execute(query, (period.line, period.since, period.until)).fetchone()
    return None if first is None else (first, last)


def _expire_batch(archive: Archive, before: float, after: int) -> tuple[int, list[str], int] | None:
    """The last entry looked at, the audio files to delete, and the count of entries emptied."""
    db = archive.db
    candidates = db.execute(
        f"""SELECT seq, body FROM chain WHERE seq > ? AND at < ? AND body IS NOT NULL AND NOT {_HELD.format("chain")}
            AND kind IN ('event', 'audio', 'recognised', 'access', '{EXPIRING_ENTRY}') ORDER BY seq LIMIT ?""",
        (after, before, _BATCH),
    ).fetchall()
    if not candidates:
        return None
    expired, doomed = [], []
    deleted: list[str] = []  # the expiry entry takes over these deletions, or `verify` would miss the rows
    for seq, body in candidates:
        rows, written = [], json.loads(body)["rows"]
        for table, _, key in (name.partition("/") for name in written):
            path = "path" if table == "recordings" else "NULL"
            query = f"SELECT id, {path}, {_HELD.format(table)} FROM {table} WHERE id = ? AND entry = ?"
            rows += [(table, *row) for row in db.execute(query, (key, seq))] if table in _EXPIRING else []
        if not any(held for *_, held in rows):
            expired.append(seq)
            doomed += rows
            deleted += [name for name, digest in written.items() if digest is None]
    if expired:
        with chain.append(db, "expiry", time.time()) as entry:
            entry.body["expired"] = expired
            for table, key, _, _ in doomed:
                entry.delete(table, key)
            entry.rows |= dict.fromkeys(name for name in deleted if not _exists(archive, name))
            db.executemany("UPDATE chain SET body = NULL WHERE seq = ?", [(seq,) for seq in expired])
    return candidates[-1][0], [path for _, _, path, _ in doomed if path], len(expired)


def _exists(archive: Archive, name: str) -> bool:
    table, _, key = name.partition("/")
    return bool(archive.db.execute(f"SELECT 1 FROM {table} WHERE id = ?", (key,)).fetchone())


def _empty_checkpoints(archive: Archive, before: float) -> None:
    """A checkpoint may have been saved lately, and still hold what was said long ago."""
    archive.db.execute("UPDATE checkpoints SET state = '{}' WHERE at < ?", (before,))
    archive.db.execute(
        f"""UPDATE checkpoints SET state = json_remove(state, {", ".join(f"'$.{name}'" for name in _WITH_WORDS)})
            WHERE (SELECT at FROM chain WHERE stream = checkpoints.stream AND n = first - 1) < ?""",
        (before,),
    )


def _purge(archive: Archive) -> None:
    """FTS5 only notes a deletion. The words go when its index is merged into one, and the old pages with the WAL.

    It merges in small steps, so that a running server can write in between. A negative count begins a merge of all.
    """
    db, pages = archive.db, -_MERGED_PAGES
    while True:
        with transaction(db):
            changes = db.total_changes
            db.execute("INSERT INTO search (search, rank) VALUES ('merge', ?)", (pages,))
            is_done = db.total_changes - changes < 2
        if is_done:
            break
        pages = _MERGED_PAGES
        time.sleep(_REST_SECONDS)
    db.execute(f"PRAGMA busy_timeout = {_WAIT_FOR_READERS_MS}")  # it keeps writers out while it waits
    db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    db.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}")


def expire(archive: Archive, before: float) -> int:
    """Removes what is older than this and under no hold. Returns the number of chain entries emptied."""
    after = total = 0
    store_tallies(archive, before)
    with transaction(archive.db):
        archive.db.execute("CREATE INDEX IF NOT EXISTS chain_expired ON chain (line, at) WHERE body IS NULL")
        _empty_checkpoints(archive, before)
    while True:
        with transaction(archive.db):
            batch = _expire_batch(archive, before, after)
        if batch is None:
            break
        after, paths, count = batch
        total += count
        for path in paths:
            (archive.folder / path).unlink(missing_ok=True)
    _purge(archive)
    return total
