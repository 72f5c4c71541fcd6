"""A typed transcript as a source: a table of time, speaker and text."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta, tzinfo
from itertools import chain, pairwise
from pathlib import Path

from assistant.dispatch.model.events import Heard
from assistant.errors import CodedError, VetelError
from assistant.inputs import row_times
from assistant.inputs.day_names import ANY_DAY, day_named, day_with_a_year
from assistant.inputs.row_times import TypedRow
from assistant.inputs.speakers import find_speakers
from assistant.inputs.table import Row, Sheet, read_sheets
from assistant.language.words import Transcript

MAX_CHARACTERS = 2_000
HEADERS = {
    "time": ("time", "ido", "idopont", "timestamp", "idobelyeg", "datetime", "start", "kezdet", "kezdes", "mikor"),
    "speaker": (
        "speaker", "beszelo", "fel", "party", "ki", "felado", "who", "from", "szereplo", "beszeloneve", "speakername",
        "kimondta", "kibeszel", "sender", "szerep", "role", "nev", "name", "szemely",
    ),
    "text": (
        "text", "szoveg", "kozlemeny", "uzenet", "atirat", "leirat", "transcript", "message", "elhangzottszoveg",
        "elhangzott",
    ),
    "date": ("date", "datum", "nap"),
}  # fmt: skip
_SECONDS_A_WORD = 0.35  # a table gives no end, so it is estimated, for brisk speech
_CLOCKS_DIFFER_SECONDS = 60


def _is_a_turn(row: Row) -> bool:
    return bool(row[1]["text"]) and row[1]["time"][:1].isdecimal()


def _date_in(cell: str) -> str:
    """One with no year gets that of any day."""
    day = None if re.search(r"\d{4}", cell) else day_named(cell)
    return str(day or cell)


def _rows_of(path: Path, sheet: Sheet, day: date | None, notes: list[str]) -> list[TypedRow]:
    """A row with no text may give the day of those below it."""
    find_speakers(path, sheet, notes)
    if sheet.unread:
        notes.append(f"{sheet.place(path)}: these columns were not read: {', '.join(sheet.unread)}")
    place, rows = sheet.place(path), list[TypedRow]()
    for line, cells in sheet.rows:
        if len(cells["text"]) > MAX_CHARACTERS:
            raise VetelError(f"{place}:{line}: the text is longer than the limit of {MAX_CHARACTERS} characters")
        if not cells["text"]:
            day = day_with_a_year(" ".join(cells.values())) or day
            continue
        is_undated = day and not re.search(r"\d{4}\D|\d\d?[./]\d\d?[./]\d+ ", cells["time"])
        own, day = _date_in(cells["date"]) if cells.get("date") else str(day) if is_undated else "", None
        rows.append(TypedRow(f"{place}:{line}", cells["time"], own, cells.get("speaker", ""), cells["text"]))
    return rows


def _days_of(sheets: Sequence[Sheet]) -> Iterator[date | None]:
    """A heading's date may be that of the export, so it counts only where it tells the sheets apart."""
    headings, last = [day_with_a_year(sheet.above) for sheet in sheets], None
    for sheet, heading in zip(sheets, headings, strict=True):
        own = day_named(sheet.title, last) if len(sheets) > 1 else day_with_a_year(sheet.title)
        own = heading if heading and len(set(headings)) > 1 else own
        last = own or last
        yield own


def _in_order(sheets: list[Sequence[TypedRow]]) -> list[TypedRow]:
    """Sheets with no dates are parts of one day if they fit together as such. Else they follow each other."""
    if any(rows[0].stamp.day for rows in sheets):
        return list(chain(*sheets))
    by_time = sorted(sheets, key=lambda rows: rows[0].stamp.seconds)
    edges = [row.stamp.seconds for rows in by_time for row in (rows[0], rows[-1])]
    steps = [(after[0].stamp.seconds - before[-1].stamp.seconds, after[0]) for before, after in pairwise(sheets)]
    for step, row in steps:
        if step > row_times.A_DAY_BUT_A_PAUSE:
            raise VetelError(f"{row.place}: this sheet may come before the one in front of it; give their dates")
    passes_midnight = any(-step > row_times.A_DAY_BUT_A_PAUSE for step, _ in steps)
    return list(chain(*(by_time if edges == sorted(edges) and not passes_midnight else sheets)))


def _timed_rows(path: Path, notes: list[str]) -> tuple[list[TypedRow], bool]:
    sheets, kinds = list[Sequence[TypedRow]](), set[bool]()
    of_sheets = list[CodedError]()
    found = read_sheets(path, HEADERS, ("time", "text"), _is_a_turn, of_sheets)
    notes += map(str, of_sheets)
    for sheet, day in zip(found, _days_of(found), strict=True):
        if rows := _rows_of(path, sheet, day, notes):
            rows, clocked = row_times.stamped(rows, sheet.header[sheet.columns["time"]])
            kinds.add(clocked)
            sheets.append(row_times.oldest_first(rows))
    if not sheets:
        raise VetelError(f"{path}: no row has any text")
    if len(sheets) > 1 and False in kinds:
        raise VetelError(f"{sheets[1][0].place}: offsets into a recording cannot be put in order with another sheet")
    return _in_order(sheets), kinds.pop()


def read_transcript(
    path: Path, zone: tzinfo, start: float | None = None, notes: list[str] | None = None
) -> list[Heard]:
    """In the order spoken. `start` gives the day to times that have none, and the origin to offsets.

    `notes` is told of each sheet and column that was not read.
    """
    rows, clocked = _timed_rows(path, [] if notes is None else notes)
    resolution = 60 if clocked and row_times.has_only_minutes(rows, path.suffix.lower() == ".xlsx") else None
    if clocked:
        moments = row_times.moments_of(
            rows, zone, None if start is None else datetime.fromtimestamp(start, zone).date()
        )
    else:
        moments, clocked = [(start or 0) + row.stamp.seconds for row in rows], start is not None
    timed = sorted(zip(moments, rows, strict=True), key=lambda pair: pair[0])
    heard: list[Heard] = []
    for (at, row), following in zip(timed, [*(at for at, _ in timed[1:]), float("inf")], strict=True):
        transcript = Transcript.of_text(row.text)
        end = min(at + _SECONDS_A_WORD * len(transcript.words), following)
        heard.append(
            Heard(
                id=len(heard),
                at=at,
                end=end,
                transcript=transcript,
                speaker=row.speaker,
                clocked=clocked,
                resolution=resolution,
            )
        )
    return heard


def has_dates(heard: Sequence[Heard]) -> bool:
    """False if the table gave no day, so that one had to be made up."""
    return all(event.clocked and datetime.fromtimestamp(event.at).year > ANY_DAY.year for event in heard[:1])


def ending_by(path: Path, zone: tzinfo, saved: float) -> list[Heard]:
    """For a table with no dates: at the latest moment that puts none of its rows after it was `saved`."""
    heard = read_transcript(path, zone)
    if not heard[0].clocked:
        return read_transcript(path, zone, saved - heard[-1].end)
    day = datetime.fromtimestamp(saved - (heard[-1].at - heard[0].at), zone)
    heard = read_transcript(path, zone, day.timestamp())
    is_ahead = heard[-1].at > saved + _CLOCKS_DIFFER_SECONDS
    return read_transcript(path, zone, (day - timedelta(1)).timestamp()) if is_ahead else heard
