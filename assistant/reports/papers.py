"""The papers that a dispatcher keeps, filled in from what was said, to be printed, checked and signed."""

from itertools import chain
from typing import Literal, get_args

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Occurrence, OccurrenceKind, State
from assistant.phrasebook.line import Line
from assistant.reports.register import RegisterRow, dispatchers, key_releases, register
from assistant.reports.rendering import render, with_machine_text
from assistant.reports.standing import occurrences_in, situation
from assistant.reports.traffic_log import traffic_log

Paper = Literal["register", "keys", "faults", "restrictions", "hand-over", "all"]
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

    def words_of(occurrence: Occurrence) -> str:
        if not (hit := reading.find(archive, occurrence.transmission)):
            return ""
        said = hit.transmission
        heard = " ".join(piece.text for piece in said.shown())
        return said.corrections.get("text") or with_machine_text(heard, said, language)

    return render(
        "papers.html",
        line,
        language,
        period=period,
        papers=PAPERS[:-1] if paper == "all" else (paper,),
        dispatchers=on_duty or dispatchers(movements, exchanges),
        register=register(movements, occurrences, period.since, period.until),
        is_leg=lambda row: isinstance(row, RegisterRow),
        exchange=lambda key: exchanges.get(key) or reading.exchange(archive, key),
        releases=key_releases(movements),
        occurrences=occurrences,
        words_of=words_of,
        hand_overs=[movement for movement in movements if movement.kind == "hand_over"],
        now=situation(archive, line, period, current),
        subjects=_SUBJECTS,
    )
