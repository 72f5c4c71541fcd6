"""Push-to-talk over a link that stalls and breaks, with the real recogniser."""

import asyncio
import json
import random
from contextlib import AsyncExitStack

import aiohttp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.audio.samples import RATE, resample, to_pcm
from assistant.audio.stretch import Caller
from assistant.audio.voice_codecs import OPUS_RATE, AlawDecoder, OpusDecoder
from assistant.errors import VetelError
from assistant.live.recording import listeners
from assistant.live.talking import press
from tests import voices
from tests.dialogue import REDICS
from tests.servers import LINE_API, PATIENCE, started, until
from tests.web.phones.presses import ORDER, message_of, packets_of, reset, samples_of, seconds_of, speak

DERAILED = "Itt a kilencezer-ötszázharmincnégy, kisiklottunk Gutorfölde előtt."
STOP = "Állj, állj, azonnal álljon meg!"


@pytest.fixture
async def connect(server):
    keys = {role: server.site.accounts.add_key(role.title(), [role]) for role in ("crew", "dispatcher")}
    async with AsyncExitStack() as stack:
        session = await stack.enter_async_context(aiohttp.ClientSession(server.url))

        async def opened(role, route, /, **query):
            headers, query = {"Authorization": f"Bearer {keys[role]}"}, {"device": role, "codec": "opus"} | query
            return await stack.enter_async_context(
                session.ws_connect(f"{LINE_API}/{route}", params=query, headers=headers)
            )

        yield opened


async def key_down(server, connect, role="crew", **fields):
    socket = await connect(role, "talk", resumable="true", train="9534")
    await socket.send_json({"type": "press", "id": "one"} | fields)
    return socket, await message_of(socket, "received")


async def key_up(socket, **fields):
    await socket.send_json({"type": "release"} | fields)
    return await message_of(socket, "delivered")


async def has_all(server, packets):
    await until(lambda: any(own.frames == len(packets) for own in server.site.service.presses._watched))


def newest_recording(archive):
    """After how many there are."""
    recordings = archive.recordings(REDICS)
    return len(recordings), archive.pcm(recordings[-1].id)


def standing(server):
    return [alert for alert in server.state.alerts.values() if not alert.ended]


@pytest.mark.parametrize("codec", ["opus", "alaw", "pcm"])
@pytest.mark.parametrize("query", [{}, {"device": ""}], ids=["push-to-talk", "plain"])
async def test_a_readback_is_confirmed_in_each_codec(server, connect, codec, query):
    await server.type("dispatcher", ORDER)
    socket = await connect("crew", "talk", codec=codec, **query)
    await speak(server, socket, packets_of(samples_of(voices.RIGHT), codec))
    await socket.send_str("end")
    await message_of(socket, "heard")
    assert server.statuses() == ["confirmed"]


@pytest.mark.parametrize(("codec", "most"), [("opus", 32_000), ("alaw", 70_000)])
async def test_a_listener_gets_the_whole_voice_in_its_codec_within_its_rate(server, connect, codec, most):
    ear, samples = await connect("crew", "listen", codec=codec), samples_of(voices.ORDER, "dispatcher")
    await ear.receive_bytes()
    mouth = await connect("dispatcher", "talk", codec="pcm")
    await speak(server, mouth, packets_of(samples, "pcm"))
    await mouth.send_str("end")
    decoder, rate = (OpusDecoder(), OPUS_RATE) if codec == "opus" else (AlawDecoder(), 8000)
    pieces, size = [], 0
    async with asyncio.timeout(PATIENCE):
        while sum(map(len, pieces)) / rate < len(samples) / RATE:
            if frame := await ear.receive_bytes():
                pieces.append(decoder.read(frame[4:]))
                size += len(frame) + 78  # the headers, from the WebSocket's down to IP's
    heard = np.concatenate(pieces)
    assert 8 * size / (len(heard) / rate) <= most and heard.std() == pytest.approx(samples.std(), rel=0.25)


