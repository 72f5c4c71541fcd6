"""Runs each template's own samples through the matcher, and says why one is not known for what it is."""

from collections.abc import Iterator, Mapping
from random import Random
from typing import NamedTuple

from assistant.language.words import Transcript
from assistant.phrasebook.book.saying import sample_values, write
from assistant.phrasebook.book.wording import FREE_TEXT, Blank, Variant
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.grammar.templates import Template
from assistant.phrasebook.line import Line
from assistant.phrasebook.messages.matcher import choose, why_not
from assistant.phrasebook.messages.message import as_message, lacking

_SAMPLES_OF_A_VARIANT = 3


class FailedSample(NamedTuple):
    template: Template
    sample: str
    why: str


def _does_the_same(one: Template, other: Template) -> bool:
    """A line's own wording may stand in for the one that it inherits, and a report's reply says the report again."""
    is_alike = (one.entry.effect, one.entry.kind) == (other.entry.effect, other.entry.kind)
    return one is other or one.entry.kind == "reply" or (is_alike and not (one.own and not other.own))


def _why_it_is_no_message(line: Line, template: Template, statements: list[Statement]) -> str:
    if not any(statement.verbs for statement in statements):
        return "it has no verb that the phrasebook knows; add the verb under `conjugations`"
    return why_not(line, template, max(statements, key=lambda statement: len(statement.values)))


def _why_it_fails(line: Line, template: Template, variant: Variant, values: Mapping[str, str]) -> str:
    statements = line.reader.read(Transcript.of_text(write(variant, values)))
    chosen = [(found, own) for own in statements if (found := choose(line, own, template.entry.speaker or ""))]
    if not chosen:
        return _why_it_is_no_message(line, template, statements)
    if len(chosen) > 1:
        return f"it is taken for {len(chosen)} messages: {', '.join(found.id for found, _ in chosen)}"
    found, statement = chosen[0]
    if not _does_the_same(template, found):
        return f"it is taken for {found.id}; give it a verb or a topic of its own, or remove that template"
    message = as_message(line, found, statement)
    read = {field.value.rstrip("?") for field in message.fields.values()}
    blanks = (piece for piece in variant if isinstance(piece, Blank) and piece.kind != FREE_TEXT)
    missed = [blank.name for blank in blanks if values[blank.name] not in read]
    missed += lacking(found, message) if found is template else ()
    return f"these fields are not found in it: {', '.join(dict.fromkeys(missed))}" if missed else ""


def failures(line: Line) -> Iterator[FailedSample]:
    """The first for each template."""
    stations = [place.name for place in line.places if place.kind == "station"]
    for template in line.templates.values():
        random = Random(template.id)
        samples = (
            (v, sample_values(stations, random)) for v in template.variants for _ in range(_SAMPLES_OF_A_VARIANT)
        )
        found = (
            FailedSample(template, write(v, values), _why_it_fails(line, template, v, values)) for v, values in samples
        )
        if failure := next((own for own in found if own.why), None):
            yield failure
