"""Reads dates and times as people and recorders write them."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from pathlib import Path

from assistant.language.words import fold

_MONTHS = ("jan", "feb", "mar", "apr", "ma[jy]", "jun", "jul", "aug", "s[z]?ep", "o[ck]t", "nov", "dec")
_YEAR_FIRST = re.compile(r"(\d{4})\s*[-./]\s*(\d\d?)\s*[-./]\s*(\d\d?)\.?")
_YEAR_LAST = re.compile(r"(\d\d?)\s*([-./])\s*(\d\d?)\s*\2\s*(\d{4}|\d\d(?= |$))\.?")
_TIME = re.compile(
    r"(?P<lead>de|du)?\.?\s*(?P<h>\d\d?)\s*(?:[:.h]|ora)\s*(?P<m>\d\d?)(?:[:.](?P<s>\d\d?(?:[.,]\d+)?))?\s*(?:perc)?"
    r"\s*(?P<half>[ap]\.?m|de|du)?\.?\s*(?P<zone>z|utc|[+-]\d\d(?::?\d\d)?)?"
)
_IN_NAME = re.compile(
    r"(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)[-_. T]{0,3}(\d\d)[-_.:h]?(\d\d)(?:[-_.:m]?(\d\d))?(?!\d)(Z)?"
)
_UNIX_IN_NAME = re.compile(r"(?<!\d)(1[4-9]\d{8}|2[0-4]\d{8})(?:\.\d+|\d{3})?(?!\d)")


@dataclass(frozen=True)
class Stamp:
    seconds: float  # after midnight
    day: date | None = None
    zone: tzinfo | None = None

    def moment(self, day: date, zone: tzinfo, repeated: bool = False) -> float:
        """`repeated` picks the second pass through the hour that the autumn clock change repeats."""
        local = datetime(day.year, day.month, day.day, tzinfo=self.zone or zone) + timedelta(seconds=self.seconds)
        return local.replace(fold=int(repeated)).timestamp()


def _split_day(text: str) -> tuple[date | None, str]:
    for number, month in enumerate(_MONTHS, 1):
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
    zone = None
    if match["zone"]:
        digits = re.sub(r"\D", "", match["zone"]).ljust(4, "0")
        zone = timezone(
            timedelta(hours=int(digits[:2]), minutes=int(digits[2:])) * (-1 if match["zone"][0] == "-" else 1)
        )
    return Stamp(hour * 3600 + minute * 60 + second, day, zone)


def read_moment(text: str, zone: tzinfo) -> float:
    """A date with or without a time, as Unix time. Raises ValueError."""
    stamp = read_stamp(text)
    if stamp.day is None:
        raise ValueError("a date is needed too, as in 2026-03-01T06:00")
    return stamp.moment(stamp.day, zone)


def recording_start(path: Path, tags: dict[str, str], zone: tzinfo) -> tuple[float, str] | None:
    """When a recording began, and what told so. The name wins: converting a file rewrites its metadata."""
    try:
        if match := _IN_NAME.search(path.stem):
            year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
            return datetime(
                year, month, day, hour, minute, second, tzinfo=UTC if match[7] else zone
            ).timestamp(), "file name"
    except ValueError:
        pass  # digits that only look like a date
    if match := _UNIX_IN_NAME.search(path.stem):
        return float(match[1]), "file name"
    created, dated = tags.get("creation_time", ""), tags.get("origination_date") or tags.get("date", "")
    for text in f"{dated} {tags.get('origination_time') or created}", created, dated:
        try:
            if ":" in text and (moment := read_moment(text, zone)) > 0:
                return moment, "metadata"
        except ValueError:
            continue
    return None
