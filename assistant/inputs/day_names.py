"""The day that a sheet's title, a heading or a date's cell names, however loosely."""

import re
from contextlib import suppress
from datetime import date, timedelta

from assistant.inputs.stamps import read_stamp
from assistant.language.words import fold

ANY_DAY = date(2001, 1, 15)  # a Monday. A day in its year only says how far apart two days are.
_WEEKDAYS = (
    "hetfo|monday", "kedd|tuesday", "szerda|wednesday", "csutortok|thursday", "pentek|friday", "szombat|saturday",
    "vasarnap|sunday",
)  # fmt: skip
_WITH_A_YEAR = re.compile(r"(?<!\d)(20\d\d)(?:[-./ ]+(\w+)[-./ ]+(\d\d?)|(\d\d)(\d\d))(?!\d)")
_WITHOUT_ONE = re.compile(r"([a-z]{3,}[-. ]+|\d\d?[./] ?)(\d\d?)\.?(?:[, ]+[a-z]+)?")
_NUMBERED = re.compile(r"(\d\d?)\.? ?nap\b|\bday ?(\d\d?)")


def day_with_a_year(text: str) -> date | None:
    for found in _WITH_A_YEAR.finditer(text[:200]):
        with suppress(ValueError):
            return read_stamp(".".join(filter(None, found.groups()))).day
    return None


def day_named(text: str, last: date | None = None) -> date | None:
    """A day of the week is the first such from the `last` day on."""
    text = fold(text.strip())
    if day := day_with_a_year(text):
        return day
    if found := _WITHOUT_ONE.fullmatch(text):
        with suppress(ValueError):
            return read_stamp(f"{(last or ANY_DAY).year}.{found[1].strip('-./ ')}.{found[2]}").day
    if found := _NUMBERED.search(text):
        return ANY_DAY + timedelta(int(found[1] or found[2]))
    weekday = next((n for n, names in enumerate(_WEEKDAYS) if re.search(rf"\b({names})\b", text)), None)
    return None if weekday is None else (since := last or ANY_DAY) + timedelta((weekday - since.weekday()) % 7)
