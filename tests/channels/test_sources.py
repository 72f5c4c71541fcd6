"""Each source, over loopback, with a real client where there is one."""

import asyncio
import json
import os
import random
import socket
import time
import uuid

import aiohttp
import numpy as np
import pytest
from aiohttp import web

from assistant.audio.g711 import encode_alaw
from assistant.audio.samples import silence, to_pcm
from assistant.channels.audiosocket_frames import CALL_ID, DTMF, HANG_UP, frame
from assistant.errors import VetelError
from tests.channels.test_parsers import packet
from tests.dialogue import REDICS
from tests.servers import LINE_API, started, talk, until, vetel
from tests.voices import ORDER, RATE, RIGHT, WRONG_PLACE, converted, dialogue, saved, spoken

ANY_PORT = "127.0.0.1:0"


async def run(*command):
    process = await asyncio.create_subprocess_exec(*map(str, command), stdout=asyncio.subprocess.PIPE)
    output, _ = await process.communicate()
    assert process.returncode == 0
    return output.decode()


async def call(port, samples, identity=None, piece=320):
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    pcm = to_pcm(samples)
    frames = [frame(CALL_ID, (identity or uuid.uuid4()).bytes), frame(DTMF, b"1")]
    data = b"".join([*frames, *(frame(0x10, pcm[at : at + 321]) for at in range(0, len(pcm), 321)), frame(HANG_UP)])
    for at in range(0, len(data), piece):  # so headers are split across reads
        writer.write(data[at : at + piece])
        await writer.drain()
    answer = await reader.read()
    writer.close()
    return answer


async def test_push_to_talk(server):
    async with server.client("dispatcher") as dispatcher, server.client("crew") as crew:
        await talk(dispatcher, spoken(ORDER))
        await talk(crew, spoken(WRONG_PLACE, "crew"))
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            await crew.ws_connect(f"{LINE_API}/talk?speaker=dispatcher")
    await server.settles("mismatch")
    assert [t["speaker"] for t in await server.transmissions()] == ["dispatcher", "crew"]


async def test_audiosocket_keeps_calls_apart_and_survives_a_bad_one(tmp_path, caplog):
    async with started(tmp_path, channels=[{"type": "audiosocket", "listen": ANY_PORT}]) as server:
        port = server.site.channels.ports["audiosocket"]
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(b"GET / HTTP/1.1\r\n\r\n")
        await reader.read()
        writer.close()
        assert "unknown frame type" in caplog.records[-1].reason
        answer = await call(port, dialogue(ORDER, WRONG_PLACE, stereo=False), piece=211)
        assert answer.startswith(frame(0x10, bytes(320)))
        await call(port, spoken(RIGHT, "crew"))
        await until(lambda: server.live.intake.recognised == 3)
        assert server.statuses()[0] == "mismatch"
        assert len({t["channel"] for t in await server.transmissions()}) == 2


async def test_audiosocket_joins_the_two_sides_of_a_call(tmp_path):
    channel = {"type": "audiosocket", "listen": ANY_PORT, "callers": {"dddddddd": "dispatcher", "cccccccc": "crew"}}
    async with started(tmp_path, channels=[channel]) as server:
        for prefix, audio in ("d", spoken(ORDER)), ("c", spoken(RIGHT, "crew")):
            await call(server.site.channels.ports["audiosocket"], audio, uuid.UUID(prefix * 8 + "0" * 24))
        await server.settles("confirmed")
        assert [t["speaker"] for t in await server.transmissions()] == ["dispatcher", "crew"]


async def test_an_address_outside_the_allow_list_is_turned_away(tmp_path, caplog):
    async with started(
        tmp_path, workers=0, channels=[{"type": "audiosocket", "listen": ANY_PORT, "allow": ["127.0.0.2"]}]
    ) as server:
        reader, writer = await asyncio.open_connection("127.0.0.1", server.site.channels.ports["audiosocket"])
        assert await reader.read() == b"" and "not allowed" in caplog.records[-1].reason
        writer.close()


