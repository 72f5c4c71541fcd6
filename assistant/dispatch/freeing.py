"""The dispatcher's acts that free a claim, or bring one back. Each leaves his name on the claim."""

from assistant.dispatch.claims import releases, table, whereabouts
from assistant.dispatch.model import events as ev
from assistant.dispatch.model.claims import Claim, Hold, ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Ending, Reason
from assistant.dispatch.talk import exchanges
from assistant.dispatch.traffic import holding, occurrences, rules, runs, stations, trains
from assistant.dispatch.traffic.movements import log_decision
from assistant.errors import CodedError


def _supersede_orders(desk: Desk, path: Claim, reason: Reason) -> None:
    for key in path.terms.exchanges:
        if key in desk.exchanges and not desk.exchanges[key].settled:
            exchanges.supersede(desk, key, reason)


def withdraw(desk: Desk, event: ev.Withdrawn) -> None:
    """He vouches that the crew knows of it. A train that is known to have left keeps its section."""
    paths = desk.paths(event.train)
    is_out = whereabouts.may_have_left(desk, event.train)
    live = [p for p in paths if not (p.terms.hold and (p.terms.hold.why == "check_signal" or (p.is_void and is_out)))]
    if not live:
        raise CodedError("nothing_to_withdraw", "train", train=event.train)
    evidence = table.evidence_by_hand(desk, event.by, "decision_withdrawn")
    for path in live:
        _supersede_orders(desk, path, Reason(rule="withdrawn", words=event.by))
        holding.hold(desk, path, Hold(why="withdrawal", source=evidence.source, heeded_in=evidence.source))
    desk.update_train(event.train)
    if not is_out:
        place = whereabouts.standing_place(desk, event.train)
        holding.stands_at(desk, event.train, place, evidence)
    log_decision(desk, "withdrawal", event.by, event.train, live[-1].held[-1])


def cancel_train(desk: Desk, event: ev.TrainCancelled) -> None:
    """Another day's run of the same number leaves today's train alone."""
    runs.check_day(desk, event.day)
    run = runs.nearest(desk, event.train, event.day)
    if run is None or run.change == "cancelled":
        raise CodedError("not_running_today", "train", train=event.train)
    if run == runs.run_of(desk, event.train):
        if rules.claims_a_section(desk, event.train):
            raise CodedError("holds_a_section", "train", train=event.train)
        evidence = table.evidence_by_hand(desk, event.by, "decision_train_cancelled")
        releases.everything(desk, desk.train(event.train).run, evidence)
        trains.leave_the_board(desk, event.train)
    runs.cancel(desk, run, event.by)
    log_decision(desk, "cancelled", event.by, event.train)


def end_run(desk: Desk, event: ev.RunEnded) -> None:
    """For a train that has finished, or never was. Whatever it claims is freed, and its open exchanges end."""
    train = desk.trains.get(event.train)
    if train is None:
        raise CodedError("not_on_the_board", "train", train=event.train)
    for exchange in [e for e in desk.exchanges.values() if e.train == train.number and not e.settled]:
        exchanges.supersede(desk, exchange.id, Reason(rule="run_ended", words=event.by))
    for alert in [a for a in desk.alerts.values() if (a.kind, a.train) == ("train_unknown", train.number)]:
        desk.resolve(alert.id)
    for run in {claim.run for claim in desk.claims.open() if claim.run and claim.train == train.number}:
        releases.everything(desk, run, table.evidence_by_hand(desk, event.by, "decision_run_ended"))
    trains.leave_the_board(desk, train.number)
    log_decision(desk, "run_ended", event.by, train.number, train.position)


def end_occurrence(desk: Desk, event: ev.OccurrenceEnded) -> None:
    occurrence = desk.occurrences.get(event.occurrence)
    if occurrence is None or occurrence.ended:
        raise CodedError("no_such_occurrence", "occurrence")
    evidence = table.evidence_by_hand(desk, event.by, "decision_occurrence_ended")
    occurrences.end(desk, occurrence, Ending(at=desk.now, how="by_hand", by=event.by), evidence)
    if occurrence.kind == "breakdown" and occurrence.train in desk.trains:
        trains.go_on(desk, occurrence.train)


def _release_up_to(desk: Desk, claim: Claim, place: str, evidence: ReleaseEvidence) -> None:
    """Its train has got to this place, or is back where the path begins."""
    is_back = place == claim.held[0] and claim.is_void
    is_ahead = place in desk.line.index and claim.is_path and whereabouts.last_place_passed(desk.line, claim, place)
    if not (is_back or is_ahead):
        raise CodedError("not_on_the_way", "up_to", place=place)
    if claim in desk.paths(claim.train):
        trains.come_in(desk, claim.train, place, evidence)
    else:
        releases.track_behind(desk, claim.run, place, evidence)


def _release_whole(desk: Desk, claim: Claim, evidence: ReleaseEvidence) -> None:
    table.release(desk, claim, evidence)
    occurrence = desk.occurrences.get(claim.occurrence)
    if claim.kind == "keys":
        stations.lock_if_keys_are_back(desk, claim.held[0])
    elif occurrence and not occurrences.claims_of(desk, occurrence):
        occurrences.end(desk, occurrence, Ending(at=desk.now, how="by_hand", by=evidence.by), evidence)
    elif claim.kind == "authority":
        _supersede_orders(desk, claim, Reason(rule="withdrawn", words=evidence.by))
    if claim.is_path and claim.train in desk.trains and not desk.paths(claim.train):
        desk.update_train(claim.train, moving=False, stopped_at="", at_signal=False)
        desk.stop_timer("arrival", claim.train)


def release(desk: Desk, event: ev.Released) -> None:
    claim = desk.claims.get(event.claim)
    if claim is None or not claim.held:
        raise CodedError("no_such_claim", "claim")
    if event.extent not in ((), claim.held):
        raise CodedError("has_changed", "claim")
    evidence = table.evidence_by_hand(desk, event.by, event.reason)
    if event.up_to:
        _release_up_to(desk, claim, event.up_to, evidence)
    else:
        _release_whole(desk, claim, evidence)
    log_decision(desk, "released", event.by, claim.train, event.up_to or table.extent_of(claim), name=event.reason)


def undo_release(desk: Desk, event: ev.ReleaseUndone) -> None:
    """All else that rested on the same evidence comes back too."""
    claim = desk.claims.get(event.claim)
    standing = [own.evidence for own in claim.releases if not own.undone] if claim else []
    if not (claim and standing):
        raise CodedError("nothing_freed_it", "claim")
    source, rule = standing[-1].source, standing[-1].rule
    trains.take_back(desk, source, rules=[rule] if rule == "report_taken_back" else ())
    occurrences.reopen(desk, source)
    for movement in [own for own in desk.movements.values() if own.exchange == source and not own.doubt]:
        if movement.kind in ("arrival", "shut_in", "keys_in"):
            desk.movements.put(movement.id, movement.but(doubt="release_undone"))
    log_decision(desk, "release_undone", event.by, claim.train, table.extent_of(desk.claims[claim.id]))
