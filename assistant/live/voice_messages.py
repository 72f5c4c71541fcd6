"""The text frames of the `talk` and `listen` WebSockets."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from assistant.audio.stretch import Caller
from assistant.language.words import Record

Hearing = Literal["whole", "part", "unknown"]
PressState = Literal["new", "on_air", "late", "busy", "cut_off"]
_PRESS = "The `id` of the press"
_SOURCE = "The number that stands at the start of its binary frames"


class _Sent(Record):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class KeyDown(_Sent):
    """Begins a press, or goes on with one after a reconnection. The binary frames after it belong to it."""

    type: Literal["press"]
    id: str = Field(min_length=1, max_length=40, description="A new one for each press of this device")
    first: int = Field(0, ge=0, le=10**9, description="The number of the next binary frame, counted from 0")
    at: float | None = Field(None, description="When that frame's sound began, by the server's clock. Now, if null.")
    clipped: bool = Field(False, description="The microphone opened some time after the key was pressed")


class KeyUp(_Sent):
    """Ends the press. It is answered with `heard` and `delivered`."""

    type: Literal["release"]
    whole: bool = Field(True, description="False if the microphone failed while the key was down")


KeyMessage = Annotated[KeyDown | KeyUp, Field(discriminator="type")]


class Played(_Sent):
    """The receipt for a call, once all of it has been played or dropped."""

    type: Literal["played"]
    source: int = Field(description=_SOURCE)
    whole: bool


class ServerTime(Record):
    """It comes at once, and then each second."""

    type: Literal["clock"] = "clock"
    now: float


class OnAir(Record):
    """The voice is being relayed. It comes again when the number of listeners changes."""

    type: Literal["on_air"] = "on_air"
    listeners: int = Field(description="Those of the other party")


class OffAir(Record):
    """`busy`: somebody else is speaking. `cut_off`: another has taken the channel. The rest of the press is dropped."""

    type: Literal["busy", "cut_off"]


class Received(Record):
    """The frames before this number need not be kept."""

    type: Literal["received"] = "received"
    id: str = Field(description=_PRESS)
    frames: int
    state: PressState = Field(description="While it is `late`, the voice is judged and is played to nobody")
    listeners: int = Field(description="Those of the other party")


class Judged(Record):
    """All that was sent before the release has been judged."""

    type: Literal["heard"] = "heard"


class Hearer(Record):
    account: str
    train: str
    heard: Hearing = Field(description="It is `unknown` if the listener gave no receipt")


class Delivered(Record):
    """The last word on a press: it has been judged, and these of the other party listened to it."""

    type: Literal["delivered"] = "delivered"
    id: str = Field(description=_PRESS)
    hearers: tuple[Hearer, ...]


class VoiceFollows(Record):
    """The source's next binary frame was spoken `at`, and those after it follow with no gap."""

    type: Literal["voice"] = "voice"
    source: int = Field(description=_SOURCE)
    at: float
    caller: Caller | None = Field(description="Null for a channel")


class VoiceBroken(Record):
    """This listener has missed some of a call, or all of it."""

    type: Literal["broken"] = "broken"
    source: int = Field(description=_SOURCE)
    caller: Caller | None


class VoiceOver(Record):
    """The call has ended. Answer with `played`."""

    type: Literal["over"] = "over"
    source: int = Field(description=_SOURCE)
