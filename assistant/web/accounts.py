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
from sqlite3 import Connection
from typing import Literal

from assistant.archive.database import connect, transaction
from assistant.errors import CodedError

ACCOUNTS_FILE = "accounts.db"
FORMAT = 3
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
_ADDED_IN_FORMAT_2 = """
CREATE TABLE IF NOT EXISTS devices (
  id TEXT PRIMARY KEY, account TEXT NOT NULL REFERENCES users ON DELETE CASCADE, name TEXT NOT NULL,
  since REAL NOT NULL, expires REAL NOT NULL, digest TEXT NOT NULL, former_digest TEXT);
CREATE TABLE IF NOT EXISTS subscriptions (
  endpoint TEXT PRIMARY KEY, account TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  device TEXT REFERENCES devices ON DELETE CASCADE, p256dh BLOB NOT NULL, auth BLOB NOT NULL, language TEXT NOT NULL,
  failure TEXT NOT NULL, since REAL NOT NULL);
CREATE TABLE IF NOT EXISTS sign_ons (
  account TEXT NOT NULL REFERENCES users ON DELETE CASCADE, line TEXT NOT NULL, train TEXT NOT NULL, at REAL NOT NULL,
  PRIMARY KEY (account, line));
CREATE TABLE IF NOT EXISTS push_key (pem BLOB NOT NULL);
"""
_ADDED_IN_FORMAT_3 = """
CREATE TABLE IF NOT EXISTS account_lines (
  account TEXT NOT NULL REFERENCES users ON DELETE CASCADE, line TEXT NOT NULL, PRIMARY KEY (account, line));
"""
_ADDED = _ADDED_IN_FORMAT_2 + _ADDED_IN_FORMAT_3


@dataclass(frozen=True)
class User:
    name: str
    roles: frozenset[str]
    is_key: bool = False
    device: str = ""  # its id, if a device token stands for the person
    lines: frozenset[str] = frozenset()  # none stands for every line

    def may_see(self, line: str) -> bool:
        return not self.lines or line in self.lines

    def covers(self, other: "User") -> bool:
        """The other has no line that this one lacks."""
        return not self.lines or (bool(other.lines) and other.lines <= self.lines)


def lines_of(db: Connection, name: str) -> frozenset[str]:
    return frozenset(line for (line,) in db.execute("SELECT line FROM account_lines WHERE account = ?", (name,)))


def _scrypt(password: str, salt: bytes, n: int, r: int, p: int) -> str:
    encoded = unicodedata.normalize("NFKC", password).encode(errors="replace")
    return hashlib.scrypt(encoded, salt=salt, n=n, r=r, p=p, maxmem=2**27).hex()


def hash_password(password: str) -> str:
    """Slow on purpose."""
    if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD:
        raise CodedError("password_length", "password", least=MIN_PASSWORD, most=MAX_PASSWORD)
    salt = secrets.token_bytes(16)
    return "$".join(["scrypt", *map(str, _SCRYPT), salt.hex(), _scrypt(password, salt, *_SCRYPT)])


def password_fits(password: str, stored: str | None) -> bool:
    """It takes as long when there is no such account."""
    _, n, r, p, salt, digest = (stored or "scrypt${}${}${}$00$".format(*_SCRYPT)).split("$")
    return hmac.compare_digest(_scrypt(password, bytes.fromhex(salt), int(n), int(r), int(p)), digest)


def key_of_name(name: str) -> str:
    """A phone's keyboard may begin a name with a capital, or end it with a space."""
    return unicodedata.normalize("NFC", name.strip()).casefold()


