"""The time–distance graph that dispatchers draw by hand (VU 23, Annex 4), laid out from the traffic log."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from assistant.archive.reading import Period
from assistant.dispatch.model.records import Movement, Occurrence, TrainRun
from assistant.dispatch.traffic.movements import in_order
from assistant.dispatch.traffic.occurrences import CLOSING
from assistant.dispatch.traffic.runs import parity
from assistant.phrasebook.line import Line
from assistant.reports.gaps import ReportGap
from assistant.reports.rendering import render
from assistant.reports.rows import GraphRows, Point, Sighting

BLACK, BLUE, RED, GREEN = "#111111", "#0b4fc4", "#c01018", "#0a7030"
_LEFT, _TOP, _WIDTH = 156, 44, 860
_MINUTE_COLOURS = {"request": RED, "authority": RED, "keys_out": RED, "arrival": GREEN, "keys_in": GREEN}
_MINUTE_OFFSETS = {"request": -16, "authority": -5, "keys_out": 24, "arrival": 13, "keys_in": 24}
_STEPS = (300, 600, 1800, 3600, 7200, 21_600, 86_400, 604_800, 2_592_000)  # seconds between grid lines
_LONGEST_RUN_SECONDS = 8 * 3600


@dataclass
class _Drawing:
    runs: list[tuple[str, str, list[Point]]] = field(default_factory=list)  # train, colour, points
    arrows: list[tuple[str, float, float, float]] = field(default_factory=list)  # train, x, and y from and to
    plans: list[tuple[str, list[Point]]] = field(default_factory=list)
    closures: list[tuple[float, float, float, float, str]] = field(default_factory=list)  # x, y, width, height, kind
    gaps: list[tuple[float, float, str]] = field(default_factory=list)  # x, width and cause
    doubts: list[Point] = field(default_factory=list)  # reports that proved nothing
    minutes: list[tuple[Point, float, str]] = field(default_factory=list)


def colour_of(train: str, movements: Sequence[Movement]) -> str:
    """Only freight trains give their length (F.2 15.7.5.11), and only unscheduled ones are MRN."""
    return RED if train.startswith("MRN") else BLUE if any(movement.length for movement in movements) else BLACK


@dataclass(frozen=True)
class Day:
    """What was planned, what happened, and what stood in the way."""

    runs: Sequence[TrainRun]
    movements: Sequence[Movement]
    occurrences: Sequence[Occurrence]
    gaps: Sequence[ReportGap] = ()


def _runs(seen: Sequence[tuple[float, Sighting]]) -> list[list[Sighting]]:
    """A number recurs the next day."""
    runs = list[list[Sighting]]()
    for n, (at, sighting) in enumerate(seen):
        if not n or at - seen[n - 1][0] > _LONGEST_RUN_SECONDS:
            runs.append([])
        runs[-1].append(sighting)
    return runs


def train_graph(line: Line, period: Period, day: Day, language: str) -> str:
    """As SVG."""
    rows, drawing, by_train = GraphRows(line.track, _TOP), _Drawing(), defaultdict[str, list[Movement]](list)

    def x(moment: float) -> float:
        return round(_LEFT + _WIDTH * (moment - period.since) / (period.until - period.since), 1)

    for run in (run for run in day.runs if run.change != "cancelled"):
        stops = [Sighting(x(time), s.place) for s in run.stops if s.place in line.index for time in s.times]
        if len(stops) > 1:
            drawing.plans += [(run.train, points) for points in rows.trace(stops)]
    for closure in (occurrence for occurrence in day.occurrences if occurrence.kind in CLOSING):
        ends = [Sighting(0, place) for place in closure.places if place in line.index]
        left = x(max(closure.since or closure.at, period.since))
        right = x(closure.ended.at if closure.ended else period.until)
        for points in rows.trace(ends) if ends else ():
            top, bottom = min(y for _, y in points), max(y for _, y in points)
            drawing.closures.append((left, top, max(2, right - left), max(2, bottom - top), closure.kind))
    for gap in (gap for gap in day.gaps if gap.kind != "shadow"):
        left, right = x(max(gap.since, period.since)), x(min(gap.until or period.until, period.until))
        drawing.gaps.append((left, max(2, right - left), gap.cause(line, language)))
    for movement in sorted(day.movements, key=in_order):
        if movement.place in line.index and period.since <= movement.at <= period.until:
            by_train[movement.train].append(movement)
    for train, own in by_train.items():
        origin, seen = "", list[tuple[float, Sighting]]()
        for movement, following in zip_longest(own, own[1:]):
            origin = movement.origin or origin
            is_at_signal = movement.limit == "signal"
            here = Sighting(x(movement.at), movement.place, is_at_signal, parity(train))
            start = Sighting(here.x, origin if origin in line.index else movement.place)
            if seen and seen[-1][1].at_signal and movement.at - seen[-1][0] < _LONGEST_RUN_SECONDS:
                start = seen[-1][1]._replace(x=here.x)  # it is past the start of the section already
            way = rows.trace([start, here])
            y = way[-1][-1][1]
            if movement.kind == "authority":
                drawing.arrows += [(train, here.x, points[0][1], points[-1][1]) for points in way]
                comes_in_next = following and following.kind == "arrival" and not following.doubt
                if comes_in_next and (following.place != start.place or start.at_signal):  # no departure was reported
                    seen.append((movement.at, start))
                y = way[0][0][1]
            elif movement.kind in ("departure", "arrival", "unproved") and movement.doubt:
                drawing.doubts.append((here.x, y))
            elif movement.kind in ("departure", "arrival"):
                seen.append((movement.at, here))
            elif movement.kind == "request" and following and following.origin in line.index:
                y = rows.y(following.origin)
            if colour := _MINUTE_COLOURS.get(movement.kind):
                drawing.minutes.append(((here.x, y + _MINUTE_OFFSETS[movement.kind]), movement.at, colour))
        drawing.runs += [(train, colour_of(train, own), points) for run in _runs(seen) for points in rows.trace(run)]
    step = next((step for step in _STEPS if (period.until - period.since) / step <= 14), _STEPS[-1])
    grid = [(x(moment), moment) for moment in range(int(period.since // step + 1) * step, int(period.until), step)]
    frame = {"left": _LEFT, "top": _TOP, "right": _LEFT + _WIDTH, "rows": rows.places(), "bottom": rows.bottom}
    return render(
        "graph.svg", line, language, period=period, drawing=drawing, grid=grid, daily=step >= 86_400, red=RED, **frame
    )
