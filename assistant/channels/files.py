"""Recordings as a source: stretches of speech, each with its party where the file has two sides."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from assistant.audio.recording import SUFFIXES, Recording
from assistant.audio.samples import RATE
from assistant.audio.segmenter import Segment, Segmenter
from assistant.audio.sides import has_two_sides, without_crosstalk
from assistant.errors import VetelError
from assistant.phrasebook.line import CREW, DISPATCHER

Progress = Callable[[float, float], None]  # seconds done, and seconds in all (0 if unknown)


@dataclass(frozen=True)
class Speech:
    segment: Segment
    speaker: str
    overlapped: bool = False


def recordings_in(folder: Path) -> list[Path]:
    """In natural order, so that 2.wav comes before 10.wav."""
    found = [p for p in folder.rglob("*") if p.suffix.lower() in SUFFIXES and not p.name.startswith(".") and p.is_file()]
    if not found:
        raise VetelError(f"{folder}: the folder holds no recordings")
    return sorted(found, key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), str(path).lower()))


def speech_in(path: Path, progress: Progress) -> Iterator[Speech]:
    """In the order that each stretch ends. The dispatcher is on the left."""
    with Recording(path) as recording:
        if recording.channels > 2:
            raise VetelError(f"{path}: {recording.channels} channels; a recording must be mono or stereo")
        stereo = recording.channels == 2 and has_two_sides(recording.blocks())
    speakers = (DISPATCHER, CREW) if stereo else ("",)
    segmenters, ends = [Segmenter() for _ in speakers], [0.0, 0.0]

    def marked(found: list[tuple[int, Segment]]) -> Iterator[Speech]:
        for side, segment in sorted(found, key=lambda row: row[1].end):
            ends[side] = segment.end
            yield Speech(segment, speakers[side], overlapped=ends[1 - side] - segment.start > 1)

    with Recording(path) as recording:
        done = 0
        for block in recording.blocks():
            sides = without_crosstalk(block).T if stereo else [block.mean(axis=1)]
            yield from marked([(n, s) for n, side in enumerate(sides) for s in segmenters[n].feed(side)])
            done += len(block)
            progress(done / RATE, recording.seconds)
        yield from marked([(n, segment) for n, segmenter in enumerate(segmenters) for segment in segmenter.flush()])
