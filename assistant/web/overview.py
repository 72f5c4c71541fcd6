"""How each line of a server stands, in a few counts."""

from collections import Counter

from pydantic import BaseModel, Field

from assistant.live.health import MILD, SERIOUS_FAULTS
from assistant.live.line import LiveLine
from assistant.phrasebook.book.schema import Severity
from assistant.web.alerting.escalation import is_grave

_MOST_NAMED = 5


class GraveAlert(BaseModel):
    id: str
    severity: Severity
    train: str
    name: dict[str, str] = Field(description="Of its kind, by language")
    is_acknowledged: bool


class LineSummary(BaseModel):
    id: str
    name: str
    trains: int = Field(description="Those that are under way")
    alerts: dict[Severity, int] = Field(description="Those that stand")
    grave: list[GraveAlert] = Field(description="The first five that are critical or worse, the unacknowledged first")
    is_failing: bool = Field(description="Vétel may miss something there, so no alert proves nothing")


def summary_of(live: LiveLine) -> LineSummary:
    line, state, now = live.line, live.ledger.committed, live.clock.now()
    standing = [alert for alert in state.alerts.values() if not alert.ended]
    grave = sorted(filter(is_grave, standing), key=lambda own: (bool(own.acknowledged_by), own.severity != "emergency"))
    is_deaf = any(health.status(now).state not in ("ok", *MILD) for health in live.channels)
    return LineSummary(
        id=line.id,
        name=line.name,
        trains=sum(train.is_under_way for train in state.trains.values()),
        alerts=Counter(alert.severity for alert in standing),
        grave=[
            GraveAlert(
                id=alert.id,
                severity=alert.severity,
                train=alert.train or "",
                name={language: line.label(alert.kind, language) for language in alert.text},
                is_acknowledged=bool(alert.acknowledged_by),
            )
            for alert in grave[:_MOST_NAMED]
        ],
        is_failing=is_deaf or not live.faults().keys().isdisjoint(SERIOUS_FAULTS),
    )
