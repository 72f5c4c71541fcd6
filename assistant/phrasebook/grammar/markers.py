"""A statement's markers: what its small words show about it. The rules read these, and never the words again."""

from collections.abc import Iterator, Sequence

from assistant.phrasebook.grammar.clauses import CAUTIONS, Clause
from assistant.phrasebook.grammar.grouping import Group
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import MAY_GO

_MEANINGS = (
    "correction", "rejection", "repeat", "acknowledge", "closing", "say_again", "question", "stand_by", "yes", "assent",
    "doubt", "another_day", "all", "railway", "small_talk", "condition", "wh", "listening", "hearing", "freight",
    "passenger",
)  # fmt: skip
_IN_ANY_CLAUSE = ("repeat", "yes", "assent", "acknowledge", "closing", "stand_by", "small_talk", "listening")
_SIGNS_OF_OBJECTION = (
    "negation", "correction", "but", "later", "relation", "condition", "pointing", "railway", "movement", "permit",
    "must", "starting", "equipment=failed", "audibility=bad",
)  # fmt: skip


def _of_clause(parse: Parse, group: Group, clause: Clause) -> Iterator[str]:
    terms = [parse.terms[at] for at in clause.extent if at not in parse.spent]
    is_harmless = clause.kind == "harmless" or clause.is_excused
    heeded = _IN_ANY_CLAUSE if is_harmless or clause.kind in CAUTIONS else _MEANINGS
    yield from (meaning for term in terms for meaning in term.meanings if meaning in heeded)
    if terms and terms[-1].stop == "?":
        yield "asks"
        is_a_remark = clause.remark and _has_a_message(group)  # and is judged as one
        if not (is_harmless or is_a_remark or all(term.means("courtesy") for term in terms)):
            yield "query" if clause.values or clause.verb else "tag"
    if not clause.is_excused and any(verb.obeying for verb in clause.verbs):
        yield "obeying"
    if not clause.is_chat and any(v.obeying and v.name == MAY_GO and not (v.negated or v.asked) for v in clause.verbs):
        yield "goes"
    if not clause.is_excused and clause.extent in parse.conditions:
        yield from ("conditional" for verb in clause.verbs if "telling" in verb.meanings)
    is_put_off = clause.verb in group.heads and any(term.means("later") for term in clause.loose_terms)
    if is_put_off and clause.kind not in CAUTIONS and not any(value.role == "opposing" for value in parse.values):
        yield "later"
    if is_harmless:
        return
    objects = any(term.means("negation", "equipment=failed", "audibility=bad") for term in clause.loose_terms)
    if objects or any(verb.negated for verb in clause.verbs):
        yield "negation" if len(terms) > 1 else "rejection"
    if any(term.means("rejection") for term in terms):
        yield "names_a_fault"
    if any(term.case == "until" and term.kind != "time" for term in terms) or clause.means("further", "as_far"):
        yield "how_far"
    if clause.means("pointing", "message") and not clause.means("permit", "starting"):
        yield "points_back"
    if clause.means("not_yet") and clause.verb and clause.verb.restrains and clause.verb.obeying:
        yield "not_yet"
    if clause.means("without", "not_yet", "correction", "rejection", "doubt"):
        yield "not_so"
    if clause.means("whose"):
        yield "whose"
    is_about_leave = clause.means("permit", "starting") and not clause.means("granting", "asking", "telling")
    if is_about_leave and (clause.verbs or clause.loose):
        yield "about_leave"


def _has_a_message(group: Group) -> bool:
    return any(clause.verb and clause.values and not clause.remark for clause in group.clauses)


def _unexcused(clauses: Sequence[Clause]) -> list[Clause]:
    return [c for c in clauses if c.kind in ("other", "phrase", "sentence", "command") and c.words]


def _may_object(clauses: Sequence[Clause]) -> bool:
    """Words that are not accounted for, with any sign that they are about a message. Approval outweighs a `nem`."""
    first = clauses[0]
    if first.means("assent", "acknowledge", "yes") and not (first.loose or first.verbs):
        forbids = any(v.negated and "movement" in v.meanings for c in _unexcused(clauses) for v in c.verbs)
        return forbids or any(clause.means("railway", "correction") for clause in _unexcused(clauses))
    bids = any(v.form and v.form.mood == "do" and v.commands for c in _unexcused(clauses) for v in c.verbs)
    return bids or any(clause.means(*_SIGNS_OF_OBJECTION) for clause in _unexcused(clauses))


def _of_the_whole(clauses: Sequence[Clause]) -> Iterator[str]:
    rest = [clause for clause in clauses if clause.kind != "harmless" and not clause.is_excused]
    loose = [term for clause in clauses for term in clause.loose_terms]
    if _may_object(clauses):
        yield "may_object"
    half_heard = any(clause.loose and clause.means("hearing") for clause in rest)
    if half_heard or any(term.means("doubt") and not term.means("ready") for clause in rest for term in clause.terms):
        yield "hedges"
    if any(clause.kind == "other" and not clause.means("later", "ready") for clause in _unexcused(clauses)):
        yield "qualifies"
    if loose and all(term.means("may") for term in loose):  # Lehet. Szabad.
        yield "allows"
    if any(verb.commands and not verb.meanings for clause in clauses for verb in clause.verbs if not clause.is_chat):
        yield "bids"
    if any(clause.is_chat for clause in [clause for clause in clauses if clause.words or clause.verbs][-1:]):
        yield "ends_in_chat"
    if not any(clause.words or clause.verbs for clause in rest) and any(clause.is_chat for clause in clauses):
        yield "chat"


def markers_of(parse: Parse, group: Group) -> frozenset[str]:
    of_clauses = (marker for clause in group.clauses for marker in _of_clause(parse, group, clause))
    return frozenset((*of_clauses, *_of_the_whole(group.clauses)))
