"""Cuts a transmission into clauses."""

from itertools import pairwise
from typing import Literal, NamedTuple

from assistant.phrasebook.grammar.parse import Parse, terms_of
from assistant.phrasebook.grammar.verbs import STOP, STOPS, Verb
from assistant.phrasebook.words.lexicon import Term, term_at
from assistant.phrasebook.words.remarks import Remark
from assistant.phrasebook.words.roles import Value

# What a clause is, if it stands beside a message.
Kind = Literal[
    "harmless",  # small talk, or a request to report back
    "remark",  # harmless from the hearer; from the sender it is a warning or a promise
    "outlook",  # harmless, but it may mean that what a report tells is not yet so
    "reason",  # why; it need not come back
    "at_limit",  # I stop there, and go no further
    "inside",  # I go into the station
    "outside",  # I stay outside it
    "standing",  # I stay where I am
    "position",  # I stand at this place
    "going",  # I am starting
    "going_then",  # I start afterwards
    "command",
    "sentence",  # a statement of its own, with no negation, condition or doubt
    "phrase",  # the same, with no verb
    "objection",  # `nem` or `hiba`, before the message
    "other",
]
CAUTIONS = ("at_limit", "inside", "outside", "standing", "position", "going", "going_then")
FRAME = (
    "frame", "article", "acknowledge", "closing", "assent", "yes", "courtesy", "party", "here", "numbered", "train",
    "station", "and", "order", "repeat", "copula", "permit", "at_most", "all", "read_back", "listening",
)  # fmt: skip
OPENERS = ("no_train_sent", "condition", "last_train", "keys", "order", "written")
SMALL_VALUES = ("number", "wait_minutes", "phone")  # these tell nothing of where or when a train moves
_CONJUNCTIONS = ("and", "but", "since", "then")


class Clause(NamedTuple):
    extent: range
    terms: tuple[Term, ...]
    values: tuple[Value, ...]
    verbs: tuple[Verb, ...]  # the phrasebook names one of them at most
    loose: tuple[int, ...]  # the terms that belong to nothing, and are more than frame
    kind: Kind = "other"
    remark: Remark | None = None  # what the model makes of its sentence, if that stands beside the message

    @property
    def is_excused(self) -> bool:
        return self.remark is not None and self.remark.band == "harmless" and self.kind in ("harmless", *CAUTIONS)

    @property
    def mentions_its_values(self) -> bool:
        """They are probably no part of the message, and are accounted for like its other words."""
        return self.is_excused or (self.remark is not None and self.remark.band == "unsure" and not self.verb)

    @property
    def is_chat(self) -> bool:
        return self.is_excused and self.remark is not None and self.remark.is_off_topic

    @property
    def verb(self) -> Verb | None:
        return next((verb for verb in self.verbs if verb.name), None)

    @property
    def loose_terms(self) -> list[Term]:
        return [self.terms[at - self.extent.start] for at in self.loose]

    @property
    def words(self) -> list[Term]:
        """Its loose terms, and the verbs that the phrasebook does not name, each as its prefix makes it."""
        unnamed = (verb for verb in self.verbs if not verb.name)
        return [
            *self.loose_terms,
            *(self.terms[v.at - self.extent.start]._replace(meanings=v.meanings) for v in unnamed),
        ]

    def means(self, *meanings: str) -> bool:
        return any(t.means(*meanings) for t in self.terms) or any(v.meanings.intersection(meanings) for v in self.verbs)

    def has(self, kind: str, *roles: str) -> bool:
        return any(value.kind == kind and (not roles or value.role in roles) for value in self.values)


def _between_verbs(parse: Parse, first: Verb, second: Verb) -> int:
    """Where the second's clause begins, if no pause tells. A prescribed message ends in its verb."""
    between = range(max(first.parts) + 1, min(second.parts) + 1)
    openers = [at for at in between if parse.terms[at].means(*OPENERS)]
    trains = [value.start for value in parse.values if value.kind == "train" and not value.role]
    second_train = [at for at in trains if at in between and trains[0] < first.at]
    return next(iter([*openers, *second_train]), min(second.parts) if second.asked else between.start)


def _after_the_message(parse: Parse) -> list[int]:
    """Speech may run on with no pause. The speaker's name, or the first words that were sounded out, end a message."""
    last_verb = next((max(verb.parts) for verb in parse.verbs if verb.name and parse.values), len(parse.terms))
    last = max([last_verb, *(value.stop - 1 for value in parse.values if value.kind not in SMALL_VALUES)])
    following = range(last + 1, len(parse.terms))
    return [at for at in following if at in parse.signature or parse.terms[at].sounded_out][:1]


def _edges(parse: Parse) -> list[int]:
    """At a pause, before a conjunction, around a condition and between two verbs. Never inside a value or a verb."""
    terms, valued, taken = parse.terms, terms_of(parse.values), parse.taken
    edges = {at + 1 for at, term in enumerate(terms) if term.stop and not term_at(terms, at + 1).means("until")}
    for at in (at for at, term in enumerate(terms) if term.means(*_CONJUNCTIONS) and at not in taken):
        is_between_values = at - 1 in valued and (at + 1 in valued or term_at(terms, at + 1).means("article"))
        start = max((edge for edge in edges if edge <= at), default=0)
        if taken.intersection(range(start, at)) and not (is_between_values and terms[at].means("and")):
            edges.add(at)
    edges.update(_after_the_message(parse))
    edges.update(end for extent in parse.conditions for end in (extent.start, extent.stop))
    edges -= {at for value in parse.values for at in range(value.start + 1, value.stop)}
    edges -= {at for verb in parse.verbs for at in range(min(verb.parts) + 1, max(verb.parts) + 1)}
    for first, second in pairwise(verb for verb in parse.verbs if verb.name):
        if not edges.intersection(range(first.at + 1, second.at + 1)):
            edges.add(_between_verbs(parse, first, second))
    return sorted(edges | {0, len(terms)})


def _located(clause: Clause) -> Clause:
    """`Állj meg!` calls a stop at once. `Ott állj meg` is an order for later."""
    placed = any(value.kind in ("place", "limit", "chainage", "track") and value.role for value in clause.values)
    if clause.means("at_once") or not (placed or clause.means("there", "railway", "then")):
        return clause
    verbs = tuple(verb._replace(name=STOPS) if verb.name == STOP and verb.form else verb for verb in clause.verbs)
    return clause._replace(verbs=verbs)


def find_clauses(parse: Parse) -> list[Clause]:
    clauses, taken = [], parse.taken
    for start, stop in pairwise(_edges(parse)):
        extent = range(start, stop)
        values = tuple(value for value in parse.values if value.start in extent)
        verbs = tuple(verb for verb in parse.verbs if verb.at in extent)
        loose = tuple(at for at in extent if at not in taken and not parse.terms[at].means(*FRAME))
        clauses.append(_located(Clause(extent, parse.terms[start:stop], values, verbs, loose)))
    return clauses
