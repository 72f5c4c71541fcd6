"""Recordings to `Heard` events: the front half of the pipeline for input that is already complete."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from assistant.audio.recording import Recording
from assistant.audio.samples import RATE
from assistant.channels.files import Progress, Speech, speech_in
from assistant.channels.stamps import recording_start
from assistant.dispatch.events import Heard
from assistant.language.words import Transcript
from assistant.phrasebook.line import CREW, DISPATCHER, Line
from assistant.phrasebook.matcher import as_message, choose, lacking
from assistant.pipeline.turns import turns
from assistant.speech.engines import Recogniser

_ECHO_SECONDS = 60


@dataclass(frozen=True)
class Stretch:
    """Where and when a stretch of audio was heard."""

    at: float
    seconds: float
    speaker: str = ""
    channel: str = ""
    clocked: bool = True
    overlapped: bool = False

    def heard(self, line: Line, transcript: Transcript, first_id: int) -> list[Heard]:
        return [
            Heard(
                id=first_id + n,
                at=self.at + turn.offset,
                end=self.at + turn.offset + turn.seconds,
                transcript=turn.transcript,
                speaker=self.speaker,
                channel=self.channel,
                clocked=self.clocked,
                overlapped=self.overlapped,
            )
            for n, turn in enumerate(turns(line, transcript, self.seconds, one_speaker=bool(self.speaker)))
        ]


def stretch_of(speech: Speech, start: float, clocked: bool = True, channel: str = "") -> Stretch:
    seconds = len(speech.segment.samples) / RATE
    return Stretch(start + speech.segment.start, seconds, speech.speaker, channel, clocked, speech.overlapped)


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
            if template and template.entry.speaker and template.required and not echo:
                if set(lacking(template, as_message(line, template, statement))) <= {"name"}:
                    yield template.entry.speaker, event.speaker


def sides_are_swapped(line: Line, heard: Sequence[Heard]) -> bool:
    """Whether the dispatcher is on the right, going by who opens which messages."""
    votes = [rightful == speaker for rightful, speaker in _openings(line, heard) if speaker]
    return votes.count(False) > 2 * votes.count(True)


def swapped(speaker: str) -> str:
    return {DISPATCHER: CREW, CREW: DISPATCHER}.get(speaker, speaker)


def hear_recordings(
    paths: Sequence[Path], line: Line, recogniser: Recogniser, progress: Progress, start: float | None = None
) -> list[Heard]:
    """Files that all tell their start keep it. Otherwise they follow each other, in the order given."""
    starts = [] if start is not None else [start_of(path, line) for path in paths]
    dated = bool(starts) and all(starts)
    timed = sorted((found[0], path) for found, path in zip(starts, paths, strict=True) if found) if dated else [(None, p) for p in paths]
    heard: list[Heard] = []
    now = start or 0.0
    for own_start, path in timed:
        now, length = own_start or now, 0.0

        def note(done: float, total: float) -> None:
            nonlocal length
            length = done
            progress(done, total)

        for speech in speech_in(path, note):
            stretch = stretch_of(speech, now, clocked=dated or start is not None)
            heard += stretch.heard(line, recogniser.recognise(speech.segment.samples, line), len(heard))
        now += length
    return [event.but(id=n) for n, event in enumerate(sorted(heard, key=lambda event: event.end))]
