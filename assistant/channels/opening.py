"""Opens the channels that the settings name."""

import os
from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path

from assistant.archive.chain import digest_of
from assistant.channels import audiosocket, folder, rtp, stream, vosk_protocol
from assistant.channels.calls import CallTaker
from assistant.channels.rdio import Talkgroup
from assistant.channels.siprec import listening as siprec
from assistant.errors import VetelError
from assistant.live.health import ChannelHealth
from assistant.live.line import LiveLine
from assistant.live.practising.practice_channel import PracticeChannel
from assistant.live.recording.feed import Receiver
from assistant.live.service import Service
from assistant.live.settings import AudioSocketChannel, Channel, RtpChannel, SiprecChannel, StreamChannel
from assistant.phrasebook.loader import line_id


@dataclass
class OpenChannels:
    talkgroups: list[Talkgroup] = field(default_factory=list)
    ports: dict[str, int] = field(default_factory=dict)  # by channel name
    for_practice: dict[str, PracticeChannel] = field(default_factory=dict)


def _line_of(channel: Channel, service: Service) -> LiveLine:
    if not channel.line and len(service.lines) == 1:
        return next(iter(service.lines.values()))
    if live := service.lines.get(line_id(Path(channel.line))):
        return live
    raise VetelError(f"channel {channel.name or channel.type}: `line` must be one of {', '.join(service.lines)}")


def _notes_of(channel: AudioSocketChannel | SiprecChannel, data: Path) -> Path:
    return data / "calls" / digest_of(channel.listen)[:12]


def _listen(
    channel: AudioSocketChannel | RtpChannel | StreamChannel, receiver: Receiver, health: ChannelHealth, data: Path
) -> AbstractAsyncContextManager[int | None]:
    match channel.type:
        case "audiosocket":
            return audiosocket.listen(channel, receiver, health, _notes_of(channel, data))
        case "rtp":
            return rtp.listen(channel, receiver, health)
        case "stream":
            return stream.listen(channel, receiver, health)


def _for_practice(name: str, service: Service, opened: OpenChannels) -> PracticeChannel:
    if sum(name == (other.name or other.type) for other in service.settings.channels) > 1 or name in ("", "radio"):
        raise VetelError("a practice channel needs a `name` that no other channel has")
    opened.for_practice[name] = PracticeChannel(name, service.clock)
    service.spawn(opened.for_practice[name].keep_time())
    return opened.for_practice[name]


def _open(channel: Channel, service: Service, opened: OpenChannels) -> AbstractAsyncContextManager[int | None]:
    if isinstance(channel, AudioSocketChannel | RtpChannel | StreamChannel) and channel.practice:
        own = _for_practice(channel.name, service, opened)
        return _listen(channel, own, own.health, service.settings.data)
    live = _line_of(channel, service)
    health = live.add_channel(channel.name or channel.type, channel.dead_seconds, getattr(channel, "delay_seconds", 0))
    match channel.type:
        case "audiosocket" | "rtp" | "stream":
            return _listen(channel, live, health, service.settings.data)
        case "siprec":
            return siprec.listen(channel, live, health, _notes_of(channel, service.settings.data))
        case "vosk":
            return vosk_protocol.listen(channel, live, health)
        case "folder":
            return folder.watch(channel, CallTaker(service, live, health))
        case "rdio":
            opened.talkgroups.append(Talkgroup(channel, CallTaker(service, live, health)))
            return nullcontext()


@asynccontextmanager
async def open_channels(service: Service) -> AsyncIterator[OpenChannels]:
    opened, taken = OpenChannels(), set[tuple[str, str, str]]()
    async with AsyncExitStack() as stack:
        for channel in service.settings.channels:
            if not channel.name and (channel.line, channel.type, channel.speaker) in taken:
                raise VetelError(
                    f"two {channel.type} channels need a `name`: the same one if they are one conversation"
                )
            taken.add((channel.line, channel.type, channel.speaker))
            try:
                if port := await stack.enter_async_context(_open(channel, service, opened)):
                    opened.ports[channel.name or channel.type] = port
            except OSError as error:
                raise VetelError(f"cannot listen on {getattr(channel, 'listen', '')}: {reason_of(error)}") from error
        yield opened


def reason_of(error: OSError) -> str:
    return os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
