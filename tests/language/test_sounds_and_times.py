from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.language.phones import PHONES, pronounce
from assistant.language.suffixes import SUFFIXES, inflect
from assistant.language.times import clock, minutes_of, nearest_moment, on_day_clock, speak_quarter, speak_time
from assistant.language.words import Transcript
from assistant.phrasebook.loader import shipped_lines
from tests.dialogue import line_named

BUDAPEST = ZoneInfo("Europe/Budapest")


@pytest.mark.parametrize(
    ("word", "phones"),
    [("ötszáz", "ö c á z"), ("négyszáz", "n é ty sz á z"), ("kettő", "k e t ö"), ("hatvan", "h a t v a n"),
     ("Tóth", "t o t"), ("egészség", "e g é sz s é g"), ("azonban", "a z o m b a n"), ("Kapoly", "k a p o j")],
)  # fmt: skip
def test_pronunciation(word, phones):
    assert pronounce(word) == tuple(phones.split())


@given(st.text())
def test_any_text_gives_only_known_phones(text):
    assert set(pronounce(text)) <= set(PHONES)


def test_suffixes_follow_vowel_harmony():
    forms = [
        ("Boba", "ra"),
        ("Gutorfölde", "ig"),
        ("Ötvös", "on"),
        ("Lenti", "ról"),
        ("Rédics", "hoz"),
        ("Kisbárapáti", "ra"),
    ]
    assert [inflect(*form) for form in forms] == [
        "Bobára",
        "Gutorföldéig",
        "Ötvösön",
        "Lentiről",
        "Rédicshez",
        "Kisbárapátira",
    ]


@pytest.mark.parametrize("name", shipped_lines())
def test_every_place_is_itself_with_every_suffix(name):
    line = line_named(name)
    for place in line.places:
        for suffix in SUFFIXES:
            items = line.lexicon.terms(Transcript.of_text(inflect(place.name, suffix)).words)
            assert [(item.kind, item.key) for item in items] == [("place", place.name)]


def spoken_time(line, text, now):
    (value,) = line.reader.read(Transcript.of_text(text))[0].values
    return on_day_clock(value.value[:5], now, value.value.endswith("~")) if value.value[5:] else value.value


@given(st.integers(0, 24 * 60 - 1))
def test_every_time_reads_back(line, minutes):
    assert spoken_time(line, f"{speak_time(clock(minutes))} perckor", minutes) == clock(minutes)


@pytest.mark.parametrize("time", [clock(m) for m in range(15, 24 * 60, 105) if m % 60])
def test_quarters_mean_the_nearer_half_of_the_day(line, time):
    assert spoken_time(line, f"{speak_quarter(time)}kor", minutes_of(time) - 20) == time


@pytest.mark.parametrize(
    ("now", "time", "minutes"),
    [
        ("2026-01-10T23:55+01:00", "00:05", 10),
        ("2026-03-29T01:55+01:00", "03:05", 10),
        ("2026-10-25T02:55+02:00", "02:05", 10),
    ],
)
def test_a_spoken_time_is_the_nearest_such_moment(now, time, minutes):
    moment = datetime.fromisoformat(now).timestamp()
    assert nearest_moment(time, moment, BUDAPEST) - moment == minutes * 60
