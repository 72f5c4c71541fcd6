"""Accounts for a statement's words. What is neither a value, the verb, a name nor harmless is an addition."""

from collections.abc import Collection, Iterator, Sequence

from assistant.language.dictionary import is_ordinary
from assistant.language.suffixes import as_noun
from assistant.language.words import Record
from assistant.phrasebook.grammar.clauses import CAUTIONS, SMALL_VALUES, Clause, Kind
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import Verb
from assistant.phrasebook.words.lexicon import Lexicon, Term, term_at
from assistant.phrasebook.words.remarks import Remark
from assistant.phrasebook.words.roles import Value

_CLIPPED_LETTERS = 7
_SMALL_WORD_LETTERS = 3
_BREATH_LETTERS = 2  # a sounded-out stretch this short is no word
# Words that only go with a value, and the kinds of value that account for them.
_GOES_WITH = {
    "speed": ("speed",), "slower": ("speed", "number"), "faster": ("speed",), "at_least": ("speed",),
    "track": ("track",), "phone": ("phone",), "plus": ("phone",), "chainage": ("chainage",), "latest": ("time",),
    "earliest": ("time",), "morning": ("time",), "afternoon": ("time",), "unscheduled": ("train",),
}  # fmt: skip
_SAME_MOOD = {"must": "do", "will": "do", "does": "do", "infinitive": "do"}  # an order, and the promise to obey it


class Addition(Record):
    text: str
    senses: frozenset[str]  # each stem that it may have, with its case or mood
    kind: Kind = "other"  # of its clause
    negated: bool = False
    about: frozenset[str] = frozenset()  # for a verb: the values in its clause
    words: tuple[int, int] = (0, 0)
    heard: bool = True  # False if it was not made out
    is_the_verb: bool = False  # a caution that is the statement's own verb, and so not really added
    remark: Remark | None = None  # the one that it is part of

    @property
    def is_a_value(self) -> bool:
        return any(sense.startswith("#") for sense in self.senses)

    @property
    def is_telling(self) -> bool:
        """It is more than a small word, which any two remarks may share."""
        return self.is_a_value or len(self.text) > _SMALL_WORD_LETTERS

    @property
    def is_probably_harmless(self) -> bool:
        return self.remark is not None and self.remark.band in ("harmless", "unsure")

    def says(self, other: "Addition") -> bool:
        return self.heard and other.heard and not self.senses.isdisjoint(other.senses)


def _senses_of_word(lexicon: Lexicon, term: Term) -> frozenset[str]:
    named = {meaning for meaning in term.meanings if meaning in lexicon.topics or "=" in meaning}
    readings = as_noun(term.key) if lexicon.hungarian else [(term.key, "")]
    return frozenset(named or (f"{stem}:{'' if case == 'object' else case}" for stem, case in readings))


def _senses_of_verb(lexicon: Lexicon, term: Term, verb: Verb) -> frozenset[str]:
    if verb.form is None:
        return _senses_of_word(lexicon, term)
    moods = {_SAME_MOOD.get(verb.form.mood, verb.form.mood)}
    if verb.form.mood == "does" and verb.form.person == 1:
        moods.add("may")
    senses = {f"{lexicon.conjugations.kin_of(verb.form)}:{mood}" for mood in moods}
    return frozenset(senses | (_senses_of_word(lexicon, term) if len(verb.parts) == 1 and not verb.name else set()))


def of_value(parse: Parse, value: Value, kind: Kind = "other") -> Addition:
    text = parse.text(range(value.start, value.stop))
    return Addition(text=text, senses=frozenset({f"#{value.value}"}), kind=kind, words=value.words, heard=value.clear)


def _addition(parse: Parse, indices: Collection[int], senses: frozenset[str], kind: Kind) -> Addition:
    own = [parse.terms[at] for at in sorted(indices)]
    heard = all(term.clear and not term.sounded_out for term in own)
    return Addition(
        text=parse.text(indices), senses=senses, kind=kind, words=(own[0].first, own[-1].last + 1), heard=heard
    )


def _of_verb(parse: Parse, lexicon: Lexicon, clause: Clause, verb: Verb, kind: Kind) -> Addition:
    about = frozenset(value.value for value in clause.values if value.kind not in ("train", "limit"))
    addition = _addition(parse, verb.parts, _senses_of_verb(lexicon, parse.terms[verb.at], verb), kind)
    return addition.but(negated=verb.negated, about=about)


def _of_caution(parse: Parse, lexicon: Lexicon, clause: Clause, is_own: bool) -> Addition:
    """One addition for the whole clause. Its senses name its verb too."""
    whole = _addition(parse, clause.extent, frozenset({clause.kind}), clause.kind)
    places = frozenset(value.value for value in clause.values if value.kind == "place" and value.role)
    if clause.verb is None:
        return whole.but(about=places)
    verb = _of_verb(parse, lexicon, clause, clause.verb, clause.kind)
    named = {clause.verb.name} if clause.verb.form else set()
    return whole.but(senses=verb.senses | named, negated=verb.negated, about=places, is_the_verb=is_own)


