"""Finds the remarks around a message, has the model judge them, and excuses those that are surely harmless.

The model never excuses a call, a condition on the message, or a value. Whether a verb of movement agrees with the
message is left to the proof.
"""

from collections.abc import Iterator, Sequence

from assistant.phrasebook.grammar.clauses import CAUTIONS, SMALL_VALUES, Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import CALLS, MOVING, WAIT
from assistant.phrasebook.words.lexicon import Lexicon, term_at
from assistant.phrasebook.words.remarks import Remark, judge_remark

_IN_PASSING = ("place", "limit", "time", "train")
_QUALIFYING = ("negation", "doubt", "later", "but", "relation", "condition", "rejection")
_PROCEDURE = ("repeat", "read_back", "listening", "order", "permit", "all", "correction")


def _is_finite(clause: Clause) -> bool:
    return clause.means("copula", "future") or any(v.form and v.form.mood != "infinitive" for v in clause.verbs)


def _has_values(clause: Clause) -> bool:
    tells_when = clause.has("wait_minutes") and clause.means("permit")  # Engedélyt tíz perc múlva adok.
    return tells_when or any(value.kind not in SMALL_VALUES and value.role != "caller" for value in clause.values)


def _is_on_topic(lexicon: Lexicon, clause: Clause) -> bool:
    return any(term.meanings & lexicon.topics for term in clause.terms)


def _in_one_sentence(parse: Parse, one: Clause, other: Clause) -> bool:
    first, second = sorted((one.extent, other.extent), key=lambda extent: extent.start)
    between = range(first.stop - 1, second.start)
    return not any(parse.terms[at].stop in (".", "?") or at in parse.signature for at in between)


def _only_mentions(parse: Parse, clause: Clause, message: Clause) -> bool:
    """`Bakon iszunk egy kávét` names a place in passing. It is not the one that the message needs."""
    own = [value for value in clause.values if value.kind not in SMALL_VALUES]
    is_a_limit = clause.means("permit") or any(term.case == "until" for term in clause.terms) or any(v.value == "signal" for v in own)
    if clause.verb or is_a_limit or any(v.kind not in _IN_PASSING or v.role in ("met", "opposing") for v in own):
        return False
    is_apart = not _in_one_sentence(parse, clause, message)
    elsewhere = {value.kind for value in parse.values if value not in own and value.role != "caller"}
    follows_the_name = any(message.extent.start < at < clause.extent.start for at in parse.signature)
    spare = all(value.kind in (*elsewhere, "limit") or follows_the_name for value in own)
    return spare and bool(clause.words) and (_is_finite(clause) or (is_apart and len(clause.words) > 1))


def _of_the_message(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> list[Clause]:
    """The clauses that hold its values, or its verb and its topic."""
    valued = [c for c in clauses if _has_values(c) or (c.verb and c.verb.form and _is_on_topic(lexicon, c))]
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


def _qualifies(parse: Parse, run: Sequence[Clause], own: Sequence[Clause]) -> bool:
    """It governs the message, or hangs on it with no main verb of its own: `Kizárt, hogy…`; `…, ha minden jól megy`."""
    if not any(_in_one_sentence(parse, clause, message) for clause in run for message in own):
        return False
    worded = [clause for clause in run if clause.words or clause.verbs]
    governs = worded[-1:] == run[-1:] and term_at(parse.terms, run[-1].extent.stop).key == "hogy"
    has_a_main_verb = any(_is_finite(c) and c.extent not in parse.conditions for c in worded)
    is_a_lone_word = any(len(clause.terms) == 1 for clause in worded)
    is_qualifying = is_a_lone_word or any(term.means(*_QUALIFYING) for clause in worded for term in clause.words)
    return governs or (is_qualifying and not has_a_main_verb)


def _may_be_a_message(lexicon: Lexicon, clause: Clause, own: Sequence[Clause]) -> bool:
    verb, meanings = clause.verb, {meaning for term in clause.terms for meaning in term.meanings}
    if meanings & lexicon.clauses or (_is_on_topic(lexicon, clause) and not any(other.verb for other in own)):
        return True
    if clause.means("railway") and (any(v.commands for v in clause.verbs) or any("=" in m for m in meanings)):
        return True
    if clause.means("say_again"):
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
    if not terms or any(at in parse.spent for clause in run for at in clause.extent):
        return list(run)
    remark = judge_remark(terms)
    if not any(clause.words or clause.verbs for clause in run):
        return _vetoed(parse, run, remark) if own else list(run)
    if _qualifies(parse, run, own) and remark.band != "risky":
        is_a_condition = remark.band == "suspect" and any(clause.extent in parse.conditions for clause in run)
        band = "risky" if is_a_condition else "unsure" if remark.band == "harmless" else remark.band
        remark = remark.but(band=band, is_off_topic=False)

    def as_remark(clause: Clause) -> Clause:
        if not (clause.words or clause.verbs) or (clause.kind in CAUTIONS and not remark.is_off_topic):
            return clause
        if clause.kind == "harmless" and (remark.band != "risky" or clause.means("telling") or parse.conditions):
            return clause
        if remark.band != "harmless":
            return clause._replace(kind="other" if clause.kind == "harmless" else clause.kind, remark=remark)
        asks_for_a_moment = clause.verb and clause.verb.name == WAIT and len(terms) > len(clause.terms)  # Várj, írom
        if _may_be_a_message(lexicon, clause, own) or (clause.kind in CAUTIONS and not (clause.words or asks_for_a_moment)):
            return clause
        return clause._replace(kind=_excused(clause, remark), remark=remark)

    return list(map(as_remark, run))


def with_remarks(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> list[Clause]:
    if not lexicon.hungarian:
        return list(clauses)
    own = _of_the_message(parse, lexicon, clauses)
    judged = {c.extent: c for run in _runs(parse, clauses, own) for c in _judged(parse, lexicon, run, own)}
    return [judged.get(clause.extent, clause) for clause in clauses]
