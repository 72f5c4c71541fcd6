"""Takes up a shift from the log. If other rules have judged it, each stored verdict stays as it was given."""

import json
import time
from collections.abc import Iterator
from sqlite3 import Connection
from typing import TypeVar

from assistant.archive.database import raise_format, transaction
from assistant.archive.versions import Versions, rules_of
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.events import EVENTS, Event
from assistant.dispatch.model.records import Alert, Exchange, Movement, Occurrence, State, Station, Timer, Train
from assistant.dispatch.shift import Chapter, Shift
from assistant.dispatch.upkeep.converting import take_up
from assistant.dispatch.upkeep.relocating import Relocation
from assistant.language.words import Record
from assistant.phrasebook.line import Line

_Row = TypeVar("_Row", bound=Record)
_VERDICTS = ("trains", "claims", "stations", "exchanges", "alerts", "movements", "occurrences", "unfinished")


def save_checkpoint(db: Connection, line: Line, stream: str, chapter: Chapter) -> None:
    """Only saves replaying the log from its start, so it is outside the chain."""
    state = chapter.state.model_dump(mode="json", exclude_defaults=True) | {"rules": rules_of(line)}
    with transaction(db):
        raise_format(db)
        row = stream, chapter.first, time.time(), json.dumps(state, ensure_ascii=False)
        db.execute("REPLACE INTO checkpoints VALUES (?, ?, ?, ?)", row)


def events(db: Connection, stream: str, first: int) -> Iterator[tuple[int, Event | None]]:
    """None stands for an event that has expired."""
    for n, body in db.execute("SELECT n, body FROM chain WHERE stream = ? AND n >= ? ORDER BY n", (stream, first)):
        yield n, body and EVENTS.validate_python(json.loads(body)["event"])


class _StoredRows:
    """The rows of one stream, as they were last written."""

    def __init__(self, db: Connection, line: Line, stream: str) -> None:
        self._db, self._line, self._stream, self.versions = db, line, stream, Versions(db, line)

    def latest(self, table: str, since: float) -> dict[str, tuple[str | None, int]]:
        """Each row's body and entry. Trains and stations are stored with their history, where no body means gone."""
        has_history = table in ("trains", "stations")
        query = "SELECT id, body, entry FROM records WHERE kind = ? AND line = ? AND stream = ? AND at >= ? ORDER BY "
        rows = self._db.execute(
            query + ("entry" if has_history else "at, entry"), (table, self._line.id, self._stream, since)
        )
        return {
            key.partition("/")[2].rpartition("/")[0] if has_history else key.partition("/")[2]: (body, entry)
            for key, body, entry in rows
        }

    def rows(self, table: str, model: type[_Row], since: float) -> Iterator[tuple[str, _Row, Relocation]]:
        for key, (body, entry) in self.latest(table, since).items():
            if body:
                yield key, model.model_validate_json(body), self.versions.from_entry(entry)

    def trains(self, saved: State, replayed: State, since: float) -> dict[str, Train]:
        """A silent train that claims a section may outlast its own rows, if those have expired.

        A row from before the table of claims gives way to the checkpoint, if that has converted it already.
        """
        known = self.latest("trains", since)
        silent = {key: own for key, own in saved.trains.items() if key not in known and key in replayed.trains}
        rows = {key: relocation.train(own) for key, own, relocation in self.rows("trains", Train, since)}
        converted = {key: own for key, own in saved.trains.items() if own.run and key in rows and not rows[key].run}
        return silent | rows | converted

    def claims(self, saved: State, since: float) -> dict[str, Claim]:
        """Those that were converted, or whose rows have expired, are only in the checkpoint."""
        return saved.claims | {
            key: relocation.claim(own)
            for key, own, relocation in self.rows("claims", Claim, 0)
            if own.held or key in saved.claims or own.releases[-1].at >= since
        }


def _timers(replayed: State, stored: State) -> dict[str, Timer]:
    subjects = {
        "arrival": stored.trains.keys(),
        "keys": stored.stations.keys(),
        "shunting": stored.stations.keys(),
        "continuation": stored.unfinished.keys(),
        "closing": stored.occurrences.keys(),
        "work": stored.occurrences.keys(),
        "crossing": stored.trains.keys(),
        "day": {""},
    }
    timers = {key: timer for key, timer in replayed.timers.items() if timer.subject[0] in subjects.get(timer.kind, ())}
    return timers | {
        f"readback:{key}": Timer(kind="readback", due=exchange.due, subject=(key,), channel=exchange.channel)
        for key, exchange in stored.exchanges.items()
        if exchange.due is not None
    }


