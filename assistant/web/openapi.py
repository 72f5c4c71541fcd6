"""The OpenAPI document, made from the routes and their models."""

import re
from importlib.metadata import version
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from assistant.web.routing import COOKIE, ROUTES, Route

_REFERENCE = "#/components/schemas/{model}"


class Problem(BaseModel):
    error: str
    field: str | None = None


def _is_model(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, BaseModel)


def _operation(route: Route, references: dict[Any, Any]) -> dict[str, Any]:
    def content(model: type[BaseModel]) -> dict[str, Any]:
        return {"content": {"application/json": {"schema": references[model, "validation"]}}}

    models = route.models
    parameters = [
        {"name": n, "in": "path", "required": True, "schema": {"type": "string"}}
        for n in re.findall(r"{(\w+)}", route.path)
    ]
    if "query" in models:
        schema = models["query"].model_json_schema()
        parameters += [
            {"name": name, "in": "query", "required": name in schema.get("required", ()), "schema": own}
            for name, own in schema["properties"].items()
        ]
    returned = models.get("return")
    success = {
        "204" if returned is type(None) else "200": {"description": "Done"}
        | (content(returned) if returned and _is_model(returned) else {})
    }
    return {
        "operationId": route.handler.__name__,
        "summary": route.summary.partition("\n")[0],
        "description": f"{route.summary}\n\nRoles: {', '.join(route.roles) or 'none needed'}.",
        "parameters": parameters,
        "security": [{"session": []}, {"key": []}] if route.roles else [],
        "responses": success | {"default": {"description": "Refused"} | content(Problem)},
    } | ({"requestBody": {"required": True} | content(models["body"])} if "body" in models else {})


def document() -> dict[str, Any]:
    used = {hint for route in ROUTES for name, hint in route.models.items() if name != "query" and _is_model(hint)}
    ordered = sorted({*used, Problem}, key=lambda model: model.__name__)
    references, schemas = models_json_schema([(model, "validation") for model in ordered], ref_template=_REFERENCE)
    paths: dict[str, dict[str, Any]] = {}
    for route in ROUTES:
        paths.setdefault(route.path, {})[route.method.lower()] = _operation(route, dict(references))
    schemes = {
        "session": {"type": "apiKey", "in": "cookie", "name": COOKIE},
        "key": {"type": "http", "scheme": "bearer"},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Vétel", "version": version("vetel")},
        "paths": paths,
        "components": {"schemas": schemas["$defs"], "securitySchemes": schemes},
    }
