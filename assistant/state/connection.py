"""Connects to Redis by URL: redis://, rediss:// (TLS), unix://, or redis+sentinel://[:password@]host,host/name[/db]."""

import re
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from redis.asyncio import Redis, Sentinel
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import RedisError

from assistant.errors import VetelError

FORMAT = 5  # a server fills the keys anew at each start, so an older format needs no migration
UNREACHABLE = (RedisError, OSError)
OLDEST_VERSION = (6, 2)  # XAUTOCLAIM
# RESP2 keeps the shape of replies the same across client versions. Callers do their own retrying.
_OPTIONS: dict[str, Any] = {"protocol": 2, "socket_timeout": 2, "socket_connect_timeout": 2, "max_connections": 1000}


def without_secrets(url: str) -> str:
    return re.sub(r"(password=)[^&]*", r"\1***", re.sub(r"(?<=://).*@", "***@", url))


def _through_sentinel(url: str) -> Redis:
    parts = urlsplit(url)
    login, _, hosts = parts.netloc.rpartition("@")
    user, _, password = map(unquote, login.partition(":"))
    name, _, database = parts.path.strip("/").partition("/")
    addresses = [(at.hostname or "", at.port or 26379) for at in (urlsplit(f"//{host}") for host in hosts.split(","))]
    extra: dict[str, Any] = dict(parse_qsl(parts.query))
    tls = (
        {"ssl": True, **{k: v for k, v in extra.items() if k.startswith("ssl_")}}
        if parts.scheme.startswith("rediss")
        else {}
    )
    watchers = Sentinel(
        addresses,
        sentinel_kwargs=_OPTIONS | tls | {"password": extra.get("sentinel_password"), "retry": Retry(NoBackoff(), 0)},
    )
    client: Redis = watchers.master_for(
        name,
        username=user or None,
        password=password or None,
        db=int(database or 0),
        retry=Retry(NoBackoff(), 0),
        **_OPTIONS,
        **tls,
    )
    return client


async def connect(url: str) -> Redis:
    try:
        client = (
            _through_sentinel(url)
            if "+sentinel://" in url
            else Redis.from_url(url, retry=Retry(NoBackoff(), 0), **_OPTIONS)
        )
    except (ValueError, TypeError) as error:
        raise VetelError(f"{without_secrets(url)}: not a Redis URL, such as redis://localhost:6379") from error
    try:
        version = str((await client.info("server"))["redis_version"])
    except (*UNREACHABLE, TypeError) as error:
        await client.aclose()
        raise VetelError(f"cannot reach Redis at {without_secrets(url)}: {error}") from error
    if tuple(map(int, version.split(".")[:2])) < OLDEST_VERSION:
        await client.aclose()
        raise VetelError(f"Redis {version} is too old; Vétel needs 6.2 or later")
    return client


def key(line: str, name: str) -> str:
    """Hash-tagged by line, so that all of a line's keys live together."""
    return f"vetel:{{{line}}}:{name}"
