"""The review desk's recordings, shared out: some to tune on, some to calibrate on, and the rest for the trial."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from assistant.archive import reading
from assistant.archive.store import Archive
from assistant.audio.samples import RATE, Samples, write_wav
from assistant.errors import CodedError
from assistant.evaluation.labels import Case, Labelled
from assistant.learning.checked import LONGEST_SECONDS, MOST_SECONDS, Checked, as_spoken
from assistant.learning.takes import flaw_of
from assistant.learning.trial import REVIEWED, STAFF
from assistant.review.clips import ReviewedCall, reviewed_calls
from assistant.review.marks import ReviewMark
from assistant.speech.acoustic.spectrum import Matrix

_MOST_CASES = 300  # for the trial, and as many to calibrate on


@dataclass
class ReviewedSpeech:
    tuning: list[Checked] = field(default_factory=list)
    calibration: list[Case] = field(default_factory=list)
    trial: list[Case] = field(default_factory=list)
    reviewed: set[int] = field(default_factory=set)  # transmissions; none may be learnt from by another way


def calls_in(archive: Archive, lines: Iterable[str]) -> list[ReviewedCall]:
    return reviewed_calls(archive, (mark for line in lines for mark in ReviewMark.of_line(archive, line)))


def count_lessons(calls: Sequence[ReviewedCall]) -> int:
    return len({number for call in calls if call.is_lesson for number in call.numbers})


def share_out(
    archive: Archive, calls: Sequence[ReviewedCall], log_probs_of: Callable[[Samples], Matrix], folder: Path
) -> ReviewedSpeech:
    """The newest first. Every reviewed call may serve in the trial, and only a lesson that fits its words elsewhere."""
    found = ReviewedSpeech(reviewed={number for call in calls for number in call.numbers})
    taken, seconds = {number for call in calls if call.use == "trial" for number in call.numbers}, 0.0
    for call in reversed(calls):
        is_full = {"trial": len(found.trial), "calibration": len(found.calibration)}.get(call.use, 0) >= _MOST_CASES
        if is_full or not (call.use == "trial" or call.is_lesson) or (call.use == "tuning" and seconds > MOST_SECONDS):
            continue
        try:
            sounds = [reading.audio_of(archive, turn.hit) for turn in call.turns]
        except CodedError:  # `vetel verify` is the one to report it
            continue
        clips = []
        for number, turn, samples in zip(call.numbers, call.turns, sounds, strict=True):
            spoken = as_spoken(turn.text, log_probs := log_probs_of(samples))
            write_wav(path := folder / f"reviewed-{number}.wav", samples)
            clips.append(Labelled(path, spoken or turn.text, turn.hit.transmission.speaker))
            is_fit = spoken and len(samples) <= LONGEST_SECONDS * RATE and not flaw_of(samples, log_probs, spoken)
            if number not in taken and is_fit and call.use == "calibration":
                found.calibration.append(Case((clips[-1],), call.line, ""))
            elif number not in taken and is_fit:
                found.tuning.append(Checked("reviewed", samples, spoken))
                seconds += len(samples) / RATE
            taken.add(number)
        if call.use == "trial":
            found.trial.append(Case(tuple(clips), call.line, f"{STAFF};{REVIEWED}"))
    return found