@pytest.mark.parametrize("share", [0.2, 0.35, 0.7])
async def test_a_press_goes_on_after_a_reset_as_one_transmission_at_its_true_time(server, connect, share):
    await server.type("dispatcher", ORDER)
    packets = packets_of(samples_of(voices.RIGHT))
    cut, began = round(share * len(packets)), server.live.clock.now()
    socket, _ = await key_down(server, connect)
    await speak(server, socket, packets[:cut])
    await has_all(server, packets[:cut])
    reset(socket)
    server.live.clock.skip(20)
    await asyncio.sleep(1.5)
    assert [(own.caller.train, own.stalled) for own in server.live.status().speaking] == [("9534", True)]
    socket, known = await key_down(server, connect, first=cut - 5)  # the last acknowledgement was lost
    for packet, _ in packets[cut - 5 :]:
        await socket.send_bytes(packet)
    await key_up(socket)
    _, readback = await server.transmissions()
    assert known["frames"] == cut and server.statuses() == ["confirmed"] and not server.state.alerts
    assert readback["at"] == pytest.approx(began, abs=0.5) and readback["marks"] == ["late"]
    assert readback["caller"] == {"account": "Crew", "is_key": True, "train": "9534", "device": "crew", "press": "one"}
    assert readback["speaker"] == "crew"


@pytest.mark.parametrize("seed", range(3))
async def test_any_resets_and_repeats_leave_the_very_same_recording(server, connect, seed):
    chance, packets, recordings = random.Random(seed), packets_of(samples_of(voices.RIGHT)), []
    for key, cuts in ("whole", []), ("broken", sorted(chance.choices(range(len(packets)), k=6))):
        socket, known = await key_down(server, connect, id=key)
        first = 0
        for cut in cuts:
            await speak(server, socket, packets[first:cut])
            if chance.random() < 0.7:  # or else the old socket lingers
                reset(socket)
            first = chance.randint(0, known["frames"])
            socket, known = await key_down(server, connect, id=key, first=first)
        await speak(server, socket, packets[first:])
        await key_up(socket)
        await server.site.service.journal.flush()
        recordings.append(await server.site.service.read(newest_recording))
        server.live.clock.skip(700)  # past where it would be taken for a copy
    assert recordings[0][1] == recordings[1][1] and [count for count, _ in recordings] == [1, 2]


async def test_a_whole_recording_in_one_frame_is_still_relayed(server, connect):
    ear, mouth = await connect("crew", "listen", codec="pcm"), await connect("dispatcher", "talk", codec="pcm")
    await ear.receive_bytes()
    await mouth.send_bytes(pcm := to_pcm(samples_of(voices.ORDER, "dispatcher")))
    async with asyncio.timeout(PATIENCE):
        while not (frame := await ear.receive_bytes()):
            pass
    assert len(frame) > 0.99 * len(pcm)


@given(st.lists(st.binary(max_size=200), max_size=5), st.sampled_from((1, 2)))
def test_any_bytes_are_at_most_120_ms_of_opus_or_are_refused_with_a_cause(packets, channels):
    decoder = OpusDecoder(channels)
    for packet in packets:
        try:
            samples = decoder.read(packet)
        except VetelError as error:
            assert "Opus packet" in str(error)
        else:
            assert len(samples) % channels == 0 and len(samples) <= 0.12 * OPUS_RATE * channels


async def test_a_press_that_is_sent_twice_counts_once(server, connect):
    packets = packets_of(samples_of(voices.RIGHT))
    for _ in range(2):
        socket, _ = await key_down(server, connect)
        await speak(server, socket, packets)
        await key_up(socket)
    assert len(await server.site.service.read(lambda archive: archive.recordings(server.live.line.id))) == 1


async def test_a_late_readback_does_not_confirm_an_order_that_was_given_after_it(server, connect):
    packets, began = packets_of(samples_of(voices.RIGHT)), server.live.clock.now()
    server.live.clock.skip(seconds_of(packets) + 2)
    await server.type("dispatcher", ORDER, resolution=0.3)
    socket, _ = await key_down(server, connect, at=began)
    await speak(server, socket, packets)
    await key_up(socket)
    assert not server.state.trains["9534"].may_move and "confirmed" not in server.statuses()


