"""Looks tokens up: each becomes a term, which is a number, a place, a word with meanings, or an unknown word."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from assistant.language import numbers
from assistant.language.dialect import standard_spellings
from assistant.language.dictionary import is_ordinary
from assistant.language.numbers import Numeral
from assistant.language.suffixes import as_noun, case_after, case_of
from assistant.language.tokens import Token, tokenise
from assistant.language.verbs import VerbForm, analyse
from assistant.language.words import Word, fold
from assistant.phrasebook.book.schema import Book
from assistant.phrasebook.words.conjugations import Conjugations
from assistant.phrasebook.words.repair import SHORTEST_REPAIRED, nearest_forms, nearest_place

_LONGEST_PHRASE = 6  # tokens
_LONGEST_ENDING, _SHORTEST_STEM = 4, 2
_SHORTEST_COMPOUND = 9  # letters
_WITHOUT = "mentes"  # balesetmentes is no accident
_PLACE_ADJECTIVE = "i"  # a baki ellenőrző jelző
_SIGNAL_LETTERS = re.compile(r"[A-Z]{1,3}")  # V1, SR2
OPPOSITE, HEARER = "!", "+"  # marks before a form, kept among its meanings


class Term(NamedTuple):
    """One or more tokens that mean one thing."""

    kind: Literal["word", "number", "figures", "time", "letter", "place", "unknown"]
    text: str = ""
    key: str = ""  # the lexicon's form, the place's name, the time, or the folded text
    meanings: frozenset[str] = frozenset()
    case: str = ""
    numeral: Numeral | None = None
    forms: tuple[VerbForm, ...] = ()  # its readings as a verb
    first: int = 0  # word indices
    last: int = 0
    stop: str = ""
    clear: bool = True
    sounded_out: bool = False

    def means(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)


_NOTHING = Term("unknown")


def term_at(terms: Sequence[Term], index: int) -> Term:
    """Past either end stands a term that means nothing."""
    return terms[index] if 0 <= index < len(terms) else _NOTHING


def skip(terms: Sequence[Term], index: int, *meanings: str, step: int = 1) -> int:
    """The first index from here on whose term has none of these meanings."""
    while term_at(terms, index).means(*meanings):
        index += step
    return index


@lru_cache(maxsize=1 << 14)
def key_of(phrase: str) -> str:
    return "".join(token.key for token in tokenise([Word(text=word) for word in phrase.split()]))


def _listed(groups: Iterable[dict[str, list[str]]]) -> Iterator[tuple[str, str]]:
    return ((form, meaning) for group in groups for meaning, forms in group.items() for form in forms)


def forms_of(book: Book) -> Iterator[tuple[str, str]]:
    """Each written form that a recogniser should expect, with its meaning. A choice's meaning is `field=value`."""
    groups = [book.grammar, book.verbs, book.topics, book.clauses, {"chatter": book.chatter, "surname": book.surnames}]
    groups += [{f"{name}={value}": forms for value, forms in values.items()} for name, values in book.choices.items()]
    return _listed(groups)


