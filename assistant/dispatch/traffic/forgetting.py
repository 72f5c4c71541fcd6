"""Train numbers recur the next day, and the state must not grow with the days. Nothing that is open is forgotten."""

from collections.abc import Mapping
from itertools import takewhile

from assistant.dispatch.claims import releases, table
from assistant.dispatch.claims.extent import bears_on_others, extent
from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.claims import Claim, ReleaseEvidence
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Exchange, Movement
from assistant.dispatch.readback.pairing import LATE_SECONDS
from assistant.dispatch.traffic import trains

_SWEEP_SECONDS = 600  # only the first transmission of each such period looks for what is old


def _older(rows: Mapping[str, Exchange | Alert | Movement | Claim], horizon: float) -> list[str]:
    return list(takewhile(lambda key: rows[key].at < horizon, rows))


def _is_still_needed(desk: Desk, alert: Alert) -> bool:
    if alert.ended:
        return alert.silenced
    is_of_traffic = alert.severity in ("critical", "emergency") and not alert.kind.startswith("readback")
    is_of_a_claim = any(key in desk.claims and desk.claims[key].held for key in alert.claims)
    is_of_a_claim = is_of_a_claim or (alert.severity == "critical" and alert.exchange in desk.exchanges)
    return is_of_a_claim or alert.occurrence in desk.occurrences or (is_of_traffic and alert.train in desk.trains)


def start_anew(desk: Desk, exchange: Exchange) -> None:
    """After a long silence, line clear for the same number is for a new run, unless the old one is known to stand."""
    train = desk.trains.get(exchange.train)
    if train and (train.last >= desk.horizon or train.stopped_at):
        return
    releases.number_runs_again(desk, exchange.train, table.evidence_in(exchange, "run_over"))
    trains.leave_the_board(desk, exchange.train)


def _ask_about(desk: Desk, claim: Claim) -> None:
    """A train that stands in a station is only marked on the screen, for it may well stand there overnight."""
    table.propose(desk, claim, "old", claim.held[-1] if claim.kind == "authority" else "")
    if claim.kind != "standing" or extent(desk.line, claim).sections:
        cause = Cause(claim.transmission, train=claim.train, claims=(claim.id,), occasion=claim.id)
        hours, what = desk.line.settings.forget_hours, f"claim_{claim.kind}"
        raise_alert(desk, "claim_old", cause, place=table.extent_of(claim), what=what, hours=hours)


def _review_old_claims(desk: Desk, horizon: float) -> None:
    for claim in (desk.claims[key] for key in _older(desk.claims, horizon)):
        if claim.is_dormant:
            continue
        train, occurrence = desk.trains.get(claim.train), desk.occurrences.get(claim.occurrence)
        heard_of = max(claim.renewed, train.last if train and train.run == claim.run else 0)
        if not claim.held:
            if all(release.at < horizon for release in claim.releases):
                desk.claims.drop(claim.id)
        elif heard_of >= horizon or (occurrence and (occurrence.until or 0) > desk.now):
            continue
        elif not bears_on_others(desk.line, claim):
            releases.run_over(desk, claim.run, ReleaseEvidence(rule="run_over", source=f"{claim.id}:over"))
        else:
            _ask_about(desk, claim)


def forget(desk: Desk) -> None:
    """What has only now had its outcome, after a long silence, stays until that has been told."""
    if any(floor.end // _SWEEP_SECONDS == desk.now // _SWEEP_SECONDS for floor in desk.floor.values()):
        return
    horizon, just_changed = desk.horizon, {change.key for change in desk.changes}
    _review_old_claims(desk, horizon)
    for train in [train for train in desk.trains.values() if train.last < horizon]:
        if not any(claim.is_path or extent(desk.line, claim).sections for claim in desk.claims.of_train(train.number)):
            desk.trains.drop(train.number)
            desk.timers.drop(f"arrival:{train.number}")
    if old := _older(desk.exchanges, horizon):
        in_use = {key for claim in desk.claims.open() for key in (claim.source, *claim.terms.exchanges)}
        for key in (
            key for key in old if key not in in_use and key not in just_changed and f"readback:{key}" not in desk.timers
        ):
            desk.exchanges.drop(key)
    for key in [key for key, o in desk.occurrences.items() if o.ended and o.ended.at < horizon]:
        desk.occurrences.drop(key)
    for key in _older(desk.alerts, horizon):
        if key not in just_changed and not _is_still_needed(desk, desk.alerts[key]):
            desk.alerts.drop(key)
    for key in _older(desk.movements, horizon):
        desk.movements.drop(key)
    for section in [section for section, last in desk.last_trains.items() if last.at < horizon]:
        desk.last_trains.drop(section)
    for post in [post for post, at in desk.roll.items() if at < horizon]:
        desk.roll.drop(post)
    for channel in [channel for channel, floor in desk.floor.items() if floor.end < desk.now - LATE_SECONDS]:
        desk.floor.drop(channel)