async def test_a_listener_beyond_loopback_needs_an_allow_list(tmp_path):
    with pytest.raises(VetelError, match="needs `allow`"):
        async with started(tmp_path, channels=[{"type": "rtp", "listen": "0.0.0.0:0"}]):
            pass


@pytest.mark.parametrize("codec", ["pcm_alaw", "pcm_mulaw"])
async def test_rtp_from_ffmpeg(tmp_path, codec):
    path = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE, stereo=False))
    async with started(tmp_path, channels=[{"type": "rtp", "listen": ANY_PORT}]) as server:
        port = server.site.channels.ports["rtp"]
        await run(
            "ffmpeg",
            "-v",
            "error",
            "-readrate",
            "8",
            "-i",
            path,
            "-c:a",
            codec,
            "-f",
            "rtp",
            f"rtp://127.0.0.1:{port}?rtcpport={port}",
        )
        await server.settles("mismatch")


async def test_rtp_with_loss_and_reordering_keeps_its_length_and_marks_the_gaps(tmp_path):
    payload, chance = encode_alaw(spoken(ORDER)), random.Random(0)
    numbers = [n for n in range(len(payload) // 160) if n < 5 or chance.random() > 0.15]
    async with started(
        tmp_path, channels=[{"type": "rtp", "listen": ANY_PORT, "callers": {"7": "dispatcher"}}]
    ) as server:
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            sender.connect(("127.0.0.1", server.site.channels.ports["rtp"]))
            sender.send(b"junk")
            for n in sorted(numbers, key=lambda n: n + chance.uniform(0, 3)):
                sender.send(packet(65_500 + n, payload[n * 160 : n * 160 + 160]))
                await asyncio.sleep(0.003)
        await until(lambda: server.live.intake.recognised)  # the packets just stop
        (heard,) = await server.transmissions()
        assert (heard["speaker"], heard["marks"]) == ("dispatcher", ["gaps"])
        assert heard["end"] - heard["at"] == pytest.approx(len(payload) / RATE, abs=0.2)


async def test_a_pipe_from_ffmpeg_in_stereo(tmp_path):
    path = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE))
    os.mkfifo(tmp_path / "pipe")
    channel = {
        "type": "stream",
        "url": str(tmp_path / "pipe"),
        "format": "s16le",
        "stereo": True,
        "options": {"sample_rate": 8000, "ch_layout": "stereo"},
    }
    async with started(tmp_path, channels=[channel]) as server:
        await run("ffmpeg", "-v", "error", "-y", "-i", path, "-f", "s16le", tmp_path / "pipe")
        await server.settles("mismatch")
        await until(lambda: server.live.status().channels[0].state == "fault")  # the writer has gone


async def test_a_stream_url_is_tried_again_until_it_answers(tmp_path):
    audio = converted(
        saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE, stereo=False)), tmp_path / "a.mp3", "-b:a", "32k"
    ).read_bytes()
    replies = iter([web.Response(status=503), web.Response(body=audio)])

    async def serve(request):
        return next(replies, web.Response(status=404))

    runner = web.ServerRunner(web.Server(serve))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    async with started(
        tmp_path, channels=[{"type": "stream", "url": f"http://a:secret@127.0.0.1:{runner.addresses[0][1]}/radio"}]
    ) as server:
        await server.settles("mismatch")
        await until(lambda: "404" in server.live.status().channels[0].detail)
        assert "secret" not in server.live.status().model_dump_json()
    await runner.cleanup()


async def curl(server, *fields, headers=()):
    options = [part for flag, values in (("-F", fields), ("-H", headers)) for value in values for part in (flag, value)]
    reply = await run("curl", "-s", "--noproxy", "*", "-w", "%{http_code}", *options, f"{server.url}/api/call-upload")
    return int(reply[-3:]), reply[:-3].strip()


