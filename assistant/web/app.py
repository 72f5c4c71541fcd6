"""The aiohttp application: the routes, the guards that all of them share, and the screens' files."""

import asyncio
import logging
import sqlite3
import ssl
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from aiohttp import WSCloseCode, web
from aiohttp.typedefs import Handler

from assistant.channels.opening import open_channels, reason_of
from assistant.errors import CodedError, DiskError, VetelError, coded
from assistant.live.service import Service, running
from assistant.live.settings import ServerSettings
from assistant.live.storing.rescue import OpenPath, write_anew
from assistant.reports.rendering import STYLE_HASH
from assistant.state.connection import UNREACHABLE
from assistant.web.accounts import ACCOUNTS_FILE, Accounts
from assistant.web.alerting.lookout import Lookout

# Importing these adds their routes.
from assistant.web.api import (  # noqa: F401
    archive,
    decisions,
    device_tokens,
    incidents,
    learning,
    listening,
    monitoring,
    people,
    personal,
    planning,
    practising,
    pushing,
    reviewing,
    talking,
    uploads,
    watching,
)
from assistant.web.refusals import Refused, refusal
from assistant.web.routing import ROUTES, SITE, Site
from assistant.web.sdrtrunk import Lenient

_log = logging.getLogger(__name__)
STATIC = Path(__file__).parent / "static"
_PAGE = (STATIC / "index.html").read_text(encoding="utf-8")
MAX_BODY_BYTES = 64 * 1024
_LONG_BYTES = 1024
_CODES_OF_STATUSES = {404: "not_found", 405: "wrong_method"}
_HEADERS = {
    "Content-Security-Policy": f"default-src 'none'; script-src 'self'; style-src 'self' '{STYLE_HASH}'; "
    "img-src 'self'; connect-src 'self'; media-src 'self'; manifest-src 'self'; worker-src 'self'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Permissions-Policy": "microphone=(self), camera=(), geolocation=()",
}


def _check_origin(request: web.Request) -> None:
    """Browsers name the page's origin on every write and WebSocket; other clients send none."""
    origin, public = request.headers.get("Origin"), request.app[SITE].service.settings.public_url
    changes = request.method not in ("GET", "HEAD") or "Upgrade" in request.headers
    if (
        changes
        and origin is not None
        and origin.partition("://")[2] not in (request.host, urlsplit(public or "//-").netloc)
    ):
        raise Refused(403, "other_origin", "origin")


@web.middleware
async def _guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        _check_origin(request)
        return await handler(request)
    except Refused as refused:
        status, cause = refused.status, refused.cause
    except VetelError as error:
        status, cause = 503 if isinstance(error, DiskError) else 422, coded(error)
    except web.HTTPRequestEntityTooLarge:
        status, cause = 413, CodedError("request_too_large", most=MAX_BODY_BYTES >> 10)
    except web.HTTPClientError as error:
        status, cause = error.status, CodedError(_CODES_OF_STATUSES.get(error.status, "bad_request"))
    except (*UNREACHABLE, sqlite3.Error) as error:
        _log.warning("request failed", extra={"path": request.path, "reason": str(error)})
        status, cause = 503, CodedError("storage_silent")
    return refusal(request, status, cause, request.app[SITE].service.settings.public_path)


def _is_long_text(response: web.StreamResponse) -> bool:
    if isinstance(response, web.Response):
        return response.content_type == "application/json" and (response.content_length or 0) > _LONG_BYTES
    return isinstance(response, web.FileResponse)


@web.middleware
async def _compress(request: web.Request, handler: Handler) -> web.StreamResponse:
    """For a weak link. A reply to a GET holds no token, so its size gives none away."""
    response, headers = await handler(request), request.headers
    wants_all_of_it = request.method == "GET" and not ("Range" in headers or "If-None-Match" in headers)
    if wants_all_of_it and "gzip" in headers.get("Accept-Encoding", "") and _is_long_text(response):
        response.enable_compression(web.ContentCoding.gzip)
        response.headers["Vary"] = "Accept-Encoding"
    return response


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    own_path = request.path.removeprefix(request.app[SITE].service.settings.public_path)
    response.headers.update(_HEADERS)
    response.headers["Cache-Control"] = "no-store" if own_path.startswith(("/api/", "/auth/")) else "no-cache"


