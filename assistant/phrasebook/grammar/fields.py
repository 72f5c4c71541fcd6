"""Gives a statement's values the names of a template's slots. Values are never changed to fit."""

from collections.abc import Iterable, Sequence

from assistant.language.words import Record
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.words.roles import MARKED, Value

VERB, POLARITY = "verb", "polarity"
BARE = "bare"  # the role of a value that was said with no ending where one was needed
_NAME_BY_ROLE = {
    ("train", "opposing"): "opposing_train", ("train", "met"): "other_train", ("train", "other"): "other_train",
    ("time", "until"): "until",
}  # fmt: skip
_NEVER_FIELDS = ("caller", "delay")
# The plain roles that say the same as a slot's own.
_ALIKE = {"": ("at", "serial"), "at": ("",), "serial": ("",), "until": ("",), "beside": ("", "at"), "other": ("",)}
_OF_A_STRETCH = {"between": ("from", "to"), "from": ("between",), "to": ("between",)}
_IN_A_REPORT = {
    "to": ("at",),
    "from": ("at", "through", "other"),
    "at": ("to",),
}  # its verb tells which way the train went
_NUMBER_FILLS = ("train", "speed", "track", "chainage", "wait_minutes", "length")


class Slot(Record):
    name: str
    kind: str
    role: str = ""


class Field(Record):
    value: str
    role: str = ""  # if it is not its slot's
    words: tuple[int, int] | None = None  # None if the value was not spoken in this transmission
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
    distinct = {(v.kind, v.value, v.role): v for v in values if v.role not in _NEVER_FIELDS}.values()
    spoken = [v for v in distinct if v.kind != "limit" or v.value == "signal" or v.role in ("inside", "beside")]
    places = [v for v in spoken if v.kind == "place"]
    stretch = [v for v in places if v.role == "between"][:2] or [v for v in places if v.role in ("from", "to")]
    names, slots = {slot.name for slot in taken}, []
    for value in sorted(spoken, key=lambda value: value.role in ("instead", "other")):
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


def _stand_ins(slot: Slot, slots: Sequence[Slot], report: bool) -> list[tuple[str, str]]:
    """The other roles that may fill a slot, best first, each with the role that the field then has."""
    if slot.kind == "train":
        return {"": [("caller", "")], "opposing": [("present", "")]}.get(slot.role, [])
    alike = [*_ALIKE.get(slot.role, ()), *(_IN_A_REPORT.get(slot.role, ()) if report else ())]
    if sum(other.role in _OF_A_STRETCH for other in slots) > 1:
        alike += _OF_A_STRETCH.get(slot.role, ())
    if not slot.role:
        alike += ["to", "from"] if slot.kind in ("place", "track") else []
    unended = [("", "" if report or slot.role in ("at", "between") else BARE)]
    differing = (*MARKED, "to", "at", "from", "") if slot.role in MARKED else MARKED
    return [
        *((role, "") for role in alike),
        *(() if slot.role in MARKED else unended),
        *((r, r or BARE) for r in differing),
    ]


def _assign(slots: Sequence[Slot], values: Sequence[Value], report: bool) -> dict[str, tuple[list[Value], str]]:
    """For slots and values of one kind: each slot's value, after any others that were said for it too."""
    given: dict[str, tuple[list[Value], str]] = {}
    left = list(values)
    for role in dict.fromkeys(slot.role for slot in slots):
        alike, fitting = [slot for slot in slots if slot.role == role], [value for value in left if value.role == role]
        if len(fitting) < len(alike):
            alike = sorted(alike, key=lambda slot: slot.name != slot.kind)[: len(fitting)]
        spare = len(fitting) > len(alike) and len(alike) < len(slots) and slots[0].kind == "time"
        for n, slot in enumerate(alike):  # of two times with one ending, the wording's order decides
            given[slot.name] = fitting[n:] if n == len(alike) - 1 and not spare else fitting[n : n + 1], ""
            left = [value for value in left if value not in given[slot.name][0]]
    for slot in slots:
        stand_ins = [("at", "")] if slot.role == "until" and given else []
        for role, as_role in (*stand_ins, *_stand_ins(slot, slots, report)):
            if slot.name not in given and (fitting := [value for value in left if value.role == role]):
                given[slot.name] = fitting if len(slots) == 1 else fitting[:1], as_role
                left = [value for value in left if value not in given[slot.name][0]]
    return given


