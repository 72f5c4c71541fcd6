"""Tells what each clause would be beside a message. Its form may show that it is harmless."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from assistant.phrasebook.grammar.cautions import as_caution
from assistant.phrasebook.grammar.clauses import SMALL_VALUES, Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import CALLS
from assistant.phrasebook.words.lexicon import term_at

_LISTED = ("small_talk", "remark", "delay", "phone", "stand_by")  # what a stock phrase may be about
_QUALIFYING = ("negation", "condition", "doubt", "later", "relation", "rejection", "say_again", "would", "instead")
_OF_TELLING = ("then", "there", "ready", "further", "arrival", "after", "later")


def _is_qualified(parse: Parse, clause: Clause) -> bool:
    """It has a negation, a condition or a doubt, or it governs what follows: Kizárt, hogy…"""
    unreal = any(verb.negated or (verb.form and verb.form.mood == "would") for verb in clause.verbs)
    governs = term_at(parse.terms, clause.extent.stop).key == "hogy"
    return unreal or governs or any(term.means(*_QUALIFYING) and not term.means("plain") for term in clause.words)


def _as_stock_phrase(parse: Parse, clause: Clause) -> Kind | None:
    """The phrasebook lists each of its words as harmless. The model may still object."""
    if clause.verb or _is_qualified(parse, clause) or any(value.kind not in SMALL_VALUES for value in clause.values):
        return None
    if not all(term.means("plain", "and", "but", "thanks", *_LISTED) for term in clause.words):
        return None
    only_acknowledges = clause.means("acknowledge") and all(term.means("but") for term in clause.words)
    return "harmless" if only_acknowledges or clause.means(*_LISTED) else None


def _as_telling(parse: Parse, clause: Clause) -> Kind | None:
    """`Majd szólok`; `Bakról jelentkezz`. From the sender, `szólok` may mean that the order is not yet in force."""
    verb = clause.verbs[0] if len(clause.verbs) == 1 else None
    if not (verb and verb.form and "telling" in verb.meanings) or verb.negated or verb.asked:
        return None
    plain = all(term.means(*_OF_TELLING) for term in clause.loose_terms)
    when_or_where = all(
        value.kind == "wait_minutes" or (value.kind in ("place", "limit") and value.role in ("at", "from"))
        for value in clause.values
    )
    if not (plain and when_or_where) or any(verb.at in extent for extent in parse.conditions):
        return None
    if verb.form.mood in ("do", "must") and verb.form.person > 1:
        return "harmless"
    return "remark" if verb.form.person == 1 and verb.form.mood in ("does", "will") else None


def _is_when_to_tell(parse: Parse, clause: Clause, after_the_verb: bool) -> bool:
    """The `ha beértél` of `szólj, ha beértél`."""
    happens = all(verb.form and verb.form.mood in ("does", "did") and not verb.negated for verb in clause.verbs)
    plain = all(term.means("condition", "there", "future", "plain") for term in clause.loose_terms)
    defers = clause.means("telling", "granting") or clause.has("train")
    return clause.extent in parse.conditions and happens and (plain or after_the_verb) and not defers


def _as_other(parse: Parse, clause: Clause) -> Kind:
    commands = any(verb.commands and not verb.asked for verb in clause.verbs)
    if clause.terms[0].means("since") and not commands:
        return "reason"
    if commands and (clause.values or clause.verb or clause.means("railway")):
        return "command"
    if _is_qualified(parse, clause) or any(term.means("but") for term in clause.words):
        return "other"
    finite = clause.means("copula") or any(verb.form and verb.form.mood != "infinitive" for verb in clause.verbs)
    return "sentence" if clause.means("future") or (finite and len(clause.terms) > 1) else "phrase"


def _free_text(clauses: Sequence[Clause]) -> list[int]:
    """After `Vágányhelyzet:` anything may be said, up to the next message."""
    opened = next((n for n, clause in enumerate(clauses) if clause.means("track_state")), len(clauses))

    def is_free(n: int) -> bool:
        verb = clauses[n].verb
        return not (verb and (verb.asked or verb.commands or verb.name in CALLS))

    return list(takewhile(is_free, range(opened + 1, len(clauses))))


def with_kinds(parse: Parse, clauses: Sequence[Clause]) -> list[Clause]:
    kinds: list[Kind] = []
    for clause in clauses:
        kind = _as_telling(parse, clause) or _as_stock_phrase(parse, clause) or as_caution(parse, clause)
        if kind == "standing" and kinds and kinds[-1] in ("at_limit", "outside", "inside"):
            kind = kinds[-1]  # ott megállok, és várok
        kinds.append(kind or _as_other(parse, clause))
    for first, second in pairwise(range(len(clauses))):
        for telling, when in (first, second), (second, first):
            if _as_telling(parse, clauses[telling]) and _is_when_to_tell(parse, clauses[when], when > telling):
                kinds[when] = kinds[telling] = "harmless"
    for n in _free_text(clauses):
        kinds[n] = "reason"
    return [clause._replace(kind=kind) for clause, kind in zip(clauses, kinds, strict=True)]
