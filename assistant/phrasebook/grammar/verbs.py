"""Finds the verbs of a transmission, each with its detached prefix, its auxiliary, its mood and its negation."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from assistant.language.verbs import PREFIXES, Mood, VerbForm
from assistant.language.words import fold
from assistant.phrasebook.words.lexicon import HEARER, Lexicon, Term, skip, term_at

# The names that the rules rely on.
MAY_GO, PERMITS, ASKS_PERMISSION, ARRIVED = "may_go", "permits", "asks_permission", "arrived"
CONSENTS = "consents"
STOP, STOPS, WAIT, WITHDRAWS, EMERGENCY = "stop", "stops", "wait", "withdraws", "emergency"
CALLS = (STOP, WITHDRAWS, EMERGENCY)
STANDING = (STOP, STOPS, "stopped", WAIT, "must_be_stopped")
MOVING = (MAY_GO, "may_pass", PERMITS, "accepts", "leaves", "must_leave", "enters", "exits")
COMMANDING = ("do", "must", "may")  # moods

_PREFIXES = {fold(prefix): prefix for prefix in PREFIXES}
_AUXILIARIES: dict[str, Mood] = {
    "would": "would", "wanting": "would", "must": "must", "may": "may", "can": "does", "unable": "does", "will": "will",
}  # fmt: skip
_AUXILIARY_REACH = 6  # terms
_NEGATION_REACH = 2  # small words that may stand between `nem` and its verb


class Verb(NamedTuple):
    name: str  # the phrasebook's; "" if it has none
    at: int
    parts: frozenset[int]  # its terms
    meanings: frozenset[str]
    form: VerbForm | None = None  # None for a set phrase
    negated: bool = False
    asked: bool = False
    obeying: bool = False  # only the hearer of an order would say it

    @property
    def commands(self) -> bool:
        """It orders, permits or forbids something to somebody else."""
        if self.form is None or self.name == PERMITS:  # engedélyezem
            return not self.obeying
        if "holding" in self.meanings and self.form.mood == "does":  # visszatartom
            return self.form.person == 1
        return self.form.mood in COMMANDING and self.form.person > 1

    @property
    def restrains(self) -> bool:
        return (self.name in STANDING) != self.negated and self.name in (*STANDING, *MOVING)


def _run_around(terms: Sequence[Term], at: int, taken: Container[int]) -> Iterator[int]:
    """The free terms with no pause between them and this one, the nearest first."""
    before, after = at, at
    for _ in range(_AUXILIARY_REACH):
        if before > 0 and not terms[before - 1].stop:
            before -= 1
            yield from () if before in taken else (before,)
        if after + 1 < len(terms) and not terms[after].stop:
            after += 1
            yield from () if after in taken else (after,)


def _is_prefix(term: Term) -> bool:
    """`még` is not `meg`."""
    return term.key in _PREFIXES and term.text.lower() in (term.key, _PREFIXES[term.key])


def _prefix_places(terms: Sequence[Term], at: int) -> list[int]:
    """érkezett meg; meg kell állni; ki van zárva; el sem indult; nem tudok menni be"""
    before = skip(terms, at - 1, "negation", "copula", "future", *_AUXILIARIES, step=-1)
    unbroken = before >= 0 and not any(term.stop for term in terms[before:at])
    follows = not terms[at].stop and not (term_at(terms, at + 2).means("negation") and not terms[at + 1].stop)
    return [n for n, fits in ((at + 1, follows), (before, unbroken)) if fits and _is_prefix(term_at(terms, n))]


def _with_prefix(lexicon: Lexicon, terms: Sequence[Term], at: int, taken: Container[int]) -> tuple[Term, set[int]]:
    if terms[at].means(*_AUXILIARIES, "copula", "negation") or _is_prefix(terms[at]):
        return terms[at], {at}
    for place in (place for place in _prefix_places(terms, at) if place not in taken):
        whole = lexicon.look_up(_PREFIXES[terms[place].key] + terms[at].text.lower(), bool(terms[at].forms))
        if whole.forms and (whole.kind == "word" or terms[at].forms):
            linking = {n for n in range(place + 1, at) if terms[n].means("copula")}
            return whole, {at, place, *linking}
    return terms[at], {at}


def _with_auxiliary(terms: Sequence[Term], at: int, form: VerbForm, taken: Container[int]) -> tuple[VerbForm, set[int]]:
    """An infinitive takes its mood from `kell`, `szabad`, `tud` or `fog`."""
    for place in _run_around(terms, at, taken):
        if mood := next((mood for meaning, mood in _AUXILIARIES.items() if terms[place].means(meaning)), None):
            own = terms[place].forms[0] if terms[place].forms else form
            mood = mood if own.mood in ("does", "infinitive") else "would"  # tudtam; tudnék
            return form._replace(mood=mood, person=1 if terms[place].means("unable") else own.person), {place}
    alone = all(
        terms[n].means("frame", "article", "negation") or _is_prefix(terms[n]) for n in _run_around(terms, at, taken)
    )
    return form._replace(mood="do") if alone and form.person > 1 else form, set()  # Megállni!


def _negation(terms: Sequence[Term], parts: set[int], taken: Container[int]) -> int | None:
    """`nem jöhet`, `nem is jöhet`, `meg nem állok`, `engedély nincs`"""
    first, last = min(parts), max(parts)
    if inner := [n for n in range(first, last) if terms[n].means("negation") and n not in taken]:
        return inner[0]
    for at in range(first - 1, max(-1, first - _NEGATION_REACH - 2), -1):
        if terms[at].stop or at in taken:
            break
        if terms[at].means("negation"):
            return at
        if not terms[at].means("frame", "article", "ready", "copula", "granting"):
            break
    after = term_at(terms, last + 1)
    ends = after.stop in (".", "?") or last + 2 == len(terms)
    return last + 1 if after.means("negation") and not (after.means("no") or terms[last].stop) and ends else None


def _reading(lexicon: Lexicon, term: Term) -> VerbForm | None:
    """One that the phrasebook names comes first. An unknown word that may be a command is taken for one."""
    named = [form for form in term.forms if lexicon.conjugations.name_of(form)]
    commands = [form for form in term.forms if form.mood in COMMANDING and term.kind == "unknown"]
    return next(iter([*named, *commands, *term.forms]), None)


def _verb(lexicon: Lexicon, terms: Sequence[Term], at: int, taken: Container[int]) -> Verb | None:
    term, parts = _with_prefix(lexicon, terms, at, taken)
    phrase = min(term.meanings & lexicon.verbs, default="")
    form = None if phrase else _reading(lexicon, term)
    if not (phrase or form or (term.kind == "unknown" and term.key.endswith(lexicon.command_endings))):
        return None
    if form and form.mood == "infinitive":
        form, auxiliary = _with_auxiliary(terms, at, form, taken)
        parts |= auxiliary
    denied = any(terms[n].means("unable", "negation") for n in parts)  # képtelen; tilos
    negation = None if denied else _negation(terms, parts, taken)
    name = lexicon.conjugations.name_of(form) if form else phrase
    if negation is not None and terms[negation].means("no") and name in STANDING and form and form.mood == "do":
        negation = None  # Nem, várj! A command is negated with `ne`.
    return Verb(
        name=name,
        at=at,
        parts=frozenset(parts if negation is None else {*parts, negation}),
        meanings=term.meanings,
        form=form,
        negated=denied or negation is not None,
        obeying=lexicon.conjugations.is_obeying(form) if form else term.means(HEARER),
    )


def _of_permit(terms: Sequence[Term], at: int, verbs: Sequence[Verb], taken: Container[int]) -> Verb | None:
    """`engedély` is the verb where it is only given, had or asked for. Beside any other verb it is a noun."""
    run = list(_run_around(terms, at, ()))
    beside = [verb for verb in verbs if verb.at in run and "telling" not in verb.meanings]
    light = next((verb for verb in beside if verb.meanings & {"granting", "asking"}), None)
    later = any(
        terms[n].means("after", "later", "until", "stand_by") and not terms[n - 1].means("arrival") for n in run
    )
    if later or (beside and not light) or (light and light.form and light.form.mood not in ("does", "did")):
        return None
    linking = (n for n in run if terms[n].means("copula", "asking") or terms[n].key == "szol")
    parts = {at, *(light.parts if light else linking)}
    sentence_end = next((n for n in range(at, len(terms)) if terms[n].stop in (".", "?")), len(terms))
    is_withdrawn = any(verb.name == WITHDRAWS and at < verb.at <= sentence_end for verb in verbs)
    is_owned = not terms[at].key.endswith(("engedely", "engedelyt"))  # a 9537 engedélye
    if len(parts) == 1 and (is_withdrawn or is_owned) and _negation(terms, parts, taken) is None:
        return None
    negation = _negation(terms, parts, taken)
    name = ASKS_PERMISSION if any(terms[n].means("asking") for n in run) else PERMITS
    negated = negation is not None or bool(light and light.negated)
    return Verb(
        name, at, frozenset(parts if negation is None else {*parts, negation}), terms[at].meanings, negated=negated
    )


def find_verbs(lexicon: Lexicon, terms: Sequence[Term], taken: frozenset[int]) -> list[Verb]:
    """In the order spoken. `taken` are the terms of the values."""
    found: list[Verb] = []
    for at, term in enumerate(terms):
        is_free = at not in taken and not any(at in verb.parts for verb in found) and not term.sounded_out
        if is_free and term.kind in ("word", "unknown") and (verb := _verb(lexicon, terms, at, taken)):
            found = [*(earlier for earlier in found if earlier.at not in verb.parts), verb]
    for at, term in enumerate(terms):
        is_free = term.means("permit") and not any(at in verb.parts for verb in found)
        if is_free and (verb := _of_permit(terms, at, found, taken)):
            found = [*(other for other in found if other.at not in verb.parts), verb]
    return sorted(found, key=lambda verb: verb.at)