async def test_rdio_uploads_as_trunk_recorder_and_sdrtrunk_send_them(tmp_path):
    order = spoken(ORDER)
    both = converted(
        saved(tmp_path / "a.wav", np.concatenate([order, silence(0.1, RATE), spoken(WRONG_PLACE, "crew")])),
        tmp_path / "a.m4a",
    )
    again = converted(saved(tmp_path / "b.wav", spoken(RIGHT, "crew")), tmp_path / "b.mp3", "-b:a", "32k")
    sources = json.dumps([{"pos": 0, "src": 100}, {"pos": len(order) / RATE + 0.05, "src": 7}])
    async with started(tmp_path, channels=[{"type": "rdio", "callers": {"100": "dispatcher"}}]) as server:
        key, now = f"key={server.key('channel')}", int(time.time())
        assert await curl(server, key, "system=1", "test=1") == (417, "Incomplete call data: no talkgroup")
        assert await curl(server, key, "talkgroup=5") == (417, "Incomplete call data: no audio")
        assert (await curl(server, f"key={server.key('supervisor')}", "talkgroup=5", f"audio=@{both}"))[0] == 401
        assert (await curl(server, key, "talkgroup=5", "dateTime=1700000000", f"audio=@{both}"))[0] == 417
        assert (await curl(server, key, "talkgroup=5", f"dateTime={now}", f"audio=@{__file__}"))[0] == 417
        for _ in range(2):  # a client that retries
            fields = f"audio=@{both}", key, "system=1", "talkgroup=5", f"dateTime={now - 20}", f"sources={sources}"
            assert await curl(server, *fields) == (200, "Call imported successfully.")
        await server.settles("mismatch")
        assert (await curl(server, key, "talkgroup=5", "source=7", f"timestamp={(now - 6) * 1000}", f"audio=@{again}"))[
            0
        ] == 200
        await server.settles("confirmed")
        assert [t["speaker"] for t in await server.transmissions()] == ["dispatcher", "radio 7", "radio 7"]


async def test_sdrtrunks_probe_with_its_doubled_content_type(tmp_path):
    async with started(tmp_path, workers=0, channels=[{"type": "rdio"}]) as server:
        body = f'----b\r\nContent-Disposition: form-data; name="key"\r\n\r\n{server.key("channel")}\r\n----b--\r\n'
        head = "POST /api/call-upload HTTP/1.1\r\nHost: x\r\nConnection: close\r\n"
        head += "Content-Type: multipart/form-data; boundary=--b\r\nUser-Agent: sdrtrunk\r\n"
        reader, writer = await asyncio.open_connection("127.0.0.1", int(server.url.rpartition(":")[2]))
        writer.write(f"{head}Content-Type: audio/mpeg\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode())
        assert (await reader.read()).partition(b"\r\n\r\n")[2].startswith(b"Incomplete call data: no talkgroup")
        writer.close()


async def test_an_upload_past_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(bytes(21 * 1024 * 1024))
    async with started(tmp_path, workers=0, channels=[{"type": "rdio"}]) as server:
        assert (await curl(server, f"audio=@{tmp_path / 'big'}"))[0] == 413


async def test_a_watched_folder_takes_each_file_once_even_across_a_restart(tmp_path):
    channels = [{"type": "folder", "path": tmp_path / "drop"}]
    async with started(tmp_path, channels=channels) as server:
        await until(lambda: server.live.status().channels[0].state == "fault")
        data = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE)).read_bytes()
        (tmp_path / "drop").mkdir()
        with (tmp_path / "drop" / "a.wav").open("wb", buffering=0) as file:
            file.write(data[:100_000])
            await asyncio.sleep(2.5)  # long enough to seem finished
            file.write(data[100_000:])
        await server.settles("mismatch")
    async with started(tmp_path, channels=channels) as server:
        saved(tmp_path / "drop" / "b.wav", spoken("Jó napot, hallasz engem?"))
        await until(lambda: server.live.intake.recognised)
        assert len(await server.transmissions()) == 3


async def test_a_file_that_is_still_being_written_is_followed(tmp_path):
    data = bytearray(saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE)).read_bytes())
    data[40:44] = bytes(4)
    (tmp_path / "drop").mkdir()
    async with started(tmp_path, channels=[{"type": "folder", "path": tmp_path / "drop"}]) as server:
        with (tmp_path / "drop" / "a.wav").open("wb", buffering=0) as file:
            async with asyncio.timeout(40):
                while server.statuses() != ["mismatch"]:
                    file.write(data[:16_000] or bytes(16_000))
                    del data[:16_000]
                    await asyncio.sleep(0.2)
        assert len(await server.transmissions()) == 2


