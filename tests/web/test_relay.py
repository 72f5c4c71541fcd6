"""Push-to-talk carries the voice, and staff may listen to a channel."""

import asyncio
from contextlib import AsyncExitStack

import aiohttp
import numpy as np
import pytest

from assistant.archive import reading
from assistant.audio.samples import RATE, from_pcm, resample, to_pcm
from assistant.live.recording import listeners, relay
from tests import voices
from tests.dispatch.shifts import ORDER
from tests.servers import LINE_API, PATIENCE, started, until


@pytest.fixture
async def server(tmp_path, request, monkeypatch):
    monkeypatch.setattr(relay, "_SILENT_SECONDS", PATIENCE)
    async with started(tmp_path, workers=getattr(request, "param", 0)) as running:
        yield running


@pytest.fixture
async def connect(server):
    """Opens a WebSocket as someone with this role. A listener's first heartbeat shows that it is being served."""
    async with AsyncExitStack() as stack:

        async def opened(user, route, **query):
            client = await stack.enter_async_context(server.client(user))
            socket = await stack.enter_async_context(client.ws_connect(f"{LINE_API}/{route}", params=query))
            if route == "listen":
                assert await socket.receive_bytes(timeout=PATIENCE) == b""
            return socket

        yield opened


def tone(hertz):
    """Too short to be taken for speech."""
    return (0.3 * np.sin(2 * np.pi * hertz * np.arange(RATE // 10) / RATE)).astype(np.float32)


async def told(socket):
    async with asyncio.timeout(PATIENCE):  # the socket's own timeout starts anew with each ping
        return await socket.receive_json()


async def speak(socket, hertz):
    await socket.send_bytes(to_pcm(tone(hertz)))
    return await told(socket)


async def release(socket):
    await socket.send_str("end")
    assert await told(socket) == {"type": "heard"}


async def next_pitch(socket):
    """In hundreds of hertz, as the tones are."""
    async with asyncio.timeout(PATIENCE):
        while not (frame := await socket.receive_bytes()):
            pass
    samples = from_pcm(frame[4:])
    return round(np.abs(np.fft.rfft(samples)).argmax() * RATE / len(samples), -2)


async def test_each_hears_the_other_and_not_their_own_voice(connect):
    cab, desk = await connect("crew", "listen", device="cab"), await connect("dispatcher", "listen", device="desk")
    driver = await connect("crew", "talk", device="cab")
    await speak(driver, 500)
    await release(driver)
    await speak(await connect("dispatcher", "talk", device="desk"), 900)
    assert (await next_pitch(desk), await next_pitch(cab)) == (500, 900)


async def test_the_speaker_is_told_when_none_of_the_other_party_listens(server, connect):
    await connect("crew", "listen", role="crew", device="another cab")
    await connect("supervisor", "listen", device="office")
    driver = await connect("crew", "talk", device="cab")
    assert await speak(driver, 500) == {"type": "on_air", "listeners": 0}
    desk = await connect("dispatcher", "listen", role="dispatcher", device="desk")
    assert await speak(driver, 500) == {"type": "on_air", "listeners": 1}
    await desk.close()
    await until(lambda: len(server.site.sockets) == 3)
    assert await speak(driver, 500) == {"type": "on_air", "listeners": 0}


@pytest.mark.parametrize(("first", "second"), [("crew", "crew"), ("dispatcher", "crew"), ("dispatcher", "dispatcher")])
async def test_one_speaks_at_a_time(connect, first, second):
    office = await connect("supervisor", "listen")
    one, other = await connect(first, "talk", device="one"), await connect(second, "talk", device="other")
    await speak(one, 500)
    assert await speak(other, 700) == {"type": "busy"}
    await release(one)
    await other.send_bytes(to_pcm(tone(700)))  # the end of a sentence is not let through without its beginning
    await release(other)
    assert (await speak(other, 900))["type"] == "on_air"
    assert [await next_pitch(office), await next_pitch(office)] == [500, 900]


async def test_the_dispatcher_breaks_in(connect):
    cab = await connect("crew", "listen", role="crew", device="another cab")
    driver, dispatcher = await connect("crew", "talk", device="cab"), await connect("dispatcher", "talk", device="desk")
    await speak(driver, 500)
    assert await speak(dispatcher, 900) == {"type": "on_air", "listeners": 1}
    assert await speak(driver, 700) == {"type": "cut_off"}
    await dispatcher.send_bytes(to_pcm(tone(1100)))
    assert [await next_pitch(cab) for _ in range(3)] == [500, 900, 1100]


async def test_a_speaker_who_hangs_up_or_falls_silent_frees_the_channel(server, connect, monkeypatch):
    first, second, third = [await connect("crew", "talk", device=name) for name in "abc"]
    await speak(first, 500)
    await first.close()
    await until(lambda: len(server.site.sockets) == 2)
    assert (await speak(second, 500))["type"] == "on_air"
    monkeypatch.setattr(relay, "_SILENT_SECONDS", 0)
    assert (await speak(third, 500))["type"] == "on_air"


@pytest.mark.parametrize("server", [1], indirect=True)
@pytest.mark.parametrize("goes_on", [True, False], ids=["and speaks on", "and lets go"])
async def test_a_readback_that_is_broken_in_on_is_not_confirmed(server, connect, goes_on):
    """The driver may have been about to take it back."""
    await server.type("dispatcher", ORDER.replace("9537", "9534"))
    server.live.clock.skip(8)
    driver, dispatcher = await connect("crew", "talk", device="cab"), await connect("dispatcher", "talk", device="desk")
    speech = to_pcm(resample(voices.spoken(voices.RIGHT.removesuffix(" Szabó."), "crew"), voices.RATE, RATE))
    for at in range(0, len(speech), RATE):
        await driver.send_bytes(speech[at : at + RATE])
    await told(driver)
    await until(lambda: any(feed.sides.seconds > len(speech) / 2 / RATE - 0.1 for feed in server.live.feeds))
    await speak(dispatcher, 900)
    if goes_on:
        await driver.send_bytes(to_pcm(tone(500)))
    await driver.send_str("end")
    assert [await told(driver), await told(driver)] == [{"type": "cut_off"}, {"type": "heard"}]
    assert "confirmed" not in server.statuses() and len(await server.transmissions()) == 2


async def test_a_channel_reaches_only_those_who_chose_it_and_that_is_logged(server, connect):
    server.live.add_channel("phone")
    chief = await connect("supervisor", "listen", channel="phone")
    others = [await connect("crew", "listen"), await connect("dispatcher", "listen", channel="radio")]
    gateway = await connect("channel", "talk", channel="phone")
    await gateway.send_bytes(to_pcm(tone(500)))
    await release(gateway)
    await speak(await connect("dispatcher", "talk", device="desk"), 900)
    assert [await next_pitch(socket) for socket in (chief, *others)] == [500, 900, 900]
    log = await server.site.service.read(lambda archive: reading.access_log(archive, 9))
    assert [(entry["action"], entry["who"].split()[0]) for entry in log] == [
        ("listen", "dispatcher"),
        ("listen", "supervisor"),
    ]


@pytest.mark.parametrize(
    ("user", "query", "status"),
    [
        ("crew", {"channel": "radio"}, 403),
        ("crew", {"role": "dispatcher"}, 403),
        ("supervisor", {"role": "dispatcher"}, 403),
        ("administrator", {}, 403),
        ("channel", {}, 403),
        ("dispatcher", {"channel": "no such"}, 422),
    ],
)
async def test_who_may_not_listen(connect, user, query, status):
    with pytest.raises(aiohttp.WSServerHandshakeError) as refusal:
        await connect(user, "listen", **query)
    assert refusal.value.status == status


async def test_a_removed_account_hears_no_more(server, connect):
    socket = await connect("crew", "listen")
    server.site.accounts.remove(server.site.accounts.users()[0].name)
    async with asyncio.timeout(PATIENCE):
        assert {message.data async for message in socket} <= {b""}
    assert socket.closed


async def test_a_slow_listener_loses_the_oldest_sound():
    listener = listeners.Listener("crew", "cab")
    reception = listeners.Reception(listener, 0, None)
    for n in range(listeners.QUEUED_FRAMES + 1):
        listener.take(reception, listeners.RelayedFrame(bytes([n]), n, 1))
    assert await listener.next_to_send() == [bytes([1])]
