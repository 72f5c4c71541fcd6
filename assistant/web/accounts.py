"""Accounts, sessions, API keys and one-time links. Only hashes of passwords and tokens are stored."""

import hashlib
import hmac
import re
import secrets
import time
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from assistant.archive.database import connect, transaction
from assistant.errors import VetelError

FORMAT = 1
MIN_PASSWORD, MAX_PASSWORD = 10, 200
SESSION_SECONDS = 16 * 3600
Role = Literal["dispatcher", "crew", "supervisor", "administrator", "channel"]
TokenKind = Literal["session", "key", "link", "set-up"]
_APPLICATION_ID = 0x5645_5441
_SCRYPT = (2**15, 8, 3)  # N, r, p: one of OWASP's settings
_SCHEMA = """
CREATE TABLE users (name TEXT PRIMARY KEY, roles TEXT NOT NULL, password TEXT);
CREATE TABLE tokens (digest TEXT PRIMARY KEY, kind TEXT NOT NULL, name TEXT NOT NULL, expires REAL);
"""


@dataclass(frozen=True)
class User:
    name: str
    roles: frozenset[str]
    is_key: bool = False


def _scrypt(password: str, salt: bytes, n: int, r: int, p: int) -> str:
    encoded = unicodedata.normalize("NFKC", password).encode(errors="replace")
    return hashlib.scrypt(encoded, salt=salt, n=n, r=r, p=p, maxmem=2**27).hex()


def hash_password(password: str) -> str:
    """Slow on purpose."""
    if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD:
        raise VetelError(f"password: it must be {MIN_PASSWORD} to {MAX_PASSWORD} characters long")
    salt = secrets.token_bytes(16)
    return "$".join(["scrypt", *map(str, _SCRYPT), salt.hex(), _scrypt(password, salt, *_SCRYPT)])


def password_fits(password: str, stored: str | None) -> bool:
    """It takes as long when there is no such account."""
    _, n, r, p, salt, digest = (stored or "scrypt${}${}${}$00$".format(*_SCRYPT)).split("$")
    return hmac.compare_digest(_scrypt(password, bytes.fromhex(salt), int(n), int(r), int(p)), digest)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class Accounts:
    """An API key is an account with no password."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.db = connect(folder / "accounts.db", _SCHEMA, _APPLICATION_ID, FORMAT)

    def close(self) -> None:
        self.db.close()

    def users(self) -> list[User]:
        rows = self.db.execute("SELECT name, roles, password FROM users ORDER BY name")
        return [User(name, frozenset(roles.split()), password is None) for name, roles, password in rows]

    @property
    def needs_set_up(self) -> bool:
        return not any("administrator" in user.roles and not user.is_key for user in self.users())

    def stored_password(self, name: str) -> str | None:
        row = self.db.execute("SELECT password FROM users WHERE name = ?", (name,)).fetchone()
        return str(row[0]) if row and row[0] else None

    def add(self, name: str, roles: Collection[str], hashed: str | None) -> None:
        if not re.fullmatch(r"\S(.{0,58}\S)?", name) or not name.isprintable():
            raise VetelError("name: it must be 1 to 60 printable characters")
        with transaction(self.db):
            if any(user.name.casefold() == name.casefold() for user in self.users()):
                raise VetelError(f"name: {name} is taken")
            self.db.execute("INSERT INTO users VALUES (?, ?, ?)", (name, " ".join(sorted(roles)), hashed))

    def add_key(self, name: str, roles: Collection[str]) -> str:
        with transaction(self.db):
            self.add(name, roles, None)
            return self.issue("key", name, None)

    def set_password(self, name: str, hashed: str) -> None:
        """It ends the account's sessions."""
        with transaction(self.db):
            if not self.stored_password(name):
                raise VetelError(f"name: nobody is called {name}")
            self.db.execute("UPDATE users SET password = ? WHERE name = ?", (hashed, name))
            self.db.execute("DELETE FROM tokens WHERE name = ?", (name,))

    def remove(self, name: str) -> None:
        with transaction(self.db):
            was_set_up = not self.needs_set_up
            if not self.db.execute("DELETE FROM users WHERE name = ?", (name,)).rowcount:
                raise VetelError(f"name: nobody is called {name}")
            if was_set_up and self.needs_set_up:
                raise VetelError(f"name: {name} is the last administrator")
            self.db.execute("DELETE FROM tokens WHERE name = ?", (name,))

    def issue(self, kind: TokenKind, name: str, seconds: float | None) -> str:
        token = secrets.token_hex(24)
        with transaction(self.db):
            self.db.execute(
                "DELETE FROM tokens WHERE expires < ? OR (kind = 'set-up' AND kind = ?)", (time.time(), kind)
            )
            self.db.execute(
                "INSERT INTO tokens VALUES (?, ?, ?, ?)",
                (_digest(token), kind, name, seconds and time.time() + seconds),
            )
        return token

    def holder(self, token: str, kind: TokenKind) -> User | None:
        query = """SELECT t.name, roles FROM tokens t LEFT JOIN users u ON u.name = t.name
                   WHERE digest = ? AND kind = ? AND coalesce(expires > ?, 1)"""
        row = self.db.execute(query, (_digest(token), kind, time.time())).fetchone()
        return User(row[0], frozenset((row[1] or "").split()), kind == "key") if row else None

    def revoke(self, token: str) -> None:
        with transaction(self.db):
            self.db.execute("DELETE FROM tokens WHERE digest = ?", (_digest(token),))
