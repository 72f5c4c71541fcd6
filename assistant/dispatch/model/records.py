"""What is known about a line, as immutable records."""

import hashlib
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Literal, NamedTuple

from pydantic import Field

from assistant.audio.stretch import Caller, Hole, Mark
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.timetable import Stop, Timetable
from assistant.language.words import Record, Word
from assistant.phrasebook.book.schema import Severity
from assistant.phrasebook.messages.message import Message

SHIFT_SECONDS = 13 * 3600  # the longest that a shift is taken to last
ExchangeStatus = Literal["open", "confirmed", "mismatch", "incomplete", "missing", "unverified", "superseded"]
OccurrenceKind = Literal[
    "possession", "points_care", "breakdown", "divided", "runaway", "fog", "fault", "speed_restriction", "keys_lent"
]
TimerKind = Literal[
    "readback", "continuation", "arrival", "shunting", "keys", "work", "crossing", "day", "closing", "permission"
]  # fmt: skip
WaitsFor = Literal[
    "", "stop", "emergency", "conflict", "authority", "hold", "readback", "condition", "time", "consent", "expired"
]  # fmt: skip


class Part(Record):
    """One message within a transmission."""

    role: Literal["message", "readback", "repeat"]
    template: str
    fields: dict[str, str | bool]
    spans: dict[str, tuple[int, int]] = Field({}, description="Each field's words")
    doubtful: tuple[str, ...] = ()
    exchange: str | None = None


class Transmission(Record):
    id: int
    at: float
    end: float
    channel: str = ""
    speaker: str = ""
    caller: Caller | None = Field(None, description="Who spoke, if it was by push-to-talk")
    text: str = ""
    words: tuple[Word, ...] = ()
    written: tuple[str, ...] = Field((), description="For speech: each word as it is shown, or empty inside a figure")
    parts: tuple[Part, ...] = ()
    spoken: bool = Field(False, description="It has audio")
    marks: tuple[Mark, ...] = ()
    holes: tuple[Hole, ...] = Field((), description="Where a word may have been said and not heard")
    entered_by: str = ""
    undone_by: str = Field("", description="Who has undone this entry, which now counts for nothing")
    corrections: dict[str, str] = Field({}, description="By field; `words` stay as they were heard")
    machine_text: str = Field("", description="Free speech as the second model wrote it. No rule reads it.")

    def shown(self) -> list["Shown"]:
        """What a reader sees. A figure is clear only if all its words are."""
        texts = self.written or [word.text for word in self.words]
        starts = [at for at, text in enumerate(texts) if text]
        return [
            Shown(texts[a], range(a, b), self.words[a].sounded_out, all(word.clear for word in self.words[a:b]))
            for a, b in pairwise([*starts, len(texts)])
        ]


class Shown(NamedTuple):
    text: str
    words: range
    sounded_out: bool
    clear: bool


class Authority(Record):
    """A train's claim on a path, as its record shows it. Positions count the line's places."""

    exchange: str = Field(description="Empty for a stretch that the train entered with no authority")
    claim: str = Field("", description="The id of its claim")
    origin: int = Field(description="Where what it still claims begins")
    to: int = Field(description="Where it ends")
    route: tuple[int, ...] = Field((), description="Every place from `origin` to `to`")
    direction: int = Field(description="1 is that of even trains, and -1 the other")
    place: str = Field(description="The name of its limit")
    limit: str = Field("station", description="`station`, or `signal` for that station's check signal")
    opposing_train: str = Field("", description="The train that it names or awaits")
    at: float = Field(description="When it was given")
    leaves: float | None = Field(None, description="The time of departure that was asked for")
    leave_by: float | None = Field(None, description="When it expires, unless the train has left")
    not_before: float | None = Field(None, description="The earliest time of departure")
    confirmed: bool = Field(False, description="It was read back rightly, or confirmed by hand")
    departed: bool = Field(False, description="The train may have left")
    spent: bool = Field(False, description="It permits no more movement, though it may still claim a section")
    hold: Literal["", "wait", "withdrawal"] = Field("", description="Why it is spent early")
    removed_place: str = Field("", description="Its limit, which the line's file no longer has")


