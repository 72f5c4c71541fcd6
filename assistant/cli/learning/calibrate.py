"""Calibrate an outside model, on the staff's readings or on a labelled folder. The result is kept in its folder."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from assistant.cli.learning import evaluate
from assistant.cli.terminal import ProgressBar
from assistant.errors import VetelError
from assistant.evaluation.labels import Case
from assistant.learning.calibrating import calibration_for
from assistant.learning.lessons import one_by_one, readings_in
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.outside import CALIBRATION_FILE, OutsideModel
from assistant.speech.recognisers.native import NativeRecogniser

FEWEST_RECORDINGS = 40


def configure(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("folder", nargs="?", type=Path, metavar="FOLDER", help="recordings, and a labels.csv")
    source.add_argument("--data", type=Path, metavar="DIR", help="a data folder, for the staff's readings in it")
    evaluate.add_default_line(parser)
    parser.add_argument("--model", type=Path, required=True, metavar="FOLDER", help="the outside model's folder")


def _recordings(arguments: Namespace) -> tuple[list[Case], dict[str, Line]]:
    """The readings of trials are left out, so that the model can be measured on them."""
    if arguments.data:
        readings, lines = readings_in(arguments.data)
        return one_by_one([reading for reading in readings if not reading.exchange]), lines
    found = evaluate.cases_of(arguments)
    cases = [Case((replace(c, text=c.spoken),), line.id, "") for case, line in found for c in case.clips]
    return cases, {line.id: line for _, line in found}


def run(arguments: Namespace) -> int:
    if not arguments.model.is_dir():
        raise VetelError(f"{arguments.model}: not a model's folder; Vétel's own models are calibrated as they learn")
    if not os.access(arguments.model, os.W_OK):
        raise VetelError(f"{arguments.model}: cannot write there, and the calibration is kept beside the model")
    cases, lines = _recordings(arguments)
    if len(cases) < FEWEST_RECORDINGS:
        raise VetelError(f"{len(cases)} recordings are too few; calibrating needs {FEWEST_RECORDINGS}")
    model, bar = OutsideModel(arguments.model), ProgressBar("calibrating")
    model.keep_calibration(calibration_for(NativeRecogniser(model), [cases], lines, lambda share: bar(share, 1)))
    bar.clear()
    print(f"Wrote {arguments.model / CALIBRATION_FILE}. Measure the model before you rely on it.")
    return 0
