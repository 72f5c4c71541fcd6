"""A line file is edited, or Vétel upgraded, while trains are out on the line."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.archive import reading
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.records import Authority, Train
from assistant.dispatch.upkeep.relocating import Relocation
from assistant.live.settings import load_settings
from assistant.phrasebook.loader import rebuild_line
from assistant.speech.acoustic.model import WHISPER_ENCODER, Model
from assistant.speech.recognisers.native import NativeRecogniser
from assistant.web.app import serving
from tests.dialogue import REDICS, line_named
from tests.dispatch.shifts import ORDER, RIGHT
from tests.servers import Running, started

PLACES = ["Rédics", "Lenti", "{name: Ortaháza, kind: halt}", "Gutorfölde", "Bak", "Zalaegerszeg"]
OPPOSING = "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács."
AT_BAK = "A 9537 számú vonat Bak állomásra 13 óra 5 perckor megérkezett. Szabó."


def serving_line(folder, places):
    (folder / "own.yaml").write_text(f"extends: {REDICS}\nplaces: [{', '.join(places)}]\n", encoding="utf-8")
    return started(folder, workers=0, lines=[str(folder / "own.yaml")])


def held(server, train):
    names = list(server.live.line.index)
    return [(names[own.origin], names[own.to]) for own in server.state.trains[train].under_way]


async def send_out(server):
    for speaker, words in (
        ("crew", AT_BAK),
        ("dispatcher", "A 9537 Bakra megérkezett."),
        ("dispatcher", ORDER),
        ("crew", RIGHT),
    ):
        await server.type(speaker, words)
    assert held(server, "9537") == [("Bak", "Gutorfölde")]


def kinds(server):
    return [alert.kind for alert in server.state.alerts.values()]


@pytest.mark.parametrize("with_checkpoints", [False, True])
async def test_a_claim_stays_where_it_is_through_edit_after_edit(tmp_path, monkeypatch, with_checkpoints):
    if with_checkpoints:
        monkeypatch.setattr("assistant.dispatch.shift.EVENTS_A_CHAPTER", 1)
        monkeypatch.setattr("assistant.dispatch.shift.CORRECTABLE_EVENTS", 1)
    async with serving_line(tmp_path, PLACES) as server:
        await send_out(server)
    added = ["Rédics", "{name: Kerka, kind: halt}", "{name: Mumor, kind: halt}", *PLACES[1:]]
    for places in added, PLACES[3:], PLACES[::-1], PLACES, added:
        async with serving_line(tmp_path, places) as server:
            assert held(server, "9537") == [("Bak", "Gutorfölde")] and not server.live.status().faults
            assert server.state.trains["9537"].authorities[0].confirmed
    async with serving_line(tmp_path, added) as server:
        await server.type("dispatcher", OPPOSING)
        assert kinds(server) == ["section_occupied"]
        line, now = server.live.line, server.live.clock.now()
    with Archive(tmp_path / "data") as archive:
        rows = reading.history(archive, line, reading.Period("own", now - 600, now + 1))
        assert {a["to"] for row in rows if row["key"] == "9537" for a in row["record"].get("authorities", ())} == {5}
        assert verify(archive).problems == []


async def test_a_train_bound_for_a_removed_place_claims_more_may_not_move_and_is_named(tmp_path):
    async with serving_line(tmp_path, PLACES) as server:
        await send_out(server)
    for _ in range(2):
        async with serving_line(tmp_path, [place for place in PLACES if "föld" not in place]) as server:
            assert held(server, "9537") == [("Bak", "Ortaháza")] and server.state.trains["9537"].authorities[0].spent
            assert server.live.status().reasons == {"displaced": "9537 (Gutorfölde)"}
    async with serving_line(tmp_path, [place for place in PLACES if "föld" not in place]) as server:
        await server.type("dispatcher", OPPOSING)
        assert kinds(server) == ["section_occupied"]
        server.live.clock.skip(1800)
        await server.type("crew", AT_BAK.replace("Bak", "Lenti"))
        assert not server.live.status().faults


async def test_a_renamed_place_is_followed_by_its_old_name(tmp_path):
    async with serving_line(tmp_path, PLACES) as server:
        await send_out(server)
    async with serving_line(
        tmp_path, [place.replace("Bak", "{name: Bak-Sárhida, also: [Bak]}") for place in PLACES]
    ) as server:
        assert held(server, "9537") == [("Bak-Sárhida", "Gutorfölde")] and not server.live.status().faults
        assert server.state.trains["9537"].position == "Bak-Sárhida"


_NAMES = ["Rédics", "Lenti", "Ortaháza", "Gutorfölde", "Bak", "Sárhida"]
_EDITS = [_NAMES[1:], _NAMES[::2], _NAMES[2:4], _NAMES[:2], ["Ukk", *_NAMES[1:5], "Boba"], ["Ukk", "Boba"]]


def with_places(names):
    return rebuild_line("own", (*line_named(REDICS).texts[:-1], f"places: [{', '.join(names)}]"))


@given(st.sampled_from(_EDITS), st.booleans(), st.integers(0, 5), st.integers(0, 5))
def test_no_edit_frees_a_stretch_that_a_train_claims(names, is_turned, origin, to):
    old, line = with_places(_NAMES), with_places(names[::-1] if is_turned else names)
    route, direction = old.track.route(_NAMES[origin], _NAMES[to]), 1 if to > origin else -1
    kind = "standing" if origin == to else "authority"
    claim = Claim(id="1", kind=kind, at=0, renewed=0, places=route, held=route, direction=direction)
    authority = Authority(exchange="1", origin=origin, to=to, direction=direction, place=_NAMES[to], at=0)
    relocation = Relocation(old, line)
    (shown,) = relocation.train(Train(number="1", last=0, authorities=(authority,))).authorities
    moved = relocation.claim(claim)
    assert set(moved.held) >= {list(line.index)[n] for n in shown.route} >= set(route) & set(names)
    assert shown.spent == bool(moved.terms.hold) == (_NAMES[to] not in names)


@pytest.mark.parametrize("is_edited", [False, True])
async def test_the_first_releases_settings_line_and_trains_go_on(tmp_path, is_edited):
    shutil.copytree(Path(__file__).with_name("released") / "0.1.0", tmp_path, dirs_exist_ok=True)
    if is_edited:
        text = (tmp_path / "sajat.yaml").read_text(encoding="utf-8")
        (tmp_path / "sajat.yaml").write_text(text.replace("  - {name: Ortaháza, kind: halt}\n", ""), encoding="utf-8")
    async with serving(load_settings(tmp_path / "vetel.toml", {})) as own:
        server = Running(own.url, own.site)
        assert (held(server, "9537"), held(server, "9542")) == ([("Bak", "Gutorfölde")], [("Rédics", "Lenti")])
        assert server.state.trains["9537"].moving and server.live.line.settings.readback_seconds == 20
        await server.type("dispatcher", OPPOSING.replace("9542", "9544"))
        assert "section_occupied" in kinds(server)
        await server.type("crew", AT_BAK.replace("Bak", "Gutorfölde"))
        assert held(server, "9537") == []
    with Archive(tmp_path / "data") as archive:
        assert verify(archive, "9:21e58783d6ef113f6b27fa4edd9db2d7b3a25ac70eadaf2f2384fb9b9c6752c7").problems == []


def test_a_head_of_the_first_release_runs_on_the_encoder_that_it_was_made_for(tmp_path):
    head = {name: array for name, array in Model.load().arrays.items() if not name.startswith("encoder.")}
    np.savez(tmp_path / "head.npz", about=json.dumps({"format": 1}), **head)
    with np.load(WHISPER_ENCODER) as encoder:
        assert (
            Model.load(tmp_path / "head.npz").arrays["encoder.first.weight"] == encoder["encoder.first.weight"]
        ).all()
    recogniser = NativeRecogniser(tmp_path / "head.npz")
    assert recogniser.calibration and recogniser.log_probs(np.zeros(16_000, np.float32)).shape[0] == 50
