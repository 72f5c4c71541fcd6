"""The train with which each crew's account has signed on."""

from sqlite3 import Connection

from assistant.archive.database import transaction
from assistant.dispatch.model.records import SHIFT_SECONDS


class SignOns:
    def __init__(self, db: Connection) -> None:
        self._db = db

    def trains(self, line: str, now: float) -> dict[str, str]:
        """By account. One that is older than a shift has lapsed."""
        query = "SELECT account, train FROM sign_ons WHERE line = ? AND at > ?"
        return dict(self._db.execute(query, (line, now - SHIFT_SECONDS)).fetchall())

    def add(self, account: str, line: str, train: str, now: float) -> None:
        with transaction(self._db):
            self._db.execute("REPLACE INTO sign_ons VALUES (?, ?, ?, ?)", (account, line, train, now))

    def remove(self, account: str, line: str) -> None:
        with transaction(self._db):
            self._db.execute("DELETE FROM sign_ons WHERE account = ? AND line = ?", (account, line))
