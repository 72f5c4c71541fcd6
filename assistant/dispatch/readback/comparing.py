"""Compares one message's fields and verb with another's. Two are the same, or differ, only on clear evidence."""

from itertools import permutations, product
from typing import Literal

from assistant.dispatch.readback.naming import is_short_for
from assistant.language.times import DAY_MINUTES, minutes_of
from assistant.phrasebook.grammar.additions import Addition
from assistant.phrasebook.grammar.clauses import CAUTIONS
from assistant.phrasebook.grammar.fields import BARE, POLARITY, VERB, Field
from assistant.phrasebook.grammar.verbs import MAY_GO, MOVING, STANDING, WITHDRAWS
from assistant.phrasebook.line import Line
from assistant.phrasebook.messages.message import Message

Relation = Literal["same", "different", "other_role", "no_role", "unsure", "absent"]
_STATION = Field(value="station")


def _numbers_differ(said: Field, back: Field) -> bool:
    """A doubtful number may be two slips away from every rival, so one digit, or the length, must differ in all."""
    if len(said.value) != len(back.value):
        return {len(value) for value in said.conceivable}.isdisjoint(map(len, back.conceivable))
    ours, theirs = ([v for v in side.conceivable if len(v) == len(said.value)] for side in (said, back))
    return any({v[n] for v in ours}.isdisjoint(v[n] for v in theirs) for n in range(len(said.value)))


def _relate_roles(said: Field, back: Field) -> Relation:
    if said.role == back.role or (said.role == BARE and not back.role):
        return "same"
    if back.role == BARE:
        return "no_role"
    return "unsure" if said.remote or back.remote else "other_role"


def relate(said: Field, back: Field) -> Relation:
    if said.sure and back.sure and said.value == back.value:
        return _relate_roles(said, back)
    if not (said.clear and back.clear) or said.conceivable & back.conceivable:
        return "unsure"
    if "" in said.conceivable | back.conceivable or (said.value[0].isdecimal() and not _numbers_differ(said, back)):
        return "unsure"
    return "different"


def _relate_times(said: Field, back: Field, clocked: bool, typed: bool) -> Relation:
    """The minutes alone may come back. Heard and not typed, other minutes may be an hour and minutes misheard."""
    if back.value.startswith(":"):
        relation = relate(said.but(value=said.value[-3:]), back)
        return "unsure" if relation == "different" and not typed else relation
    times = [field.value for field in (said, back) if field.value[2:3] == ":"]
    half_a_day_apart = len(times) == 2 and abs(minutes_of(times[0]) - minutes_of(times[1])) == DAY_MINUTES // 2
    return "unsure" if half_a_day_apart and not clocked else relate(said, back)


def _in_either_order(order: Message, reply: Message) -> dict[str, Field]:
    """`A és B között` names no direction, and each of two trains that cross names itself first."""
    fields, roles = dict(reply.fields), {slot.name: slot.role for slot in order.slots}
    pairs = [("from_place", "to_place"), ("chainage", "chainage_2")]
    either_way = [pair for pair in pairs if roles.get(pair[0]) == "between"]
    either_way += [("train", "other_train")] if roles.get("other_train") == "met" and not order.get(VERB) else []
    for first, second in either_way:
        if {first, second} <= fields.keys() and reply.get(first) == order.get(second):
            fields[first], fields[second] = fields[second], fields[first]
    numbers = [slot.name for slot in order.slots if slot.kind == "number"]  # with no unit, only the value tells which
    for name, other in permutations(numbers, 2):
        if name in fields and other not in fields and order.get(name) != fields[name].value == order.get(other):
            fields[other] = fields.pop(name)
    return fields


def compare_fields(
    order: Message, reply: Message, clocked: bool, typed: bool
) -> dict[str, tuple[Relation, Field, Field]]:
    """For each field of the order. A place with no signal named is the station."""
    back_fields, said_fields, compared = _in_either_order(order, reply), dict(order.fields), {}
    kinds = {slot.name: slot.kind for slot in order.slots}
    if "limit" in back_fields and order.get("place"):
        said_fields.setdefault("limit", _STATION)
    for name in (name for name in said_fields if name not in (VERB, POLARITY)):
        said, back = said_fields[name], back_fields.get(name)
        if name == "limit":
            said = said.but(value=said.value or "station")
            back = back.but(value=back.value or "station") if back else _STATION if said.value == "station" else None
        relation: Relation = "absent"
        is_short = kinds.get(name) == "train" and back and back.sure and is_short_for(back.value, said.value)
        if back and (said.value or back.value) and not (is_short and typed):
            relation = _relate_times(said, back, clocked, typed) if kinds.get(name) == "time" else relate(said, back)
        compared[name] = relation, said, back or Field(value="")
    return compared


