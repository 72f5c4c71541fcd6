"""The papers that a dispatcher keeps, filled in from what was said, to be printed, checked and signed."""

from itertools import chain
from typing import Literal, get_args

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.model.records import OccurrenceKind, State
from assistant.phrasebook.line import Line
from assistant.reports.gaps import gaps_in
from assistant.reports.register import RegisterRow, dispatchers, key_releases, register
from assistant.reports.rendering import render, with_machine_text
from assistant.reports.standing import occurrences_in, situation
from assistant.reports.traffic_log import traffic_log
from assistant.review.marks import heard_text

Paper = Literal["register", "keys", "faults", "restrictions", "hand-over", "all", "monthly"]
PAPERS: tuple[Paper, ...] = get_args(Paper)
_SUBJECTS: dict[str, tuple[OccurrenceKind, ...]] = {
    "works": ("possession", "points_care"),
    "paper_restrictions": ("speed_restriction",),
    "faults": ("fault",),
    "keys_not_back": ("keys_lent",),
}
_SUBJECTS["incidents"] = tuple(kind for kind in get_args(OccurrenceKind) if kind not in chain(*_SUBJECTS.values()))


def papers(archive: Archive, line: Line, period: Period, language: str, paper: Paper, current: State) -> str:
    """`current` is the line's state now."""
    movements, exchanges = traffic_log(archive, line, period), {e.id: e for e in reading.exchanges(archive, period)}
    occurrences = occurrences_in(archive, period, current)
    on_duty = [name for duty in current.duty.values() for name in duty.names_between(period.since, period.until)]
    gaps = gaps_in(archive, period)
    faults = [*((o.at, o) for o in occurrences if o.kind == "fault"), *((g.since, g) for g in gaps if g.is_an_outage)]

    def said_in(transmission: int) -> str:
        if not (hit := reading.find(archive, transmission)):
            return ""
        said = hit.transmission
        return said.corrections.get("text") or with_machine_text(heard_text(said), said, language)

    return render(
        "papers.html",
        line,
        language,
        period=period,
        gaps=gaps,
        faults=[fault for _, fault in sorted(faults, key=lambda row: row[0])],
        papers=PAPERS[: PAPERS.index("all")] if paper == "all" else (paper,),
        dispatchers=on_duty or dispatchers(movements, exchanges),
        register=register(movements, occurrences, period.since, period.until),
        is_leg=lambda row: isinstance(row, RegisterRow),
        exchange=lambda key: exchanges.get(key) or reading.exchange(archive, key),
        releases=key_releases(movements),
        occurrences=occurrences,
        hand_overs=[movement for movement in movements if movement.kind == "hand_over"],
        stops=[movement for movement in movements if movement.kind == "unplanned_stop"],
        said_in=said_in,
        now=situation(archive, line, period, current),
        subjects=_SUBJECTS,
    )
