"""A hold, refusal, withdrawal or stop takes a permission at once. Its section is kept until that is read back."""

from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Authority, Exchange, Reason
from assistant.dispatch.readback.comparing import suits
from assistant.dispatch.talk import exchanges
from assistant.dispatch.traffic import trains
from assistant.phrasebook.grammar.fields import VERB
from assistant.phrasebook.grammar.verbs import STANDING


def _is_held_by(desk: Desk, order: Exchange, authority: Authority) -> bool:
    """Not by a wait at its own limit, nor by a refusal of what lies beyond it."""
    effect, granted = desk.template_of(order).entry.effect, desk.exchanges.get(authority.exchange)
    if effect in ("withdrawal", "stop"):
        return True
    if granted and any(a.kind != "standing" and suits(desk.line, granted.message, a) for a in order.message.additions):
        return False
    if order.message.get(VERB) in STANDING:
        return order.place != authority.place or (order.limit, authority.limit) == ("signal", "station")
    request = desk.train(order.train).request
    refused = order.place or (request.place if request and order.addressee else "")
    if refused not in desk.line.index:
        return True
    beyond = (desk.line.index[refused] - authority.to) * authority.direction
    return beyond < 0 or (beyond == 0 and (order.limit, authority.limit) != ("station", "signal"))


def hold(desk: Desk, order: Exchange, words: str) -> None:
    only_waits = order.message.get(VERB) in STANDING or desk.template_of(order).entry.effect in ("stop", "proceed")
    reason = Reason(rule="held_back" if only_waits else "withdrawn", words=words)
    for authority in desk.train(order.train).authorities:
        is_used_up = authority.spent and not authority.hold
        if not is_used_up and _is_held_by(desk, order, authority):
            trains.hold(desk, order.train, authority, "wait" if only_waits else "withdrawal")
            granted = desk.exchanges.get(authority.exchange)
            if granted and granted.status != "superseded" and not authority.departed:
                exchanges.supersede(desk, granted.id, reason)
