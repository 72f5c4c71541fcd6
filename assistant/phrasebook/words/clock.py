"""Makes one term of a clock time, however it is said: 14:15, 14 óra 15 perckor, negyed háromkor.

A time ends in ~ if it is surely on the 12-hour clock, in ? if it may be, and in ! if it is one bare number, which may
also be the minutes. Minutes with no hour are written :15.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from assistant.language.times import clock, minutes_of
from assistant.phrasebook.words.lexicon import Term, term_at

TWELVE_HOUR, MAYBE_TWELVE_HOUR, BARE = "~", "?", "!"
_QUARTERS = {"quarter": 15, "half": 30, "three_quarters": 45}
_CASES = ("when", "from", "until")
_TRAIN_DIGITS = 4


@dataclass(frozen=True, slots=True)
class SpokenTime:
    value: str
    case: str
    stop: int


def _small(terms: Sequence[Term], at: int, most: int) -> tuple[int, int] | None:
    """A number up to `most` and the index after it. It may come as two digits: nulla öt."""
    first, second = term_at(terms, at), term_at(terms, at + 1)
    if not first.numeral or first.numeral.form or len(first.numeral.digits) > 2:
        return None
    digits, stop = first.numeral.digits, at + 1
    if second.numeral and len(digits + second.numeral.digits) == 2 and not (first.stop or first.case):
        third = term_at(terms, at + 2)
        if digits == "0" or not third.numeral or second.case:
            digits, stop = digits + second.numeral.digits, at + 2
    return (int(digits), stop) if int(digits) <= most else None


def _result(terms: Sequence[Term], start: int, stop: int, minutes: int, mark: str) -> SpokenTime:
    before = term_at(terms, start - 1)
    if before.means("afternoon", "morning"):
        minutes, mark = minutes + (720 if before.means("afternoon") and minutes < 720 else 0), ""
    return SpokenTime(clock(minutes) + mark, terms[stop - 1].case, stop)


def _hour_and_minute(terms: Sequence[Term], start: int, hour: int, minute: int, stop: int) -> SpokenTime:
    unsure = 1 <= hour <= 12 and not terms[start].key.startswith(("0", "nulla"))
    return _result(terms, start, stop, hour * 60 + minute, MAYBE_TWELVE_HOUR if unsure else "")


def _in_figures(terms: Sequence[Term], at: int) -> SpokenTime | None:
    match = re.fullmatch(r"(\d{1,2})[:.]([0-5]\d)", terms[at].key)
    if terms[at].kind != "figures" or not match or int(match[1]) > 24:
        return None
    stop = at + 1 + term_at(terms, at + 1).means("hour", "minute")
    return _hour_and_minute(terms, at, int(match[1]), int(match[2]), stop)


def _by_quarter(terms: Sequence[Term], at: int) -> SpokenTime | None:
    term = terms[at]
    if term.means("noon", "midnight"):
        return _result(terms, at, at + 1, 720 if term.means("noon") else 0, "")
    past = next((minutes for meaning, minutes in _QUARTERS.items() if term.means(meaning)), None)
    following = term_at(terms, at + 1).numeral
    if past is None or not following or len(following.digits) > 2 or not 1 <= int(following.digits) <= 12:
        return None
    stop = at + 2 + term_at(terms, at + 2).means("hour")
    return _result(terms, at, stop, (int(following.digits) - 1) * 60 + past, TWELVE_HOUR)


def _readings(terms: Sequence[Term], at: int, most: int) -> list[tuple[int, int]]:
    """As `_small`, then the first number alone if that is another reading."""
    numeral, both = terms[at].numeral, _small(terms, at, most)
    alone = numeral and not numeral.form and len(numeral.digits) <= 2 and int(numeral.digits) <= most
    return list(dict.fromkeys([*filter(None, [both]), *([(int(numeral.digits), at + 1)] if numeral and alone else [])]))


def _digits_before(terms: Sequence[Term], at: int) -> int:
    """How many digits run up to here without a break, counted as far as a train number's four."""
    count = 0
    while (before := term_at(terms, at - 1)).numeral and not before.stop and count < _TRAIN_DIGITS:
        count, at = count + len(before.numeral.digits), at - 1
    return count


