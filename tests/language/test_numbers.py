from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.language import spelling
from assistant.language.numbers import read_roman, read_word
from assistant.language.words import Transcript, fold
from assistant.phrasebook.book.saying import say_number

NUMBERS = st.integers(0, spelling.MAX_NUMBER)


def key(word):
    return fold(word).replace("-", "")


@pytest.mark.parametrize(
    ("number", "word"),
    [
        (0, "nulla"),
        (12, "tizenkettő"),
        (20, "húsz"),
        (200, "kétszáz"),
        (1000, "ezer"),
        (1999, "ezerkilencszázkilencvenkilenc"),
        (2001, "kétezer-egy"),
        (32_000, "harminckétezer"),
        (999_999, "kilencszázkilencvenkilencezer-kilencszázkilencvenkilenc"),
    ],
)
def test_spelling(number, word):
    assert spelling.cardinal(number) == word


@given(NUMBERS)
def test_every_form_reads_back(number):
    for spell, form in (spelling.cardinal, ""), (spelling.ordinal, "ordinal"), (spelling.label, "label"):
        numeral = read_word(key(spell(number)))
        assert (numeral.digits, numeral.form) == (str(number), form)


@given(st.integers(100, spelling.MAX_NUMBER), st.integers())
def test_a_train_number_reads_back_however_it_is_said(line, number, seed):
    (statement,) = line.reader.read(Transcript.of_text(f"a {say_number(str(number), Random(seed))} számú vonat"))
    assert [(value.kind, value.value) for value in statement.values] == [("train", str(number))]


@pytest.mark.parametrize("word", ["hétfő", "hatalmas", "egyenes", "ötlet", "tizedes", "négyzet"])
def test_words_that_only_begin_like_a_number_are_none(word):
    assert read_word(key(word)) is None


def test_roman_track_numbers():
    assert [read_roman(text) and read_roman(text).digits for text in ("I", "IV", "IX", "XII", "IIII", "")] == [
        "1",
        "4",
        "9",
        "12",
        None,
        None,
    ]


def test_a_number_out_of_range_cannot_be_spelt():
    with pytest.raises(ValueError, match="outside"):
        spelling.cardinal(1_000_000)
