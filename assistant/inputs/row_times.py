"""The times of a transcript's rows: what kind they are, which way they run, and on which day each falls."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta, tzinfo
from itertools import accumulate, pairwise

from rapidfuzz import fuzz

from assistant.errors import VetelError
from assistant.inputs.day_names import ANY_DAY
from assistant.inputs.stamps import Stamp, read_stamp

_AUTUMN_CHANGE = date(ANY_DAY.year, 10, 28)
_HOUR, _DAY = 3600, 86_400
_ROWS_ON_THE_MINUTE = 3
_A_NIGHTS_PAUSE, _A_NIGHTS_REST, _BETWEEN_DAY_SHIFTS = 6 * _HOUR, 13 * _HOUR, 16 * _HOUR
_ROWS_OF_A_DAY, _ROWS_ADDED_LATER = 10, 3  # at least, and at most
A_DAY_BUT_A_PAUSE = _DAY - _A_NIGHTS_PAUSE
_WORDS_IN_A_SECOND, _ALIKE = 4, 75
_MINUTES_AND_SECONDS = re.compile(r"(?:(\d\d?):)?(\d{1,3}):([0-5]\d(?:[.,]\d+)?)")
_SAYS_OFFSETS = re.compile(r"(?<![\w:])(mm?:ss|pp?:mp|perc:m)", re.IGNORECASE)
_SAYS_HOURS = re.compile(r"hh?:mm|[oó][oó]?:pp|[oó]ra", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class TypedRow:
    place: str  # for an error
    time: str
    date: str
    speaker: str
    text: str
    stamp: Stamp = field(default=Stamp(0))


def _of_numbers(rows: Sequence[TypedRow]) -> tuple[list[Stamp], bool]:
    cells = [row.time for row in rows]
    numbers = [float(cell.replace(",", ".")) for cell in cells]
    if all(re.fullmatch(r"0([.,]\d{4,})?|[3-6]\d{4}[.,]\d{4,}", cell) for cell in cells) and any(numbers):
        days = [date(1899, 12, 30) + timedelta(int(n)) if n >= 1 else None for n in numbers]  # a spreadsheet's days
        return [Stamp(round(n % 1 * _DAY), day) for n, day in zip(numbers, days, strict=True)], True
    if min(numbers) > 1e9:
        moments = [datetime.fromtimestamp(n / 1000 if n > 1e11 else n).astimezone() for n in numbers]
        return [read_stamp(moment.isoformat()) for moment in moments], True
    if all(re.fullmatch(r"([01]?\d|2[0-3])[.,][0-5]\d", cell) for cell in cells) and numbers[0] >= 1:
        raise VetelError(f"{rows[0].place}: {cells[0]} could be seconds or a time of day; write it as 14:05:00")
    return [Stamp(number) for number in numbers], False


def _as_offsets(rows: Sequence[TypedRow], header: str) -> list[Stamp] | None:
    """Minutes and seconds, where the header says so or no clock could show them."""
    found = [own for row in rows if (own := _MINUTES_AND_SECONDS.fullmatch(row.time))]
    short = [own for own in found if own[1] is None]
    if len(found) < len(rows) or not short or found[0][1] is not None:
        return None
    seconds = [int(own[1] or 0) * _HOUR + int(own[2]) * 60 + float(own[3].replace(",", ".")) for own in found]
    runs_on = seconds == sorted(seconds) and any(int(own[2]) > 24 for own in short)
    has_fractions = all(len(own[3]) > 2 for own in short) and int(found[0][2]) == 0
    return [Stamp(own) for own in seconds] if runs_on or has_fractions or _SAYS_OFFSETS.search(header) else None


def _refuse_if_they_may_be_offsets(rows: Sequence[TypedRow], stamps: Sequence[Stamp]) -> None:
    """A readback follows its message within a minute, and no sentence is spoken within a second."""
    steps = [(after.seconds - before.seconds) / 60 for before, after in pairwise(stamps)]
    pairs = list(zip(steps, pairwise(rows), strict=True))
    if any(0 <= step <= 1 and len(before.text.split()) > _WORDS_IN_A_SECOND for step, (before, _) in pairs):
        return
    slow_echoes = sum(2 <= step <= 30 and fuzz.token_set_ratio(a.text, b.text) > _ALIKE for step, (a, b) in pairs)
    if max(steps, default=0) > 1 and (stamps[0].seconds < 3 * _HOUR or slow_echoes > 1):
        raise VetelError(f"{rows[0].place}: {rows[0].time} is ambiguous; head it time (hh:mm) or time (mm:ss)")


def _count_from_zero(stamps: Sequence[Stamp]) -> bool:
    passes_midnight = any(abs(after.seconds - before.seconds) > _DAY / 2 for before, after in pairwise(stamps))
    return stamps[0].day is None and min(stamps[0].seconds, stamps[-1].seconds) < 60 and not passes_midnight


def stamped(rows: Sequence[TypedRow], header: str) -> tuple[list[TypedRow], bool]:
    """With their times read, and whether those are times of day and not offsets into a recording."""
    if all(re.fullmatch(r"\d{1,13}([.,]\d+)?", row.time) for row in rows):
        stamps, clocked = _of_numbers(rows)
    elif offsets := _as_offsets(rows, header):
        stamps, clocked = offsets, False
    else:
        stamps = []
        for row in rows:
            try:
                stamps.append(read_stamp(f"{row.date.removesuffix('T00:00:00')} {row.time}"))
            except ValueError as error:
                raise VetelError(f"{row.place}: cannot read the time {row.time[:40]!r}: {error}") from error
        in_minutes = not any(stamp.day or stamp.seconds % 60 for stamp in stamps)
        if in_minutes and _SAYS_OFFSETS.search(header):  # a spreadsheet has taken 00:05 for five past midnight
            stamps, in_minutes = [Stamp(stamp.seconds / 60) for stamp in stamps], False
        if in_minutes and not _SAYS_HOURS.search(header):
            _refuse_if_they_may_be_offsets(rows, stamps)
        clocked = not ((_count_from_zero(stamps) and not in_minutes) or _SAYS_OFFSETS.search(header))
    return [replace(row, stamp=stamp) for row, stamp in zip(rows, stamps, strict=True)], clocked


def has_only_minutes(rows: Sequence[TypedRow], is_a_workbook: bool) -> bool:
    """A spreadsheet adds `:00` to such times. In a few rows of a typed table, that may be meant."""
    stamps = [row.stamp for row in rows]
    if any(stamp.seconds % 60 for stamp in stamps):
        return False
    unlikely = len(stamps) > _ROWS_ON_THE_MINUTE or len(set(stamps)) < len(stamps)
    return unlikely or is_a_workbook or any(stamp.resolution > 1 for stamp in stamps)


def _step(before: Stamp, after: Stamp) -> float:
    """With no dates, the shorter way round the clock."""
    seconds = after.seconds - before.seconds
    if before.day and after.day:
        return seconds + (after.day - before.day).days * _DAY
    return (seconds + _DAY / 2) % _DAY - _DAY / 2


def _own_or_above(above: date | None, own: date | None) -> date | None:
    return own or above


def oldest_first(rows: Sequence[TypedRow]) -> Sequence[TypedRow]:
    """Sorting a table by its times leaves the rows of one time as they were, while turning it round does not."""
    steps = [_step(before.stamp, after.stamp) for before, after in pairwise(rows)]
    if sum(step < 0 for step in steps) <= sum(step > 0 for step in steps):
        return rows
    if 0 in steps:
        raise VetelError(f"{rows[steps.index(0)].place}: newest first, with tied times; put the oldest first")
    written = [row.stamp.day for row in rows]
    if len(set(written) - {None}) > 1:  # each date heads the rows below it
        days = accumulate(written, _own_or_above)
        rows = [replace(row, stamp=replace(row.stamp, day=day)) for row, day in zip(rows, days, strict=True)]
    return rows[::-1]


def _longest_night(rows_left: int, is_before_the_days_first: bool) -> int:
    if not is_before_the_days_first and rows_left < _ROWS_OF_A_DAY:
        return _A_NIGHTS_PAUSE
    return _BETWEEN_DAY_SHIFTS if rows_left > _ROWS_ADDED_LATER else _A_NIGHTS_REST


def _days(rows: Sequence[TypedRow]) -> list[int]:
    """With no dates, a time far back is the next day only if it cannot well be a row that was added later."""
    days, first = [0], rows[0].stamp.seconds
    for n, (before, after) in enumerate(pairwise(rows), 1):
        step = after.stamp.seconds - before.stamp.seconds
        is_next_day = step + _DAY <= _longest_night(len(rows) - n, after.stamp.seconds < first)
        is_unclear = (step < -_HOUR and not is_next_day) or (days[-1] > 0 and step > A_DAY_BUT_A_PAUSE)
        is_past_its_date = after.stamp.day and after.stamp.day == before.stamp.day and -step > A_DAY_BUT_A_PAUSE
        if is_past_its_date or (is_unclear and after.stamp.day is None):
            raise VetelError(f"{after.place}: {after.time} follows {before.time}; sort the rows, or date each")
        days.append(days[-1] + is_next_day)
        first = after.stamp.seconds if is_next_day else first
    return days


def _falls_back(before: Stamp, after: Stamp) -> bool:
    return 2 * _HOUR <= after.seconds < before.seconds - 60 < 3 * _HOUR


def moments_of(rows: Sequence[TypedRow], zone: tzinfo, first_day: date | None) -> list[float]:
    """A row with no date of its own goes by the last that had one."""
    days, repeats = _days(rows), [False]
    for (before, after), (day_before, day) in zip(pairwise(rows), pairwise(days), strict=True):
        repeats.append(_falls_back(before.stamp, after.stamp) or (repeats[-1] and day == day_before))
    dated = next((row.stamp.day - timedelta(day) for row, day in zip(rows, days, strict=True) if row.stamp.day), None)
    moved = first_day - dated if first_day and dated and dated.year == ANY_DAY.year else timedelta()
    first_day = dated or first_day
    if first_day is None:
        first_day = _AUTUMN_CHANGE - timedelta(days[repeats.index(True)]) if any(repeats) else ANY_DAY
    moments = []
    for row, day, repeated in zip(rows, days, repeats, strict=True):
        first_day = row.stamp.day - timedelta(day) if row.stamp.day else first_day
        moments.append(row.stamp.moment(first_day + moved + timedelta(day), zone, repeated))
    return moments
