"""The WebSocket on which a line's voices are heard."""

import asyncio

from aiohttp import web
from pydantic import Field, TypeAdapter

from assistant.audio.voice_codecs import Codec
from assistant.live.recording.listeners import Listener
from assistant.live.voice_messages import Played, ServerTime, VoiceBroken, VoiceFollows, VoiceOver
from assistant.phrasebook.line import CREW, DISPATCHER
from assistant.web.api.talking import CODEC, DEVICE, TRAIN, check_channel, train_of
from assistant.web.refusals import Refused
from assistant.web.routing import STAFF, ApiCall, Form, Traffic, route
from assistant.web.sockets import Socket, open_socket, parsed, read_texts, until_one_ends

_BEAT_SECONDS = 1
_RECEIPTS = TypeAdapter(Played)


class Listen(Form):
    role: str = Field("", max_length=60, description="dispatcher or crew: as whom speakers are told that one listens")
    channel: str = Field("", max_length=40, description="For staff: a channel to hear besides push-to-talk")
    device: str = DEVICE
    train: str = TRAIN
    codec: Codec = CODEC
    receipts: bool = Field(False, description="Send the text frames too, and take a receipt for each call")


async def _admit(call: ApiCall, query: Listen) -> None:
    if query.role and query.role not in call.user.roles & {DISPATCHER, CREW}:
        raise Refused(403, "listens_in_anothers_role", "role")
    if query.channel:
        if call.user.roles.isdisjoint(STAFF):
            raise Refused(403, "channel_is_for_staff", "channel")
        check_channel(call, query.channel)
        await call.log_access("listen", f"{call.live.line.id} {query.channel}", call.live.line.id)


@route(
    "GET",
    "/api/v1/lines/{line}/listen",
    (*STAFF, "crew"),
    in_shadow=True,
    traffic=Traffic(
        sends=(ServerTime, VoiceFollows, VoiceBroken, VoiceOver),
        takes=(Played,),
        sends_audio="The number of its source in 32 bits, little-endian, and then one packet. Or empty, each second.",
    ),
)
async def listen(call: ApiCall, query: Listen) -> web.WebSocketResponse:
    """WebSocket: voices as they are spoken, and an empty frame each second. Listening to a channel is logged."""
    live = call.live
    await _admit(call, query)
    train = train_of(call, query.role, query.train)
    listener = Listener(query.role, query.device, query.channel, query.codec, call.user.name, train, query.receipts)

    async def carry(socket: Socket) -> None:
        while True:
            for message in await listener.next_to_send():
                await socket.tell(message)

    async def while_signed_in(socket: Socket) -> None:
        while call.is_still_signed_in:
            await socket.tell(ServerTime(now=live.clock.now()) if query.receipts else b"")
            await asyncio.sleep(_BEAT_SECONDS)

    def take_receipt(text: str) -> None:
        receipt = parsed(_RECEIPTS, text)
        listener.note_receipt(receipt.source, receipt.whole)

    async with open_socket(call) as socket:
        with live.relay.listening(listener):
            reading = read_texts(socket, take_receipt if query.receipts else None)
            await until_one_ends(call, reading, while_signed_in(socket), carry(socket))
    return socket
