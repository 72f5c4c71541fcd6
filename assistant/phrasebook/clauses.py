"""Cuts a transmission into clauses, and tells which of them are harmless beside a message."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from assistant.phrasebook.lexicon import Term, term_at
from assistant.phrasebook.parse import Parse, terms_of
from assistant.phrasebook.roles import Value
from assistant.phrasebook.verbs import ASKS_PERMISSION, MAY_GO, MOVING, PERMITS, STOP, STOPS, Verb

# What a clause is, if it stands beside a message.
Kind = Literal[
    "harmless",  # small talk, or a request to report back
    "remark",  # harmless from the hearer; from the sender it is a warning or a promise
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
_CONJUNCTIONS = ("and", "but", "since", "then")
_QUALIFYING = ("negation", "condition", "doubt", "later", "relation", "rejection", "say_again", "would", "instead")
_OF_THE_RAILWAY = ("movement", "railway", "before", "after", "past", "further", "must", "may", "unable")
_ONWARD_PREFIXES = ("tovább", "túl", "vissza", "végig", "keresztül", "előre", "hátra")
_MOST_UNKNOWN_WORDS = 4  # of small talk


class Clause(NamedTuple):
    extent: range
    values: tuple[Value, ...]
    verbs: tuple[Verb, ...]  # the phrasebook names one of them at most
    loose: tuple[int, ...]  # the terms that belong to nothing, and are more than frame
    kind: Kind = "other"

    @property
    def verb(self) -> Verb | None:
        return next((verb for verb in self.verbs if verb.name), None)

    def has(self, kind: str, *roles: str) -> bool:
        return any(value.kind == kind and (not roles or value.role in roles) for value in self.values)


def _between_verbs(parse: Parse, first: Verb, second: Verb) -> int:
    """Where the second's clause begins, if no pause tells. A prescribed message ends in its verb."""
    between = range(max(first.parts) + 1, min(second.parts) + 1)
    openers = [at for at in between if parse.terms[at].means(*OPENERS)]
    trains = [value.start for value in parse.values if value.kind == "train" and not value.role]
    second_train = [at for at in trains if at in between and trains[0] < first.at]
    return next(iter([*openers, *second_train]), min(second.parts) if second.asked else between.start)


def _edges(parse: Parse) -> list[int]:
    terms, valued, taken = parse.terms, terms_of(parse.values), parse.taken
    edges = {at + 1 for at, term in enumerate(terms) if term.stop and not term_at(terms, at + 1).means("until")}
    for at, term in enumerate(terms):
        joins_values = at - 1 in valued and (at + 1 in valued or term_at(terms, at + 1).means("article"))
        follows_content = any(n in taken for n in range(max((edge for edge in edges if edge <= at), default=0), at))
        if (
            term.means(*_CONJUNCTIONS)
            and at not in taken
            and follows_content
            and not (joins_values and term.means("and"))
        ):
            edges.add(at)
    edges.update(end for extent in parse.conditions for end in (extent.start, extent.stop))
    edges -= {at for value in parse.values for at in range(value.start + 1, value.stop)}
    edges -= {at for verb in parse.verbs for at in range(min(verb.parts) + 1, max(verb.parts) + 1)}
    for first, second in pairwise(verb for verb in parse.verbs if verb.name):
        if not edges.intersection(range(first.at + 1, second.at + 1)):
            edges.add(_between_verbs(parse, first, second))
    return sorted(edges | {0, len(terms)})


def _words(parse: Parse, clause: Clause) -> list[Term]:
    """Its loose terms, and the verbs that the phrasebook does not name, each with what its prefix makes it mean."""
    unnamed = (parse.terms[verb.at]._replace(meanings=verb.meanings) for verb in clause.verbs if not verb.name)
    return [*(parse.terms[at] for at in clause.loose), *unnamed]


def _is_qualified(parse: Parse, clause: Clause) -> bool:
    """It has a negation, a condition or a doubt."""
    unreal = any(verb.negated or (verb.form and verb.form.mood == "would") for verb in clause.verbs)
    return unreal or any(term.means(*_QUALIFYING) and not term.means("plain") for term in _words(parse, clause))


def _is_of_moving(verb: Verb) -> bool:
    return "movement" in verb.meanings or bool(verb.form and verb.form.prefix in _ONWARD_PREFIXES)


def _is_off_the_subject(parse: Parse, clause: Clause) -> bool:
    """It says nothing of where or whether a train moves, and does not govern what follows."""
    valued = any(value.kind not in ("number", "wait_minutes", "phone") for value in clause.values)
    moves = clause.verb or any(map(_is_of_moving, clause.verbs))
    governs = term_at(parse.terms, clause.extent.stop).key == "hogy"
    railway = any(term.means(*_OF_THE_RAILWAY) for term in _words(parse, clause))
    return not (valued or moves or governs or railway or _is_qualified(parse, clause))


