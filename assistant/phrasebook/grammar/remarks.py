"""Finds the remarks around a message, has the model judge them, and excuses those that are surely harmless.

The model never excuses a call, a condition on the message, or a value. Whether a verb of movement agrees with the
message is left to the proof.
"""

from collections.abc import Iterator, Sequence

from assistant.phrasebook.grammar.clauses import CAUTIONS, SMALL_VALUES, Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import CALLS, MOVING, WAIT
from assistant.phrasebook.words.lexicon import Lexicon, term_at
from assistant.phrasebook.words.remarks import HEDGES, Remark, judge_remark

_IN_PASSING = ("place", "limit", "time", "train")
_QUALIFYING = ("negation", "doubt", "later", "but", "relation", "condition", "rejection")
_POLITE = ("thanks", "courtesy", "closing", "acknowledge", "assent", "party")
_WHEN_OR_HOW = ("after", "before", "past", "relation", "instead", "further", "another_day")
_HEDGES_BESIDE_A_MESSAGE = (*HEDGES, "question", "say_again", "permit", "railway", "further", "past", "through")
_PROCEDURE = ("repeat", "read_back", "listening", "order", "permit", "all", "correction")


def _is_finite(clause: Clause) -> bool:
    return clause.means("copula", "was", "future") or any(v.form and v.form.mood != "infinitive" for v in clause.verbs)


def _has_values(clause: Clause) -> bool:
    tells_when = clause.has("wait_minutes") and clause.means("permit")  # Engedélyt tíz perc múlva adok.
    return tells_when or any(value.kind not in SMALL_VALUES and value.role != "caller" for value in clause.values)


def _is_on_topic(lexicon: Lexicon, clause: Clause) -> bool:
    return any(term.meanings & lexicon.topics for term in clause.terms)


def _is_worded(lexicon: Lexicon, clause: Clause) -> bool:
    """`Vonatot nem indítok`; `a főkulcs nálam van`; `a tolatás befejezve`"""
    meanings = {meaning for term in clause.terms for meaning in term.meanings}
    is_a_choice = "railway" in meanings and any("=" in meaning for meaning in meanings)
    has_verb_and_topic = clause.verb and clause.verb.form and _is_on_topic(lexicon, clause)
    return bool(meanings & lexicon.clauses or is_a_choice or has_verb_and_topic)


def _in_one_sentence(parse: Parse, one: Clause, other: Clause) -> bool:
    first, second = sorted((one.extent, other.extent), key=lambda extent: extent.start)
    between = range(first.stop - 1, second.start)
    return not any(parse.terms[at].stop in (".", "?") or at in parse.signature for at in between)


def _says_it_again(clause: Clause, message: Clause) -> bool:
    """`Szóval Bakig miénk a pálya` has no value but the message's own."""
    said = {(value.kind, value.value, value.role) for value in message.values}
    has_only_those = all((value.kind, value.value, value.role) in said for value in clause.values)
    return has_only_those and clause.extent.start > message.extent.start and bool(clause.words) and not clause.verb


def _only_mentions(parse: Parse, clause: Clause, message: Clause) -> bool:
    """`Bakon iszunk egy kávét` names a place in passing. It is not the one that the message needs."""
    own = [value for value in clause.values if value.kind not in SMALL_VALUES]
    if own and _says_it_again(clause, message):
        return True
    is_a_limit = (
        clause.means("permit")
        or any(t.case == "until" and t.kind != "time" for t in clause.terms)
        or any(v.value == "signal" for v in own)
    )
    if (
        clause.verb
        or not own
        or is_a_limit
        or any(v.kind not in _IN_PASSING or v.role in ("met", "opposing") for v in own)
    ):
        return False
    is_apart = not _in_one_sentence(parse, clause, message)
    elsewhere = {value.kind for value in parse.values if value not in own and value.role != "caller"}
    follows_the_name = any(message.extent.start < at < clause.extent.start for at in parse.signature)
    spare = all(value.kind in (*elsewhere, "limit") or follows_the_name for value in own)
    return spare and bool(clause.words) and (_is_finite(clause) or (is_apart and len(clause.terms) > 2))


