"""The exceptions that reach a user as a line of text."""

from functools import cache
from pathlib import Path
from typing import Self


class VetelError(Exception):
    """Bad input or a broken environment. The message names the cause and fits on one line."""


@cache
def wordings() -> dict[str, dict[str, str]]:
    """By code and language."""
    import yaml  # slow to import, and a command that succeeds has no use for it here

    return dict(yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8")))


class CodedError(VetelError):
    """One that a screen may show. `errors.yaml` words its code in each language, with these values."""

    def __init__(self, code: str, field: str = "", /, **values: object) -> None:
        super().__init__(code, field)
        self.code, self.field = code, field
        self.values = {name: value if isinstance(value, int) else str(value) for name, value in values.items()}
        self.file, self.row = "", 0

    def at(self, file: object, row: int = 0) -> Self:
        self.file, self.row = str(file), row
        return self

    def sentence(self, language: str = "en") -> str:
        return wordings()[self.code][language].format(**self.values)

    def __str__(self) -> str:
        where = f"{self.file}:{self.row}" if self.row else self.file
        return ": ".join(filter(None, (where, self.field, self.sentence())))


class BadValue(CodedError, ValueError):
    """Of one cell or one field. Whoever catches it knows where that stands."""


class DiskError(CodedError):
    """The request was right, and may be tried again."""

    def __init__(self, reason: object, field: str = "") -> None:
        super().__init__("disk_refuses", field, reason=reason)


def coded(error: Exception) -> CodedError:
    return error if isinstance(error, CodedError) else CodedError("other", reason=error)
