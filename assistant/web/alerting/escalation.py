"""Which alerts need somebody at once, and for how long nobody has answered each."""

from collections.abc import Mapping

from assistant.dispatch.model.records import Alert

_RANK = {"critical": 1, "emergency": 2}


def is_grave(alert: Alert) -> bool:
    return alert.severity in _RANK and not alert.ended


class Unanswered:
    """One alert stands for those that followed from it before it was acknowledged."""

    def __init__(self) -> None:
        self._since: dict[str, float] = {}  # by id. An alert's own time is that of the speech, which may be far back.
        self._folded: set[str] = set()
        self.alerts: list[Alert] = []

    def update(self, alerts: Mapping[str, Alert], now: float) -> None:
        grave = {key: alert for key, alert in alerts.items() if is_grave(alert)}
        for key, alert in grave.items():
            parent = grave.get(alert.under or "")
            if parent is None or _RANK[parent.severity] < _RANK[alert.severity]:
                self._folded.discard(key)
            elif key not in self._since and not (parent.acknowledged_by and parent.id in self._since):
                self._folded.add(key)
        self._folded &= grave.keys()
        self._since = {key: self._since.get(key, now) for key in grave}
        self.alerts = [own for own in grave.values() if not own.acknowledged_by and own.id not in self._folded]

    def overdue(self, before: float) -> list[Alert]:
        """Those that have stood since before this moment, and have not been escalated."""
        return [own for own in self.alerts if own.escalated_at is None and self._since[own.id] <= before]