def _with_hour_word(terms: Sequence[Term], at: int) -> SpokenTime | None:
    for hour, word in _readings(terms, at, 24):
        splits_a_train = word - at == 2 and 0 < _digits_before(terms, at) < _TRAIN_DIGITS
        if term_at(terms, word).means("hour") and not (terms[word - 1].case or splits_a_train):
            minute = None if terms[word].case or terms[word].stop == "." else _small(terms, word + 1, 59)
            if not minute or term_at(terms, minute[1]).means("track", "speed", "metre", "numbered", "train"):
                return _hour_and_minute(terms, at, hour, 0, word + 1)
            return _hour_and_minute(terms, at, hour, minute[0], minute[1] + term_at(terms, minute[1]).means("minute"))
    return None


def _by_ending(terms: Sequence[Term], at: int) -> SpokenTime | None:
    """tizennégy huszonkettőkor; háromkor"""
    if 0 < _digits_before(terms, at) < _TRAIN_DIGITS:
        return None
    for hour, stop in _readings(terms, at, 24):
        if terms[stop - 1].case in _CASES and not term_at(terms, at - 1).means("correction"):
            if stop == at + 1 and hour < 24:
                return _result(terms, at, stop, hour * 60, BARE)
        elif not (terms[stop - 1].case or terms[stop - 1].stop) and (minute := _small(terms, stop, 59)):
            end = minute[1] + term_at(terms, minute[1]).means("minute")
            if terms[end - 1].case in _CASES:
                return _hour_and_minute(terms, at, hour, minute[0], end)
    return None


def _base(terms: Sequence[Term], at: int) -> SpokenTime | None:
    """The time that minutes are counted from, which may be a bare hour."""
    if at >= len(terms):
        return None
    found = _by_quarter(terms, at) or _with_hour_word(terms, at)
    if not found and (hour := _small(terms, at, 24)):
        return _hour_and_minute(terms, at, hour[0], 0, hour[1])
    return found


def _shifted(base: SpokenTime, minutes: int, stop: int) -> SpokenTime:
    mark = TWELVE_HOUR if base.value[5:] else ""
    return replace(base, case=base.case or "when", value=clock(minutes_of(base.value[:5]) + minutes) + mark, stop=stop)


def _relative(terms: Sequence[Term], at: int) -> SpokenTime | None:
    """öt perccel három után; három előtt öt perccel; öt perccel múlt három; öt perc múlva fél három"""
    offset = _small(terms, at, 59)
    if offset and term_at(terms, offset[1]).means("minute"):
        link = term_at(terms, offset[1] + 1)
        if link.means("after") and not link.stop and (base := _base(terms, offset[1] + 2)):
            return _shifted(base, -offset[0] if link.key == "mulva" else offset[0], base.stop)
        if (base := _base(terms, offset[1] + 1)) and term_at(terms, base.stop).means("after", "before"):
            return _shifted(base, offset[0] if terms[base.stop].means("after") else -offset[0], base.stop + 1)
    base = _base(terms, at)
    if base and term_at(terms, base.stop).means("after", "before"):
        offset = _small(terms, base.stop + 1, 59)
        if offset and term_at(terms, offset[1]).means("minute"):
            return _shifted(base, offset[0] if terms[base.stop].means("after") else -offset[0], offset[1] + 1)
    return None


def _minutes_alone(terms: Sequence[Term], at: int) -> SpokenTime | None:
    if not (minute := _small(terms, at, 59)):
        return None
    stop = minute[1] + term_at(terms, minute[1]).means("minute")
    if terms[stop - 1].case not in _CASES:
        return None
    return SpokenTime(f":{minute[0]:02}", terms[stop - 1].case, stop)


def _read_clock(terms: Sequence[Term], at: int) -> SpokenTime | None:
    if terms[at].kind not in ("number", "figures") and not terms[at].means("noon", "midnight", *_QUARTERS):
        return None
    readers = _in_figures, _relative, _by_quarter, _with_hour_word, _by_ending, _minutes_alone
    return next(filter(None, (read(terms, at) for read in readers)), None)


def join_times(terms: Sequence[Term]) -> list[Term]:
    """This goes before the other values, for a train number may run straight into an hour."""
    joined, at = list(terms), 0
    while at < len(joined):
        if time := _read_clock(joined, at):
            own = joined[at : time.stop]
            text, clear = " ".join(term.text for term in own), all(term.clear for term in own if term.kind != "word")
            is_whole = bool(time.case or own[-1].means("minute") or own[-1].kind == "figures")
            whole = Term("time", text, time.value, frozenset() if is_whole else frozenset({"unfinished"}), time.case)
            whole = whole._replace(first=own[0].first, last=own[-1].last, stop=own[-1].stop, clear=clear)
            joined = [*joined[:at], whole, *joined[time.stop :]]
        at += 1
    return joined
