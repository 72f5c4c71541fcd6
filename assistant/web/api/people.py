"""Signing in and out, and the administration of accounts and keys."""

import asyncio
import io
import ipaddress
from collections.abc import Collection
from typing import Annotated

import segno
from aiohttp import web
from pydantic import BaseModel, Field

from assistant.archive.database import transaction
from assistant.errors import CodedError
from assistant.learning.personal import holds_on_lessons
from assistant.web.accounts import SESSION_SECONDS, Role, User, hash_password, key_of_name, password_fits
from assistant.web.refusals import Refused
from assistant.web.routing import ANYONE, COOKIE, PEOPLE, PUBLIC, ApiCall, Form, route

_ADMIN = ("administrator",)
_FIRST_ROLES = ("administrator", "supervisor", "dispatcher")
Roles = Annotated[list[Role], Field(min_length=1, max_length=5)]


class Credentials(Form):
    name: str
    password: str


class Link(Form):
    token: str


class SetUp(Credentials, Link):
    pass


class NewKey(Form):
    name: str
    roles: Roles
    lines: list[str] = Field([], max_length=100, description="Those of whoever adds it, if it is left out")


class NewUser(NewKey, Credentials):
    pass


class PasswordChange(Credentials):
    old_password: str = Field("", description="Needed for one's own account")


class Named(Form):
    name: str


class Account(BaseModel):
    name: str
    roles: list[str]
    is_key: bool
    lines: list[str] = Field(description="Empty for every line")

    @classmethod
    def of(cls, user: User) -> "Account":
        return cls(name=user.name, roles=sorted(user.roles), is_key=user.is_key, lines=sorted(user.lines))


class AccountList(BaseModel):
    accounts: list[Account]


class IssuedKey(BaseModel):
    key: str = Field(description="It is shown only this once")


def client_address(call: ApiCall) -> str:
    peer = call.request.remote or "0.0.0.0"
    if any(ipaddress.ip_address(peer) in proxy for proxy in call.service.settings.proxies):
        return call.request.headers.get("X-Forwarded-For", peer).rpartition(",")[2].strip()
    return peer


def _cookie_path(call: ApiCall) -> str:
    """A browser's session is kept from the rest of a shared site. Other clients may not know of the public path."""
    return (call.service.settings.public_path or "/") if "Origin" in call.request.headers else "/"


def _signed_in(call: ApiCall, name: str) -> web.Response:
    response = web.Response(status=204)
    secure = call.request.secure or call.request.headers.get("Origin", "").startswith("https:")
    token = call.site.accounts.issue("session", name, SESSION_SECONDS)
    response.set_cookie(
        COOKIE, token, max_age=SESSION_SECONDS, path=_cookie_path(call), httponly=True, samesite="Lax", secure=secure
    )
    return response


async def check_password(call: ApiCall, typed: str, password: str) -> str:
    """Returns the account's own name."""
    address, name = client_address(call), call.site.accounts.name_of(typed)
    if not call.site.attempts.admit(key_of_name(name), address):
        raise Refused(429, "too_many_attempts")
    if not await asyncio.to_thread(password_fits, password, call.site.accounts.stored_password(name)):
        raise Refused(401, "wrong_password", "password")
    call.site.attempts.forgive(key_of_name(name), address)
    return name


def _check_in_charge_of(call: ApiCall, name: str) -> None:
    """An administrator who is bound to lines knows of no account that has any other."""
    if not any(user.name == name and call.user.covers(user) for user in call.site.accounts.users()):
        raise CodedError("no_such_account", "name", name=name)


def _lines_for(call: ApiCall, wanted: list[str]) -> Collection[str]:
    if any(line not in call.lines for line in wanted):
        raise CodedError("no_such_line", "lines")
    return wanted or call.user.lines


def _check_set_up(call: ApiCall, token: str) -> None:
    if not (call.site.accounts.holder(token, "set-up") and call.site.accounts.needs_set_up):
        raise Refused(401, "link_expired", "token")


@route("POST", "/auth/sign-in", PUBLIC)
async def sign_in(call: ApiCall, body: Credentials) -> web.Response:
    """Sign in with a password. The name's letter case does not matter."""
    return _signed_in(call, await check_password(call, body.name, body.password))


