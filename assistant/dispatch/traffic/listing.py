"""Checks the train of a new message against the timetable. A readback never passes through here."""

from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.records import Exchange
from assistant.dispatch.traffic import runs
from assistant.phrasebook.messages.message import Message


def with_prior(desk: Desk, message: Message) -> Message:
    """Where the audio leaves the number open, a train that runs today is likelier than one that does not.

    If the likeliest number runs, its rivals that do not become remote. If it does not and one rival does, that rival
    is taken, and stays in doubt. A number that was heard clearly is never touched.
    """
    field = message.fields.get("train")
    if not (field and field.value and field.rivals and desk.plan.timetable):
        return message
    unlisted = tuple(rival for rival in field.rivals if rival and runs.is_unlisted(desk, rival))
    others = tuple(rival for rival in field.rivals if rival not in unlisted)
    listed = [rival for rival in others if rival]
    if not runs.is_unlisted(desk, field.value):
        field = field.but(rivals=others, remote=(*field.remote, *unlisted))
    elif len(listed) == 1:
        field = field.but(value=listed[0], rivals=(field.value, *(r for r in field.rivals if r != listed[0])))
    return message.but(fields=message.fields | {"train": field})


def query_if_unlisted(desk: Desk, exchange: Exchange) -> None:
    """Once for each number."""
    train = exchange.train
    if not (train and runs.is_unlisted(desk, train)):
        return
    if not any((a.kind, a.train) == ("train_unknown", train) and not a.ended for a in desk.alerts.about([train])):
        raise_alert(desk, "train_unknown", Cause(exchange.transmissions[-1], exchange.id or None, train))