async def test_a_late_order_is_judged_and_is_played_to_nobody(server, connect):
    ear = await connect("crew", "listen", role="crew", receipts="true", train="9534")
    await message_of(ear, "clock")
    socket, _ = await key_down(server, connect, "dispatcher", at=server.live.clock.now() - 30)
    await speak(server, socket, packets_of(samples_of(voices.ORDER, "dispatcher")))
    await socket.send_json({"type": "release"})
    told = []
    while "over" not in told:
        told.append((message := await ear.receive_json(timeout=PATIENCE))["type"])  # a binary frame would raise
    await ear.send_json({"type": "played", "source": message["source"], "whole": True})
    delivered = await message_of(socket, "delivered")
    assert "broken" in told and delivered["hearers"] == [{"account": "Crew", "train": "9534", "heard": "part"}]
    assert server.state.trains["9534"].is_under_way


@pytest.mark.parametrize(
    ("listener", "heard"),
    [
        ("plays it", "whole"),
        ("drops some", "part"),
        ("is slow", "part"),
        ("comes late", "part"),
        ("is mute", "unknown"),
    ],
)
async def test_the_talker_is_told_who_heard_all_of_it(server, connect, monkeypatch, listener, heard):
    monkeypatch.setattr(press, "_RECEIPT_SECONDS", 0.5 if listener == "is mute" else PATIENCE)
    monkeypatch.setattr(listeners, "_STALE_SECONDS", -1 if listener == "is slow" else PATIENCE)
    packets, (socket, _) = packets_of(samples_of("Jó reggelt.")), await key_down(server, connect, "dispatcher")
    if listener == "comes late":
        await speak(server, socket, packets[:3])
        await has_all(server, packets[:3])
    ear = await connect("crew", "listen", role="crew", receipts="true")
    await message_of(ear, "clock")
    await speak(server, socket, packets)
    await socket.send_json({"type": "release"})
    source = (await message_of(ear, "over"))["source"]
    if listener != "is mute":
        await ear.send_json({"type": "played", "source": source, "whole": listener != "drops some"})
    assert [own["heard"] for own in (await message_of(socket, "delivered"))["hearers"]] == [heard]


@pytest.mark.parametrize("seconds", [0.2, 1.4])
async def test_a_reset_of_a_client_that_cannot_resume_alerts_with_who_it_was(server, connect, seconds):
    server.site.sign_ons.add("Crew", server.live.line.id, "9534", server.live.clock.now())
    socket, packets = await connect("crew", "talk"), packets_of(samples_of(DERAILED)[: round(seconds * RATE)])
    await speak(server, socket, packets)
    await has_all(server, packets)
    reset(socket)
    (alert,) = await until(lambda: [own for own in standing(server) if own.kind == "call_broken_off"])
    assert (alert.train, alert.severity) == ("9534", "critical") and "Crew (9534)" in alert.text["en"]


async def test_a_call_that_resumes_too_late_keeps_its_words_and_ends_its_alert(server, connect, monkeypatch):
    monkeypatch.setattr(press, "RESUME_SECONDS", 1)
    await server.type("dispatcher", ORDER)
    packets, (socket, _) = packets_of(samples_of(voices.RIGHT)), await key_down(server, connect)
    await speak(server, socket, packets[:25])
    await until(lambda: "call_broken_off" in [alert.kind for alert in standing(server)])
    await speak(server, socket, packets[25:])
    await key_up(socket)
    assert "Gutorfölde" in (await server.transmissions())[-1]["text"]
    assert "confirmed" not in server.statuses() and "call_broken_off" not in [own.kind for own in standing(server)]


async def test_a_tick_does_not_outlast_a_call_that_broke_off_after_it(server, connect):
    """The driver may have gone on to take it back."""
    await server.type("dispatcher", ORDER)
    socket, _ = await key_down(server, connect)
    await speak(server, socket, packets_of(np.pad(samples_of(voices.RIGHT), (0, 3 * RATE))))
    await server.settles("confirmed")
    await key_up(socket, whole=False)
    assert server.statuses() == ["unverified"]


