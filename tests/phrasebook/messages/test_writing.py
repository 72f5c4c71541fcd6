"""Recognised speech as it is shown: figures, capitals and punctuation."""

import re
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.language.words import Transcript, Word
from assistant.phrasebook.book.saying import say
from assistant.phrasebook.loader import shipped_lines
from assistant.phrasebook.messages.writing import written_form
from assistant.simulate.exchanges import drillable, make_drill
from tests import voices
from tests.dialogue import line_named


def as_heard(text):
    return [Word(text=word) for word in re.sub(r"[.,?!:]", "", text).split()]


def shown(line, words):
    return " ".join(filter(None, written_form(line, words)))


@pytest.mark.parametrize(
    ("spoken", "written"),
    [
        (
            "vonatot nem indítok a kilenc öt négy kettő számú vonat Bak állomásig jöhet Kovács",
            "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács.",
        ),
        (
            "a kilencvenöt negyvenkettes Bak állomásra tizennégy óra nulla öt perckor megérkezett",
            "A 9542-es Bak állomásra 14:05-kor megérkezett.",
        ),
        (
            "értettem a kilenc ezer ötszáz harminchét számú vonat negyven kilométer per órával mehet",
            "Értettem, a 9537 számú vonat 40 km/h-val mehet.",
        ),
        ("fél háromkor egy kávét iszom", "Fél háromkor egy kávét iszom"),
    ],
)
def test_values_become_figures_and_a_message_gets_its_punctuation(line, spoken, written):
    assert shown(line, as_heard(spoken)) == written


def test_a_guess_from_the_dictionary_never_becomes_a_figure(line):
    words = [*as_heard("a kilenc öt"), Word(text="három", sounded_out=True), *as_heard("hét számú vonat")]
    assert "három" in shown(line, words)


@given(st.sampled_from(shipped_lines()), st.integers(0, 2**32))
def test_what_is_shown_holds_the_values_that_were_spoken(name, seed):
    line, random = line_named(name), Random(seed)
    turn = make_drill(line, random.choice(drillable(line)), random, wrong=False).message
    words = as_heard(say(turn.variant, turn.values, random))

    def values(words):
        return [(v.kind, v.value.rstrip("?")) for s in line.reader.read_words(words) for v in s.values]

    assert len(written_form(line, words)) == len(words)
    assert values(Transcript.of_text(shown(line, words)).words) == values(words)


def test_the_json_keeps_the_spoken_words_beside_the_written_ones(check, tmp_path):
    report = check(voices.saved(tmp_path / "a.wav", voices.spoken(voices.ORDER))).as_json()
    (said,) = report["transmissions"]
    assert "kilenc" in said["text"] and "9534" not in said["text"]
    assert said["readable"] == "Vonatot nem indítok, a 9534 számú vonat Gutorfölde állomásig jöhet. Kovács."
