"""Archives that earlier releases wrote with trains out on the line. `expected.json` has what those releases held."""

import json
import shutil
from pathlib import Path

import pytest

from assistant.archive.store import Archive, Logged
from assistant.archive.verify import verify
from assistant.dispatch.model.events import Rejected
from assistant.phrasebook.loader import rebuild_line
from tests.dialogue import REDICS, line_named
from tests.dispatch.shifts import heard

FOLDER = Path(__file__).with_name("with_trains_out")
BOBA = "boba-oriszentpeter"


def opened(tmp_path, release, name):
    expected = json.loads((FOLDER / release / "expected.json").read_text(encoding="utf-8"))[name]
    return Archive(shutil.copytree(FOLDER / release / name, tmp_path / "data")), expected


def held(state):
    claims = [claim for claim in state.claims.values() if claim.held]
    paths = {n: [[c.held[0], c.held[-1]] for c in claims if c.is_path and c.train == n] for n in state.trains}
    keys = [claim.held[0] for claim in claims if claim.kind == "keys"]
    return {"held": paths, "keys": keys, "closed": [claim.kind for claim in claims if claim.occurrence]}


def moment_after(state):
    return max(train.last for train in state.trains.values()) + 60


@pytest.mark.parametrize("name", [REDICS, BOBA])
@pytest.mark.parametrize("release", ["format-1", "format-5"])
def test_the_same_trains_are_held_at_each_start_and_after_an_edit(tmp_path, release, name):
    line = line_named(name)
    edited = rebuild_line(name, (*line.texts[:-1], line.texts[-1] + "\n# A comment.\n"))
    archive, expected = opened(tmp_path, release, name)
    with archive:
        for own in line, line, edited, line:
            archive.note_line(own)
            assert held(archive.restore(own, name)[0].state) == expected
        assert verify(archive).problems == []


@pytest.mark.parametrize("release", ["format-1", "format-5"])
def test_a_converted_claim_conflicts_and_is_freed_for_good(tmp_path, release):
    line, (archive, _) = line_named(BOBA), opened(tmp_path, release, BOBA)
    with archive:
        archive.note_line(line)
        shift = archive.restore(line, BOBA)[0]
        assert shift.state.trains["9215"].may_move
        turns = [
            ("Ukk", "Vonatot nem indítok. A 9212 számú vonat Ukkra jöhet. Nagy."),
            ("Boba", "A 9215 számú vonat Bobára megérkezett. Kiss."),
        ]
        for n, (speaker, words) in enumerate(turns):
            at = moment_after(shift.state) + 1800 * n
            event = heard(100 + n, speaker, words, at=at, end=at)
            archive.log(line, BOBA, Logged(shift.count, event, shift.apply(event)))
            conflicts = [a for a in shift.state.alerts.values() if a.kind == "section_occupied" and not a.ended]
            assert [alert.others for alert in conflicts] == [("9215",)] * (n == 0)
        edited = rebuild_line(BOBA, (*line.texts[:-1], line.texts[-1] + "\n# A comment.\n"))
        archive.note_line(edited)
        assert held(archive.restore(edited, BOBA)[0].state) == held(shift.state)


def test_an_arrival_that_the_last_release_took_in_can_still_be_taken_back(tmp_path):
    archive, expected = opened(tmp_path, "format-5", REDICS)
    with archive:
        shift = archive.restore(line_named(REDICS), REDICS)[0]
    assert expected["held"]["9537"] == []
    shift.apply(Rejected(at=moment_after(shift.state), by="Kovács", exchange=list(shift.state.exchanges)[-1]))
    assert held(shift.state)["held"]["9537"] == [["Bak", "Gutorfölde"]]
