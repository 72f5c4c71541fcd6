"""One run of learning: gather the speech, tune, calibrate, and try the new model against the one in use."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from assistant.archive.store import Archive
from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, has_sound
from assistant.errors import CodedError
from assistant.evaluation.labels import Case, Labelled
from assistant.learning.calibrating import calibration_for
from assistant.learning.checked import Checked, checked_speech
from assistant.learning.readings import Reading, Readings
from assistant.learning.reviewed import ReviewedSpeech, calls_in, count_lessons, share_out
from assistant.learning.shelf import Lesson, Shelf
from assistant.learning.strangers import exchanges_of_strangers
from assistant.learning.trial import Trial, exchanges_in, objection_to, try_model
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.speech.engines import EngineSettings, load_recogniser
from assistant.speech.recognisers.native import NativeRecogniser

FEWEST_READINGS = 24  # two rounds of prompts, with four exchanges to try a model on
_FREE_BYTES = 200 * 1024 * 1024
_STRANGERS = 40  # exchanges to calibrate on, and as many to measure on
_STAGES = {"gathering": (0, 0.04), "tuning": (0.04, 0.84), "calibrating": (0.84, 0.92), "measuring": (0.92, 1)}
Progress = Callable[[str, float], None]  # the stage, and the share of the whole that is done


def _within(stage: str, progress: Progress, part: int = 0, parts: int = 1) -> Callable[[float], None]:
    start, stop = _STAGES[stage]
    return lambda share: progress(stage, start + (stop - start) * (part + share) / parts)


def readings_in(data: Path) -> tuple[list[Reading], dict[str, Line]]:
    """With the lines that they were made for."""
    with Archive(data) as archive, Readings(data) as readings:
        lines = {line.id: line for line in archive.lines()}
        return [reading for reading in readings.all() if reading.line in lines and reading.path.exists()], lines


def one_by_one(readings: Sequence[Reading]) -> list[Case]:
    return [Case((Labelled(reading.path, reading.text, reading.role),), reading.line, "") for reading in readings]


def _exchanges(readings: Sequence[Reading], reviewed: ReviewedSpeech) -> list[Case]:
    """A model that learns from real work is tried on real work."""
    if reviewed.tuning and not reviewed.trial:
        raise CodedError("none_kept_back")
    if not (cases := exchanges_in(readings) + reviewed.trial):
        raise CodedError("no_pair_read")
    return cases


def _check_can_learn(data: Path, base: EngineSettings, recordings: int) -> None:
    if not base.is_own_model:
        raise CodedError("outside_model_cannot_learn")
    if not find_spec("torch"):
        raise CodedError("needs_torch")
    if recordings < FEWEST_READINGS:
        raise CodedError("too_little_speech", read=recordings, needed=FEWEST_READINGS)
    if min(shutil.disk_usage(folder).free for folder in (data, tempfile.gettempdir())) < _FREE_BYTES:
        raise CodedError("too_full_to_learn", needed=_FREE_BYTES >> 20)


def _speech(
    archive: Archive, readings: Sequence[Reading], reviewed: ReviewedSpeech, hearer: NativeRecogniser, who: str
) -> list[Checked]:
    read = [Checked("readings", read_mono(own.path), own.text) for own in readings if own.use == "tuning"]
    if not (audible := [own for own in read if has_sound(own.samples)]) and not reviewed.tuning:
        raise CodedError("readings_silent")
    if checked := [*reviewed.tuning, *checked_speech(archive, hearer.log_probs, reviewed.reviewed)]:
        archive.log_access("learn", who, f"{len(checked)} checked transmissions")
    return audible + checked


def learn(data: Path, base: EngineSettings, who: str, progress: Progress) -> Lesson:
    """It always starts from the `base` model, so a deleted recording leaves no trace in the next one."""
    shelf, (readings, lines) = Shelf(data), readings_in(data)
    with Archive(data) as archive, tempfile.TemporaryDirectory() as scratch:
        calls, folder = calls_in(archive, lines), Path(scratch)
        _check_can_learn(data, base, recordings := len(readings) + count_lessons(calls))
        used = [lines[name] for name in dict.fromkeys([*(own.line for own in readings), *(own.line for own in calls)])]
        progress("gathering", 0)
        in_use = NativeRecogniser(shelf.engine_in_use(base).model)
        reviewed = share_out(archive, calls, in_use.log_probs, folder)
        cases, speech = _exchanges(readings, reviewed), _speech(archive, readings, reviewed, in_use, who)
        from assistant.training.tuning import clip_of, tuned

        clips = [clip_of(own.samples, own.text) for own in speech]
        model = tuned(Model.load(base.model or DEFAULT_MODEL), clips, _within("tuning", progress))
        own_voices = (
            one_by_one([reading for reading in readings if reading.use == "calibration"]) + reviewed.calibration
        )
        sets = own_voices, exchanges_of_strangers(folder, used, min(_STRANGERS, recordings // 2), seed=1)
        fitted = calibration_for(NativeRecogniser(model), sets, lines, _within("calibrating", progress))
        model = replace(model, calibration=fitted)
        cases += exchanges_of_strangers(folder, used, min(_STRANGERS, recordings), seed=2)
        before, after = (
            try_model(recogniser, cases, lines, _within("measuring", progress, n, 2))
            for n, recogniser in enumerate((in_use, NativeRecogniser(model)))
        )
    seconds = Counter[str]()
    for own in speech:
        seconds[own.source] += round(len(own.samples) / RATE)
    objection = objection_to(after, before)
    version = "" if objection else model.version
    lesson = Lesson(version=version, objection=objection, before=before, after=after, seconds=dict(seconds))
    shelf.keep(lesson, None if objection else model)
    return lesson


def measure(data: Path, base: EngineSettings, progress: Progress) -> Trial:
    """The model in use, on the readings that no model learns from."""
    shelf, (readings, lines) = Shelf(data), readings_in(data)
    cases, recogniser = _exchanges(readings, ReviewedSpeech()), load_recogniser(shelf.engine_in_use(base))
    trial = try_model(recogniser, cases, lines, lambda share: progress("measuring", share))
    shelf.keep_measurement(trial)
    return trial
