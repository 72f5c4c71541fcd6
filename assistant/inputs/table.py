"""Finds the columns of a table in a CSV or XLSX file, however it was saved."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from itertools import chain, islice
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
_Cells = tuple[int, list[str]]


@dataclass
class Sheet:
    """A sheet of a workbook, or the whole of a text file, which has no title."""

    title: str
    header: list[str]
    columns: dict[str, int]
    above: str = ""  # the text above the header
    rows: list[Row] = field(default_factory=list)
    unread: dict[str, dict[int, str]] = field(default_factory=dict)  # the other columns' cells, by title and line

    def place(self, path: Path) -> str:
        return f"{path}[{self.title}]" if self.title else str(path)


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


def _sheets(path: Path) -> Iterator[tuple[str, bool, Iterator[_Cells]]]:
    """Each with its title, and whether it is hidden."""
    import openpyxl  # slow to import, and rarely needed

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > 4 * MAX_BYTES:
                raise VetelError(f"{path}: unpacks to more than the limit of {4 * MAX_BYTES >> 20} MB")
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        sheets, room = [], MAX_ROWS + _HEADER_WITHIN + 1
        for own in book.worksheets:
            own.reset_dimensions()  # the size that a sheet declares may be too small
            rows = list(islice(own.iter_rows(max_col=_MAX_COLUMNS, values_only=True), room))
            sheets.append((own.title, own.sheet_state != "visible", rows))
    except (zipfile.BadZipFile, KeyError, ValueError, SyntaxError) as error:
        raise VetelError(f"{path}: not an XLSX workbook, or damaged") from error
    except OSError as error:
        raise VetelError(f"{path}: {error.strerror or 'not an XLSX workbook'}") from error
    for title, hidden, rows in sheets:
        yield title, hidden, ((number, [_cell(value) for value in row]) for number, row in enumerate(rows, 1))


def _looks_like_a_row(line: str, separator: str) -> bool:
    cells = [cell.strip(' "') for cell in line.split(separator)]
    is_timed = any(re.fullmatch(r"[\d\s./T-]*\d[:.]\d\d[\d\s:.,+Z-]*", cell[:40]) for cell in cells)
    return len(cells) > 1 and (is_timed or (cells[0].isdecimal() and f"{separator} " not in line))


def _separated(path: Path, text: str, separator: str, quoted: bool) -> Iterator[_Cells]:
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
            if any(_looks_like_a_row(own, separator) for cell in cells for own in cell.split("\n")[1:]):
                raise VetelError(
                    f"{path}:{line}: a stray quotation mark swallows the rows up to line {reader.line_num}"
                )
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise VetelError(f"{path}:{line}: {error}") from error


def _title_of(header: Sequence[str], at: int) -> str:
    return repr(header[at].strip()[:40]) if at < len(header) and header[at].strip() else f"number {at + 1}"


def _filled(path: Path, sheet: Sheet, rows: Iterable[_Cells], separator: str) -> Sheet:
    header, columns = sheet.header, sheet.columns
    width, read = max(n for n, cell in enumerate(header, 1) if cell.strip()), set(columns.values())
    for count, (line, cells) in enumerate(rows):
        if count >= MAX_ROWS:
            raise VetelError(f"{path}: more than the limit of {MAX_ROWS} rows")
        may_be_cut = separator == "," and columns.get("text", width) < width - 1 and len(cells) > len(header)
        if separator and (any(cell.strip() for cell in cells[width:]) or (may_be_cut and cells[width - 1].strip())):
            if columns.get("text") != width - 1:
                raise VetelError(
                    f"{path}:{line}: more cells than the header has; put quotes around text with {separator!r}"
                )
            cells[width - 1 :] = [f"{separator} ".join(cells[width - 1 :])]  # unquoted text in the last column
        if any(cell.strip() for cell in cells) and cells != header:
            sheet.rows.append(
                (line, {name: cells[at].strip() if at < len(cells) else "" for name, at in columns.items()})
            )
            for at, cell in enumerate(cells[:_MAX_COLUMNS]):
                if at not in read and cell.strip():
                    sheet.unread.setdefault(_title_of(header, at), {})[line] = cell.strip()
    return sheet


def _header_in(rows: Iterable[_Cells], names: Mapping[str, Sequence[str]], needed: Sequence[str]) -> Sheet | None:
    above: list[str] = []
    for _, cells in islice(rows, _HEADER_WITHIN):
        if (columns := _columns(cells, names)).keys() >= set(needed):
            return Sheet("", cells, columns, " ".join(filter(None, above)))
        above += cells[:_MAX_COLUMNS]
    return None


def _no_header(path: Path, needed: Sequence[str]) -> VetelError:
    return VetelError(f"{path}: no header row with the columns {', '.join(needed)} in its first {_HEADER_WITHIN} rows")


def _in_text(path: Path, names: Mapping[str, Sequence[str]], needed: Sequence[str], quoted: bool) -> Sheet:
    text = read_text(path, MAX_BYTES)
    for separator in ",;\t|":
        rows = _separated(path, text, separator, quoted)
        if sheet := _header_in(rows, names, needed):
            return _filled(path, sheet, rows, separator)
    raise _no_header(path, needed)


def read_table(path: Path, names: Mapping[str, Sequence[str]], needed: Sequence[str], quoted: bool = True) -> list[Row]:
    """`names` gives each column's possible headers, folded and without spaces. Rows above the header are skipped.

    Unless the table is `quoted`, a quotation mark is part of its cell.
    """
    if path.suffix.lower() != ".xlsx":
        return _in_text(path, names, needed, quoted).rows
    for _, _, rows in _sheets(path):
        if sheet := _header_in(rows, names, needed):
            return _filled(path, sheet, rows, "").rows
    raise _no_header(path, needed)


def read_sheets(
    path: Path, names: Mapping[str, Sequence[str]], needed: Sequence[str], fits: Callable[[Row], bool], notes: list[str]
) -> list[Sheet]:
    """All that are shown and have the header, or go on without it in rows that `fit`. The notes name the others."""
    if path.suffix.lower() != ".xlsx":
        return [_in_text(path, names, needed, quoted=True)]
    sheets: list[Sheet] = []
    for title, hidden, rows in _sheets(path):
        top = list(islice((row for row in rows if any(row[1])), _HEADER_WITHIN))
        rest = iter(top)
        sheet = _header_in(rest, names, needed)
        if sheet is None and sheets:
            like = _filled(path, Sheet(title, sheets[-1].header, sheets[-1].columns), top, "")
            if first := next(filter(fits, like.rows), None):
                sheet, rest = Sheet(title, like.header, like.columns), (row for row in top if row[0] >= first[0])
                notes += (
                    [] if hidden else [f"{path}: the sheet {title!r} has no header, and was read like the one before"]
                )
        if sheet and not hidden:
            sheet.title = title
            sheets.append(_filled(path, sheet, chain(rest, rows), ""))
        elif top:
            why = "is hidden" if hidden else f"has no header row with the columns {', '.join(needed)}"
            notes.append(f"{path}: the sheet {title!r} was not read, for it {why}")
        if sum(len(own.rows) for own in sheets) > MAX_ROWS:
            raise VetelError(f"{path}: more than the limit of {MAX_ROWS} rows")
    if not sheets:
        raise VetelError("; ".join([str(_no_header(path, needed)), *(own for own in notes if "is hidden" in own)]))
    return sheets
