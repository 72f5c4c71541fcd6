"""Tells the message's own clauses from those beside it, and how each sentence of the others stands to the message."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from assistant.phrasebook.grammar.clauses import SMALL_VALUES, Clause
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.words.lexicon import Lexicon, Term, term_at
from assistant.phrasebook.words.roles import Value

_IN_PASSING = ("place", "limit", "time", "train")
_QUALIFYING = ("negation", "doubt", "later", "but", "relation", "condition", "rejection")
_POLITE = ("thanks", "courtesy", "closing", "acknowledge", "assent", "party")
_WHEN_OR_HOW = ("after", "before", "past", "relation", "instead", "further", "another_day")


def _is_finite(clause: Clause) -> bool:
    return clause.means("copula", "was", "future") or any(v.form and v.form.mood != "infinitive" for v in clause.verbs)


def _in_one_sentence(parse: Parse, one: Clause, other: Clause) -> bool:
    first, second = sorted((one.extent, other.extent), key=lambda extent: extent.start)
    between = range(first.stop - 1, second.start)
    return not any(parse.terms[at].stop in (".", "?") or at in parse.signature for at in between)


@dataclass(frozen=True)
class ClauseRun:
    """The clauses of one sentence that stand beside the message."""

    parse: Parse
    clauses: Sequence[Clause]
    own: Sequence[Clause]  # the message's

    @cached_property
    def terms(self) -> list[Term]:
        """Without names, and without a call-up that stands by itself."""
        names, calling = self.parse.signature, self.parse.of_calling
        kept = (at for c in self.clauses for at in c.extent if at not in (names if c.words else calling))
        return [self.parse.terms[at] for at in kept]

    @cached_property
    def worded(self) -> list[Clause]:
        """Those that are more than stock phrases."""
        return [clause for clause in self.clauses if clause.words or clause.verbs]

    @cached_property
    def _words(self) -> list[Term]:
        return [term for clause in self.worded for term in clause.words]

    @property
    def conditions(self) -> list[Clause]:
        return [clause for clause in self.clauses if clause.extent in self.parse.conditions]

    @property
    def _has_a_main_verb(self) -> bool:
        return any(_is_finite(clause) and clause.extent not in self.parse.conditions for clause in self.clauses)

    @cached_property
    def _is_attached(self) -> bool:
        return any(_in_one_sentence(self.parse, clause, own) for clause in self.clauses for own in self.own)

    @property
    def may_qualify(self) -> bool:
        """It hangs on the message's sentence, with no verb of its own."""
        return self._is_attached and not (self._has_a_main_verb or any(c.means(*_POLITE) for c in self.clauses))

    @property
    def stands_for_a_name(self) -> bool:
        """Many surnames are ordinary words too. Such a one is a sentence by itself, after an unsigned message."""
        first, word = self.clauses[0], self.clauses[0].terms[0]
        is_alone = len(self.clauses) == len(first.terms) == 1 and word.stop != "?" and not self._is_attached
        follows = any(own.extent.stop == first.extent.start for own in self.own) and not self.parse.name
        return is_alone and follows and word.kind == "unknown" and word.text.istitle() and not word.forms

    def _governs(self) -> bool:
        """`Kizárt, hogy…`; `Úgy hírlik, …`"""
        last = self.clauses[-1]
        if last in self.worded and term_at(self.parse.terms, last.extent.stop).key == "hogy":
            return True
        leads_in = bool(self.own) and last.extent.stop == self.own[0].extent.start and self._is_attached
        return leads_in and any(term.means("pointing") for term in self._words) and any(c.verbs for c in self.worded)

    def _is_wedged_in(self) -> bool:
        """It stands between the message's values, or between them and its verb."""
        first, stop = self.clauses[0], self.clauses[-1].extent.stop
        before = [own for own in self.own if own.extent.stop <= first.extent.start]
        follows = any(_in_one_sentence(self.parse, own, first) for own in before) and not any(c.verb for c in before)
        later = [value.start for value in self.parse.values] + [verb.at for verb in self.parse.verbs if verb.name]
        return follows and (max(later, default=0) >= stop or any(clause.verb for clause in self.clauses))

    def _is_a_bare_condition(self) -> bool:
        conditions = self.conditions
        return bool(conditions) and all(c in conditions or (not c.verbs and c.means(*_QUALIFYING)) for c in self.worded)

    def _tells_when_or_how(self, is_polite: bool) -> bool:
        """`Csak a kávé után.`; `…, álmodban`"""
        last = self._words[-1:]
        is_later = any(clause.has("wait_minutes", "") and clause.means("after") for clause in self.clauses)
        if is_later or any(term.means(*_WHEN_OR_HOW) for term in last):
            return True
        is_adverbial = not is_polite and any(term.case not in ("", "object") for term in last)
        return self._is_attached and (is_adverbial or any(term.means(*_QUALIFYING) for term in self._words))

    def qualifies(self) -> bool:
        """By its form it is about the message, whatever its words."""
        if self._governs():
            return True
        if not self.own:
            return False
        is_polite = all(clause.means(*_POLITE) for clause in self.worded)
        is_only_a_hedge = bool(self._words) and all(term.means("doubt") for term in self._words)
        if is_only_a_hedge or self._is_a_bare_condition() or (self._is_wedged_in() and not is_polite):
            return True
        return not self._has_a_main_verb and self._tells_when_or_how(is_polite)


