"""The sender changes a message, or adds to it. The old one loses its tick, and the new one awaits a readback."""

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Reason
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import Pair, adds_to_the_order, on_the_channel
from assistant.dispatch.talk import exchanges
from assistant.dispatch.traffic import effects
from assistant.phrasebook.grammar.fields import VERB, own_slots
from assistant.phrasebook.grammar.verbs import WITHDRAWS
from assistant.phrasebook.messages.message import Message


def is_amendment(pair: Pair) -> bool:
    old, new = pair.order, pair.reply
    added = any(new.get(name) and not old.get(name) for name in ("train", "place", "opposing_train"))
    roles = any(relation == "other_role" for relation, _, _ in pair.fields.values())
    narrowed = new.get("limit") == "signal" != old.get("limit")
    turned = VERB in new.fields and old.negated != new.negated and old.get(VERB) == new.get(VERB)
    return bool(pair.different) or added or roles or narrowed or turned or adds_to_the_order(pair)


def reports_another_departure(pair: Pair) -> bool:
    """From another place at another time, with no word of correction. A second arrival amends the first."""
    is_a_departure = pair.template.entry.effect == pair.said.effect == "departure"
    return is_a_departure and not pair.said.corrects and {"place", "time"} <= pair.different


def comes_in_from_the_signal(pair: Pair) -> bool:
    """Later, and with no word of correction. So the stop at the check signal did happen."""
    is_an_arrival = pair.template.entry.effect == pair.said.effect == "arrival"
    has_moved_up = pair.order.get("limit") == "signal" != pair.reply.get("limit") and "place" in pair.same
    return is_an_arrival and has_moved_up and not (pair.said.corrects or pair.prompt)


def _merged(pair: Pair) -> Message:
    """What is not said again still stands. Minutes alone belong to the old hour."""
    said, old = pair.said, pair.order
    kinds = {slot.kind for slot in old.slots} | {"number"}
    added_slots = own_slots((value for value in said.statement.values if value.kind not in kinds), old.slots)
    new = said.read_as(pair.template, (*old.slots, *added_slots))
    fields = {n: field.but(words=None) for n, field in old.fields.items() if n != "limit" or "place" not in new.fields}
    for name, field in new.fields.items():
        if not field.value.startswith(":"):
            fields[name] = field
        elif old.get(name):
            fields[name] = field.but(value=old.get(name)[:2] + field.value)
    excuses = ("other", "phrase") if said.corrects else ()
    return new.but(
        fields=fields,
        clauses=old.clauses | new.clauses,
        additions=(*old.additions, *(addition for addition in new.additions if addition.kind not in excuses)),
        name=new.name or old.name,
        whole=old.whole and new.whole,
        hidden_by=old.hidden_by + new.hidden_by,
        deferred=old.deferred or new.deferred,
    )


def cancel_the_last_message(desk: Desk, said: HeardStatement) -> Exchange | None:
    """`Az előző közlemény érvénytelen` is about its speaker's last message, which may have been no authority."""
    withdraws = WITHDRAWS in said.statement.verbs and not (said.statement.negated or said.statement.asked)
    if not (withdraws and said.marked("points_back")) or said.marked("about_leave"):
        return None
    trains = {value.value for value in said.statement.values if value.kind == "train"}
    own = (e for e in on_the_channel(desk, said.heard.channel) if said.heard.speaker and e.sender == said.heard.speaker)
    last = next((exchange for exchange in own if not trains or exchange.train in trains), None)
    if last is None or (last.kind == "order" and desk.template_of(last).entry.effect != "departure_notice"):
        return None
    exchanges.supersede(desk, exchanges.attach(desk, last, said).id, Reason(rule="amended", words=said.quote()))
    effects.undo(desk, last)
    return desk.exchanges[last.id]


def amend(pair: Pair) -> Message:
    """Returns the new message."""
    desk, said = pair.desk, pair.said
    exchanges.supersede(desk, pair.exchange.id, Reason(rule="amended", words=said.quote()))
    effects.on_unconfirmed(desk, pair.exchange)
    effects.undo(desk, pair.exchange)
    if "train" in pair.different:
        effects.retract(desk, pair.exchange, pair.reply.get("train"))
    if said.message and said.stands_alone and said.effect == pair.template.entry.effect:
        return said.message.but(name=said.message.name or pair.order.name)
    return _merged(pair)
