"""A typed transcript as a source: a table of time, speaker and text."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo
from itertools import pairwise
from pathlib import Path

from assistant.dispatch.model.events import Heard
from assistant.errors import VetelError
from assistant.inputs.stamps import Stamp, read_stamp
from assistant.inputs.table import Row, read_table
from assistant.language.words import Transcript

MAX_CHARACTERS = 2_000
HEADERS = {
    "time": ("time", "ido", "idopont", "timestamp", "idobelyeg", "datetime", "start", "kezdet", "kezdes", "mikor"),
    "speaker": ("speaker", "beszelo", "fel", "party", "ki", "felado", "who", "from", "szereplo"),
    "text": ("text", "szoveg", "kozlemeny", "uzenet", "atirat", "leirat", "transcript", "message"),
    "date": ("date", "datum", "nap"),
}
_SECONDS_A_WORD = 0.35  # a table gives no end, so it is estimated, for brisk speech
_ANY_DAY, _AUTUMN_CHANGE = date(2001, 1, 15), date(2001, 10, 28)
_ROWS_ON_THE_MINUTE = 3
_CLOCKS_DIFFER_SECONDS = 60
_HOUR, _DAY = 3600, 86_400


def _stamps(path: Path, rows: Sequence[Row]) -> tuple[list[Stamp], bool]:
    """The rows' times, and whether they are times of day and not offsets into a recording."""
    cells = [cells["time"] for _, cells in rows]
    if all(re.fullmatch(r"\d{1,13}([.,]\d+)?", cell) for cell in cells):
        numbers = [float(cell.replace(",", ".")) for cell in cells]
        if all(re.fullmatch(r"0([.,]\d{4,})?|[3-6]\d{4}[.,]\d{4,}", cell) for cell in cells) and any(numbers):
            days = [date(1899, 12, 30) + timedelta(int(n)) if n >= 1 else None for n in numbers]  # a spreadsheet's days
            return [Stamp(round(n % 1 * _DAY), day) for n, day in zip(numbers, days, strict=True)], True
        if min(numbers) > 1e9:
            moments = [datetime.fromtimestamp(n / 1000 if n > 1e11 else n).astimezone() for n in numbers]
            return [read_stamp(moment.isoformat()) for moment in moments], True
        if all(re.fullmatch(r"([01]?\d|2[0-3])[.,][0-5]\d", cell) for cell in cells) and numbers[0] >= 1:
            raise VetelError(f"{path}:{rows[0][0]}: {cells[0]} could be seconds or a time of day; write it as 14:05:00")
        return [Stamp(number) for number in numbers], False
    stamps = []
    for line, row in rows:
        try:
            stamps.append(read_stamp(f"{row.get('date', '').removesuffix('T00:00:00')} {row['time']}"))
        except ValueError as error:
            raise VetelError(f"{path}:{line}: cannot read the time {row['time'][:40]!r}: {error}") from error
    return stamps, stamps[0].day is not None or stamps[0].seconds >= 60


def _has_only_minutes(path: Path, stamps: Sequence[Stamp]) -> bool:
    """A spreadsheet adds `:00` to such times. In a few rows of a typed table, that may be meant."""
    if any(stamp.seconds % 60 for stamp in stamps):
        return False
    unlikely = len(stamps) > _ROWS_ON_THE_MINUTE or len(set(stamps)) < len(stamps)
    return unlikely or path.suffix.lower() == ".xlsx" or any(stamp.resolution > 1 for stamp in stamps)


def _falls_back(before: Stamp, after: Stamp) -> bool:
    return 2 * _HOUR <= after.seconds < before.seconds - 60 < 3 * _HOUR


def _moments(stamps: Sequence[Stamp], zone: tzinfo, first_day: date | None) -> list[float]:
    """With no dates, a time more than an hour back is the next day."""
    days, repeats = [0], [False]
    for before, after in pairwise(stamps):
        days.append(days[-1] + (after.seconds < before.seconds - _HOUR))
        repeats.append(_falls_back(before, after) or (repeats[-1] and days[-1] == days[-2]))
    if first_day is None:
        first_day = _AUTUMN_CHANGE - timedelta(days[repeats.index(True)]) if any(repeats) else _ANY_DAY
    return [
        stamp.moment(stamp.day or first_day + timedelta(day), zone, repeated)
        for stamp, day, repeated in zip(stamps, days, repeats, strict=True)
    ]


def read_transcript(path: Path, zone: tzinfo, start: float | None = None) -> list[Heard]:
    """In the order spoken. `start` gives the day to times that have none, and the origin to offsets."""
    rows = [row for row in read_table(path, HEADERS, ("time", "text")) if row[1]["text"]]
    for line, cells in rows:
        if len(cells["text"]) > MAX_CHARACTERS:
            raise VetelError(f"{path}:{line}: the text is longer than the limit of {MAX_CHARACTERS} characters")
    if not rows:
        raise VetelError(f"{path}: no row has any text")
    stamps, clocked = _stamps(path, rows)
    backwards = [after.seconds < before.seconds for before, after in pairwise(stamps)]
    if len(backwards) > 1 and all(backwards) and stamps[0].day is None:  # newest first
        rows, stamps = rows[::-1], stamps[::-1]
    resolution = 60 if clocked and _has_only_minutes(path, stamps) else None
    if clocked:
        moments = _moments(stamps, zone, None if start is None else datetime.fromtimestamp(start, zone).date())
    else:
        moments, clocked = [(start or 0) + stamp.seconds for stamp in stamps], start is not None
    timed = sorted(zip(moments, (cells for _, cells in rows), strict=True), key=lambda row: row[0])
    heard: list[Heard] = []
    for (at, cells), following in zip(timed, [*(at for at, _ in timed[1:]), float("inf")], strict=True):
        transcript = Transcript.of_text(cells["text"])
        end = min(at + _SECONDS_A_WORD * len(transcript.words), following)
        heard.append(
            Heard(
                id=len(heard),
                at=at,
                end=end,
                transcript=transcript,
                speaker=cells.get("speaker", ""),
                clocked=clocked,
                resolution=resolution,
            )
        )
    return heard


def has_dates(heard: Sequence[Heard]) -> bool:
    """False if the table gave no day, so that one had to be made up."""
    return all(event.clocked and datetime.fromtimestamp(event.at).year > _ANY_DAY.year for event in heard[:1])


def ending_by(path: Path, zone: tzinfo, saved: float) -> list[Heard]:
    """For a table with no dates: at the latest moment that puts none of its rows after it was `saved`."""
    heard = read_transcript(path, zone)
    if not heard[0].clocked:
        return read_transcript(path, zone, saved - heard[-1].end)
    day = datetime.fromtimestamp(saved - (heard[-1].at - heard[0].at), zone)
    heard = read_transcript(path, zone, day.timestamp())
    is_ahead = heard[-1].at > saved + _CLOCKS_DIFFER_SECONDS
    return read_transcript(path, zone, (day - timedelta(1)).timestamp()) if is_ahead else heard
