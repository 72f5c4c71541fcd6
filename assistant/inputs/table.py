"""Finds the columns of a table in a CSV or XLSX file, however it was saved."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from assistant.errors import CodedError
from assistant.files.text import read_text
from assistant.inputs.workbook import Uncomputed, read_workbook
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


def _sheets(path: Path) -> Iterator[tuple[str, bool, Iterator[_Cells]]]:
    """Each with its title, and whether it is hidden."""
    for title, is_hidden, rows in read_workbook(path, 4 * MAX_BYTES, MAX_ROWS + _HEADER_WITHIN + 1, _MAX_COLUMNS):
        yield title, is_hidden, enumerate(rows, 1)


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
                raise CodedError("quote_never_closed").at(path, line)
            if any(_looks_like_a_row(own, separator) for cell in cells for own in cell.split("\n")[1:]):
                raise CodedError("stray_quote", last=reader.line_num).at(path, line)
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise CodedError("not_csv", reason=error).at(path, line) from error


def _title_of(header: Sequence[str], at: int) -> str:
    return repr(header[at].strip()[:40]) if at < len(header) and header[at].strip() else f"number {at + 1}"


def _filled(path: Path, sheet: Sheet, rows: Iterable[_Cells], separator: str) -> Sheet:
    header, columns = sheet.header, sheet.columns
    width, read = max(n for n, cell in enumerate(header, 1) if cell.strip()), set(columns.values())
    for count, (line, cells) in enumerate(rows):
        if count >= MAX_ROWS:
            raise CodedError("too_many_rows", most=MAX_ROWS).at(path)
        if formula := next(
            (cells[at] for at in sorted(read) if at < len(cells) and isinstance(cells[at], Uncomputed)), ""
        ):
            raise CodedError("formula_without_value", cell=formula).at(sheet.place(path))
        may_be_cut = separator == "," and columns.get("text", width) < width - 1 and len(cells) > len(header)
        if separator and (any(cell.strip() for cell in cells[width:]) or (may_be_cut and cells[width - 1].strip())):
            if columns.get("text") != width - 1:
                raise CodedError("more_cells", separator=separator).at(path, line)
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


def _no_header(path: Path, needed: Sequence[str], hidden: str = "") -> CodedError:
    code = "only_hidden_header" if hidden else "no_header"
    return CodedError(code, columns=", ".join(needed), rows=_HEADER_WITHIN, **({"sheet": hidden} if hidden else {})).at(
        path
    )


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
    return [row for sheet in read_sheets(path, names, needed, lambda _: False, []) for row in sheet.rows]


def read_sheets(
    path: Path,
    names: Mapping[str, Sequence[str]],
    needed: Sequence[str],
    fits: Callable[[Row], bool],
    notes: list[CodedError],
) -> list[Sheet]:
    """All that are shown and have the header, or go on without it in rows that `fit`. The notes name the others."""
    if path.suffix.lower() != ".xlsx":
        return [_in_text(path, names, needed, quoted=True)]
    sheets: list[Sheet] = []
    for title, hidden, rows in _sheets(path):
        top = list(islice((row for row in rows if any(row[1])), _HEADER_WITHIN))
        rest = iter(top)
        sheet = _header_in(rest, names, needed)
        if sheet is None and sheets and not hidden:
            computed = [row for row in top if not any(isinstance(cell, Uncomputed) for cell in row[1])]
            like = _filled(path, Sheet(title, sheets[-1].header, sheets[-1].columns), computed, "")
            if first := next(filter(fits, like.rows), None):
                sheet, rest = Sheet(title, like.header, like.columns), (row for row in top if row[0] >= first[0])
                notes.append(CodedError("sheet_read_like_the_last", sheet=title).at(path))
        if sheet and not hidden:
            sheet.title = title
            sheets.append(_filled(path, sheet, chain(rest, rows), ""))
        elif top:
            code = "sheet_hidden" if hidden else "sheet_without_header"
            notes.append(CodedError(code, sheet=title, columns=", ".join(needed)).at(path))
        if sum(len(own.rows) for own in sheets) > MAX_ROWS:
            raise CodedError("too_many_rows", most=MAX_ROWS).at(path)
    if not sheets:
        raise _no_header(
            path, needed, next((str(own.values["sheet"]) for own in notes if own.code == "sheet_hidden"), "")
        )
    return sheets
