"""Speech that is no message: ordinary talk, and one short word."""

import numpy as np
import pytest

from assistant.audio.stretch import Stretch
from assistant.pipeline.splitting import split
from assistant.simulate.channel import over_the_phone
from assistant.simulate.espeak import HELD_OUT, SyntheticVoice, speak
from tests import voices
from tests.speech.phones import sounding_like, transcribed


def heard(line, text):
    return transcribed(sounding_like(text), line)


@pytest.mark.parametrize(
    "text", ["nem szeretném elveszíteni", "tegnap gyönyörű könyvet olvastam", "ez egyáltalán nem látható"]
)
def test_ordinary_talk_is_spelt_as_words_and_holds_no_value(line, text):
    transcript = heard(line, text)
    assert transcript.text == text
    assert not any(statement.values or statement.verbs for statement in line.reader.read(transcript))


def test_a_guess_from_the_dictionary_proves_nothing(line):
    (statement,) = line.reader.read(heard(line, "a kilenc öt három hét számú vonat valószínűleg Bak állomásig jöhet"))
    assert statement.garbled and any(not addition.heard for addition in statement.additions)


@pytest.mark.parametrize("word", ["állj", "dél", "tíz"])
def test_one_short_word_is_not_dropped_as_noise(line, word):
    (turn,) = split(line, heard(line, word), Stretch(0, 1, "dispatcher"))
    assert turn.transcript.text == word


@pytest.mark.parametrize("variant", HELD_OUT[:4])
def test_a_stop_call_of_one_syllable_is_heard(check, tmp_path, variant):
    call = over_the_phone(speak("Állj!", SyntheticVoice(variant)), 20, np.random.default_rng(0))
    report = check(voices.saved(tmp_path / "a.wav", call))
    assert [alert.kind for alert in report.alerts.values()] == ["stop_call"]
