"""Health, metrics and the API's description. They need no sign-in, and hold nobody's words."""

from aiohttp import web
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from pydantic import BaseModel
from yarl import URL

from assistant.live.health import SERIOUS_FAULTS
from assistant.web.contract import asyncapi, openapi
from assistant.web.metrics import Metrics
from assistant.web.routing import PUBLIC, ApiCall, route


class Health(BaseModel):
    ok: bool
    faults: list[str]


@route("GET", "/healthz", PUBLIC, answers={200: Health, 503: Health})
async def health(call: ApiCall) -> web.Response:
    """200 while alerts can be raised and kept, else 503. The body lists any faults."""
    faults = {fault for live in call.lines.values() for fault in live.faults()}
    is_ok = faults.isdisjoint(SERIOUS_FAULTS)
    return web.json_response(Health(ok=is_ok, faults=sorted(faults)).model_dump(), status=200 if is_ok else 503)


@route("GET", "/openapi.json", PUBLIC, answers={200: ("application/json",)})
async def description(call: ApiCall) -> web.Response:
    """This document."""
    path = call.service.settings.public_path
    return web.json_response(openapi.document() | ({"servers": [{"url": path}]} if path else {}))


@route("GET", "/asyncapi.json", PUBLIC, answers={200: ("application/json",)})
async def description_of_sockets(call: ApiCall) -> web.Response:
    """Every message of the WebSockets."""
    public = URL(call.service.settings.public_url or call.request.url.origin())
    server = {"host": public.raw_authority, "protocol": "wss" if public.scheme == "https" else "ws"}
    path = call.service.settings.public_path
    return web.json_response(asyncapi.document() | {"servers": {"own": server | ({"pathname": path} if path else {})}})


@route("GET", "/metrics", PUBLIC, answers={200: ("text/plain",)})
async def metrics(call: ApiCall) -> web.Response:
    """In Prometheus's text format."""
    return web.Response(
        body=generate_latest(Metrics(call.service, call.lines)), headers={"Content-Type": CONTENT_TYPE_PLAIN_0_0_4}
    )
