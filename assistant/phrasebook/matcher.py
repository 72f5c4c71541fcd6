"""Chooses the template that a statement is, and makes a message of it."""

from collections.abc import Sequence

from assistant.language.words import Record
from assistant.phrasebook.fields import POLARITY, VERB, Field, Slot, bind, own_slots
from assistant.phrasebook.line import DISPATCHER, Line
from assistant.phrasebook.saying import prescribed
from assistant.phrasebook.statements import Statement
from assistant.phrasebook.templates import Template

_CALLS = ("emergency", "stop", "visibility_poor", "visibility_good")  # these need no values
_STRAY_WORDS_WITH_ONE_VALUE = 3
# What each kind of evidence is worth when templates compete.
_VERB, _MEANING, _SLOT, _SPEAKER, _WORD, _OWN = 6, 2, 1, 4, 0.25, 0.2


class Message(Record):
    template: str
    slots: tuple[Slot, ...]
    fields: dict[str, Field]
    clauses: dict[str, bool] = {}  # False if the opposite was said
    negations: frozenset[str] = frozenset()  # other words that were negated
    name: str = ""
    reason: str = ""
    whole: bool = True  # False if its audio has a hole where a word could hide

    def get(self, name: str) -> str:
        return self.fields[name].value if name in self.fields else ""

    @property
    def negated(self) -> bool:
        return self.get(POLARITY) == "negative"

    def plain(self) -> dict[str, str | bool]:
        """The fields as the JSON reports give them."""
        values: dict[str, str | bool] = {
            n: f.value for n, f in self.fields.items() if f.value and n not in (VERB, POLARITY)
        }
        texts = {name: text for name, text in (("name", self.name), ("reason", self.reason)) if text}
        return values | self.clauses | texts | ({"negated": True} if self.negated else {})


def _is_command(line: Line, statement: Statement) -> bool:
    spelt = {item.key for item in statement.unknown if not item.sounded_out}
    known = set() if statement.verbs else statement.keys - {item.key for item in statement.unknown}
    return any(key.endswith(line.lexicon.command_endings) for key in spelt | known)


def _is_candidate(line: Line, template: Template, statement: Statement) -> bool:
    entry, kinds = template.entry, {value.kind for value in statement.values}
    if not set(entry.needs) <= kinds or (statement.asked and entry.kind != "request"):
        return False
    if statement.negated and entry.effect in _CALLS:
        return False
    heading = any(value.kind == "place" and value.role in ("to", "from") for value in statement.values)
    if heading and not entry.free and not any(slot.kind == "place" for slot in template.slots) and "track" not in kinds:
        return False
    if statement.asked and not kinds & {"place", "time"}:
        return False
    if entry.effect in _CALLS:
        return bool(template.verbs & statement.verbs.keys()) and template.always <= statement.meanings.keys()
    if template.verbs & statement.verbs.keys():
        topics = template.always & line.lexicon.topics
        return not topics or bool(topics & statement.meanings.keys()) or not entry.free or "train" in kinds
    if statement.verbs and not entry.free:
        return False
    if entry.free and entry.kind == "order" and entry.effect is None:  # the values are the message
        command = entry.any_command and "train" in kinds and len(kinds) > 1 and _is_command(line, statement)
        named = template.always & statement.meanings.keys() & line.lexicon.topics
        return bool(command or named or (entry.needs == ["speed"] and "train" in kinds and not statement.verbs))
    if not template.verbs or (statement.garbled and "train" in kinds):
        return bool(template.always) and template.always <= statement.meanings.keys()
    # A dropped verb is supplied only by the message's own opening: Vonatot nem indítok, 9537 Bakig.
    return entry.effect == "authority" and bool(template.always & statement.meanings.keys()) and "place" in kinds


def _score(template: Template, statement: Statement, role: str) -> float:
    said, meanings = statement.verbs.keys(), statement.meanings.keys()
    verbs = max(len(said & wanted) - len(said - wanted) - len(wanted - said) / 2 for wanted in template.variant_verbs)
    score = _VERB * verbs + _MEANING * (len(meanings & template.meanings) - len(template.always - meanings) / 2)
    score -= _MEANING * len(meanings - template.meanings) / 2
    offered = {(slot.kind, slot.role) for slot in template.slots}
    kinds = {kind for kind, _ in offered}
    for kind, value_role in {(v.kind, v.role) for v in statement.values if v.kind not in ("limit", "number")}:
        score += _SLOT * (
            1 if (kind, value_role) in offered else 0.5 if kind in kinds else 0 if template.entry.free else -2
        )
    spoken = {(value.kind, value.role == "opposing") for value in statement.values}
    score -= _SLOT * sum(
        s.name in template.required and (s.kind, s.role == "opposing") not in spoken for s in template.slots
    )
    if template.entry.effect == "authority" and ("train", True) in spoken and "opposing_train" not in template.required:
        score -= _SLOT * (not template.own)
    score += _WORD * (len(statement.keys & template.keys) - len(template.keys_always - statement.keys) / 2)
    return score + _OWN * template.own - _SPEAKER * (not template.said_by(role)) - _SLOT * template.entry.free


