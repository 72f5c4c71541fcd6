"""The WebSocket on which a line is spoken into."""

import asyncio
import logging

from aiohttp import WebSocketError, WSCloseCode, WSMsgType, web
from pydantic import Field

from assistant.audio.recording import MAX_RATE, MIN_RATE
from assistant.audio.stretch import Caller
from assistant.audio.voice_codecs import Codec
from assistant.channels.pcm import MAX_CHUNK_BYTES, ProtocolError
from assistant.errors import CodedError, VetelError
from assistant.live.voice_messages import Delivered, Judged, KeyDown, KeyUp, OffAir, OnAir, Received, ServerTime
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.web.refusals import Refused
from assistant.web.routing import ApiCall, Form, Traffic, route
from assistant.web.sockets import Socket, open_socket
from assistant.web.speakers import Button, Microphone, Parting, PlainSource, ResumableButton, Speaker

_log = logging.getLogger(__name__)
_UNCHECKED_BYTES = 1600  # of audio between checks that the account still exists, which is 0.1 s of samples at 8 kHz
DEVICE = Field("", max_length=40, description="Any name for this client. It is not sent its own voice")
TRAIN = Field("", pattern=r"^((MRN )?[0-9]{1,6})?$", description="A crew's, if not the one that it signed on with")
CODEC: Codec = Field(
    "pcm", description="A frame holds 16-bit little-endian samples, one Opus packet, or A-law at 8 kHz"
)


class Talk(Form):
    rate: int = Field(16_000, ge=MIN_RATE, le=MAX_RATE, description="Of `pcm`")
    codec: Codec = CODEC
    stereo: bool = Field(False, description="The dispatcher is on the left")
    speaker: str = Field("", max_length=60, description="A person speaks as one of their own roles")
    channel: str = Field("radio", max_length=40, pattern=r"^[^/]+$")
    device: str = DEVICE
    train: str = TRAIN
    resumable: bool = Field(False, description="Each press is named and acknowledged. It needs `device`, and mono.")


def _speakers(call: ApiCall, query: Talk) -> tuple[str, ...]:
    if "channel" in call.user.roles:
        return (DISPATCHER, CREW) if query.stereo else (query.speaker,)
    speaker = query.speaker or (DISPATCHER if DISPATCHER in call.user.roles else CREW)
    if query.stereo or speaker not in call.user.roles & {DISPATCHER, CREW}:
        raise Refused(403, "speaks_in_anothers_role", "speaker")
    return (speaker,)


def check_channel(call: ApiCall, name: str) -> None:
    if name not in ("radio", *(health.name for health in call.live.channels)):
        raise CodedError("no_such_channel", "channel")


def train_of(call: ApiCall, role: str, named: str) -> str:
    if call.live.line.party(role) != CREW:
        return ""
    return named or call.signed_on_train


def _speaker_on(socket: Socket, call: ApiCall, query: Talk, parties: tuple[str, ...]) -> Speaker:
    def caller() -> Caller:
        train = train_of(call, parties[0], query.train)
        return Caller(account=call.user.name, is_key=call.user.is_key, train=train, device=query.device)

    microphone = Microphone(query.channel, parties, query.codec, query.rate, caller)
    if query.resumable:
        return ResumableButton(call, socket, microphone)
    return (Button if query.device and not query.stereo else PlainSource)(call, socket, microphone)


@route(
    "GET",
    "/api/v1/lines/{line}/talk",
    ("dispatcher", "crew", "channel"),
    in_shadow=True,
    traffic=Traffic(
        sends=(Judged, OnAir, OffAir, ServerTime, Received, Delivered),
        takes=(KeyDown, KeyUp),
        takes_audio="Samples, or one packet, as `codec` says",
    ),
)
async def talk(call: ApiCall, query: Talk) -> web.WebSocketResponse:
    """WebSocket: audio in binary frames.

    Any text frame means that the key is released; it is answered with `heard` once all before it has been judged.
    With a `device` it is push-to-talk: the voice is relayed, and the speaker is told `on_air` with the number of
    `listeners`, or `busy`, or `cut_off`. With `resumable`, the text frames are `press` and `release`, and the answers
    are `clock`, `received`, `heard` and `delivered`. A frame that cannot be read closes the socket with 1008 and why.
    """
    parties = _speakers(call, query)
    check_channel(call, query.channel)
    if query.resumable and (query.stereo or not query.device):
        raise CodedError("resuming_needs_a_device", "device")
    async with open_socket(call, MAX_CHUNK_BYTES) as socket:
        speaker, unchecked = _speaker_on(socket, call, query, parties), 0
        parting: Parting = "lost"
        try:
            async for message in socket:
                unchecked += len(message.data) if message.type == WSMsgType.BINARY else _UNCHECKED_BYTES
                if unchecked >= _UNCHECKED_BYTES:
                    unchecked = 0
                    if not call.is_still_signed_in:
                        raise ProtocolError("the account or key is no longer valid")
                if message.type == WSMsgType.BINARY:
                    await speaker.take_audio(message.data)
                    await asyncio.sleep(0)
                elif message.type == WSMsgType.TEXT:
                    await speaker.take_text(message.data)
                elif isinstance(message.data, WebSocketError):
                    raise ProtocolError(str(message.data))
                else:
                    raise ConnectionError(str(message.data))  # as when it has answered no ping
            if socket.close_code in (WSCloseCode.OK, 0):  # 0 is a close frame with no code
                parting = "hung_up"
        except (ProtocolError, VetelError, ConnectionError, TimeoutError) as error:
            _log.warning("connection ended", extra={"channel": query.channel, "reason": str(error)})
            if isinstance(error, ProtocolError | VetelError):
                parting = "refused"
                await socket.refuse(error)
        finally:
            speaker.leave(parting)
    return socket
