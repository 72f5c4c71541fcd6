"""What expires is gone from the files, and what is copied is whole and on the disk."""

import os
from datetime import datetime

import pytest

from assistant.archive import retention
from assistant.archive.backup import copy_folder
from assistant.archive.search import Query, search
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.files.durable import write_durably
from assistant.pipeline.importing import Importer
from tests.dialogue import REDICS, write_table
from tests.servers import started, until, vetel

SIGN_ON = "A 9537 számú vonat jelentkezik. A mobiltelefon száma: 06 30 777 8899. Zsombékos."


def import_rows(archive, line, rows, start=None):
    table = write_table(archive.folder.parent / f"{len(rows)}.csv", rows)
    Importer(archive, line, None, lambda text: None).run(table, start, lambda name: lambda done, total: None)


@pytest.mark.parametrize("with_checkpoints", [False, True])
def test_expired_words_are_in_no_file(tmp_path, line, monkeypatch, with_checkpoints):
    if with_checkpoints:
        monkeypatch.setattr("assistant.dispatch.shift.EVENTS_A_CHAPTER", 2)
        monkeypatch.setattr("assistant.dispatch.shift.CORRECTABLE_EVENTS", 2)
    monkeypatch.setattr(retention, "_MERGED_PAGES", 1)

    def left():
        contents = b"".join(path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())
        return [word for word in (b"7778899", b"777 8899", b"somb") if word in contents]

    with Archive(tmp_path / "data", create=True) as archive, Archive(tmp_path / "data") as servers_own:
        chat = [[f"2026-03-01 06:{n:02}:10", "crew", f"Jó reggelt {n}"] for n in range(1, 60)]
        import_rows(archive, line, [["2026-03-01 06:00:10", "crew", SIGN_ON], *chat])
        import_rows(archive, line, [[f"2026-03-05 06:{n:02}:10", "crew", f"Hideg van {n}"] for n in range(50)])
        assert len(left()) == 3
        retention.expire(archive, datetime(2026, 3, 3).timestamp())
        assert left() == [] and verify(archive).problems == []
        assert len(search(servers_own, [line], Query(text="hideg", limit=100))) == 50


async def test_what_expires_leaves_the_screens_too(tmp_path):
    async with started(tmp_path, workers=0) as server:
        server.live.clock.skip(-3 * 86_400)
        await server.type("crew", SIGN_ON)
    async with started(tmp_path, workers=0, retention_days=2) as server:
        await until(lambda: not server.live.ledger._shown)
        assert await server.transmissions() == []


@pytest.mark.parametrize("left", ["", "lost+found", "unfinished.part"])
def test_a_restore_writes_only_inside_the_data_folder(archive, tmp_path, left):
    (target := tmp_path / "lib" / "vetel").mkdir(parents=True)
    (target / left).mkdir(exist_ok=True)
    before = target.stat().st_ino, target.parent.stat().st_mtime_ns
    target.parent.chmod(0o555)
    assert copy_folder(archive.folder, target).recordings == 3
    assert (target.stat().st_ino, target.parent.stat().st_mtime_ns) == before
    assert not (target / "unfinished.part").exists() and vetel("verify", "--data", target).returncode == 0


def test_a_backup_into_the_current_folder(archive, tmp_path):
    (tmp_path / "here").mkdir()
    runs = [vetel("archive", "backup", ".", "--data", archive.folder, cwd=tmp_path / "here") for _ in range(2)]
    assert (
        [run.returncode for run in runs] == [0, 2] and runs[1].stderr.count("\n") == 1 and "not empty" in runs[1].stderr
    )


def test_every_copied_file_and_every_rename_is_synced(archive, tmp_path, monkeypatch):
    synced, fsync = [], os.fsync
    monkeypatch.setattr(os, "fsync", lambda file: (synced.append(os.fstat(file).st_ino), fsync(file)))
    copy_folder(archive.folder, tmp_path / "copy")
    assert {path.stat().st_ino for path in (tmp_path / "copy").rglob("*")} <= set(synced)
    assert synced[-1] == (tmp_path / "copy").stat().st_ino
    synced.clear()
    write_durably(path := tmp_path / "new" / "a.flac", b"x")
    assert synced == [own.stat().st_ino for own in (tmp_path, path, path.parent)]


@pytest.mark.parametrize(
    ("times", "first"),
    [
        (["14:00:00", "14:00:08"], "2026-03-01 14:00"),
        (["07:00:00", "08:59:00"], "2026-03-02 07:00"),
        (["22:00:00", "05:00:00"], "2026-03-01 22:00"),
        (["08:00:00", "09:30:00"], "2026-03-01 08:00"),
        (["0", "600"], "2026-03-02 08:49"),
    ],
)
def test_a_transcript_with_only_times_ends_before_it_was_saved(tmp_path, line, times, first):
    table = write_table(tmp_path / "a.csv", [[at, "crew", "Jó reggelt."] for at in times])
    os.utime(table, (0, datetime(2026, 3, 2, 9, tzinfo=line.zone).timestamp()))
    assert f"starts {first}" in vetel("import", table, "--line", REDICS, "--data", tmp_path / "data").stdout
