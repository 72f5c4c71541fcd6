"""What people have recorded in practice, and how their drills went. It is kept apart from the archive, and from its
backups, so that deleting it leaves no copy."""

import time
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import Self

from assistant.archive.database import connect, transaction
from assistant.archive.sound import to_flac
from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.errors import CodedError
from assistant.files.durable import write_durably
from assistant.learning.prompts import Prompt, Use

FORMAT = 1
FOLDER = "practice"
MOST_SECONDS = 3600  # of one person's readings
_APPLICATION_ID = 0x5645_5450
_SCHEMA = """
CREATE TABLE readers (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, agreed REAL NOT NULL,
                      next_prompt INTEGER NOT NULL DEFAULT 0, refused_takes INTEGER NOT NULL DEFAULT 0);
CREATE TABLE readings (id INTEGER PRIMARY KEY AUTOINCREMENT, reader INTEGER NOT NULL, line TEXT NOT NULL,
                       text TEXT NOT NULL, use TEXT NOT NULL, role TEXT NOT NULL, exchange TEXT NOT NULL,
                       seconds REAL NOT NULL, at REAL NOT NULL);
CREATE TABLE drills (reader INTEGER NOT NULL, kind TEXT NOT NULL, outcome TEXT NOT NULL, at REAL NOT NULL);
"""


@dataclass(frozen=True)
class Reader:
    id: int
    name: str
    next_prompt: int
    refused_takes: int
    readings: int
    seconds: float


@dataclass(frozen=True)
class Reading:
    path: Path
    reader: int
    line: str
    text: str
    use: Use
    role: str
    exchange: str
    seconds: float


class Readings:
    """One thread uses it at a time."""

    def __init__(self, data: Path) -> None:
        self._folder = data / FOLDER
        self._folder.mkdir(mode=0o700, exist_ok=True)
        self._db = connect(self._folder / "practice.db", _SCHEMA, _APPLICATION_ID, FORMAT)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._db.close()

    def readers(self) -> list[Reader]:
        query = """SELECT r.id, name, next_prompt, refused_takes, count(own.id), total(seconds)
                   FROM readers r LEFT JOIN readings own ON own.reader = r.id GROUP BY r.id"""
        return [Reader(*row) for row in self._db.execute(query)]

    def reader(self, name: str) -> Reader | None:
        """None if this person has not agreed."""
        return next((reader for reader in self.readers() if reader.name == name), None)

    def agree(self, name: str) -> None:
        with transaction(self._db):
            self._db.execute("INSERT OR IGNORE INTO readers (name, agreed) VALUES (?, ?)", (name, time.time()))

    def _path(self, reader: int, reading: int) -> Path:
        return self._folder / f"{reader}-{reading}.flac"

    def _move_on(self, reader: Reader, number: int) -> None:
        query = "UPDATE readers SET next_prompt = next_prompt + 1 WHERE id = ? AND next_prompt = ?"
        if not self._db.execute(query, (reader.id, number)).rowcount:
            raise CodedError("another_prompt", "prompt")

    def add(self, reader: Reader, line: str, prompt: Prompt, samples: Samples) -> None:
        if reader.seconds >= MOST_SECONDS:
            raise CodedError("too_many_readings", minutes=MOST_SECONDS // 60)
        row = reader.id, line, prompt.text, prompt.use, prompt.role, prompt.exchange, len(samples) / RATE, time.time()
        with transaction(self._db):
            self._move_on(reader, prompt.number)
            added = self._db.execute("INSERT INTO readings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", row)
            write_durably(self._path(reader.id, added.lastrowid or 0), to_flac(to_pcm(samples)))

    def skip(self, reader: Reader, number: int) -> None:
        with transaction(self._db):
            self._move_on(reader, number)

    def count_refusal(self, reader: Reader) -> None:
        with transaction(self._db):
            self._db.execute("UPDATE readers SET refused_takes = refused_takes + 1 WHERE id = ?", (reader.id,))

    def all(self) -> list[Reading]:
        rows = self._db.execute("SELECT id, reader, line, text, use, role, exchange, seconds FROM readings ORDER BY id")
        return [Reading(self._path(row["reader"], row["id"]), *row[1:]) for row in rows]

    def moments_of(self, name: str) -> list[tuple[str, float]]:
        """The line and the time of each of this person's readings."""
        query = "SELECT line, at FROM readings JOIN readers ON readers.id = reader WHERE name = ?"
        return [tuple(row) for row in self._db.execute(query, (name,))]

    def add_drill(self, reader: Reader, kind: str, outcome: str) -> None:
        with transaction(self._db):
            query = "INSERT INTO drills SELECT id, ?, ?, ? FROM readers WHERE id = ?"
            self._db.execute(query, (kind, outcome, time.time(), reader.id))

    def drills(self, reader: Reader) -> dict[str, dict[str, int]]:
        """By kind, how often each outcome came."""
        counts: dict[str, dict[str, int]] = {}
        query = "SELECT kind, outcome, count(*) FROM drills WHERE reader = ? GROUP BY kind, outcome"
        for kind, outcome, count in self._db.execute(query, (reader.id,)):
            counts.setdefault(kind, {})[outcome] = count
        return counts

    def forget(self, name: str) -> None:
        """The person's recordings, results and agreement. The files go first, which also works on a full disk."""
        if (reader := self.reader(name)) is None:
            return
        with transaction(self._db):
            for path in self._folder.glob(f"{reader.id}-*"):
                path.unlink()
            for table, column in ("readings", "reader"), ("drills", "reader"), ("readers", "id"):
                self._db.execute(f"DELETE FROM {table} WHERE {column} = ?", (reader.id,))
        self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def forget_person(data: Path, name: str) -> None:
    """When an account is removed, so that a later one of the same name finds nothing."""
    if (data / FOLDER).is_dir():
        with Readings(data) as readings:
            readings.forget(name)
