"""The papers that a dispatcher keeps, filled in from what was said, to be printed, checked and signed."""

from typing import Any, Literal, get_args

from assistant.archive import reading
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Occurrence, Station, Train
from assistant.phrasebook.line import Line
from assistant.reports.register import RegisterRow, dispatchers, key_releases, register
from assistant.reports.rendering import render, with_machine_text

Paper = Literal["register", "keys", "faults", "restrictions", "hand-over", "all"]
PAPERS: tuple[Paper, ...] = get_args(Paper)
_LOOKING_BACK_SECONDS = 8 * 3600  # for what is still open at the hand-over


def _open_items(archive: Archive, line: Line, period: Period) -> dict[str, Any]:
    """The line as it stood at the period's end."""
    last = {(row["table"], row["key"]): row["record"] for row in reading.history(archive, line, period)}
    rows = [(table, record) for (table, _), record in last.items() if record]
    stations = (Station.model_validate(record) for table, record in rows if table == "stations")
    lately = Period(period.line, period.until - _LOOKING_BACK_SECONDS, period.until)
    return {
        "trains": [Train.model_validate(record) for table, record in rows if table == "trains"],
        "stations": [station for station in stations if station.keys_out or station.shunting],
        "alerts": [a for a in reading.alerts(archive, lately) if not a.ended or (a.ended_at or 0) >= period.until],
    }


def papers(archive: Archive, line: Line, period: Period, language: str, paper: Paper) -> str:
    movements, exchanges = reading.movements(archive, period), {e.id: e for e in reading.exchanges(archive, period)}
    occurrences = [
        o.but(ended=None) if o.ended and o.ended.at >= period.until else o for o in reading.occurrences(archive, period)
    ]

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
        dispatchers=dispatchers(movements, exchanges),
        register=register(movements, occurrences, period.since, period.until),
        is_leg=lambda row: isinstance(row, RegisterRow),
        exchange=lambda key: exchanges.get(key) or reading.exchange(archive, key),
        releases=key_releases(movements),
        occurrences=occurrences,
        words_of=words_of,
        hand_overs=[movement for movement in movements if movement.kind == "hand_over"],
        changes=[run for run in reading.runs(archive, period) if run.change],
        **_open_items(archive, line, period),
    )
