"""Device tokens. One stands for a person on one phone, so unlike an API key it obeys the duty rules."""

import secrets
import time
from contextlib import suppress
from sqlite3 import Connection

from pydantic import BaseModel, Field

from assistant.archive.database import transaction
from assistant.errors import CodedError, DiskError
from assistant.web.accounts import User, digest_of, lines_of, new_token

TOKEN_SECONDS = 30 * 86_400
MOST_OF_AN_ACCOUNT = 20


class Device(BaseModel):
    id: str
    account: str
    name: str
    since: float
    expires: float


class DeviceToken(Device):
    token: str = Field(description="Send it as a bearer token. It is shown only this once.")


class Devices:
    def __init__(self, db: Connection) -> None:
        self._db = db

    def listed(self) -> list[Device]:
        query = "SELECT id, account, name, since, expires FROM devices WHERE expires > ? ORDER BY since"
        return [Device.model_validate(dict(row)) for row in self._db.execute(query, (time.time(),))]

    def add(self, account: str, name: str) -> DeviceToken:
        now, token = time.time(), new_token()
        device = Device(id=secrets.token_hex(8), account=account, name=name, since=now, expires=now + TOKEN_SECONDS)
        with transaction(self._db):
            self._db.execute("DELETE FROM devices WHERE expires <= ?", (now,))
            if sum(own.account == account for own in self.listed()) >= MOST_OF_AN_ACCOUNT:
                raise CodedError("too_many_devices", "device", most=MOST_OF_AN_ACCOUNT)
            self._db.execute(
                "INSERT INTO devices VALUES (:id, :account, :name, :since, :expires, :digest, NULL)",
                dict(device) | {"digest": digest_of(token)},
            )
        return DeviceToken(**dict(device), token=token)

    def renew(self, key: str, used: str) -> DeviceToken:
        """The token that was `used` works until the new one first does, for the reply may be lost on the way."""
        token = new_token()
        with transaction(self._db):
            self._db.execute(
                "UPDATE devices SET former_digest = ?, digest = ?, expires = ? WHERE id = ?",
                (digest_of(used), digest_of(token), time.time() + TOKEN_SECONDS, key),
            )
        return DeviceToken(**dict(next(own for own in self.listed() if own.id == key)), token=token)

    def revoke(self, key: str) -> None:
        with transaction(self._db):
            self._db.execute("DELETE FROM devices WHERE id = ?", (key,))

    def is_valid(self, key: str) -> bool:
        query = "SELECT 1 FROM devices WHERE id = ? AND expires > ?"
        return self._db.execute(query, (key, time.time())).fetchone() is not None

    def holder(self, token: str) -> User | None:
        query = """SELECT id, account, roles, digest, former_digest FROM devices JOIN users ON users.name = account
                   WHERE ? IN (digest, former_digest) AND expires > ?"""
        if not (row := self._db.execute(query, (digest_of(token), time.time())).fetchone()):
            return None
        if row["former_digest"] and row["digest"] == digest_of(token):
            with suppress(DiskError), transaction(self._db):  # a full disk locks nobody out
                self._db.execute("UPDATE devices SET former_digest = NULL WHERE id = ?", (row["id"],))
        return User(
            row["account"], frozenset(row["roles"].split()), device=row["id"], lines=lines_of(self._db, row["account"])
        )
