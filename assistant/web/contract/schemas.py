"""The JSON schemas that a document shares among its operations."""

from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from assistant.web.routing import Route


class Schemas:
    def __init__(self, models: Iterable[type[BaseModel]]) -> None:
        ordered = sorted(set(models), key=lambda model: model.__name__)
        self._references, shared = models_json_schema(
            [(model, "validation") for model in ordered], ref_template="#/components/schemas/{model}"
        )
        self.by_name: dict[str, Any] = shared["$defs"]

    def of(self, model: type[BaseModel]) -> dict[str, Any]:
        return self._references[model, "validation"]


def info() -> dict[str, str]:
    return {"title": "Vétel", "version": version("vetel")}


def description_of(route: Route) -> dict[str, str]:
    roles = ", ".join(route.roles) or "none needed"
    return {"summary": route.summary.partition("\n")[0], "description": f"{route.summary}\n\nRoles: {roles}."}
