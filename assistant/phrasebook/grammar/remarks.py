"""Has the model judge the remarks around a message, and excuses those that are surely harmless.

The model never excuses a call, a condition on the message, or a value. Whether a verb of movement agrees with the
message is left to the proof.
"""

from collections.abc import Sequence
from dataclasses import replace

from assistant.phrasebook.grammar.clauses import CAUTIONS, Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.runs import ClauseRun, is_on_topic, runs_in
from assistant.phrasebook.grammar.verbs import CALLS, MOVING, WAIT
from assistant.phrasebook.words.lexicon import Lexicon
from assistant.phrasebook.words.remarks import HEDGES, Remark, judge_remark

_HEDGES_BESIDE_A_MESSAGE = (*HEDGES, "question", "say_again", "permit", "railway", "further", "past", "through")
_PROCEDURE = ("repeat", "read_back", "listening", "order", "permit", "all", "correction")


def _may_be_a_message(lexicon: Lexicon, clause: Clause, run: ClauseRun) -> bool:
    verb, message_has_a_verb = clause.verb, any(own.verb for own in run.own)
    if clause.means("say_again") or (is_on_topic(lexicon, clause) and not message_has_a_verb):
        return True
    if clause.has("train", "caller") and clause.means("negation"):  # Nem is a 9537-es vagyok.
        return True
    if clause.means("railway") and any(other.commands for other in clause.verbs):
        return True
    if verb is None:
        return False
    holds = verb.commands and verb.restrains and bool(clause.words)
    return holds or verb.name in CALLS or (not message_has_a_verb if run.own else not clause.words)


def _is_a_plain_caution(clause: Clause, run: ClauseRun) -> bool:
    """`Várj` is one, but not in `Várj, írom`."""
    asks_for_a_moment = clause.verb and clause.verb.name == WAIT and len(run.terms) > len(clause.terms)
    return clause.kind in CAUTIONS and not (clause.words or asks_for_a_moment)


def _excused(clause: Clause, remark: Remark) -> Kind:
    """A remark that only restates agrees with a message that lets the train go, and perhaps with no other."""
    spoken = [verb for verb in clause.verbs if verb.name or (verb.form and verb.form.person < 3)]
    moving = [verb for verb in spoken if verb.name in MOVING or "movement" in verb.meanings]
    if any(verb.negated for verb in moving) or (clause.verb and clause.verb.restrains and not remark.is_off_topic):
        return "at_limit"
    if moving and clause.means("further", "entering", "past"):
        return clause.kind
    return "going" if moving or not remark.is_off_topic else "harmless"


def _as_it_stands(run: ClauseRun, remark: Remark) -> Remark:
    """Its form can make it graver than its words are, or show that it is a name."""
    if remark.band == "unsure" and run.stands_for_a_name:
        return remark.but(band="harmless", is_off_topic=True)
    if not run.qualifies():
        return remark
    if remark.band in ("suspect", "risky"):
        return remark.but(band="risky", risk="binds" if run.conditions else remark.risk)
    return remark.but(band="unsure", is_off_topic=False)


def _vetoed(run: ClauseRun, remark: Remark) -> list[Clause]:
    """Stock phrases cost no tick, unless the model finds them risky as they stand."""
    if not run.own or remark.band != "risky" or any(clause.means(*_PROCEDURE) for clause in run.clauses):
        return list(run.clauses)
    taken = run.parse.taken
    return [
        clause._replace(kind="other", remark=remark, loose=tuple(at for at in clause.extent if at not in taken))
        for clause in run.clauses
    ]


def _needs_no_model(clause: Clause, run: ClauseRun, remark: Remark, vetoes: bool) -> bool:
    if clause not in run.worded:
        return not (clause.terms[-1].stop == "?" and remark.is_off_topic)  # Sose alszol, mi?
    if clause.kind == "harmless":
        return not vetoes or clause.means("telling") or bool(run.parse.conditions)
    if clause.kind == "reason":
        is_free_text = any(term.means("track_state") for term in run.parse.terms[: clause.extent.start])
        return is_free_text or remark.band != "harmless"
    return clause.kind in CAUTIONS and not remark.is_off_topic


def _as_remark(lexicon: Lexicon, clause: Clause, run: ClauseRun, remark: Remark) -> Clause:
    if remark.band != "harmless":
        return clause._replace(kind="other" if clause.kind == "harmless" else clause.kind, remark=remark)
    if _may_be_a_message(lexicon, clause, run) or _is_a_plain_caution(clause, run):
        return clause
    return clause._replace(kind=_excused(clause, remark), remark=remark)


def _judged(lexicon: Lexicon, run: ClauseRun) -> list[Clause]:
    if not run.terms:
        return []
    by_its_words = judge_remark(run.terms, _HEDGES_BESIDE_A_MESSAGE, run.may_qualify)
    if not run.worded:
        return _vetoed(run, by_its_words)
    rest = [clause for clause in run.clauses if clause.kind not in CAUTIONS]
    if by_its_words.band != "harmless" and len(rest) < len(run.clauses) and any(clause.words for clause in rest):
        return _judged(lexicon, replace(run, clauses=rest))  # the proof judges a caution
    remark, vetoes = _as_it_stands(run, by_its_words), by_its_words.band == "risky"
    return [_as_remark(lexicon, c, run, remark) for c in run.clauses if not _needs_no_model(c, run, remark, vetoes)]


def with_remarks(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> list[Clause]:
    runs = runs_in(parse, lexicon, clauses) if lexicon.hungarian else ()
    judged = {clause.extent: clause for run in runs for clause in _judged(lexicon, run)}
    return [judged.get(clause.extent, clause) for clause in clauses]
