"""Checks one complete input as a shift of its own."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from assistant.dispatch.events import Heard, InputEnded
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.inputs import table
from assistant.inputs.files import Progress, recordings_in
from assistant.inputs.transcript import read_transcript
from assistant.phrasebook.line import Line
from assistant.pipeline.hearing import hear_recordings, sides_are_swapped, swapped
from assistant.pipeline.report import Report
from assistant.speech.engines import EngineSettings, Recogniser, load_recogniser


def judge(line: Line, heard: Sequence[Heard]) -> Report:
    shift, report = Shift(line), Report(clocked=all(event.clocked for event in heard))
    for event in heard:
        report.take(shift.apply(event))
    report.take(shift.apply(InputEnded(at=heard[-1].end if heard else 0)))
    return report


class Checker:
    """The recogniser is loaded when the first recording comes, so transcripts are checked without it."""

    def __init__(self, line: Line, engine: EngineSettings | None = None) -> None:
        self.line, self._engine = line, engine or EngineSettings()

    @cached_property
    def recogniser(self) -> Recogniser:
        return load_recogniser(self._engine)

    def check(self, path: Path, start: float | None = None, progress: Progress = lambda done, total: None) -> Report:
        """`path` is a recording, a folder of them, or a transcript table. `start` is Unix time."""
        if not path.exists():
            raise VetelError(f"{path}: no such file or folder")
        if path.suffix.lower() in table.SUFFIXES and not path.is_dir():
            return judge(self.line, read_transcript(path, self.line.zone, start))
        heard = hear_recordings(
            recordings_in(path) if path.is_dir() else [path], self.line, self.recogniser, progress, start
        )
        if not sides_are_swapped(self.line, heard):
            return judge(self.line, heard)
        report = judge(self.line, [event.but(speaker=swapped(event.speaker)) for event in heard])
        report.notes.append("The dispatcher is on the right side of this recording, so the sides were swapped.")
        return report
