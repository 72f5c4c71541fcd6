"""A line's own figures, from its counts and from what the review desk has found."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from pydantic import Field

from assistant.archive.annotations.tallies import Tally, tallies
from assistant.archive.annotations.verdicts import Origin, day_of, whole_days
from assistant.archive.store import Archive
from assistant.evaluation.scores import Figure, Rate
from assistant.language.words import Record
from assistant.phrasebook.line import Line
from assistant.review.marks import NumbersHeard, ReviewMark

_TAIL = 0.025


class FalseAlerts(Record):
    count: int
    alerts: int
    undecided: int = Field(description="Alerts that are unmarked, or marked unsure")
    shifts: int = Field(description="Spans of 12 hours, from 06:00 or 18:00, in which anything was said")
    a_shift: float | None
    interval: tuple[float, float] | None = Field(description="Poisson's, at 95%. Its top takes the undecided as false.")


class AlertsOfAKind(Record):
    raised: int
    right: int
    wrong: int


class LineFigures(Record):
    transmissions: int
    ticks: int
    wrong_ticks: Figure = Field(description="Of the ticks that were marked right or wrong")
    false_alerts: FalseAlerts
    awaiting_entry: int = Field(description="Conflicts that rest only on an arrival or release that nobody entered")
    confirmed: Figure = Field(description="Ticks, of the orders and reports that were read back")
    numbers_heard: Figure = Field(description="Of the numbers and times in the reviewed recordings")
    missed: Figure = Field(description="Of the reviewed speech with no verdict, what should have had one")
    unsure: int
    kinds: dict[str, AlertsOfAKind]


class Scorecard(Record):
    total: LineFigures
    weeks: dict[str, LineFigures]
    channels: dict[str, LineFigures]
    models: dict[str, LineFigures]


@dataclass
class _Gathered:
    tallies: list[Tally] = field(default_factory=list)
    marks: list[ReviewMark] = field(default_factory=list)
    numbers: list[NumbersHeard] = field(default_factory=list)


def _mean_with_chance(most: int, chance: float) -> float:
    """The mean of the Poisson distribution that gives at most so many with this chance."""
    low, high = 0.0, 2.0 * most + 20
    for _ in range(40):
        mean = (low + high) / 2
        first = max(0, most - 20 * math.isqrt(most) - 20)  # earlier terms add nothing
        found = sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(first, most + 1))
        low, high = (mean, high) if found > chance else (low, mean)
    return high


def _false_alerts(wrong: int, right: int, alerts: int, shifts: int) -> FalseAlerts:
    undecided = max(0, alerts - wrong - right)
    low, high = _mean_with_chance(wrong - 1, 1 - _TAIL) if wrong else 0, _mean_with_chance(wrong + undecided, _TAIL)
    return FalseAlerts(
        count=wrong,
        alerts=alerts,
        undecided=undecided,
        shifts=shifts,
        a_shift=wrong / shifts if shifts else None,
        interval=(low / shifts, high / shifts) if shifts else None,
    )


def _figures(of: _Gathered, all_shifts: int) -> LineFigures:
    """An alert with no words behind it has no channel and no model, and is spread over `all_shifts`."""
    counts, raised = Counter[str](), Counter[str]()
    for tally in of.tallies:
        counts.update(tally.counts)
        raised.update(tally.alerts)
    marks = [own for own in of.marks if not own.about.awaits_entry]
    found = Counter((own.about.kind, own.finding) for own in marks)
    by_kind = Counter((own.about.alert_kind, own.finding) for own in marks)
    shifts = len({shift for tally in of.tallies for shift in tally.shifts}) or all_shifts
    return LineFigures(
        transmissions=counts["transmissions"],
        ticks=counts["tick"],
        wrong_ticks=Rate(found["tick", "wrong"], found["tick", "wrong"] + found["tick", "right"]).figure,
        false_alerts=_false_alerts(found["alert", "wrong"], found["alert", "right"], counts["alert"], shifts),
        awaiting_entry=counts["awaits_entry"],
        confirmed=Rate(counts["tick"], counts["read_back"]).figure,
        numbers_heard=Rate(sum(own.heard for own in of.numbers), sum(own.said for own in of.numbers)).figure,
        missed=Rate(found["speech", "wrong"], found["speech", "wrong"] + found["speech", "right"]).figure,
        unsure=sum(own.finding == "unsure" for own in marks),
        kinds={
            kind: AlertsOfAKind(raised=count, right=by_kind[kind, "right"], wrong=by_kind[kind, "wrong"])
            for kind, count in raised.most_common()
        },
    )


def scorecard(archive: Archive, line: Line, first: date, last: date) -> Scorecard:
    period = whole_days(line, first, last)
    whole = _Gathered(
        list(tallies(archive, line, first, last)),
        ReviewMark.within(archive, period),
        NumbersHeard.within(archive, period),
    )
    total = _figures(whole, 0)

    def by(name_of: Callable[[date, Origin], str]) -> dict[str, LineFigures]:
        groups = defaultdict[str, _Gathered](_Gathered)
        for tally in whole.tallies:
            groups[name_of(tally.day, tally.origin)].tallies.append(tally)
        for own in whole.marks:
            groups[name_of(day_of(line, own.at), own.about.origin)].marks.append(own)
        for counted in whole.numbers:
            groups[name_of(day_of(line, counted.at), counted.origin)].numbers.append(counted)
        return {name: _figures(groups[name], total.false_alerts.shifts) for name in sorted(groups)}

    return Scorecard(
        total=total,
        weeks=by(lambda day, _: f"{day:%G-W%V}"),
        channels=by(lambda _, origin: origin.channel),
        models=by(lambda _, origin: origin.model),
    )
