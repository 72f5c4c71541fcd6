"""Keeps the search index. It is made from the transmissions alone, so it is outside the chain and can be made anew."""

import logging
import sqlite3
import time
from collections.abc import Sequence

from assistant.archive import terms
from assistant.archive.database import INDEX_VERSION, has_own_index, raise_format, transaction
from assistant.archive.verdicts import verdicts_of
from assistant.dispatch.model.records import Alert, Exchange, Transmission
from assistant.phrasebook.line import Line

_log = logging.getLogger(__name__)
_BATCH = 100


def exchanges_of(db: sqlite3.Connection, transmission: Transmission) -> list[Exchange]:
    keys = dict.fromkeys(f"exchanges/{part.exchange}" for part in transmission.parts if part.exchange)
    rows = (db.execute("SELECT body FROM records WHERE id = ?", (key,)).fetchone() for key in keys)
    return [Exchange.model_validate_json(row[0]) for row in rows if row]


def alerts_of(db: sqlite3.Connection, transmission: int) -> list[Alert]:
    rows = db.execute("SELECT body FROM records WHERE transmission = ? ORDER BY at", (transmission,))
    return [Alert.model_validate_json(row[0]) for row in rows]


def _store(db: sqlite3.Connection, position: int, found_by: str, words: str) -> None:
    db.execute("DELETE FROM search_terms WHERE position = ?", (position,))
    db.execute("INSERT INTO search_terms VALUES (?, ?, ?)", (position, found_by, words))


def put(db: sqlite3.Connection, line: Line, position: int, transmission: Transmission) -> None:
    exchanges, alerts = exchanges_of(db, transmission), alerts_of(db, transmission.id)
    found = terms.text_terms(line, transmission)
    found.update(terms.tag("status", verdict.status) for verdict in verdicts_of(transmission, exchanges, alerts))
    found.update(term for exchange in exchanges for term in terms.field_terms({"train": exchange.train}))
    for alert in (alert for alert in alerts if alert.ended != "retracted"):
        found.update([terms.tag("alert", alert.kind), terms.tag("severity", alert.severity)])
    _store(db, position, " ".join(sorted(found)), terms.words_in_order(line, transmission))


def start_anew(db: sqlite3.Connection) -> None:
    """Each transmission is found by its old terms until it has its new ones."""
    with transaction(db):
        raise_format(db)
        db.execute("INSERT INTO search (search) VALUES ('rebuild')")
        db.execute("INSERT OR IGNORE INTO unindexed SELECT position FROM transmissions")
        db.execute("UPDATE search_version SET version = ?", (INDEX_VERSION,))


def waiting(db: sqlite3.Connection) -> int:
    """How many transmissions are not in it yet."""
    if not has_own_index(db) or db.execute("SELECT version FROM search_version").fetchone()[0] != INDEX_VERSION:
        start_anew(db)
    return int(db.execute("SELECT count(*) FROM unindexed").fetchone()[0])


def catch_up(db: sqlite3.Connection, lines: Sequence[Line], seconds: float) -> int:
    """The newest first, in short transactions, for about so long. Returns how many still wait."""
    by_id, deadline = {line.id: line for line in lines}, time.monotonic() + seconds
    query = "SELECT position, line, body FROM unindexed JOIN transmissions USING (position) ORDER BY 1 DESC LIMIT ?"
    has_more = bool(waiting(db))
    while has_more and time.monotonic() < deadline:
        with transaction(db):
            rows = db.execute(query, (_BATCH,)).fetchall()
            for position, line, body in rows:
                try:
                    put(db, by_id[line], position, Transmission.model_validate_json(body))
                except sqlite3.Error:
                    raise
                except Exception:  # one such must not keep the rest from being found
                    _log.exception("a transmission could not be indexed", extra={"line": line})
                    _store(db, position, terms.tag("line", line), "")
        has_more = len(rows) == _BATCH
    return waiting(db)
