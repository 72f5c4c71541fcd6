"""The dispatcher's own acts. Each is refused with a reason if it makes no sense."""

import re

from assistant.dispatch import exchanges, traffic, trains
from assistant.dispatch.desk import Desk
from assistant.dispatch.events import Acknowledged, Confirmed, Entered, HandedOver, SignedOn, Withdrawn
from assistant.dispatch.records import Exchange, Movement, Part, Reason, Transmission
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.fields import Field
from assistant.phrasebook.line import Line
from assistant.phrasebook.message import Message, wording_of
from assistant.phrasebook.wording import SLOT_KINDS

_ENTERABLE = (
    "arrival", "departure", "authority", "keys_out", "keys_in", "shunting", "shunting_done", "shut_in", "consent",
    "visibility_poor", "visibility_good",
)  # fmt: skip
_SHAPES = {
    "train": r"(MRN )?[0-9]{1,6}",
    "time": r"([01][0-9]|2[0-3]):[0-5][0-9]",
    "limit": "station|signal",
    "polarity": "positive|negative",
    "chainage": r"[0-9]{1,6}([+/][0-9]{1,3})?",
    "phone": r"\+?[0-9]{7,15}",
    "letter": "[A-Z]{1,3}[0-9]{0,2}",
    **dict.fromkeys(("track", "speed", "length", "wait_minutes", "number"), "[0-9]{1,4}"),
}


def check_value(line: Line, name: str, value: str) -> None:
    base = name.rstrip("_0123456789")
    kind = SLOT_KINDS.get(base, base)
    if kind == "place":
        fits = value in line.index or value in line.book.neighbours
    elif kind in _SHAPES:
        fits = bool(re.fullmatch(_SHAPES[kind], value))
    elif kind in line.book.choices or kind == "verb":
        fits = value in line.book.choices.get(kind, line.lexicon.verbs)
    else:
        raise VetelError(f"{name}: no such field")
    if not fits:
        raise VetelError(f"{name}: {value!r} is no {kind} of this line")


def enterable(line: Line) -> dict[str, tuple[str, list[str]]]:
    """For each thing that may have to be entered by hand: the line's plainest template for it, and its fields."""
    found = {}
    for effect in _ENTERABLE:
        fitting = [template for template in line.templates.values() if template.entry.effect == effect]
        if template := max(fitting, key=lambda t: (t.entry.kind != "request", t.own, -len(t.required)), default=None):
            found[effect] = template.id, [slot.name for slot in template.slots if slot.name != "track"]
    return found


def confirm(desk: Desk, event: Confirmed) -> None:
    exchange = desk.exchanges.get(event.exchange)
    if exchange is None or exchange.status == "superseded":
        raise VetelError(f"exchange: {event.exchange!r} is unknown or superseded")
    if exchange.status != "confirmed":
        exchanges.confirm(desk, exchange.id, Reason(rule="confirmed_by_hand", words=event.by), event.by)


def enter(desk: Desk, event: Entered) -> None:
    """The dispatcher vouches for it, so it needs no readback. The rules of traffic still apply."""
    template = desk.line.templates.get(event.template)
    if template is None:
        raise VetelError(f"template: this line has no {event.template!r}")
    for name, value in event.fields.items():
        check_value(desk.line, name, value)
    for name in {slot.name for slot in template.slots} & {"train", "place"} - event.fields.keys():
        if name in (*template.required, *template.entry.needs) and not (
            name == "train" and "keys" in str(template.entry.effect)
        ):
            raise VetelError(f"{name}: needed for {template.id}")
    fields = {name: Field(value=value) for name, value in event.fields.items()}
    if template.negated:
        fields["polarity"] = Field(value="negative")
    message = Message(template=template.id, slots=template.slots, fields=fields)
    text = wording_of(desk.line, message) or " ".join([template.id, *event.fields.values()])
    exchange = Exchange(
        id=f"{event.id}.0",
        at=event.at,
        end=event.at,
        last=event.at,
        channel="entered",
        sender="",
        kind=template.entry.kind,
        message=message,
        transmissions=(event.id,),
        say=text,
    )
    desk.exchanges.put(exchange.id, exchange)
    traffic.on_spoken(desk, exchange)
    exchanges.confirm(desk, exchange.id, Reason(rule="entered", words=event.by), event.by)
    part = Part(role="message", template=template.id, fields=message.plain(), exchange=exchange.id)
    words = Transcript.of_text(text).words
    entry = Transmission(
        id=event.id, at=event.at, end=event.at, text=text, words=words, parts=(part,), entered_by=event.by
    )
    desk.show(entry)


def withdraw(desk: Desk, event: Withdrawn) -> None:
    live = [authority for authority in desk.train(event.train).authorities if not authority.spent or authority.hold]
    if not live:
        raise VetelError(f"train: {event.train} has no authority to withdraw")
    for authority in live:
        if (exchange := desk.exchanges.get(authority.exchange)) and not exchange.settled:
            exchanges.supersede(desk, exchange.id, Reason(rule="withdrawn", words=event.by))
    trains.withdraw(desk, event.train, desk.train(event.train).authorities)
    _log(desk, "withdrawal", event.train, live[-1].place)


def sign_on(desk: Desk, event: SignedOn) -> None:
    desk.update_train(event.train)
    _log(desk, "sign_on", event.train, desk.train(event.train).position)


def _log(desk: Desk, kind: str, train: str, place: str) -> None:
    key = f"{desk.line.id}:{desk.now}:{kind}:{train}"
    desk.movements.put(key, Movement(id=key, kind=kind, at=desk.now, train=train, place=place))


def acknowledge(desk: Desk, event: Acknowledged) -> None:
    alert = desk.alerts.get(event.alert)
    if alert is None:
        raise VetelError(f"alert: {event.alert!r} is unknown")
    desk.alerts.put(alert.id, alert.but(acknowledged_by=alert.acknowledged_by or event.by))


def hand_over(desk: Desk, event: HandedOver) -> None:
    """F.2 1.4.13: trains, keys and open alerts pass to the next dispatcher as they stand."""
    desk.update_duty(dispatcher=event.to, since=event.at)
