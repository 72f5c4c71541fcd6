"""One statement as the dispatcher's desk sees it: who said it, when, and with which corrections."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from assistant.dispatch.events import Heard
from assistant.language.times import local_minutes, on_day_clock
from assistant.phrasebook.clock import MAYBE_TWELVE_HOUR, TWELVE_HOUR
from assistant.phrasebook.fields import Field, Slot
from assistant.phrasebook.lexicon import HEARER
from assistant.phrasebook.line import Line
from assistant.phrasebook.matcher import Message, as_message, choose, lacking
from assistant.phrasebook.statements import Statement
from assistant.phrasebook.templates import Template


@dataclass(frozen=True)
class Utterance:
    line: Line
    heard: Heard
    transmissions: tuple[int, ...]  # more than one if the message was broken off and continued
    part: int
    statement: Statement
    corrections: Mapping[str, str]

    @property
    def role(self) -> str:
        return self.line.role(self.heard.speaker)

    @cached_property
    def template(self) -> Template | None:
        """If the likeliest words about a train are no message, a close rival's template serves."""
        about_a_train = any(value.kind == "train" for value in self.statement.values)
        readings = self.statement, *(self.statement.variants if about_a_train else ())
        return next((found for reading in readings if (found := choose(self.line, reading, self.role))), None)

    @cached_property
    def message(self) -> Message | None:
        return self.read_as(self.template) if self.template else None

    @property
    def from_hearer(self) -> bool:
        """It has words that only the receiver of a message would use: értettem, mehetek."""
        return not self.statement.markers.isdisjoint(("acknowledge", HEARER))

    @property
    def corrects(self) -> bool:
        return "correction" in self.statement.markers

    @property
    def stands_alone(self) -> bool:
        """It is a whole message that this speaker could have begun."""
        if not (self.template and self.message and self.template.said_by(self.role)) or self.from_hearer:
            return False
        return self.template.entry.kind != "reply" and set(lacking(self.template, self.message)) <= {"name"}

    def _on_day_clock(self, time: str) -> str:
        if not time.endswith((TWELVE_HOUR, MAYBE_TWELVE_HOUR)):
            return time
        if not self.heard.clocked:
            return time[:-1]
        return on_day_clock(time[:-1], local_minutes(self.heard.at, self.line.zone), always=time.endswith(TWELVE_HOUR))

    def read_as(self, template: Template, slots: Sequence[Slot] | None = None) -> Message:
        message = as_message(self.line, template, self.statement, slots)
        fields = dict(message.fields)
        for slot in message.slots:
            if slot.kind == "time" and (time := fields.get(slot.name)):
                value = self._on_day_clock(time.value)
                rivals = tuple(rival for rival in map(self._on_day_clock, time.rivals) if rival != value)
                fields[slot.name] = time.but(
                    value=value, rivals=rivals, remote=tuple(map(self._on_day_clock, time.remote))
                )
        for name, value in self.corrections.items():
            fields[name] = Field(value=value, words=fields[name].words if name in fields else None)
            if not value:
                del fields[name]
        return message.but(fields=fields, whole=not self.heard.holes)
