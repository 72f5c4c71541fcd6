"""Recordings as a source: stretches of speech, each with its party where the file has two sides."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from assistant.audio.recording import SUFFIXES, Recording
from assistant.audio.samples import RATE, Samples
from assistant.audio.segmenter import Segment, Segmenter
from assistant.audio.sides import has_two_sides, without_crosstalk
from assistant.audio.stretch import OVERLAP_SECONDS, Stretch, marks_of
from assistant.errors import VetelError
from assistant.phrasebook.line import CREW, DISPATCHER

Progress = Callable[[float, float], None]  # seconds done, and seconds in all (0 if unknown)


def recordings_in(folder: Path) -> list[Path]:
    """In natural order, so that 2.wav comes before 10.wav."""
    found = [
        p for p in folder.rglob("*") if p.suffix.lower() in SUFFIXES and not p.name.startswith(".") and p.is_file()
    ]
    if not found:
        raise VetelError(f"{folder}: the folder holds no recordings")
    return sorted(found, key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), str(path).lower()))


@dataclass
class RecordedFile:
    path: Path
    start: float
    channel: str = ""
    speaker: str = ""  # of a mono file
    seconds: float = 0  # read so far

    @property
    def end(self) -> float:
        return self.start + self.seconds

    def _speakers(self) -> tuple[str, ...]:
        with Recording(self.path) as recording:
            if recording.channels > 2:
                raise VetelError(f"{self.path}: {recording.channels} channels; a recording must be mono or stereo")
            return (
                (DISPATCHER, CREW) if recording.channels == 2 and has_two_sides(recording.blocks()) else (self.speaker,)
            )

    def speech(self, progress: Progress | None = None) -> Iterator[tuple[Stretch, Samples]]:
        """In the order that each stretch ends. The dispatcher is on the left."""
        speakers = self._speakers()
        segmenters, ends = [Segmenter() for _ in speakers], [0.0, 0.0]

        def described(found: list[tuple[int, Segment]]) -> Iterator[tuple[Stretch, Samples]]:
            for side, segment in sorted(found, key=lambda row: row[1].end):
                ends[side] = segment.end
                marks = marks_of(overlap=ends[1 - side] - segment.start > OVERLAP_SECONDS, cut=segment.cut)
                yield (
                    Stretch(self.start + segment.start, segment.seconds, speakers[side], self.channel, marks),
                    segment.samples,
                )

        with Recording(self.path) as recording:
            for block in recording.blocks():
                sides = without_crosstalk(block).T if len(speakers) == 2 else [block.mean(axis=1)]
                yield from described([(n, s) for n, side in enumerate(sides) for s in segmenters[n].feed(side)])
                self.seconds += len(block) / RATE
                if progress:
                    progress(self.seconds, recording.seconds)
        yield from described([(n, segment) for n, segmenter in enumerate(segmenters) for segment in segmenter.flush()])
