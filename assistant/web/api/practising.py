"""Practice: reading aloud so that Vétel can learn a voice, and readback drills. Each person sees only their own."""

import asyncio

from aiohttp import web
from pydantic import BaseModel, Field

from assistant.audio.recording import MAX_RATE, MIN_RATE
from assistant.audio.samples import RATE, Samples, from_pcm, resample
from assistant.errors import CodedError
from assistant.learning.drills import Kind, Outcome
from assistant.learning.prompts import prompt_for
from assistant.learning.readings import Readings
from assistant.learning.takes import MOST_SECONDS
from assistant.live.practising.practice import Take
from assistant.phrasebook.line import Line
from assistant.web.api.personal import insist_on_no_hold
from assistant.web.audio_replies import WAV_ANSWERS, wav_reply
from assistant.web.refusals import Refused
from assistant.web.routing import ApiCall, Form, route

_SPEAKERS = ("dispatcher", "crew")
_UPLOAD_SECONDS = 30


class Standing(BaseModel):
    agreed: bool
    prompt: int = 0
    text: str = Field("", description="The sentence to read next")
    readings: int = 0
    seconds: float = 0
    drills: dict[str, dict[str, int]] = Field({}, description="By kind, how often each outcome came")
    channels: dict[str, str] = Field({}, description="Those set aside for practice, each with its fault if it has one")


class Recorded(Form):
    rate: int = Field(RATE, ge=MIN_RATE, le=MAX_RATE, description="Of the body, which is 16-bit little-endian audio")
    channel: str = Field("", max_length=40, description="In place of a body: wait for speech on this practice channel")


class OfPrompt(Form):
    prompt: int = Field(ge=0, le=10**6)


class RecordedPrompt(Recorded, OfPrompt):
    pass


class Wanted(Form):
    kind: Kind


class Begun(BaseModel):
    message: str = Field(description="For `catch`: the message whose readback is to be judged")


class Judgement(Form):
    right: bool


def _line(call: ApiCall) -> Line:
    if not call.live.line.lexicon.hungarian:
        raise CodedError("practice_needs_hungarian", "line")
    return call.live.line


async def _uploaded(call: ApiCall, rate: int) -> Samples:
    data = bytearray()
    try:
        async with asyncio.timeout(_UPLOAD_SECONDS):
            async for chunk in call.request.content.iter_any():
                data += chunk
                if max(len(data), call.request.content_length or 0) > 2 * rate * MOST_SECONDS:
                    raise Refused(413, "take_too_long", seconds=MOST_SECONDS)
    except TimeoutError as error:
        raise Refused(408, "take_too_slow") from error
    return await asyncio.to_thread(resample, from_pcm(bytes(data[: len(data) // 2 * 2])), rate, RATE)


async def _recording(call: ApiCall, query: Recorded) -> tuple[Samples, bool]:
    """With whether it came whole."""
    await call.service.practice.check_agreed(call.user.name)
    if not query.channel:
        return await _uploaded(call, query.rate), True
    if query.channel not in call.site.channels.for_practice:
        raise CodedError("no_such_practice_channel", "channel")
    return await call.site.channels.for_practice[query.channel].next_take(call.user.name)


@route("GET", "/api/v1/lines/{line}/practice", _SPEAKERS, in_shadow=True)
async def practice(call: ApiCall) -> Standing:
    """One's own practice so far, and the next sentence to read."""
    line, channels = _line(call), {name: own.health.fault for name, own in call.site.channels.for_practice.items()}

    def look(readings: Readings) -> Standing:
        if (reader := readings.reader(call.user.name)) is None:
            return Standing(agreed=False)
        return Standing(
            agreed=True,
            prompt=reader.next_prompt,
            text=prompt_for(line, reader.id, reader.next_prompt).text,
            readings=reader.readings,
            seconds=round(reader.seconds),
            drills=readings.drills(reader),
            channels=channels,
        )

    return await call.service.practice.use(look)


@route("POST", "/api/v1/practice/agreement", _SPEAKERS)
async def agree(call: ApiCall) -> None:
    """Agree that one's readings are kept and learnt from."""
    await call.service.practice.use(lambda readings: readings.agree(call.user.name))


@route("DELETE", "/api/v1/practice/agreement", _SPEAKERS)
async def withdraw_agreement(call: ApiCall) -> None:
    """Delete one's recordings and results, and take back the agreement."""
    await insist_on_no_hold(call, call.user.name)
    await call.service.practice.forget(call.user.name)


@route("POST", "/api/v1/lines/{line}/practice/take", _SPEAKERS, in_shadow=True, uploads=("application/octet-stream",))
async def take(call: ApiCall, query: RecordedPrompt) -> Take:
    """A reading of the prompt. It is kept only if it fits."""
    return await call.service.practice.take(call.user.name, _line(call), query.prompt, *await _recording(call, query))


@route("POST", "/api/v1/lines/{line}/practice/skip", _SPEAKERS, in_shadow=True)
async def skip(call: ApiCall, body: OfPrompt) -> None:
    """Go on to the next prompt."""
    await call.service.practice.skip(call.user.name, body.prompt)


@route("POST", "/api/v1/lines/{line}/practice/drill", _SPEAKERS, in_shadow=True)
async def begin_drill(call: ApiCall, body: Wanted) -> Begun:
    """Begin a drill: a message to read back, or a readback to judge."""
    task = await call.service.practice.new_task(call.user.name, _line(call), body.kind)
    return Begun(message=task.message if task.kind == "catch" else "")


@route("GET", "/api/v1/practice/drill/audio", _SPEAKERS, answers=WAV_ANSWERS)
async def drill_audio(call: ApiCall) -> web.Response:
    """What Vétel says in one's drill, as WAV."""
    return wav_reply(call.request, await call.service.practice.voice(call.user.name))


@route("POST", "/api/v1/practice/drill/readback", _SPEAKERS, uploads=("application/octet-stream",))
async def drill_readback(call: ApiCall, query: Recorded) -> Outcome:
    """Read the drill's message back."""
    call.service.practice.task(call.user.name, "read_back")
    return await call.service.practice.read_back(call.user.name, *await _recording(call, query))


@route("POST", "/api/v1/practice/drill/judgement", _SPEAKERS)
async def drill_judgement(call: ApiCall, body: Judgement) -> Outcome:
    """Say whether the drill's readback was right."""
    return await call.service.practice.call_it(call.user.name, body.right)
