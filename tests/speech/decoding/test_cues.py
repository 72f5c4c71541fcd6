"""What a rule listens for must be something that the recogniser can write."""

import pytest

from assistant.audio.samples import RATE, resample
from assistant.language.words import Transcript
from assistant.phrasebook.loader import load_line
from assistant.speech.decoding.vocabulary import Vocabulary
from tests import voices
from tests.speech.phones import sounding_like, transcribed
from tests.spoken_cues import cues_in, reports_of


def test_each_phrase_of_each_cue_comes_back_from_its_sounds(line):
    reports = reports_of(line)
    heard = {text: transcribed(sounding_like(text), line) for text in reports}
    assert {name for cues in reports.values() for name, _ in cues} >= set(line.book.cues) - {"interlocking"}
    assert {text: heard[text].text for text, cues in reports.items() if not cues <= cues_in(line, heard[text])} == {}


@pytest.mark.parametrize(
    "text",
    [
        "A fénysorompó használhatatlan. Szabó.",
        "A bejárati jelző sötét. Szabó.",
        "Elromlott a hangrögzítő. Kovács.",
        "A félsorompó nem csukódik. Szabó.",
        "A váltó nem áll át. Szabó.",
        "Megjavították a sorompót. Szabó.",
        "Sűrű köd van, alig látok. Szabó.",
        "A sebességkorlátozás megszűnt. Kovács.",
        "Két teherkocsi elszabadult. Szabó.",
        "A kulcsköteget visszavettem. Kovács.",
    ],
)
def test_a_spoken_report_gives_the_cues_of_a_typed_one(line, recogniser, text):
    heard = recogniser.recognise(resample(voices.spoken(text, "crew"), voices.RATE, RATE), line)
    assert cues_in(line, heard) == cues_in(line, Transcript.of_text(text)) != set(), heard.text


def test_a_word_that_a_line_adds_to_a_cue_is_heard(tmp_path, line):
    path = tmp_path / "own.yaml"
    path.write_text("format: 4\nextends: redics-zalaegerszeg\ncues:\n  fog:\n    alone: [zimankó]\n", encoding="utf-8")
    own, sounds = load_line(str(path)), sounding_like("nagy a zimankó")
    assert cues_in(own, transcribed(sounds, own)) == {("fog", False)}
    assert not any(word.sounded_out for word in transcribed(sounds, own).words[-1:])


def test_a_cue_makes_no_word_expected_after_an_order(line):
    """`Megyek tovább` is one, and `jöhet. Kovács` must not become `jöhet tovább`."""
    followers = Vocabulary.of(line).followers
    assert "tovább" in followers["megyek"] and "tovább" not in followers["jöhet"]
