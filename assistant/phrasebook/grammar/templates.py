"""Compiles a template: its wording, read like any speech, tells which roles its slots have and what it must hold."""

from collections.abc import Sequence
from dataclasses import dataclass

from assistant.language.words import Transcript
from assistant.phrasebook.book.saying import write
from assistant.phrasebook.book.schema import TemplateEntry
from assistant.phrasebook.book.wording import FREE_TEXT, Blank, Variant
from assistant.phrasebook.grammar.fields import Slot
from assistant.phrasebook.grammar.reader import StatementReader
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.words.lexicon import Lexicon

_WITH_LIMIT = ("authority", "arrival", "departure")
_PROBES = {
    "train": "4101", "opposing_train": "4202", "other_train": "4303", "time": "13:21", "until": "15:42", "track": "3",
    "other_track": "4", "from_track": "5", "to_track": "6", "speed": "35", "length": "125", "chainage": "612",
    "phone": "+36300000123", "wait_minutes": "17", "letter": "B", "number": "19", "name": "Xyzzy", "reason": "xyzzy",
    "post": "Xyzzy", "remark": "xyzzy",
}  # fmt: skip


@dataclass(frozen=True)
class Template:
    id: str
    entry: TemplateEntry
    citation: str
    own: bool  # written for this line, not inherited from the national rules
    variants: tuple[Variant, ...]
    slots: tuple[Slot, ...]
    required: tuple[str, ...]  # slots and clauses that every variant has
    verbs: frozenset[str]
    variant_verbs: tuple[frozenset[str], ...]
    negated: bool
    commands: bool  # its verb orders or permits
    meanings: frozenset[str]  # topics, clauses and choices of any variant
    always: frozenset[str]  # those of every variant
    keys: frozenset[str]
    keys_always: frozenset[str]
    senses: frozenset[str]  # of its other words, which need no accounting for
    optional: frozenset[str]  # clauses and choices that need not come back unless `readback` names them

    def said_by(self, role: str) -> bool:
        return not role or self.entry.speaker in (None, role)


def _probe(variant: Variant, places: Sequence[str], reader: StatementReader) -> tuple[Statement, list[Slot]]:
    values = _PROBES | {"place": places[0], "from_place": places[0], "to_place": places[-1]}
    statement = reader.read_wording(Transcript.of_text(write(variant, values)).words)
    if statement is None:
        raise ValueError("the wording has no words")
    slots = []
    for blank in variant:
        if isinstance(blank, Blank) and blank.kind != FREE_TEXT:
            found = [v for v in statement.values if (v.kind, v.value) == (blank.kind, values[blank.name])]
            if not found:
                raise ValueError(f"{{{blank.name}}} cannot be recognised here: put its unit or noun after it")
            slots.append(Slot(name=blank.name, kind=blank.kind, role=found[0].role))
    return statement, slots


def compile_template(
    name: str,
    entry: TemplateEntry,
    source: tuple[str, bool],
    variants: tuple[Variant, ...],
    lexicon: Lexicon,
    places: Sequence[str],
) -> Template:
    """`source` is the citation and whether the line itself gives it. Raises ValueError for a bad wording."""
    reader = StatementReader(lexicon)
    statements, slot_lists = zip(*(_probe(variant, places, reader) for variant in variants), strict=True)
    slots = {slot.name: slot for found in reversed(slot_lists) for slot in found}
    if entry.effect in _WITH_LIMIT and "place" in slots:
        slots["limit"] = Slot(name="limit", kind="limit")
    if entry.effect == "authority":
        slots.setdefault("opposing_train", Slot(name="opposing_train", kind="train", role="opposing"))
    others = reader.read_wording(Transcript.of_text(", ".join(entry.also)).words)
    worded = (*statements, others) if others else statements
    always = frozenset.intersection(*(frozenset(s.meanings) for s in statements))
    if not all(s.verbs or s.meanings for s in statements):
        raise ValueError("the wording holds no known verb or topic; add its verb under `conjugations`")
    blanks = [[piece.name for piece in variant if isinstance(piece, Blank)] for variant in variants]
    required = [name for name in blanks[0] if all(name in names for names in blanks) and name not in ("post", "remark")]
    required += sorted(always & lexicon.clauses)
    chosen = set.intersection(*({m.partition("=")[0] for m in s.meanings if "=" in m} for s in statements))
    required += sorted(chosen)
    return Template(
        id=name,
        entry=entry,
        citation=source[0],
        own=source[1],
        variants=variants,
        slots=tuple(slots.values()),
        required=() if entry.free else tuple(dict.fromkeys(required)),
        verbs=frozenset(verb for s in statements for verb in s.verbs),
        variant_verbs=tuple(s.verbs for s in statements),
        negated=statements[0].negated,
        commands=all(verb.form and verb.commands for s in statements for verb in s.heads) and bool(statements[0].heads),
        meanings=frozenset(meaning for s in statements for meaning in s.meanings),
        always=always,
        keys=frozenset.union(*(s.keys for s in statements)),
        keys_always=frozenset.intersection(*(s.keys for s in statements)) - {"xyzzy"},
        senses=frozenset(sense for s in worded for addition in s.additions for sense in addition.senses),
        optional=frozenset(m.partition("=")[0] for s in statements for m in s.meanings)
        - (chosen if entry.free else set()),
    )
