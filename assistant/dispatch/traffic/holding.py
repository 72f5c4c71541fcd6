"""A hold takes a path's permission at once. The track is freed once the crew has heeded it, and stands."""

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.model.claims import Claim, Hold, ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.traffic import trains
from assistant.dispatch.traffic.movements import log
from assistant.phrasebook.book.schema import ReleaseRule


def hold(desk: Desk, path: Claim, new: Hold) -> None:
    """An order to wait does not soften a withdrawal."""
    path = desk.claims[path.id]
    old = path.terms.hold
    if old and old.why in ("withdrawal", "replaced", "check_signal") and (new.why == "wait" or old.heeded_in):
        return
    table.set_terms(desk, path, path.terms.but(hold=new))


def stands_at(desk: Desk, number: str, place: str, evidence: ReleaseEvidence) -> None:
    """Frees what its crew has given up. Between stations the train itself still takes up the track."""
    train = desk.train(number)
    releases.excess(desk, train.run, place, evidence)
    if not (train.at_signal or train.shut_in or desk.line.track.is_station(place)):
        trains.claim_standing(desk, number, place, evidence.source)
    if not desk.paths(number):
        desk.stop_timer("arrival", number)


def says_where_it_stands(desk: Desk, number: str, place: str) -> bool:
    """Whether a word that the train is at this place shows that it has not entered its path."""
    return place == whereabouts.standing_place(desk, number) and not whereabouts.may_have_left(desk, number)


def free_excess(desk: Desk, exchange: Exchange, rule: ReleaseRule) -> None:
    """F.2 15.7.6. Where departures are not reported, the crew or the station must say where the train stands."""
    number = exchange.train
    void = [path for path in desk.paths(number) if path.is_void]
    if not void:
        return
    named = [answer.stands_at for answer in exchange.answers.values()] + [exchange.hearer]
    if whereabouts.is_known_to_stand(desk, number) or any(says_where_it_stands(desk, number, own) for own in named):
        stands_at(desk, number, whereabouts.standing_place(desk, number), table.evidence_in(exchange, rule))
    elif not whereabouts.may_have_left(desk, number):
        for path in void:
            table.propose(desk, path, "may_have_left")
        if rule == "withdrawal":
            table.tell_of_proposal(desk, void[0], "may_have_left")


def heed(desk: Desk, exchange: Exchange) -> None:
    """The crew has read a hold back. A train that was only told to wait keeps its track."""
    is_for_good = desk.template_of(exchange).entry.effect == "withdrawal" or exchange.message.negated
    withdrawn = False
    for path in desk.paths(exchange.train):
        own = path.terms.hold
        if own and not own.heeded_in and (own.why == "wait" or (own.why == "withdrawal" and is_for_good)):
            table.set_terms(desk, path, path.terms.but(hold=own.but(heeded_in=exchange.id)))
            withdrawn = withdrawn or own.why == "withdrawal"
    if withdrawn:
        log(desk, exchange, "withdrawal")
        free_excess(desk, exchange, "withdrawal")


def lift(desk: Desk, exchange: Exchange) -> bool:
    """An order to go on may send the train at once. Returns whether it had been told to wait."""
    waiting = [path for path in desk.paths(exchange.train) if path.terms.hold and path.terms.hold.why == "wait"]
    for path in waiting:
        lifted = path.terms.hold and path.terms.hold.but(lifted_in=exchange.id)
        table.add(desk, path.but(terms=path.terms.but(hold=lifted), renewed=desk.now))
    return bool(waiting)


def resume(desk: Desk, exchange: Exchange) -> None:
    """An authority that was read back and then only held is in force again."""
    leave_by = desk.now + desk.line.settings.authority_minutes * 60
    for path in desk.paths(exchange.train):
        terms = path.terms
        is_lifted = terms.hold is not None and terms.hold.lifted_in == exchange.id and bool(terms.proved)
        if is_lifted or (terms.hold is None and exchange.id in terms.exchanges[1:]):
            exchanges = (*(key for key in terms.exchanges if key != exchange.id), exchange.id)
            table.set_terms(
                desk, path, terms.but(hold=None, exchanges=exchanges, proved=exchanges[-1:], leave_by=leave_by)
            )
    trains.go_on(desk, exchange.train)
