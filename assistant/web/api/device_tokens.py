"""Signing an app in, and renewing and revoking its token."""

from pydantic import BaseModel, Field

from assistant.errors import CodedError
from assistant.web.api.people import Credentials, check_password
from assistant.web.devices import Device, DeviceToken
from assistant.web.refusals import Refused
from assistant.web.routing import ANYONE, PUBLIC, ApiCall, Form, bearer_token, route


class DeviceCredentials(Credentials):
    device: str = Field(min_length=1, max_length=60, description="A name by which its owner will know it")


class OfDevice(Form):
    id: str = Field("", description="This very device, if it is left out")


class DeviceList(BaseModel):
    devices: list[Device]


def _visible(call: ApiCall) -> list[Device]:
    others = call.site.accounts.users() if "administrator" in call.user.roles else []
    names = {call.user.name, *(user.name for user in others if call.user.covers(user))}
    return [own for own in call.site.devices.listed() if own.account in names]


@route("POST", "/auth/device", PUBLIC)
async def sign_in_a_device(call: ApiCall, body: DeviceCredentials) -> DeviceToken:
    """Sign an app in with a person's password. Its token has that person's rights and duties, for 30 days."""
    return call.site.devices.add(await check_password(call, body.name, body.password), body.device)


@route("POST", "/api/v1/devices/renew", ANYONE)
async def renew_device(call: ApiCall) -> DeviceToken:
    """Exchange this device's token for a new one. The old one works until the new one is first used."""
    if not call.user.device:
        raise CodedError("not_a_device")
    return call.site.devices.renew(call.user.device, bearer_token(call.request) or "")


@route("GET", "/api/v1/devices", ANYONE)
async def list_devices(call: ApiCall) -> DeviceList:
    """One's own devices, or as an administrator everyone's."""
    return DeviceList(devices=_visible(call))


@route("DELETE", "/api/v1/devices", ANYONE)
async def revoke_device(call: ApiCall, query: OfDevice) -> None:
    """Revoke a device's token. Its sockets close, and its push subscriptions end."""
    key = query.id or call.user.device
    if not any(own.id == key for own in _visible(call)):
        raise Refused(404, "no_such_device", "id")
    call.site.devices.revoke(key)
