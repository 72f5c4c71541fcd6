"""Reads a timetable's days of running, in Hungarian or English: naponta, H-P, munkanap, 1-5, Sat+Sun, kivéve V."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from assistant.dispatch.model.timetable import HOLIDAY, REST_DAY, WEEKDAYS, WORKING_DAY, Days
from assistant.language.words import fold

_SHORT = ("h m mo mon he", "k ke tu tue tues", "sze szer w we wed", "cs csut th thu thur thurs", "p pe pen f fr fri",
          "szo szom sa sat", "v va vas su sun")  # fmt: skip
_LONG = ("hetfo monday", "kedd tuesday", "szerd wednesday", "csutortok thursday", "pentek friday", "szombat saturday",
         "vasarnap sunday")  # fmt: skip
_KINDS = {
    "naponta|mindennap|minden|mindig|daily|everyday|every|all": WEEKDAYS,
    "hetkoznap.*|weekdays?": WEEKDAYS[:5],
    "hetveg.*|weekends?": WEEKDAYS[5:],
    "munkanap.*|working|workdays?": (WORKING_DAY,),
    "munkaszunet.*": ("sun", HOLIDAY),
    "unnep.*|holidays?": (HOLIDAY,),
    "szabadnap.*|szabad": ("sat",),
    "pihenonap.*": (REST_DAY,),
}
_FILLERS = re.compile("nap|napon|napokon|napok|days?|es|and|csak|only|on|kozlekedik|runs|public|a|tol|ig")
_DATE = r"\d{4}[-./] ?\d{1,2}[-./] ?\d{1,2}(?:t00:00:00|\.)?"
_WEDNESDAY, _SATURDAY = 2, 5
_HOW = "write days such as naponta, H-P, Szo,V, munkanap, 1-5 or 2026-12-24"


def _date(token: str) -> date:
    return date(*map(int, re.findall(r"\d+", token)[:3]))


def _weekday(token: str) -> int | None:
    if token in tuple("1234567"):
        return int(token) - 1
    fits = (
        token in short.split() or token.startswith(tuple(long.split()))
        for short, long in zip(_SHORT, _LONG, strict=True)
    )
    return next((n for n, fit in enumerate(fits) if fit), None)


def _told_apart(tokens: Sequence[str]) -> Iterator[str]:
    """`Sz` is szerda or szombat, by the days around it."""
    for at, token in enumerate(tokens):
        before, after = ({_weekday(other) for other in side} for side in (tokens[:at], tokens[at + 1 :]))
        if token != "sz":
            yield token
        elif after & {3, 4, 5} or "sz" in tokens[at + 1 :]:
            yield str(_WEDNESDAY + 1)
        elif before & {2, 3, 4} or 6 in after or "sz" in tokens[:at]:
            yield str(_SATURDAY + 1)
        else:
            raise ValueError("Sz may be Wednesday or Saturday; write Sze or Szo")


def _looks_like_another_date(text: str) -> bool:
    """12.24 and a spreadsheet's 46375 are no lists of weekdays, as 12345 is."""
    rest = re.sub(_DATE, " ", text)
    is_day_and_month = bool(re.search(r"(?<!\d)(\d\d?[-./] ?\d\d|\d\d[-./] ?\d)(?!\d)", rest))
    return is_day_and_month or any(list(run) != sorted(set(run)) for run in re.findall(r"\d+", rest))


def _names(text: str) -> Iterator[str]:
    if re.fullmatch("[01]{7}", text.strip()):
        yield from (day for day, runs in zip(WEEKDAYS, text.strip(), strict=True) if runs == "1")
        return
    if _looks_like_another_date(text):
        raise ValueError(_HOW)
    text = re.sub(r"(?<=[a-z])tol\b|\bto\b|[–—]", "-", text)
    found = re.findall(rf"{_DATE}|[^\W\d_]+|\d|-", text)
    tokens = list(_told_apart([token for token in found if not _FILLERS.fullmatch(token)]))
    for at, token in enumerate(tokens):
        kind = next((days for words, days in _KINDS.items() if re.fullmatch(words, token)), None)
        if token == "-":
            first, last = (_weekday(tokens[n]) if 0 <= n < len(tokens) else None for n in (at - 1, at + 1))
            if first is not None and last is not None:
                yield from (WEEKDAYS[(first + n) % 7] for n in range((last - first) % 7))
        elif re.fullmatch(_DATE, token):
            yield _date(token).isoformat()
        elif kind:
            yield from kind
        elif (weekday := _weekday(token)) is not None:
            yield WEEKDAYS[weekday]
        else:
            raise ValueError(_HOW)


def read_days(cell: str) -> Days:
    """An empty cell means every day. Raises ValueError."""
    text = fold(cell).removesuffix(".0")
    text = re.sub(r"([a-z]+) kivetelevel(.*)", r"\2 kiveve \1", text)
    season = re.search(rf"({_DATE})(?:-?tol)? ?[-–]? ?({_DATE})", text) if re.search(rf"{_DATE} ?[-–]", text) else None
    first, last = (_date(season[1]), _date(season[2])) if season else (None, None)
    on, *off = re.split(r"\b(?:kiveve|except|nem|not)\b", text.replace(season[0], " ") if season else text, maxsplit=1)
    names = [tuple(dict.fromkeys(_names(part))) for part in (on, "".join(off))]
    return Days(on=names[0] or WEEKDAYS, off=names[1], first=first, last=last)
