"""Takes up a shift that other rules have judged. A verdict that was stored stays as it was given."""

import hashlib
import json
from functools import cache
from pathlib import Path
from sqlite3 import Connection
from typing import TypeVar

from assistant.dispatch.records import Alert, Exchange, Movement, Occurrence, State, Station, Timer, Train
from assistant.language.words import Record
from assistant.phrasebook.line import Line

_JUDGING_PACKAGES = ("language", "phrasebook", "dispatch")
_Row = TypeVar("_Row", bound=Record)


@cache
def _code_digest() -> str:
    sources = sorted(path for name in _JUDGING_PACKAGES for path in Path(__file__).parent.with_name(name).glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def rules_of(line: Line) -> str:
    """Names the code and the phrasebook that judge an event. Only under the same does a replay give the same."""
    return f"{_code_digest()}:{line.version}"


def were_judged_otherwise(db: Connection, line: Line, stream: str, first: int) -> bool:
    bodies = db.execute("SELECT body FROM chain WHERE stream = ? AND n >= ? AND body IS NOT NULL", (stream, first))
    return any(json.loads(body).get("rules") != rules_of(line) for (body,) in bodies)


def _bodies(db: Connection, table: str, line: Line, stream: str, since: float) -> dict[str, str | None]:
    """The latest state of each row. Trains and stations are stored with their history, where no body means gone."""
    has_history = table in ("trains", "stations")
    query = "SELECT id, body FROM records WHERE kind = ? AND line = ? AND stream = ? AND at >= ? ORDER BY "
    rows = db.execute(query + ("entry" if has_history else "at, entry"), (table, line.id, stream, since))
    return {
        key.partition("/")[2].rpartition("/")[0] if has_history else key.partition("/")[2]: body for key, body in rows
    }


def _stored(db: Connection, table: str, model: type[_Row], line: Line, stream: str, since: float) -> dict[str, _Row]:
    bodies = _bodies(db, table, line, stream, since)
    return {key: model.model_validate_json(body) for key, body in bodies.items() if body}


def _silent_trains(db: Connection, line: Line, stream: str, replayed: State, since: float) -> dict[str, Train]:
    """Those that are kept because they hold a section. One that earlier rules took off the board stays off."""
    silent = [train for train in replayed.trains.values() if train.last < since]
    bodies = _bodies(db, "trains", line, stream, min((train.last for train in silent), default=since))
    gone = {number for number, body in bodies.items() if not body}
    return {train.number: train for train in silent if train.number not in gone}


def stored_state(db: Connection, line: Line, stream: str, replayed: State) -> State:
    """The archive holds no timers and no duty, so those come from a replay, as far as they fit what was stored."""
    (last,) = db.execute("SELECT max(at) FROM chain WHERE stream = ? AND n IS NOT NULL", (stream,)).fetchone()
    since = last - line.settings.forget_hours * 3600
    stored = _stored(db, "exchanges", Exchange, line, stream, since)
    exchanges = {key: exchange for key, exchange in stored.items() if exchange.message.template in line.templates}
    alerts = {key: a for key, a in _stored(db, "alerts", Alert, line, stream, since).items() if a.ended != "retracted"}
    trains, stations = (
        _stored(db, "trains", Train, line, stream, since),
        _stored(db, "stations", Station, line, stream, 0),
    )
    trains |= _silent_trains(db, line, stream, replayed, since)
    occurrences = {
        key: occurrence
        for key, occurrence in _stored(db, "occurrences", Occurrence, line, stream, 0).items()
        if not occurrence.ended or occurrence.ended.at >= since
    }
    judged = {transmission for exchange in stored.values() for transmission in exchange.transmissions}
    unfinished = {channel: pieces for channel, pieces in replayed.unfinished.items() if pieces[0].id not in judged}
    subjects = {
        "arrival": trains.keys(),
        "keys": stations.keys(),
        "shunting": stations.keys(),
        "continuation": unfinished.keys(),
        "work": occurrences.keys(),
        "crossing": trains.keys(),
        "day": {""},
    }
    timers = {key: timer for key, timer in replayed.timers.items() if timer.subject[0] in subjects.get(timer.kind, ())}
    timers |= {
        f"readback:{key}": Timer(kind="readback", due=exchange.due, subject=(key,), channel=exchange.channel)
        for key, exchange in exchanges.items()
        if exchange.due is not None
    }
    movements = _stored(db, "movements", Movement, line, stream, since)
    return replayed.but(
        trains=trains,
        stations=stations,
        exchanges=exchanges,
        alerts=alerts,
        movements=movements,
        occurrences=occurrences,
        timers=timers,
        unfinished=unfinished,
    )
