"""The base of the models that people fill in by hand: line files and settings."""

from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, model_validator


def in_lower_case(table: Any, keywords: tuple[str, ...]) -> Any:
    """Its keys, and the values of the `keywords` keys. If two keys would become one, all stay as they are."""
    if not isinstance(table, dict):
        return table
    lowered = {str(key).lower(): value for key, value in table.items()}
    lowered |= {key: lowered[key].lower() for key in keywords if isinstance(lowered.get(key), str)}
    return lowered if len(lowered) == len(table) else table


class Written(BaseModel):
    """An unknown key is a mistake, and another letter case is none."""

    model_config = ConfigDict(extra="forbid", frozen=True)
    keywords: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _any_case(cls, table: Any) -> Any:
        return in_lower_case(table, cls.keywords)