def _stored_state(stored: _StoredRows, line: Line, saved: State, replayed: State, span: tuple[float, float]) -> State:
    """The archive holds no timers and no duty, so those come from the replay, as far as they fit what was stored.

    `saved` is the checkpoint's state. `span` runs from the oldest thing in it, to the last event.
    """
    since = span[1] - line.settings.forget_hours * 3600
    exchanges = {key: relocation.exchange(own) for key, own, relocation in stored.rows("exchanges", Exchange, since)}
    stations = [relocation.station(own) for _, own, relocation in stored.rows("stations", Station, 0)]
    judged = {transmission for exchange in exchanges.values() for transmission in exchange.transmissions}
    state = replayed.but(
        trains=stored.trains(saved, replayed, min(since, span[0])),
        claims=stored.claims(saved, since),
        stations={station.name: station for station in stations},
        exchanges={key: own for key, own in exchanges.items() if own.message.template in line.templates},
        alerts={key: own for key, own, _ in stored.rows("alerts", Alert, since) if own.ended != "retracted"},
        movements={key: own for key, own, _ in stored.rows("movements", Movement, since)},
        occurrences={
            key: relocation.occurrence(own)
            for key, own, relocation in stored.rows("occurrences", Occurrence, 0)
            if not own.ended or own.ended.at >= since
        },
        unfinished={channel: pieces for channel, pieces in replayed.unfinished.items() if pieces[0].id not in judged},
    )
    return take_up(line, state.but(timers=_timers(replayed, state)), span[1])


def _checkpoint(db: Connection, stream: str, versions: Versions) -> tuple[Chapter, set[str]]:
    """On today's line, with the rules that it was saved under. Before format 5 it named none."""
    saved = db.execute("SELECT first, state FROM checkpoints WHERE stream = ?", (stream,)).fetchone()
    if not saved:
        return Chapter(0, State()), set()
    first, rules = saved[0], json.loads(saved[1]).get("rules", "")
    before = db.execute("SELECT seq FROM chain WHERE stream = ? AND n = ?", (stream, first - 1)).fetchone()
    relocation = versions.from_entry(before[0]) if before and not rules else versions.from_rules(rules)
    return Chapter(first, relocation.state(State.model_validate_json(saved[1]))), {rules}


def saved_state(db: Connection, line: Line) -> State:
    """The live line at its last checkpoint. It has whatever has stood for so long that its own rows have expired."""
    return _checkpoint(db, line.id, Versions(db, line))[0].state


def restore(db: Connection, line: Line, stream: str) -> Shift:
    """An event that cannot be applied is set aside, as it was the first time."""
    stored = _StoredRows(db, line, stream)
    start, rules = _checkpoint(db, stream, stored.versions)
    saved_at = max((train.last for train in start.state.trains.values()), default=0)
    is_current = rules <= {rules_of(line)}
    shift = Shift(
        line, start.state if is_current else take_up(line, start.state, saved_at), start.first, sets_aside=True
    )
    for n, event in events(db, stream, start.first):
        if event is None:
            shift = Shift(line, shift.state, n + 1, sets_aside=True)
        else:
            shift.replay(event)
    shift.take_failures()
    query = "SELECT DISTINCT json_extract(body, '$.rules') FROM chain WHERE stream = ? AND n >= ? AND body IS NOT NULL"
    if rules.union(row[0] for row in db.execute(query, (stream, start.first))) <= {rules_of(line)}:
        return shift
    query = "SELECT min(at), max(at) FROM chain WHERE stream = ? AND n >= ?"
    first, last = (at or 0 for at in db.execute(query, (stream, start.first - 1)).fetchone())
    oldest = min([first, *(train.last for train in start.state.trains.values())])
    state = _stored_state(stored, line, start.state, shift.state, (oldest, last))
    if all(getattr(state, table) == getattr(shift.state, table) for table in _VERDICTS):
        return shift  # today's rules judge it all alike, so it can still be corrected
    shift = Shift(line, state, shift.count, sets_aside=True)
    save_checkpoint(db, line, stream, shift.chapters[0])
    return shift
