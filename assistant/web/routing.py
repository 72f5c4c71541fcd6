"""A route is data: its roles and its pydantic models. The guards and the OpenAPI document both come from it."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, get_type_hints

from aiohttp import web
from pydantic import BaseModel, ConfigDict, ValidationError

from assistant.channels.opening import OpenChannels
from assistant.live.line import LiveLine
from assistant.live.service import Service
from assistant.web import idempotency
from assistant.web.accounts import Accounts, User, lines_of
from assistant.web.alerting.push import PushSender
from assistant.web.alerting.screens import OpenScreens
from assistant.web.alerting.subscriptions import Subscriptions
from assistant.web.attempts import Attempts
from assistant.web.devices import Devices
from assistant.web.refusals import Refused, misshapen
from assistant.web.sign_ons import SignOns

COOKIE = "vetel_session"
PUBLIC: tuple[str, ...] = ()
PEOPLE = ("dispatcher", "crew", "supervisor", "administrator")
ANYONE = (*PEOPLE, "channel")
STAFF = ("dispatcher", "supervisor")
SUPERVISOR = ("supervisor",)
_OF_A_LINE = ("/api/v1/lines/", "/api/v1/search", "/api/v1/transmissions/")
Handler = Callable[..., Awaitable[Any]]


class Form(BaseModel):
    """What a client sends."""

    model_config = ConfigDict(extra="forbid", str_max_length=1000)


class Site:
    def __init__(self, service: Service, accounts: Accounts, channels: OpenChannels) -> None:
        self.service, self.accounts, self.channels = service, accounts, channels
        self.devices, self.sign_ons = Devices(accounts.db), SignOns(accounts.db)
        self.subscriptions, self.screens = Subscriptions(accounts.db), OpenScreens()
        self.push = PushSender(service.settings, self.subscriptions, service.faults)
        self.test_pushes: dict[str, float] = {}  # when each account last sent one
        self.attempts = Attempts()
        self.sockets: set[web.WebSocketResponse] = set()
        self.uploads = 0
        self.keyed_decisions = asyncio.Lock()  # one may come again while it is still being made


SITE = web.AppKey("site", Site)


def bearer_token(request: web.Request) -> str | None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    return token if scheme.lower() == "bearer" else None


def user_of(request: web.Request) -> User | None:
    site = request.app[SITE]
    if (token := bearer_token(request)) is not None:
        return site.accounts.holder(token, "key") or site.devices.holder(token)
    return site.accounts.holder(request.cookies.get(COOKIE, ""), "session")


@dataclass(frozen=True)
class ApiCall:
    request: web.Request
    site: Site
    user: User
    keyed_request: str = ""  # as `idempotency` gives it

    @property
    def is_still_signed_in(self) -> bool:
        """A device's sockets stay open when its token is renewed."""
        if not self.user.device:
            return user_of(self.request) == self.user
        has_the_same_lines = lines_of(self.site.accounts.db, self.user.name) == self.user.lines
        return has_the_same_lines and self.site.devices.is_valid(self.user.device)

    @property
    def lines(self) -> dict[str, LiveLine]:
        """Those that the caller may see."""
        return {name: live for name, live in self.service.lines.items() if self.user.may_see(name)}

    @property
    def sees_verdicts(self) -> bool:
        return not self.service.settings.shadow or "supervisor" in self.user.roles

    def insist_on_every_line(self) -> None:
        if len(self.lines) < len(self.service.lines):
            raise Refused(403, "needs_every_line")

    async def log_access(self, action: str, subject: str, line: str = "") -> None:
        self.service.journal.queue(lambda archive: archive.log_access(action, self.user.name, subject, line))
        await self.service.journal.flush()

    @property
    def service(self) -> Service:
        return self.site.service

    @property
    def live(self) -> LiveLine:
        if live := self.service.lines.get(self.request.match_info["line"]):
            return live
        raise Refused(404, "no_such_line", "line")

    @property
    def signed_on_train(self) -> str:
        return self.site.sign_ons.trains(self.live.line.id, self.live.clock.now()).get(self.user.name, "")


@dataclass(frozen=True)
class Traffic:
    """What the server sends and takes on a WebSocket: the models of its text frames, and what a binary one holds."""

    sends: tuple[type[BaseModel], ...]
    takes: tuple[type[BaseModel], ...] = ()
    sends_audio: str = ""
    takes_audio: str = ""


@dataclass(frozen=True)
class Route:
    """A handler takes a Call, and perhaps a `body` or a `query` whose annotation is its model."""

    method: str
    path: str
    roles: tuple[str, ...]
    handler: Handler
    decides: bool = False  # it takes an idempotency key
    answers: Mapping[int, Any] = field(default_factory=dict)  # if it makes its own reply: the model or the media types
    uploads: tuple[str, ...] = ()  # the media types of a body that is no JSON
    traffic: Traffic | None = None
    in_shadow: bool = False  # it tells of no verdict, so it stays open to dispatchers and crews in shadow

    @cached_property
    def models(self) -> dict[str, Any]:
        return {name: hint for name, hint in get_type_hints(self.handler).items() if name != "call"}

    @property
    def summary(self) -> str:
        return inspect.getdoc(self.handler) or ""

    async def _decide_once(self, call: ApiCall, given: dict[str, Any]) -> Any:
        if not (keyed := await idempotency.request_of(call.request, call.user.name)):
            return await self.handler(call, **given)
        async with call.site.keyed_decisions:
            if idempotency.was_made(call.live.ledger, keyed):
                return web.Response(status=204, headers={"Idempotent-Replayed": "true"})
            return await self.handler(replace(call, keyed_request=keyed), **given)

    async def handle(self, request: web.Request) -> web.StreamResponse:
        user = user_of(request)
        if self.roles and user is None:
            raise Refused(401, "not_signed_in")
        if self.roles and user and user.roles.isdisjoint(self.roles):
            raise Refused(403, "needs_a_role", roles=" or ".join(self.roles))
        call = ApiCall(request, request.app[SITE], user or User("", frozenset()))
        if "line" in request.match_info and not call.user.may_see(request.match_info["line"]):
            raise Refused(403, "not_your_line", "line")
        if self.path.startswith(_OF_A_LINE) and not (self.in_shadow or call.sees_verdicts):
            raise Refused(403, "in_shadow")
        models, given = self.models, {}
        try:
            if "body" in models:
                given["body"] = models["body"].model_validate_json(await request.read())
            if "query" in models:
                given["query"] = models["query"].model_validate(
                    {name: text for name, text in request.query.items() if text}
                )
        except ValidationError as error:
            raise misshapen(error) from error
        result = await (self._decide_once(call, given) if self.decides else self.handler(call, **given))
        if isinstance(result, BaseModel):
            return web.json_response(text=result.model_dump_json())
        return web.Response(status=204) if result is None else result


ROUTES: list[Route] = []


def route(method: str, path: str, roles: tuple[str, ...], **details: Any) -> Callable[[Handler], Handler]:
    """`details` are the other fields of a Route."""

    def register(handler: Handler) -> Handler:
        ROUTES.append(Route(method, path, roles, handler, **details))
        return handler

    return register
