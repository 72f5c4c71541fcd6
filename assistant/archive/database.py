"""The archive's SQLite file: its schema, its version and its transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from assistant.errors import DiskError, VetelError
from assistant.files.durable import make_folder

FORMAT = 10  # each format's rows and events may hold more than the last one's, and the chained tables are the same
INDEX_VERSION = 1  # raise it when `terms` would give other terms for the same words
FILE = "archive.db"
_APPLICATION_ID = 0x5645_544C
BUSY_SECONDS = 10

# `entry` in each table is the chain entry that last wrote the row. A `stream` is one run of the pipeline:
# a line's live work, or one import.
_SCHEMA = """
CREATE TABLE chain (seq INTEGER PRIMARY KEY, kind TEXT NOT NULL, line TEXT NOT NULL, stream TEXT NOT NULL, n INTEGER,
                    at REAL NOT NULL, body TEXT, digest TEXT NOT NULL, hash TEXT NOT NULL);
CREATE UNIQUE INDEX chain_events ON chain (stream, n) WHERE n IS NOT NULL;
CREATE INDEX chain_other ON chain (kind, seq) WHERE n IS NULL;
CREATE TABLE recordings (id INTEGER PRIMARY KEY, line TEXT, stream TEXT, at REAL, seconds REAL, channel TEXT,
                         speaker TEXT, marks TEXT, path TEXT, sha256 TEXT, done INTEGER, entry INTEGER);
CREATE INDEX recordings_time ON recordings (stream, at);
CREATE INDEX recordings_waiting ON recordings (stream) WHERE NOT done;
CREATE TABLE transmissions (id INTEGER PRIMARY KEY, position INTEGER UNIQUE, line TEXT, stream TEXT, at REAL,
                            recording INTEGER, start REAL, model TEXT, phrasebook TEXT, body TEXT, terms TEXT,
                            entry INTEGER);
CREATE TABLE records (id TEXT PRIMARY KEY, kind TEXT, line TEXT, stream TEXT, at REAL, transmission INTEGER, body TEXT,
                      entry INTEGER);
CREATE INDEX records_time ON records (kind, line, at);
CREATE INDEX records_transmission ON records (transmission) WHERE transmission IS NOT NULL;
CREATE TABLE holds (id INTEGER PRIMARY KEY, line TEXT, start REAL, stop REAL, reason TEXT, author TEXT, entry INTEGER);
CREATE TABLE lines (id TEXT PRIMARY KEY, line TEXT, texts TEXT, entry INTEGER);
CREATE TABLE imports (id TEXT PRIMARY KEY, path TEXT, entry INTEGER);
CREATE TABLE checkpoints (stream TEXT PRIMARY KEY, first INTEGER, at REAL, state TEXT);
CREATE TABLE counter (next INTEGER);
INSERT INTO counter VALUES (1);
"""
# Up to format 8, the index was of `transmissions.terms`. The chain fixes those rows, so that column stays, unread.
_INDEX = (
    "CREATE TABLE search_terms (position INTEGER PRIMARY KEY, terms TEXT, words TEXT)",
    "CREATE TABLE unindexed (position INTEGER PRIMARY KEY)",
    """CREATE INDEX IF NOT EXISTS alerts_apart ON records (kind, line, at)
       WHERE kind = 'alerts' AND transmission IS NULL""",
    "CREATE TABLE search_version (version INTEGER)",
    f"INSERT INTO search_version VALUES ({INDEX_VERSION})",
    """CREATE VIRTUAL TABLE search USING fts5 (terms, content=search_terms, content_rowid=position, detail=none,
                                              columnsize=0, tokenize="ascii tokenchars '_'")""",
    """CREATE TRIGGER terms_added AFTER INSERT ON search_terms BEGIN
         INSERT INTO search (rowid, terms) VALUES (new.position, new.terms);
         DELETE FROM unindexed WHERE position = new.position; END""",
    """CREATE TRIGGER terms_removed AFTER DELETE ON search_terms BEGIN
         INSERT INTO search (search, rowid, terms) VALUES ('delete', old.position, old.terms); END""",
    """CREATE TRIGGER transmission_added AFTER INSERT ON transmissions BEGIN
         INSERT OR IGNORE INTO unindexed VALUES (new.position); END""",
    """CREATE TRIGGER transmission_removed AFTER DELETE ON transmissions BEGIN
         DELETE FROM search_terms WHERE position = old.position;
         DELETE FROM unindexed WHERE position = old.position; END""",
)
_OLD_INDEX = ("DROP TRIGGER indexed", "DROP TRIGGER unindexed", "DROP TABLE search")
CHAINED_TABLES = ("recordings", "transmissions", "records", "holds", "lines", "imports")


def connect(path: Path, schema: str, application: int, newest: int) -> sqlite3.Connection:
    """Opens a versioned SQLite file, and lays out a new one."""
    try:
        db = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None, check_same_thread=False)
        db.row_factory = sqlite3.Row
        if not db.execute("SELECT 1 FROM sqlite_schema LIMIT 1").fetchone():
            db.execute("PRAGMA journal_mode = WAL")
            try:
                stamp = f"PRAGMA application_id = {application}; PRAGMA user_version = {newest};"
                db.executescript(f"BEGIN IMMEDIATE; {schema} {stamp} COMMIT;")
            except sqlite3.OperationalError as error:
                db.rollback()
                if "already exists" not in str(error):  # else another process has just done it
                    raise
        found, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
        db.execute("PRAGMA secure_delete = ON")
    except sqlite3.Error as error:
        raise VetelError(f"{path}: {error}") from error
    if found != application or version > newest:
        db.close()
        problem = "not a file of Vétel's" if found != application else f"format {version} needs a newer Vétel"
        raise VetelError(f"{path}: {problem}")
    return db


def open_database(folder: Path, create: bool = False) -> sqlite3.Connection:
    if create:
        make_folder(folder, 0o700)
    elif not (folder / FILE).is_file():
        raise VetelError(f"{folder}: no archive here; `vetel serve` or `vetel import` makes one")
    return connect(folder / FILE, _SCHEMA + "".join(f"{statement};" for statement in _INDEX), _APPLICATION_ID, FORMAT)


def is_damage(error: BaseException) -> bool:
    codes = (getattr(own, "sqlite_errorcode", 0) & 0xFF for own in (error, error.__cause__))
    return any(code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) for code in codes)


def has_own_index(db: sqlite3.Connection) -> bool:
    return bool(db.execute("SELECT 1 FROM sqlite_schema WHERE name = 'search_version'").fetchone())


def raise_format(db: sqlite3.Connection) -> None:
    """Before anything is written to an older archive, so that an older Vétel will refuse it and not misread it."""
    if not has_own_index(db):
        for statement in (*_OLD_INDEX, *_INDEX, "INSERT INTO unindexed SELECT position FROM transmissions"):
            db.execute(statement)
    if db.execute("PRAGMA user_version").fetchone()[0] < FORMAT:
        db.execute(f"PRAGMA user_version = {FORMAT}")


@contextmanager
def transaction(db: sqlite3.Connection) -> Iterator[None]:
    """All or nothing. A failure of the disk or the database comes out as VetelError."""
    if db.in_transaction:
        yield
        return
    try:
        db.execute("BEGIN IMMEDIATE")
        yield
        db.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        raise DiskError(error) from error
    finally:
        db.rollback()
