"""The transmissions of a period as CSV or XLSX, for Hungarian Excel. No cell can become a formula."""

import csv
import heapq
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from assistant.archive.search import Hit
from assistant.dispatch.model.records import Transmission
from assistant.phrasebook.line import Line
from assistant.reports.gaps import ReportGap
from assistant.reports.rendering import with_machine_text, word

_COLUMNS = ("when", "speaker", "text", "train", "place", "template", "status", "alerts", "channel", "id", "doubts")
_WIDTHS = (20, 14, 90, 10, 18, 20, 14, 28, 14, 8, 40)
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ufffe\uffff]")


def _name_of(template: str, line: Line, language: str) -> str:
    return line.label(f"message_{template}", language) if f"message_{template}" in line.book.labels else template


def _verdict(hit: Hit, line: Line, language: str) -> str:
    """An override is never given as Vétel's own tick."""
    if undone_by := hit.transmission.undone_by:
        return f"{word('entry_undone', line, language)}: {undone_by}"
    if entered_by := hit.transmission.entered_by:
        return f"{word('entered', line, language)}: {entered_by}"
    statuses = ", ".join(line.label(status, language) for status in hit.statuses)
    return f"{statuses} ({word('by_hand', line, language)}: {hit.confirmed_by})" if hit.confirmed_by else statuses


def _doubts(said: Transmission, line: Line, language: str) -> str:
    unclear = [piece.text for piece in said.shown() if piece.sounded_out or not piece.clear]
    unclear += (line.label(name, language) for part in said.parts for name in part.doubtful)
    found = [f"{word('unclear', line, language)}: {', '.join(unclear)}"] if unclear else []
    found += [word("sound_in_doubt", line, language)] if said.marks else []
    found += (f"{word('corrected', line, language)}: {word(name, line, language)}" for name in said.corrections)
    return "; ".join(found)


def _local(moment: float, line: Line) -> datetime:
    return datetime.fromtimestamp(int(moment), line.zone).replace(tzinfo=None)


def _said(hits: Iterable[Hit], line: Line, language: str) -> Iterator[tuple[datetime, list[str]]]:
    for hit in hits:
        said = hit.transmission
        fields = said.parts[0].fields if said.parts else {}
        cells = [
            " · ".join(filter(None, (line.label(said.speaker, language), str(said.caller or "")))) or said.entered_by,
            said.corrections.get("text", with_machine_text(said.text, said, language)),
            *(str(fields.get(name, "")) for name in ("train", "place")),
            ", ".join(_name_of(part.template, line, language) for part in said.parts),
            _verdict(hit, line, language),
            ", ".join(line.label(alert.kind, language) for alert in hit.alerts if alert.ended != "retracted"),
            said.channel,
            str(said.id),
            _doubts(said, line, language),
        ]
        yield _local(said.at, line), [_CONTROL.sub(" ", cell) for cell in cells]


def _rows(
    hits: Iterable[Hit], gaps: Sequence[ReportGap], line: Line, language: str
) -> Iterator[tuple[datetime, list[str]]]:
    """A gap has a row of its own, with Vétel for its speaker."""
    notes = (
        (_local(gap.since, line), ["Vétel", gap.sentence(line, language), *[""] * (len(_COLUMNS) - 3)]) for gap in gaps
    )
    return heapq.merge(_said(hits, line, language), notes, key=lambda row: row[0])


def as_csv(hits: Iterable[Hit], gaps: Sequence[ReportGap], line: Line, language: str) -> bytes:
    """Semicolons, and UTF-8 with a byte-order mark. A cell that Excel would evaluate gets an apostrophe in front."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";")
    writer.writerow([word(column, line, language) for column in _COLUMNS])
    for when, cells in _rows(hits, gaps, line, language):
        writer.writerow(
            [f"{when:%Y.%m.%d %H:%M:%S}", *("'" + c if re.match(r"\s*[-+=@＝＋－＠]", c) else c for c in cells)]
        )
    return out.getvalue().encode("utf-8-sig")


def as_xlsx(hits: Iterable[Hit], gaps: Sequence[ReportGap], line: Line, language: str) -> bytes:
    from openpyxl import Workbook  # slow to import, and rarely needed
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Vétel")
    sheet.freeze_panes = "A2"
    for letter, width in zip("ABCDEFGHIJK", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.append([word(column, line, language) for column in _COLUMNS])
    for when, texts in _rows(hits, gaps, line, language):
        cells = [WriteOnlyCell(sheet, text) for text in texts]
        for cell in cells:
            cell.data_type = "s"  # openpyxl takes a leading = for a formula
        sheet.append([when, *cells])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