class Request(Record):
    at: float = Field(description="When it was made")
    place: str = Field(description="How far the train asks to go")
    time: float | None = Field(description="When it means to leave")
    party: str = Field(description="Who asked")
    last_train: str = Field("", description="Which it named as being in already")


class Consent(Record):
    giver: str = Field(description="Empty if the channel does not tell from which place it came")
    exchange: str = Field("", description="In which it was given")
    ends: tuple[str, ...] = Field((), description="From where and to where, if it says")


class Train(Record):
    """`may_move`, `waits_for`, `authorities` and `consents` are derived after each event, and are only for reading."""

    number: str = Field(description="As it is spoken")
    run: str = Field("", description="The key of its claims, for numbers recur daily")
    last: float = Field(description="When it was last heard of")
    may_move: bool = Field(False, description="The one answer to whether it may move")
    waits_for: WaitsFor = Field("authority", description="Why it may not move. Empty if it may.")
    position: str = Field("", description="The place where it was last known to be")
    at_signal: bool = Field(False, description="It stands at that station's check signal")
    moving: bool = Field(False, description="It has left its position")
    shut_in: bool = Field(False, description="It stands clear of the running line")
    elsewhere: bool = Field(False, description="Its authority is on another line")
    stopped_at: str = Field("", description="Chainage of an unplanned stop")
    authorities: tuple[Authority, ...] = Field((), description="Its claims on a path, the oldest first")
    request: Request | None = Field(None, description="Its request for line clear, until that is granted")
    consents: tuple[str, ...] = Field((), description="The places that have consented to its run")
    consents_given: tuple[Consent, ...] = Field((), description="The same, each with what it was given for")
    is_relief: bool = Field(False, description="It was spoken of as going to a failed train")
    announced: float | None = Field(None, description="Time of its departure notice")
    length: str = Field("", description="As it was reported")
    phone: str = Field("", description="Its crew's number, as it was reported")
    came: int = Field(0, description="The direction in which it came in: 1, -1, or 0 if unknown")
    aside: bool = Field(False, description="It has moved off the track that it came in on")
    failed_signal: str = Field(
        "", description="The station whose check signal it found red or dark, until the points are checked"
    )
    left: float | None = Field(None, description="When it left, or was to")
    due: float | None = Field(None, description="When it can be at the end of its authority")
    arrived: float | None = Field(None, description="When it was last reported in")
    delay: int | None = Field(None, description="Minutes behind the timetable")
    told_of: tuple[str, ...] = Field((), description="The other trains that were named to it")
    changed_crossings: tuple[str, ...] = Field((), description="The trains that it meets otherwise than planned")

    @property
    def under_way(self) -> list[Authority]:
        """The authorities by which it claims a stretch of line."""
        return [authority for authority in self.authorities if authority.origin != authority.to]

    @property
    def is_under_way(self) -> bool:
        return bool(self.under_way)


class TrainRun(Record):
    """A train of the timetable on one day, or an extra one."""

    id: str
    train: str
    day: date
    at: float
    end: float
    stops: tuple[Stop, ...] = ()
    change: Literal["", "extra", "cancelled"] = ""
    by: str = Field("", description="Who made the change")


class Plan(Record):
    timetable: Timetable | None = None
    since: float | None = None
    by: str = ""
    file_digest: str = ""  # of the file that the settings name, as it was last taken in


class LastTrain(Record):
    """The last train over a section."""

    train: str
    direction: int
    at: float


class Ending(Record):
    at: float
    how: Literal["reported", "replaced", "by_hand"]
    by: str = ""
    exchange: str = ""


class Occurrence(Record):
    """Something that stands until somebody ends it. Its words are those of its transmission."""

    id: str
    kind: OccurrenceKind
    at: float
    transmission: int
    exchange: str = ""
    party: str = ""
    name: str = ""
    subject: str = Field("", description="Of a fault: the equipment")
    train: str = ""
    places: tuple[str, ...] = ()
    chainage: str = ""
    speed: str = ""
    since: float | None = None
    until: float | None = None
    ended: Ending | None = None


