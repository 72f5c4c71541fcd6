"""Checks one complete input as a shift of its own."""

from collections import deque
from collections.abc import Sequence
from datetime import tzinfo
from functools import cached_property
from itertools import count
from pathlib import Path

from assistant.audio.stretch import SetAside
from assistant.dispatch.model.events import Heard, InputEnded, TimetableSet
from assistant.dispatch.model.timetable import Timetable
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.inputs import table
from assistant.inputs.folders import (
    Player,
    Remarks,
    TimedCall,
    by_their_starts,
    calls_in,
    one_after_another,
    streams_of,
)
from assistant.inputs.playback import DISPATCHER_OUT, Naming, Progress
from assistant.inputs.timetable import read_timetable
from assistant.inputs.transcript import has_dates, read_transcript
from assistant.phrasebook.line import Line
from assistant.pipeline.free_speech import machine_text_of
from assistant.pipeline.hearing import heard_in, swapped, swapped_channels
from assistant.pipeline.report import Report
from assistant.speech.engines import (
    UNCALIBRATED,
    EngineSettings,
    Recogniser,
    is_uncalibrated,
    load_recogniser,
    second_model_trouble,
)


def judge(line: Line, heard: Sequence[Heard], timetable: Timetable | None = None) -> Report:
    return _judge_and_let_go(line, deque(heard), timetable)


def _judge_and_let_go(line: Line, heard: deque[Heard], timetable: Timetable | None) -> Report:
    """It empties `heard`, so that a long input is not in memory beside its report."""
    shift, report = Shift(line), Report(clocked=all(event.clocked for event in heard))
    end = heard[-1].end if heard else 0
    if timetable and heard:
        timetable = timetable if has_dates([heard[0]]) else timetable.on_any_day()
        shift.apply(
            TimetableSet(at=heard[0].at, by="", timetable=timetable if report.clocked else timetable.without_times())
        )
    while heard:
        report.take(shift.apply(heard.popleft()))
    report.take(shift.apply(InputEnded(at=end)))
    return report


class Checker:
    """The recogniser is loaded when the first recording comes, so transcripts are checked without it."""

    def __init__(
        self,
        line: Line,
        engine: EngineSettings | None = None,
        name_timezone: tzinfo | None = None,
        timetable: Path | None = None,
    ) -> None:
        """`name_timezone` is that of the times in files' names, if it is not the line's."""
        self.line, self._engine, self._name_zone = line, engine or EngineSettings(), name_timezone or line.zone
        self.timetable = read_timetable(timetable, line) if timetable else None

    @cached_property
    def recogniser(self) -> Recogniser:
        return load_recogniser(self._engine)

    def check(self, path: Path, start: float | None = None, progress: Progress = lambda done, total: None) -> Report:
        """`path` is a recording, a folder of them, or a transcript table. `start` is Unix time."""
        if not path.exists():
            raise VetelError(f"{path}: no such file or folder")
        remarks = Remarks()
        if path.suffix.lower() in table.SUFFIXES and not path.is_dir():
            rows = deque(read_transcript(path, self.line.zone, start, remarks.notes))
            report = _judge_and_let_go(self.line, rows, self.timetable)
            report.notes = remarks.notes
            return report
        heard, machine_texts, set_aside = self._hear(
            path, start, Player(Naming(callers=DISPATCHER_OUT), remarks, lambda _: progress, path.is_file())
        )
        if channels := swapped_channels(self.line, heard):
            remarks.notes.append("The dispatcher is on the right side of this recording, so the sides were swapped.")
        report = judge(self.line, [swapped(event, channels) for event in heard], self.timetable)
        for key, text in machine_texts.items():
            report.transmissions[key] = report.transmissions[key].but(machine_text=text)
        if heard and (trouble := second_model_trouble(self.recogniser)):
            remarks.notes.append(f"{trouble}.")
        if heard and is_uncalibrated(self.recogniser):
            remarks.notes.append(f"{UNCALIBRATED.capitalize()}.")
        report.notes, report.failures, report.set_aside = remarks.notes, remarks.failures, set_aside
        return report

    def _hear(
        self, path: Path, start: float | None, player: Player
    ) -> tuple[list[Heard], dict[str, str], list[SetAside]]:
        """With their machine texts. Calls that all tell their start keep it, and others follow each other by name."""
        calls = calls_in(path, player.remarks)
        timed = [
            TimedCall(call, own) for call in calls if start is None and (own := call.stated_start(self._name_zone))
        ]
        clocked = start is not None or (len(timed) == len(calls) and not any(own.start.is_only_a_day for own in timed))
        timed = (
            by_their_starts(timed, player.remarks)
            if len(timed) == len(calls)
            else one_after_another(calls, start or 0, "")
        )
        heard, set_aside = list[tuple[Heard, str]](), list[SetAside]()
        for speech in (speech for stream in streams_of(timed) for speech in player.play(stream)):
            before = len(heard)
            if speech.stretch.needs_recognising:
                transcript = self.recogniser.recognise(speech.samples, self.line)
                for event in heard_in(self.line, speech.stretch, transcript, count(), clocked):
                    text = machine_text_of(self.recogniser, self.line, event, speech.stretch, speech.samples)
                    heard.append((event, text))
            if len(heard) == before:
                set_aside.append(SetAside.of(speech.stretch))
        player.account_for([(event.at, event.end) for event, _ in heard])
        heard.sort(key=lambda pair: pair[0].end)
        machine_texts = {str(n): text for n, (_, text) in enumerate(heard) if text}
        return [event.but(id=n) for n, (event, _) in enumerate(heard)], machine_texts, set_aside
