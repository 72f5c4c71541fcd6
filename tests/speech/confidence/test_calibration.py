"""From scores to chances, and from chances to what a verdict may rest on."""

import math
from dataclasses import replace
from random import Random

import pytest

from assistant.errors import VetelError
from assistant.language import spelling
from assistant.language.phones import pronounce_all
from assistant.language.words import Transcript
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.messages.message import as_message
from assistant.speech.acoustic.model import Model
from assistant.speech.confidence.calibration import Calibration, logistic
from assistant.speech.decoding.ctc import greedy_phones
from assistant.speech.recognisers.native import NativeRecogniser, listen
from assistant.training.calibrate import Known, fit_calibration, outcomes
from tests.dialogue import line_named
from tests.speech.phones import CALIBRATION, sounding_like, transcribed

ORDER = "a kilenc öt három hat számú vonat Bak állomásig jöhet"
VOWEL_OF_HAT = len(pronounce_all(["a", "kilenc", "öt", "három"])) + 1


def train_in(line, log_probs):
    (statement,) = line.reader.read(transcribed(log_probs, line))
    return as_message(line, choose(line, statement, "dispatcher"), statement).fields["train"]


def test_a_clear_number_is_sure_and_a_near_tie_is_left_open(line):
    clear, tied = (train_in(line, sounding_like(ORDER, [(VOWEL_OF_HAT, "é", odds)])) for odds in (1e-7, 0.7))
    assert (clear.value, clear.sure, clear.remote) == ("9536", True, ())
    assert (tied.value, tied.rivals) == ("9536", ("9537",))


def test_a_rival_grows_likelier_with_its_score(line):
    def chance(odds):
        evidence = listen(sounding_like(ORDER, [(VOWEL_OF_HAT, "é", odds)]), line)
        return next(CALIBRATION.of_rival(evidence, r) for r in evidence.rivals if r.words[0].text == "hét")

    chances = [chance(odds) for odds in (1e-5, 1e-3, 1e-2, 1e-1, 0.9)]
    assert chances == sorted(chances) and chances[0] < 0.02 < 0.2 < chances[-1]


def test_a_faint_word_is_recovered_only_where_the_slot_would_be_too_short_without_it(line):
    def heard(unit):
        faint = [(at, "", 1.5) for at in range(2, 6)]  # the phones of ezer
        return transcribed(sounding_like(f"az ezer kilencszáz {unit}", faint), line).text

    assert "ezer" in heard("számú vonat") and "ezer" not in heard("számú szelvényben")


def test_an_article_is_scored_together_with_its_number(line):
    heard = sounding_like("az egy nulla három hat számú vonat Bak állomásig jöhet", [(1, "n", 0.6), (2, "é", 0.5)])
    train = train_in(line, heard)
    assert (train.value, "4036" in train.rivals) == ("1036", True)


def test_a_faint_track_letter_is_left_open():
    line = line_named("mernye-tab")
    start = "a kilenc öt három hat számú vonat Karádra jöhet a helytelen"
    faint = [(len(pronounce_all(start.split())) + n, "", 3) for n in range(2)]
    (statement,) = line.reader.read(transcribed(sounding_like(f"{start} bé vágányon", faint), line))
    letter = as_message(line, line.templates["lc_grant_wrong_track"], statement).fields["letter"]
    assert (letter.value, letter.sure) == ("", False)


@pytest.mark.parametrize("clear", [True, False])
def test_a_choice_is_as_clear_as_its_word(clear):
    line, said = line_named("mernye-tab"), Transcript.of_text("A 9536 számú vonat Karádra jöhet a helytelen vágányon.")
    words = tuple(word.but(clear=clear or word.text != "helytelen") for word in said.words)
    (statement,) = line.reader.read(said.but(words=words))
    assert as_message(line, line.templates["lc_grant_wrong_track"], statement).fields["running_track"].sure == clear


def _misheard_recordings(line, count):
    """A model that is sure of `hat` is wrong one time in three, and now and then a word is garbled."""
    random = Random(0)
    for _ in range(count):
        first = " ".join(random.choices(spelling.UNITS[8:], k=3))
        said = f"a {first} {random.choice(['hat', 'hat', 'hét'])} számú vonat {random.choice(['jöhet', 'kukorica'])}"
        log_probs = sounding_like(
            f"a {first} hat számú vonat jöhet", [(len(pronounce_all(first.split())) + 2, "é", 1e-3)]
        )
        yield Known(listen(log_probs, line), tuple(greedy_phones(log_probs)), said)


def test_a_fitted_calibration_says_how_often_the_model_is_wrong(line):
    recordings = list(_misheard_recordings(line, 150))
    fitted = Calibration.of(fit_calibration(recordings).stored())
    rivals, _ = outcomes(recordings, fitted.confusion)
    chances = [logistic(fitted.rival, features) for features, _ in rivals if "slip a>é" in features]
    truly = sum("hét" in recording.text for recording in recordings) / len(recordings)
    assert max(chances) == pytest.approx(truly, abs=0.1)
    with pytest.raises(VetelError, match="mishearings"):
        fit_calibration(recordings[:20])


def test_a_model_keeps_its_calibration_and_one_without_borrows_the_shipped(tmp_path):
    own = replace(CALIBRATION, other=dict(CALIBRATION.other) | {"bias": 1.5})
    replace(Model.load(), calibration=own.stored()).save(tmp_path / "own.npz")
    assert NativeRecogniser(tmp_path / "own.npz").calibration == own
    assert NativeRecogniser(replace(Model.load(), calibration={})).calibration == CALIBRATION


@pytest.mark.parametrize("damage", [{"rival.bias": math.nan}, {"other.bias": "1"}])
def test_a_damaged_calibration_is_refused(damage):
    with pytest.raises(VetelError, match="damaged"):
        Calibration.of(CALIBRATION.stored() | damage)
