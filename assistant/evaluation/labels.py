"""A folder of labelled recordings: one file to a transmission, and a table that says what each holds."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from assistant.errors import VetelError
from assistant.inputs import table
from assistant.inputs.transcript import HEADERS as TRANSCRIPT_HEADERS
from assistant.phrasebook.book.saying import SPOKEN_FORMS

HEADERS = {
    "file": ("file", "fajl", "felvetel", "recording"),
    "text": (*TRANSCRIPT_HEADERS["text"],),
    "speaker": TRANSCRIPT_HEADERS["speaker"],
    "exchange": ("exchange", "beszelgetes"),
    "line": ("line", "vonal"),
    "group": ("group", "csoport"),
}
_NAMES = ("labels", "manifest", "cimkek")


@dataclass(frozen=True)
class Labelled:
    path: Path
    text: str
    speaker: str

    @property
    def spoken(self) -> str:
        """The text as a label of its sounds."""
        if any(character.isdigit() for character in self.text):
            raise VetelError(f"{self.path}: its text has figures; write numbers in words, as they were spoken")
        return " ".join(SPOKEN_FORMS.get(word, word) for word in self.text.split())


@dataclass(frozen=True)
class Case:
    """The transmissions of one exchange, in order."""

    clips: tuple[Labelled, ...]
    line: str
    group: str


def read_cases(folder: Path) -> list[Case]:
    if not folder.is_dir():
        raise VetelError(f"{folder}: no such folder")
    found = sorted(p for p in folder.iterdir() if p.stem.lower() in _NAMES and p.suffix.lower() in table.SUFFIXES)
    if not found:
        raise VetelError(f"{folder}: no labels.csv; it needs the columns file and text")
    cases: dict[str, Case] = {}
    for number, row in table.read_table(found[0], HEADERS, ("file", "text")):
        path = folder / row["file"].replace("\\", "/")
        if not path.is_file():
            raise VetelError(f"{found[0]}:{number}: no file {row['file']!r}")
        key = row.get("exchange") or f"row {number}"
        earlier = cases.get(key) or Case((), row.get("line", ""), row.get("group", ""))
        cases[key] = Case(
            (*earlier.clips, Labelled(path, row["text"], row.get("speaker", ""))), earlier.line, earlier.group
        )
    if not cases:
        raise VetelError(f"{found[0]}: the table has no rows")
    return list(cases.values())


def as_plain_cell(text: str) -> str:
    """A spreadsheet would take these signs for the start of a formula, and none of them is spoken."""
    return text.lstrip("=+-@ \t\r\n")


def write_labels(folder: Path, rows: Iterable[Mapping[str, str]]) -> None:
    with (folder / "labels.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(HEADERS))
        writer.writeheader()
        writer.writerows(rows)
