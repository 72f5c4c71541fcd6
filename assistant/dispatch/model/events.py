"""What can happen on a line. The log of these events is the truth; all state follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from assistant.audio.stretch import Caller, Hole, Mark
from assistant.dispatch.model.timetable import Stop, Timetable
from assistant.language.words import Record, Transcript

Text = Annotated[str, Field(min_length=1, max_length=200)]


class _Event(Record):
    at: float  # Unix seconds, or seconds into a recording whose start is unknown


class Heard(_Event):
    type: Literal["heard"] = "heard"
    id: int
    end: float
    transcript: Transcript
    speaker: str = ""  # "" if the channel does not tell
    channel: str = ""  # exchanges never span two channels
    clocked: bool = True  # False if `at` is not the time of day
    marks: tuple[Mark, ...] = ()
    holes: tuple[Hole, ...] = ()
    resolution: float | None = None  # of `at`, in seconds; None if only the order of arrival is known
    voiceprint: str = ""  # where the channel does not tell the speaker
    caller: Caller | None = None

    @property
    def leeway(self) -> float:
        """How much later than `at` a typed row may have been spoken."""
        return (self.resolution or 0) if self.transcript.typed else 0


class Tick(_Event):
    """Time has passed. `busy` gives, by channel, the start of speech that has not been heard to its end yet."""

    type: Literal["tick"] = "tick"
    busy: dict[str, float] = {}


class InputEnded(_Event):
    type: Literal["input_ended"] = "input_ended"


class Escalated(_Event):
    """Nobody has acknowledged this alert in time, so the supervisors are told."""

    type: Literal["escalated"] = "escalated"
    alert: Text


class _Decision(_Event):
    by: str
    request: str = ""  # digests of its author's idempotency key and of what he sent, with a colon between them
    off_duty: bool = False  # its author is a person, and another had the shift


class Confirmed(_Decision):
    """`revision` is that of the exchange as the dispatcher saw it. Without one, it is the exchange as it stands."""

    type: Literal["confirmed"] = "confirmed"
    exchange: Text
    revision: str = ""


class ConfirmationUndone(_Decision):
    """It is as if the dispatcher had never confirmed the exchange."""

    type: Literal["confirmation_undone"] = "confirmation_undone"
    exchange: Text


class Rejected(_Decision):
    """The dispatcher has found the readback wrong."""

    type: Literal["rejected"] = "rejected"
    exchange: Text


class NewValue(Record):
    field: Text
    value: Annotated[str, Field(max_length=1000)]
    part: int = 0


class Corrected(_Decision):
    """`field` may also be `text` or `speaker`. `part` counts the messages of one transmission."""

    type: Literal["corrected"] = "corrected"
    transmission: int
    field: Text
    value: Annotated[str, Field(max_length=1000)]
    part: int = 0
    others: tuple[NewValue, ...] = ()  # all are corrected, or none


class Entered(_Decision):
    """A message that was not spoken on a recorded channel. It takes a transmission's number."""

    type: Literal["entered"] = "entered"
    id: int
    template: Text
    fields: dict[str, Text]


class EntryUndone(_Decision):
    """It is as if the dispatcher had never made the entry."""

    type: Literal["entry_undone"] = "entry_undone"
    transmission: int


class Withdrawn(_Decision):
    type: Literal["withdrawn"] = "withdrawn"
    train: Text


class SignedOn(_Decision):
    type: Literal["signed_on"] = "signed_on"
    train: Text


class Acknowledged(_Decision):
    type: Literal["acknowledged"] = "acknowledged"
    alert: Text


class AlertClosed(_Decision):
    type: Literal["alert_closed"] = "alert_closed"
    alert: Text
    closed_as: Literal["over", "false_alarm"]


class HandOverOffered(_Decision):
    type: Literal["hand_over_offered"] = "hand_over_offered"
    to: str  # "" takes the offer back, or declines it


class HandedOver(_Decision):
    type: Literal["handed_over"] = "handed_over"
    to: Text


class TimetableSet(_Decision):
    """`file_digest` is given if it comes from the file that the settings name."""

    type: Literal["timetable_set"] = "timetable_set"
    timetable: Timetable
    file_digest: str = ""


class TrainAdded(_Decision):
    type: Literal["train_added"] = "train_added"
    train: Text
    stops: tuple[Stop, ...] = ()
    day: date | None = None  # on which it sets out


class TrainCancelled(_Decision):
    type: Literal["train_cancelled"] = "train_cancelled"
    train: Text
    day: date | None = None


class RunEnded(_Decision):
    type: Literal["run_ended"] = "run_ended"
    train: Text


class OccurrenceEnded(_Decision):
    type: Literal["occurrence_ended"] = "occurrence_ended"
    occurrence: Text


class Released(_Decision):
    """With `up_to`, the claim's train has got to that place. `extent` is the claim's, as the dispatcher saw it."""

    type: Literal["released"] = "released"
    claim: Text
    reason: Text
    up_to: str = ""
    extent: tuple[str, ...] = ()


class ReleaseUndone(_Decision):
    """Whatever last freed this claim is taken back."""

    type: Literal["release_undone"] = "release_undone"
    claim: Text


Decision = (
    Confirmed | Corrected | Entered | Withdrawn | SignedOn | Acknowledged | HandedOver | TimetableSet | TrainAdded
    | TrainCancelled | RunEnded | OccurrenceEnded | ConfirmationUndone | Rejected | AlertClosed | HandOverOffered
    | Released | ReleaseUndone | EntryUndone
)  # fmt: skip
Event = Heard | Tick | InputEnded | Escalated | Decision
EVENTS: TypeAdapter[Event] = TypeAdapter(Annotated[Event, Field(discriminator="type")])


@dataclass(frozen=True)
class CorrectedWords:
    """All that has been corrected in one transmission."""

    values: Mapping[tuple[int, str], str]  # by part and field
    by: str
    at: float
    exchanges: frozenset[str] = frozenset()  # others than its own, whose tick rests on it
    is_undone: bool = False  # of an entry


Corrections = Mapping[int, CorrectedWords]  # by transmission
