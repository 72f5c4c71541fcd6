"""A statement, with who said it, when, and how the dispatcher has corrected it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from assistant.dispatch.model.events import Heard
from assistant.language.times import DAY_MINUTES, clock, local_minutes, minutes_apart, minutes_of, on_day_clock
from assistant.phrasebook.grammar.fields import Field, Slot
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import Line
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.messages.message import Message, as_message, lacking
from assistant.phrasebook.words.clock import BARE, MAYBE_TWELVE_HOUR, TWELVE_HOUR
from assistant.phrasebook.words.roles import Value

_STAMP_MINUTES, _JUST_NOW_MINUTES = 2, 3
_NEAR_HOUR_MINUTES = 90  # further off than this, `15-kor` is not three o'clock but a quarter past


def _with_bare_time(statement: Statement, time: str) -> Statement:
    """`…megérkezett, tizenkettő tizenhárom` is the message's time, and no second train."""
    trains = [value for value in statement.values if value.kind == "train"]
    bare = next((v for v in trains[1:] if v.value.zfill(4) == time.replace(":", "") and not v.role), None)
    values = (v._replace(kind="time", value=time, role="at") if v == bare else v for v in statement.values)
    return replace(statement, values=tuple(values)) if bare else statement


@dataclass(frozen=True)
class HeardStatement:
    line: Line
    heard: Heard
    transmissions: tuple[int, ...]  # more than one if the message was broken off and continued
    part: int
    statement: Statement
    corrections: Mapping[str, str]
    as_spoken: Statement | None = None  # before a train's whole number was filled in

    @property
    def role(self) -> str:
        return self.line.role(self.heard.speaker)

    @cached_property
    def template(self) -> Template | None:
        """If the likeliest words about a train are no message, a close rival's template serves."""
        readings = self.statement, *(self.statement.variants if self.statement.has("train") else ())
        return next((found for reading in readings if (found := choose(self.line, reading, self.role))), None)

    @cached_property
    def message(self) -> Message | None:
        return self.read_as(self.template) if self.template else None

    @property
    def effect(self) -> str | None:
        return self.template.entry.effect if self.template else None

    def marked(self, *markers: str) -> bool:
        return not self.statement.markers.isdisjoint(markers)

    @property
    def from_hearer(self) -> bool:
        """It has words that only the receiver of a message would use: értettem, mehetek."""
        return self.marked("acknowledge", "obeying")

    @property
    def corrects(self) -> bool:
        return self.marked("correction", "rejection")

    @cached_property
    def stands_alone(self) -> bool:
        """It is a whole message that this speaker could have begun."""
        if not (self.template and self.message and self.template.said_by(self.role)) or self.from_hearer:
            return False
        return self.template.entry.kind != "reply" and set(lacking(self.template, self.message)) <= {"name"}

    def quote(self, words: tuple[int, int] | None = None) -> str:
        """Some of its words as they were spoken, or all."""
        start, stop = words or self.statement.words
        return " ".join(word.text for word in self.heard.transcript.words[start:stop]).strip(" ,.;:")

    def _is_minutes(self, time: str, template: Template, answered: str | None) -> bool:
        """`5-kor` is five past, if the message that it answers says so, or if a report is nearer to now that way."""
        if time[5:] != BARE:
            return False
        if answered is not None:
            return answered[3:5] == time[:2] != "00"
        now = local_minutes(self.heard.at, self.line.zone)
        return (
            self.heard.clocked and template.entry.kind == "report" and (now - int(time[:2])) % 60 <= _JUST_NOW_MINUTES
        )

    def _on_day_clock(self, time: str, answering: bool) -> str:
        """Minutes alone stay so in an answer. In a new message they are those of the nearest hour."""
        if not (self.heard.clocked and time):
            return time.rstrip(TWELVE_HOUR + MAYBE_TWELVE_HOUR + BARE) if answering or time[:1] != ":" else ""
        now, mark = local_minutes(self.heard.at, self.line.zone), time[5:]
        if mark in (TWELVE_HOUR, MAYBE_TWELVE_HOUR, BARE):
            hour = on_day_clock(time[:5], now, always=mark == TWELVE_HOUR) if time[:5] < "13" else time[:5]
            is_far = minutes_apart(minutes_of(hour), now) > _NEAR_HOUR_MINUTES
            time = f":{time[:2]}" if mark == BARE and is_far and (answering or time[:2] > "12") else hour
        if time[0] != ":" or answering:
            return time
        return clock(min(range(int(time[1:3]), DAY_MINUTES, 60), key=lambda minutes: minutes_apart(minutes, now)))

    def _unstamped(self, statement: Statement) -> Statement:
        """Without the time of day, which people add to a message as they write it down."""

        def is_now(value: Value) -> bool:
            if (value.kind, value.role) != ("time", "") or not (self.heard.clocked and value.value[0].isdecimal()):
                return False
            said = minutes_of(self._on_day_clock(value.value, answering=False))
            return minutes_apart(said, local_minutes(self.heard.at, self.line.zone)) <= _STAMP_MINUTES

        return replace(statement, values=tuple(value for value in statement.values if not is_now(value)))

    def read_as(
        self, template: Template, slots: Sequence[Slot] | None = None, answered: Message | None = None
    ) -> Message:
        """The readback of an order must say the train's whole number."""
        statement = (answered and template.entry.kind == "order" and self.as_spoken) or self.statement
        statement = _with_bare_time(statement, answered.get("time")) if answered else statement
        has_a_time = template.entry.free or any(slot.kind == "time" for slot in slots or template.slots)
        message = as_message(self.line, template, statement if has_a_time else self._unstamped(statement), slots)
        fields, answering = dict(message.fields), slots is not None
        for slot in message.slots:
            if slot.kind == "time" and (time := fields.get(slot.name)):
                if self._is_minutes(time.value, template, answered.get(slot.name) if answered else None):
                    time = time.but(value=f":{time.value[:2]}")
                value, *others = (self._on_day_clock(t, answering) for t in (time.value, *time.rivals))
                remote = tuple(self._on_day_clock(other, answering) for other in time.remote)
                rivals = tuple(other for other in others if other != value)
                fields[slot.name] = time.but(
                    value=value, rivals=rivals, remote=remote, clear=time.clear and bool(value)
                )
        for name, value in self.corrections.items():
            fields[name] = Field(value=value, words=fields[name].words if name in fields else None)
            if not value:
                del fields[name]
        return message.but(
            fields=fields,
            whole=not self.heard.holes,
            hidden_by=tuple(dict.fromkeys(hole.cause for hole in self.heard.holes)),
        )
