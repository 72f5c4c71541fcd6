"""What a push says. It only ever restricts, so it holds nobody's words, no place, and no alert's own sentence."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal
from urllib.parse import urlencode

from pydantic import BaseModel, Field

from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.records import Alert, Duty, State
from assistant.dispatch.model.tables import AlertTable, ClaimTable
from assistant.phrasebook.book.schema import Severity
from assistant.phrasebook.line import Line

NoticeType = Literal[
    "alert", "escalation", "stop", "emergency", "conflict", "withdrawal", "wait", "relieved", "off_duty", "test"
]
_FRESH_SECONDS = 300  # for so long a withdrawal is news, though it has freed the track
_FOR_STAFF = ("alert", "escalation", "relieved", "off_duty")
_HOLDS: dict[str, NoticeType] = {"withdrawal": "withdrawal", "wait": "wait"}
# The title and the body, in Hungarian and in English.
_WORDS: dict[NoticeType, dict[str, tuple[str, str]]] = {
    "alert": {"hu": ("{kind}", "Nyissa meg a Vételt azonnal."), "en": ("{kind}", "Open Vétel at once.")},
    "escalation": {
        "hu": ("Senki sem nyugtázta: {kind}", "Hívja az irányítót."),
        "en": ("Nobody has acknowledged: {kind}", "Call the dispatcher."),
    },
    "stop": {
        "hu": ("ÁLLJ!", "Megállásra szólítás hangzott el. Álljon meg, és hívja az irányítót."),
        "en": ("STOP!", "A stop was called. Stop, and call the dispatcher."),
    },
    "emergency": {
        "hu": ("Vészhelyzet", "Álljon meg, és hívja az irányítót."),
        "en": ("Emergency", "Stop, and call the dispatcher."),
    },
    "conflict": {
        "hu": ("A szakasz foglalt", "Álljon meg, és hívja az irányítót."),
        "en": ("The section is claimed", "Stop, and call the dispatcher."),
    },
    "withdrawal": {
        "hu": ("Az engedélyt visszavonták", "Ne induljon el, és hívja az irányítót."),
        "en": ("Authority withdrawn", "Do not move, and call the dispatcher."),
    },
    "wait": {
        "hu": ("Várjon", "Ne induljon el, és hívja az irányítót."),
        "en": ("Wait", "Do not move, and call the dispatcher."),
    },
    "relieved": {
        "hu": ("Más vette át a szolgálatot", "Már nem Ön van szolgálatban, és nem Önt riasztja a Vétel."),
        "en": ("Somebody has taken the shift", "You are no longer on duty, and Vétel no longer alerts you."),
    },
    "off_duty": {
        "hu": ("Szolgálaton kívüli intézkedett", "Nézze meg a Vételben, ki mit tett."),
        "en": ("Somebody off duty has acted", "Open Vétel to see who did what."),
    },
    "test": {"hu": ("Próba", "Az értesítések ideérnek."), "en": ("Test", "Notifications reach this device.")},
}


class PushMessage(BaseModel):
    """The body of a push, once it is decrypted."""

    format: Literal[1] = 1
    type: NoticeType
    title: str
    body: str
    url: str = Field(description="What a tap opens, counted from the server's own address")
    tag: str = Field(description="The same for a push that is sent again")
    at: float
    line: str = ""
    train: str = ""
    alert: str = Field("", description="Its id")
    kind: str = Field("", description="The alert's")
    severity: Severity | None = None


@dataclass(frozen=True)
class Notice:
    type: NoticeType
    subject: str = ""  # the id of its alert, or the source of its hold
    train: str = ""

    def message(self, line: Line, state: State, language: str, now: float) -> PushMessage:
        alert, is_for_staff = state.alerts.get(self.subject), self.type in _FOR_STAFF
        title, body = _WORDS[self.type][language]
        title = title.format(kind=line.label(alert.kind, language) if alert else "")
        query = {"line": line.id, "alert": self.subject} if is_for_staff and alert else {"line": line.id}
        return PushMessage(
            type=self.type,
            title=" · ".join(filter(None, (self.train, title))),
            body=f"{body} ({line.name})",
            url=f"#{'now' if is_for_staff else 'cab'}?{urlencode(query)}",
            tag=f"{line.id}:{self.type}:{self.subject or self.train}",
            at=now,
            line=line.id,
            train=self.train,
            alert=alert.id if alert else "",
            kind=alert.kind if alert else "",
            severity=alert.severity if alert else None,
        )


def trial_message(language: str, now: float) -> PushMessage:
    title, body = _WORDS["test"][language]
    return PushMessage(type="test", title=title, body=body, url="#more", tag="test", at=now)


def for_staff(kind: NoticeType, alert: Alert) -> Notice:
    return Notice(kind, alert.id, alert.train or "")


def of_the_duty(state: State, account: str, now: float) -> Iterator[Notice]:
    """For whoever has lost the shift without offering it, or has it while another acts."""
    duty = state.duty.get("", Duty())
    if duty.was_taken and duty.previous == account and now - (duty.since or 0) < _FRESH_SECONDS:
        yield Notice("relieved", str(duty.since))
    if duty.holder(now) == account:
        since = max(now - _FRESH_SECONDS, duty.since or 0)
        fresh = takewhile(lambda own: (own.said or own.at) > since, reversed(state.movements.values()))
        yield from (Notice("off_duty", own.id, own.train) for own in fresh if own.kind == "off_duty")


def _holds(claims: list[Claim], now: float) -> Iterator[Notice]:
    """Of a path that no later authority has replaced."""
    given = max((claim.renewed for claim in claims if claim.is_live), default=0)
    for claim in claims:
        is_news = claim.held or any(release.at > now - _FRESH_SECONDS for release in claim.releases)
        if (hold := claim.terms.hold) and hold.why in _HOLDS and is_news and claim.renewed >= given:
            yield Notice(_HOLDS[hold.why], hold.source, claim.train)


def for_a_crew(state: State, number: str, now: float) -> Iterator[Notice]:
    for alert in AlertTable("alerts", state.alerts).alarms():
        if alert.kind == "stop_call" and alert.train in (number, None):
            yield Notice("stop", alert.id, number)
    if (train := state.trains.get(number)) is None:
        return
    if train.waits_for == "emergency" or train.waits_for == "conflict":
        yield Notice(train.waits_for, train=number)
    for hold in _holds(ClaimTable("claims", state.claims).ever_of_run(train.run), now):
        if hold.type != "wait" or train.waits_for != "stop":  # a stop call says as much
            yield hold