def digest_of(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def new_token() -> str:
    return secrets.token_hex(24)


class Accounts:
    """An API key is an account with no password."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.db = connect(folder / ACCOUNTS_FILE, _SCHEMA + _ADDED, _APPLICATION_ID, FORMAT)
        self.db.execute("PRAGMA foreign_keys = ON")
        if self.db.execute("PRAGMA user_version").fetchone()[0] < FORMAT:
            with transaction(self.db):
                for statement in (*_ADDED.split(";"), f"PRAGMA user_version = {FORMAT}"):
                    self.db.execute(statement)

    def close(self) -> None:
        self.db.close()

    def users(self) -> list[User]:
        rows = self.db.execute("SELECT name, roles, password FROM users ORDER BY name")
        return [
            User(name, frozenset(roles.split()), password is None, lines=lines_of(self.db, name))
            for name, roles, password in rows
        ]

    @property
    def needs_set_up(self) -> bool:
        return not any("administrator" in user.roles and not user.is_key for user in self.users())

    def name_of(self, typed: str) -> str:
        """As its account spells it, or as it was typed if there is none."""
        names = [user.name for user in self.users() if key_of_name(user.name) == key_of_name(typed)]
        return typed.strip() if typed.strip() in names or not names else names[0]

    def stored_password(self, name: str) -> str | None:
        row = self.db.execute("SELECT password FROM users WHERE name = ?", (name,)).fetchone()
        return str(row[0]) if row and row[0] else None

    def add(self, name: str, roles: Collection[str], hashed: str | None, lines: Collection[str] = ()) -> None:
        if not re.fullmatch(r"\S(.{0,58}\S)?", name) or not name.isprintable():
            raise CodedError("name_unfit", "name")
        with transaction(self.db):
            if any(key_of_name(user.name) == key_of_name(name) for user in self.users()):
                raise CodedError("name_taken", "name", name=name)
            self.db.execute("INSERT INTO users VALUES (?, ?, ?)", (name, " ".join(sorted(roles)), hashed))
            self.bind(name, lines)

    def bind(self, name: str, lines: Collection[str]) -> None:
        """To these lines, or with none to every line. Its open sockets close."""
        if unfit := [line for line in lines if not (0 < len(line) <= 200 and line.isprintable())]:
            raise CodedError("line_id_unfit", "lines", line=repr(unfit[0][:40]))
        with transaction(self.db):
            if not self.db.execute("SELECT 1 FROM users WHERE name = ?", (name,)).fetchone():
                raise CodedError("no_such_account", "name", name=name)
            self.db.execute("DELETE FROM account_lines WHERE account = ?", (name,))
            self.db.executemany("INSERT INTO account_lines VALUES (?, ?)", [(name, line) for line in set(lines)])

    def add_key(self, name: str, roles: Collection[str], lines: Collection[str] = ()) -> str:
        with transaction(self.db):
            self.add(name, roles, None, lines)
            return self.issue("key", name, None)

    def set_password(self, name: str, hashed: str) -> None:
        """It ends the account's sessions, device tokens and push subscriptions."""
        with transaction(self.db):
            if not self.stored_password(name):
                raise CodedError("no_such_account", "name", name=name)
            self.db.execute("UPDATE users SET password = ? WHERE name = ?", (hashed, name))
            self.db.execute("DELETE FROM tokens WHERE name = ?", (name,))
            self.db.execute("DELETE FROM devices WHERE account = ?", (name,))
            self.db.execute("DELETE FROM subscriptions WHERE account = ?", (name,))

    def remove(self, name: str) -> None:
        with transaction(self.db):
            was_set_up = not self.needs_set_up
            if not self.db.execute("DELETE FROM users WHERE name = ?", (name,)).rowcount:
                raise CodedError("no_such_account", "name", name=name)
            if was_set_up and self.needs_set_up:
                raise CodedError("last_administrator", "name", name=name)
            self.db.execute("DELETE FROM tokens WHERE name = ?", (name,))

    def issue(self, kind: TokenKind, name: str, seconds: float | None) -> str:
        token = new_token()
        with transaction(self.db):
            self.db.execute(
                "DELETE FROM tokens WHERE expires < ? OR (kind = 'set-up' AND kind = ?)", (time.time(), kind)
            )
            self.db.execute(
                "INSERT INTO tokens VALUES (?, ?, ?, ?)",
                (digest_of(token), kind, name, seconds and time.time() + seconds),
            )
        return token

    def holder(self, token: str, kind: TokenKind) -> User | None:
        query = """SELECT t.name, roles FROM tokens t LEFT JOIN users u ON u.name = t.name
                   WHERE digest = ? AND kind = ? AND coalesce(expires > ?, 1)"""
        row = self.db.execute(query, (digest_of(token), kind, time.time())).fetchone()
        return (
            User(row[0], frozenset((row[1] or "").split()), kind == "key", lines=lines_of(self.db, row[0]))
            if row
            else None
        )

    def revoke(self, token: str) -> None:
        with transaction(self.db):
            self.db.execute("DELETE FROM tokens WHERE digest = ?", (digest_of(token),))
