"""Scores what an engine heard against the labels. The truth is the verdict on the labelled text."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from assistant.audio.samples import Samples
from assistant.audio.stretch import StretchAudio
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.model.timetable import Timetable
from assistant.evaluation.labels import Case
from assistant.inputs.calls import Call
from assistant.inputs.playback import Naming, Playback
from assistant.inputs.stamps import RecordingStart
from assistant.language.phones import pronounce_all
from assistant.language.tokens import words_in
from assistant.language.words import Record, Transcript
from assistant.phrasebook.line import Line
from assistant.pipeline.check import judge
from assistant.pipeline.hearing import heard_in
from assistant.pipeline.report import Report

MEASURES = {
    "train_right": "Train numbers right",
    "fields_right": "All fields right",
    "wrong_confirmed": "Wrong readbacks confirmed",
    "wrong_caught": "Wrong readbacks called mismatch",
    "right_confirmed": "Right readbacks confirmed",
    "right_called_wrong": "Right readbacks called wrong",
    "right_not_heard": "Right readbacks called missing, or order not heard",
    "unverified": "Readbacks unverified",
    "off_script_taken": "Off-script speech taken for a message",
    "phone_errors": "Phone errors in off-script speech",
}
_Z = 1.96
_TURN_GAP_SECONDS = 1.0
Hear = Callable[[Samples, Line], Transcript]


class Figure(Record):
    count: int
    total: int
    interval: tuple[float, float]  # Wilson's, at 95%

    @property
    def share(self) -> float:
        return self.count / self.total if self.total else 0.0


@dataclass
class Rate:
    count: int = 0
    total: int = 0

    def add(self, count: int, total: int = 1) -> None:
        self.count += count
        self.total += total

    @property
    def share(self) -> float:
        return self.count / self.total if self.total else 0.0

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's, at 95%."""
        share, n = min(self.share, 1), max(self.total, 1)
        half = _Z * math.sqrt(share * (1 - share) / n + _Z**2 / (4 * n * n))
        low, high = ((share + _Z**2 / (2 * n) + sign * half) / (1 + _Z**2 / n) for sign in (-1, 1))
        return max(0.0, low), min(1.0, high)

    @property
    def figure(self) -> Figure:
        return Figure(count=self.count, total=self.total, interval=self.interval)

    def __str__(self) -> str:
        return "{:.1%} ({}/{}; {:.1%}–{:.1%})".format(self.share, self.count, self.total, *self.interval)


def phones_of(text: str) -> tuple[str, ...]:
    return pronounce_all(words_in(text))


def stretches_of(case: Case) -> Iterator[list[StretchAudio]]:
    """For each clip, its stretches that are no copies. Clips follow each other after a second."""
    now = 0.0
    for clip in case.clips:
        found = list(Playback(Call([clip.path]), RecordingStart(now, "", 0), Naming(speaker=clip.speaker)).all())
        now = found[-1].stretch.end + _TURN_GAP_SECONDS if found else now
        yield [speech for speech in found if not speech.stretch.copy]


def hear_case(case: Case, line: Line, hear: Hear) -> list[list[Heard]]:
    """For each clip, the transmissions heard in it."""
    heard: list[list[Heard]] = []
    ids = itertools.count()
    for clip in stretches_of(case):
        heard.append([])
        for speech in clip:
            heard[-1] += heard_in(line, speech.stretch, hear(speech.samples, line), ids, clocked=False)
    return heard


def truth_of(case: Case, line: Line) -> Report:
    typed = (
        Heard(
            id=n, at=10.0 * n, end=10.0 * n + 9, transcript=Transcript.of_text(c.text), speaker=c.speaker, clocked=False
        )
        for n, c in enumerate(case.clips)
    )
    return judge(line, list(typed))


def _verdicts(truth: Exchange, got: Sequence[Exchange]) -> Iterator[tuple[str, bool]]:
    statuses = {exchange.status for exchange in got}
    if truth.status in ("mismatch", "incomplete"):
        yield "wrong_confirmed", "confirmed" in statuses
        yield "wrong_caught", truth.status in statuses
    elif truth.status == "confirmed":
        yield "right_confirmed", statuses == {"confirmed"}
        yield "right_called_wrong", bool(statuses & {"mismatch", "incomplete"})
        yield "right_not_heard", not statuses or "missing" in statuses
    else:
        return
    yield "unverified", "unverified" in statuses


class Scores:
    def __init__(self) -> None:
        self.groups: defaultdict[str, defaultdict[str, Rate]] = defaultdict(lambda: defaultdict(Rate))

    def add(self, case: Case, line: Line, heard: Sequence[Sequence[Heard]], timetable: Timetable | None = None) -> None:
        """Counted under "all", and under each of the case's groups, which a semicolon separates."""
        truth, got = truth_of(case, line), judge(line, [event for clip in heard for event in clip], timetable)
        found: list[tuple[str, int, int]] = []
        for n, (clip, events) in enumerate(zip(case.clips, heard, strict=True)):
            wanted = truth.transmissions[str(n)].parts
            parts = [part for event in events for part in got.transmissions[str(event.id)].parts]
            for part in wanted:
                for name, value in part.fields.items():
                    if isinstance(value, str) and name not in ("name", "reason"):
                        right = any(other.fields.get(name) == value for other in parts)
                        found += [
                            (measure, right, 1) for measure in ("fields_right", "train_right")[: 1 + (name == "train")]
                        ]
            if not wanted and len(case.clips) == 1:
                spoken = phones_of(clip.text)
                errors = Levenshtein.distance(spoken, phones_of(" ".join(event.transcript.text for event in events)))
                found += [("off_script_taken", bool(parts), 1), ("phone_errors", errors if spoken else 0, len(spoken))]
        for exchange in list(truth.exchanges.values())[:1]:
            found += [(measure, hit, 1) for measure, hit in _verdicts(exchange, list(got.exchanges.values()))]
        for group in ("all", *filter(None, map(str.strip, case.group.split(";")))):
            for measure, count, total in found:
                self.groups[group][measure].add(count, total)

    def as_json(self) -> dict[str, dict[str, dict[str, object]]]:
        return {
            group: {
                name: {"count": r.count, "total": r.total, "interval": r.interval}
                for name, r in rates.items()
                if r.total
            }
            for group, rates in self.groups.items()
        }

    def table(self) -> Iterator[str]:
        for group, rates in sorted(self.groups.items()):
            yield f"{group}:"
            yield from (f"  {title:<52}{rates[name]}" for name, title in MEASURES.items() if rates[name].total)
