import asyncio
import json
import shutil
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from assistant.archive import reading, retention
from assistant.archive.database import FORMAT
from assistant.archive.search import Query, search
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.audio.stretch import Stretch
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.web.accounts import Accounts, password_fits
from tests.dialogue import REDICS
from tests.dispatch import shifts
from tests.servers import started, vetel
from tests.voices import ORDER, RIGHT, dialogue, saved

MARCH_2 = 1772406000
RELEASED = Path(__file__).with_name("released")


def first_audio(archive):
    return min(archive.folder.glob("audio/**/*.flac"))


def test_audio_is_kept_without_loss(archive):
    pcm = np.random.default_rng(0).bytes(33_334)
    archive.add_recording(REDICS, "test", Stretch(0, 1, id=999_999), pcm)
    assert archive.pcm(999_999) == pcm


def test_a_flipped_byte_is_found(archive):
    path, data = first_audio(archive), bytearray(first_audio(archive).read_bytes())
    assert vetel("verify", "--data", archive.folder).returncode == 0
    data[5000] ^= 1
    path.write_bytes(data)
    run = vetel("verify", "--data", archive.folder)
    assert run.returncode == 1 and f"{path.name} was changed" in run.stdout
    with pytest.raises(VetelError, match="was changed"):
        reading.original_audio(archive, int(path.stem))


def test_a_deleted_file_is_found(archive):
    (path := first_audio(archive)).unlink()
    assert verify(archive).problems == [f"{path.relative_to(archive.folder)} is missing"]


@pytest.mark.parametrize(
    ("statement", "problem"),
    [
        ("UPDATE transmissions SET body = replace(body, 'Lenti', 'Bak')", "was changed"),
        ("UPDATE transmissions SET at = at + 1 WHERE id = 2", "transmissions/2 was changed"),
        ("UPDATE records SET body = replace(body, 'mismatch', 'confirmed')", "was changed"),
        ("UPDATE recordings SET speaker = 'crew'", "was changed"),
        ("DELETE FROM transmissions WHERE id = 2", "transmissions/2 was removed"),
        ("DELETE FROM records WHERE kind = 'alerts'", "was removed"),
        ("INSERT INTO records (id) VALUES ('alerts/made up')", "is not in the chain"),
        ("UPDATE chain SET body = replace(body, '9537', '9531') WHERE seq = 3", "entry 3 were changed"),
        ("UPDATE chain SET at = 5.0 WHERE seq = 3", "entry 3 was changed"),
        ("UPDATE chain SET body = NULL WHERE seq = 3", "entry 3 were removed"),
        ("DELETE FROM chain WHERE seq = 3", "3–3 were removed"),
        (
            "INSERT INTO search (search, rowid, terms) SELECT 'delete', position, terms FROM search_terms LIMIT 1",
            "search index",
        ),
    ],
)
def test_any_edit_of_the_database_is_named(archive, statement, problem):
    archive.db.execute(statement)
    assert any(problem in found for found in verify(archive).problems)


def test_a_chain_cut_short_shows_against_a_head_kept_elsewhere(archive):
    archive.log_access("play", "someone", "transmission 1")
    head = verify(archive).head
    archive.log_access("play", "someone", "transmission 2")
    assert verify(archive, head).problems == []
    archive.db.execute("DELETE FROM chain WHERE kind = 'access'")
    assert verify(archive).problems == [] and "cut short" in verify(archive, head).problems[0]


def test_expiry_spares_holds_and_leaves_the_chain_whole(archive, line):
    head, hold = (
        verify(archive).head,
        retention.place_hold(archive, "", (MARCH_2, MARCH_2 + 86_400), "inquiry", "someone"),
    )
    assert retention.expire(archive, time.time())
    assert [hit.recording is not None for hit in search(archive, [line], Query())] == [True] * 3
    assert verify(archive, head).problems == []
    retention.release_hold(archive, hold, "someone")
    retention.expire(archive, time.time())
    assert (
        search(archive, [line], Query()),
        list(archive.folder.glob("audio/**/*.flac")),
        verify(archive, head).problems,
    ) == ([], [], [])
    assert not archive.db.execute("SELECT 1 FROM chain WHERE body LIKE '%Szabó%'").fetchone()


