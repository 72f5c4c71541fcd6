"""Reads a clock time from items, however it is said: 14:15, 14 óra 15 perckor, negyed háromkor.

A value ends in ~ if it is surely on the 12-hour clock, and in ? if it may be.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from assistant.language.times import clock, minutes_of
from assistant.phrasebook.lexicon import Item, item_at

TWELVE_HOUR, MAYBE_TWELVE_HOUR = "~", "?"
_QUARTERS = {"quarter": 15, "half": 30, "three_quarters": 45}
_ROLES = {"when": "at", "from": "at", "until": "until"}
_TRAIN_DIGITS = 4


@dataclass(frozen=True, slots=True)
class Clock:
    kind: str  # "time", or "minute" for minutes said alone to correct a time
    value: str
    role: str
    stop: int


def _small(items: Sequence[Item], at: int, most: int) -> tuple[int, int] | None:
    """A number up to `most` and the index after it. It may come as two digits: nulla öt."""
    first, second = item_at(items, at), item_at(items, at + 1)
    if not first.numeral or first.numeral.form or len(first.numeral.digits) > 2:
        return None
    digits, stop = first.numeral.digits, at + 1
    if second.numeral and len(digits + second.numeral.digits) == 2 and not (first.stop or first.case):
        third = item_at(items, at + 2)
        if digits == "0" or not third.numeral or second.case:
            digits, stop = digits + second.numeral.digits, at + 2
    return (int(digits), stop) if int(digits) <= most else None


def _result(items: Sequence[Item], start: int, stop: int, minutes: int, mark: str) -> Clock:
    before = item_at(items, start - 1)
    if before.means("afternoon", "morning"):
        minutes, mark = minutes + (720 if before.means("afternoon") and minutes < 720 else 0), ""
    return Clock("time", clock(minutes) + mark, _ROLES.get(items[stop - 1].case, ""), stop)


def _hour_and_minute(items: Sequence[Item], start: int, hour: int, minute: int, stop: int) -> Clock:
    unsure = 1 <= hour <= 12 and not items[start].key.startswith(("0", "nulla"))
    return _result(items, start, stop, hour * 60 + minute, MAYBE_TWELVE_HOUR if unsure else "")


def _in_figures(items: Sequence[Item], at: int) -> Clock | None:
    match = re.fullmatch(r"(\d{1,2})[:.]([0-5]\d)", items[at].key)
    if items[at].kind != "figures" or not match or int(match[1]) > 24:
        return None
    stop = at + 1 + item_at(items, at + 1).means("hour", "minute")
    return _hour_and_minute(items, at, int(match[1]), int(match[2]), stop)


def _by_quarter(items: Sequence[Item], at: int) -> Clock | None:
    item = items[at]
    if item.means("noon", "midnight"):
        return _result(items, at, at + 1, 720 if item.means("noon") else 0, "")
    past = next((minutes for meaning, minutes in _QUARTERS.items() if item.means(meaning)), None)
    following = item_at(items, at + 1).numeral
    if past is None or not following or len(following.digits) > 2 or not 1 <= int(following.digits) <= 12:
        return None
    stop = at + 2 + item_at(items, at + 2).means("hour")
    return _result(items, at, stop, (int(following.digits) - 1) * 60 + past, TWELVE_HOUR)


def _readings(items: Sequence[Item], at: int, most: int) -> list[tuple[int, int]]:
    """As `_small`, then the first number alone if that is another reading."""
    numeral, both = items[at].numeral, _small(items, at, most)
    alone = numeral and not numeral.form and len(numeral.digits) <= 2 and int(numeral.digits) <= most
    return list(dict.fromkeys([*filter(None, [both]), *([(int(numeral.digits), at + 1)] if numeral and alone else [])]))


def _digits_before(items: Sequence[Item], at: int) -> int:
    """How many digits run up to here without a break, counted as far as a train number's four."""
    count = 0
    while (before := item_at(items, at - 1)).numeral and not (before.used or before.stop) and count < _TRAIN_DIGITS:
        count, at = count + len(before.numeral.digits), at - 1
    return count


