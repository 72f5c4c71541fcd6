"""A hold, refusal, withdrawal or stop takes a permission at once. Its section is kept until that is read back."""

from assistant.dispatch.claims.extent import heading_at_end
from assistant.dispatch.model.claims import Claim, Hold
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange, Reason
from assistant.dispatch.readback.comparing import suits
from assistant.dispatch.talk import exchanges
from assistant.dispatch.traffic import holding
from assistant.phrasebook.grammar.fields import VERB
from assistant.phrasebook.grammar.verbs import STANDING


def _given_in(desk: Desk, path: Claim) -> list[Exchange]:
    return [desk.exchanges[key] for key in path.terms.exchanges if key in desk.exchanges]


def _is_held_by(desk: Desk, order: Exchange, path: Claim) -> bool:
    """Not by a wait at its own limit, nor by a refusal of what lies beyond it."""
    place, limits = path.held[-1], (order.limit, path.terms.limit)
    if desk.template_of(order).entry.effect in ("withdrawal", "stop"):
        return True
    for granted in _given_in(desk, path)[-1:]:
        if any(a.kind != "standing" and suits(desk.line, granted.message, a) for a in order.message.additions):
            return False
    if order.message.get(VERB) in STANDING:
        return order.place != place or limits == ("signal", "station")
    request = desk.train(order.train).request
    refused = order.place or (request.place if request and order.addressee else "")
    if refused not in desk.line.index:
        return True
    if refused == place:
        return limits != ("station", "signal")
    return not desk.line.track.lies_ahead(place, refused, heading_at_end(desk.line, path))


def hold(desk: Desk, order: Exchange, words: str) -> None:
    only_waits = order.message.get(VERB) in STANDING or desk.template_of(order).entry.effect in ("stop", "proceed")
    reason = Reason(rule="held_back" if only_waits else "withdrawn", words=words)
    for path in desk.paths(order.train):
        if path.kind != "unauthorised" and _is_held_by(desk, order, path):
            holding.hold(desk, path, Hold(why="wait" if only_waits else "withdrawal", source=order.id))
            for granted in _given_in(desk, path) if not path.terms.departed else ():
                if granted.status != "superseded":
                    exchanges.supersede(desk, granted.id, reason)
