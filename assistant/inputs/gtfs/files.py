"""The files of a GTFS feed, read as streams, for a feed may hold a whole country's trips."""

import codecs
import csv
import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from itertools import chain
from pathlib import Path, PurePosixPath

from assistant.errors import BadValue, CodedError

MAX_UNPACKED_BYTES = 512 * 1024 * 1024
_LONGEST_ROW = 64 * 1024  # characters
_LOOKALIKES = str.maketrans("õûÕÛ", "őűŐŰ")


class GtfsFiles:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self._path, self._archive = path, archive
        self.where = str(path), 0  # the file and the row that were read last
        members = (member for member in archive.infolist() if "__MACOSX" not in member.filename)
        self._members = {PurePosixPath(member.filename).name.lower(): member for member in members}
        if sum(member.file_size for member in self._members.values()) > MAX_UNPACKED_BYTES:
            raise CodedError("unpacks_too_large", most=MAX_UNPACKED_BYTES >> 20).at(path)

    def __contains__(self, name: str) -> bool:
        return name in self._members

    def _lines(self, name: str) -> Iterator[str]:
        """GTFS asks for UTF-8. A row that is not, is taken for Windows-1250."""
        with self._archive.open(self._members[name]) as raw:
            is_wide = raw.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
            raw.seek(0)
            file = io.TextIOWrapper(raw, "utf-16" if is_wide else "utf-8-sig", "surrogateescape", newline="")
            for line in iter(lambda: file.readline(_LONGEST_ROW), ""):
                if not line.isascii() and re.search("[\udc80-\udcff]", line):
                    yield line.encode(errors="surrogateescape").decode("cp1250", "replace")
                else:
                    yield line if line.isascii() else line.translate(_LOOKALIKES)

    def rows(self, name: str, needed: Sequence[str]) -> Iterator[dict[str, str]]:
        if name not in self:
            raise CodedError("not_gtfs", member=name).at(self._path)
        lines, file = self._lines(name), f"{self._path}: {name}"
        self.where = file, 1
        first = next(lines, "")
        reader = csv.reader(chain([first], lines), delimiter=max(",;\t", key=first.count), skipinitialspace=True)
        header = [cell.strip().lower() for cell in next(reader, [])]
        if missing := [column for column in needed if column not in header]:
            raise BadValue("column_missing", column=missing[0])
        for cells in reader:
            if any(cells):
                self.where = file, reader.line_num
                yield defaultdict(str, zip(header, map(str.strip, cells), strict=False))

    def rows_if_any(self, name: str, needed: Sequence[str]) -> Iterator[dict[str, str]]:
        return self.rows(name, needed) if name in self and self._members[name].file_size else iter(())


@contextmanager
def opened(path: Path) -> Iterator[GtfsFiles]:
    """A BadValue is given the row that was read last."""
    try:
        with zipfile.ZipFile(path) as archive:
            feed = GtfsFiles(path, archive)
            try:
                yield feed
            except BadValue as error:
                error.at(*feed.where)
                raise
            except (csv.Error, UnicodeError) as error:
                raise CodedError("not_csv", reason=error).at(*feed.where) from error
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise CodedError("not_a_zip").at(path) from error
    except OSError as error:
        raise CodedError("file_unreadable", reason=error.strerror).at(path) from error


def minutes_in(cell: str) -> float | None:
    if not (time := re.fullmatch(r"(\d\d?):([0-5]\d)(:[0-5]\d)?", cell)) and cell:
        raise BadValue("not_a_time", cell=cell[:40])
    return int(time[1]) * 60 + int(time[2]) if time else None


def date_in(cell: str) -> date:
    try:
        return date.fromisoformat(cell if re.fullmatch(r"\d{8}|\d{4}-\d\d-\d\d", cell) else "")
    except ValueError:
        raise BadValue("not_a_gtfs_date", cell=cell[:40]) from None


def count_in(cell: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", cell):
        raise BadValue("not_a_count", cell=cell[:40])
    return int(cell)
