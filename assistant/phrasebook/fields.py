"""Gives a statement's values the names of a template's slots. Values are never changed to fit."""

from collections.abc import Iterable, Sequence

from assistant.language.words import Record
from assistant.phrasebook.statements import Statement, Value

VERB, POLARITY = "verb", "polarity"
_NAME_BY_ROLE = {("train", "opposing"): "opposing_train", ("time", "until"): "until"}
_NEVER_FIELDS = ("met", "caller")
# A slot's role, and the other roles that may fill it, best first.
_STANDS_IN: dict[str, dict[str, tuple[str, ...]]] = {
    "place": {
        "to": ("at", "between", ""),
        "from": ("at", "between", ""),
        "at": ("to", "from", ""),
        "": ("at", "to", "from"),
        "between": ("from", "to", "at", ""),
    },
    "time": {"until": ("",), "at": ("",), "": ("at",)},
    "train": {},
}
_MEASURES = {"to": ("", "at"), "from": ("", "at"), "at": ("", "to", "from"), "": ("at", "to", "from")}
_BARE_NUMBER_FILLS = ("train", "speed", "track", "chainage", "wait_minutes", "length")


class Slot(Record):
    name: str
    kind: str
    role: str = ""


class Field(Record):
    value: str
    words: tuple[int, int] | None = None
    rivals: tuple[str, ...] = ()  # other values that it may be; "" if it may not have been said at all
    remote: tuple[str, ...] = ()  # values that the audio barely allows
    clear: bool = True  # False if it may be anything

    @property
    def conceivable(self) -> set[str]:
        return {self.value, *self.rivals, *self.remote}

    @property
    def sure(self) -> bool:
        return self.clear and not self.rivals


def own_slots(values: Iterable[Value], taken: Iterable[Slot] = ()) -> list[Slot]:
    """A slot for each value, as an order with no set wording needs."""
    spoken = [v for v in dict.fromkeys(values) if v.role not in _NEVER_FIELDS and v.kind != "limit"]
    places = [v for v in spoken if v.kind == "place"]
    stretch = [v for v in places if v.role == "between"][:2] or [v for v in places if v.role in ("from", "to")]
    names, slots = {slot.name for slot in taken}, []
    for value in spoken:
        name = _NAME_BY_ROLE.get((value.kind, value.role), value.kind)
        if len(stretch) == 2 and value in stretch:
            first = value.role == "from" or (value.role == "between" and value is stretch[0])
            name = "from_place" if first else "to_place"
        base, count = name, 1
        while name in names:
            count += 1
            name = f"{base}_{count}"
        names.add(name)
        slots.append(Slot(name=name, kind=value.kind, role=value.role))
    return slots


def _assign(slots: Sequence[Slot], values: Sequence[Value]) -> dict[str, list[Value]]:
    """For slots and values of one kind: each slot's value, after any others that were said for it too."""
    given: dict[str, list[Value]] = {}
    left = list(values)
    for role in dict.fromkeys(slot.role for slot in slots):
        alike, fitting = [slot for slot in slots if slot.role == role], [value for value in left if value.role == role]
        if len(fitting) < len(alike):
            alike = sorted(alike, key=lambda slot: slot.name != slot.kind)[: len(fitting)]
        for n, slot in enumerate(alike):
            given[slot.name] = fitting[n:] if n == len(alike) - 1 else fitting[n : n + 1]
        left = [value for value in left if value.role != role]
    for role_given in list(given.values()):
        if len(role_given) > 1 and len(given) < len(slots) and slots[0].kind != "train":
            left += role_given[1:]  # two times or places with no endings: the wording's order decides
            del role_given[1:]
    for slot in slots:
        for role in _STANDS_IN.get(slot.kind, _MEASURES).get(slot.role, ()):
            if slot.name not in given and (fitting := [value for value in left if value.role == role]):
                given[slot.name] = fitting if len(slots) == 1 else fitting[:1]
                left = [value for value in left if value not in given[slot.name]]
    return given


def _limit(place: Value, values: Sequence[Value]) -> Field | None:
    """The check signal, wherever it is named, outweighs the station."""
    elsewhere = {value.words for value in values if value.kind == "place" and value.role != place.role}
    limits = [value for value in values if value.kind == "limit" and value.words not in elsewhere]
    chosen = max(limits, key=lambda value: value.value == "signal", default=None)
    return Field(value=chosen.value, words=chosen.words, clear=chosen.clear) if chosen else None


def _bind_once(slots: Sequence[Slot], statement: Statement) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    values = list({(v.kind, v.value, v.role): v for v in statement.values}.values())
    for kind in dict.fromkeys(slot.kind for slot in slots):
        given = _assign([s for s in slots if s.kind == kind], [v for v in values if v.kind == kind and kind != "limit"])
        for name, (*earlier, last) in given.items():
            fields[name] = Field(
                value=last.value, words=last.words, rivals=tuple(v.value for v in earlier), clear=last.clear
            )
            if name == "place" and any(s.name == "limit" for s in slots) and (limit := _limit(last, statement.values)):
                fields["limit"] = limit
    empty = [
        slot
        for slot in slots
        if slot.name not in fields and slot.kind in _BARE_NUMBER_FILLS and slot.role != "opposing"
    ]
    bare = [value for value in values if value.kind == "number" and len(value.value) > 1]
    if len(empty) == len(bare) == 1 and not any(slot.kind == "number" for slot in slots):
        fields[empty[0].name] = Field(value=bare[0].value, words=bare[0].words, clear=bare[0].clear)
    for meaning, positive in statement.meanings.items():
        name, _, value = meaning.partition("=")
        if value:
            fields[name] = Field(value=value if positive else f"not {value}")
    if statement.verbs:
        where, clear = statement.verb_words, statement.verbs_clear
        fields[VERB] = Field(value=" ".join(sorted(v.rstrip("?") for v in statement.verbs)), words=where, clear=clear)
        fields[POLARITY] = Field(value="negative" if statement.negated else "positive", words=where)
    return fields


def bind(slots: Sequence[Slot], statement: Statement) -> dict[str, Field]:
    """The fields that the statement fills, each with the rivals that the audio leaves open.

    The verb and its polarity are fields here too. A field that only a variant holds has the value "".
    """
    fields = _bind_once(slots, statement)
    for variant in statement.variants:
        other = _bind_once(slots, variant)
        for name in fields.keys() | other.keys():
            unsaid = {"limit": "station", POLARITY: "positive"}.get(name, "")
            best, rival = fields.get(name, Field(value="")), other[name].value if name in other else unsaid
            if rival not in (best.value or unsaid, *best.rivals) and (rival or name != VERB):
                fields[name] = best.but(rivals=(*best.rivals, rival))
    for variant in statement.remote:
        other = _bind_once(slots, variant)
        for name, best in fields.items():
            if (rival := other[name].value if name in other else "") not in best.conceivable:
                fields[name] = best.but(remote=(*best.remote, rival))
    return fields
