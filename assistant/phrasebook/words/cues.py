"""Finds what is reported in plain words, such as fog or a breakdown. It has no wording, so it is known by its cues."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from assistant.language.verbs import PREFIXES
from assistant.language.words import fold
from assistant.phrasebook.book.schema import Cue, CueName
from assistant.phrasebook.words.lexicon import Term

_PREFIXES = frozenset(map(fold, PREFIXES))
_NEGATION_REACH = 2  # words
_SHORTEST_GUESS = 7  # letters; the dictionary finds shorter words in any noise
_NOT_A_REPORT = ("another_day", "condition", "future", "will", "would", "question", "small_talk")
_QUALIFYING = ("doubt", "but", "later", "ready", "stand_by", "condition", "rejection", "relation")


class Sign(NamedTuple):
    """A cue that was found."""

    name: CueName
    over: bool  # the thing is said to have ended
    subject: str  # the phrasebook's word for what it is about, if the cue needs one
    clear: bool


class _KeyedWord(NamedTuple):
    key: str
    term: Term


def _rejoined(words: list[_KeyedWord]) -> list[_KeyedWord]:
    """A verb's prefix may follow it, so `szabadultak el` is also `elszabadultak`."""
    joined = list[_KeyedWord]()
    for word in words:
        if joined and word.key in _PREFIXES:
            joined.append(word._replace(key=word.key + joined[-1].key))
        joined.append(word)
    return joined


def _clauses(terms: Sequence[Term]) -> Iterator[list[_KeyedWord]]:
    words: list[_KeyedWord] = []
    for term in terms:
        keys = (fold(word) for word in term.text.split())
        words += [_KeyedWord(key, term) for key in keys if not term.sounded_out or len(key) >= _SHORTEST_GUESS]
        if term.stop and words:
            yield _rejoined(words)
            words = []
    if words:
        yield _rejoined(words)


def _fits(key: str, form: str) -> bool:
    return key.startswith(form[:-1]) if form.endswith("*") else key == form


def _found(phrase: str, words: Sequence[_KeyedWord]) -> set[int]:
    """Where the phrase's words stand, in any order. Nothing unless all of them do."""
    places = [{at for at, word in enumerate(words) if _fits(word.key, form)} for form in fold(phrase).split()]
    return set().union(*places) if all(places) else set()


def _first(phrases: Sequence[str], words: Sequence[_KeyedWord]) -> tuple[str, set[int]]:
    return next(((phrase, found) for phrase in phrases if (found := _found(phrase, words))), ("", set()))


def _is_denied(words: Sequence[_KeyedWord], own: set[int]) -> bool:
    near = (word for at, word in enumerate(words) if 0 < min(abs(at - n) for n in own) <= _NEGATION_REACH)
    return any(word.term.means("negation") for word in near)


def _is_no_report(words: Sequence[_KeyedWord]) -> bool:
    return words[-1].term.stop == "?" or any(word.term.means(*_NOT_A_REPORT) for word in words)


def _sign_in(name: CueName, cue: Cue, words: Sequence[_KeyedWord], is_plain: bool) -> Sign | None:
    """Doubt restricts: a guess may begin something, and only a plain statement ends it."""
    subject, about = _first(cue.about, words)
    _, signs = _first(cue.alone, words)
    if about and not signs:
        _, signs = _first(cue.signs, words)
    _, over = _first(cue.over, words) if about or signs else ("", set[int]())
    if _is_no_report(words) or _first(cue.unless, words)[1] or not (signs or over):
        return None
    clear = all(words[at].term.clear and not words[at].term.sounded_out for at in about | signs | over)
    if over and not _is_denied(words, over | signs):
        return Sign(name, True, subject, clear) if is_plain and clear else None
    if signs and not _is_denied(words, signs) and (is_plain or not cue.frees):
        return Sign(name, False, subject, clear)
    return None


class Cues:
    """Most speech has no cue's word, and is passed over at the cost of a look-up for each of its own."""

    def __init__(self, cues: Mapping[str, Cue]) -> None:
        self._cues = {CueName(name): cue for name, cue in cues.items() if name in set(CueName)}
        self._forms = {
            name: tuple(
                max(fold(phrase).split(), key=len).rstrip("*") for phrase in (*cue.alone, *cue.signs, *cue.over)
            )
            for name, cue in cues.items()
        }
        self._words = {
            name: fold(" ".join((*cue.alone, *cue.about, *cue.signs, *cue.over, *cue.also))).split()
            for name, cue in self._cues.items()
        }
        self._hinted_by = lru_cache(maxsize=1 << 14)(self._cues_hinted_by)

    def _cues_hinted_by(self, text: str) -> frozenset[str]:
        keys = [fold(word) for word in text.split()]
        return frozenset(name for name, forms in self._forms.items() if any(key.startswith(forms) for key in keys))

    def has_word(self, names: Iterable[CueName], text: str) -> bool:
        """Whether each word of the text stands in some phrase of these cues."""
        forms = [form for name in names for form in self._words.get(name, ())]
        return all(any(_fits(key, form) for form in forms) for key in fold(text).split())

    def find(self, terms: Sequence[Term]) -> tuple[Sign, ...]:
        """At most one for each cue: the last that is said."""
        clauses = list(_clauses(terms))
        hinted = frozenset[str]().union(*[self._hinted_by(word.key) for words in clauses for word in words])
        if not hinted:
            return ()
        is_plain = not any(term.means(*_QUALIFYING) for term in terms)
        cues = ((name, cue) for name, cue in self._cues.items() if name in hinted)
        found = (_sign_in(name, cue, words, is_plain) for name, cue in cues for words in clauses)
        return tuple({sign.name: sign for sign in found if sign}.values())
