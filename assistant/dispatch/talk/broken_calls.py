"""A push-to-talk call that broke off may have been about anything, so the dispatcher is told whose it was."""

from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Heard


def note(desk: Desk, heard: Heard) -> None:
    """The alert ends when the same caller is heard again."""
    if not (caller := heard.caller):
        return
    for alert in desk.alerts.about([caller.train]):
        if alert.rule == "call_broken_off" and alert.party == caller.account:
            desk.resolve(alert.id)
    if "broke_off" in heard.marks:
        raise_alert(desk, "call_broken_off", Cause(heard.id, train=caller.train, party=caller.account))
