"""A statement: the values, verbs and other words of one message in a transmission, before any template."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from assistant.phrasebook.grammar.additions import Addition, additions_of, of_value
from assistant.phrasebook.grammar.clauses import CAUTIONS, Clause, Kind
from assistant.phrasebook.grammar.corrections import denial_of, settle
from assistant.phrasebook.grammar.grouping import Group
from assistant.phrasebook.grammar.markers import markers_of
from assistant.phrasebook.grammar.parse import Parse
from assistant.phrasebook.grammar.verbs import ASKS_PERMISSION, MAY_GO, PERMITS, STOP, WITHDRAWS, Verb
from assistant.phrasebook.words.lexicon import OPPOSITE, Lexicon, Term, term_at
from assistant.phrasebook.words.remarks import Remark, judge_remark
from assistant.phrasebook.words.roles import Value

ASKED = "?"  # ends the name of a verb that is asked about
_QUALIFYING = {"doubt", "condition", "rejection"}


@dataclass(frozen=True)
class Statement:
    parse: Parse
    clauses: tuple[Clause, ...]
    values: tuple[Value, ...]
    heads: tuple[Verb, ...]
    meanings: dict[str, bool]  # topics, clauses and choices; False if negated
    additions: tuple[Addition, ...]
    markers: frozenset[str]
    variants: tuple["Statement", ...] = ()  # what else the audio allows
    remote: tuple["Statement", ...] = ()  # what it only barely allows

    @cached_property
    def extent(self) -> range:
        return range(self.clauses[0].extent.start, self.clauses[-1].extent.stop)

    @cached_property
    def terms(self) -> Sequence[Term]:
        return self.parse.terms[self.extent.start : self.extent.stop]

    @property
    def words(self) -> tuple[int, int]:
        return self.terms[0].first, self.terms[-1].last + 1

    @cached_property
    def verbs(self) -> frozenset[str]:
        return frozenset(verb.name + ASKED * verb.asked for verb in self.heads if verb.name)

    @property
    def negated(self) -> bool:
        return any(verb.negated for verb in self.heads)

    @property
    def asked(self) -> bool:
        return any(verb.asked for verb in self.heads)

    @property
    def commands(self) -> bool:
        return any(verb.commands and not verb.asked for verb in self.heads)

    @property
    def bids_a_stop(self) -> bool:
        """In any of its clauses."""
        verbs = (verb for clause in self.clauses for verb in clause.verbs if verb.name == STOP)
        return any(verb.commands and not (verb.negated or verb.asked) for verb in verbs)

    @property
    def kinds_of_value(self) -> list[tuple[str, str]]:
        """The kind and role of each value by which a repeat is told from a continuation."""
        return [(value.kind, value.role) for value in self.values if value.kind not in ("number", "limit")]

    @property
    def verbs_clear(self) -> bool:
        return all(self.parse.terms[at].clear for verb in self.heads for at in verb.parts)

    @property
    def verb_words(self) -> tuple[int, int] | None:
        last = self.parse.terms[self.heads[-1].at] if self.heads else None
        return last and (last.first, last.last + 1)

    @property
    def name(self) -> str:
        """A surname that is an ordinary word too has been judged as a remark."""
        alone = (c.terms[0] for c in self.clauses[1:] if len(c.terms) == 1 and c.is_excused and not c.verbs)
        signs = (t.text for t in alone if t.kind == "unknown" and t.text.istitle() and t.stop in (".", ""))
        return self.parse.name or next(signs, "")

    @property
    def reason(self) -> str:
        """The words before `miatt`, or those after `mert`."""
        since = (clause.extent[1:] for clause in self.clauses if clause.terms[0].means("since"))
        return self.parse.text(self.parse.reason or next(since, ()))

    @cached_property
    def as_remark(self) -> Remark | None:
        """All of it but names and call-ups, for a statement that is no message. None if nothing is left."""
        if not (self.parse.is_hungarian and any(c.words or c.verbs or "asks" in self.markers for c in self.clauses)):
            return None
        terms = [self.parse.terms[at] for at in self.extent if at not in self.parse.of_calling]
        whole = judge_remark(terms) if terms else None
        graver = (c.remark for c in self.clauses if c.remark and c.remark.band in ("suspect", "risky"))
        return next(graver, whole) if whole and whole.band == "unsure" else whole

    @cached_property
    def is_chat(self) -> bool:
        """It is surely small talk, though it may have a verb or a place of the railway's: `Törölték a meccset`."""
        if self.has("train") or self.has("place", "to") or self.meanings or self.bids_a_stop:
            return False
        is_wordy = sum(len(clause.words) for clause in self.clauses) > self.commands
        return is_wordy and self.as_remark is not None and self.as_remark.is_off_topic

    @cached_property
    def keys(self) -> frozenset[str]:
        """Of every word, to tell close wordings apart."""
        spelt = (term for term in self.terms if term.kind not in ("number", "time") and not term.means("numbered"))
        return frozenset(f"-{term.case}" if term.kind == "place" else term.key for term in spelt)

    @cached_property
    def garbled(self) -> bool:
        """Part was not made out, so what seems missing may have been said."""
        terms, signature = self.parse.terms, self.parse.signature if self.verbs else ()
        return any(not terms[at].clear or (terms[at].sounded_out and at not in signature) for at in self.extent)

    @property
    def open_ended(self) -> bool:
        """It ends on a word that cannot be a misheard name."""
        return self.clauses[-1].extent.stop - 1 in self.parse.taken or self.terms[-1].means("closing", "acknowledge")

    @property
    def gist(self) -> object:
        """Two readings of the same audio with the same gist make the same message."""
        values = [(value.kind, value.value, value.role, value.clear) for value in self.values]
        return values, self.verbs, self.negated, self.meanings

    @cached_property
    def _roles(self) -> dict[str, set[str]]:
        by_kind: dict[str, set[str]] = {}
        for value in self.values:
            by_kind.setdefault(value.kind, set()).add(value.role)
        return by_kind

    @property
    def names_a_train(self) -> bool:
        """In its own words, and not by carrying it over from the statement before."""
        return any(value.kind == "train" and value.start in self.extent for value in self.values)

    def is_a_label(self, value: Value) -> bool:
        """`a negyvennégyes`, and not `negyvennégy`."""
        numeral = self.parse.terms[value.stop - 1].numeral
        return numeral is not None and numeral.form == "label"

    @property
    def described_train(self) -> Value | None:
        """Where a train with no number is named by its role or its direction: `a teher`, `a rédicsi`."""
        if self.has("train") or not self.verbs:
            return None
        for at in (at for clause in self.clauses if clause.verb in self.heads for at in clause.extent):
            term, following = self.parse.terms[at], term_at(self.parse.terms, at + 1)
            is_a_direction = term.case == "adjective" and not following.means("signal", "station", "track")
            if term.clear and (term.means("freight", "passenger") or is_a_direction):
                return Value("train", "", "", at, at + 1, words=(term.first, term.last + 1))
        return None

    def has(self, kind: str, *roles: str) -> bool:
        said = self._roles.get(kind)
        return said is not None and not (roles and said.isdisjoint(roles))

    def beside(self, other: "Statement") -> "Statement":
        """With a neighbouring statement that came to nothing, whose words must then be accounted for here."""
        is_whole = all(clause.kind not in ("other", "phrase") or not clause.loose for clause in other.clauses)
        is_qualified = other.negated or other.markers & _QUALIFYING
        kind: Kind = "sentence" if is_whole and not is_qualified else "other"
        known = {(value.kind, value.value) for value in self.values if value.kind == "train"}
        own = [
            value for value in other.values if value.start in other.extent and (value.kind, value.value) not in known
        ]
        added = [of_value(other.parse, value, kind) for value in own if value.kind != "limit"]
        added += [
            Addition(text=other.parse.text(verb.parts), senses=frozenset({verb.name}), kind=kind, negated=verb.negated)
            for verb in other.heads
            if verb.name
        ]
        added += other.additions
        if remark := other.as_remark if not other.names_a_train else None:
            added = [addition.but(remark=addition.remark or remark) for addition in added]
        if "acknowledge" in other.markers and other.extent.start < self.extent.start and not is_qualified:
            added = [addition.but(kind="reason") for addition in added]  # it answers what was said before
        return replace(self, additions=(*self.additions, *added))


