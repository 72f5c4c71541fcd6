import numpy as np
import pytest

from assistant.audio.samples import RATE, silence
from assistant.learning.takes import flaw_of, speech_in
from tests.learning.readers import wide
from tests.voices import ORDER, REFUSAL, RIGHT, WRONG_DIGIT, WRONG_PLACE, spoken


@pytest.mark.parametrize(
    ("said", "flaw"),
    [
        (RIGHT, ""),
        (WRONG_DIGIT, "other_words"),
        (WRONG_PLACE, "other_words"),
        (REFUSAL, "other_words"),
        (ORDER, "other_words"),
        (RIGHT.partition(" állomásig")[0], "other_words"),
        (RIGHT.replace("számú vonat", "számú, izé, számú vonat"), "other_words"),
        ("Ezt most fel kell olvasnom?", "other_words"),
    ],
)
def test_only_a_take_of_the_very_sentence_fits(recogniser, said, flaw):
    samples = wide(spoken(said, "crew"))
    assert flaw_of(samples, recogniser.log_probs(samples), RIGHT) == flaw


def test_hiss_and_an_overdriven_take_are_named(recogniser):
    hiss = np.random.default_rng(0).normal(0, 0.02, 3 * RATE).astype(np.float32)
    loud = np.clip(40 * wide(spoken(RIGHT, "crew")), -1, 1)
    assert [flaw_of(own, recogniser.log_probs(own), RIGHT) for own in (hiss, loud)] == ["silent", "clipped"]


def test_the_wait_before_and_after_the_words_is_cut_off():
    words = wide(spoken(RIGHT, "crew"))
    assert abs(len(speech_in(np.concatenate([silence(4), words, silence(5)]))) - len(words)) < RATE
    assert not len(speech_in(silence(2)))