async def test_backup_and_restore_while_the_server_runs(archive, tmp_path):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        assert (
            await asyncio.to_thread(vetel, "archive", "backup", tmp_path / "copy", "--data", archive.folder)
        ).returncode == 0
        assert vetel("archive", "restore", tmp_path / "copy", "--data", archive.folder).returncode == 2
        assert vetel("archive", "restore", tmp_path / "copy", "--data", tmp_path / "new" / "data").returncode == 0
    async with started(tmp_path / "new", workers=0) as server:
        assert list(server.state.trains) == ["9537"]  # and none of the imported trains
        assert await server.site.service.read(lambda restored: verify(restored).recordings) == 3


async def test_a_long_log_restarts_from_its_checkpoint_with_its_corrections(tmp_path, line, monkeypatch):
    monkeypatch.setattr("assistant.dispatch.shift.EVENTS_A_CHAPTER", 3)
    monkeypatch.setattr("assistant.dispatch.shift.CORRECTABLE_EVENTS", 3)
    async with started(tmp_path, workers=0) as server, server.client("dispatcher") as client:
        for n in range(7):
            number = await server.type("dispatcher", shifts.ORDER.replace("9537", f"95{n}1"))
            await server.type("crew", f"95{n}3 Gutorföldéig jöhet. Szabó.")
            await client.post(
                f"/api/v1/lines/{REDICS}/correct", json={"transmission": number, "field": "train", "value": f"95{n}3"}
            )
        state = server.state
    with Archive(tmp_path / "data") as archive:
        restored, whole = archive.restore(line, REDICS)[0], Shift(line)
        for _, event in archive.events(REDICS):
            whole.apply(event)
    assert restored.chapters[0].first > 0 and restored.state == whole.state == state and len(state.trains) == 7


def test_import_resumes_adds_nothing_twice_and_lists_a_bad_file(tmp_path, line):
    for n in range(4):
        saved(tmp_path / "in" / f"20260301_06{n}000.wav", dialogue(ORDER, RIGHT, gap=1 + n / 10))
    (tmp_path / "in" / "20260301_061500.wav").write_text("not audio")
    arguments = ["import", tmp_path / "in", "--line", REDICS, "--data", tmp_path / "data"]
    with subprocess.Popen([sys.executable, "-m", "assistant", *arguments], stdout=subprocess.PIPE, text=True) as first:
        assert "starts 2026-03-01 06:00:00, from file name" in first.stdout.readline()
        first.stdout.readline()
        first.kill()
    runs = [vetel(*arguments) for _ in range(2)]
    assert all(run.returncode == 1 and "061500.wav: not an audio file" in run.stderr for run in runs)
    assert "Files added: 0. Already there: 4. Transmissions: 0." in runs[1].stdout
    with Archive(tmp_path / "data") as archive:
        assert [hit.statuses for hit in search(archive, [line], Query())] == [("confirmed",)] * 8 and verify(
            archive
        ).problems == []


def test_a_newer_or_foreign_database_is_refused(archive, tmp_path):
    archive.db.execute(f"PRAGMA user_version = {FORMAT + 1}")
    with pytest.raises(VetelError, match="newer"):
        Archive(archive.folder)
    sqlite3.connect(tmp_path / "archive.db").execute("CREATE TABLE other (x)")
    with pytest.raises(VetelError, match="not a file of"):
        Archive(tmp_path)


@pytest.mark.parametrize("release", sorted(path.name for path in RELEASED.iterdir()))
async def test_a_data_folder_of_every_release_opens_whole(release, tmp_path, line):
    shutil.copytree(RELEASED / release, tmp_path, dirs_exist_ok=True)
    expected = json.loads((tmp_path / "expected.json").read_text(encoding="utf-8"))
    with Archive(tmp_path / "data") as archive:
        assert verify(archive, expected["head"]).problems == []
        hits = search(archive, archive.lines(), Query())
        assert [hit.transmission.text for hit in hits] == expected["texts"]
        assert all(len(reading.audio_of(archive, hit)) for hit in hits if hit.recording)
        state = archive.restore(line, REDICS)[0].state
        assert [exchange.status for exchange in state.exchanges.values()] == expected["statuses"]
    assert password_fits(expected["password"], Accounts(tmp_path / "data").stored_password(expected["user"]))
    async with started(tmp_path, workers=0) as server:
        assert sorted(server.state.trains) == expected["trains"]
