"""Finds a transcript's speakers under an unknown header. Without them a sender could confirm himself."""

import re
from collections.abc import Sequence
from pathlib import Path

from assistant.errors import VetelError
from assistant.inputs.table import Sheet
from assistant.language.words import fold

_A_PARTY = re.compile(
    r"dispatcher|crew|driver|diszp|menetir|iranyit|forgalm|mozdonyvez|vonatvez|szolgalattev|szemelyzet"
)
_LONGEST_NAME = 40


def _may_be_names(cells: Sequence[str], texts: Sequence[str]) -> bool:
    """Each row has one, and they come again, or sign the rows."""
    if not all(len(cell) <= _LONGEST_NAME and any(map(str.isalpha, cell)) for cell in cells):
        return False
    signs = any(
        fold(cell.split()[0]) == fold(text.split()[-1]).strip(".!") for cell, text in zip(cells, texts, strict=True)
    )
    return signs or 1 < len(set(cells)) <= max(2, len(cells) // 2)


def find_speakers(path: Path, sheet: Sheet, notes: list[str]) -> None:
    """A column of parties is read as the speakers, and one that may hold their names is refused."""
    spoken = [n for n, (_, cells) in enumerate(sheet.rows) if cells["text"]]
    if not spoken or any(cells.get("speaker") for _, cells in sheet.rows):
        return
    unread = {title: [cells.get(sheet.rows[n][0], "") for n in spoken] for title, cells in sheet.unread.items()}
    for title, cells in unread.items():
        parties = [cell for cell in cells if len(cell) <= _LONGEST_NAME and _A_PARTY.search(fold(cell))]
        if 4 * len(parties) >= len(cells) and 2 * sum(map(bool, cells)) > len(cells):
            for n, cell in zip(spoken, cells, strict=True):
                sheet.rows[n][1]["speaker"] = cell
            del sheet.unread[title]
            notes.append(f"{sheet.place(path)}: the column {title} was read as the speakers")
            return
    for title, cells in unread.items():
        if _may_be_names(cells, [sheet.rows[n][1]["text"] for n in spoken]):
            raise VetelError(
                f"{sheet.place(path)}: no column is headed as the speakers, but {title} may name them; "
                "head it `speaker`, or remove it"
            )
