"""Fits a model's calibration to recordings that it was not tuned on."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from assistant.audio.recording import read_mono
from assistant.evaluation.labels import Case
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.model import shipped_calibration
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.decoding.ctc import greedy_phones
from assistant.speech.recognisers.native import NativeRecogniser, listen
from assistant.training.augment import degrade
from assistant.training.calibrate import Known, refit_calibration

_HEARINGS = 150  # about so many in all
_MOST_COPIES = 8


def calibration_for(
    recogniser: NativeRecogniser,
    sets: Sequence[Sequence[Case]],
    lines: Mapping[str, Line],
    progress: Callable[[float], None],
) -> dict[str, float]:
    """A small set is also heard through bad channels, for only mishearings show how far a model can be trusted."""
    random, known, wanted = np.random.default_rng(0), list[Known](), []
    for cases in sets:
        clips = [(clip, lines[case.line]) for case in cases for clip in case.clips]
        copies = min(_MOST_COPIES, max(2, _HEARINGS // max(1, len(clips))))
        wanted += [(clip, line, copy) for clip, line in clips for copy in range(copies)]
    for done, (clip, line, copy) in enumerate(wanted, 1):
        samples = read_mono(clip.path)
        log_probs = recogniser.log_probs(degrade(samples, random, ["g711"]) if copy and samples.any() else samples)
        evidence = listen(log_probs, line, recogniser.alphabet)
        known.append(Known(evidence, tuple(greedy_phones(log_probs)), clip.text, recogniser.alphabet))
        progress(done / len(wanted))
    return refit_calibration(known, recogniser.calibration or Calibration.of(shipped_calibration())).stored()
