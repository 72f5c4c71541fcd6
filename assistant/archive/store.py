"""Writes to the archive. One thread uses an Archive at a time; several processes may share its folder."""

import hashlib
import json
import os
import sqlite3
import time
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import Self

from pydantic import TypeAdapter

from assistant.archive import chain, index, restoring, sound
from assistant.archive.database import open_database, transaction
from assistant.archive.versions import rules_of
from assistant.audio.recording import read_mono
from assistant.audio.samples import to_pcm
from assistant.audio.stretch import Stretch
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.events import Event
from assistant.dispatch.model.records import Alert, Change, Exchange, Movement, Occurrence, TrainRun, Transmission
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.files.durable import write_durably
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import rebuild_line

_SLOTS_A_MILLISECOND = 1024
_RECENT = 300  # transmissions
_STRETCHES = TypeAdapter(Stretch)
_KEPT = ("exchanges", "alerts", "movements", "runs", "occurrences", "claims")
_WITH_HISTORY = ("trains", "stations")


def position_of(at: float) -> int:
    """The search index is ordered by this, so that the newest hits come first without sorting."""
    return int(at * 1000) * _SLOTS_A_MILLISECOND


def _marks_of(stretch: Stretch) -> str:
    return _STRETCHES.dump_json(
        stretch, include={"marks", "holes", "seams", "resolution", "copy", "caller"}, exclude_defaults=True
    ).decode()


def stretch_of(row: sqlite3.Row) -> Stretch:
    """Format 1 wrote the marks as words. The chain fixes each row, so those stay as they are."""
    marks = json.loads(row["marks"]) if row["marks"].startswith("{") else {"marks": row["marks"].split()}
    return _STRETCHES.validate_python(
        marks | {name: row[name] for name in ("id", "at", "seconds", "speaker", "channel")}
    )


@dataclass(frozen=True)
class Logged:
    """An event with what it changed. `recording` and `model` tell where a heard one came from."""

    n: int
    event: Event
    changes: Sequence[Change]
    recording: Stretch | None = None
    model: str = ""


