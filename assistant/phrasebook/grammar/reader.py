"""Reads a transmission as statements, pass by pass: terms, values, verbs, circumstances, names, clauses, remarks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from assistant.language.words import Alternative, Transcript, Word
from assistant.phrasebook.grammar import circumstances
from assistant.phrasebook.grammar.asides import with_kinds
from assistant.phrasebook.grammar.clauses import find_clauses
from assistant.phrasebook.grammar.grouping import Group, Grouper
from assistant.phrasebook.grammar.names import with_names
from assistant.phrasebook.grammar.parse import Parse, terms_of
from assistant.phrasebook.grammar.remarks import with_remarks
from assistant.phrasebook.grammar.statements import Statement, statement_of
from assistant.phrasebook.grammar.verbs import EMERGENCY, find_verbs
from assistant.phrasebook.words.clock import join_times
from assistant.phrasebook.words.cues import Cues
from assistant.phrasebook.words.lexicon import Lexicon, Term, term_at
from assistant.phrasebook.words.values import find_values, join_numbers

_REMEMBERED = 64  # readings


def _without_fillers(terms: Sequence[Term]) -> list[Term]:
    kept: list[Term] = []
    for term in terms:
        if not term.means("filler"):
            kept.append(term)
        elif kept and term.stop in (".", "?"):
            kept[-1] = kept[-1]._replace(stop=term.stop)
    return kept


def _with_unspoken_commas(terms: Sequence[Term]) -> list[Term]:
    """Speech runs `hiba, ismétlem` together."""
    first = term_at(terms, 0)
    if first.means("rejection") and not first.stop and term_at(terms, 1).means("repeat", "correction", "article"):
        return [first._replace(stop=","), *terms[1:]]
    return list(terms)


def _with_alternative(words: Sequence[Word], alternative: Alternative) -> list[Word]:
    """The words that it replaces are blanked and not removed, so that every index holds."""
    other = [w.but(text="") if alternative.start <= at < alternative.stop else w for at, w in enumerate(words)]
    at = min(alternative.start, len(other) - 1)
    pieces = [*alternative.words, other[at].text] if at == alternative.start else [other[at].text, *alternative.words]
    other[at] = other[at].but(text=" ".join(pieces), sounded_out=False)
    return other


def _about_the_same_train(statement: Statement, before: Statement) -> Statement:
    """A second message in one breath need not name the train again, nor the place if it has the same verb."""
    if statement.verbs == before.verbs and not (statement.has("place") or statement.has("train")):
        places = (value for value in before.values if value.kind in ("place", "limit") and value.role == "at")
        statement = replace(statement, values=(*places, *statement.values))
    trains = [value for value in before.values if value.kind == "train" and value.role in ("", "caller")]
    if statement.has("train", "", "caller") or not trains:
        return statement
    return replace(statement, values=(trains[-1], *statement.values))


class StatementReader:
    def __init__(self, lexicon: Lexicon, verb_sets: Sequence[frozenset[str]] = (), cues: Cues | None = None) -> None:
        """`verb_sets` are the verbs that stand together in one wording."""
        self._lexicon, self._verb_sets, self._cues = lexicon, verb_sets, cues
        self._statements_in = lru_cache(maxsize=_REMEMBERED)(self._read)

    def terms(self, words: Sequence[Word]) -> tuple[Term, ...]:
        return tuple(join_times(join_numbers(_with_unspoken_commas(_without_fillers(self._lexicon.terms(words))))))

    def _parse(self, terms: tuple[Term, ...]) -> Parse:
        values = find_values(terms)
        parse = Parse(terms, tuple(values), tuple(find_verbs(self._lexicon, terms, terms_of(values))))
        parse = parse._replace(signs=self._cues.find(terms) if self._cues else (), is_hungarian=self._lexicon.hungarian)
        parse = circumstances.with_reason(parse)
        parse = circumstances.with_conditions(parse)
        parse = circumstances.with_other_trains(parse)
        parse = circumstances.with_not_faster(parse)
        parse = circumstances.with_questions(parse)
        return with_names(parse, self._lexicon)

    def read_wording(self, words: Sequence[Word]) -> Statement | None:
        """For words that are known to be one message, all of it the message's own."""
        if not (terms := self.terms(words)):
            return None
        parse = self._parse(terms)
        clauses = tuple(find_clauses(parse))
        return statement_of(parse, self._lexicon, Group(clauses, tuple(c.verb for c in clauses if c.verb)))

    def read_words(self, words: Sequence[Word]) -> list[Statement]:
        """The same words are read once, however many stages ask for them."""
        return list(self._statements_in(tuple(words)))

    def _read(self, words: Sequence[Word]) -> list[Statement]:
        if not (terms := self.terms(words)):
            return []
        parse, statements = self._parse(terms), list[Statement]()
        clauses = with_remarks(parse, self._lexicon, with_kinds(parse, find_clauses(parse)))
        for group in Grouper(parse, self._lexicon, self._verb_sets).groups(clauses):
            statement = statement_of(parse, self._lexicon, group)
            statements.append(_about_the_same_train(statement, statements[-1]) if statements else statement)
        alarm = next((statement for statement in statements if EMERGENCY in statement.verbs), None)
        return [s.beside(alarm) if alarm and s is not alarm else s for s in statements]  # megérkezett, de kisiklott

    def read(self, transcript: Transcript) -> list[Statement]:
        """Each statement comes with the other readings that the audio allows."""
        readings = [
            (a.remote, self.read_words(_with_alternative(transcript.words, a))) for a in transcript.alternatives
        ]

        def others(statement: Statement, remote: bool) -> tuple[Statement, ...]:
            (start, stop), gists, found = statement.words, [statement.gist], []
            for other in (other for is_remote, reading in readings if is_remote == remote for other in reading):
                if other.words[0] < stop and start < other.words[1] and other.gist not in gists:
                    gists.append(other.gist)
                    found.append(other)
            return tuple(found)

        statements = self.read_words(transcript.words)
        return (
            [replace(s, variants=others(s, False), remote=others(s, True)) for s in statements]
            if readings
            else statements
        )
