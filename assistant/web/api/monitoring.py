"""Health, metrics and the API's description. They need no sign-in, and hold nobody's words."""

from aiohttp import web
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from assistant.live.health import SERIOUS_FAULTS
from assistant.web import openapi
from assistant.web.metrics import Metrics
from assistant.web.routing import PUBLIC, ApiCall, route


@route("GET", "/healthz", PUBLIC)
async def health(call: ApiCall) -> web.Response:
    """200 while alerts can be raised and kept, else 503. The body lists any faults."""
    faults = {fault for live in call.service.lines.values() for fault in live.faults()}
    is_ok = faults.isdisjoint(SERIOUS_FAULTS)
    return web.json_response({"ok": is_ok, "faults": sorted(faults)}, status=200 if is_ok else 503)


@route("GET", "/openapi.json", PUBLIC)
async def description(call: ApiCall) -> web.Response:
    """This document."""
    path = call.service.settings.public_path
    return web.json_response(openapi.document() | ({"servers": [{"url": path}]} if path else {}))


@route("GET", "/metrics", PUBLIC)
async def metrics(call: ApiCall) -> web.Response:
    """In Prometheus's text format."""
    return web.Response(body=generate_latest(Metrics(call.service)), headers={"Content-Type": CONTENT_TYPE_PLAIN_0_0_4})
