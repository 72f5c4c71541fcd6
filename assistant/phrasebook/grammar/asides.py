"""Tells what each clause would be beside a message. It is harmless only if something shows that it is."""

from collections.abc import Sequence
from itertools import pairwise

from assistant.phrasebook.grammar.cautions import as_caution
from assistant.phrasebook.grammar.clauses import Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import Verb
from assistant.phrasebook.words.lexicon import term_at

CHAT = ("small_talk", "remark", "warning", "delay", "crossing")  # what people talk about beside their messages
_SUBJECTS = (*CHAT, "phone", "stand_by")
_QUALIFYING = ("negation", "condition", "doubt", "later", "relation", "rejection", "say_again", "would", "instead")
_OF_THE_RAILWAY = ("movement", "railway", "before", "after", "past", "further", "must", "may", "unable")
_ONWARD_PREFIXES = ("tovább", "túl", "vissza", "végig", "keresztül", "előre", "hátra")
_OF_TELLING = ("then", "there", "ready", "further", "arrival", "after", "later")
_MOST_UNKNOWN_WORDS = 4  # of small talk


def _is_qualified(parse: Parse, clause: Clause) -> bool:
    """It has a negation, a condition or a doubt, or it governs what follows: Kizárt, hogy…"""
    unreal = any(verb.negated or (verb.form and verb.form.mood == "would") for verb in clause.verbs)
    governs = term_at(parse.terms, clause.extent.stop).key == "hogy"
    return unreal or governs or any(term.means(*_QUALIFYING) and not term.means("plain") for term in clause.words)


def _is_of_moving(verb: Verb) -> bool:
    return bool(verb.name or "movement" in verb.meanings or (verb.form and verb.form.prefix in _ONWARD_PREFIXES))


def _is_off_the_subject(parse: Parse, clause: Clause) -> bool:
    """It says nothing of where, when or whether a train moves."""
    valued = any(value.kind not in ("number", "wait_minutes", "phone") for value in clause.values)
    railway = any(term.means(*_OF_THE_RAILWAY) for term in clause.words)
    return not (valued or railway or any(map(_is_of_moving, clause.verbs)) or _is_qualified(parse, clause))


def _gives_the_why_of_thanks(parse: Parse, clause: Clause) -> bool:
    """`Bocs, hogy megvárattalak`"""
    is_past = any(verb.form and verb.form.mood == "did" for verb in clause.verbs)
    return is_past and clause.terms[0].key == "hogy" and term_at(parse.terms, clause.extent.start - 1).means("thanks")


def _as_talk(parse: Parse, clause: Clause) -> Kind | None:
    """Thanks, wishes and private matters may be put in any words. A remark on the work needs known ones."""
    strange = [term for term in clause.words if not term.means("plain", "and", "but", "thanks", *_SUBJECTS)]
    if not _is_off_the_subject(parse, clause) or any(term.sounded_out or not term.clear for term in strange):
        return None
    if clause.means("warning"):
        return None if strange else "remark"
    if not strange:
        only_acknowledges = clause.means("acknowledge") and all(term.means("but") for term in clause.words)
        return "harmless" if only_acknowledges or clause.means(*_SUBJECTS) else None
    is_polite = clause.means("thanks") and strange[-1].case in ("object", "for")
    is_free = is_polite or clause.means("small_talk") or _gives_the_why_of_thanks(parse, clause)
    return "harmless" if is_free and len(strange) <= _MOST_UNKNOWN_WORDS else None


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


def with_kinds(parse: Parse, clauses: Sequence[Clause]) -> list[Clause]:
    kinds: list[Kind] = []
    for clause in clauses:
        kind = _as_telling(parse, clause) or _as_talk(parse, clause) or as_caution(parse, clause)
        if kind == "standing" and kinds and kinds[-1] in ("at_limit", "outside", "inside"):
            kind = kinds[-1]  # ott megállok, és várok
        kinds.append(kind or _as_other(parse, clause))
    for first, second in pairwise(range(len(clauses))):
        for telling, when in (first, second), (second, first):
            if _as_telling(parse, clauses[telling]) and _is_when_to_tell(parse, clauses[when], when > telling):
                kinds[when] = kinds[telling] = "harmless"
    return [clause._replace(kind=kind) for clause, kind in zip(clauses, kinds, strict=True)]
