"""A learnt model hears the voices that it is sure of, and leaves the others to the shipped one."""

from dataclasses import replace

import numpy as np
import pytest

from assistant.audio.samples import RATE, resample
from assistant.speech.acoustic.model import Model
from assistant.speech.recognisers.ears import Ear, heard_by_the_better
from assistant.speech.recognisers.native import NativeRecogniser
from tests import voices


def ear(doubt):
    frames = np.log(np.tile(np.array([1e-9, 1 - doubt, doubt], np.float32), (20, 1)))
    return Ear(lambda samples: frames, None)


@pytest.mark.parametrize(
    ("learnt", "shipped", "is_learnt_chosen"),
    [(0.02, 0.001, True), (0.08, 0.4, True), (0.15, 0.2, False), (0.4, 0.1, False)],
)
def test_the_learnt_model_must_be_sure_or_clearly_the_surer(learnt, shipped, is_learnt_chosen):
    own = ear(learnt)
    chosen, log_probs = heard_by_the_better(own, ear(shipped), np.zeros(RATE, np.float32))
    assert (chosen is own) == is_learnt_chosen and log_probs is chosen.log_probs(None)


def test_a_saved_model_that_has_forgotten_a_voice_still_hears_it(tmp_path, line, recogniser):
    shipped = Model.load()
    weights = shipped.arrays["output.weight"]
    noise = np.random.default_rng(0).normal(0, weights.astype(np.float32).std(), weights.shape)
    forgetful = replace(
        shipped, arrays=shipped.arrays | {"output.weight": (weights / 8 + noise / 8).astype(np.float16)}
    )
    replace(forgetful, is_learnt=True).save(tmp_path / "learnt.npz")
    samples = resample(voices.spoken(voices.ORDER), voices.RATE, RATE)
    assert not all(word.clear for word in NativeRecogniser(forgetful).recognise(samples, line).words)
    assert NativeRecogniser(tmp_path / "learnt.npz").recognise(samples, line) == recogniser.recognise(samples, line)
