"""What real gateways send, on loopback: echo, loss, other codecs, bursts, and calls out of order."""

import asyncio
import socket
import subprocess
import sys
import time

import aiohttp
import numpy as np
import pytest

from assistant.audio.g711 import encode_alaw
from assistant.audio.samples import silence, to_pcm
from assistant.simulate.channel import hiss
from tests.channels.test_parsers import packet
from tests.channels.test_sources import ANY_PORT, curl, run
from tests.servers import free_port, started, talk, until
from tests.voices import ORDER, RATE, REFUSAL, RIGHT, WRONG_PLACE, dialogue, echoed, saved, spoken

RTP = {"type": "rtp", "listen": ANY_PORT, "callers": {"1": "dispatcher", "2": "crew"}}
TAKEN = 200, "Call imported successfully."


def packets(samples, source, lost=slice(0, 0)):
    """None stands for each packet that holds a lost sample."""
    data = encode_alaw(samples)
    return [
        None if lost.start < at + 160 and at < lost.stop else packet(n, data[at : at + 160], source=source)
        for n, at in enumerate(range(0, len(data), 160))
    ]


async def send(server, *senders, speed=5, host="127.0.0.1"):
    """The senders' packets go side by side."""
    with socket.socket(type=socket.SOCK_DGRAM) as own:
        own.connect((host, server.site.channels.ports["rtp"]))
        began = time.monotonic()
        for n, together in enumerate(zip(*senders, strict=True)):
            await asyncio.sleep(max(0.001, began + n * 0.02 / speed - time.monotonic()))
            for datagram in filter(None, together):
                own.send(datagram)
    await until(lambda: not any(feed.speaking_since for feed in server.live.feeds) and not server.live.intake.waiting)


def state(server):
    return server.live.status().channels[0]


@pytest.mark.parametrize(("seconds", "speed"), [(0.003, 1), (0.18, 5), (0.45, 1)])
async def test_an_echo_on_the_other_leg_is_kept_and_is_no_readback(tmp_path, seconds, speed):
    out, back = echoed(dialogue(ORDER), seconds, 15).T
    async with started(tmp_path, channels=[RTP]) as server:
        await send(server, packets(out, 1), packets(back, 2), speed=speed)
        assert server.statuses() == ["open"] and len(await server.transmissions()) == 1
        await server.site.service.journal.flush()
        kept = await server.site.service.read(lambda archive: archive.recordings(server.live.line.id))
        assert {(stretch.speaker, stretch.copy) for stretch in kept} == {("dispatcher", False), ("crew", True)}
        await send(server, packets(spoken(RIGHT, "crew"), 3))
        await server.settles("confirmed")


async def test_a_relay_of_an_order_is_no_readback(server):
    async with server.client("dispatcher") as dispatcher, server.client("crew") as crew:
        await talk(dispatcher, spoken(ORDER))
        await talk(crew, spoken(ORDER) / 4)
    await until(lambda: not server.live.intake.waiting)
    assert server.statuses() == ["open"] and len(await server.transmissions()) == 1


@pytest.mark.parametrize("in_the_order", [False, True])
async def test_the_loss_of_a_negations_packets_is_never_confirmed(tmp_path, nem, in_the_order):
    async with started(tmp_path, channels=[RTP]) as server:
        if not in_the_order:
            await send(server, packets(spoken(ORDER), 1))
        await send(server, packets(spoken(REFUSAL, "crew"), 1 if in_the_order else 2, nem))
        if in_the_order:
            await send(server, packets(spoken(RIGHT), 2))
        await server.settles("unverified")


async def test_the_loss_of_one_packet_is_marked_and_confirmed(tmp_path):
    async with started(tmp_path, channels=[RTP]) as server:
        await send(server, packets(spoken(ORDER), 1))
        await send(server, packets(spoken(RIGHT, "crew"), 2, slice(2 * RATE, 2 * RATE + 1)))
        await server.settles("confirmed")
        assert (await server.transmissions())[1]["marks"] == ["gaps"]


@pytest.mark.parametrize(
    ("options", "types"),
    [
        ("-c:a g722 -ar 16000", {}),
        ("-c:a pcm_s16be -ar 44100 -ac 2", {}),
        ("-c:a pcm_s16be -ar 16000 -payload_type 97", {97: "L16/16000"}),
    ],
)
async def test_wideband_rtp_from_ffmpeg(tmp_path, options, types):
    path = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE, stereo=False))
    async with started(tmp_path, channels=[RTP | {"payload_types": types}]) as server:
        target = "rtp://127.0.0.1:{0}?rtcpport={0}".format(server.site.channels.ports["rtp"])
        await run("ffmpeg", "-v", "error", "-readrate", 8, "-i", path, *options.split(), "-f", "rtp", target)
        await server.settles("mismatch")