def _goes_with_a_value(parse: Parse, lexicon: Lexicon, at: int, values: Sequence[Value]) -> bool:
    term, kinds, roles = parse.terms[at], {value.kind for value in values}, {value.role for value in values}
    if term.meanings & lexicon.clauses or any("=" in meaning for meaning in term.meanings):
        return True  # they are fields
    if term.key == "is":
        return any(value.kind == "train" and value.stop == at for value in values)
    if term.means("about") or term.key == "ugy":
        return any(value.start == at + 1 and value.kind in ("time", "wait_minutes", "length") for value in values)
    if term.means("later") and "opposing" in roles:
        return True
    if term.means("crossing", "then", "there"):
        return ("met" if term.means("crossing") else "opposing") in roles or (term.means("there") and "met" in roles)
    return term.means("delay") or any(kinds.intersection(_GOES_WITH.get(meaning, ())) for meaning in term.meanings)


def _is_no_word(parse: Parse, lexicon: Lexicon, at: int) -> bool:
    """A word broken off and mended, the rest of one that the key cut off, a breath or a click.

    Before a verb, even two sounds may have been `ne`.
    """
    term = parse.terms[at]
    mended = term_at(parse.terms, at + 1).means("correction") and any(value.start > at for value in parse.values)
    if mended and term.kind == "unknown" and term.stop and not (term.sounded_out or is_ordinary(term.text.lower())):
        return True
    opening = next((n for n, other in enumerate(parse.terms[:3]) if other.meanings & lexicon.clauses), 0)
    if at < opening and term.sounded_out and len(term.key) <= _CLIPPED_LETTERS:  # ‹…natot› nem indítok
        return True
    before_verb = not term.stop and any(min(verb.parts) == at + 1 for verb in parse.verbs)
    return term.sounded_out and len(term.key) <= _BREATH_LETTERS - before_verb


def additions_of(
    parse: Parse, lexicon: Lexicon, clause: Clause, heads: Sequence[Verb], values: Sequence[Value]
) -> Iterator[Addition]:
    """`heads` and `values` are those of the statement. The values of a clause that is not its own are additions."""
    is_own = any(verb in heads for verb in clause.verbs if verb.name)
    remark = None if is_own and clause.kind not in CAUTIONS else clause.remark
    for addition in _additions_of(parse, lexicon, clause, heads, values):
        yield addition.but(remark=remark) if remark else addition
    for value in clause.values if clause.mentions_its_values else ():
        if value.kind != "limit" and value not in values and not (clause.is_excused and value.kind in SMALL_VALUES):
            yield of_value(parse, value, clause.kind if value.kind in SMALL_VALUES else "phrase").but(remark=remark)
    leads_in = (
        remark
        and clause.verbs
        and clause.terms[-1].stop in ("", ",")
        and any(v.at >= clause.extent.stop for v in heads)
    )
    is_let_pass = (clause.mentions_its_values or clause.kind == "harmless") and not clause.means("telling")
    if is_let_pass and (leads_in or _looks_ahead(clause)):
        yield _addition(parse, clause.extent, frozenset(), "outlook")


def _looks_ahead(clause: Clause) -> bool:
    """`Mindjárt ott vagyok` is harmless after an authority, and gives the lie to an arrival."""
    is_yet_to_arrive = any("arriving" in v.meanings and v.form and v.form.mood != "did" for v in clause.verbs)
    moves = any("movement" in verb.meanings for verb in clause.verbs) and not clause.is_excused
    is_soon = clause.means("stand_by", "doubt", "not_yet") or clause.has("wait_minutes", "")
    is_there = clause.means("there", "within", "without", "here") or not clause.verbs
    return (
        is_yet_to_arrive
        or moves
        or (is_soon and is_there)
        or clause.means("station", "signal", "railway", "track", "train")
    )


def _additions_of(
    parse: Parse, lexicon: Lexicon, clause: Clause, heads: Sequence[Verb], values: Sequence[Value]
) -> Iterator[Addition]:
    is_own = any(verb in heads for verb in clause.verbs if verb.name)
    if clause.kind in CAUTIONS:
        yield _of_caution(parse, lexicon, clause, is_own)
        return
    kind: Kind = "other" if is_own else clause.kind
    if kind == "harmless":
        return
    opens_the_message = clause.extent.start <= min((value.start for value in values), default=clause.extent.start)
    if is_own and clause.extent.start and opens_the_message and parse.terms[clause.extent.start].means("but"):
        # Recseg, de a 9537 jöhet
        clause = clause._replace(loose=tuple(at for at in clause.loose if at != clause.extent.start))
    if is_own and clause.verb and clause.verb.restrains:  # a 9537 még ne induljon
        clause = clause._replace(loose=tuple(at for at in clause.loose if not parse.terms[at].means("still")))
    yield from (of_value(parse, value, kind) for value in clause.values if kind == "reason" and value.kind != "limit")
    for verb in clause.verbs:
        is_field = verb.meanings & {"crossing", "slower"} and _goes_with_a_value(parse, lexicon, verb.at, values)
        if not (verb.name and verb in heads) and not (is_field and not verb.negated):
            yield _of_verb(parse, lexicon, clause, verb, kind)
    for at in clause.loose:
        term = parse.terms[at]
        if kind != "reason" and (_goes_with_a_value(parse, lexicon, at, values) or _is_no_word(parse, lexicon, at)):
            continue
        addition = _addition(parse, [at], _senses_of_word(lexicon, term), "reason" if at in parse.reason else kind)
        yield addition.but(negated=term_at(parse.terms, at - 1).means("negation") and at - 1 in clause.loose)
