"""Reads dates and times as people and recorders write them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta, timezone, tzinfo
from pathlib import Path

from assistant.language.words import fold

_MONTHS = ("jan", "feb", "mar", "apr", "ma[jy]", "jun", "jul", "aug", "s[z]?ep", "o[ck]t", "nov", "dec")
_YEAR_FIRST = re.compile(r"(\d{4})\s*[-./]\s*(\d\d?)\s*[-./]\s*(\d\d?)\.?")
_YEAR_LAST = re.compile(r"(\d\d?)\s*([-./])\s*(\d\d?)\s*\2\s*(\d{4}|\d\d(?= |$))\.?")
_TIME = re.compile(
    r"(?P<lead>de|du)?\.?\s*(?P<h>\d\d?)\s*(?:[:.h]|ora)\s*(?P<m>\d\d?)(?:[:.](?P<s>\d\d?(?:[.,]\d+)?))?\s*(?:perc)?"
    r"\s*(?P<half>[ap]\.?m|de|du)?\.?\s*(?P<zone>z|utc|[+-]\d\d(?::?\d\d)?)?"
)
_NAME_TIME = r"(?P<h>\d\d)[-_.:h]?(?P<m>\d\d)(?:[-_.:m]?(?P<s>\d\d)(?:\.?(?P<part>(?<=\.)\d{1,6}|\d{3}))?)?(?!\d)"
# A minus sign before four digits usually begins an extension's number, so it needs a colon to be a zone.
_NAME_ZONE = r"(?P<zone>Z|[-_ ]?UTC|(?:\+(?:0\d|1[0-4]):?|-(?:0\d|1[0-2]):)(?:00|30|45)(?!\d))?"
_NAME_DAY = r"(?<!\d)(?P<year>20\d\d)[-_.]?(?P<month>\d\d)[-_.]?(?P<day>\d\d)"
_IN_NAME = (
    re.compile(rf"{_NAME_DAY}[-_. T@]{{0,3}}{_NAME_TIME}{_NAME_ZONE}"),
    re.compile(r"(?<!\d)(?P<unix>1[4-9]\d{8}|2[0-4]\d{8})(?:\.\d+|\d{3})?(?!\d)"),
    re.compile(rf"(?<!\d)(?P<year>[1-4]\d)(?P<month>\d\d)(?P<day>\d\d)[-_T](?=\d{{6}}){_NAME_TIME}{_NAME_ZONE}"),
    re.compile(rf"{_NAME_DAY}[-_ T@](?P<h>\d\d)h?{_NAME_ZONE}$"),
)
_FOLDER_DAY = re.compile(r"(?<!\d)(?P<year>20\d\d)[-_./ ]{0,2}(?P<month>\d\d|\d(?=\D))[-_./ ]{0,2}(?P<day>\d\d?)(?!\d)")
_TIME_ALONE = re.compile(rf"(?<!\d)(?=\d\d(?:([-_.:]?)\d\d\1|h\d\dm)\d\d){_NAME_TIME}{_NAME_ZONE}")
_SERIAL_NUMBER = re.compile(r"(?<!\d)00(?:00\d\d|\d\d)$")
_FOLDERS_READ = 5
_HOUR, _DAY = 3600, 86_400
_NEARLY_WHOLE_HOURS = 300  # seconds


@dataclass(frozen=True)
class Stamp:
    seconds: float  # after midnight
    day: date | None = None
    zone: tzinfo | None = None
    resolution: float = 1  # seconds

    def moment(self, day: date, zone: tzinfo, repeated: bool = False) -> float:
        """`repeated` picks the second pass through the hour that the autumn clock change repeats."""
        local = datetime(day.year, day.month, day.day, tzinfo=self.zone or zone) + timedelta(seconds=self.seconds)
        return local.replace(fold=int(repeated)).timestamp()


@dataclass(frozen=True)
class RecordingStart:
    """When a recording began."""

    at: float
    source: str  # what told so
    resolution: float | None = 1  # seconds; None for an estimate
    zone: tzinfo | None = None  # that was assumed, since none was stated
    is_repeated: bool = False  # the autumn clock change repeats this hour, and nothing tells which pass is meant

    @property
    def is_only_a_day(self) -> bool:
        return self.resolution == _DAY


def _zone_of(text: str | None) -> tzinfo | None:
    if not text:
        return None
    digits = re.sub(r"\D", "", text).ljust(4, "0")
    return timezone(timedelta(hours=int(digits[:2]), minutes=int(digits[2:])) * (-1 if text[0] == "-" else 1))


def _split_day(text: str) -> tuple[date | None, str]:
    for number, month in enumerate(_MONTHS, 1) if re.search("[a-z]{3}", text) else ():
        text = re.sub(rf"^(\d{{4}})\.?\s*{month}[a-z]*\.?\s*", rf"\1.{number}.", text)
        text = re.sub(rf"^(\d\d?)[-. ]\s*{month}[a-z]*[-. ]\s*", rf"\1.{number}.", text)
        text = re.sub(rf"^{month}[a-z]*\.? (\d\d?),? ", rf"\1.{number}.", text)
    if match := _YEAR_FIRST.match(text):
        return date(*map(int, match.groups())), text[match.end() :]
    if match := _YEAR_LAST.match(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if len(match[4]) == 2 and not text[match.end() :].strip():
            return None, text  # 14.00.08 is a time
        if match[2] == "/" and first != second and max(first, second) <= 12:
            raise ValueError("the day and the month could be either way round; write the year first, as 2026-03-01")
        day, month_number = (second, first) if second > 12 else (first, second)
        return date(year if year > 99 else 2000 + year, month_number, day), text[match.end() :]
    return None, text


def read_stamp(text: str) -> Stamp:
    """A time of day, perhaps after a date. Raises ValueError with the reason."""
    day, rest = _split_day(fold(text.strip()))
    rest = rest.strip(" t,")
    match = _TIME.fullmatch(rest or "0:00") if rest or day else None
    if not match:
        raise ValueError("write a time as 14:05:20, or with its date as 2026-03-01 14:05:20")
    hour, minute, second = int(match["h"]), int(match["m"]), float((match["s"] or "0").replace(",", "."))
    if hour > 24 or minute > 59 or second >= 61:
        raise ValueError("no such time of day")
    if half := match["half"] or match["lead"]:
        hour = hour % 12 + (12 if half[0] == "p" or half == "du" else 0)
    return Stamp(hour * _HOUR + minute * 60 + second, day, _zone_of(match["zone"]), 1 if match["s"] else 60)


def read_moment(text: str, zone: tzinfo) -> float:
    """A date with or without a time, as Unix time. Raises ValueError."""
    stamp = read_stamp(text)
    if stamp.day is None:
        raise ValueError("a date is needed too, as in 2026-03-01T06:00")
    return stamp.moment(stamp.day, zone)


def _start_in_name(found: dict[str, str | None], zone: tzinfo) -> RecordingStart:
    if unix := found.get("unix"):
        return RecordingStart(float(unix), "file name")
    year, *rest = (int(found.get(name) or 0) for name in ("year", "month", "day", "h", "m", "s"))
    month, day, hour, minute, second = rest
    stated = _zone_of(found.get("zone"))
    local = datetime(2000 + year % 100, month, day, hour, minute, second, tzinfo=stated or zone)
    moment = local.timestamp() + float(f"0.{found.get('part') or 0}")
    resolution = 1 if found.get("s") else 60 if found.get("m") else _HOUR if found.get("h") else _DAY
    is_repeated = local.replace(fold=1).timestamp() > local.timestamp()
    return RecordingStart(moment, "file name", resolution, None if stated else zone, is_repeated)


def _first_start(found: Iterable[dict[str, str | None]], zone: tzinfo) -> RecordingStart | None:
    for own in found:
        with suppress(ValueError):  # digits that only look like a date
            return _start_in_name(own, zone)
    return None


def _days_in_folders(path: Path) -> list[dict[str, str | None]]:
    """The nearest first. A date may be spread over several folders, as 2026/03/01."""
    folders = "/".join(path.absolute().parent.parts[-_FOLDERS_READ:])
    return [match.groupdict() for match in _FOLDER_DAY.finditer(folders)][::-1]


def _starts_named(path: Path) -> Iterator[dict[str, str | None]]:
    yield from (match.groupdict() for pattern in _IN_NAME for match in pattern.finditer(path.stem))
    if _SERIAL_NUMBER.search(path.stem):
        return
    yield from (day | time.groupdict() for day in _days_in_folders(path) for time in _TIME_ALONE.finditer(path.stem))
    parts = (*path.absolute().parent.parts, path.stem)
    for count in range(2, _FOLDERS_READ + 1):
        yield from (match.groupdict() for match in _IN_NAME[0].finditer("-".join(parts[-count:])))


def start_in_name(path: Path, zone: tzinfo) -> RecordingStart | None:
    """The name may leave the date, or a part of it, to the folders."""
    return _first_start(_starts_named(path), zone)


def day_in_folders(path: Path, zone: tzinfo) -> RecordingStart | None:
    start = _first_start(_days_in_folders(path), zone)
    return start and replace(start, source="the folder's name, which gives only the day", zone=None)


def in_the_right_pass(start: RecordingStart, seconds: float, written: float) -> RecordingStart:
    """Of the hour that autumn repeats, by when the file was last written."""
    for at in start.at, start.at + _HOUR:
        if -_NEARLY_WHOLE_HOURS < written - at - seconds < _HOUR / 2:
            return replace(start, at=at, is_repeated=False)
    return start


def start_in_tags(tags: dict[str, str], zone: tzinfo) -> RecordingStart | None:
    created, dated = tags.get("creation_time", ""), tags.get("origination_date") or tags.get("date", "")
    for text in f"{dated} {tags.get('origination_time') or created}", created, dated:
        with suppress(ValueError):
            if ":" in text and (moment := read_moment(text, zone)) > 0:
                return RecordingStart(moment, "metadata")
    return None


def likelier_zone(start: RecordingStart, seconds: float, written: float) -> str | None:
    """The zone of a name, if by that name the file ends a whole number of hours from when it was written."""
    off = written - start.at - seconds
    hours = round(off / _HOUR)
    if start.zone is None or not hours or abs(off - hours * _HOUR) > _NEARLY_WHOLE_HOURS:
        return None
    east = round((datetime.fromtimestamp(start.at, start.zone).utcoffset() or timedelta()) / timedelta(hours=1)) - hours
    return "UTC" if not east else f"Etc/GMT{-east:+}" if -12 <= east <= 14 else None
