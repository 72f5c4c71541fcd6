"""A bad day for the screens: hours of right work, and then a rush in which no slip is put right."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, pairwise
from random import Random

from assistant.dispatch.model.events import Event, Heard, TimetableSet
from assistant.language.times import DAY_MINUTES, local_minutes
from assistant.language.words import Transcript
from assistant.phrasebook.line import CREW, Line
from assistant.simulate import day, slips
from assistant.simulate.day import Conversation, Leg, Phrasing

_DELAYS = (4, 0, 7)  # minutes, of each pair of trains in the timetable
_EXTRA_TRAINS = 23  # one a minute
_LOST_MINUTES = 12  # by the last train of the timetable on its last section, so that it is still there
_RUN_MINUTES = 30  # of an extra train; none of them gets in before the day is shown
_TURN_SECONDS = 4
# What befalls the extra trains, in turn. None is a train that only stands in a station.
_RUSH: Sequence[slips.Slip | None] = (
    slips.wrong_place,
    None,
    slips.no_readback,
    slips.unlisted_train,
    slips.place_left_out,
    None,
    slips.leaves_unasked,
    slips.wrong_train,
    slips.hedged,
    None,
    slips.breaks_down,
    slips.no_readback,
)


def _late(legs: Sequence[Leg]) -> list[Leg]:
    """Both trains of a pair are as late as each other, so they still cross where they should."""
    trains = list(dict.fromkeys(leg.train for leg in legs))
    delays = {train: _DELAYS[n // 2] for n, train in enumerate(trains)}
    return [
        replace(leg, leaves=leg.leaves + delays[leg.train], arrives=leg.arrives + delays[leg.train]) for leg in legs
    ]


def _extra_legs(line: Line, kept_clear: Leg, until: int) -> Iterator[Leg]:
    stations = day.stations_of(line)
    sections = cycle(ends for ends in pairwise(stations) if set(ends) != {kept_clear.origin, kept_clear.place})
    for n, (first, second) in zip(range(_EXTRA_TRAINS), sections, strict=False):
        is_odd = n % 3 == 0
        origin, place = (second, first) if is_odd else (first, second)
        leaves = until - _EXTRA_TRAINS + n
        yield Leg(str(45200 + 10 * n + is_odd), origin, place, leaves, leaves + _RUN_MINUTES)


def _stands(leg: Leg) -> list[Conversation]:
    """Its report is not read back."""
    report = day.say(f"A(z) {{train}} számú vonat {{origin:ra}} {day.spoken_time(leg.leaves)} megérkezett. Tóth.", leg)
    return [Conversation(leg.leaves, [(CREW, report), *slips.SILENCE])]


def _rush(talk: Phrasing, extras: Sequence[Leg]) -> Iterator[Conversation]:
    for leg, slip in zip(extras, cycle(_RUSH)):
        if slip is None:
            yield from _stands(leg)
        elif slip is slips.leaves_unasked:
            yield from slip(talk, leg) or ()
        else:
            departures = [call.minute for call in talk.departure(leg)]
            yield from (call for call in slip(talk, leg) or () if call.minute not in departures)


def _emergency(leg: Leg, minute: float) -> Conversation:
    words = "Vészhelyzet, vészhelyzet, vészhelyzet! Itt a(z) {train} számú vonat, {place} előtt autó áll az átjáróban."
    return Conversation(minute, [(CREW, day.say(words, leg))])


def busy_day(line: Line, now: float, ids: Iterator[int]) -> list[Event]:
    """A timetable and typed transmissions, which end just before `now`. `ids` numbers the transmissions.

    On the demo's line they leave some 25 trains on the board, and some 40 alarms standing.
    """
    minute = local_minutes(now, line.zone) + DAY_MINUTES  # counted from yesterday's midnight, as the day may span one
    midnight = now // 60 * 60 - minute * 60
    trial = _late(day.legs_of(line, 0, len(_DELAYS)))
    planned = day.legs_of(line, minute - trial[-1].arrives - _LOST_MINUTES, len(_DELAYS))
    *earlier, calm = _late(planned)
    calm = replace(calm, arrives=minute)
    talk, extras = Phrasing(line, Random(0)), list(_extra_legs(line, calm, minute - 5))
    calls = [call for leg in (*earlier, calm) for call in talk.calls(leg)]
    calls += [*_rush(talk, extras), _emergency(extras[_RUSH.index(slips.leaves_unasked)], minute - 2)]
    spoken = day.transcript(call for call in calls if not call.mends and call.minute < minute - 1)
    heard = [
        Heard(
            id=next(ids),
            at=midnight + second,
            end=midnight + second + _TURN_SECONDS,
            speaker=speaker,
            channel="radio",
            transcript=Transcript.of_text(words),
        )
        for second, speaker, words in spoken
    ]
    timetable = day.timetable_of([*planned, *extras]).later_by(-DAY_MINUTES)
    return [TimetableSet(at=heard[0].at, by="", timetable=timetable), *heard]