class Station(Record):
    """`keys_out` and `keys_for` are derived from the claims."""

    name: str
    keys_out: bool = False
    keys_for: str = ""
    shunting: dict[str, float | None] = Field({}, description="By train: until when")


class Reason(Record):
    """Why an exchange has its status: the name of a rule, and the words that the rule rests on."""

    rule: str
    words: str = ""


class Answer(Record):
    """The latest readback of one party."""

    status: ExchangeStatus
    transmission: int
    at: float
    end: float = 0
    fields: dict[str, str | bool]
    agreed: frozenset[str] = Field(frozenset(), description="Fields repeated rightly so far")
    reason: Reason = Reason(rule="stored")
    stands_at: str = Field("", description="Where it says that the train is")


class Exchange(Record):
    id: str
    at: float
    end: float = Field(description="Of the message, or of its latest repeat")
    last: float  # end of its latest transmission
    resolution: float | None = None  # of `end`, as in `Heard`
    channel: str
    sender: str
    kind: str
    message: Message
    transmissions: tuple[int, ...]
    status: ExchangeStatus = "open"
    reason: Reason = Field(Reason(rule="stored"), description="Earlier releases gave none")
    addressee: str = Field("", description="The party that asked for it")
    hearer: str = ""  # the party that read it back last
    rejected: bool = False  # the sender has objected, and not yet said it again
    held_back: Reason | None = None  # why a report frees nothing
    before: Train | Station | None = None  # as it was until this freed it, in case it is taken back
    suspended: bool = False  # a report whose readback was rejected by hand: it frees nothing until it is confirmed
    due: float | None = None
    answers: dict[str, Answer] = {}  # by post for an order to several posts, else under ""
    posts: tuple[str, ...] = Field((), description="Who must each repeat it")
    alerts: tuple[str, ...] = ()
    senders_turn: bool = False
    spelt: bool = False  # the message was typed, so its name tells one speaker from another
    voiceprint: str = ""  # of its sender
    caller: Caller | None = None  # likewise
    confirmed_by: str = ""
    amended_by: str = Field("", description="Who last corrected any of its words")
    amended_at: float | None = None
    say: str = Field("", description="The message in its prescribed wording")

    @property
    def is_vouched_for(self) -> bool:
        """A person has confirmed it or entered it. Correcting its words is less than that."""
        return bool(self.confirmed_by) and self.reason.rule != "amended_by_hand"

    @property
    def revision(self) -> str:
        """Names the message and its readbacks as they stand. A confirmation belongs to one revision."""
        answers = [(answer.transmission, sorted(answer.fields.items())) for answer in self.answers.values()]
        content = self.message.template, sorted(self.message.plain().items()), answers, self.amended_at
        return hashlib.sha256(repr(content).encode()).hexdigest()[:12]

    @property
    def train(self) -> str:
        return self.message.get("train")

    @property
    def place(self) -> str:
        return self.message.get("place")

    @property
    def limit(self) -> str:
        return self.message.get("limit") or "station"

    @property
    def settled(self) -> bool:
        return self.status in ("confirmed", "superseded")


class Alert(Record):
    id: str
    kind: str
    rule: str = Field("", description="Several rules may raise one kind")
    severity: Severity
    at: float
    text: dict[str, str] = Field(description="By language")
    section: str = ""
    say: str = Field("", description="The words to say next")
    train: str | None = None
    field: str | None = None
    transmission: int | None = None
    exchange: str | None = None
    party: str = ""
    expected: str = ""
    heard: str = ""
    ended: Literal["", "resolved", "retracted"] = ""
    ended_at: float | None = None
    acknowledged_by: str = ""
    escalated_at: float | None = Field(
        None, description="When the supervisors were told that nobody had acknowledged it"
    )
    closed_as: Literal["", "noted", "over", "false_alarm"] = Field("", description="If a person ended it")
    closed_by: str = ""
    others: tuple[str, ...] = Field((), description="The other trains that it concerns")
    place: str = ""
    occurrence: str = ""
    under: str | None = Field(None, description="The alert whose consequence it is")
    claims: tuple[str, ...] = Field((), description="Those that it is about; of a conflict, first the later one")
    silent: bool = Field(False, description="It is shown, and makes no sound")
    silenced: bool = Field(False, description="It was closed as a false alarm, and its conflict is still there")
    awaits_entry: bool = Field(False, description="It rests only on claims whose arrival or release nobody has entered")

    @property
    def is_counted_apart(self) -> bool:
        """Earlier releases told of such a conflict only by its rule."""
        return self.awaits_entry or self.rule == "arrival_not_entered"


