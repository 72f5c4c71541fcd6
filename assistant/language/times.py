"""Clock times: the ways to say one, and which moment a spoken one means."""

from datetime import datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from assistant.language.spelling import cardinal

DAY_MINUTES = 24 * 60
_QUARTERS = {15: "negyed", 30: "fél", 45: "háromnegyed"}
_NEAR_MINUTES = 180


def clock(minutes: int) -> str:
    """Minutes after midnight as HH:MM."""
    return "{:02}:{:02}".format(*divmod(minutes % DAY_MINUTES, 60))


def minutes_of(time: str) -> int:
    hour, minute = time.split(":")
    return int(hour) * 60 + int(minute)


def speak_time(time: str) -> str:
    """14:05 → tizennégy óra öt"""
    hour, minute = divmod(minutes_of(time), 60)
    return f"{cardinal(hour)} óra {cardinal(minute)}"


def speak_quarter(time: str) -> str | None:
    """14:15 → negyed három. Hungarian counts quarters toward the coming hour."""
    hour, minute = divmod(minutes_of(time), 60)
    return f"{_QUARTERS[minute]} {cardinal(hour % 12 + 1)}" if minute in _QUARTERS else None


def minutes_apart(first: int, second: int) -> int:
    return min((first - second) % DAY_MINUTES, (second - first) % DAY_MINUTES)


def on_day_clock(time: str, now: int, always: bool) -> str:
    """A time that may be on the 12-hour clock, as a 24-hour one. `now` is in minutes after midnight.

    `fél három` is `always` the nearer of its two readings. `2 óra 30` is 14:30 only when that is close at hand.
    """
    other = minutes_of(time) + DAY_MINUTES // 2
    return clock(other) if minutes_apart(other, now) < (DAY_MINUTES // 4 if always else _NEAR_MINUTES) else time


def zone_named(name: str) -> ZoneInfo:
    """In any letter case. Raises ValueError."""
    known = {known.lower(): known for known in available_timezones()}
    if name.strip().lower() not in known:
        raise ValueError(f"{name!r} is no time zone; write one such as UTC or Europe/Budapest")
    return ZoneInfo(known[name.strip().lower()])


def local_minutes(moment: float, zone: tzinfo) -> int:
    local = datetime.fromtimestamp(moment, zone)
    return local.hour * 60 + local.minute


def nearest_moment(time: str, around: float, zone: tzinfo) -> float:
    """The Unix time closest to `around` at which the clock shows `time`, across midnight and clock changes."""
    midnight = datetime.fromtimestamp(around, zone).replace(hour=0, minute=0, second=0, microsecond=0)
    moments = (
        (midnight + timedelta(days=day, minutes=minutes_of(time))).replace(fold=repeated).timestamp()
        for day in (-1, 0, 1)
        for repeated in (0, 1)
    )
    return min(moments, key=lambda moment: abs(moment - around))