class Archive:
    def __init__(self, folder: Path, create: bool = False) -> None:
        self.folder = folder
        self.db = open_database(folder, create)
        self.leaves_audio_out = False  # when the disk has room for the log alone
        if create:
            sound.set_apart(folder, self.orphans())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.db.close()

    def orphans(self) -> list[Path]:
        """Audio files with numbers that this archive has never given out."""
        files = sound.stored_files(self.folder)
        (unused,) = self.db.execute("SELECT next FROM counter").fetchone()
        return [path for path in files if int(path.stem) >= unused]

    def reserve_ids(self, count: int) -> range:
        """Numbers for recordings and transmissions, unique in the whole archive."""
        with transaction(self.db):
            (stop,) = self.db.execute("UPDATE counter SET next = next + ? RETURNING next", (count,)).fetchall()[0]
        return range(stop - count, stop)

    def note_line(self, line: Line) -> None:
        """Each version of a phrasebook that judged anything is kept."""
        key = f"{line.id}@{line.version}"
        newest = self.db.execute("SELECT id FROM lines WHERE line = ? ORDER BY entry DESC", (line.id,)).fetchone()
        if not newest or newest[0] != key:
            with chain.append(self.db, "line", time.time(), line.id) as entry:
                entry.put("lines", id=key, line=line.id, texts=json.dumps(line.texts))

    def lines(self, without: Container[str] = ()) -> list[Line]:
        """The latest version of each."""
        rows = self.db.execute("SELECT line, texts, max(entry) FROM lines GROUP BY line").fetchall()
        return [rebuild_line(row[0], tuple(json.loads(row[1]))) for row in rows if row[0] not in without]

    def add_recording(self, line: str, stream: str, stretch: Stretch, pcm: bytes) -> None:
        flac, path = sound.to_flac(pcm), sound.relative_path(stretch.id, stretch.at)
        with chain.append(self.db, "audio", stretch.at, line) as entry:
            if not self.leaves_audio_out:
                write_durably(self.folder / path, flac)
            entry.put(
                "recordings", id=stretch.id, line=line, stream=stream, at=stretch.at, seconds=stretch.seconds,
                channel=stretch.channel, speaker=stretch.speaker, marks=_marks_of(stretch), path=path,
                sha256=hashlib.sha256(flac).hexdigest(), done=int(not stretch.needs_recognising),
            )  # fmt: skip

    def recordings(self, stream: str, waiting: bool = False) -> list[Stretch]:
        """All of a stream's, or those that have not been recognised."""
        condition = "stream = ? AND NOT done" if waiting else "stream = ?"
        return [
            stretch_of(row)
            for row in self.db.execute(f"SELECT * FROM recordings WHERE {condition} ORDER BY id", (stream,))
        ]

    def latest_recordings(self, stream: str, since: float, count: int) -> list[Stretch]:
        query = "SELECT * FROM recordings WHERE stream = ? AND at > ? ORDER BY at DESC LIMIT ?"
        return [stretch_of(row) for row in self.db.execute(query, (stream, since, count))][::-1]

    def has_recording(self, stream: str, stretch: Stretch) -> bool:
        """The same time and speaker may come with other audio, such as a second call of the same second."""
        query = "SELECT * FROM recordings WHERE stream = ? AND at = ? AND channel = ? AND speaker = ?"
        rows = self.db.execute(query, (stream, stretch.at, stretch.channel, stretch.speaker))
        return any((own.seconds, own.copy) == (stretch.seconds, stretch.copy) for own in map(stretch_of, rows))

    def latest_import(self, prefix: str) -> str | None:
        """The rest of the newest key that begins so."""
        query = "SELECT id FROM imports WHERE id BETWEEN ? AND ? ORDER BY entry DESC LIMIT 1"
        row = self.db.execute(query, (prefix, f"{prefix}\U0010ffff")).fetchone()
        return str(row[0]).removeprefix(prefix) if row else None

    def is_imported(self, key: str) -> bool:
        return bool(self.db.execute("SELECT 1 FROM imports WHERE id = ?", (key,)).fetchone())

    def note_import(self, key: str, path: Path) -> None:
        with chain.append(self.db, "import", time.time()) as entry:
            entry.put("imports", id=key, path=os.fsencode(path.name).decode(errors="replace"))

    def pcm(self, recording: int) -> bytes:
        row = self.db.execute("SELECT path FROM recordings WHERE id = ?", (recording,)).fetchone()
        if row is None:
            raise VetelError(f"recording {recording} is not in the archive")
        return to_pcm(read_mono(self.folder / row[0]))

    def finish_recording(self, stretch: Stretch, line: str) -> None:
        row = self.db.execute("SELECT * FROM recordings WHERE id = ?", (stretch.id,)).fetchone()
        with chain.append(self.db, "recognised", stretch.at, line) as entry:
            entry.put("recordings", **(dict(row) | {"done": 1}))

    def log(self, line: Line, stream: str, logged: Logged) -> None:
        event = logged.event
        with chain.append(self.db, "event", event.at, line.id, (stream, logged.n)) as entry:
            entry.body["event"] = event.model_dump(mode="json", exclude_defaults=True) | {"type": event.type}
            entry.body["rules"] = rules_of(line)
            shown: dict[int, Transmission | None] = {}
            for change in logged.changes:
                if isinstance(change.record, Transmission):
                    shown[change.record.id] = change.record
                elif change.table in _KEPT + _WITH_HISTORY:
                    shown = dict.fromkeys(self._keep(entry, line.id, stream, event.at, change)) | shown
            for key, transmission in shown.items():
                self._index(entry, line, stream, key, transmission, logged)

    def _keep(self, entry: chain.ChainEntry, line: str, stream: str, now: float, change: Change) -> Sequence[int]:
        """Returns the transmissions whose search terms depend on the record."""
        record, key = change.record, f"{change.table}/{change.key}"
        if change.table in _WITH_HISTORY:
            key = f"{key}/{entry.seq}"
        elif record is None:
            if change.undone:
                entry.delete("records", key)
            return ()
        entry.put(
            "records", id=key, kind=change.table, line=line, stream=stream,
            at=record.at if isinstance(record, Exchange | Alert | Movement | TrainRun | Occurrence | Claim) else now,
            transmission=record.transmission if isinstance(record, Alert) else None,
            body=record.model_dump_json(exclude_defaults=True) if record else None,
        )  # fmt: skip
        if isinstance(record, Alert) and record.transmission is not None:
            return (record.transmission,)
        return record.transmissions if isinstance(record, Exchange) else ()

    def _index(
        self, entry: chain.ChainEntry, line: Line, stream: str, key: int, new: Transmission | None, logged: Logged
    ) -> None:
        old = self.db.execute("SELECT * FROM transmissions WHERE id = ?", (key,)).fetchone()
        if (transmission := new or (old and Transmission.model_validate_json(old["body"]))) is None:
            return
        if old and (text := json.loads(old["body"]).get("machine_text")):
            transmission = transmission.but(machine_text=text)
        if old:
            row = dict(old)
        else:
            position, recording = position_of(transmission.at), logged.recording
            query = "SELECT max(position) + 1 FROM transmissions WHERE position >= ? AND position < ?"
            (free,) = self.db.execute(query, (position, position + _SLOTS_A_MILLISECOND)).fetchone()
            row = {
                "id": key, "line": line.id, "stream": stream, "at": transmission.at, "model": logged.model,
                "position": free or position,
                "recording": recording and recording.id, "start": recording and transmission.at - recording.at,
            }  # fmt: skip
        body = transmission.model_dump_json(exclude_defaults=True)
        if not old or old["body"] != body:
            entry.put("transmissions", **(row | {"phrasebook": line.version, "body": body, "terms": ""}))
        index.put(self.db, line, row["position"], transmission)

    def add_machine_text(self, line: Line, key: int, text: str) -> None:
        """Nothing is written if the transmission has expired meanwhile."""
        with transaction(self.db):
            if not (row := self.db.execute("SELECT * FROM transmissions WHERE id = ?", (key,)).fetchone()):
                return
            transmission = Transmission.model_validate_json(row["body"]).but(machine_text=text)
            with chain.append(self.db, "recognised", row["at"], line.id) as entry:
                body = transmission.model_dump_json(exclude_defaults=True)
                entry.put("transmissions", **(dict(row) | {"body": body}))
            index.put(self.db, line, row["position"], transmission)

    def log_access(self, action: str, who: str, subject: str, line: str = "") -> None:
        with chain.append(self.db, "access", time.time(), line) as entry:
            entry.body.update(action=action, who=who, subject=subject)

    def events(self, stream: str, first: int = 0) -> Iterator[tuple[int, Event | None]]:
        return restoring.events(self.db, stream, first)

    def requests(self, stream: str, first: int) -> list[str]:
        """Of the decisions, from this event on, that came with an idempotency key."""
        query = """SELECT json_extract(body, '$.event.request') AS request FROM chain
                   WHERE stream = ? AND n >= ? AND instr(body, '"request"') AND request IS NOT NULL ORDER BY n"""
        return [row[0] for row in self.db.execute(query, (stream, first))]

    def restore(self, line: Line, stream: str) -> tuple[Shift, dict[str, Transmission]]:
        """The shift as the log leaves it, and its recent transmissions as they were archived."""
        shift = restoring.restore(self.db, line, stream)
        query = "SELECT body FROM transmissions WHERE stream = ? ORDER BY position DESC LIMIT ?"
        rows = self.db.execute(query, (stream, min(shift.count, _RECENT)))
        recent = [Transmission.model_validate_json(row[0]) for row in rows]
        return shift, {str(transmission.id): transmission for transmission in reversed(recent)}