def _is_own(clause: Clause, group: Group) -> bool:
    """Its values and meanings belong to the message."""
    return clause.kind not in ("harmless", "remark", "reason", *CAUTIONS) or any(v in group.heads for v in clause.verbs)


def _with_free_text(parse: Parse, group: Group) -> Group:
    """After `Vágányhelyzet:` anything may be said."""
    opened = next((at for c in group.clauses for at in c.extent if parse.terms[at].means("track_state")), None)
    if opened is None:
        return group
    clauses = tuple(c._replace(kind="reason") if c.extent.start > opened else c for c in group.clauses)
    return group._replace(clauses=clauses, heads=tuple(verb for verb in group.heads if verb.at < opened) or group.heads)


def _with_explanation(group: Group) -> Group:
    """What is wrong on the line is the reason for a hold: Maradj Bakon, baj van a sorompóval."""
    if not (group.heads and all(verb.commands and (verb.restrains or verb.name == WITHDRAWS) for verb in group.heads)):
        return group
    explains = (
        c.kind == "sentence" and not c.verb and not c.has("train") and c.means("railway") for c in group.clauses
    )
    return group._replace(
        clauses=tuple(c._replace(kind="reason") if e else c for c, e in zip(group.clauses, explains, strict=True))
    )


def _always_counts(clause: Clause, value: Value) -> bool:
    if clause.mentions_its_values:
        return value.kind == "phone" or value.role == "caller"
    return value.kind == "phone" or (clause.kind in CAUTIONS and value.kind in ("train", "place") and not value.role)


