"""The OpenAPI document, made from the routes and their models."""

import re
from functools import cache
from typing import Any

from pydantic import BaseModel

from assistant.live.judging.webhook import WebhookMessage
from assistant.web.alerting.notices import PushMessage
from assistant.web.contract.schemas import Schemas, description_of, info
from assistant.web.idempotency import HEADER, LONGEST_KEY
from assistant.web.refusals import Problem
from assistant.web.routing import COOKIE, ROUTES, Route

_BYTES = {"schema": {"type": "string", "format": "binary"}}
_SCHEMES = {
    "session": {"type": "apiKey", "in": "cookie", "name": COOKIE},
    "key": {"type": "http", "scheme": "bearer", "description": "An API key, or a device token"},
}


def _is_model(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, BaseModel)


def _content(schemas: Schemas, kinds: Any) -> dict[str, Any]:
    """Of a model, or of some media types."""
    if _is_model(kinds):
        return {"content": {"application/json": {"schema": schemas.of(kinds)}}}
    return {"content": dict.fromkeys(kinds, _BYTES)} if kinds else {}


def _header(name: str, description: str, **schema: object) -> dict[str, Any]:
    return {"name": name, "in": "header", "description": description, "schema": {"type": "string", **schema}}


def _parameters(route: Route) -> list[dict[str, Any]]:
    parameters: list[dict[str, Any]] = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
        for name in re.findall(r"{(\w+)}", route.path)
    ]
    if "query" in route.models:
        schema = route.models["query"].model_json_schema()
        parameters += [
            {"name": name, "in": "query", "required": name in schema.get("required", ()), "schema": own}
            for name, own in schema["properties"].items()
        ]
    if route.decides:
        meaning = "A decision that is sent again with the same key is made only once"
        parameters.append(_header(HEADER, meaning, maxLength=LONGEST_KEY))
    if 206 in route.answers:
        parameters.append(_header("Range", "One range of bytes"))
    return parameters


def _answers(route: Route) -> dict[int, Any]:
    if route.traffic:
        return {101: ()}
    returned = route.models["return"]
    return dict(route.answers) or ({200: returned} if _is_model(returned) else {204: ()})


def _operation(route: Route, schemas: Schemas) -> dict[str, Any]:
    meanings = {101: "A WebSocket, which /asyncapi.json describes", 206: "The range that was asked for"}
    responses = {
        str(status): {"description": meanings.get(status, "Done" if status < 300 else "Refused")}
        | _content(schemas, kinds)
        for status, kinds in _answers(route).items()
    }
    body = _content(schemas, route.models.get("body", route.uploads))
    return {
        "operationId": route.handler.__name__,
        **description_of(route),
        "parameters": _parameters(route),
        "security": [{"session": []}, {"key": []}] if route.roles else [],
        "responses": responses | {"default": {"description": "Refused"} | _content(schemas, Problem)},
    } | ({"requestBody": {"required": "body" in route.models} | body} if body else {})


@cache
def document() -> dict[str, Any]:
    used: list[Any] = [own for route in ROUTES for own in (route.models.get("body"), *_answers(route).values())]
    schemas = Schemas([*filter(_is_model, used), Problem, WebhookMessage, PushMessage])
    paths: dict[str, dict[str, Any]] = {}
    for route in ROUTES:
        paths.setdefault(route.path, {})[route.method.lower()] = _operation(route, schemas)
    webhook = {"requestBody": _content(schemas, WebhookMessage), "responses": {"2XX": {"description": "Taken"}}}
    return {
        "openapi": "3.1.0",
        "info": info(),
        "paths": paths,
        "webhooks": {"alert": {"post": webhook}},
        "components": {"schemas": schemas.by_name, "securitySchemes": _SCHEMES},
    }
