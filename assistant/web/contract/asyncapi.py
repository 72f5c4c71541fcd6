"""The AsyncAPI document, made from the WebSockets' routes and their messages."""

import inspect
from functools import cache
from typing import Any

from pydantic import BaseModel

from assistant.web.contract.schemas import Schemas, description_of, info
from assistant.web.routing import COOKIE, ROUTES

_SCHEMES = {
    "session": {"type": "httpApiKey", "in": "cookie", "name": COOKIE},
    "key": {"type": "http", "scheme": "bearer", "description": "An API key, or a device token"},
}


def _messages(schemas: Schemas, models: tuple[type[BaseModel], ...], audio: str) -> dict[str, Any]:
    messages: dict[str, Any] = {
        model.__name__: {"summary": inspect.getdoc(model), "payload": schemas.of(model)} for model in models
    }
    if audio:
        payload = {"type": "string", "format": "binary"}
        messages["Audio"] = {"summary": audio, "contentType": "application/octet-stream", "payload": payload}
    return messages


@cache
def document() -> dict[str, Any]:
    """Its actions are the server's: it sends what a client receives."""
    sockets = [(route, route.traffic) for route in ROUTES if route.traffic]
    schemas = Schemas(model for _, traffic in sockets for model in (*traffic.sends, *traffic.takes))
    channels, operations = {}, {}
    for route, traffic in sockets:
        name = route.path.rpartition("/")[2]
        sent = _messages(schemas, traffic.sends, traffic.sends_audio)
        taken = _messages(schemas, traffic.takes, traffic.takes_audio)
        channels[name] = {
            "address": route.path,
            **description_of(route),
            "parameters": {"line": {"description": "The line's id"}},
            "bindings": {"ws": {"method": "GET", "query": route.models["query"].model_json_schema()}},
            "messages": sent | taken,
        }
        for action, messages in ("send", sent), ("receive", taken):
            if messages:
                operations[f"{name}_{action}"] = {
                    "action": action,
                    "channel": {"$ref": f"#/channels/{name}"},
                    "security": [{"$ref": f"#/components/securitySchemes/{scheme}"} for scheme in _SCHEMES],
                    "messages": [{"$ref": f"#/channels/{name}/messages/{own}"} for own in messages],
                }
    return {
        "asyncapi": "3.0.0",
        "info": info(),
        "defaultContentType": "application/json",
        "channels": channels,
        "operations": operations,
        "components": {"schemas": schemas.by_name, "securitySchemes": _SCHEMES},
    }
