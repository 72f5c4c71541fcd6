"""The push subscriptions of each account, and the server's own key pair (RFC 8292)."""

import base64
import ipaddress
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from sqlite3 import Connection

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from py_vapid import Vapid02
from yarl import URL

from assistant.archive.database import transaction
from assistant.errors import CodedError
from assistant.web.accounts import User

MOST_OF_AN_ACCOUNT = 10  # a further one takes the place of the oldest
_AUTH_BYTES, _POINT_BYTES = 16, 65
_PLAIN_ADDRESS = re.compile(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?([/?][!-~]*)?", re.ASCII)


@dataclass(frozen=True)
class Subscription:
    endpoint: str
    account: str
    roles: frozenset[str]
    p256dh: bytes
    auth: bytes
    language: str
    failure: str = ""  # why the last push did not reach its service


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _is_listed(host: str, port: int | None, hosts: Sequence[str]) -> bool:
    bracketed = f"[{host}]" if ":" in host else host
    names = host, bracketed, f"{bracketed}:{port}"
    return any(name == own or (own.startswith("*.") and name.endswith(own[1:])) for own in hosts for name in names)


def refusal_of(endpoint: str, hosts: Sequence[str]) -> CodedError | None:
    """Why nothing may be sent there, or None if it may. It is read by the parser that will send to it."""
    if not _PLAIN_ADDRESS.fullmatch(endpoint):
        return CodedError("not_a_push_address", "endpoint")
    try:
        url = URL(endpoint, encoded=True)
        host, port = (url.raw_host or "").lower(), url.port
    except ValueError:
        return CodedError("not_a_push_address", "endpoint")
    if not _is_listed(host, port, hosts):
        return CodedError("push_host_not_listed", "endpoint", host=host)
    return None if url.scheme == "https" or _is_loopback(host) else CodedError("push_needs_https", "endpoint")


def _decoded(text: str) -> bytes:
    """Empty if it is no base64, of either alphabet."""
    try:
        bare = text.rstrip("=")
        return base64.b64decode(bare + "=" * (-len(bare) % 4), altchars=b"-_", validate=True)
    except ValueError:
        return b""


def receivers_keys(p256dh: str, auth: str) -> tuple[bytes, bytes]:
    point, secret = _decoded(p256dh), _decoded(auth)
    try:
        ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), point if len(point) == _POINT_BYTES else b"")
    except ValueError as error:
        raise CodedError("p256dh_unfit", "keys") from error
    if len(secret) != _AUTH_BYTES:
        raise CodedError("auth_unfit", "keys", bytes=_AUTH_BYTES)
    return point, secret


class Subscriptions:
    def __init__(self, db: Connection) -> None:
        self._db = db
        if not (stored := db.execute("SELECT pem FROM push_key").fetchone()):
            (fresh := Vapid02()).generate_keys()
            with transaction(db):
                db.execute("INSERT INTO push_key VALUES (?)", stored := (fresh.private_pem(),))
        self.key_pair = Vapid02.from_pem(stored[0])
        self.key_pair.conf["no-strict"] = True  # its own check of the contact refuses a port

    @property
    def public_key(self) -> str:
        point = self.key_pair.public_key.public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
        return base64.urlsafe_b64encode(point).rstrip(b"=").decode()

    def listed(self, line: str = "") -> list[Subscription]:
        """With a `line`, those of the accounts that may see it."""
        query = """SELECT endpoint, s.account, roles, p256dh, auth, language, failure FROM subscriptions s
                   JOIN users ON users.name = s.account LEFT JOIN devices ON devices.id = s.device
                   WHERE coalesce(devices.expires > :now, 1) AND (:line = '' OR coalesce(
                     (SELECT max(line = :line) FROM account_lines WHERE account = s.account), 1))
                   ORDER BY s.since"""
        rows = self._db.execute(query, {"now": time.time(), "line": line})
        return [Subscription(endpoint, name, frozenset(roles.split()), *rest) for endpoint, name, roles, *rest in rows]

    def add(self, user: User, endpoint: str, keys: tuple[bytes, bytes], language: str) -> None:
        """An endpoint passes to whoever signs in on its browser. Only a push shows that it works again."""
        with transaction(self._db):
            known = self._db.execute("SELECT failure FROM subscriptions WHERE endpoint = ?", (endpoint,)).fetchone()
            row = endpoint, user.name, user.device or None, *keys, language, known[0] if known else "", time.time()
            self._db.execute("REPLACE INTO subscriptions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
            own = [each.endpoint for each in self.listed() if each.account == user.name]
            for oldest in own[:-MOST_OF_AN_ACCOUNT]:
                self.remove(oldest)

    def remove(self, endpoint: str) -> None:
        with transaction(self._db):
            self._db.execute("DELETE FROM subscriptions WHERE endpoint = ?", (endpoint,))

    def note_failure(self, endpoint: str, failure: str) -> None:
        with transaction(self._db):
            query = "UPDATE subscriptions SET failure = :failure WHERE endpoint = :endpoint AND failure != :failure"
            self._db.execute(query, {"failure": failure, "endpoint": endpoint})
