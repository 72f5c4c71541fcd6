"""A timetable's times, as people type them and as spreadsheets save them."""

import re
from collections.abc import Iterable
from typing import Literal

from assistant.errors import BadValue
from assistant.language.times import DAY_MINUTES, clock

Decimals = Literal["clock", "fraction", "unknown"]  # what 0.25 means: 0:25, or a quarter of a day
_TIME = re.compile(r"(?:[\d-]{10}[T ])?(\d{1,2})(?:[:.,](\d\d?)(?::(\d\d(?:\.\d+)?))?|(\d\d)) ?([ap]m)?", re.IGNORECASE)
_DECIMAL = re.compile(r"\d\d?[.,]\d+")
_ALMOST_A_MINUTE = 59.5  # seconds; a spreadsheet's sums fall short by a little


def _meanings(cell: str) -> set[Decimals]:
    """A spreadsheet writes no last zero, and a timetable's times are whole or half minutes."""
    if not _DECIMAL.fullmatch(cell):
        return set()
    number, decimals = float(cell.replace(",", ".")), re.split("[.,]", cell)[1]
    if len(decimals) > 2:
        return {"fraction"}
    if number >= 2 or decimals.endswith("0") or round(number * DAY_MINUTES, 6) % 1:
        return {"clock"}
    return {"fraction"} if int(decimals.ljust(2, "0")) > 59 else {"clock", "fraction"}


def decimals_among(cells: Iterable[str], in_a_workbook: bool) -> Decimals:
    """By the cells that can mean only one thing. With none, a workbook's are times that have lost their format."""
    cells = list(cells)
    sure = {meaning for cell in cells if len(own := _meanings(cell)) == 1 for meaning in own}
    if len(sure) == 1:
        return sure.pop()
    are_quarters = all(re.fullmatch(r"[01][.,][257]?5", cell) for cell in cells if _meanings(cell))
    has_other_times = any(":" in cell for cell in cells)
    return "fraction" if in_a_workbook and not sure and (are_quarters or has_other_times) else "unknown"


def _on_the_clock(cell: str) -> int:
    if not (time := _TIME.fullmatch(cell)):
        raise BadValue("not_a_time", cell=cell[:40])
    hour, minute = int(time[1]), int((time[2] or time[4]).ljust(2, "0"))  # a spreadsheet makes 5.2 of 5.20
    if minute > 59 or hour > 47 or re.search(r":\d(?!\d)", cell):
        raise BadValue("not_a_time_of_day", cell=cell[:40])
    hour = hour % 12 + 12 * (time[5].lower() == "pm") if time[5] else hour
    return hour * 60 + minute + (float(time[3] or 0) >= _ALMOST_A_MINUTE)


def read_minutes(cell: str, decimals: Decimals = "clock") -> float | None:
    """5:20, 05:20:00, 5.20, 520, 24:10, or a spreadsheet's fraction of a day. Raises BadValue."""
    if not cell.strip(" -–—|.x"):
        return None
    if cell in ("0", "1") and decimals == "fraction":
        return int(cell) * DAY_MINUTES
    if re.fullmatch("[0-9]{1,2}", cell) and decimals == "clock":  # a spreadsheet makes 6 of 6.00
        return _on_the_clock(f"{cell}:00")
    meanings = _meanings(cell)
    if "fraction" not in meanings or (len(meanings) > 1 and decimals == "clock"):
        return _on_the_clock(cell)
    fraction = round(float(cell.replace(",", ".")) * DAY_MINUTES)
    if fraction >= 2 * DAY_MINUTES:
        raise BadValue("not_a_time_of_day", cell=cell[:40])
    if len(meanings) > 1 and decimals == "unknown":
        raise BadValue("time_ambiguous", cell=cell, clock=clock(_on_the_clock(cell)), fraction=clock(fraction))
    return fraction