def _gives_the_why_of_thanks(parse: Parse, clause: Clause) -> bool:
    """`Bocs, hogy megvárattalak`"""
    start = clause.extent.start
    is_past = any(verb.form and verb.form.mood == "did" for verb in clause.verbs)
    return is_past and parse.terms[start].key == "hogy" and term_at(parse.terms, start - 1).means("thanks")


def _as_talk(parse: Parse, clause: Clause) -> Kind | None:
    if not _is_off_the_subject(parse, clause):
        return None
    words, all_terms = _words(parse, clause), [parse.terms[at] for at in clause.extent]
    subjects = ("small_talk", "remark", "warning", "delay", "phone", "crossing", "stand_by")
    strange = [term for term in words if not term.means("plain", "and", "but", "thanks", *subjects)]
    if any(term.sounded_out or not term.clear for term in strange):
        return None
    is_polite = any(term.means("thanks") for term in all_terms) and strange and strange[-1].case in ("object", "for")
    if (is_polite or _gives_the_why_of_thanks(parse, clause)) and len(strange) <= _MOST_UNKNOWN_WORDS:
        return "harmless"
    if any(term.means("warning") for term in words):
        return None if strange else "remark"
    if any(term.means("small_talk") for term in words) and len(strange) <= _MOST_UNKNOWN_WORDS:
        return "harmless"
    acknowledges = any(term.means("acknowledge") for term in all_terms) and all(term.means("but") for term in words)
    return "harmless" if acknowledges or (not strange and any(term.means(*subjects) for term in all_terms)) else None


def _as_telling(parse: Parse, clause: Clause) -> Kind | None:
    """`Majd szólok`; `Bakról jelentkezz`. From the sender, `szólok` may mean that the order is not yet in force."""
    verb = clause.verbs[0] if len(clause.verbs) == 1 else None
    if not (verb and verb.form and "telling" in verb.meanings) or verb.negated or verb.asked:
        return None
    plain = all(
        parse.terms[at].means("then", "there", "ready", "further", "arrival", "after", "later") for at in clause.loose
    )
    placed = all(
        v.kind == "wait_minutes" or (v.kind in ("place", "limit") and v.role in ("at", "from")) for v in clause.values
    )
    if not (plain and placed) or any(verb.at in extent for extent in parse.conditions):
        return None
    if verb.form.mood in ("do", "must") and verb.form.person > 1:
        return "harmless"
    return "remark" if verb.form.person == 1 and verb.form.mood in ("does", "will") else None


def _as_going(clause: Clause, words: Sequence[Term]) -> Kind | None:
    verb = clause.verb
    if not all(term.means("ready", "going", "then") for term in words) or (verb and "further" in verb.meanings):
        return None
    if verb and (verb.negated or verb.asked or not (verb.name in (MAY_GO, PERMITS) or verb.obeying)):
        return None
    if verb and (verb.restrains or (words and not (verb.form and verb.form.mood == "does"))):  # hamarosan jöhet
        return None
    if verb and "entering" in verb.meanings:
        return (
            "inside"
            if all(v.kind == "limit" and (v.value, v.role) == ("station", "to") for v in clause.values)
            else None
        )
    if any(value.role != "delay" for value in clause.values) or not (
        verb or any(term.means("going") for term in words)
    ):
        return None
    return "going_then" if any(term.means("then") for term in words) else "going"


def _limits(clause: Clause) -> list[tuple[str, str]]:
    return sorted((value.value, value.role) for value in clause.values if value.kind == "limit")


def _where_it_stops(clause: Clause, meanings: frozenset[str]) -> Kind | None:
    if meanings & {"within", "without"}:
        return "inside" if "within" in meanings else "outside"
    if "standing_at" in meanings and clause.has("place", "at") and clause.verb and not clause.verb.commands:
        return "position"
    if not (limits := _limits(clause)):
        return "at_limit" if meanings & {"there", "further"} else None if "then" in meanings else "standing"
    if limits[0] == ("station", "at"):
        return "at_limit" if clause.has("place") else "inside"
    return "outside" if limits[0] in (("station", "before"), ("signal", "at"), ("signal", "before")) else None


def _where_it_does_not_go(clause: Clause, meanings: frozenset[str]) -> Kind | None:
    limits = _limits(clause)
    if "entering" in meanings and limits in ([], [("station", "to")]):
        return "outside"
    if limits in ([("signal", "past")], [("signal", "")]) or (
        limits == [("station", "to")] and not clause.has("place")
    ):
        return "outside"
    if limits == [("station", "past")] or (
        limits in ([], [("station", "at")], [("station", "from")]) and "further" in meanings
    ):
        return "at_limit"
    return "standing" if clause.verb and limits in ([], [("station", "from")]) else None


