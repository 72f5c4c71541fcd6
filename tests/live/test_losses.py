"""What the disk refuses, and what is deleted under the server."""

import asyncio
import json
import resource
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, suppress

import aiohttp
import pytest

from assistant.archive.reading import Period
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.errors import VetelError
from assistant.reports.gaps import gaps_in
from tests.dialogue import REDICS
from tests.dispatch import shifts
from tests.servers import LINE_API, Process, key_in, started, talk, until, vetel
from tests.voices import ORDER, RIGHT, spoken

SECOND_ORDER = "Vonatot nem indítok, a 9542 számú vonat Lenti állomásig jöhet. Kovács."


@pytest.fixture
def small_disk(tmp_path):
    (disk := tmp_path / "disk").mkdir()
    if subprocess.call(["mount", "-t", "tmpfs", "-o", "size=12m", "small", disk], stderr=subprocess.DEVNULL):
        pytest.skip("only root may mount a small disk")
    yield disk
    subprocess.check_call(["umount", "--lazy", disk])


def fill(disk):
    with suppress(OSError), (disk / "filling").open("ab", buffering=0) as file:
        while True:
            file.write(bytes(4096))


def problems(folder):
    with Archive(folder / "data") as archive:
        return verify(archive).problems


async def health(server):
    async with server.client() as client:
        reply = await client.get("/healthz")
        return reply.status, set((await reply.json())["faults"]) - {"disk_low", "unwatched"}


async def test_on_a_full_disk_the_log_is_written_from_the_reserve(small_disk, redis):
    async with started(small_disk, redis=redis.url) as server:
        fill(small_disk)
        await server.play(spoken(ORDER), "dispatcher")[0].heard
        fill(small_disk)
        await server.type("dispatcher", SECOND_ORDER)
        assert await health(server) == (503, {"disk"})
    async with started(small_disk, redis=redis.url, workers=0) as server:
        assert set(server.state.trains) == {"9534", "9542"}
        (small_disk / "filling").unlink()
        await until(lambda: "disk" not in server.live.faults())
        assert await health(server) == (200, set())
    assert problems(small_disk) == []


async def test_the_last_of_the_reserve_goes_to_the_log_before_the_audio(small_disk, redis):
    with pytest.raises(VetelError, match="without its last recordings"):
        async with started(small_disk, redis=redis.url) as server:
            while not server.site.service.journal.behind:
                fill(small_disk)
                await server.type("crew", "köszönöm " * 200)
            for take in range(5):
                await server.play(spoken(ORDER, take=take), "dispatcher")[0].heard
    (small_disk / "filling").unlink()
    async with started(small_disk, redis=redis.url, workers=0) as server:
        assert set(server.state.trains) == {"9534"}
        assert "missing_audio" in server.live.faults() and "lost" not in server.live.faults()


@pytest.mark.parametrize("is_killed", [False, True])
async def test_what_could_not_be_stored_is_named_at_the_stop_and_at_the_next_start(tmp_path, redis, is_killed):
    flags = "--line", REDICS, "--data", tmp_path / "data", "--port", 0, "--redis", redis.url, "--workers", 1
    server = await asyncio.to_thread(Process, "serve", *flags, log=subprocess.PIPE)
    assert "#set-up=" in server.process.stdout.readline()
    headers = {"Authorization": f"Bearer {key_in(tmp_path / 'data', 'dispatcher', 'supervisor', 'channel')}"}
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, 0))
    async with aiohttp.ClientSession(server.url, headers=headers) as client:
        await talk(client, spoken(ORDER))
        assert (await (await client.get(f"{LINE_API}/state")).json())["tables"]["trains"]
    server.process.kill() if is_killed else server.process.terminate()
    _, said = await asyncio.to_thread(server.process.communicate)
    assert is_killed or (server.process.returncode == 2 and "is lost, for the disk refused it" in said)

    for _ in range(2):
        async with started(tmp_path, workers=0) as again:
            assert await health(again) == (503, {"lost"})
            assert " – " in again.live.status().reasons["lost"]
    assert ["is lost" in problem for problem in problems(tmp_path)] == [True]
    with Archive(tmp_path / "data") as archive:
        (gap,) = (
            own for own in gaps_in(archive, Period(REDICS, time.time() - 3600, time.time())) if own.kind == "lost"
        )
        assert gap.until - gap.since > 5
    async with started(tmp_path, workers=0) as again:
        assert "1 spans" in (await asyncio.to_thread(vetel, "archive", "accept", "--data", tmp_path / "data")).stdout
        await until(lambda: "lost" not in again.live.faults())
    run = vetel("verify", "--data", tmp_path / "data")
    assert run.returncode == 0 and "has accepted that" in run.stdout


@pytest.mark.parametrize("pattern", ["archive.db", "archive.db*"])
async def test_an_archive_that_is_deleted_under_the_server_is_written_anew(tmp_path, pattern):
    async with started(tmp_path) as server:
        await server.play(spoken(ORDER), "dispatcher")[0].heard
        for path in tmp_path.glob(f"data/{pattern}"):
            path.unlink()
        await until(lambda: "archive_removed" in server.live.faults())
        await server.play(spoken(RIGHT, "crew"), "crew")[0].heard
    async with started(tmp_path, workers=0) as server:
        assert server.statuses() == ["confirmed"] and await health(server) == (200, set())
    assert problems(tmp_path) == []


