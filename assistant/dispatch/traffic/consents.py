"""F.2 15.7.5.10, VU 35 6.1.1: a consent is no claim but a prerequisite, so losing one restricts."""

from assistant.dispatch.claims.extent import entered
from assistant.dispatch.model.alerts import is_doubtful
from assistant.dispatch.model.claims import Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Consent, Exchange
from assistant.dispatch.readback import parties
from assistant.dispatch.traffic.movements import log
from assistant.phrasebook.line import CREW, DISPATCHER

_MOST_KEPT = 8


def _giver(exchange: Exchange) -> str:
    return "" if exchange.sender == DISPATCHER else exchange.sender


def give(desk: Desk, exchange: Exchange) -> None:
    """One that was not heard clearly counts once it has been confirmed."""
    message = exchange.message
    if is_doubtful(exchange, "from_place", "to_place") or parties.role_of(desk, exchange.sender) == CREW:
        return
    ends = tuple(filter(None, (message.get("from_place"), message.get("to_place") or message.get("place"))))
    consent = Consent(giver=_giver(exchange), exchange=exchange.id, ends=ends)
    others = (own for own in desk.train(exchange.train).consents_given if own.exchange != exchange.id)
    desk.update_train(exchange.train, consents_given=(*others, consent)[-_MOST_KEPT:])
    log(desk, exchange, "consent")


def take_back(desk: Desk, exchange: Exchange) -> None:
    given = desk.train(exchange.train).consents_given
    if any(own.exchange == exchange.id for own in given):
        desk.update_train(exchange.train, consents_given=tuple(own for own in given if own.exchange != exchange.id))
        desk.movements.erase(f"{exchange.id}:consent")


def refuse(desk: Desk, exchange: Exchange) -> None:
    """Its sender refuses or withdraws: for the train that he names, or else for every train."""
    for train in list(desk.trains.values()):
        kept = tuple(own for own in train.consents_given if "" not in (own.giver, _giver(exchange)))
        kept = tuple(own for own in kept if own.giver != _giver(exchange))
        if exchange.train in ("", train.number) and kept != train.consents_given:
            desk.update_train(train.number, consents_given=kept)


def _covers(desk: Desk, consent: Consent, giver: str, authority: Claim) -> bool:
    """One from no known place must at least name the whole way. A place's own need name none."""
    if consent.giver not in ("", giver) or not all(end in desk.line.index for end in consent.ends):
        return False
    if len(consent.ends) < 2:
        return consent.giver == giver and consent.ends in ((), authority.held[:1], authority.held[-1:])
    route, start, limit = desk.line.track.route(*consent.ends), authority.held[0], authority.held[-1]
    return start in route and limit in route[route.index(start) :]


def lacking(desk: Desk, authority: Claim) -> list[str]:
    """The places whose consent the authority needs, and does not have."""
    if desk.line.book.rules.get("consent_missing") is None:
        return []
    places = (desk.line.track.places[name] for name in (authority.held[0], *entered(authority)))
    givers = [
        giver
        for place in places
        for giver in (place.consent_of, place.name if place.consent and place.name != authority.held[0] else None)
        if giver
    ]
    given = desk.train(authority.train).consents_given
    return [giver for giver in givers if not any(_covers(desk, own, giver, authority) for own in given)]