async def test_the_vosk_server_protocol(tmp_path):
    pcm = to_pcm(np.concatenate([spoken(ORDER), silence(1, RATE), spoken(RIGHT, "crew")]))
    async with (
        started(tmp_path, channels=[{"type": "vosk", "listen": ANY_PORT}]) as server,
        aiohttp.ClientSession() as session,
    ):
        url, replies = f"ws://127.0.0.1:{server.site.channels.ports['vosk']}", []
        async with session.ws_connect(url) as client:
            await client.send_str('{ "config" : { "sample_rate" : 8000.0, "words": true } }')
            for at in range(0, len(pcm), 3201):
                await client.send_bytes(pcm[at : at + 3201])
                replies.append(await client.receive_json())
            for command in '{"reset" : 1}', '{"eof":1}':
                await client.send_str(command)
                replies.append(await client.receive_json())
            assert (await client.receive()).type == aiohttp.WSMsgType.CLOSE
        order, readback, nothing = (reply for reply in replies if "partial" not in reply)
        assert (
            order["text"].startswith("vonatot nem indítok")
            and "gutorfölde" in readback["text"]
            and nothing == {"text": ""}
        )
        assert (
            set(readback["result"][0]) == {"conf", "start", "end", "word"}
            and readback["result"][0]["start"] > order["result"][-1]["end"]
        )
        async with session.ws_connect(url) as client:
            await client.send_json({"config": {"model": "another"}})
            assert "may not choose" in (await client.receive()).extra
        await server.settles("confirmed")


@pytest.mark.parametrize("by", ["websocket", "audiosocket"])
async def test_vetel_send(tmp_path, by):
    path = saved(tmp_path / "a.wav", dialogue(ORDER, WRONG_PLACE))
    async with started(tmp_path, channels=[{"type": "audiosocket", "listen": ANY_PORT, "line": REDICS}]) as server:
        targets = {
            "websocket": ["--to", server.url, "--key", server.key("channel")],
            "audiosocket": ["--audiosocket", server.site.channels.ports["audiosocket"]],
        }
        sent = await asyncio.to_thread(vetel, "send", path, "--fast", *targets[by])
        assert (sent.returncode, sent.stderr) == (0, "")
        await server.settles("mismatch")


async def test_a_call_that_a_restart_cut_off_is_told_of_once(tmp_path):
    channels = [{"type": "audiosocket", "listen": ANY_PORT, "callers": {"d0": "dispatcher", "c0": "crew"}}]
    async with started(tmp_path, workers=0, channels=channels) as server:
        port, writers = server.site.channels.ports["audiosocket"], []
        await call(port, spoken(ORDER))
        for prefix in "d0", "c0":
            writers.append((await asyncio.open_connection("127.0.0.1", port))[1])
            writers[-1].write(frame(CALL_ID, uuid.UUID(prefix + "1" * 30).bytes))
        await until(lambda: server.live.status().channels[0].calls == 2)
    for writer in writers:
        writer.close()
    for meant in ("interrupted", "1"), ("ok", ""):
        async with started(tmp_path, workers=0, channels=channels) as server:
            assert (server.live.status().channels[0].state, server.live.status().channels[0].detail) == meant


async def test_a_removed_key_says_nothing_more_on_its_open_socket(server):
    async with server.client("channel") as client, client.ws_connect(f"{LINE_API}/talk?rate=8000") as socket:
        await socket.send_bytes(bytes(3200))
        await until(lambda: server.live.feeds)
        server.site.accounts.remove(server.site.accounts.users()[-1].name)
        await socket.send_bytes(to_pcm(spoken(ORDER)))
        assert "no longer valid" in (await socket.receive()).extra
    await until(lambda: not server.live.feeds)
    assert not server.live.intake.waiting and not server.live.intake.recognised
