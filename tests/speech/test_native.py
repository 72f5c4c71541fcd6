import itertools
import json

import ctranslate2
import numpy as np
import pytest

from assistant.audio.samples import RATE, resample
from assistant.errors import VetelError
from assistant.phrasebook.matcher import as_message, choose
from assistant.resources import MODELS
from assistant.speech.ctc import Strings
from assistant.speech.encoder import log_mel
from assistant.speech.head import SYMBOLS, Head
from assistant.speech.weights import weight_files
from tests import voices


def hear(recogniser, line, text):
    return recogniser.recognise(resample(voices.spoken(text), voices.RATE, RATE), line)


def fields(line, transcript):
    (statement,) = line.reader.read(transcript)
    return as_message(line, choose(line, statement, "dispatcher"), statement).plain()


@pytest.mark.parametrize(
    ("dropped", "field"),
    [
        ("Vonatot nem indítok, ", "no_train_sent"),
        ("kilencezer-ötszázharmincnégy számú ", "train"),
        ("Gutorfölde állomásig ", "place"),
        (" Kovács.", "name"),
    ],
)
def test_a_dropped_field_stays_dropped(recogniser, line, dropped, field):
    assert field in fields(line, hear(recogniser, line, voices.ORDER))
    assert field not in fields(line, hear(recogniser, line, voices.ORDER.replace(dropped, "")))


def test_a_negation_is_heard(recogniser, line):
    assert fields(line, hear(recogniser, line, voices.ORDER.replace("jöhet", "nem jöhet")))["negated"]


def test_words_outside_the_phrasebook_are_sounded_out_and_make_no_message(recogniser, line):
    transcript = hear(recogniser, line, "A pillangók a virágos réten repülnek.")
    assert any(word.sounded_out for word in transcript.words)
    assert not any(choose(line, statement) for statement in line.reader.read(transcript))


def test_long_speech_goes_through_the_encoder_in_windows(recogniser, line):
    words = hear(recogniser, line, " ".join([voices.RIGHT] * 7)).words
    assert [word.text for word in words].count("Gutorfölde") == 7 and words[-1].end > 31


def test_ctc_sums_every_alignment():
    log_probs = np.log(np.random.default_rng(0).dirichlet(np.ones(len(SYMBOLS)), 4)).astype(np.float32)
    strings = [(), ("a",), ("a", "a"), ("a", "e")]
    exact = dict.fromkeys(strings, 0.0)
    for path in itertools.product([0, SYMBOLS.index("a"), SYMBOLS.index("e")], repeat=4):
        spelt = tuple(SYMBOLS[symbol] for symbol, _ in itertools.groupby(path) if symbol)
        if spelt in exact:
            exact[spelt] += np.exp((log_probs[range(4), path] - log_probs.max(axis=1)).sum())
    assert Strings.of(strings).log_likelihoods(log_probs) == pytest.approx(np.log(list(exact.values())), abs=1e-4)


def test_the_encoder_is_the_same_without_its_decoder(recogniser):
    mel = log_mel(resample(voices.spoken(voices.ORDER), voices.RATE, RATE))
    whole = ctranslate2.models.Whisper("whole", compute_type="int8", intra_threads=1, files=weight_files())
    expected = np.array(whole.encode(ctranslate2.StorageView.from_array(np.ascontiguousarray(mel[None]))))[0]
    assert np.array_equal(recogniser.encoder.encode_mel(mel), expected)


def test_other_weights_are_refused(tmp_path):
    (tmp_path / "model.bin").write_bytes(b"something else")
    with pytest.raises(VetelError, match="SHA-256"):
        weight_files(tmp_path)


def test_a_newer_or_broken_model_is_refused(tmp_path):
    np.savez(tmp_path / "new.npz", about=json.dumps({"format": 2}))
    (tmp_path / "broken.npz").write_bytes(b"PK\3\4")
    for name, cause in ("new.npz", "newer"), ("broken.npz", "not a Vétel model"):
        with pytest.raises(VetelError, match=cause):
            Head.load(tmp_path / name)


def test_the_models_stay_under_15_mb():
    assert 0 < sum(path.stat().st_size for path in MODELS.iterdir()) < 15e6