def _limits(place: Value | None, values: Sequence[Value]) -> list[Value]:
    """Those named with the place or in its role. A signal narrows the station, but a station after it is a rival."""
    elsewhere = {value.start for value in values if value.kind == "place" and place and value.value != place.value}
    roles = (place.role,) if place and place.role else ("to", "from", "at")
    named = [v for v in values if v.kind == "limit" and v.start not in elsewhere]
    named = [v for v in named if v.role in roles or (place and v.start == place.start)]
    first_signal = next((n for n, value in enumerate(named) if value.value == "signal"), 0)
    return named[first_signal:][::-1]


def _field(said: Sequence[Value], role: str = "") -> Field:
    *earlier, last = said
    rivals = tuple(dict.fromkeys(value.value for value in earlier if value.value != last.value))
    return Field(value=last.value, role=role, words=last.words, rivals=rivals, clear=all(v.clear for v in said))


def _bind_values(slots: Sequence[Slot], values: Sequence[Value], report: bool) -> tuple[dict[str, Field], list[Value]]:
    distinct = list({(v.kind, v.value, v.role): v for v in values}.values())
    of_the_place = Slot(name="limit", kind="limit") in slots and any(
        s.name == "place" and s.role in ("to", "from") for s in slots
    )
    given: dict[str, tuple[list[Value], str]] = {}
    for kind in dict.fromkeys(slot.kind for slot in slots if slot.kind != "limit" or not of_the_place):
        own = [v for v in distinct if v.kind == kind and (kind != "limit" or v.value == "signal" or v.role in MARKED)]
        given |= _assign([slot for slot in slots if slot.kind == kind], own, report)
    if of_the_place and (limits := _limits(given["place"][0][-1] if "place" in given else None, values)):
        given["limit"] = limits, ""
    for slot in slots:  # a number with no unit: a 258-asnál
        bound = [value for said, _ in given.values() for value in said]
        numbers = [v for v in distinct if v not in bound and v.kind == "number" and (len(v.value) > 1 or v.role)]
        numbers += [
            v
            for v in distinct
            if v not in bound and v.kind == "train" and len(v.value) == 3 and slot.kind == "chainage"
        ]
        empty = [
            s for s in slots if s.name not in given and s.kind in _NUMBER_FILLS and s.role not in ("opposing", "met")
        ]
        if (
            [slot] == empty
            and len(numbers) == 1
            and (numbers[0].role in ("", "serial", slot.role) or slot.kind == "speed")
        ):
            given[slot.name] = numbers, ""
    bound_keys = {(v.kind, v.value, v.role) for said, _ in given.values() for v in said}
    left = [value for value in distinct if (value.kind, value.value, value.role) not in bound_keys]
    return {name: _field(*found) for name, found in given.items()}, left


def _bind_once(slots: Sequence[Slot], statement: Statement, report: bool) -> tuple[dict[str, Field], list[Value]]:
    fields, left = _bind_values(slots, statement.values, report)
    for meaning, positive in statement.meanings.items():
        name, _, value = meaning.partition("=")
        if value:
            earlier = [fields[name].value] if name in fields and "correction" not in statement.markers else []
            clear = all(term.clear for term in statement.terms if meaning in term.meanings)
            fields[name] = Field(value=" ".join([*earlier, value if positive else f"not {value}"]), clear=clear)
    if statement.verbs:
        where, clear = statement.verb_words, statement.verbs_clear
        fields[VERB] = Field(value=" ".join(sorted(v.rstrip("?") for v in statement.verbs)), words=where, clear=clear)
        fields[POLARITY] = Field(value="negative" if statement.negated else "positive", words=where, clear=clear)
    return fields, left


def _as_rival(other: Field | None, best: Field, unsaid: str) -> str:
    if other is None:
        return unsaid
    return f"{other.value} {other.role}" if other.role != best.role and other.value == best.value else other.value


def bind(slots: Sequence[Slot], statement: Statement, report: bool = False) -> tuple[dict[str, Field], list[Value]]:
    """The fields that the statement fills, each with the rivals that the audio leaves open, and the values left over.

    The verb and its polarity are fields here too. A field that only a variant holds has the value "".
    """
    fields, left = _bind_once(slots, statement, report)
    for variant in statement.variants:
        other, _ = _bind_once(slots, variant, report)
        for name in fields.keys() | other.keys():
            unsaid = {"limit": "station", POLARITY: "positive"}.get(name, "")
            best = fields.get(name, Field(value=""))
            rival = _as_rival(other.get(name), best, unsaid)
            if rival not in (best.value or unsaid, *best.rivals) and (rival or name != VERB):
                fields[name] = best.but(rivals=(*best.rivals, rival))
    for variant in statement.remote:
        other, _ = _bind_once(slots, variant, report)
        for name, best in fields.items():
            if (rival := _as_rival(other.get(name), best, "")) not in best.conceivable:
                fields[name] = best.but(remote=(*best.remote, rival))
    return fields, left
