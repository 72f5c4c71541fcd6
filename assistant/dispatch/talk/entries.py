"""What the dispatcher enters by hand. He vouches for it, so it needs no readback. The rules of traffic still apply."""

import re

from assistant.dispatch.cues import heeding
from assistant.dispatch.model.alerts import Cause, raise_alert
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.model.events import Entered, Heard
from assistant.dispatch.model.records import Exchange, Part, Reason, Transmission
from assistant.dispatch.readback.heard_statement import HeardStatement
from assistant.dispatch.talk import exchanges
from assistant.dispatch.traffic import effects
from assistant.errors import CodedError
from assistant.language.words import Transcript
from assistant.phrasebook.book.wording import SLOT_KINDS
from assistant.phrasebook.grammar.fields import Field
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import ENTERED, Line
from assistant.phrasebook.messages.message import Message, wording_of

_ENTERABLE = (
    "arrival", "departure", "authority", "keys_out", "keys_in", "shunting", "shunting_done", "shut_in", "consent",
    "visibility_poor", "visibility_good", "possession", "points_care",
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
        raise CodedError("no_such_field", name)
    if not fits:
        raise CodedError("value_unfit", name, value=value, kind=kind.replace("_", " "))


def enterable(line: Line) -> dict[str, tuple[str, list[str]]]:
    """For each thing that may have to be entered by hand: the line's plainest template for it, and its fields."""
    found = {}
    for effect in _ENTERABLE:
        fitting = [template for template in line.templates.values() if template.entry.effect == effect]
        if template := max(fitting, key=lambda t: (t.entry.kind != "request", t.own, -len(t.required)), default=None):
            found[effect] = template.id, [slot.name for slot in template.slots if slot.name != "track"]
    return found


def _vouch_for(desk: Desk, key: tuple[int, int], message: Message, by: str) -> Part:
    """`key` is the transmission and the message's number in it."""
    exchange = Exchange(
        id="{}.{}".format(*key),
        at=desk.now,
        end=desk.now,
        last=desk.now,
        channel=ENTERED,
        sender="",
        kind=desk.line.templates[message.template].entry.kind,
        message=message,
        transmissions=key[:1],
        confirmed_by=by,
        say=wording_of(desk.line, message),
    )
    desk.transmission = key[0]
    desk.exchanges.put(exchange.id, exchange)
    effects.on_spoken(desk, exchange)
    exchanges.confirm(desk, exchange.id, Reason(rule="entered", words="" if by == ENTERED else by), by)
    return Part(role="message", template=message.template, fields=message.plain(), exchange=exchange.id)


def _in_short(line: Line, template: Template, event: Entered) -> str:
    """For an entry that lacks a value which its wording needs."""
    language = "hu" if line.lexicon.hungarian else "en"
    name = line.label(
        f"message_{template.id}" if f"message_{template.id}" in line.book.labels else str(template.entry.effect),
        language,
    )
    values = ", ".join(line.label(value, language) for value in event.fields.values())
    return f"{name.capitalize()}: {values}" if values else name.capitalize()


def enter(desk: Desk, event: Entered) -> None:
    template = desk.line.templates.get(event.template)
    if template is None:
        raise CodedError("no_such_template", "template", template=event.template)
    for name, value in event.fields.items():
        check_value(desk.line, name, value)
    for name in {slot.name for slot in template.slots} & {"train", "place"} - event.fields.keys():
        if name in (*template.required, *template.entry.needs) and not (
            name == "train" and "keys" in str(template.entry.effect)
        ):
            raise CodedError("entry_needs_it", name)
    if template.entry.effect == "possession" and not event.fields.keys() >= {"from_place", "to_place"}:
        raise CodedError("both_ends_needed", "from_place")
    if "train" in event.fields and event.fields["train"] == event.fields.get("opposing_train"):
        raise CodedError("waits_for_itself", "opposing_train")
    fields = {name: Field(value=value) for name, value in event.fields.items()}
    if template.negated:
        fields["polarity"] = Field(value="negative")
    message = Message(template=template.id, slots=template.slots, fields=fields)
    text = wording_of(desk.line, message) or _in_short(desk.line, template, event)
    words = Transcript.of_text(text).words
    entry = Transmission(id=event.id, at=event.at, end=event.at, text=text, words=words, entered_by=event.by)
    if (correction := desk.corrections.get(event.id)) and correction.is_undone:
        desk.show(entry.but(undone_by=correction.by))
    else:
        desk.show(entry.but(parts=(_vouch_for(desk, (event.id, 0), message, event.by),)))


def enter_row(desk: Desk, row: Heard) -> list[Part]:
    """A transcript's row whose speaker is `entered`."""
    desk.clocked, desk.transmission, parts = row.clocked, row.id, []
    statements = desk.line.reader.read(row.transcript)
    signs = heeding.signs_of(statements)
    heeding.announce(desk, row, statements, signs)
    for n, statement in enumerate(statements):
        message = HeardStatement(desk.line, row, (row.id,), n, statement, {}).message
        if message and (message.get("train") or "train" not in desk.line.templates[message.template].required):
            parts.append(_vouch_for(desk, (row.id, n), message, ENTERED))
    heeding.heed(desk, row, statements, parts, signs)
    if not (parts or signs):
        raise_alert(desk, "entry_not_understood", Cause(row.id))
    return parts