def restrains(verbs: str, negated: bool) -> bool:
    """The verbs say that the train stands, or does not go."""
    return not set(verbs.split()).isdisjoint(MOVING if negated else (*STANDING, WITHDRAWS))


def is_restricting(line: Line, message: Message) -> bool:
    """An order that stops, holds or forbids."""
    entry = line.templates[message.template].entry
    by_effect = entry.effect in ("refusal", "withdrawal", "stop") and not message.get(VERB)
    return entry.kind == "order" and (by_effect or restrains(message.get(VERB), message.negated))


def _verbs_agree(line: Line, order: Message, said: str, back: str) -> bool:
    """A prescribed reply has a verb of its own: a report of arrival is answered by `visszajelentését vettem`."""
    ours, theirs, template = set(said.split()), set(back.split()), line.templates[order.template]
    own = line.templates[template.entry.reply].verbs - template.verbs if template.entry.reply else frozenset()
    alike = any(set(pair) & ours and set(pair) & theirs for pair in (*line.book.same_verbs, STANDING))
    is_only_a_paraphrase = not any(theirs & other.verbs for other in line.templates.values())
    is_loose = (
        template.entry.free
        or template.entry.kind == "report"
        or is_only_a_paraphrase
        or not ours.isdisjoint(("must_leave", *STANDING))
    )
    return bool(theirs & (ours | own)) or (alike and is_loose)


def relate_verbs(line: Line, order: Message, reply: Message) -> Relation:
    """To an order that restricts, every verb of standing or going is an answer, and its polarity tells which."""
    said, back = order.fields.get(VERB), reply.fields.get(VERB)
    if not (said and said.value and back and back.value):
        return "absent"

    def agree(ours: str, theirs: str) -> bool:
        answers = is_restricting(line, order) and not set(theirs.split()).isdisjoint((*STANDING, *MOVING, WITHDRAWS))
        return answers or _verbs_agree(line, order, ours, theirs)

    outcomes = {agree(*pair) for pair in product((said.value, *said.rivals), (back.value, *back.rivals))}
    if outcomes == {False}:
        outcomes = {not all(pair) or agree(*pair) for pair in product(said.conceivable, back.conceivable)}
    if len(outcomes) > 1 or not (said.clear and back.clear):
        return "unsure"
    return "same" if True in outcomes else "different"


def suits(line: Line, message: Message, caution: Addition, standing_at: str = "") -> bool:
    """Whether a clause such as `ott megállok` or `indulok` keeps within the message, and so adds nothing to it."""
    entry, restricting = line.templates[message.template].entry, is_restricting(line, message)
    sends = (
        entry.kind == "order" and not restricting and bool(entry.effect == "authority" or message.get(VERB) in MOVING)
    )
    waits_first = (
        message.deferred or "opposing_train" in message.fields or any(s.role == "after" for s in message.slots)
    )
    where_it_stands = {standing_at} if restricting or waits_first or caution.kind == "position" else set()
    anywhere = restricting and entry.effect != "stop" and not (standing_at or message.get("place"))
    if caution.kind not in CAUTIONS or not (anywhere or caution.about <= {message.get("place"), *where_it_stands}):
        return False
    to_signal = message.get("limit") == "signal"
    own_verb = not caution.senses.intersection(line.lexicon.verbs) - {*message.get(VERB).split(), MAY_GO}
    return {
        "at_limit": entry.effect == "authority" or not (sends or entry.effect == "stop"),
        "inside": not (restricting or to_signal),
        "outside": to_signal or (restricting and entry.effect != "stop"),
        "standing": not sends or waits_first,
        "position": not sends or caution.about == {standing_at},
        "going": own_verb and not (restricting or waits_first),
        "going_then": own_verb and waits_first,
    }[caution.kind]
