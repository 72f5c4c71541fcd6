"""Speech that is no message: ordinary talk, and one short word."""

import numpy as np
import pytest

from assistant.audio.stretch import Stretch
from assistant.language.phones import pronounce_all
from assistant.pipeline.turns import turns
from assistant.speech.margins import Margins
from assistant.speech.model import SYMBOLS
from assistant.speech.native import listen
from tests import voices


def heard(line, text):
    """By a model that is sure of every phone."""
    phones = pronounce_all(text.split())
    logits = np.zeros((3 * len(phones), len(SYMBOLS)), np.float32)
    logits[:, 0] = 10
    logits[range(0, len(logits), 3), [SYMBOLS.index(phone) for phone in phones]] = 20
    return listen(logits - np.logaddexp.reduce(logits, axis=1, keepdims=True), line, Margins()).transcript(Margins())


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
    (turn,) = turns(line, heard(line, word), Stretch(0, 1, "dispatcher"))
    assert turn.transcript.text == word


def test_a_short_stop_call_is_heard(check, tmp_path):
    report = check(voices.saved(tmp_path / "a.wav", voices.spoken("Állj meg!", "crew")))
    assert [alert.kind for alert in report.alerts.values()] == ["stop_call"]