class Lexicon:
    def __init__(self, book: Book, literals: Iterable[str]) -> None:
        """`literals` are the words of the wordings; those with no meaning of their own become known words."""
        self.hungarian = book.language == "hu"
        self.conjugations = Conjugations(book.conjugations)
        self.verbs, self.topics = frozenset(book.verbs) | self.conjugations.names, frozenset(book.topics)
        self.clauses = frozenset(book.clauses)
        self._only_expected = self.topics | {"chatter", "literal", "plain"}
        self.names = frozenset(map(fold, (*book.names, *book.surnames)))
        self.command_endings = tuple(map(fold, book.command_endings))
        self._digits = {fold(word): str(digit) for word, digit in book.digits.items()}
        self._places = {key_of(name): name for name in book.neighbours}
        self._places |= {key_of(name): place.name for place in book.every_place() for name in (place.name, *place.also)}
        self._whole: dict[str, frozenset[str]] = {}
        self._stems: dict[str, frozenset[str]] = {}
        self._spelt: dict[str, frozenset[str]] = {}  # by exact spelling, so that hát is not hat
        self._spelt_stems: set[str] = set()
        asides = [(form, meaning) for form, meaning in _listed([book.asides]) if key_of(form) not in self._places]
        for form, meaning in (*forms_of(book), *asides):
            if meaning != "chatter" or " " not in form:  # such a phrase would hide a verb with a detached prefix
                self._add(form, {meaning, *(mark for mark in (OPPOSITE, HEARER) if form.startswith(mark))})
        for token in tokenise([Word(text=word) for word in literals]):
            if not (self._entry(token.key) or self._numeral(token.key) or self._place(token.key)):
                self._add(token.text, {"literal"})
        self._spaced = tuple({key_of(form) for form in self._spelt if not form.isalpha()})
        keys = (*self._whole, *self._stems, *self._places)
        self._beginnings = frozenset(key[:n] for key in keys for n in range(1, len(key))) | self._places.keys()
        self._repairable = [key_of(form) for form, _ in forms_of(book) if len(form) >= SHORTEST_REPAIRED]
        self._repairable += [key for key, meanings in self._whole.items() if "literal" in meanings]
        self.look_up = lru_cache(maxsize=1 << 14)(self._look_up)

    def _add(self, form: str, meanings: set[str]) -> None:
        table, key = self._stems if form.endswith("*") else self._whole, key_of(form)
        table[key] = table.get(key, frozenset()) | meanings
        spelt = form.lower().strip(f"{OPPOSITE}{HEARER}*")
        self._spelt[spelt] = self._spelt.get(spelt, frozenset()) | meanings
        if form.endswith("*"):
            self._spelt_stems.add(spelt)

    def _inflected(self, key: str, shortest: int) -> tuple[frozenset[str], str] | None:
        """The meanings and case of the longest stem that real endings follow. A verb or clause takes any."""
        for cut in range(len(key), shortest - 1, -1):
            if meanings := self._stems.get(key[:cut]):
                case = case_after(key[cut:]) if self.hungarian else ""
                takes_any = meanings & (self.verbs | self.clauses) and not key.startswith(_WITHOUT, cut)
                if case is not None or takes_any:
                    return meanings, case or ""
        return None

    def _entry(self, key: str, shortest: int = 1) -> tuple[frozenset[str], str] | None:
        """The meanings and case of a key. A stem must reach at least `shortest` letters into it."""
        inflected = self._inflected(key, shortest)
        if key not in self._whole:
            return inflected
        if inflected and (key in self._stems or inflected[0] & self._whole[key]):
            return self._whole[key] | inflected[0], inflected[1]
        return self._whole[key], self._case_by_ending(key)

    def _case_by_ending(self, key: str) -> str:
        return next((case for _, case in as_noun(key) if case), "") if self.hungarian else ""

    def _place(self, key: str, shortest: int = 1) -> tuple[str, str] | None:
        for cut in range(len(key), max(shortest, len(key) - _LONGEST_ENDING) - 1, -1):
            if name := self._places.get(key[:cut]):
                ending = "ig" if key[cut - 1 :] == "ig" else key[cut:]  # Lentig for Lentiig
                case = "adjective" if ending == _PLACE_ADJECTIVE else case_of(ending)
                if case is not None and (self.hungarian or not ending):
                    return name, case
        return None

    def _numeral(self, key: str) -> Numeral | None:
        if self.hungarian:
            return numbers.read_word(key)
        return Numeral(self._digits[key]) if key in self._digits else None

    def _word(self, text: str, key: str, meanings: frozenset[str], case: str) -> Term:
        """A listed word may be a verb's form too, if it is listed only to be expected or to name a topic."""
        expected = meanings <= self._only_expected
        forms = self.conjugations.forms_of(text.lower()) if expected else ()
        meanings |= self.conjugations.meanings_of(forms)
        if expected and not forms and self.hungarian and meanings <= {"chatter", "literal"}:
            forms = analyse(text.lower())
        return Term("word", text, key, meanings, case, forms=forms)

    def _inflected_as_spelt(self, spelt: str, key: str) -> tuple[frozenset[str], str] | None:
        """`megállók` are stations, and `megállok` is not."""
        stems = (spelt[:cut] for cut in range(_SHORTEST_STEM, len(spelt)))
        is_listed = any(stem in self._spelt_stems or _shortened(stem) in self._spelt_stems for stem in stems)
        return self._inflected(key, 1) if is_listed else None

    def _as_spelt(self, text: str, key: str) -> Term | None:
        """Numbers and places are known with or without their accents."""
        spelt, forms = text.lower(), self.conjugations.forms_of(text.lower())
        inflected = None if forms else self._inflected_as_spelt(spelt, key)
        if spelt in self._spelt:
            meanings, case = inflected or (frozenset(), "" if spelt in self._spelt_stems else self._case_by_ending(key))
            return self._word(text, key, self._spelt[spelt] | meanings, case)
        if numeral := self._numeral(key):
            return Term("number", text, key, case=numeral.case, numeral=numeral)
        if place := self._place(key):
            return Term("place", text, place[0], case=place[1])
        if forms:
            return Term("word", text, key, self.conjugations.meanings_of(forms), forms=forms)
        return inflected and Term("word", text, key, *inflected)

    def _respelt(self, text: str, key: str) -> Term | None:
        """A word without its accents, or with a slip. Numbers are never repaired."""
        is_listed = not self._whole.get(key, frozenset()) <= self._only_expected
        if not is_listed and (forms := self.conjugations.forms_of(key, accents=False)):
            meanings = self.conjugations.meanings_of(forms) | (self._whole.get(key, frozenset()) & self.topics)
            return Term("word", text, key, meanings, forms=forms)
        if entry := self._entry(key):
            return Term("word", text, key, *entry)
        if len(key) < SHORTEST_REPAIRED or (self.hungarian and analyse(text.lower())):
            return None
        repaired = {self._respelt(text, near) for near in nearest_forms(key, self._repairable) if near in self._whole}
        if len({term and (term.meanings, term.case, term.forms) for term in repaired}) == 1:
            return repaired.pop()
        place = nearest_place(key, self._places)
        return place and Term("place", text, place[0], case=place[1])

    def _in_dialect(self, text: str) -> Term | None:
        """A word or a place that the phrasebook knows, by a regular change of its sounds."""
        terms = (self._as_spelt(spelling, fold(spelling)) for spelling in standard_spellings(text.lower()))
        return next((term._replace(text=text) for term in terms if term and term.kind != "number"), None)

    def _look_up(self, text: str, accents: bool = True) -> Term:
        """An ordinary word is taken as it is spelt, unless the whole transcript has no accents."""
        key, spelt = fold(text), text.lower()
        is_own_word = self.hungarian and accents and is_ordinary(spelt)
        if term := self._as_spelt(text, key) or (None if is_own_word else self._respelt(text, key)):
            return term
        if self.hungarian and not is_own_word and (term := self._in_dialect(text)):
            return term
        return Term(
            "unknown", text, key, case=self._case_by_ending(key), forms=analyse(spelt) if self.hungarian else ()
        )

    def meanings_of(self, word: str) -> frozenset[str]:
        """Of a word by itself, with the phrasebook's verb that it is a form of."""
        terms = self.terms([Word(text=word)])
        verbs = {self.conjugations.name_of(form) for term in terms for form in term.forms} - {""}
        return frozenset(verbs.union(*(term.meanings for term in terms)))

    def _may_be_written_apart(self, key: str, meanings: frozenset[str]) -> bool:
        """`kulcs függés` is one word, but `ha nem` is not `hanem`, nor `után a` `utána`."""
        is_long_or_listed_so = len(key) >= _SHORTEST_COMPOUND or key.startswith(self._spaced)
        return not meanings <= {"chatter", "literal"} and (is_long_or_listed_so or bool(meanings & self.verbs))

    def _phrase(self, tokens: Sequence[Token], at: int) -> tuple[Term, int] | None:
        """The longest entry or place name of several tokens that starts here."""
        key, found = tokens[at].key, None
        for end in range(at + 1, min(at + _LONGEST_PHRASE, len(tokens))):
            if key not in self._beginnings or tokens[end - 1].stop:
                break
            reach, key = len(key) + 1, key + tokens[end].key
            text = " ".join(token.text for token in tokens[at : end + 1])
            if place := self._place(key, reach):
                found = Term("place", text, place[0], case=place[1]), end + 1
            elif (entry := self._entry(key, reach)) and self._may_be_written_apart(key, entry[0]):
                found = Term("word", text, key, *entry), end + 1
        return found

    def _next(self, tokens: Sequence[Token], at: int, accents: bool) -> tuple[Term, int]:
        token, following = tokens[at], tokens[at + 1 : at + 2]
        if re.match(r"[+\d]", token.key):
            return _figures(tokens, at)
        if following and following[0].word == token.word and _is_signal_name(token, following[0]):
            figures, stop = _figures(tokens, at + 1)
            return Term("letter", token.text + figures.text, token.text + figures.key, case=figures.case), stop
        goes_on_a_number = (
            at > 0 and not tokens[at - 1].stop and self._numeral(tokens[at - 1].key) and self._numeral(token.key)
        )
        if not goes_on_a_number and (phrase := self._phrase(tokens, at)):  # száz egy méterrel
            return phrase
        if roman := numbers.read_roman(token.text):
            return Term("number", token.text, token.key, numeral=roman), at + 1
        return self.look_up(token.text, accents), at + 1

    def terms(self, words: Sequence[Word]) -> list[Term]:
        tokens, terms, at = tokenise(words), [], 0
        accents = not all(token.text.isascii() for token in tokens)
        while at < len(tokens):
            first = tokens[at]
            if words[first.word].sounded_out:
                guess = [token for token in tokens[at:] if token.word == first.word]
                text, key = " ".join(token.text for token in guess), "".join(token.key for token in guess)
                term, at = Term("unknown", text, key, sounded_out=True), at + len(guess)
            else:
                term, at = self._next(tokens, at, accents)
            last = tokens[at - 1]
            clear = all(word.clear for word in words[first.word : last.word + 1])
            terms.append(term._replace(first=first.word, last=last.word, stop=last.stop, clear=clear))
        return terms


def _shortened(stem: str) -> str:
    """An ending lengthens a final a or e: óra, órát."""
    return stem[:-1] + {"á": "a", "é": "e"}.get(stem[-1], stem[-1])


def _is_signal_name(letters: Token, figures: Token) -> bool:
    return bool(_SIGNAL_LETTERS.fullmatch(letters.text)) and figures.key.isdecimal() and len(figures.key) <= 2


def _figures(tokens: Sequence[Token], at: int) -> tuple[Term, int]:
    token, numeral = tokens[at], Numeral(tokens[at].key)
    ending = tokens[at + 1] if at + 1 < len(tokens) and tokens[at + 1].attached else None
    if ending and (ended := numbers.with_ending(numeral, ending.key)):
        numeral, at = ended, at + 1
    if token.key.isdecimal():
        return Term("number", token.text, token.key, case=numeral.case, numeral=numeral), at + 1
    return Term("figures", token.text, token.key, case=numeral.case), at + 1
