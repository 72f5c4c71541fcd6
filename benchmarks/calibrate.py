"""Fits a model's calibration on test sets, or tells how reliable its calibration is on others.

With --output it also tries other bounds, where one wrong verdict costs as much as many right ones gain.
"""

import argparse
import itertools
from dataclasses import replace
from pathlib import Path

from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import Scores, stretches_of
from assistant.pipeline.hearing import heard_in
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model, shipped_calibration
from assistant.speech.acoustic.phones import AcousticModel
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.confidence.doubts import Bounds, transcript_of
from assistant.speech.decoding.ctc import greedy_phones
from assistant.speech.recognisers.native import listen
from assistant.training.calibrate import Known, fit_calibration, outcomes, reliability
from tests.dialogue import line_named

_WORTH = {"right_confirmed": 1, "wrong_caught": 1, "right_called_wrong": -10, "wrong_confirmed": -50}
_BOUNDS = [
    Bounds()._replace(**{name: bound * factor}) for name, bound in Bounds()._asdict().items() for factor in (0.5, 2)
]


def examined(case, clips):
    """From each clip's stretches with their log-probabilities, the same with what was heard in them."""
    line = line_named(case.line)
    return case, [
        [(stretch, Known(listen(heard, line), tuple(greedy_phones(heard)), clip.text)) for stretch, heard in own]
        for clip, own in zip(case.clips, clips, strict=True)
    ]


def in_one_piece(hearings):
    """Only there is it known which words a stretch holds."""
    return [clip[0][1] for _, clips in hearings for clip in clips if len(clip) == 1]


def score(hearings, calibration, bounds):
    scores = Scores()
    for case, clips in hearings:
        line, ids, heard = line_named(case.line), itertools.count(), []
        for clip in clips:
            transcripts = ((stretch, transcript_of(known.evidence, calibration, bounds)) for stretch, known in clip)
            heard.append([event for pair in transcripts for event in heard_in(line, *pair, ids, clocked=False)])
        scores.add(case, line, heard)
    return scores


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--model", type=Path, default=DEFAULT_MODEL)
    parser.add_argument("--output", type=Path, help="fit a calibration, and write the model with it here")
    arguments = parser.parse_args()
    model = Model.load(arguments.model)
    log_probs = AcousticModel(model).log_probs
    hearings = [
        examined(
            case, [[(speech.stretch, log_probs(speech.samples)) for speech in clip] for clip in stretches_of(case)]
        )
        for folder in arguments.folders
        for case in read_cases(folder)
    ]
    if arguments.output:
        model = replace(model, calibration=fit_calibration(in_one_piece(hearings)).stored())
        model.save(arguments.output)
    calibration = Calibration.of(model.calibration or shipped_calibration())
    rivals, words = outcomes(in_one_piece(hearings), calibration.confusion)
    print("A rival was said:", *reliability(calibration.rival, rivals), sep="\n  ")
    print("Something else was said:", *reliability(calibration.other, words), sep="\n  ")
    for bounds in (Bounds(), *_BOUNDS) if arguments.output else ():
        rates = score(hearings, calibration, bounds).groups["all"]
        counts = (f"{name} {rates[name].count}/{rates[name].total}" for name in _WORTH)
        print(bounds, *counts, f"worth {sum(worth * rates[name].count for name, worth in _WORTH.items())}", flush=True)


if __name__ == "__main__":
    main()