@pytest.mark.parametrize("resumable", [True, False])
@pytest.mark.parametrize("share", [0.55, 0.9, 1])
async def test_a_stop_call_does_not_wait_for_the_rest_of_its_press(server, connect, monkeypatch, share, resumable):
    monkeypatch.setattr(press, "RESUME_SECONDS", 10 * PATIENCE)
    samples = samples_of(STOP, "dispatcher")[: -RATE // 4]
    socket = (await key_down(server, connect, "dispatcher"))[0] if resumable else await connect("dispatcher", "talk")
    await speak(server, socket, packets_of(samples[: round(share * len(samples))]))
    await until(lambda: "stop_call" in [alert.kind for alert in standing(server)])


@pytest.mark.parametrize(("text", "kind"), [("Állj!", "stop_call"), ("Vészhelyzet, vészhelyzet!", "emergency_call")])
async def test_an_alarm_whose_link_fails_at_its_last_sound_is_raised(server, connect, monkeypatch, text, kind):
    monkeypatch.setattr(press, "RESUME_SECONDS", 10 * PATIENCE)
    socket, _ = await key_down(server, connect, "dispatcher")
    await speak(server, socket, packets_of(samples_of(text, "dispatcher")[RATE // 4 : -RATE // 4]))
    await until(lambda: kind in [alert.kind for alert in standing(server)])


@pytest.mark.parametrize("how", ["the key slips", "the microphone drops out"])
async def test_a_refusal_whose_nem_was_never_sent_is_not_confirmed(server, connect, nem, how):
    await server.type("dispatcher", ORDER)
    refusal, began = voices.spoken(voices.REFUSAL, "crew"), server.live.clock.now()
    before, after = (
        packets_of(resample(own, voices.RATE, RATE), "pcm") for own in (refusal[: nem.start], refusal[nem.stop :])
    )
    socket = await connect("crew", "talk", resumable="true", codec="pcm")
    await socket.send_json({"type": "press", "id": "one", "at": began})
    await speak(server, socket, before)
    going_on = {"type": "press", "id": "one", "first": len(before), "at": began + nem.stop / voices.RATE}
    if how == "the key slips":
        await socket.send_json({"type": "release"})
        going_on |= {"id": "two", "first": 0}
    await socket.send_json(going_on)
    await speak(server, socket, after)
    await socket.send_json({"type": "release"})
    await message_of(socket, "delivered", id=going_on["id"])
    await until(lambda: not server.state.unfinished)
    assert "confirmed" not in server.statuses() and "jöhet" in (await server.transmissions())[-1]["text"]


@pytest.mark.parametrize("packets_before", [1, 8, 25])
async def test_an_order_that_stalls_is_not_played_late_even_if_its_client_cannot_resume(
    server, connect, packets_before
):
    ear, mouth = await connect("crew", "listen", receipts="true"), await connect("dispatcher", "talk")
    await message_of(ear, "clock")
    packets, began = packets_of(samples_of(voices.ORDER, "dispatcher")), server.live.clock.now()
    await speak(server, mouth, packets[:packets_before])
    await asyncio.sleep(1)
    server.live.clock.skip(3)
    for packet, _ in packets[packets_before:]:
        await mouth.send_bytes(packet)
    await mouth.send_str("end")
    played = 0
    while isinstance(data := (await ear.receive(timeout=PATIENCE)).data, bytes) or "over" not in data:
        played += isinstance(data, bytes)
    await message_of(mouth, "heard")
    (order,) = await server.transmissions()
    assert played <= packets_before + 1 and "late" in order["marks"] and order["at"] < began + 2


@pytest.mark.parametrize("query", [{}, {"device": ""}], ids=["push-to-talk", "plain"])
async def test_a_stall_inside_a_number_never_gives_another_train_as_sure(server, connect, query):
    for take, seconds in enumerate((2.2, 2.45, 2.7, 2.95)):
        samples, socket = samples_of(voices.ORDER, "dispatcher", take), await connect("dispatcher", "talk", **query)
        packets = packets_of(samples)
        cut = round(seconds / 0.06)
        await speak(server, socket, packets[:cut])
        await asyncio.sleep(1.3)
        await speak(server, socket, packets[cut:])
        await socket.send_str("end")
        await message_of(socket, "heard")
        server.live.clock.skip(5)
    parts = [part for said in await server.transmissions() for part in said["parts"] if "train" in part["fields"]]
    assert parts and {own["fields"]["train"] for own in parts if "train" not in own["doubtful"]} <= {"9534"}


async def test_a_number_that_a_late_microphone_has_clipped_is_not_called_wrong(server, connect):
    await server.type("dispatcher", ORDER)
    socket, _ = await key_down(server, connect, clipped=True)
    await speak(server, socket, packets_of(samples_of(voices.RIGHT.removeprefix("A kilencezer-"))[RATE // 4 :]))
    await key_up(socket)
    assert server.statuses() == ["unverified"]


@pytest.mark.parametrize(
    ("query", "frames", "words"),
    [
        ({}, [b"\xff"], "no valid Opus packet"),
        ({}, [to_pcm(np.zeros(1600, np.float32))], "no valid Opus packet"),
        ({}, [b"OggS" + bytes(40)], "no Ogg"),
        ({}, [bytes(9000)], "1 to 7680 bytes"),
        ({"resumable": "true"}, [b"\x08"], "send `press` first"),
        ({"resumable": "true"}, ["end"], "Invalid JSON"),
        ({"resumable": "true"}, ['{"type": "press", "id": "a", "at": 1.8e12}'], "at: it must lie within"),
        ({"resumable": "true"}, ['{"type": "press", "id": "a", "at": NaN}'], "at: "),
        ({"resumable": "true"}, ['{"type": "press", "id": "a"}', '{"type": "press", "id": "a", "first": 4}'], "first"),
    ],
)
async def test_a_malformed_frame_closes_its_own_socket_with_the_cause(server, connect, query, frames, words):
    other, bad = await connect("dispatcher", "talk"), await connect("crew", "talk", **query)
    for frame in frames:
        await (bad.send_bytes if isinstance(frame, bytes) else bad.send_str)(frame)
    while (message := await bad.receive(timeout=PATIENCE)).type == aiohttp.WSMsgType.TEXT:
        pass
    assert message.data == aiohttp.WSCloseCode.POLICY_VIOLATION and words in message.extra
    await speak(server, other, packets_of(samples_of(voices.ORDER, "dispatcher")))
    await other.send_str("end")
    await message_of(other, "heard")
    assert server.statuses() == ["open"] and not server.state.alerts


async def test_a_call_that_a_restart_cuts_keeps_both_halves_with_their_caller(tmp_path):
    packets, key = packets_of(samples_of(voices.RIGHT)), None
    for first, last in (0, 40), (40, None):
        async with started(tmp_path) as server:
            key = key or server.key("crew")
            async with aiohttp.ClientSession(server.url, headers={"Authorization": f"Bearer {key}"}) as client:
                socket = await client.ws_connect(f"{LINE_API}/talk?resumable=true&device=cab&codec=opus&train=9534")
                await socket.send_json({"type": "press", "id": "one", "first": first})
                await speak(server, socket, packets[first:last])
                await (has_all(server, packets[:last]) if last else key_up(socket))
            said = await server.transmissions()
    assert {own["caller"]["train"] for own in said} == {"9534"} and "broke_off" in said[1]["marks"]
    assert "Gutorfölde" in said[-1]["text"] and "gaps" in said[-1]["marks"]
    assert "call_broken_off" not in [alert.kind for alert in standing(server)]


async def test_a_call_that_a_crash_cuts_costs_its_callers_tick(tmp_path):
    caller = Caller(account="Szabó", train="9534")
    async with started(tmp_path) as server:
        await server.type("dispatcher", ORDER)
        await server.type("crew", "A 9534 számú vonat Gutorfölde állomásig jöhet. Szabó.", caller=caller)
        assert server.statuses() == ["confirmed"]
        about = {"format": 2, "at": server.live.clock.now() + 3, "speaker": "crew", "channel": "radio"}
    header = json.dumps(about | {"caller": caller.model_dump()}).encode()
    (tmp_path / "data/spool" / REDICS / "left.pcm").write_bytes(header + b"\n" + to_pcm(samples_of(voices.TALK)))
    async with started(tmp_path) as server:
        await until(lambda: "call_broken_off" in [alert.kind for alert in standing(server)])
        assert server.statuses() == ["unverified"]
