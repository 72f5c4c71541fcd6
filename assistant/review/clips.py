"""Reviewed recordings with their true words: to learn from, to compare models on, and to give away as a test set."""

import io
import json
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from assistant.archive import reading
from assistant.archive.annotations.persons import is_erased
from assistant.archive.database import transaction
from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.audio.samples import write_wav
from assistant.errors import CodedError
from assistant.evaluation.labels import as_plain_cell, write_labels
from assistant.review.marks import ReviewMark
from assistant.review.queue import ReviewedTurn, lot_of, turns_of

MOST_IN_A_TEST_SET = 2_000  # recordings
_FOR_THE_TRIAL, _FOR_CALIBRATING = 1 / 3, 1 / 6
ClipUse = Literal["trial", "calibration", "tuning"]


class ReviewedCall(NamedTuple):
    """The turns of one verdict. Each has a recording."""

    line: str
    turns: list[ReviewedTurn]
    is_lesson: bool

    @property
    def numbers(self) -> list[int]:
        return [turn.hit.transmission.id for turn in self.turns]

    @property
    def use(self) -> ClipUse:
        """Drawn once and for all, so that what a model is tried on is never what an earlier one learnt from."""
        lot = lot_of(f"clip:{self.numbers[0]}")
        return "trial" if lot < _FOR_THE_TRIAL else "calibration" if lot > 1 - _FOR_CALIBRATING else "tuning"


def reviewed_calls(archive: Archive, marks: Iterable[ReviewMark]) -> list[ReviewedCall]:
    """Each once, though it raised several alerts. One that has expired in part is left out."""
    calls: dict[tuple[int, ...], ReviewedCall] = {}
    for own in sorted((own for own in marks if own.finding != "unsure"), key=lambda own: own.is_lesson):
        turns = turns_of(archive, own.about.transmissions)
        usable = [turn for turn in turns if turn.hit.recording and not is_erased(archive, turn.hit.transmission)]
        if usable and len(usable) == len(own.about.transmissions):
            calls[own.about.transmissions] = ReviewedCall(own.line, turns, own.is_lesson)
    return [calls[key] for key in sorted(calls)]


def make_lessons(archive: Archive, period: Period, who: str) -> int:
    """Returns how many recordings of the period are lessons now."""
    with transaction(archive.db):
        marks = ReviewMark.within(archive, period)
        for own in (own for own in marks if own.finding != "unsure" and not own.is_lesson):
            own.but(is_lesson=True).keep(archive)
        count = len({number for call in reviewed_calls(archive, marks) for number in call.numbers})
        archive.log_access("lessons", who, f"{count} reviewed transmissions", period.line)
    return count


def _rows(archive: Archive, calls: Iterable[ReviewedCall], folder: Path) -> Iterator[dict[str, str]]:
    """Files are named by their order, so that no name tells when or by whom it was said."""
    for n, call in enumerate(calls, 1):
        with suppress(CodedError):  # a recording is missing, which `vetel verify` reports
            sounds = [reading.audio_of(archive, turn.hit) for turn in call.turns]
            for k, (turn, samples) in enumerate(zip(call.turns, sounds, strict=True), 1):
                write_wav(folder / (name := f"{n}-{k}.wav"), samples)
                yield {
                    "file": name,
                    "text": as_plain_cell(turn.text),
                    "speaker": as_plain_cell(turn.hit.transmission.speaker),
                    "exchange": str(n),
                    "line": call.line,
                    "group": "learnt from" if call.is_lesson and call.use != "trial" else "held out",
                }


def export_test_set(archive: Archive, period: Period, who: str) -> bytes:
    """A ZIP of a labelled folder, as `vetel evaluate` reads it. `who` vouches for the speakers' consent."""
    calls = reviewed_calls(archive, ReviewMark.within(archive, period))
    if sum(len(call.turns) for call in calls) > MOST_IN_A_TEST_SET:
        raise CodedError("bundle_too_large", "last", most=MOST_IN_A_TEST_SET)
    out = io.BytesIO()
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(out, "w") as packed:
        if not (rows := list(_rows(archive, calls, Path(scratch)))):
            raise CodedError("nothing_reviewed")
        write_labels(Path(scratch), rows)
        for path in sorted(Path(scratch).iterdir()):
            packed.write(path, path.name)
        about = {"format": 1, "line": period.line, "consent_confirmed_by": who, "made": time.time()}
        packed.writestr("about.json", json.dumps(about, ensure_ascii=False, indent=1))
    archive.log_access("export test-set", who, f"{len(rows)} reviewed transmissions", period.line)
    return out.getvalue()