def _with_hour_word(items: Sequence[Item], at: int) -> Clock | None:
    for hour, word in _readings(items, at, 24):
        splits_a_train = word - at == 2 and 0 < _digits_before(items, at) < _TRAIN_DIGITS
        if item_at(items, word).means("hour") and not (items[word - 1].case or splits_a_train):
            minute = None if items[word].case or items[word].stop == "." else _small(items, word + 1, 59)
            if not minute or item_at(items, minute[1]).means("track", "speed", "metre", "numbered", "train"):
                return _hour_and_minute(items, at, hour, 0, word + 1)
            return _hour_and_minute(items, at, hour, minute[0], minute[1] + item_at(items, minute[1]).means("minute"))
    return None


def _by_ending(items: Sequence[Item], at: int) -> Clock | None:
    """tizennégy huszonkettőkor; háromkor"""
    if 0 < _digits_before(items, at) < _TRAIN_DIGITS:
        return None
    for hour, stop in _readings(items, at, 24):
        if items[stop - 1].case in _ROLES and not item_at(items, at - 1).means("correction"):
            if stop == at + 1:
                return _hour_and_minute(items, at, hour, 0, stop)
        elif not (items[stop - 1].case or items[stop - 1].stop) and (minute := _small(items, stop, 59)):
            end = minute[1] + item_at(items, minute[1]).means("minute")
            if items[end - 1].case in _ROLES:
                return _hour_and_minute(items, at, hour, minute[0], end)
    return None


def _base(items: Sequence[Item], at: int) -> Clock | None:
    """The time that minutes are counted from, which may be a bare hour."""
    if at >= len(items):
        return None
    found = _by_quarter(items, at) or _with_hour_word(items, at)
    if not found and (hour := _small(items, at, 24)):
        return _hour_and_minute(items, at, hour[0], 0, hour[1])
    return found


def _shifted(base: Clock, minutes: int, stop: int) -> Clock:
    mark = TWELVE_HOUR if base.value[5:] else ""
    return replace(base, role=base.role or "at", value=clock(minutes_of(base.value[:5]) + minutes) + mark, stop=stop)


def _relative(items: Sequence[Item], at: int) -> Clock | None:
    """öt perccel három után; három előtt öt perccel; öt perccel múlt három; öt perc múlva fél három"""
    offset = _small(items, at, 59)
    if offset and item_at(items, offset[1]).means("minute"):
        link = item_at(items, offset[1] + 1)
        if link.means("after") and not link.stop and (base := _base(items, offset[1] + 2)):
            return _shifted(base, -offset[0] if link.key == "mulva" else offset[0], base.stop)
        if (base := _base(items, offset[1] + 1)) and item_at(items, base.stop).means("after", "before"):
            return _shifted(base, offset[0] if items[base.stop].means("after") else -offset[0], base.stop + 1)
    base = _base(items, at)
    if base and item_at(items, base.stop).means("after", "before"):
        offset = _small(items, base.stop + 1, 59)
        if offset and item_at(items, offset[1]).means("minute"):
            return _shifted(base, offset[0] if items[base.stop].means("after") else -offset[0], offset[1] + 1)
    return None


def _minutes_alone(items: Sequence[Item], at: int) -> Clock | None:
    if not (minute := _small(items, at, 59)):
        return None
    stop = minute[1] + item_at(items, minute[1]).means("minute")
    if items[stop - 1].case not in _ROLES:
        return None
    return Clock("minute", f"{minute[0]:02}", _ROLES.get(items[stop - 1].case, ""), stop)


def read_clock(items: Sequence[Item], at: int) -> Clock | None:
    if items[at].kind not in ("number", "figures") and not items[at].means("noon", "midnight", *_QUARTERS):
        return None
    readers = _in_figures, _relative, _by_quarter, _with_hour_word, _by_ending, _minutes_alone
    return next(filter(None, (read(items, at) for read in readers)), None)
