"""The paper for the monthly inspection: the sample that was listened to, its findings, and the figures."""

from datetime import date, timedelta

from assistant.archive.annotations.verdicts import day_of, whole_days
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.phrasebook.line import Line
from assistant.reports.gaps import gaps_in
from assistant.reports.rendering import render
from assistant.review.marks import ReviewMark
from assistant.review.scorecard import scorecard


def month_of(line: Line, day: date) -> Period:
    following = (day.replace(day=28) + timedelta(4)).replace(day=1)
    return whole_days(line, day.replace(day=1), following - timedelta(1))


def _is_a_finding(mark: ReviewMark) -> bool:
    """A fault of Vétel's, or one of the staff's that an alert rightly told of."""
    return mark.finding != "right" or (mark.about.kind == "alert" and not mark.about.awaits_entry)


def monthly_paper(archive: Archive, line: Line, period: Period, language: str) -> str:
    """Of every day that the period touches. It quotes nobody, so it reads the same once the recordings have expired."""
    first, last = day_of(line, period.since), day_of(line, period.until - 0.001)
    period = whole_days(line, first, last)
    marks = ReviewMark.within(archive, period)
    return render(
        "monthly.html",
        line,
        language,
        period=period,
        card=scorecard(archive, line, first, last),
        found=[own for own in marks if _is_a_finding(own)],
        rest=[own for own in marks if not _is_a_finding(own)],
        reviewers=sorted({own.by for own in marks}),
        gaps=gaps_in(archive, period),
    )
