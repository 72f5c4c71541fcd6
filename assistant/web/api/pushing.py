"""Subscribing to Web Push, and trying it."""

import asyncio
import time

from pydantic import BaseModel, ConfigDict, Field

from assistant.errors import CodedError
from assistant.web.alerting.notices import trial_message
from assistant.web.alerting.subscriptions import Subscription, receivers_keys, refusal_of
from assistant.web.refusals import Refused, language_of
from assistant.web.routing import ANYONE, ApiCall, Form, route

_LONGEST_ENDPOINT = 4096
_BETWEEN_TESTS_SECONDS = 2


class SubscriptionKeys(Form):
    model_config = ConfigDict(extra="ignore")
    p256dh: str
    auth: str


class BrowserSubscription(Form):
    """As a browser's `PushSubscription.toJSON()` gives it."""

    model_config = ConfigDict(extra="ignore", str_max_length=_LONGEST_ENDPOINT)
    endpoint: str
    keys: SubscriptionKeys


class OfEndpoint(Form):
    model_config = ConfigDict(str_max_length=_LONGEST_ENDPOINT)
    endpoint: str = Field("", description="All of one's own, if it is left out")


class OwnSubscription(BaseModel):
    endpoint: str
    failure: str = Field(description="Why the last push to it failed. It is empty if that one did not.")


class OwnSubscriptions(BaseModel):
    subscriptions: list[OwnSubscription]


class PushSetUp(OwnSubscriptions):
    public_key: str = Field(description="The `applicationServerKey` to subscribe with, in base64url")


def _own(call: ApiCall, endpoint: str = "") -> list[Subscription]:
    mine = (own for own in call.site.subscriptions.listed() if own.account == call.user.name)
    return [own for own in mine if endpoint in ("", own.endpoint)]


@route("GET", "/api/v1/push", ANYONE)
async def push_set_up(call: ApiCall) -> PushSetUp:
    """The server's public key, and one's own subscriptions."""
    own = [OwnSubscription(endpoint=each.endpoint, failure=call.site.push.failure_of(each)) for each in _own(call)]
    return PushSetUp(public_key=call.site.subscriptions.public_key, subscriptions=own)


@route("POST", "/api/v1/push", ANYONE)
async def subscribe(call: ApiCall, body: BrowserSubscription) -> None:
    """Subscribe. The pushes are in Hungarian if the request's `Accept-Language` is, and else in English."""
    if refusal := refusal_of(body.endpoint, call.service.settings.push_hosts):
        raise refusal
    keys, language = receivers_keys(body.keys.p256dh, body.keys.auth), language_of(call.request)
    call.site.subscriptions.add(call.user, body.endpoint, keys, language)


@route("DELETE", "/api/v1/push", ANYONE)
async def unsubscribe(call: ApiCall, query: OfEndpoint) -> None:
    """End a subscription of one's own."""
    for own in _own(call, query.endpoint):
        call.site.subscriptions.remove(own.endpoint)


@route("POST", "/api/v1/push/test", ANYONE)
async def send_test_push(call: ApiCall, query: OfEndpoint) -> OwnSubscriptions:
    """Send a test push to one's own subscriptions, and tell whether each push service took it."""
    if not (own := _own(call, query.endpoint)):
        raise CodedError("no_such_subscription", "endpoint")
    last, now = call.site.test_pushes.get(call.user.name), time.monotonic()
    if last is not None and now - last < _BETWEEN_TESTS_SECONDS:
        raise Refused(429, "test_push_too_soon", seconds=_BETWEEN_TESTS_SECONDS)
    call.site.test_pushes[call.user.name] = now
    sent = (call.site.push.send(to, trial_message(to.language, call.service.clock.now())) for to in own)
    failures = zip(own, await asyncio.gather(*sent), strict=True)
    return OwnSubscriptions(subscriptions=[OwnSubscription(endpoint=to.endpoint, failure=why) for to, why in failures])