class Movement(Record):
    """A line of the traffic log, and a mark on the train graph."""

    id: str
    kind: str = Field(description="The message's effect")
    at: float = Field(description="The time that it names, or else when it was said")
    train: str
    place: str
    origin: str = ""
    limit: str = ""
    length: str = ""
    exchange: str = ""
    said: float | None = None
    name: str = Field("", description="With which it was signed")
    by: str = Field("", description="The author of a decision")
    about: str = Field("", description="The label of the alert or the decision that it tells of")
    doubt: str = Field("", description="The label of the reason why it proves nothing, if there is one")
    is_guessed: bool = Field(False, description="Nobody said where the train starts from")


class Timer(Record):
    kind: TimerKind
    due: float | None  # None once it has run out
    subject: tuple[str, ...]
    channel: str | None = None  # speech on this channel holds it back
    transmission: int | None = None
    alert: str = ""  # raised when it ran out


class Spell(Record):
    """A time for which one dispatcher had the shift."""

    dispatcher: str
    since: float
    until: float


class Duty(Record):
    dispatcher: str = ""
    since: float | None = None
    previous: str = Field("", description="Who handed the shift over")
    previous_since: float | None = None
    offered_by: str = Field("", description="Of a hand-over that is not yet accepted")
    offered_to: str = ""
    poor_visibility: bool = False
    spells: tuple[Spell, ...] = Field((), description="Those that came before this one, of the last 13 hours")
    was_taken: bool = Field(False, description="The previous dispatcher had the shift, and neither offered nor gave it")

    def holder(self, now: float) -> str:
        """Nobody, if the shift was taken so long ago that it must have ended."""
        return self.dispatcher if self.since is not None and now - self.since < SHIFT_SECONDS else ""

    def names_between(self, since: float, until: float) -> list[str]:
        """Of those who had the shift then. Nobody's, if the record does not reach back to the start."""
        own = (
            [Spell(dispatcher=self.dispatcher, since=self.since, until=self.since + SHIFT_SECONDS)]
            if self.since
            else []
        )
        spells = [*self.spells, *own]
        if not spells or since // 60 < spells[0].since // 60:
            return []
        return list(dict.fromkeys(own.dispatcher for own in spells if own.since < until and own.until > since))

    def rests_with(self, dispatcher: str, now: float) -> bool:
        """While nobody has taken the shift, every dispatcher has it."""
        return self.holder(now) in ("", dispatcher)


class Floor(Record):
    """The latest transmission on a channel, for what the next one leaves unsaid."""

    end: float
    speaker: str = ""
    asked: bool = False
    chatted: bool = False  # it ended in small talk
    train: str = ""  # the one that is being talked to or about
    named_at: float = 0


class State(Record):
    trains: dict[str, Train] = {}
    claims: dict[str, Claim] = {}
    stations: dict[str, Station] = {}
    exchanges: dict[str, Exchange] = {}
    alerts: dict[str, Alert] = {}
    movements: dict[str, Movement] = {}
    timers: dict[str, Timer] = {}
    duty: dict[str, Duty] = {}  # one row, under ""
    plan: dict[str, Plan] = {}  # one row, under ""
    runs: dict[str, TrainRun] = {}
    occurrences: dict[str, Occurrence] = {}
    last_trains: dict[str, LastTrain] = {}  # by section
    unfinished: dict[str, tuple[Heard, ...]] = {}  # by channel: a message that may go on
    roll: dict[str, float] = {}  # when each post last answered a roll call
    floor: dict[str, Floor] = {}  # by channel


@dataclass(frozen=True, slots=True)
class Change:
    """A row of a table is new, changed, or gone (None). Tables are the fields of State, and `transmissions`."""

    table: str
    key: str
    record: Record | None
    undone: bool = False  # it is gone because of a correction, not because of its age
