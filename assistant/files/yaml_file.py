"""Reads YAML so that every mistake, of syntax or of content, is reported with its file and line."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from assistant.errors import VetelError
from assistant.files.text import read_text

MAX_BYTES = 256 * 1024
MAX_DEPTH = 12
_Model = TypeVar("_Model", bound=BaseModel)
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
Location = Sequence[str | int]


class YamlFile:
    """Every scalar stays text until the schema says otherwise, so section 7.10 does not become 7.1."""

    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        self._lines: dict[tuple[str | int, ...], int] = {}
        self.text = text = read_text(path, MAX_BYTES) if text is None else text
        try:
            self._check_shape(text)
            root = yaml.compose(text, _Loader)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            tabbed = re.match(r" *\t", text.split("\n")[line - 1]) if line <= text.count("\n") + 1 else None
            problem = "indent with spaces, not tabs" if tabbed else error.problem
            raise VetelError(f"{path}:{line}: {problem}") from error
        except yaml.YAMLError as error:
            raise VetelError(f"{path}: {' '.join(str(error).split())}") from error
        self.data = self._plain(root, ()) if root else None

    def _check_shape(self, text: str) -> None:
        depth = 0
        for event in yaml.parse(text, _Loader):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if isinstance(event, yaml.AliasEvent) or depth > MAX_DEPTH:
                problem = f"nested more than {MAX_DEPTH} deep" if depth > MAX_DEPTH else "aliases are not allowed"
                raise VetelError(f"{self.path}:{event.start_mark.line + 1 if event.start_mark else 1}: {problem}")

    def _plain(self, node: yaml.Node, at: tuple[str | int, ...]) -> object:
        self._lines.setdefault(at, node.start_mark.line + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self._plain(item, (*at, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            mapping: dict[str, object] = {}
            for key, value in node.value:
                name = str(key.value)
                self._lines[*at, name] = self._lines[*at, name.lower()] = key.start_mark.line + 1
                if name in mapping:
                    raise self.error((*at, name), "this key stands twice")
                mapping[name] = self._plain(value, (*at, name))
            return mapping
        return None if node.value in ("null", "~", "") and not getattr(node, "style", None) else node.value

    def error(self, at: Location, problem: str) -> VetelError:
        line = next((self._lines[key] for n in range(len(at), 0, -1) if (key := tuple(at[:n])) in self._lines), 1)
        where = ".".join(str(step) for step in at if isinstance(step, str))
        return VetelError(f"{self.path}:{line}: {where + ': ' if where else ''}{problem}")

    def parse(self, model: type[_Model], newest_format: int) -> _Model:
        if not isinstance(self.data, dict):
            raise self.error((), "expected keys and values, such as `name: …`")
        stated = str(self.data.get("format", ""))
        if stated.isdecimal() and int(stated[:9]) > newest_format:
            raise self.error(("format",), f"format {stated} needs a newer Vétel; this one reads {newest_format}")
        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            first = error.errors()[0]
            problem = (
                "unknown key" if first["type"] == "extra_forbidden" else first["msg"].removeprefix("Value error, ")
            )
            raise self.error(first["loc"], problem) from error