def linear(samples, kind, size):
    data = np.frombuffer(to_pcm(samples), "<i2").astype(">i2").tobytes()
    pieces = (data[at : at + size] for at in range(0, len(data), size))
    return [packet(n, piece, kind, timestamp=n * size // 2) for n, piece in enumerate(pieces)]


@pytest.mark.parametrize("kind", [10, 11])
async def test_asterisks_linear_audio_is_heard_at_its_true_rate(tmp_path, kind):
    async with started(tmp_path, channels=[RTP]) as server:
        await send(server, linear(dialogue(ORDER, WRONG_PLACE, stereo=False), kind, 320))
        await server.settles("mismatch")


async def test_audio_that_cannot_be_of_its_type_is_a_fault(tmp_path):
    async with started(tmp_path, workers=0, channels=[RTP]) as server:
        await send(server, linear(silence(12, RATE), 10, 640), speed=1)
        assert "type 10 comes too slowly" in state(server).detail


async def test_an_unknown_payload_type_is_a_fault_and_dtmf_is_none(tmp_path):
    async with started(tmp_path, workers=0, channels=[RTP]) as server:
        await send(server, [packet(n, bytes(4), kind=101) for n in range(20)])
        assert state(server).state == "ok"
        await send(server, [packet(1, kind=111)])
        await until(lambda: state(server).state == "fault")
        assert "111" in state(server).detail and "payload_types" in state(server).detail


_IN_A_GROUP = """
import asyncio, pathlib, sys
from tests.channels.test_gateways import RTP, ORDER, packets, send, spoken, started, until
async def main():
    channel = RTP | {"listen": "239.255.7.7:0", "interface": "lo", "allow": ["0.0.0.0/0"]}
    async with started(pathlib.Path(sys.argv[1]), channels=[channel]) as server:
        await send(server, packets(spoken(ORDER), 1), host="239.255.7.7")
        print(*await until(server.statuses))
asyncio.run(main())
"""


def test_a_multicast_group_is_joined(tmp_path):
    """In a network namespace that has only loopback, so that no packet leaves the test."""
    alone = ["unshare", "-rn", "sh", "-c", 'ip link set lo up multicast on && ip route add 224/4 dev lo && "$@"', "-"]
    if subprocess.run([*alone, "true"], check=False).returncode:
        pytest.skip("this system gives no network namespaces")
    printed = subprocess.check_output([*alone, sys.executable, "-c", _IN_A_GROUP, tmp_path], text=True, timeout=120)
    assert printed.split() == ["open"]


async def test_a_burst_on_connecting_does_not_delay_a_deadline(server):
    quiet = hiss(60 * RATE, np.random.default_rng(0)) / 3000
    async with server.client("dispatcher") as dispatcher:
        await talk(dispatcher, np.concatenate([quiet, spoken(ORDER), quiet[:RATE]]))
    await until(server.statuses)
    (exchange,) = server.state.exchanges.values()
    assert exchange.due - server.live.clock.now() <= server.live.line.settings.readback_seconds + 0.5


async def upload(server, folder, text, speaker, at, *fields):
    path = saved(folder / f"{time.monotonic_ns()}.wav", spoken(text, speaker))
    own = f"key={server.key('channel')}", f"dateTime={int(at)}", f"source={1 + (speaker == 'crew')}", f"audio=@{path}"
    assert await curl(server, *own, *(fields or ["talkgroup=5"])) == TAKEN
    await until(lambda: not server.live.intake.waiting)


RDIO = {"type": "rdio", "callers": RTP["callers"]}


@pytest.mark.parametrize(("readback", "status"), [(RIGHT, "confirmed"), (WRONG_PLACE, "mismatch")])
async def test_a_readback_that_is_uploaded_before_its_order_is_judged(tmp_path, readback, status):
    async with started(tmp_path, channels=[RDIO]) as server:
        now = time.time()
        await upload(server, tmp_path, readback, "crew", now - 10)
        await upload(server, tmp_path, ORDER, "dispatcher", now - 19)
        await server.settles(status)
        before = server.state
    async with started(tmp_path, workers=0) as server:
        assert server.state.exchanges == before.exchanges


async def test_a_late_upload_of_an_old_authority_does_not_replace_a_newer_one(tmp_path):
    async with started(tmp_path, channels=[RDIO]) as server:
        now = time.time()
        for place, ago in ("Lenti", 20), ("Gutorfölde", 200):
            await upload(server, tmp_path, ORDER.replace("Gutorfölde", place), "dispatcher", now - ago)
            await upload(server, tmp_path, RIGHT.replace("Gutorfölde", place), "crew", now - ago + 9)
        await server.settles("confirmed", "confirmed")
        assert server.state.trains["9534"].authorities[-1].place == "Lenti"


async def test_patches_are_honoured_and_an_unwanted_talkgroup_is_answered_and_left(tmp_path):
    async with started(tmp_path, channels=[RDIO | {"talkgroup": "5"}]) as server:
        now = time.time()
        await upload(server, tmp_path, ORDER, "dispatcher", now - 20)
        await upload(server, tmp_path, WRONG_PLACE, "crew", now - 12, "talkgroup=6")
        await upload(server, tmp_path, RIGHT, "crew", now - 11, "talkgroup=6", "patches=[6,5]")
        await server.settles("confirmed")
        assert len(await server.transmissions()) == 2


@pytest.mark.parametrize("speakers", [("dispatcher", "crew"), ("", "")])
async def test_two_vosk_channels_of_one_name_stay_one_conversation_after_a_reconnect(tmp_path, speakers):
    ports = [free_port(), free_port()]
    channels = [
        {"type": "vosk", "name": "radio", "listen": f"127.0.0.1:{port}", "speaker": speaker}
        for port, speaker in zip(ports, speakers, strict=True)
    ]
    turns = (1, silence(0.1, RATE)), (0, spoken(ORDER)), (1, spoken(WRONG_PLACE, "crew"))
    async with started(tmp_path, channels=channels) as server, aiohttp.ClientSession() as session:
        for side, samples in turns:
            async with session.ws_connect(f"ws://127.0.0.1:{ports[side]}") as client:
                await client.send_bytes(to_pcm(samples))
                await client.receive_json()
                await client.send_str('{"eof": 1}')
                await client.receive_json()
        await server.settles("mismatch")