async def _close_sockets(app: web.Application) -> None:
    for socket in list(app[SITE].sockets):
        await socket.close(code=WSCloseCode.GOING_AWAY, drain=False)


async def _page(request: web.Request) -> web.Response:
    prefix = request.app[SITE].service.settings.public_path
    return web.Response(text=_PAGE.replace('"/static/', f'"{prefix}/static/'), content_type="text/html")


async def _service_worker(request: web.Request) -> web.FileResponse:
    return web.FileResponse(STATIC / "offline.js")


def make_app(site: Site) -> web.Application:
    """Under a public path it answers both with and without that path, for a proxy may or may not take it off."""
    app = web.Application(middlewares=[_guard, _compress], client_max_size=MAX_BODY_BYTES)
    app[SITE] = site
    app.on_response_prepare.append(_add_headers)
    app.on_shutdown.append(_close_sockets)
    for prefix in dict.fromkeys(("", site.service.settings.public_path)):
        app.add_routes(web.route(route.method, prefix + route.path, route.handle) for route in ROUTES)
        app.add_routes(web.get(path, _page) for path in {f"{prefix}/", prefix or "/"})
        app.add_routes([web.get(f"{prefix}/offline.js", _service_worker), web.static(f"{prefix}/static", STATIC)])
    return app


def tls_context(settings: ServerSettings) -> ssl.SSLContext | None:
    if not settings.certificate:
        return None
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(settings.certificate, settings.private_key, password="")
    except OSError as error:
        raise VetelError(
            f"{settings.certificate}: cannot load the certificate and its key: {error.strerror}"
        ) from error
    return context


@dataclass(frozen=True)
class Server:
    site: Site
    url: str
    port: int


@asynccontextmanager
async def _listening(site: Site, settings: ServerSettings, tls: ssl.SSLContext | None) -> AsyncIterator[int]:
    runner = web.AppRunner(make_app(site), access_log=None, shutdown_timeout=1)
    await runner.setup()
    handlers = runner.server
    assert handlers
    try:
        loop = asyncio.get_running_loop()
        try:
            listener = await loop.create_server(lambda: Lenient(handlers()), settings.host, settings.port, ssl=tls)
        except OSError as error:
            raise VetelError(f"cannot listen on {settings.host}:{settings.port}: {reason_of(error)}") from error
        with closing(listener):
            yield listener.sockets[0].getsockname()[1]
    finally:
        await runner.cleanup()


@contextmanager
def _accounts_of(service: Service) -> Iterator[Accounts]:
    """If their file is removed meanwhile, that is a fault, and they are written anew at the end."""
    with closing(Accounts(service.settings.data)) as accounts:
        file = service.losses.open_paths["accounts_removed"] = OpenPath(service.settings.data / ACCOUNTS_FILE)
        try:
            yield accounts
        finally:
            if file.is_gone:
                write_anew(accounts.db, file.path)


@asynccontextmanager
async def serving(settings: ServerSettings) -> AsyncIterator[Server]:
    tls = tls_context(settings)
    async with AsyncExitStack() as outer, running(settings) as service, open_channels(service) as channels:
        site = Site(service, outer.enter_context(_accounts_of(service)), channels)
        outer.push_async_callback(site.push.close)  # after the service, whose tasks use both
        for live in () if settings.shadow else service.lines.values():
            service.spawn(Lookout(service, live, site.push, site.sign_ons, site.screens).run())
        async with _listening(site, settings, tls) as port:
            host = f"[{settings.host}]" if ":" in settings.host else settings.host
            yield Server(site, settings.public_url or f"{'https' if tls else 'http'}://{host}:{port}", port)
