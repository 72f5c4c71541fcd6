"""Reads a place with the nouns after it, and the limit that they name: the station or its signal."""

from collections.abc import Sequence

from assistant.phrasebook.words.lexicon import Term, term_at
from assistant.phrasebook.words.roles import Value, role_at_end, role_of_case

_OF_THE_SIGNAL = ("beside", "inside")  # the train is at the place, and beside the signal


def _describes_a_signal(term: Term) -> bool:
    chosen = any(meaning.startswith(("signal_kind=", "equipment=")) for meaning in term.meanings)
    return chosen or term.kind == "letter" or term.means("at_danger", "article", "before")


def _signal_from(terms: Sequence[Term], at: int) -> int:
    """Where `Megállj állású bejárati jelzője` ends, if a signal is named from here on. Else 0."""
    stop = 0
    while not term_at(terms, at - 1).stop and not (stop and terms[stop - 1].case):
        if term_at(terms, at).means("signal", "signal_kind=block", "signal_kind=protecting"):
            stop = at + 1
        elif not _describes_a_signal(term_at(terms, at)):
            break
        at += 1
    return stop


def is_foreign_place(terms: Sequence[Term], at: int) -> bool:
    """A typed name that the line does not have, so that reading it back is wrong and not merely incomplete."""
    term = terms[at]
    if term.kind != "unknown" or term.sounded_out or not term.text.istitle():
        return False
    inside = at > 0 and terms[at - 1].stop in ("", ",")
    return inside and ((term_at(terms, at + 1).means("station") and not term.stop) or term.case == "until")


def _is_calling(terms: Sequence[Term], at: int, stop: int) -> bool:
    """`Lenti, …`, `…, Lenti!` and `itt Lenti` name a party."""
    opens = bool(terms[stop - 1].stop) and all(term.means("courtesy") or term.kind == "place" for term in terms[:at])
    answers = at == 1 and terms[0].numeral and terms[0].stop and terms[stop - 1].stop == "."  # 9554, Lenti. …
    opens = opens or bool(answers and any(term.kind == "place" for term in terms[stop:]))
    closes = stop == len(terms) and term_at(terms, at - 1).stop == ","
    return opens or closes or term_at(terms, at - 1).means("here") or term_at(terms, stop).means("here")


def read_place(terms: Sequence[Term], at: int) -> list[Value]:
    term, stop = terms[at], at + 1
    name, case = term.key if term.kind == "place" else term.text, term.case
    while not terms[stop - 1].stop and term_at(terms, stop).means("station"):
        case, stop = terms[stop].case or case, stop + 1
    if case != "from" and (signal := _signal_from(terms, stop)):
        role, end = role_at_end(terms, signal, terms[signal - 1].case)
        own = "at" if role in ("", *_OF_THE_SIGNAL) else role
        return [Value("place", name, own, at, end), Value("limit", "signal", role, at, end)]
    role, end = role_at_end(terms, stop, case)
    if not role and case:
        return [Value("place", name, "other", at, end)]  # baki, Bakkal
    if not role:
        return [Value("place", name, "caller" if _is_calling(terms, at, stop) else "", at, end)]
    return [Value("place", name, role, at, end), Value("limit", "station", role, at, end)]


def read_limit(terms: Sequence[Term], at: int) -> list[Value]:
    """A signal or a station with no name before it."""
    if terms[at].means("station"):
        role, end = role_at_end(terms, at + 1, terms[at].case)
        return [Value("limit", "station", role, at, end)] if role else []
    stop = at + 1
    while not (terms[stop - 1].stop or role_of_case(terms[stop - 1].case)) and term_at(terms, stop).means("signal"):
        stop += 1
    role, end = role_at_end(terms, stop, terms[stop - 1].case)
    return [Value("limit", "signal", role, at, end)]