def _of_the_message(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> list[Clause]:
    """The clauses that hold its values, its prescribed clauses, or its verb and its topic."""
    valued = [c for c in clauses if _has_values(c) or _is_worded(lexicon, c)]
    message = next((clause for clause in valued if clause.verb), None)
    return [clause for clause in valued if not (message and _only_mentions(parse, clause, message))]


def _runs(parse: Parse, clauses: Sequence[Clause], own: Sequence[Clause]) -> Iterator[list[Clause]]:
    """Each sentence of the other clauses."""
    run = list[Clause]()
    for clause in clauses:
        if clause not in own:
            run.append(clause)
        if run and (clause in own or clause.terms[-1].stop in (".", "?") or clause is clauses[-1]):
            yield run
            run = []


def _has_a_main_verb(parse: Parse, run: Sequence[Clause]) -> bool:
    return any(_is_finite(clause) and clause.extent not in parse.conditions for clause in run)


def _is_attached(parse: Parse, run: Sequence[Clause], own: Sequence[Clause]) -> bool:
    return any(_in_one_sentence(parse, clause, message) for clause in run for message in own)


def _is_wedged_in(parse: Parse, run: Sequence[Clause], own: Sequence[Clause]) -> bool:
    """It stands between the message's values, or between them and its verb."""
    start, stop = run[0].extent.start, run[-1].extent.stop
    follows = any(clause.extent.stop <= start and _in_one_sentence(parse, clause, run[0]) for clause in own)
    goes_on = any(at >= stop for at in (*(v.start for v in parse.values), *(v.at for v in parse.verbs if v.name)))
    has_its_verb = any(clause.verb for clause in own if clause.extent.stop <= start)
    return follows and not has_its_verb and (goes_on or any(clause.verb for clause in run))


def _qualifies(parse: Parse, run: Sequence[Clause], own: Sequence[Clause]) -> bool:
    """It governs the message, or has no main verb but the message's: `Kizárt, hogy…`; `Csak a kávé után.`"""
    worded = [clause for clause in run if clause.words or clause.verbs]
    words, is_polite = [term for c in worded for term in c.words], all(c.means(*_POLITE) for c in worded)
    if worded[-1:] == run[-1:] and term_at(parse.terms, run[-1].extent.stop).key == "hogy":
        return True
    leads_in = own and run[-1].extent.stop == own[0].extent.start and _is_attached(parse, run, own)
    points_to_it = (
        leads_in and any(term.means("pointing") for term in words) and any(c.verbs for c in worded)
    )  # Úgy hírlik,
    is_only_a_hedge = points_to_it or (own and words and all(term.means("doubt") for term in words))
    if is_only_a_hedge or (not is_polite and _is_wedged_in(parse, run, own)):
        return True
    conditions = [clause for clause in run if clause.extent in parse.conditions]
    if own and conditions and all(c in conditions or (not c.verbs and c.means(*_QUALIFYING)) for c in worded):
        return True
    if not own or _has_a_main_verb(parse, run):
        return False
    if any(clause.has("wait_minutes", "") and clause.means("after") for clause in run) or any(
        term.means(*_WHEN_OR_HOW) for term in words[-1:]
    ):
        return True
    is_adverbial = not is_polite and any(term.case not in ("", "object") for term in words[-1:])
    return _is_attached(parse, run, own) and (is_adverbial or any(term.means(*_QUALIFYING) for term in words))


def _may_be_a_message(lexicon: Lexicon, clause: Clause, own: Sequence[Clause]) -> bool:
    verb = clause.verb
    if _is_on_topic(lexicon, clause) and not any(other.verb for other in own):
        return True
    if clause.means("railway") and any(other.commands for other in clause.verbs):
        return True
    if clause.means("say_again") or (verb and verb.commands and verb.restrains and clause.words):
        return True
    lends_its_verb = own and not any(other.verb for other in own)
    return bool(verb and (verb.name in CALLS or lends_its_verb or not (own or clause.words)))


def _excused(clause: Clause, remark: Remark) -> Kind:
    """A remark that only restates agrees with a message that lets the train go, and perhaps with no other."""
    spoken = [verb for verb in clause.verbs if verb.name or (verb.form and verb.form.person < 3)]
    moving = [verb for verb in spoken if verb.name in MOVING or "movement" in verb.meanings]
    if any(verb.negated for verb in moving) or (clause.verb and clause.verb.restrains and not remark.is_off_topic):
        return "at_limit"
    if moving and clause.means("further", "entering", "past"):
        return clause.kind
    return "going" if moving or not remark.is_off_topic else "harmless"


def _stands_for_a_name(parse: Parse, run: Sequence[Clause], own: Sequence[Clause]) -> bool:
    """Many surnames are ordinary words too. Such a one is a sentence by itself, straight after an unsigned message."""
    word = run[0].terms[0]
    is_alone = len(run) == len(run[0].terms) == 1 and word.stop != "?" and not _is_attached(parse, run, own)
    follows = any(clause.extent.stop == run[0].extent.start for clause in own)
    return is_alone and follows and not parse.name and word.kind == "unknown" and word.text.istitle() and not word.forms


def _as_qualifying(remark: Remark, is_a_condition: bool) -> Remark:
    if remark.band in ("suspect", "risky"):
        return remark.but(band="risky", risk="binds" if is_a_condition else remark.risk)
    return remark.but(band="unsure", is_off_topic=False) if remark.band == "harmless" else remark


def _vetoed(parse: Parse, run: Sequence[Clause], remark: Remark) -> list[Clause]:
    """Stock phrases cost no tick, unless the model finds them risky as they stand."""
    if remark.band != "risky" or any(clause.means(*_PROCEDURE) for clause in run):
        return list(run)
    return [
        clause._replace(kind="other", remark=remark, loose=tuple(at for at in clause.extent if at not in parse.taken))
        for clause in run
    ]


def _judged(parse: Parse, lexicon: Lexicon, run: Sequence[Clause], own: Sequence[Clause]) -> list[Clause]:
    terms = [parse.terms[at] for clause in run for at in clause.extent if at not in parse.of_calling]
    if not terms:
        return list(run)
    is_a_clause_of_its_own = _has_a_main_verb(parse, run) or any(clause.means(*_POLITE) for clause in run)
    may_qualify = _is_attached(parse, run, own) and not is_a_clause_of_its_own
    remark = judge_remark(terms, _HEDGES_BESIDE_A_MESSAGE, may_qualify)
    if not any(clause.words or clause.verbs for clause in run):
        return _vetoed(parse, run, remark) if own else list(run)
    if remark.band == "unsure" and _stands_for_a_name(parse, run, own):
        remark = remark.but(band="harmless", is_off_topic=True)
    rest = [clause for clause in run if clause.kind not in CAUTIONS]
    if remark.band != "harmless" and rest != list(run) and any(clause.words for clause in rest):
        judged = {clause.extent: clause for clause in _judged(parse, lexicon, rest, own)}  # the proof judges a caution
        return [judged.get(clause.extent, clause) for clause in run]
    if _qualifies(parse, run, own):
        remark = _as_qualifying(remark, is_a_condition=any(clause.extent in parse.conditions for clause in run))

    def as_remark(clause: Clause) -> Clause:
        is_its_tag = clause.terms[-1].stop == "?" and remark.is_off_topic  # Sose alszol, mi?
        if not (clause.words or clause.verbs or is_its_tag) or (clause.kind in CAUTIONS and not remark.is_off_topic):
            return clause
        if clause.kind == "reason" and any(term.means("track_state") for term in parse.terms[: clause.extent.start]):
            return clause
        if clause.kind == "harmless" and (remark.band != "risky" or clause.means("telling") or parse.conditions):
            return clause
        if remark.band != "harmless" and clause.kind == "reason":
            return clause
        if remark.band != "harmless":
            return clause._replace(kind="other" if clause.kind == "harmless" else clause.kind, remark=remark)
        asks_for_a_moment = clause.verb and clause.verb.name == WAIT and len(terms) > len(clause.terms)  # Várj, írom
        if _may_be_a_message(lexicon, clause, own) or (
            clause.kind in CAUTIONS and not (clause.words or asks_for_a_moment)
        ):
            return clause
        return clause._replace(kind=_excused(clause, remark), remark=remark)

    return list(map(as_remark, run))


def with_remarks(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> list[Clause]:
    if not lexicon.hungarian:
        return list(clauses)
    own = _of_the_message(parse, lexicon, clauses)
    judged = {c.extent: c for run in _runs(parse, clauses, own) for c in _judged(parse, lexicon, run, own)}
    return [judged.get(clause.extent, clause) for clause in clauses]
