import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.errors import VetelError
from assistant.files.shipped import PHRASEBOOKS
from assistant.phrasebook.book.schema import json_schema
from assistant.phrasebook.book.wording import MAX_VARIANTS, Blank, expand
from assistant.phrasebook.loader import load_line, rebuild_line
from assistant.phrasebook.soundalikes import soundalikes
from tests.dialogue import check_rows, rows_of

OWN = "name: Próba\nplaces:\n  - Kőszeg\n  - {name: Lukácsháza, kind: halt}\n  - Szombathely\n"


def with_template(wording):
    return f'{OWN}templates:\n  own:\n    wording: "{wording}"\n'


def saved(folder, text, encoding="utf-8"):
    (folder / "own.yaml").write_bytes(text.encode(encoding))
    return str(folder / "own.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1250", "utf-16"])
def test_a_name_and_places_make_a_line(tmp_path, encoding):
    rows = rows_of("""10:00:00 Kőszeg: Vonatot nem indítok. A 39911 sz. vonat Kőszegre jöhet. Kiss.
                      10:00:08 Szombathely: A 39911 Lukácsházára jöhet.""")
    report = check_rows(tmp_path, rows, saved(tmp_path, OWN.replace("\n", "\r\n"), encoding))
    assert [(alert.kind, alert.expected, alert.heard) for alert in report.alerts.values()] == [
        ("readback_mismatch", "Kőszeg", "Lukácsháza")
    ]


def test_keys_and_keywords_may_be_in_any_case(tmp_path):
    other = OWN.replace("name", "Name").replace("places", "PLACES").replace("halt", "Halt")
    assert load_line(saved(tmp_path, other)).places == load_line(saved(tmp_path, OWN)).places


def test_another_languages_code_page_is_not_guessed(tmp_path):
    with pytest.raises(VetelError, match="save it as UTF-8"):
        load_line(saved(tmp_path, "places: [Москва, Тверь]", "cp1251"))


def test_a_line_brings_its_own_verb_posts_and_timeout(tmp_path):
    text = (
        with_template("A {train} sz. vonat {place} állomáson homokoljon.")
        + "    posts: route\nverbs:\n  sands: [homokoljon, homokolok]\n"
    )
    text += 'posts:\n  route: {"*": [Első torony, Második torony]}\nsettings:\n  readback_seconds: 40\n'
    rows = rows_of("""10:00:00 dispatcher: A 39911 sz. vonat Kőszeg állomáson homokoljon.
                      10:00:35 első torony: A 39911-essel Kőszegen homokolok.""")
    (alert,) = check_rows(tmp_path, rows, saved(tmp_path, text)).alerts.values()
    assert (alert.kind, alert.party) == ("readback_missing", "Második torony")
    assert "Második torony" in alert.text["hu"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (OWN.replace("halt", "hlat"), 4, "kind"),
        (OWN + "colour: red\n", 6, "unknown key"),
        (OWN + "settings:\n\tdouble_track: true\n", 7, "not tabs"),
        (OWN + "name: again\n", 6, "twice"),
        (OWN + "  - KŐSZEG\n", 6, "twice"),
        (OWN + "  - [unclosed\n", 7, "expected"),
        (OWN + "format: 6\n", 6, "newer"),
        (OWN + "extends: nowhere\n", 6, "nowhere"),
        (OWN + "extends: own.yaml\n", 6, "circle"),
        (OWN + "rules:\n  no_such_rule: '1'\n", 7, "unknown rule"),
        (OWN + "settings:\n  timezone: Mars/Olympus\n", 7, "time zone"),
        (OWN + "a: &a [x]\nb: *a\n", 7, "aliases"),
        (OWN + "a: " + "[" * 20_000, 6, "nest"),
        ("name: Egy\nplaces: [Kőszeg]\n", 2, "two stations"),
        (with_template("A {tarin} jöhet"), 8, "unknown slot"),
        (with_template("A {train} [jöhet"), 8, "] is missing"),
        (with_template("A {train} sz. vonat füttyentsen"), 8, "no known verb"),
        (with_template("A {train} sz. vonat jöhet, {speed}"), 8, "{speed}"),
        (with_template("A {train} jöhet") + "    reply: nothing\n", 9, "nothing"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_mistake_is_reported_with_its_file_and_line(tmp_path, text, line, cause):
    with pytest.raises(VetelError) as error:
        load_line(saved(tmp_path, text))
    assert f"own.yaml:{line}:" in str(error.value) and cause in str(error.value) and "\n" not in str(error.value)


def test_names_that_sound_alike_are_found(tmp_path):
    assert ("Kőszeg", "Kőszék") in soundalikes(load_line(saved(tmp_path, OWN + "  - Kőszék\n")))
    assert not list(soundalikes(load_line(saved(tmp_path, OWN))))


def test_a_line_is_rebuilt_from_its_texts(line):
    again = rebuild_line(line.id, line.texts)
    assert (again.version, again.templates) == (line.version, line.templates)


def test_the_shipped_schema_is_current():
    assert json.loads(Path(PHRASEBOOKS, "schema.json").read_text(encoding="utf-8")) == json_schema()


def test_wording_notation():
    assert expand("a [b] ({train}|c)") == (
        ("a", "b", Blank("train")),
        ("a", "b", "c"),
        ("a", Blank("train")),
        ("a", "c"),
    )


@given(st.lists(st.sampled_from([*"[]()|{} a", "{train}", "{place:ra}", "{name:ra}"]), max_size=40).map("".join))
def test_any_wording_is_expanded_or_refused(wording):
    try:
        variants = expand(wording)
    except ValueError:
        return
    assert 0 < len(variants) <= MAX_VARIANTS and all(variants)
