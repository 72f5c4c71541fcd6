"""Keys, possessions and vehicles that nobody drives: who may report their end, and what he must say."""

from assistant.dispatch.claims import table
from assistant.dispatch.claims.extent import extent
from assistant.dispatch.model.claims import Claim, Shortfall
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.readback import parties
from assistant.language.words import Record
from assistant.phrasebook.line import CREW, DISPATCHER


class Reporter(Record):
    party: str  # "" if the channel does not tell
    name: str = ""
    train: str = ""  # the one that the report names
    spelt: bool = True  # False if the name was only sounded out, and so tells nobody apart


def reporter_of(exchange: Exchange) -> Reporter:
    return Reporter(party=exchange.sender, name=exchange.message.name, train=exchange.train, spelt=exchange.spelt)


def note_holder(desk: Desk, exchange: Exchange, name: str) -> None:
    """Keys or a possession are held by whoever has read the leave back."""
    for claim in desk.claims.open("keys", "possession"):
        if claim.source == exchange.id:
            table.add(desk, claim.but(party=exchange.hearer or claim.party, name=name or claim.name))


def _is_the_giver(given: Exchange | None, reporter: Reporter) -> bool:
    if given is None:
        return reporter.party == DISPATCHER
    if reporter.party:
        return reporter.party == (given.sender or DISPATCHER)
    return bool(reporter.name and given.message.name) and parties.is_same_name(reporter.name, given.message.name)


def is_the_holder(desk: Desk, claim: Claim, reporter: Reporter) -> bool:
    """VU 23 7.7.3.4, F.2 17.4.10.2: only the one who was given keys or a possession gives them back."""
    trains = {reporter.train, parties.train_of(reporter.party)} - {""}
    if claim.train and trains:
        is_relayed = parties.role_of(desk, reporter.party) == DISPATCHER and reporter.party != claim.party
        return trains == {claim.train} and not is_relayed
    if (claim.kind == "keys" and trains) or _is_the_giver(desk.exchanges.get(claim.source), reporter):
        return False
    labels = {claim.party, reporter.party} - {"", CREW}
    if claim.party in labels and reporter.party in labels:
        return len(labels) == 1
    if claim.party in labels and parties.role_of(desk, claim.party) == DISPATCHER and reporter.party:
        return False
    if reporter.party != claim.party and parties.role_of(desk, reporter.party) == DISPATCHER:
        return False
    if claim.name and reporter.name and reporter.spelt:
        return parties.is_same_name(claim.name, reporter.name)
    return not (claim.train or (trains and reporter.party != claim.party))


def _can_see(desk: Desk, claim: Claim, reporter: Reporter, places: tuple[str, ...]) -> bool:
    """A crew or a worker on the spot, or a station that the vehicles have come to or that lies next to them."""
    post = desk.line.book.seat if reporter.party == DISPATCHER else reporter.party
    if parties.role_of(desk, reporter.party) != DISPATCHER:
        return True
    return post in (places or claim.held)


def why_vehicles_stay(
    desk: Desk, claim: Claim, reporter: Reporter, places: tuple[str, ...], is_secured_and_clear: bool
) -> Shortfall | None:
    """F.2 5.4, 5.5.2: stopping them is not enough. A part that is coupled again goes under its train's own claim."""
    if not _can_see(desk, claim, reporter, places):
        return "cannot_know"
    own = extent(desk.line, claim)
    is_with_its_train = any(extent(desk.line, path).meets(own) for path in desk.paths(claim.train))
    return None if is_secured_and_clear or (claim.kind == "divided" and is_with_its_train) else "not_secured"
