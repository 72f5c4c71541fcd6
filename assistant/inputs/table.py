"""Finds the columns of a table in a CSV or XLSX file, however it was saved."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path

from assistant.errors import VetelError
from assistant.files.text import read_text
from assistant.language.words import fold

MAX_BYTES = 32 * 1024 * 1024
MAX_ROWS = 200_000
_MAX_COLUMNS = 64
_HEADER_WITHIN = 20  # rows
SUFFIXES = frozenset((".csv", ".tsv", ".txt", ".xlsx"))
Row = tuple[int, dict[str, str]]  # its line number, and its cells by column


def _columns(cells: Sequence[str], names: Mapping[str, Sequence[str]]) -> dict[str, int]:
    keys = [re.sub(r"\(.*\)|[\W_]", "", fold(cell)) for cell in cells[:_MAX_COLUMNS]]
    return {
        column: keys.index(found)
        for column, spellings in names.items()
        if (found := next((name for name in spellings if name in keys), None))
    }


def _cell(value: object) -> str:
    if isinstance(value, timedelta):
        value = (datetime.min + value).time()
    if isinstance(value, datetime | time):
        return value.isoformat()
    return "" if value is None else str(value)


def _sheets(path: Path) -> Iterator[Iterator[tuple[int, list[str]]]]:
    import openpyxl  # slow to import, and rarely needed

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > 4 * MAX_BYTES:
                raise VetelError(f"{path}: unpacks to more than the limit of {4 * MAX_BYTES >> 20} MB")
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        sheets = [
            list(islice(s.iter_rows(max_col=_MAX_COLUMNS, values_only=True), MAX_ROWS + _HEADER_WITHIN + 1))
            for s in book
        ]
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError) as error:
        raise VetelError(f"{path}: not an XLSX workbook, or damaged") from error
    except OSError as error:
        raise VetelError(f"{path}: {error.strerror or 'not an XLSX workbook'}") from error
    for rows in sheets:
        yield ((number, [_cell(value) for value in row]) for number, row in enumerate(rows, 1))


def _separated(path: Path, text: str, separator: str, quoted: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        io.StringIO(text),
        delimiter=separator,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and text.count('"') % 2:
                raise VetelError(f"{path}:{line}: a quotation mark is never closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise VetelError(f"{path}:{line}: {error}") from error


def _body(
    path: Path, rows: Iterable[tuple[int, list[str]]], header: list[str], columns: dict[str, int], separator: str
) -> Iterator[Row]:
    width = max(n for n, cell in enumerate(header, 1) if cell.strip())
    for count, (line, cells) in enumerate(rows):
        if count >= MAX_ROWS:
            raise VetelError(f"{path}: more than the limit of {MAX_ROWS} rows")
        if separator and any(cell.strip() for cell in cells[width:]):
            if columns.get("text") != width - 1:
                raise VetelError(
                    f"{path}:{line}: more cells than the header has; put quotes around text with {separator!r}"
                )
            cells[width - 1] = f"{separator} ".join(cells[width - 1 :])  # unquoted text in the last column
        if any(cell.strip() for cell in cells) and cells != header:
            yield line, {column: cells[at].strip() if at < len(cells) else "" for column, at in columns.items()}


def read_table(path: Path, names: Mapping[str, Sequence[str]], needed: Sequence[str], quoted: bool = True) -> list[Row]:
    """`names` gives each column's possible headers, folded and without spaces. Rows above the header are skipped.

    Unless the table is `quoted`, a quotation mark is part of its cell.
    """
    readings: Iterable[tuple[Iterator[tuple[int, list[str]]], str]]
    if path.suffix.lower() == ".xlsx":
        readings = ((rows, "") for rows in _sheets(path))
    else:
        text = read_text(path, MAX_BYTES)
        readings = ((_separated(path, text, separator, quoted), separator) for separator in ",;\t|")
    for rows, separator in readings:
        for _, cells in islice(rows, _HEADER_WITHIN):
            if (columns := _columns(cells, names)).keys() >= set(needed):
                return list(_body(path, rows, cells, columns, separator))
    raise VetelError(f"{path}: no header row with the columns {', '.join(needed)}")
