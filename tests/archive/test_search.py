import json
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.archive.search import MAX_TEXT, Query, search
from tests.servers import vetel


def found(archive, line, **query):
    """The clock times of the hits, oldest first."""
    return [
        f"{datetime.fromtimestamp(hit.transmission.at, line.zone):%H:%M}"
        for hit in search(archive, [line], Query(**query))
    ][::-1]


@pytest.mark.parametrize("text", ["Gutorfölde", "Gutorföldére", "gutorfolde", "Gutorfőde", "GUTORFÖLDÉIG"])
def test_a_place_is_found_in_every_form(archive, line, text):
    assert found(archive, line, text=text) == ["14:00"] * 3 + ["14:22"] * 2 + ["06:00"]


@pytest.mark.parametrize(
    "query", [{"text": "9537"}, {"text": "9537-es"}, {"text": "kilencezer-ötszázharminchét"}, {"train": "9537"}]
)
def test_a_number_is_found_however_it_was_spoken(archive, line, query):
    assert found(archive, line, **query) == ["14:00"] * 3 + ["14:05"] * 2 + ["14:22"] * 2


@pytest.mark.parametrize(
    ("query", "times"),
    [
        ({"text": "Bak"}, ["14:05"] * 2),
        ({"text": "sorompó"}, ["15:00"]),
        ({"text": "14:22"}, ["14:22"]),
        ({"train": "9537", "place": "bakon", "party": "Irányító"}, ["14:05"]),
        ({"template": "authority", "status": "missing"}, ["15:00"]),
        ({"alert": "readback_mismatch", "channel": "import"}, ["06:00"]),
        ({"since": 1772370300, "until": 1772370400}, ["14:05"] * 2),
        ({"text": "Bak OR Lenti"}, []),
    ],
)
def test_filters(archive, line, query, times):
    assert found(archive, line, **query) == times


def test_pages_have_no_gap_and_no_overlap(archive, line):
    pages = [search(archive, [line], Query(limit=4))]
    while pages[-1]:
        pages.append(search(archive, [line], Query(limit=4, before=int(pages[-1][-1].position))))
    assert [hit for page in pages for hit in page] == search(archive, [line], Query()) and len(pages) > 3


@pytest.mark.parametrize(("text", "by_sound"), [("pillangókat", False), ("billangók", True)])
def test_a_word_outside_the_phrasebook_is_found_by_its_text_or_its_sound(archive, line, text, by_sound):
    (hit,) = search(archive, [line], Query(text=text))
    assert bool(hit.by_sound) == by_sound and hit.transmission.words[hit.word].sounded_out


def test_a_hit_knows_its_word_its_model_and_its_phrasebook(archive, line, recogniser):
    hit = search(archive, [line], Query(text="Gutorfölde"))[0]
    assert (hit.transmission.words[hit.word].text, hit.model, hit.phrasebook) == (
        "Gutorfölde",
        recogniser.version,
        line.version,
    )


@given(
    st.text(max_size=MAX_TEXT)
    | st.lists(st.sampled_from([*"\"'*():^-+{} \0", "NEAR", "AND", "NOT", "Bak", "terms", "9"]), max_size=20).map(
        "".join
    )
)
def test_whatever_is_typed_is_text(archive, line, text):
    everything = search(archive, [line], Query())
    for name in "text", "train", "place", "party":
        assert {hit.position for hit in search(archive, [line], Query(**{name: text}))} <= {
            hit.position for hit in everything
        }


def test_the_command_prints_a_line_for_each_transmission(archive):
    assert len(vetel("search", "--train", "9537", "--data", archive.folder).stdout.splitlines()) == 7
    (row,) = vetel(
        "search", "--alert", "readback_missing", "--until", "2026-03-01", "--data", archive.folder, "--json"
    ).stdout.splitlines()
    assert (json.loads(row)["fields"]["train"], json.loads(row)["time"]) == ("9542", "2026-03-01T15:00:00+01:00")
