"""The records as clients get them, where that is not as they are stored."""

from functools import reduce
from operator import or_
from typing import Any, Literal

from pydantic import BaseModel, Field, create_model

from assistant.dispatch.model import views
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.records import (
    Alert,
    Answer,
    Duty,
    Exchange,
    Movement,
    Occurrence,
    Station,
    Train,
    TrainRun,
    Transmission,
)
from assistant.live.line import Status
from assistant.web.overview import LineSummary

Values = dict[str, str | bool]


def _view_of(record: type[BaseModel], without: set[str], **added: Any) -> Any:
    kept: dict[str, Any] = {n: (own.annotation, own) for n, own in record.model_fields.items() if n not in without}
    return create_model(f"{record.__name__}View", __doc__=record.__doc__, **kept, **added)


TransmissionView = _view_of(
    Transmission,
    set(),
    readable=(str, Field(description="The text as it is shown")),
    template=(str | None, Field(description="That of its first message. Null for speech that is no known message.")),
    fields=(Values, Field(description="Those of its first message")),
)
AnswerView = _view_of(Answer, {"agreed"}, party=(str, Field(description="Empty unless several posts must answer")))
ExchangeView = _view_of(
    Exchange,
    views.PRIVATE_FIELDS,
    template=(str, Field(description="That of its message")),
    fields=(Values, Field(description="Those of its message")),
    train=(str | None, ...),
    answers=(list[AnswerView], Field(description="The latest readback of each party")),  # type: ignore[valid-type]
    revision=(str, Field(description="It changes with the message and its readbacks")),
)
RECORDS: dict[str, Any] = {
    "trains": Train,
    "claims": Claim,
    "stations": Station,
    "exchanges": ExchangeView,
    "alerts": Alert,
    "movements": Movement,
    "duty": Duty,
    "runs": TrainRun,
    "occurrences": Occurrence,
    "transmissions": TransmissionView,
}
_TABLES: dict[str, Any] = {table: (dict[str, record], ...) for table, record in RECORDS.items()}  # type: ignore[valid-type]
LineTables: Any = create_model("LineTables", __doc__="Each table's records by their keys.", **_TABLES)


def _change_in(table: str) -> Any:
    record = RECORDS[table] | None, Field(description="Null if the row is gone")
    name: Any = Literal[table]
    return create_model(f"ChangeIn{table.title()}", table=(name, ...), key=(str, ...), record=record)


RowChange: Any = reduce(or_, map(_change_in, RECORDS))


class Snapshot(BaseModel):
    cursor: str
    tables: LineTables
    status: Status


class SnapshotMessage(BaseModel):
    """All of the line's state. It replaces whatever the client had."""

    type: Literal["snapshot"]
    cursor: str
    tables: LineTables


class ChangesMessage(BaseModel):
    """What has changed since the last cursor, in order."""

    type: Literal["changes"]
    cursor: str
    changes: list[RowChange]


class StatusMessage(BaseModel):
    """It comes at least once a second, and as a rule before the snapshot. Its absence means a lost connection."""

    type: Literal["status"] = "status"
    status: Status
    elsewhere: list[LineSummary] = Field([], description="For staff: their other lines that are critical or failing")


class Awake(BaseModel):
    """A dispatcher's client that has sent this counts as watching only for 15 seconds after the last one."""

    type: Literal["awake"]


class PastState(BaseModel):
    table: Literal["trains", "stations"]
    key: str
    at: float
    record: Train | Station | None = Field(description="A key that has its default value is left out")


class History(BaseModel):
    rows: list[PastState]
