"""Works the conflicts out afresh after every change, and keeps an alert for each. Nothing else raises them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from assistant.dispatch.claims.extent import extent
from assistant.dispatch.model.alerts import Cause, alert_key, raise_alert
from assistant.dispatch.model.claims import CLOSURES, Claim
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, Change, Exchange, Occurrence
from assistant.dispatch.traffic.conflicts import MATTERS, Conflict, Matter, conflicts_of

_Key = tuple[Matter, frozenset[str]]


def _key(rule: str, one: str, other: str) -> _Key:
    return MATTERS[rule], frozenset((one, other))


def tells_of_a_conflict(alert: Alert) -> bool:
    """One that is still there, even if the alert was silenced."""
    return alert.rule in MATTERS and (not alert.ended or alert.silenced)


def _bears_on_all(change: Change) -> bool:
    if isinstance(change.record, Occurrence):
        return change.record.kind in ("fog", "fault", "breakdown", "divided")
    return change.table in ("duty", "runs") or change.key.startswith("closing:")


def _changed_claims(desk: Desk) -> set[str]:
    """A conflict depends on its two claims, on their trains, and on the state of the line."""
    written = [desk.claims[c.key] for c in desk.changes if c.table == "claims" and c.key in desk.claims]
    trains = {change.key for change in desk.changes if change.table == "trains"} | {own.train for own in written}
    changed = [*written, *(claim for number in trains - {""} for claim in desk.claims.of_train(number))]
    freed = (own for own in written if own.releases and own.releases[-1].evidence.rule != "run_over")
    is_old_one_freed = any(own.renewed < desk.horizon for own in freed)  # another may now stand for the dormant
    if is_old_one_freed or any(map(_bears_on_all, desk.changes)):
        changed += desk.claims.awake()
    if stations := {change.key for change in desk.changes if change.table == "stations"}:
        changed += (own for own in desk.claims.awake() if not stations.isdisjoint(own.held))
    return {claim.id for claim in changed}


def _others(rule: str, claims: Iterable[Claim]) -> tuple[str, ...]:
    is_about_a_place = rule in ("section_closed", "closures_overlap", "keys_released", "points_unchecked")
    trains = () if is_about_a_place or rule == "shunting_near_train" else (claim.train for claim in claims)
    return tuple(dict.fromkeys(filter(None, trains)))


def _follow_up(desk: Desk, alert: Alert, changed: set[str], found: dict[_Key, Conflict]) -> list[_Key]:
    """Returns the conflicts that the alert still tells of, among those that were worked out again."""
    own, *against = alert.claims
    keys = {other: _key(alert.rule, own, other) for other in against or [own] if not changed.isdisjoint((own, other))}
    left = [other for other in against or [own] if other not in keys or keys[other] in found]
    if not left:
        desk.resolve(alert.id)
        if alert.silenced:
            desk.alerts.put(alert.id, desk.alerts[alert.id].but(silenced=False))
    elif against and left != against:
        others = _others(alert.rule, (desk.claims[key] for key in left))
        desk.alerts.put(alert.id, alert.but(claims=(own, *left), others=others))
    return [key for key in keys.values() if key in found]


def _awaits_an_entry(desk: Desk, claim: Claim, other: Claim) -> bool:
    """The other would be out of this one's way, had the dispatcher tapped its release or entered its arrival."""
    if other.proposal and other.proposal.up_to in other.held[:-1]:
        rest = other.but(held=other.held[other.held.index(other.proposal.up_to) :])
        return extent(desk.line, rest).sections.keys().isdisjoint(extent(desk.line, claim).sections)
    if other.proposal:
        return True
    due = desk.train(other.train).due if other.is_path else None
    return due is not None and due <= desk.now and not desk.line.track.places[other.held[-1]].reports


def _raise(desk: Desk, group: Sequence[Conflict], exchange: Exchange | None) -> None:
    rule, claim, _, place, what = group[0]
    against = [conflict.other for conflict in group if conflict.other.id != claim.id]
    section = desk.line.book.rules.get(rule) or ""
    is_unentered = rule == "section_occupied" and all(own.proposal and own.proposal.up_to for own in against)
    if is_unentered and desk.line.book.rules.get("arrival_not_entered") is not None:
        rule = "arrival_not_entered"
    is_its_own = exchange is not None and (exchange.id == claim.source or exchange.id in claim.terms.exchanges)
    cause = Cause(
        claim.transmission if desk.transmission is None else desk.transmission,
        exchange.id if exchange and is_its_own else None,
        "" if claim.kind in CLOSURES else claim.train,
        doubtful=claim.is_doubtful,
        others=_others(rule, against),
        occurrence=claim.occurrence,
        claims=(claim.id, *(other.id for other in against)),
        awaits_entry=bool(against) and all(_awaits_an_entry(desk, claim, other) for other in against),
    )
    while alert_key(rule, cause) in desk.alerts:
        cause = replace(cause, occasion=f"{cause.occasion}+")
    raise_alert(desk, rule, cause, section, place=place, what=what, minutes=desk.line.settings.shunting_margin_minutes)


def _is_sent_by(exchange: Exchange | None, conflict: Conflict) -> bool:
    terms = conflict.claim.terms
    return exchange is not None and exchange.id in (*terms.exchanges, terms.hold and terms.hold.lifted_in)


def review(desk: Desk, sending: Exchange | None = None) -> None:
    """`sending` has just been spoken. If it sends a train into a conflict that is known already, that sounds again."""
    if changed := _changed_claims(desk):
        _review(desk, changed, sending)


def review_all(desk: Desk) -> None:
    _review(desk, {key for key, claim in desk.claims.items() if not claim.is_dormant}, None)


def _review(desk: Desk, changed: set[str], sending: Exchange | None) -> None:
    found = {_key(own.rule, own.claim.id, own.other.id): own for own in conflicts_of(desk, changed)}
    known = set[_Key]()
    for alert in filter(tells_of_a_conflict, desk.alerts.over(changed)):
        keys = _follow_up(desk, alert, changed, found)
        is_of_now = alert.transmission == desk.transmission
        known.update(key for key in keys if is_of_now or not _is_sent_by(sending, found[key]))
    groups = defaultdict[tuple[str, str, str], list[Conflict]](list)
    for conflict in (conflict for key, conflict in found.items() if key not in known):
        groups[conflict.rule, conflict.claim.id, "" if MATTERS[conflict.rule] == "track" else conflict.place].append(
            conflict
        )
    for group in groups.values():
        _raise(desk, group, sending)


def adopt_earlier_alerts(desk: Desk) -> None:
    """Releases that had no table of claims named only the trains in their alerts."""
    found = list(conflicts_of(desk, {claim.id for claim in desk.claims.open()}))
    for alert in [
        alert for alert in desk.alerts.values() if (alert.rule or alert.kind) in MATTERS and not alert.claims
    ]:
        rule, trains = alert.rule or alert.kind, {alert.train or "", *alert.others} - {""}
        fitting = [c for c in found if MATTERS[c.rule] == MATTERS[rule] and trains & {c.claim.train, c.other.train}]
        fitting = [conflict for conflict in fitting if conflict.claim.train == (alert.train or "")] or fitting
        if fitting and (not alert.ended or alert.closed_as == "false_alarm"):
            against = (c.other.id for c in fitting if c.claim.id == fitting[0].claim.id != c.other.id)
            claims = (fitting[0].claim.id, *against)
            desk.alerts.put(alert.id, alert.but(rule=rule, claims=claims, silenced=bool(alert.ended)))
        else:
            desk.resolve(alert.id)
