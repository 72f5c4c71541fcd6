"""The time–distance graph that dispatchers draw by hand (VU 23, Annex 4), laid out from the traffic log."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from assistant.archive.reading import Period
from assistant.dispatch.model.records import Movement, Occurrence, TrainRun
from assistant.dispatch.traffic.conflicts import CLOSING
from assistant.dispatch.traffic.movements import in_order
from assistant.phrasebook.line import Line
from assistant.reports.rendering import render

BLACK, BLUE, RED, GREEN = "#111111", "#0b4fc4", "#c01018", "#0a7030"
_LEFT, _TOP, _WIDTH = 140, 44, 860
_MINUTE_COLOURS = {"request": RED, "authority": RED, "keys_out": RED, "arrival": GREEN, "keys_in": GREEN}
_MINUTE_OFFSETS = {"request": -16, "authority": -5, "keys_out": 24, "arrival": 13, "keys_in": 24}
_STEPS = (300, 600, 1800, 3600, 7200, 21_600, 86_400, 604_800, 2_592_000)  # seconds between grid lines
_BOUNDARY = 0.3  # how far short of the station a check signal is drawn, in places
_LONGEST_RUN_SECONDS = 8 * 3600
Point = tuple[float, float]


@dataclass
class _Drawing:
    runs: list[tuple[str, str, list[Point]]] = field(default_factory=list)  # train, colour, points
    arrows: list[tuple[str, float, float, float]] = field(default_factory=list)  # train, x, and y from and to
    plans: list[tuple[str, list[Point]]] = field(default_factory=list)
    closures: list[tuple[float, float, float, float, str]] = field(default_factory=list)  # x, y, width, height, kind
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


def train_graph(line: Line, period: Period, day: Day, language: str) -> str:
    """As SVG."""
    row = max(20, min(36, 560 // len(line.places)))
    drawing, by_train = _Drawing(), defaultdict[str, list[Movement]](list)

    def x(moment: float) -> float:
        return round(_LEFT + _WIDTH * (moment - period.since) / (period.until - period.since), 1)

    def y(movement: Movement, origin: str) -> float:
        at: float = line.index[movement.place]
        if movement.limit == "signal" and origin in line.index:
            at += _BOUNDARY if line.index[origin] > at else -_BOUNDARY
        return _TOP + row * at

    for run in (run for run in day.runs if run.change != "cancelled"):
        stops = [(time, line.index[s.place]) for s in run.stops if s.place in line.index for time in s.times]
        if len(stops) > 1:
            drawing.plans.append((run.train, [(x(time), _TOP + row * at) for time, at in stops]))
    for closure in (occurrence for occurrence in day.occurrences if occurrence.kind in CLOSING):
        if ends := sorted(_TOP + row * line.index[place] for place in closure.places if place in line.index):
            left, right = (
                x(max(closure.since or closure.at, period.since)),
                x(closure.ended.at if closure.ended else period.until),
            )
            drawing.closures.append((left, ends[0], max(2, right - left), max(2, ends[-1] - ends[0]), closure.kind))
    for movement in sorted(day.movements, key=in_order):
        if movement.place in line.index and period.since <= movement.at <= period.until:
            by_train[movement.train].append(movement)
    for train, own in by_train.items():
        origin, points = "", list[tuple[float, Point]]()
        for movement, following in zip_longest(own, own[1:]):
            origin = movement.origin or origin
            point = x(movement.at), y(movement, origin)
            if movement.kind == "authority":
                start = _TOP + row * line.index.get(origin, line.index[movement.place])
                drawing.arrows.append((train, point[0], start, point[1]))
                if following and following.kind == "arrival":  # no departure was reported
                    points.append((movement.at, (point[0], start)))
                point = point[0], start
            elif movement.kind in ("departure", "arrival"):
                points.append((movement.at, point))
            elif movement.kind == "request" and following and following.origin in line.index:
                point = point[0], _TOP + row * line.index[following.origin]
            if colour := _MINUTE_COLOURS.get(movement.kind):
                drawing.minutes.append(((point[0], point[1] + _MINUTE_OFFSETS[movement.kind]), movement.at, colour))
        for n, (at, point) in enumerate(points):
            if not n or at - points[n - 1][0] > _LONGEST_RUN_SECONDS:
                drawing.runs.append((train, colour_of(train, own), []))
            drawing.runs[-1][2].append(point)
    step = next((step for step in _STEPS if (period.until - period.since) / step <= 14), _STEPS[-1])
    grid = [(x(moment), moment) for moment in range(int(period.since // step + 1) * step, int(period.until), step)]
    frame = {
        "left": _LEFT,
        "top": _TOP,
        "right": _LEFT + _WIDTH,
        "row": row,
        "bottom": _TOP + row * (len(line.places) - 1),
    }
    return render(
        "graph.svg", line, language, period=period, drawing=drawing, grid=grid, daily=step >= 86_400, red=RED, **frame
    )
