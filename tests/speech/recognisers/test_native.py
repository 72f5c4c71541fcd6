import itertools
import json

import numpy as np
import pytest

from assistant.audio.samples import RATE, resample
from assistant.errors import VetelError
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.messages.message import as_message
from assistant.speech.acoustic.model import DEFAULT_MODEL, FORMAT, SYMBOLS, Model
from assistant.speech.decoding.ctc import Strings
from assistant.speech.recognisers.native import NativeRecogniser
from tests import voices
from tests.weights import whisper_folder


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


def test_whisper_bases_weights_are_taken_and_others_refused(tmp_path, recogniser):
    assert NativeRecogniser(weights=whisper_folder(tmp_path)).version == recogniser.version
    (tmp_path / "model.bin").write_bytes(b"something else")
    with pytest.raises(VetelError, match="SHA-256"):
        NativeRecogniser(weights=tmp_path)


def test_a_missing_newer_or_damaged_model_is_refused(tmp_path):
    np.savez(tmp_path / "new.npz", about=json.dumps({"format": FORMAT + 1}))
    whole = DEFAULT_MODEL.read_bytes()
    (tmp_path / "cut.npz").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "flipped.npz").write_bytes(whole[:100_000] + bytes(50) + whole[100_050:])
    for name, cause in ("new", "newer"), ("cut", "damaged"), ("flipped", "damaged"), ("missing", "cannot read"):
        with pytest.raises(VetelError, match=cause):
            Model.load(tmp_path / f"{name}.npz")


def test_the_model_stays_under_40_mb():
    assert DEFAULT_MODEL.stat().st_size < 40e6
