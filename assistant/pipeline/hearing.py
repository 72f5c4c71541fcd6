"""Recordings to `Heard` events: the front half of the pipeline for input that is already complete."""

from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from assistant.audio.recording import Recording
from assistant.audio.stretch import Stretch
from assistant.dispatch.events import Heard
from assistant.inputs.files import Progress, RecordedFile
from assistant.inputs.stamps import recording_start
from assistant.language.words import Transcript
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.phrasebook.matcher import as_message, choose, lacking
from assistant.pipeline.turns import turns
from assistant.speech.engines import Recogniser

_ECHO_SECONDS = 60


def heard_in(
    line: Line, stretch: Stretch, transcript: Transcript, ids: Iterator[int], clocked: bool = True
) -> list[Heard]:
    return [
        Heard(
            id=next(ids),
            at=stretch.at + turn.offset,
            end=stretch.at + turn.offset + turn.seconds,
            transcript=turn.transcript,
            speaker=stretch.speaker,
            channel=stretch.channel,
            clocked=clocked,
            marks=stretch.marks,
        )
        for turn in turns(line, transcript, stretch.seconds, one_speaker=bool(stretch.speaker))
    ]


def start_of(path: Path, line: Line) -> tuple[float, str] | None:
    with Recording(path) as recording:
        return recording_start(path, recording.tags, line.zone)


def _openings(line: Line, heard: Sequence[Heard]) -> Iterator[tuple[str, str]]:
    """For each whole message that only one party may say, and that echoes none before it: who may, and who did."""
    last_said: dict[tuple[str, ...], float] = {}
    for event in heard:
        for statement in line.reader.read_words(event.transcript.words):
            template, key = choose(line, statement), tuple(statement.verbs)
            echo = event.at - last_said.get(key, -_ECHO_SECONDS) < _ECHO_SECONDS
            last_said[key] = event.end
            if echo or not (template and template.entry.speaker and template.required):
                continue
            if set(lacking(template, as_message(line, template, statement))) <= {"name"}:
                yield template.entry.speaker, event.speaker


def sides_are_swapped(line: Line, heard: Sequence[Heard]) -> bool:
    """Whether the dispatcher is on the right, going by who opens which messages."""
    votes = [rightful == speaker for rightful, speaker in _openings(line, heard) if speaker]
    return votes.count(False) > 2 * votes.count(True)


def swapped(speaker: str) -> str:
    return {DISPATCHER: CREW, CREW: DISPATCHER}.get(speaker, speaker)


def in_order(paths: Sequence[Path], line: Line) -> list[tuple[float | None, Path]]:
    """Files that all tell their start keep it. Otherwise they follow each other, in the order given."""
    starts = [(found[0], path) for path in paths if (found := start_of(path, line))]
    return [*sorted(starts)] if len(starts) == len(paths) else [(None, path) for path in paths]


def hear_recordings(
    paths: Sequence[Path], line: Line, recogniser: Recogniser, progress: Progress, start: float | None = None
) -> list[Heard]:
    timed = in_order(paths, line) if start is None else [(None, path) for path in paths]
    heard: list[Heard] = []
    now, clocked = start or 0.0, start is not None or timed[0][0] is not None
    for own_start, path in timed:
        file = RecordedFile(path, own_start or now)
        for stretch, samples in file.speech(progress):
            heard += heard_in(line, stretch, recogniser.recognise(samples, line), count(), clocked)
        now = file.end
    return [event.but(id=n) for n, event in enumerate(sorted(heard, key=lambda event: event.end))]
