"""Finds a stop call, wherever in a statement it stands, and tells it from its addressee's echo."""

from assistant.dispatch.readback import parties
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.readback.pairing import Pair
from assistant.phrasebook.grammar.fields import VERB, Field
from assistant.phrasebook.grammar.verbs import STOP
from assistant.phrasebook.messages.message import Message


def call_in(said: HeardStatement) -> Message | None:
    """Also beside an emergency call, which is the statement's own message."""
    if said.effect not in ("stop", "emergency") or not said.statement.bids_a_stop:
        return None
    template = next((own for own in said.line.templates.values() if own.entry.effect == "stop"), None)
    if template is None:
        return None
    call = said.read_as(template)
    return call if said.effect == "stop" else call.but(fields=call.fields | {VERB: Field(value=STOP)})


def is_added_to_a_hold(said: HeardStatement) -> bool:
    """`Az engedélyt visszavonom, azonnal álljon meg!` is one message, and sounds the alarm too."""
    return said.effect in ("withdrawal", "refusal") and said.statement.bids_a_stop and not said.marked("conditional")


def is_its_echo(pair: Pair) -> bool:
    said, is_awaited = pair.said, pair.template.entry.effect == "stop" and not pair.exchange.settled
    is_addressee = pair.from_sender is False and parties.is_addressed(pair.desk, pair.exchange, said.heard.speaker)
    return is_awaited and is_addressee and bool(said.heard.speaker or said.from_hearer or said.statement.name)
