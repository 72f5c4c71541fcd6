"""The sheets of an XLSX workbook, with each cell as the text that its value stands for."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from assistant.errors import CodedError

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_DAY_ZERO = datetime(1899, 12, 31)  # as openpyxl reads a time of 24:00 or later that is formatted as h:mm
_LONGEST_DURATION = timedelta(days=2)


class Uncomputed(str):
    """Stands for a formula whose value the file does not hold. Its text is the cell's name."""

    __slots__ = ()


class Worksheet(NamedTuple):
    title: str
    is_hidden: bool
    rows: list[list[str]]


def _text(value: object) -> str:
    if isinstance(value, datetime) and timedelta() <= value - _DAY_ZERO < _LONGEST_DURATION:
        value = value - _DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, datetime | time):
        return value.isoformat()
    return "" if value is None else str(value)


def _cells(data: bytes, values: bool, most_rows: int, most_columns: int) -> Iterator[tuple[Any, Iterator[Any]]]:
    import openpyxl  # slow to import, and rarely needed

    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values).worksheets:
        sheet.reset_dimensions()  # the size that a sheet declares may be too small
        yield sheet, islice(sheet.iter_rows(max_col=most_columns), most_rows)


def _read(data: bytes, has_formulas: bool, most_rows: int, most_columns: int) -> Iterator[Worksheet]:
    formulas = {
        (sheet.title, cell.coordinate)
        for sheet, rows in (_cells(data, False, most_rows, most_columns) if has_formulas else ())
        for row in rows
        for cell in row
        if cell.data_type == "f"
    }

    def text(title: str, cell: Any) -> str:
        may_be_a_formula = formulas and cell.value is None and cell.data_type != "str" and hasattr(cell, "row")
        if may_be_a_formula and (title, cell.coordinate) in formulas:
            return Uncomputed(cell.coordinate)
        return _text(cell.value)

    for sheet, rows in _cells(data, True, most_rows, most_columns):
        texts = [[text(sheet.title, cell) for cell in row] for row in rows]
        yield Worksheet(sheet.title, sheet.sheet_state != "visible", texts)


def read_workbook(path: Path, most_bytes: int, most_rows: int, most_columns: int) -> list[Worksheet]:
    """`most_bytes` is its size when unpacked. Further rows and columns are not read."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > most_bytes:
                raise CodedError("unpacks_too_large", most=most_bytes >> 20).at(path)
            has_formulas = any(_FORMULA.search(archive.read(name)) for name in archive.namelist() if "sheet" in name)
        return list(_read(path.read_bytes(), has_formulas, most_rows, most_columns))
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError) as error:
        raise CodedError("not_a_workbook").at(path) from error
    except OSError as error:
        cause = CodedError("file_unreadable", reason=error.strerror) if error.strerror else CodedError("not_a_workbook")
        raise cause.at(path) from error
