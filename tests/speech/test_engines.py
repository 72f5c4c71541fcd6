import pytest

from assistant.errors import VetelError
from assistant.simulate.espeak import SyntheticVoice, speak
from assistant.speech.engines import EngineSettings, load_recogniser
from tests.dialogue import check_rows, rows_of
from tests.weights import whisper_folder


def test_a_folder_that_is_no_model_is_refused(tmp_path):
    with pytest.raises(VetelError, match="not a"):
        load_recogniser(EngineSettings(engine="faster-whisper", model=tmp_path))


def test_faster_whisper_gives_timed_words(line, tmp_path):
    engine = load_recogniser(EngineSettings(engine="faster-whisper", model=whisper_folder(tmp_path)))
    transcript = engine.recognise(speak("Jó napot kívánok, hogy van?", SyntheticVoice("m3", 140)), line)
    assert "napot" in transcript.text.lower() and transcript.words[-1].end > 1


@pytest.mark.parametrize(("back", "status"), [("two five", "confirmed"), ("three five", "mismatch")])
def test_the_english_phrasebook(tmp_path, back, status):
    (tmp_path / "own.yaml").write_text("extends: european\nname: Test\nplaces: [Ashford, Dover]\n")
    order = "Train four one oh seven, run with a restriction of {} kilometres per hour from Ashford to Dover. Over."
    rows = rows_of(f"10:00:00 signaller: {order.format('two five')}\n10:00:10 driver: {order.format(back)}")
    assert [e.status for e in check_rows(tmp_path, rows, str(tmp_path / "own.yaml")).exchanges.values()] == [status]
