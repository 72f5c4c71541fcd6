"""Keeps the words that an alert suggests true to the train's whole state, with the worst thing first."""

from assistant.dispatch.model.alerts import READBACK_ALERTS, Cause, prompt_for
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Alert, State
from assistant.dispatch.model.tables import AlertTable
from assistant.dispatch.readback.comparing import is_restricting

_WORST_FIRST = ("emergency", "critical", "warning", "notice")
_CONFLICTS = (
    "section_occupied", "crossing_conflict", "keys_released", "keys_while_approaching", "points_unchecked",
    "condition_not_met", "no_authority", "beyond_authority",
)  # fmt: skip
_PERMITTING = ("authority", "proceed")


def dangers_to(state: State, train: str) -> list[Alert]:
    """The standing alerts that put a train's authority in question, the worst first. An emergency is everyone's."""

    def concerns(alert: Alert) -> bool:
        if alert.kind == "stop_call":
            return alert.train in (train, None)
        return alert.severity == "emergency" or (alert.kind in _CONFLICTS and train in (alert.train, *alert.others))

    found = (
        alert
        for alert in AlertTable("alerts", state.alerts).alarms(or_about=train)
        if not alert.ended and concerns(alert)
    )
    return sorted(found, key=lambda alert: (_WORST_FIRST.index(alert.severity), alert.train != train))


def _is_only_waved_aside(desk: Desk, train: str) -> bool:
    """A conflict of the train was called a false alarm, and the board still shows its cause."""
    return any(alert.silenced and train in (alert.train, *alert.others) for alert in desk.alerts.about([train]))


def _words(desk: Desk, alert: Alert) -> str:
    cause, exchange = Cause(exchange=alert.exchange, train=alert.train or ""), desk.exchanges.get(alert.exchange or "")
    if alert.kind in _CONFLICTS and desk.train(cause.train).moving:
        return prompt_for(desk, "moving_into_danger", cause) or prompt_for(desk, alert.kind, cause)
    if alert.kind not in READBACK_ALERTS:
        return prompt_for(desk, alert.kind, cause)
    if exchange is None:
        return ""
    permits = desk.template_of(exchange).entry.effect in _PERMITTING and not is_restricting(desk.line, exchange.message)
    dangers = dangers_to(desk.state, cause.train) if permits else []
    if not dangers and not (permits and _is_only_waved_aside(desk, cause.train)):
        return prompt_for(desk, alert.kind, cause)
    own = (_words(desk, danger) for danger in dangers if danger.train == alert.train)
    return next(filter(None, own), "")


def review(desk: Desk) -> None:
    """After each event: a permission is never suggested again while a danger to its train stands."""
    changed = [change.record for change in desk.changes if change.table == "alerts"]
    trains = {change.key for change in desk.changes if change.table == "trains"}
    trains |= {alert.train or "" for alert in changed if isinstance(alert, Alert)}
    if not trains:
        return
    trains |= {other for alert in changed if isinstance(alert, Alert) for other in alert.others}
    dangers_changed = any(isinstance(alert, Alert) and alert.severity == "emergency" for alert in changed)
    candidates = desk.alerts.values() if dangers_changed else desk.alerts.about(trains - {""})
    standing = (alert for alert in candidates if not alert.ended and alert.train)
    for alert in [a for a in standing if a.train in trains or (dangers_changed and a.kind in READBACK_ALERTS)]:
        if (words := _words(desk, alert)) != alert.say:
            desk.alerts.put(alert.id, alert.but(say=words))
