"""A client of the `talk` and `listen` sockets, as an app would be."""

import asyncio

import numpy as np

from assistant.audio.samples import RATE, resample, silence
from assistant.audio.voice_codecs import ENCODERS
from tests import voices
from tests.servers import PATIENCE

ORDER = "Vonatot nem indítok, a 9534 számú vonat Gutorfölde állomásig jöhet. Kovács."


def samples_of(text, speaker="crew", take=0):
    speech = resample(voices.spoken(text, speaker, take), voices.RATE, RATE)
    return np.concatenate([silence(0.3), speech, silence(0.3)])


def packets_of(samples, codec="opus"):
    encoder, size = ENCODERS[codec](), RATE // 10
    pieces = [samples[at : at + size] for at in range(0, len(samples), size)]
    return [packet for n, own in enumerate(pieces, 1) for packet in encoder.packets(own, last=n == len(pieces))]


def seconds_of(packets):
    return sum(seconds for _, seconds in packets)


async def speak(server, socket, packets):
    """As fast as it can, with the server's clock moved on as if it were spoken."""
    for packet, seconds in packets:
        server.live.clock.skip(seconds)
        await socket.send_bytes(packet)
        await asyncio.sleep(0.003)


async def message_of(socket, kind, **wanted):
    async with asyncio.timeout(PATIENCE):
        async for message in socket:
            found = message.json() if isinstance(message.data, str) else {}
            if found.get("type") == kind and wanted.items() <= found.items():
                return found
    raise AssertionError(f"the socket closed with {socket.close_code}")


def reset(socket):
    socket._response.connection.transport.abort()