def _is_an_article(parse: Parse, value: Value) -> bool:
    term = parse.terms[value.start]
    return (value.kind, term.key) == ("number", "egy") and value.stop in range(len(parse.terms)) and not term.stop


def _meanings(parse: Parse, lexicon: Lexicon, clauses: Sequence[Clause]) -> Iterator[tuple[str, bool, int | None]]:
    """Each with whether it is affirmed, and where its negation stands."""
    for clause in clauses:
        for at in clause.extent:
            term, before = parse.terms[at], term_at(parse.terms, at - 1)
            denied = before.means("negation") and not before.stop and at - 1 in clause.loose
            for meaning in sorted(term.meanings) if at not in parse.reason and at not in parse.spent else ():
                if meaning in lexicon.topics:
                    yield meaning, True, None
                elif meaning in lexicon.clauses or "=" in meaning:
                    yield meaning, denied == term.means(OPPOSITE), at - 1 if denied else None


def _opening_and_closing(parse: Parse, group: Group, values: Sequence[Value]) -> tuple[set[int], set[int]]:
    """The words of correction that something follows, and the objections that come before everything."""
    content = [*(value.start for value in values), *(verb.at for verb in group.heads)]
    loose = [at for clause in group.clauses for at in clause.loose]
    corrections = {at for at in loose if parse.terms[at].means("correction") and at < max(content, default=-1)}
    opening = takewhile(
        lambda at: parse.terms[at].means("rejection", "no", "correction", "frame"), range(min(content, default=0))
    )
    return corrections, {at for at in opening if parse.terms[at].means("rejection", "no") and parse.terms[at].stop}


def _as_sending(
    parse: Parse, heads: Sequence[Verb], values: Sequence[Value], meanings: dict[str, bool]
) -> tuple[Verb, ...]:
    """`engedély Bakig` is `mehet Bakig`. With a start and a time as well, it is a witness's read-out."""
    spoken = {(value.kind, value.role) for value in values}
    read_out = ("place", "from") in spoken and any(kind == "time" for kind, _ in spoken)
    about_other_work = meanings.keys() & {
        "shunting",
        "possession",
        "keys",
        "points_care",
        "points_cleaning",
        "shutting_in",
        "changing_track",
    }
    if len(heads) != 1 or ("place", "to") not in spoken or read_out or about_other_work:
        return tuple(heads)
    if heads[0].name == ASKS_PERMISSION:
        return (heads[0]._replace(name=MAY_GO, asked=True),)
    return (heads[0]._replace(name=MAY_GO, form=None),) if heads[0].name == PERMITS else tuple(heads)


def statement_of(parse: Parse, lexicon: Lexicon, group: Group) -> Statement:
    group = _with_explanation(_with_free_text(parse, group))
    own = [clause for clause in group.clauses if _is_own(clause, group)]
    valued = [clause for clause in own if not (clause.mentions_its_values and group.heads)]
    kept = [v for c in group.clauses for v in c.values if c in valued or v.role == "met" or _always_counts(c, v)]
    values, spent = settle(parse.terms, [value for value in kept if not _is_an_article(parse, value)])
    meanings = list(_meanings(parse, lexicon, own))
    corrections, objections = _opening_and_closing(parse, group, values)
    heads = list(group.heads)
    for value in values:  # nem Bakig jöhet
        clause = next(clause for clause in group.clauses if value.start in clause.extent)
        if (denial := denial_of(parse.terms, value)) in clause.loose and clause.verb in heads and clause.verb:
            heads[heads.index(clause.verb)], spent = clause.verb._replace(negated=True), spent | {denial}
    accounted = spent.union(corrections, (at for _, _, at in meanings if at is not None))
    additions: list[Addition] = []
    for clause in group.clauses:
        verbs = tuple(verb for verb in clause.verbs if verb not in group.corrected)
        rest = clause._replace(verbs=verbs, loose=tuple(at for at in clause.loose if at not in accounted))
        rest = (
            rest._replace(kind="objection") if rest.loose and objections.issuperset(rest.loose) and not verbs else rest
        )
        additions += additions_of(parse, lexicon, rest, group.heads, values)
    affirmed = {meaning: positive for meaning, positive, _ in meanings}
    markers = markers_of(parse, group)
    sending = _as_sending(parse, heads, values, affirmed)
    return Statement(parse, group.clauses, values, sending, affirmed, tuple(additions), markers)
