"""The transmissions of a period as CSV or XLSX, for Hungarian Excel. No cell can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from datetime import datetime

from assistant.archive.search import Hit
from assistant.phrasebook.line import Line
from assistant.reports.rendering import with_machine_text, word

_COLUMNS = ("when", "speaker", "text", "train", "place", "template", "status", "alerts", "channel", "id")
_WIDTHS = (20, 14, 90, 10, 18, 20, 14, 28, 14, 8)
_CONTROL = re.compile(r"[\x00-\x1f\x7f\ufffe\uffff]")


def _rows(hits: Iterable[Hit], line: Line, language: str) -> Iterator[tuple[datetime, list[str]]]:
    for hit in hits:
        said = hit.transmission
        fields = said.parts[0].fields if said.parts else {}
        cells = [
            " · ".join(filter(None, (line.label(said.speaker, language), str(said.caller or "")))) or said.entered_by,
            said.corrections.get("text", with_machine_text(said.text, said, language)),
            *(str(fields.get(name, "")) for name in ("train", "place")),
            ", ".join(part.template for part in said.parts),
            ", ".join(line.label(status, language) for status in hit.statuses),
            ", ".join(line.label(alert.kind, language) for alert in hit.alerts if alert.ended != "retracted"),
            said.channel,
            str(said.id),
        ]
        yield (
            datetime.fromtimestamp(int(said.at), line.zone).replace(tzinfo=None),
            [_CONTROL.sub(" ", cell) for cell in cells],
        )


def as_csv(hits: Iterable[Hit], line: Line, language: str) -> bytes:
    """Semicolons, and UTF-8 with a byte-order mark. A cell that Excel would evaluate gets an apostrophe in front."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";")
    writer.writerow([word(column, line, language) for column in _COLUMNS])
    for when, cells in _rows(hits, line, language):
        writer.writerow(
            [f"{when:%Y.%m.%d %H:%M:%S}", *("'" + c if re.match(r"\s*[-+=@＝＋－＠]", c) else c for c in cells)]
        )
    return out.getvalue().encode("utf-8-sig")


def as_xlsx(hits: Iterable[Hit], line: Line, language: str) -> bytes:
    from openpyxl import Workbook  # slow to import, and rarely needed
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Vétel")
    sheet.freeze_panes = "A2"
    for letter, width in zip("ABCDEFGHIJ", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    sheet.append([word(column, line, language) for column in _COLUMNS])
    for when, texts in _rows(hits, line, language):
        cells = [WriteOnlyCell(sheet, text) for text in texts]
        for cell in cells:
            cell.data_type = "s"  # openpyxl takes a leading = for a formula
        sheet.append([when, *cells])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
