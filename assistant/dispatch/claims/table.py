"""The table of claims. Speech adds to it, and `release` is the only way out."""

from collections.abc import Collection
from itertools import count

from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.claims import Claim, ClaimKind, Proposal, Release, ReleaseEvidence, Shortfall, Terms
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.phrasebook.book.schema import ReleaseRule
from assistant.phrasebook.track import Route


def source_of(exchange: Exchange) -> str:
    return exchange.id or f"{exchange.transmissions[-1]}."


def evidence_in(exchange: Exchange, rule: ReleaseRule) -> ReleaseEvidence:
    return ReleaseEvidence(
        rule=rule,
        source=source_of(exchange),
        transmission=exchange.transmissions[-1],
        party=exchange.sender,
        by=exchange.confirmed_by or exchange.amended_by,
    )


def evidence_by_hand(desk: Desk, by: str, reason: str) -> ReleaseEvidence:
    return ReleaseEvidence(rule="by_hand", source=f"{desk.line.id}:{desk.now:.3f}", by=by, reason=reason)


def new_claim(desk: Desk, kind: ClaimKind, places: Route, source: str, train: str = "") -> Claim:
    """It is not in the table until it is added."""
    keys = (f"{source}:{kind}" + (f":{n}" if n else "") for n in count())
    return Claim(
        id=next(key for key in keys if key not in desk.claims),
        kind=kind,
        train=train,
        run=desk.train(train).run if train and kind not in ("keys", "possession", "divided") else "",
        at=desk.now,
        renewed=desk.now,
        source=source,
        transmission=desk.transmission,
        places=places,
        held=places,
        direction=desk.line.track.direction(*places[:2]) if len(places) > 1 else 0,
        terms=Terms(sent=desk.now),
    )


def add(desk: Desk, claim: Claim) -> Claim:
    """Also for one that is in the table, if it takes up no less."""
    known = desk.claims.get(claim.id)
    if known and (known.held, known.releases) != (claim.held, claim.releases):
        raise RuntimeError(f"only a release may change the extent of claim {claim.id}")
    if known and claim.is_dormant and (known.terms, known.renewed) != (claim.terms, claim.renewed):
        claim = claim.but(proposal=None)
    if known != claim:
        desk.claims.put(claim.id, claim)
    return claim


def set_terms(desk: Desk, claim: Claim, terms: Terms) -> Claim:
    return add(desk, desk.claims[claim.id].but(terms=terms))


def _with_releases(claim: Claim, releases: tuple[Release, ...]) -> Claim:
    held = tuple(place for place in claim.places if all(own.undone or place in own.kept for own in releases))
    return claim.but(releases=releases, held=() if claim.is_path and len(held) == 1 else held, proposal=None)


def as_it_stood(claim: Claim, moment: float) -> Claim:
    """Without what has freed it since."""
    earlier = tuple(own for own in claim.releases if own.at < moment)
    proposal = claim.proposal if claim.proposal and claim.proposal.at < moment else None
    return (claim if earlier == claim.releases else _with_releases(claim, earlier)).but(proposal=proposal)


def release(desk: Desk, claim: Claim, evidence: ReleaseEvidence, kept: Route = ()) -> None:
    """Frees all of the claim that is not among the places `kept`."""
    claim = desk.claims[claim.id]
    gone = [n for n, place in enumerate(claim.held) if place not in kept]
    if gone:
        freed = claim.held[max(0, gone[0] - 1) : gone[-1] + 2]
        section = desk.line.book.releases.get(evidence.rule, "")
        own = Release(evidence=evidence, section=section, at=desk.now, freed=freed, kept=kept)
        desk.claims.put(claim.id, _with_releases(claim, (*claim.releases, own)))


def restore(desk: Desk, source: str, rules: Collection[ReleaseRule] = ()) -> list[Claim]:
    """Undoes what rested on this source, by any rule or by these. Returns the claims that have grown again."""

    def rests_on_it(own: Release) -> bool:
        is_meant = own.evidence.rule in rules if rules else own.evidence.rule != "report_taken_back"
        return own.evidence.source == source and not own.undone and is_meant

    freed = [claim for claim in desk.claims.values() if claim.releases and any(map(rests_on_it, claim.releases))]
    for claim in freed:
        releases = tuple(own.but(undone=True) if rests_on_it(own) else own for own in claim.releases)
        desk.claims.put(claim.id, _with_releases(claim, releases))
    return [desk.claims[claim.id] for claim in freed]


def propose(desk: Desk, claim: Claim, why: Shortfall, up_to: str = "") -> None:
    proposal = Proposal(why=why, up_to=up_to, at=desk.now, transmission=desk.transmission)
    add(desk, desk.claims[claim.id].but(proposal=proposal))


def extent_of(claim: Claim) -> str:
    """In words."""
    return " – ".join(dict.fromkeys((claim.held[0], claim.held[-1])))


def tell_of_proposal(desk: Desk, claim: Claim, why: Shortfall) -> None:
    """For words that were meant to free it, and of which nothing else says that they did not."""
    transmission = claim.transmission if desk.transmission is None else desk.transmission
    cause = Cause(transmission, train=claim.train, claims=(claim.id,))
    raise_alert(desk, "release_unproved", cause, place=extent_of(claim), why=f"proposal_{why}")
