"""Play a recording into a running server, as a channel would, to test an installation."""

import asyncio
import os
import time
import uuid
from argparse import ArgumentParser, Namespace
from collections.abc import AsyncIterator
from pathlib import Path

import aiohttp

from assistant.audio.decoding import Loss
from assistant.audio.recording import Recording, mixed_down
from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.audio.voices import voices_in
from assistant.channels.audiosocket_frames import CALL_ID, HANG_UP, frame
from assistant.errors import VetelError
from assistant.live.settings import LOOPBACK, split_address

_CHUNK = RATE // 10


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("recording", type=Path, metavar="RECORDING")
    target = parser.add_mutually_exclusive_group(required=True)
    target.add_argument("--to", metavar="URL", help="the server's address; it needs --key")
    target.add_argument("--audiosocket", metavar="HOST:PORT", help="as one mono phone call")
    parser.add_argument(
        "--key", default=os.environ.get("VETEL_KEY"), help="an API key with the role channel (or VETEL_KEY)"
    )
    parser.add_argument("--line", help="needed if the server has several")
    parser.add_argument("--speaker", default="", help="who speaks in a mono recording")
    parser.add_argument("--fast", action="store_true", help="do not keep to real time")


async def _chunks(path: Path, parties: tuple[int, ...], fast: bool) -> AsyncIterator[Samples]:
    """With two `parties`, their channels are kept apart. Otherwise all are mixed down."""
    due = time.monotonic()
    for block in Recording(path).blocks():
        if isinstance(block, Loss):
            continue
        samples = block[:, parties] if len(parties) == 2 else mixed_down(block)
        for at in range(0, len(samples), _CHUNK):
            chunk = samples[at : at + _CHUNK]
            due += 0 if fast else len(chunk) / RATE
            await asyncio.sleep(max(0, due - time.monotonic()))
            yield chunk


async def _by_audiosocket(arguments: Namespace) -> None:
    reader, writer = await asyncio.open_connection(*split_address(arguments.audiosocket))
    replies = asyncio.create_task(reader.read())
    writer.write(frame(CALL_ID, uuid.uuid4().bytes))
    async for chunk in _chunks(arguments.recording, (), arguments.fast):
        writer.write(frame(0x12, to_pcm(chunk)))
        await writer.drain()
    writer.write(frame(HANG_UP))
    await replies
    writer.close()


def _address(text: str) -> str:
    """As it is copied from a browser, or as HOST:PORT, or a port alone."""
    text = text.strip().partition("#")[0].rstrip("/")
    if "://" in text:
        return text
    return f"http://{LOOPBACK}:{text.lstrip(':')}" if text.lstrip(":").isdecimal() else f"http://{text}"


async def _by_websocket(arguments: Namespace, parties: tuple[int, ...]) -> None:
    if not arguments.key:
        raise VetelError("give --key; `vetel user key NAME --role channel --data DIR` makes one")
    lines = f"{_address(arguments.to)}/api/v1/lines"
    async with aiohttp.ClientSession(
        headers={"Authorization": f"Bearer {arguments.key}"}, raise_for_status=True
    ) as session:
        async with session.get(lines) as reply:
            names = [line["id"] for line in (await reply.json())["lines"]]
        if (line := arguments.line or (names[0] if len(names) == 1 else None)) not in names:
            raise VetelError(f"--line must be one of {', '.join(names)}")
        query = {"rate": str(RATE), "stereo": str(len(parties) == 2), "speaker": arguments.speaker}
        async with session.ws_connect(f"{lines}/{line}/talk", params=query) as socket:
            reply_task = asyncio.create_task(socket.receive())  # it also answers the server's pings
            async for chunk in _chunks(arguments.recording, parties, arguments.fast):
                await socket.send_bytes(to_pcm(chunk))
            await socket.send_str("end")
            if (await reply_task).type != aiohttp.WSMsgType.TEXT:
                raise VetelError(f"{arguments.to}: the server closed the connection")


def run(arguments: Namespace) -> int:
    recording = Recording(arguments.recording)
    parties = voices_in(recording.blocks(), recording.channels).parties if recording.channels > 1 else ()
    try:
        asyncio.run(_by_audiosocket(arguments) if arguments.audiosocket else _by_websocket(arguments, parties))
    except aiohttp.ClientResponseError as error:
        advice = "check the key" if error.status in (401, 403) else "check the address, and whether it needs https://"
        raise VetelError(f"{arguments.to}: the server refused with status {error.status}; {advice}") from error
    except aiohttp.ServerDisconnectedError as error:
        raise VetelError(f"{arguments.to}: the server hung up; if it has a certificate, write https://") from error
    except (aiohttp.ClientError, OSError, ValueError) as error:
        raise VetelError(f"cannot send to {arguments.to or arguments.audiosocket}: {error}") from error
    print(f"Sent {arguments.recording}")
    return 0
