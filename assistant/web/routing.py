"""A route is data: its roles and its pydantic models. The guards and the OpenAPI document both come from it."""

import inspect
import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any, get_type_hints

from aiohttp import web
from pydantic import BaseModel, ConfigDict, ValidationError

from assistant.channels.opening import OpenChannels
from assistant.errors import DiskError, VetelError
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.web.accounts import Accounts, User
from assistant.web.attempts import Attempts

COOKIE = "vetel_session"
PUBLIC: tuple[str, ...] = ()
PEOPLE = ("dispatcher", "crew", "supervisor", "administrator")
STAFF = ("dispatcher", "supervisor")
Handler = Callable[..., Awaitable[Any]]


class Form(BaseModel):
    """What a client sends."""

    model_config = ConfigDict(extra="forbid", str_max_length=1000)


class Refused(Exception):
    def __init__(self, status: int, message: str, field: str | None = None) -> None:
        self.status, self.message, self.field = status, message, field


@dataclass
class Site:
    service: Service
    accounts: Accounts
    channels: OpenChannels
    attempts: Attempts = field(default_factory=Attempts)
    sockets: set[web.WebSocketResponse] = field(default_factory=set)
    uploads: int = 0


SITE = web.AppKey("site", Site)


def user_of(request: web.Request) -> User | None:
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    accounts = request.app[SITE].accounts
    return (
        accounts.holder(key, "key")
        if scheme.lower() == "bearer"
        else accounts.holder(request.cookies.get(COOKIE, ""), "session")
    )


@dataclass(frozen=True)
class ApiCall:
    request: web.Request
    site: Site
    user: User

    @property
    def service(self) -> Service:
        return self.site.service

    @property
    def live(self) -> LiveLine:
        if live := self.service.lines.get(self.request.match_info["line"]):
            return live
        raise Refused(404, "this server has no such line", "line")


def _field_of(message: str) -> str | None:
    match = re.match(r"([a-z_0-9]+): ", message)
    return match and match[1]


@dataclass(frozen=True)
class Route:
    """A handler takes a Call, and perhaps a `body` or a `query` whose annotation is its model."""

    method: str
    path: str
    roles: tuple[str, ...]
    handler: Handler

    @property
    def models(self) -> dict[str, Any]:
        return {name: hint for name, hint in get_type_hints(self.handler).items() if name != "call"}

    @property
    def summary(self) -> str:
        return inspect.getdoc(self.handler) or ""

    async def handle(self, request: web.Request) -> web.StreamResponse:
        user = user_of(request)
        if self.roles and user is None:
            raise Refused(401, "sign in, or send an API key")
        if self.roles and user and user.roles.isdisjoint(self.roles):
            raise Refused(403, f"this needs the role {' or '.join(self.roles)}")
        models, given = self.models, {}
        try:
            if "body" in models:
                given["body"] = models["body"].model_validate_json(await request.read())
            if "query" in models:
                given["query"] = models["query"].model_validate(
                    {name: text for name, text in request.query.items() if text}
                )
        except ValidationError as error:
            first = error.errors()[0]
            raise Refused(422, first["msg"], ".".join(map(str, first["loc"])) or None) from error
        try:
            result = await self.handler(ApiCall(request, request.app[SITE], user or User("", frozenset())), **given)
        except DiskError as error:
            raise Refused(503, str(error)) from error
        except VetelError as error:
            raise Refused(422, str(error), _field_of(str(error))) from error
        if isinstance(result, BaseModel):
            return web.json_response(text=result.model_dump_json())
        return web.Response(status=204) if result is None else result


ROUTES: list[Route] = []


def route(method: str, path: str, roles: tuple[str, ...]) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        ROUTES.append(Route(method, path, roles, handler))
        return handler

    return register