def is_on_topic(lexicon: Lexicon, clause: Clause) -> bool:
    return any(term.meanings & lexicon.topics for term in clause.terms)


def _has_values(clause: Clause) -> bool:
    tells_when = clause.has("wait_minutes") and clause.means("permit")  # Engedélyt tíz perc múlva adok.
    return tells_when or any(value.kind not in SMALL_VALUES and value.role != "caller" for value in clause.values)


def _is_worded(lexicon: Lexicon, clause: Clause) -> bool:
    """`Vonatot nem indítok`; `a főkulcs nálam van`; `a tolatás befejezve`"""
    meanings = {meaning for term in clause.terms for meaning in term.meanings}
    is_a_choice = "railway" in meanings and any("=" in meaning for meaning in meanings)
    has_verb_and_topic = clause.verb and clause.verb.form and is_on_topic(lexicon, clause)
    return bool(meanings & lexicon.clauses or is_a_choice or has_verb_and_topic)


def _says_it_again(clause: Clause, message: Clause) -> bool:
    """`Szóval Bakig miénk a pálya` has no value but the message's own."""
    said = {(value.kind, value.value, value.role) for value in message.values}
    has_only_those = all((value.kind, value.value, value.role) in said for value in clause.values)
    return has_only_those and clause.extent.start > message.extent.start


def _may_be_in_passing(value: Value) -> bool:
    return value.kind in _IN_PASSING and value.role not in ("met", "opposing") and value.value != "signal"


def _only_mentions(parse: Parse, clause: Clause, message: Clause) -> bool:
    """`Bakon iszunk egy kávét` names a place in passing. It is not the one that the message needs."""
    own = [value for value in clause.values if value.kind not in SMALL_VALUES]
    if clause.verb or not (own and clause.words):
        return False
    if _says_it_again(clause, message):
        return True
    is_a_limit = clause.means("permit") or any(term.case == "until" and term.kind != "time" for term in clause.terms)
    if is_a_limit or not all(map(_may_be_in_passing, own)):
        return False
    elsewhere = {value.kind for value in parse.values if value not in own and value.role != "caller"}
    follows_the_name = any(message.extent.start < at < clause.extent.start for at in parse.signature)
    is_spare = follows_the_name or all(value.kind in (*elsewhere, "limit") for value in own)
    return is_spare and (_is_finite(clause) or (len(clause.terms) > 2 and not _in_one_sentence(parse, clause, message)))


def runs_in(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> Iterator[ClauseRun]:
    valued = [clause for clause in clauses if _has_values(clause) or _is_worded(lexicon, clause)]
    message = next((clause for clause in valued if clause.verb), None)
    own = [clause for clause in valued if not (message and _only_mentions(parse, clause, message))]
    run = list[Clause]()
    for clause in clauses:
        if clause not in own:
            run.append(clause)
        if run and (clause in own or clause.terms[-1].stop in (".", "?") or clause is clauses[-1]):
            yield ClauseRun(parse, run, own)
            run = []