def _as_caution(parse: Parse, clause: Clause) -> Kind | None:
    """It only says that the train stops, waits or stays out. Which of these suits a message is for the proof."""
    verb, words = clause.verb, _words(parse, clause)
    if going := _as_going(clause, words):
        return going
    until = ("telling", "granting", "negation") if any(term.means("until") for term in words) else ()
    known = all(
        term.means("caution", "there", "within", "without", "further", "until", *until, *() if verb else ("negation",))
        for term in words
    )
    one_train = len({value.value for value in parse.values if value.kind == "train" and not value.role}) == 1
    located = all(
        v.kind in ("place", "limit", "wait_minutes")
        or v.role == "met"
        or (v.kind == "train" and one_train and not v.role)
        for v in clause.values
    )
    meanings = frozenset().union(*(parse.terms[at].meanings for at in clause.extent), verb.meanings if verb else ())
    asks_there = (
        verb
        and verb.name == ASKS_PERMISSION
        and not verb.negated
        and (meanings & {"there", "further"} or clause.has("place", "at"))
    )
    if not (known and located) or (verb and (verb.asked or not (verb.restrains or asks_there))):
        return None
    if verb is None and "negation" not in meanings:
        return None
    return (
        _where_it_stops(clause, meanings)
        if verb and verb.name not in MOVING
        else _where_it_does_not_go(clause, meanings)
    )


def _as_other(parse: Parse, clause: Clause) -> Kind:
    words, terms = _words(parse, clause), [parse.terms[at] for at in clause.extent]
    commands = any(verb.commands and not verb.asked for verb in clause.verbs)
    if terms[0].means("since") and not commands:
        return "reason"
    governs = term_at(parse.terms, clause.extent.stop).key == "hogy"
    finite = any(verb.form and verb.form.mood != "infinitive" for verb in clause.verbs)
    finite = finite or any(term.means("copula", "future") for term in terms)
    about_the_railway = clause.values or clause.verb or any(term.means("railway") for term in words)
    if commands and about_the_railway:
        return "command"
    qualified = governs or _is_qualified(parse, clause) or any(term.means("but") for term in words)
    if qualified:
        return "other"
    return "sentence" if finite and (len(terms) > 1 or terms[0].means("future")) else "phrase"


def _is_when_to_tell(parse: Parse, clause: Clause, after_the_verb: bool) -> bool:
    """The `ha beértél` of `szólj, ha beértél`."""
    own = all(
        verb.form and verb.form.mood in ("does", "did") and not verb.meanings & {"telling", "granting"}
        for verb in clause.verbs
    )
    plain = all(parse.terms[at].means("condition", "there", "future", "plain") for at in clause.loose)
    unqualified = not any(verb.negated for verb in clause.verbs) and not clause.has("train")
    return clause.extent in parse.conditions and own and (plain or after_the_verb) and unqualified


def _located(parse: Parse, clause: Clause) -> Clause:
    """`Állj meg!` calls a stop at once. `Ott állj meg` is an order for later."""
    terms = [parse.terms[at] for at in clause.extent]
    placed = any(value.kind in ("place", "limit", "chainage", "track") and value.role for value in clause.values)
    if not (placed or any(term.means("there", "railway", "then") for term in terms)) or any(
        t.means("at_once") for t in terms
    ):
        return clause
    return clause._replace(
        verbs=tuple(v._replace(name=STOPS) if v.name == STOP and v.form else v for v in clause.verbs)
    )


def find_clauses(parse: Parse) -> list[Clause]:
    clauses, taken = [], parse.taken
    for start, stop in pairwise(_edges(parse)):
        extent = range(start, stop)
        values = tuple(value for value in parse.values if value.start in extent)
        loose = tuple(at for at in extent if at not in taken and not parse.terms[at].means(*FRAME))
        clause = _located(parse, Clause(extent, values, tuple(v for v in parse.verbs if v.at in extent), loose))
        kind = _as_telling(parse, clause) or _as_talk(parse, clause) or _as_caution(parse, clause)
        if kind == "standing" and clauses and clauses[-1].kind in ("at_limit", "outside", "inside"):
            kind = clauses[-1].kind  # ott megállok, és várok
        clauses.append(clause._replace(kind=kind or _as_other(parse, clause)))
    for first, second in pairwise(range(len(clauses))):
        for telling, when in (first, second), (second, first):
            if _as_telling(parse, clauses[telling]) and _is_when_to_tell(parse, clauses[when], when > telling):
                clauses[when] = clauses[when]._replace(kind="harmless")
                clauses[telling] = clauses[telling]._replace(kind="harmless")
    return clauses
