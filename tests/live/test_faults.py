import asyncio
import resource
import socket
import subprocess
import time
from random import Random

import pytest

from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.errors import VetelError
from assistant.state.connection import FORMAT, connect
from assistant.web import sockets
from tests.dialogue import REDICS
from tests.dispatch import shifts
from tests.live.kills import VICTIMS, Rig, processes_using
from tests.servers import LINE_API, Process, free_port, started, until
from tests.voices import ORDER, WRONG_PLACE, spoken


async def test_seeded_kills_lose_and_double_nothing(tmp_path):
    random = Random(1)
    async with Rig(tmp_path) as rig:
        for victim in (*VICTIMS, "server"):
            await rig.round(victim, random.random())
        assert (await rig.check_against_replay()).trains


async def test_a_server_killed_outright_leaves_no_process_behind(tmp_path):
    server = await asyncio.to_thread(
        Process, "serve", "--line", REDICS, "--data", tmp_path, "--port", 0, "--workers", 0
    )
    assert len(processes_using(str(tmp_path))) > 1
    server.kill()
    await until(lambda: not processes_using(str(tmp_path)))


async def test_while_redis_is_down_the_status_says_so_and_audio_is_kept(tmp_path, redis):
    async with started(tmp_path, redis=redis.url) as server, server.client() as client:
        await redis.stop()
        await until(lambda: "redis" in server.live.status().faults)
        server.play(spoken(ORDER), "dispatcher")
        server.play(spoken(WRONG_PLACE, "crew"), "crew")
        await until(lambda: len(list(tmp_path.glob("data/audio/**/*.flac"))) == 2)
        assert (await client.get("/healthz")).status == 503
        await redis.start()
        await server.settles("mismatch")
        await until(lambda: not server.live.status().faults)
        assert len(await server.transmissions()) == 2


async def test_the_private_redis_is_restarted(server):
    await server.type("dispatcher", shifts.ORDER)
    old = (await server.site.service.client.info("server"))["process_id"]
    subprocess.call(["kill", "-9", str(old)])  # noqa: ASYNC221
    await until(lambda: "redis" in server.live.status().faults)
    await until(lambda: not server.live.status().faults)
    assert list((await server.live.ledger.board.snapshot())[1]["trains"]) == ["9537"]


async def test_a_full_disk_stops_no_alert_and_loses_nothing(tmp_path, redis):
    async with started(tmp_path, redis=redis.url) as server:
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))  # every write to a file now fails
        try:
            server.play(spoken(ORDER), "dispatcher")
            server.play(spoken(WRONG_PLACE, "crew"), "crew")
            await server.settles("mismatch")
            faults, shown = server.live.status().faults, len(await server.transmissions())
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert "disk" in faults and shown == 2
        await until(lambda: "disk" not in server.live.status().faults)
    with Archive(tmp_path / "data") as archive:
        findings = verify(archive)
        assert (findings.problems, findings.recordings, len(list(archive.events(REDICS)))) == ([], 2, 2)


@pytest.mark.parametrize("jump", [3600, -3600])
async def test_a_stepped_clock_waits_for_the_open_exchange(tmp_path, monkeypatch, jump):
    async with started(tmp_path, workers=0) as server:
        await server.type("dispatcher", shifts.ORDER)
        true_time = time.time
        monkeypatch.setattr(time, "time", lambda: true_time() + jump)
        await asyncio.sleep(1.2)
        assert server.statuses() == ["open"] and server.live.clock.stepped
        await server.type("crew", shifts.RIGHT)
        await until(lambda: not server.live.clock.stepped)
        await server.type("dispatcher", shifts.ORDER.replace("9537", "9531").replace("Gutorfölde", "Bak"))
        await server.type("crew", "9531 Bakig jöhet. Tóth.")
        assert server.statuses() == ["confirmed", "confirmed"]


async def test_a_client_that_never_reads_is_dropped_and_holds_nobody_up(tmp_path, monkeypatch):
    monkeypatch.setattr(sockets, "SEND_SECONDS", 0.3)
    async with started(tmp_path, workers=0) as server:
        with socket.socket() as deaf:
            deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
            deaf.connect(("127.0.0.1", int(server.url.rpartition(":")[2])))
            headers = "Host: x\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            headers += f"Sec-WebSocket-Key: {'A' * 22}==\r\nAuthorization: Bearer {server.key('supervisor')}"
            deaf.send(f"GET {LINE_API}/live HTTP/1.1\r\n{headers}\r\n\r\n".encode())
            await until(lambda: server.site.sockets)
            for _ in range(600):
                if server.site.sockets:
                    await server.type("crew", "köszönöm " * 400)
            await until(lambda: not server.site.sockets)


async def test_redis_keys_of_a_newer_format_are_refused(tmp_path, redis):
    async with await connect(redis.url) as client:
        await client.set(f"vetel:{{{REDICS}}}:format", FORMAT + 1)
    with pytest.raises(VetelError, match="newer"):
        async with started(tmp_path, workers=0, redis=redis.url):
            pass


@pytest.fixture
def launch(tmp_path):
    processes = []

    async def start(port, config, *flags):
        (tmp_path / f"{port}.conf").write_text(f"bind 127.0.0.1\ndir {tmp_path}\n{config}\n")
        command = ["redis-server", tmp_path / f"{port}.conf", *flags]
        processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL))  # noqa: ASYNC220
        with socket.socket() as probe:
            await until(lambda: not probe.connect_ex(("127.0.0.1", port)))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


async def test_redis_with_a_password_and_tls(tmp_path, launch, certificate):
    port, (public, private) = free_port(), certificate
    await launch(
        port,
        f"port 0\ntls-port {port}\ntls-cert-file {public}\ntls-key-file {private}\n"
        "tls-auth-clients no\nrequirepass s3cret",
    )
    with pytest.raises(VetelError) as error:
        await connect(f"rediss://:wr0ng@localhost:{port}?ssl_ca_certs={public}")
    assert "wr0ng" not in str(error.value)
    async with started(tmp_path, workers=0, redis=f"rediss://:s3cret@localhost:{port}?ssl_ca_certs={public}") as server:
        await server.type("dispatcher", shifts.ORDER)
        assert len(await server.transmissions()) == 1


async def test_sentinel_failover(tmp_path, launch):
    first, second, watcher = free_port(), free_port(), free_port()
    login = "requirepass pw\nmasterauth pw\nrepl-diskless-sync-delay 0"
    master = await launch(first, f"port {first}\n{login}")
    await launch(second, f"port {second}\n{login}\nreplicaof 127.0.0.1 {first}")
    async with await connect(f"redis://:pw@127.0.0.1:{second}") as replica, asyncio.timeout(30):
        while (await replica.info("replication"))["master_link_status"] != "up":  # noqa: ASYNC110
            await asyncio.sleep(0.1)
    rules = (
        f"monitor v 127.0.0.1 {first} 1",
        "auth-pass v pw",
        "down-after-milliseconds v 1000",
        f"known-replica v 127.0.0.1 {second}",
    )
    await launch(watcher, f"port {watcher}\n" + "\n".join(f"sentinel {rule}" for rule in rules), "--sentinel")
    async with started(tmp_path, redis=f"redis+sentinel://:pw@127.0.0.1:{watcher}/v") as server:
        server.play(spoken(ORDER), "dispatcher")
        await until(server.statuses)
        master.kill()
        server.play(spoken(WRONG_PLACE, "crew"), "crew")
        await server.settles("mismatch")
        assert (await server.site.service.client.info("server"))["tcp_port"] == second