@route("POST", "/auth/link", PUBLIC)
async def follow_link(call: ApiCall, body: Link) -> web.Response:
    """Sign in with the demo's link."""
    if user := call.site.accounts.holder(body.token, "link"):
        return _signed_in(call, user.name)
    raise Refused(401, "link_expired", "token")


@route("POST", "/auth/set-up/check", PUBLIC)
async def check_set_up(call: ApiCall, body: Link) -> None:
    """Whether the one-time link can still make the first account."""
    _check_set_up(call, body.token)


@route("POST", "/auth/set-up", PUBLIC)
async def set_up(call: ApiCall, body: SetUp) -> web.Response:
    """Make the first account, with the one-time link that the server printed."""
    accounts = call.site.accounts
    _check_set_up(call, body.token)
    hashed = await asyncio.to_thread(hash_password, body.password)
    with transaction(accounts.db):
        _check_set_up(call, body.token)
        accounts.add(body.name.strip(), _FIRST_ROLES, hashed)
        accounts.revoke(body.token)
    return _signed_in(call, body.name.strip())


@route("POST", "/auth/sign-out", PUBLIC)
async def sign_out(call: ApiCall) -> web.Response:
    """End this session. A crew is signed off its train too, so that whoever comes next does not inherit it."""
    for line in call.service.lines:
        call.site.sign_ons.remove(call.user.name, line)
    call.site.accounts.revoke(call.request.cookies.get(COOKIE, ""))
    response = web.Response(status=204)
    response.del_cookie(COOKIE, path=_cookie_path(call))
    return response


@route("GET", "/api/v1/me", ANYONE)
async def me(call: ApiCall) -> Account:
    """Who is signed in."""
    return Account.of(call.user)


@route("POST", "/api/v1/password", PEOPLE)
async def change_password(call: ApiCall, body: PasswordChange) -> None:
    """Change one's own password, or as an administrator anyone's. The account's sessions end."""
    if (name := call.site.accounts.name_of(body.name)) == call.user.name:
        await check_password(call, name, body.old_password)
    elif "administrator" not in call.user.roles:
        raise Refused(403, "anothers_password", "name")
    _check_in_charge_of(call, name)
    call.site.accounts.set_password(name, await asyncio.to_thread(hash_password, body.password))


@route("GET", "/api/v1/accounts", _ADMIN)
async def list_accounts(call: ApiCall) -> AccountList:
    """Every account and API key."""
    return AccountList(accounts=[Account.of(user) for user in call.site.accounts.users() if call.user.covers(user)])


@route("POST", "/api/v1/accounts", _ADMIN)
async def add_account(call: ApiCall, body: NewUser) -> None:
    """Add an account."""
    lines, hashed = _lines_for(call, body.lines), await asyncio.to_thread(hash_password, body.password)
    call.site.accounts.add(body.name.strip(), set(body.roles), hashed, lines)


@route("POST", "/api/v1/keys", _ADMIN)
async def add_key(call: ApiCall, body: NewKey) -> IssuedKey:
    """Add an API key."""
    return IssuedKey(key=call.site.accounts.add_key(body.name.strip(), set(body.roles), _lines_for(call, body.lines)))


@route("DELETE", "/api/v1/accounts", _ADMIN)
async def remove_account(call: ApiCall, query: Named) -> None:
    """Remove an account or a key. Its voice lessons go too, unless a legal hold keeps them."""
    _check_in_charge_of(call, query.name)
    call.site.accounts.remove(query.name)
    if not await asyncio.to_thread(holds_on_lessons, call.service.settings.data, query.name):
        await call.service.practice.forget(query.name)


@route("GET", "/api/v1/address.svg", PEOPLE, answers={200: ("image/svg+xml",)})
async def address_code(call: ApiCall) -> web.Response:
    """This server's address as a QR code, for a phone."""
    picture = io.BytesIO()
    segno.make_qr(f"{call.service.settings.public_url or call.request.url.origin()}/").save(
        picture, "svg", scale=6, light="#fff"
    )
    return web.Response(body=picture.getvalue(), content_type="image/svg+xml")