async def test_a_file_that_takes_the_archives_place_is_kept_beside_it(tmp_path):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        (other := tmp_path / "other").write_text("not an archive")
        other.replace(tmp_path / "data/archive.db")
        await until(lambda: "archive_removed" in server.live.faults())
    assert [path.read_text() for path in tmp_path.glob("data/archive.db.replaced-*")] == ["not an archive"]
    assert problems(tmp_path) == []


async def test_recordings_whose_archive_is_gone_are_kept_and_told_of(tmp_path):
    async with started(tmp_path) as server:
        await server.play(spoken(ORDER), "dispatcher")[0].heard
    first = next(tmp_path.glob("data/audio/**/*.flac")).read_bytes()
    (tmp_path / "data/archive.db").unlink()
    async with started(tmp_path) as server:
        assert await health(server) == (503, {"lost", "orphans"})
        await server.play(spoken(RIGHT, "crew"), "crew")[0].heard
    assert [path.read_bytes() for path in tmp_path.glob("data/orphans/**/*.flac")] == [first]
    lost, orphans = problems(tmp_path)
    assert "archive.db was removed" in lost and "1 recordings in orphans/" in orphans


async def test_an_older_copy_of_the_archive_is_not_taken_for_the_whole(tmp_path):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        with Archive(tmp_path / "data") as archive, closing(sqlite3.connect(tmp_path / "older.db")) as older:
            archive.db.backup(older)
        await server.type("dispatcher", SECOND_ORDER)
    shutil.copy(tmp_path / "older.db", tmp_path / "data/archive.db")
    assert ["replaced by an older one" in problem for problem in problems(tmp_path)] == [True]
    async with started(tmp_path, workers=0) as server:
        assert await health(server) == (503, {"lost"})


async def test_a_missing_recording_is_a_fault_until_it_is_back_or_accepted(tmp_path):
    async with started(tmp_path) as server:
        await server.play(spoken(ORDER), "dispatcher")[0].heard
        path = next(tmp_path.glob("data/audio/**/*.flac"))
        kept = path.rename(tmp_path / "kept")
        assert path.name in await until(lambda: server.live.status().reasons.get("missing_audio"))
        kept.rename(path)
        await until(lambda: "missing_audio" not in server.live.faults())
        path.unlink()
        await until(lambda: "missing_audio" in server.live.faults())
        await asyncio.to_thread(vetel, "archive", "accept", "--data", tmp_path / "data")
        await until(lambda: "missing_audio" not in server.live.faults())
    assert problems(tmp_path) == [f"{path.relative_to(tmp_path / 'data')} is missing"]


async def test_accounts_that_are_deleted_under_the_server_are_a_fault_and_outlast_it(tmp_path):
    async with started(tmp_path, workers=0) as server:
        key = server.key("supervisor")
        for path in tmp_path.glob("data/accounts.db*"):
            path.unlink()
        await until(lambda: "accounts_removed" in server.live.faults())
    async with started(tmp_path, workers=0) as server:
        assert server.site.accounts.holder(key, "key") and await health(server) == (200, set())


async def test_a_folder_that_is_moved_under_the_server_is_a_fault_and_an_error_at_the_stop(tmp_path, redis):
    with pytest.raises(VetelError, match="moved or deleted"):
        async with started(tmp_path, workers=0, redis=redis.url) as server:
            await server.type("dispatcher", shifts.ORDER)
            (tmp_path / "data").rename(tmp_path / "moved")
            await server.type("dispatcher", SECOND_ORDER)
            await until(lambda: "folder_replaced" in server.live.faults())
    async with started(tmp_path, workers=0) as server:
        assert set(server.state.trains) == {"9537", "9542"}


async def test_a_damaged_archive_is_a_fault_and_then_a_plain_error(tmp_path):
    path = tmp_path / "data/archive.db"
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        await server.site.service.journal.call(lambda archive: archive.db.execute("PRAGMA wal_checkpoint(TRUNCATE)"))
        (page,) = server.site.service.journal._archive.db.execute(
            "SELECT rootpage FROM sqlite_schema WHERE name = 'recordings'"
        ).fetchone()
        subprocess.check_call(  # noqa: ASYNC221
            [
                "dd",
                "if=/dev/zero",
                f"of={path}",
                "bs=4096",
                f"seek={page - 1}",
                "count=4",
                "conv=notrunc",
                "status=none",
            ]
        )
        await until(lambda: "archive_damaged" in server.live.faults())
    run = vetel("serve", "--line", REDICS, "--data", path.parent, "--port", 0, "--workers", 0, timeout=60)
    assert run.returncode == 2 and "malformed" in run.stderr and "Traceback" not in run.stderr


async def test_a_deleted_lock_lets_no_second_server_in(tmp_path):
    async with started(tmp_path, workers=0):
        (tmp_path / "data/serve.lock").unlink()
        with pytest.raises(VetelError, match="another server is using this data folder"):
            async with started(tmp_path, workers=0):
                pass


async def test_a_folder_of_archive_format_9_with_its_pulse_has_lost_nothing(tmp_path):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
    shutil.rmtree(tmp_path / "data/reserve")
    (tmp_path / "data/pulse.json").write_text(json.dumps({"format": 1, "lines": {REDICS: [time.time(), True]}}))
    with Archive(tmp_path / "data") as archive:
        archive.db.execute("PRAGMA user_version = 9")
    async with started(tmp_path, workers=0) as server:
        assert list(server.state.trains) == ["9537"] and await health(server) == (200, set())
    with Archive(tmp_path / "data") as archive:
        assert archive.db.execute("PRAGMA user_version").fetchone()[0] == 10
    assert problems(tmp_path) == []
