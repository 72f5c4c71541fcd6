"""Checks the archive against its hash chain, on a snapshot, so that a running server is not held up."""

import hashlib
import json
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC
from pathlib import Path

from assistant.archive import chain, sound
from assistant.archive.annotations import losses
from assistant.archive.annotations.losses import LostSpan
from assistant.archive.database import CHAINED_TABLES, FILE, has_own_index
from assistant.archive.store import Archive
from assistant.errors import VetelError

_LEFT_OUT_OF_THE_INDEX = """SELECT position FROM transmissions
                            EXCEPT SELECT position FROM search_terms EXCEPT SELECT position FROM unindexed"""


@dataclass(frozen=True)
class Findings:
    problems: list[str]
    head: str  # as `seq:hash`, to be kept elsewhere
    recordings: int
    accepted: tuple[str, ...] = ()  # losses that somebody has accepted


def _walk(db: sqlite3.Connection) -> Iterator[str]:
    """Checks each link, and leaves in `expected` the digest that each row should have."""
    db.execute("CREATE TABLE expected (key TEXT PRIMARY KEY, digest TEXT) WITHOUT ROWID")
    previous, last, emptied = chain.GENESIS, 0, set[int]()
    for row in db.execute("SELECT seq, kind, line, stream, n, at, digest, body, hash FROM chain ORDER BY seq"):
        seq, body = row["seq"], row["body"]
        if seq != last + 1:
            yield f"chain entries {last + 1}–{seq - 1} were removed"
        elif not isinstance(row["at"], float) or chain.link(previous, *tuple(row)[:7]) != row["hash"]:
            yield f"chain entry {seq} was changed"
        previous, last = row["hash"], seq
        if body is None:
            emptied.add(seq)
        elif chain.digest_of(str(body)) != row["digest"]:
            yield f"the contents of chain entry {seq} were changed"
        else:
            contents = json.loads(body)
            emptied.difference_update(contents.get("expired", ()))
            db.executemany("REPLACE INTO expected VALUES (?, ?)", contents["rows"].items())
    yield from (f"the contents of chain entry {seq} were removed" for seq in sorted(emptied))


def _check_rows(db: sqlite3.Connection) -> Iterator[str]:
    for table in CHAINED_TABLES:
        for row in db.execute(f"SELECT * FROM {table}"):
            key = f"{table}/{row['id']}"
            found = db.execute("DELETE FROM expected WHERE key = ? RETURNING digest", (key,)).fetchall()
            if not found or found[0][0] is None:
                yield f"{key} is not in the chain"
            elif found[0][0] != chain.row_digest(dict(row)):
                yield f"{key} was changed"
    yield from (f"{key} was removed" for (key,) in db.execute("SELECT key FROM expected WHERE digest IS NOT NULL"))
    try:
        db.execute("INSERT INTO search (search, rank) VALUES ('integrity-check', 1)")
        is_whole = not (has_own_index(db) and db.execute(_LEFT_OUT_OF_THE_INDEX).fetchone())
    except sqlite3.DatabaseError:
        is_whole = False
    if not is_whole:
        yield "the search index does not match the transmissions; `vetel archive reindex` makes it anew"


def _check_audio(db: sqlite3.Connection, archive: Archive) -> Iterator[str]:
    for key, path, digest in db.execute("SELECT id, path, sha256 FROM recordings"):
        try:
            if (
                not str(path).startswith(f"{sound.FOLDER}/")
                or hashlib.sha256((archive.folder / path).read_bytes()).hexdigest() != digest
            ):
                yield f"{path} was changed"
        except OSError as error:
            if archive.db.execute("SELECT 1 FROM recordings WHERE id = ?", (key,)).fetchone():  # not expired meanwhile
                yield f"{path} is missing" if isinstance(error, FileNotFoundError) else f"{path}: {error.strerror}"


def _check_losses(archive: Archive) -> Iterator[str]:
    cut = losses.cut_off(archive)
    for span in (*losses.unaccepted(archive), *([LostSpan.found("replaced", *cut)] if cut else [])):
        yield span.sentence(UTC)
    if orphans := archive.orphans():
        yield f"{len(orphans)} recordings in {sound.FOLDER}/ belong to an archive that is gone"
    if count := sound.count_set_apart(archive.folder):
        yield f"{count} recordings in {sound.ORPHANS}/ belong to an archive that is gone; keep them elsewhere"


def _accepted(archive: Archive) -> tuple[str, ...]:
    spans = (span for span in losses.lost_spans(archive) if span.accepted_by)
    return tuple(f"{span.sentence(UTC)}; {span.accepted_by} has accepted that" for span in spans)


def _check_head(db: sqlite3.Connection, kept: str) -> Iterator[str]:
    seq, _, digest = kept.strip().lower().partition(":")
    if not (seq.isdecimal() and len(seq) < 18 and len(digest) == len(chain.GENESIS)):
        raise VetelError(f"{kept!r} is no chain head; it looks like 1234:{'f' * 8}… with 64 hex digits")
    row = db.execute("SELECT hash FROM chain WHERE seq = ?", (int(seq),)).fetchone()
    if (row[0] if row else chain.GENESIS if not int(seq) else None) != digest:
        yield f"the chain does not hold the head that was kept, at entry {seq}: it was cut short or rewritten"


def verify(archive: Archive, kept_head: str | None = None) -> Findings:
    problems: list[str] = []
    with tempfile.TemporaryDirectory() as scratch, closing(sqlite3.connect(Path(scratch, FILE))) as db:
        db.row_factory = sqlite3.Row
        try:
            archive.db.backup(db)
            db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
            problems += [f"{FILE}: {row[0]}" for row in db.execute("PRAGMA integrity_check") if row[0] != "ok"]
            for found in (
                (_check_head(db, kept_head) if kept_head else ()),
                _walk(db),
                _check_rows(db),
                _check_audio(db, archive),
                _check_losses(archive),
            ):
                problems += found
            count = db.execute("SELECT count(*) FROM recordings").fetchone()[0]
            return Findings(problems, "{}:{}".format(*chain.head(db)), count, _accepted(archive))
        except sqlite3.DatabaseError as error:
            return Findings([*problems, f"{FILE} is damaged: {error}"], "", 0)
