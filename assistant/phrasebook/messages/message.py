"""A message: a statement as one of a template's, with its fields and whatever was said beside them."""

from collections.abc import Iterator, Mapping, Sequence

from assistant.language.words import Record
from assistant.phrasebook.book.saying import prescribed
from assistant.phrasebook.grammar.additions import Addition, of_value
from assistant.phrasebook.grammar.clauses import CAUTIONS
from assistant.phrasebook.grammar.fields import POLARITY, VERB, Field, Slot, bind, own_slots
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import Line
from assistant.phrasebook.words.roles import Value


class Message(Record):
    template: str
    slots: tuple[Slot, ...]
    fields: dict[str, Field]
    clauses: dict[str, bool] = {}  # False if the opposite was said
    additions: tuple[Addition, ...] = ()
    origin: str = ""  # a place that it is said to start from, where the template has no slot for one
    name: str = ""
    reason: str = ""
    whole: bool = True  # False if its audio has a hole where a word could hide
    hidden_by: tuple[str, ...] = ()  # why it is not whole, where that is known
    deferred: bool = False  # it is in force only when the sender says so
    cues: tuple[str, ...] = ()  # what its transmission tells in plain words
    only_recalls: bool = False  # its opposing train is named as the last train, and is no condition

    def get(self, name: str) -> str:
        return self.fields[name].value if name in self.fields else ""

    @property
    def negated(self) -> bool:
        return self.get(POLARITY) == "negative"

    def with_implied(self, values: Mapping[str, str]) -> "Message":
        """With values that were not spoken in it, but are understood from the talk before."""
        known = {slot.name for slot in self.slots}
        slots = (
            Slot(name=name, kind=name, role="at" if name == "place" else "") for name in values if name not in known
        )
        return self.but(
            slots=(*self.slots, *slots), fields=self.fields | {n: Field(value=v) for n, v in values.items()}
        )

    def plain(self) -> dict[str, str | bool]:
        """The fields as the JSON reports give them."""
        values: dict[str, str | bool] = {
            n: f.value for n, f in self.fields.items() if f.value and n not in (VERB, POLARITY)
        }
        texts = {name: text for name, text in (("name", self.name), ("reason", self.reason)) if text}
        return values | self.clauses | texts | ({"negated": True} if self.negated else {})


def _is_report(template: Template) -> bool:
    return template.entry.kind in ("report", "reply")


def _telling(left: Sequence[Value], fields: dict[str, Field]) -> Iterator[Value]:
    """The values left over that tell something new. A caller, a delay or the message's own place does not."""
    places = {field.value for name, field in fields.items() if name.endswith("place")}
    placed = {value.start for value in left if value.kind == "place"} | {f.words[0] for f in fields.values() if f.words}
    for value in left:
        restates = value.kind == "place" and value.value in places and value.role in ("", "at", "other")
        with_its_place = value.kind == "limit" and (value.start in placed or value.words[0] in placed)
        of_the_station = (value.kind, value.value) == ("limit", "station") and value.role in ("to", "at", "from")
        if not (
            value.role in ("caller", "delay")
            or restates
            or of_the_station
            or (with_its_place and value.value != "signal")
        ):
            yield value


def slots_for(template: Template, statement: Statement) -> Sequence[Slot]:
    """The template's slots, and one more for each value that the speaker added."""
    if template.entry.free:
        values = [v._replace(role="") if v.kind == "train" and v.role == "caller" else v for v in statement.values]
        return own_slots(values)
    fields, left = bind(template.slots, statement, _is_report(template))
    added = [value for value in _telling(left, fields) if (value.kind, value.role) != ("place", "from")]
    return [*template.slots, *own_slots(added, template.slots)]


def as_message(line: Line, template: Template, statement: Statement, slots: Sequence[Slot] | None = None) -> Message:
    """With `slots`, the statement is read as an answer to the message that has them."""
    slots = slots_for(template, statement) if slots is None else slots
    fields, left = bind(slots, statement, _is_report(template))
    strays = list(_telling(left, fields))
    origin = next((value for value in strays if (value.kind, value.role) == ("place", "from")), None)
    prescribed_words = template.senses | (
        line.templates[template.entry.reply].senses if template.entry.reply else set()
    )
    unprescribed = [a for a in statement.additions if a.negated or a.senses.isdisjoint(prescribed_words)]
    own_values = {f"#{field.value}" for field in fields.values()}
    unprescribed = [a for a in unprescribed if not (a.remark and a.heard and a.senses & own_values)]
    strays = [value for value in strays if value != origin and value.role != "met" and value.kind != "phone"]
    return Message(
        template=template.id,
        slots=tuple(slots),
        fields=fields,
        clauses={name: said for name, said in statement.meanings.items() if name in line.lexicon.clauses},
        additions=(*unprescribed, *(of_value(statement.parse, value) for value in strays)),
        origin=origin.value if origin else "",
        name=statement.name,
        reason=statement.reason,
        deferred=not statement.markers.isdisjoint(("later", "conditional")),
        cues=tuple(sign.name for sign in statement.parse.signs),
        only_recalls=any(term.means("last_train") for term in statement.terms)
        and not any(term.means("condition") for term in statement.terms),
    )


def wording_of(line: Line, message: Message) -> str:
    """The message as the rulebook would have it said. "" if its words cannot be rebuilt from its fields.

    A value that was not heard clearly is left as dots, so that a mishearing is never put into the dispatcher's mouth.
    """
    template = line.templates[message.template]
    added = len(message.slots) > len(template.slots) or any(
        a.heard and a.kind not in ("reason", "outlook", *CAUTIONS) for a in message.additions
    )
    reworded = message.negated != template.negated or any(field.role for field in message.fields.values())
    if template.entry.free or added or reworded or not message.whole:
        return ""
    fitting = [
        v for v, verbs in zip(template.variants, template.variant_verbs, strict=True) if message.get(VERB) in verbs
    ]
    sure = {
        name: value
        for name, value in message.plain().items()
        if name not in message.fields or message.fields[name].sure or name == "limit"
    }
    text = prescribed(fitting or template.variants, sure, line.book.grammar.get("signal", ()))
    unplaced = "opposing_train" in sure and message.get("opposing_train") not in text
    return "" if unplaced or (message.get("limit") == "signal" and len(template.variants) == 1) else text


def lacking(template: Template, message: Message) -> list[str]:
    """What the template prescribes and the message does not hold. A refusal in a grant's words prescribes nothing."""
    if message.negated != template.negated:
        return []
    plain = message.plain()
    return [name for name in template.required if not plain.get(name) and name not in message.fields]
