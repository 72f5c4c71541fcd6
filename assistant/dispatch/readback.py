"""Compares a readback with its message, by meaning. It is confirmed, or called wrong, only on clear evidence."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import product
from typing import Literal

from assistant.dispatch.records import Status
from assistant.language.times import DAY_MINUTES, minutes_of
from assistant.phrasebook.fields import POLARITY, VERB, Field
from assistant.phrasebook.line import Line
from assistant.phrasebook.matcher import Message, lacking
from assistant.phrasebook.statements import Statement
from assistant.phrasebook.templates import Template

Relation = Literal["same", "different", "unsure"]
_STATION = Field(value="station")


@dataclass
class Verdict:
    different: dict[str, tuple[str, str]] = field(default_factory=dict)  # what was said, and what came back
    lacking: dict[str, str] = field(default_factory=dict)
    unsure: list[str] = field(default_factory=list)
    agreed: set[str] = field(default_factory=set)

    @property
    def status(self) -> Status:
        return (
            "mismatch"
            if self.different
            else "incomplete"
            if self.lacking
            else "unverified"
            if self.unsure
            else "confirmed"
        )

    def note(self, name: str, relation: Relation, said: str, back: str) -> None:
        if relation == "different":
            self.different[name] = said, back
        elif relation == "unsure":
            self.unsure.append(name)
        else:
            self.agreed.add(name)


def _numbers_differ(said: Field, back: Field) -> bool:
    """A doubtful number may be two slips away from every rival, so one digit, or the length, must differ in all."""
    if len(said.value) != len(back.value):
        return {len(value) for value in said.conceivable}.isdisjoint(map(len, back.conceivable))
    ours, theirs = ([v for v in side.conceivable if len(v) == len(said.value)] for side in (said, back))
    return any({v[n] for v in ours}.isdisjoint(v[n] for v in theirs) for n in range(len(said.value)))


def relate(said: Field, back: Field) -> Relation:
    if said.sure and back.sure and said.value == back.value:
        return "same"
    if not (said.clear and back.clear) or said.conceivable & back.conceivable:
        return "unsure"
    if "" in said.conceivable | back.conceivable or (said.value[0].isdecimal() and not _numbers_differ(said, back)):
        return "unsure"
    return "different"


def verbs_agree(line: Line, template: Template, said: str, back: str) -> bool:
    """A prescribed reply has a verb of its own: a report of arrival is answered by `visszajelentését vettem`."""
    ours, theirs = set(said.split()), set(back.split())
    own = line.templates[template.entry.reply].verbs - template.verbs if template.entry.reply else frozenset()
    if template.entry.free:
        ours |= template.verbs
    alike = any(set(pair) & ours and set(pair) & theirs for pair in line.book.same_verbs)
    return bool(theirs & (ours | own)) or (alike and (template.entry.free or "must_leave" in ours))


def _compare_verbs(line: Line, order: Message, reply: Message, statement: Statement, verdict: Verdict) -> None:
    template, said, back = line.templates[order.template], order.fields.get(VERB), reply.fields.get(VERB)
    if order.negated and reply.get(VERB) == "wait" and not reply.negated:
        return
    if said and said.value and back and back.value:
        outcomes = {
            verbs_agree(line, template, a, b) for a in (said.value, *said.rivals) for b in (back.value, *back.rivals)
        }
        if outcomes == {False}:
            pairs = product(said.conceivable, back.conceivable)
            outcomes = {not (a and b) or verbs_agree(line, template, a, b) for a, b in pairs}
        sure = len(outcomes) == 1 and said.clear and back.clear
        verdict.note(
            VERB, "unsure" if not sure else "same" if True in outcomes else "different", said.value, back.value
        )
    elif order.negated:
        verdict.lacking[POLARITY] = "negative"
    elif said and (back or ((statement.unknown or statement.garbled) and not template.entry.free)):
        verdict.unsure.append(VERB)  # some other word stands where the verb would
    if POLARITY in reply.fields and VERB not in verdict.different:
        ours, theirs = order.fields.get(POLARITY, Field(value="positive")), reply.fields[POLARITY]
        verdict.note(POLARITY, relate(ours, theirs), ours.value, theirs.value)
    if (order.negations - reply.negations) & statement.keys:
        verdict.different[POLARITY] = "negative", "positive"
    elif reply.negations - order.negations:
        verdict.unsure.append(POLARITY)
    for name in order.clauses.keys() & reply.clauses.keys():
        words = ["positive" if message.clauses[name] else "negative" for message in (order, reply)]
        verdict.note(name, "same" if words[0] == words[1] else "different", *words)


def _half_a_day_apart(said: Field, back: Field) -> bool:
    times = [field.value for field in (said, back) if field.value[2:3] == ":"]
    return len(times) == 2 and abs(minutes_of(times[0]) - minutes_of(times[1])) == DAY_MINUTES // 2


def _aligned(order: Message, reply: Message, statement: Statement) -> dict[str, Field]:
    """`A és B között` names no direction."""
    fields = dict(reply.fields)
    either_way = "between" in {slot.role for slot in order.slots} | {value.role for value in statement.values}
    if either_way and {"from_place", "to_place"} <= fields.keys() and reply.get("from_place") == order.get("to_place"):
        fields["from_place"], fields["to_place"] = fields["to_place"], fields["from_place"]
    return fields


def compare_values(
    order: Message, back_fields: dict[str, Field], required: Collection[str], garbled: bool, clocked: bool
) -> Verdict:
    verdict, said_fields = Verdict(), dict(order.fields)
    if "limit" in back_fields and order.get("place"):
        said_fields.setdefault("limit", _STATION)
    for name, said in said_fields.items():
        back = back_fields.get(name)
        if name in (VERB, POLARITY):
            continue
        if name == "limit":
            said = said if said.value else said.but(value="station")
            back = back.but(value=back.value or "station") if back else _STATION if said.value == "station" else None
        if back is None or not (said.value or back.value):
            if name in required and (garbled or not said.value):
                verdict.unsure.append(name)
            elif name in required:
                verdict.lacking[name] = said.value
        elif not clocked and _half_a_day_apart(said, back):
            verdict.unsure.append(name)
        else:
            verdict.note(name, relate(said, back), said.value, back.value)
    return verdict


def required_fields(template: Template, order: Message) -> set[str]:
    """A free wording must come back with every value that it held."""
    if template.entry.readback is not None:
        return set(template.entry.readback)
    return {slot.name for slot in order.slots if slot.kind != "number"}


def never_compared(line: Line, order: Message, reply: Message) -> list[str]:
    """Values that the message seems to lack, and that the readback holds or must hold. They may have been misheard."""
    template = line.templates[order.template]
    return [name for name in lacking(template, order) if reply.get(name) or name in required_fields(template, order)]


def _perhaps_miscarried(order: Message, reply: Message, statement: Statement) -> list[str]:
    """Values that did not come back, if something came instead: a strange number or name, or words not made out."""
    numbers = {name: re.findall(r"\d+", field.value) for name, field in order.fields.items()}
    given = {part.lstrip("0") for parts in numbers.values() for part in parts}
    placed = {field.words for field in reply.fields.values()}
    strays = {v.value.lstrip("0") for v in statement.values if v.kind == "number" and v.words not in placed}
    suspect = [name for name, parts in numbers.items() if parts] if statement.garbled or strays - given else []
    if statement.garbled or statement.nameless_station:
        suspect += [slot.name for slot in order.slots if slot.kind == "place" and order.get(slot.name)]
    return [name for name in suspect if name not in reply.fields]


def compare(line: Line, order: Message, reply: Message, statement: Statement, clocked: bool) -> Verdict:
    template, fields = line.templates[order.template], _aligned(order, reply, statement)
    verdict = compare_values(order, fields, required_fields(template, order), statement.garbled, clocked)
    for name in "opposing_train", "running_track":  # a condition that the order never had
        added, doubted = fields.get(name), not all(field.sure and not field.remote for field in order.fields.values())
        if added and name not in order.fields and added.value != "right" and template.entry.effect == "authority":
            verdict.note(name, "different" if added.sure and not doubted else "unsure", "–", added.value)
    _compare_verbs(line, order, reply, statement, verdict)
    verdict.unsure += _perhaps_miscarried(order, reply, statement)
    return verdict