def _is_small_talk(template: Template, statement: Statement) -> bool:
    """A railway verb among other words and few values: majd jöhet a kávé."""
    values = [value for value in statement.values if value.kind not in ("limit", "number") and value.clear]
    sounded_out = sum(item.sounded_out for item in statement.unknown)
    if template.entry.effect in _CALLS:
        return not statement.verbs_clear or (not values and sounded_out > 1)
    anchors = len(statement.keys & template.keys) + sum(value.kind == "place" for value in values)
    if sounded_out > max(1, anchors):  # numbers are easily heard in any babble
        return True
    if len(values) > 1:
        return False
    if statement.garbled and template.always and template.always <= statement.meanings.keys():
        return not any(value.kind in ("train", "place") for value in statement.values)
    if statement.garbled and any(value.kind == "train" for value in statement.values) and statement.verbs_clear:
        return not (values or statement.meanings or len(statement.values) > 1)
    if values:
        return sounded_out > 0 or statement.garbled or len(statement.unknown) > _STRAY_WORDS_WITH_ONE_VALUE
    bare_answer = template.entry.effect in ("authority", "refusal", "permission", "shunting") or not template.slots
    return bool(statement.unknown) or statement.garbled or not (bare_answer and statement.verbs_clear)


def choose(line: Line, statement: Statement, role: str = "") -> Template | None:
    """None for speech that is no known message. `role` is the speaker's, if known."""
    candidates = [t for t in line.templates.values() if _is_candidate(line, t, statement)]
    best = max(candidates, key=lambda template: _score(template, statement, role), default=None)
    timed = any(value.kind == "time" for value in statement.values)
    musing = statement.asked and role == DISPATCHER and not timed and "question" not in statement.markers
    return None if best is None or musing or _is_small_talk(best, statement) else best


def slots_for(template: Template, statement: Statement) -> Sequence[Slot]:
    """The template's slots, and one more for each kind of value that the speaker added."""
    if template.entry.free:
        return own_slots(statement.values)
    kinds = {slot.kind for slot in template.slots} | {"number"}
    return [*template.slots, *own_slots((v for v in statement.values if v.kind not in kinds), template.slots)]


def as_message(line: Line, template: Template, statement: Statement, slots: Sequence[Slot] | None = None) -> Message:
    slots = slots_for(template, statement) if slots is None else slots
    return Message(
        template=template.id,
        slots=tuple(slots),
        fields=bind(slots, statement),
        clauses={name: said for name, said in statement.meanings.items() if name in line.lexicon.clauses},
        negations=statement.loose_negations,
        name=statement.name,
        reason=statement.reason,
    )


def wording_of(line: Line, message: Message) -> str:
    """The message as the rulebook would have it said. "" if its words cannot be rebuilt from its fields.

    A value that was not heard clearly is left as dots, so that a mishearing is never put into the dispatcher's mouth.
    """
    template = line.templates[message.template]
    if template.entry.free or message.negated != template.negated or not message.whole:
        return ""
    fitting = [
        v for v, verbs in zip(template.variants, template.variant_verbs, strict=True) if message.get(VERB) in verbs
    ]
    sure = {
        name: value
        for name, value in message.plain().items()
        if name not in message.fields or message.fields[name].sure or name == "limit"
    }
    text = prescribed(fitting or template.variants, sure, line.book.grammar.get("signal", ()))
    unplaced = [name for name in ("opposing_train", "speed") if name in sure and message.get(name) not in text]
    return "" if unplaced or (message.get("limit") == "signal" and len(template.variants) == 1) else text


def lacking(template: Template, message: Message) -> list[str]:
    """What the template prescribes and the message does not hold. A refusal in a grant's words prescribes nothing."""
    if message.negated != template.negated:
        return []
    plain = message.plain()
    return [name for name in template.required if not plain.get(name) and name not in message.fields]
