import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.errors import VetelError
from assistant.phrasebook.loader import load_line, rebuild_line
from tests.dialogue import check_rows, line_named, rows_of
from tests.phrasebook.test_loading import saved

MAIN = "places: [Almás, Berek, Cserhát]\n"
SPUR = MAIN + "branches: [[Berek, {name: Dombos, kind: halt}, Erdőd]]\n"
BOBA = line_named("boba-oriszentpeter")
PLACES = st.sampled_from(list(BOBA.index))


def test_a_branchs_places_are_numbered_after_the_main_line(tmp_path):
    line = load_line(saved(tmp_path, SPUR))
    assert list(line.index) == ["Almás", "Berek", "Cserhát", "Dombos", "Erdőd"]
    assert line.track.route("Almás", "Erdőd") == ("Almás", "Berek", "Dombos", "Erdőd")
    assert (line.track.direction("Berek", "Erdőd"), line.track.direction("Erdőd", "Cserhát")) == (1, -1)


@pytest.mark.parametrize(
    ("train", "start", "limit", "kinds"),
    [
        ("4103", "Erdőd", "Berek", ["section_occupied"]),
        ("4103", "Cserhát", "Berek", []),
        ("4104", "Berek", "Cserhát", []),
    ],
)
def test_a_train_on_the_branch_meets_only_those_on_the_branch(tmp_path, train, start, limit, kinds):
    rows = rows_of(f"""10:00:00 Erdőd: Vonatot nem indítok. A 4102 Erdődre jöhet. Nagy.
                       10:00:08 Berek: A 4102 Erdődre jöhet.
                       10:01:00 {limit}: Vonatot nem indítok. A {train} {limit} állomásra jöhet. Kiss.
                       10:01:08 {start}: A {train} {limit} állomásra jöhet.""")
    report = check_rows(tmp_path, rows, saved(tmp_path, SPUR))
    assert [alert.kind for alert in report.alerts.values()] == kinds


@pytest.mark.parametrize(
    ("branch", "cause"),
    [
        ("[Dombos, Erdőd]", "neither Dombos nor Erdőd is on the line"),
        ("[Almás, Cserhát]", "a place of its own"),
        ("[Berek, Dombos, Berek]", "two different ends"),
        ("[Berek, Almás, Erdőd]", "Almás stands twice"),
        ("[{name: Berek, kind: halt}, Erdőd]", "give only its name"),
        ("[Berek, {name: Erdőd, controlled_by: Sehol}]", "Sehol is not among"),
    ],
)
def test_a_branch_that_does_not_join_is_refused(tmp_path, branch, cause):
    with pytest.raises(VetelError, match=rf"own.yaml:2:.*{cause}"):
        load_line(saved(tmp_path, f"{MAIN}branches: [{branch}]\n"))


@given(PLACES, PLACES)
def test_a_route_goes_from_place_to_adjoining_place(start, end):
    route = BOBA.track.route(start, end)
    assert (route[0], route[-1]) == (start, end) and len(set(route)) == len(route)
    assert all(route[n + 1] in BOBA.track.adjoining(route[n]) for n in range(len(route) - 1))


def test_a_misspelt_cue_is_an_error_in_the_new_format_and_a_warning_in_older_ones(tmp_path):
    text = MAIN + "cues:\n  brakedown:\n    alone: [kipurcant]\n"
    with pytest.raises(VetelError, match="brakedown"):
        load_line(saved(tmp_path, f"format: 4\n{text}"))
    for stated in "format: 3\n", "":
        line = load_line(saved(tmp_path, stated + text))
        assert ["brakedown" in warning for warning in line.warnings] == [True]
        assert rebuild_line(line.id, line.texts).version == line.version
