"""Looks tokens up: each becomes a number, a place, a word with meanings, or an unknown word."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from rapidfuzz import process
from rapidfuzz.distance import OSA

from assistant.language import numbers
from assistant.language.numbers import Numeral
from assistant.language.suffixes import case_of, final_case
from assistant.language.tokens import Token, tokenise
from assistant.language.words import Word, fold
from assistant.phrasebook.schema import Book

_LONGEST_PHRASE = 6  # tokens
_SHORTEST_REPAIRED = 5  # letters
_TWO_EDITS_FROM = 9  # letters
_LONGEST_ENDING = 4
_PLACE_ADJECTIVE = "i"  # a baki ellenőrző jelző
OPPOSITE, HEARER = "!", "+"  # marks before a form, kept among its meanings


@dataclass(slots=True)
class Item:
    """One or more tokens that mean one thing."""

    kind: Literal["word", "number", "figures", "place", "unknown"]
    text: str
    first: int  # word indices
    last: int
    stop: str = ""
    key: str = ""  # the lexicon's form, the place's name, or the folded text
    meanings: frozenset[str] = frozenset()
    case: str = ""
    numeral: Numeral | None = None
    clear: bool = True
    sounded_out: bool = False
    negated: bool = False
    used: bool = field(default=False, compare=False)

    def means(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)


_NOTHING = Item("unknown", "", 0, 0)


def item_at(items: Sequence[Item], index: int) -> Item:
    """Past either end stands an item that means nothing."""
    return items[index] if 0 <= index < len(items) else _NOTHING


def key_of(phrase: str) -> str:
    return "".join(token.key for token in tokenise([Word(text=word) for word in phrase.split()]))


def forms_of(book: Book) -> Iterator[tuple[str, str]]:
    """Each written form with its meaning. A choice's meaning is `field=value`."""
    groups = [book.grammar, book.verbs, book.topics, book.clauses, {"chatter": book.chatter, "surname": book.surnames}]
    groups += [{f"{name}={value}": forms for value, forms in values.items()} for name, values in book.choices.items()]
    for group in groups:
        for meaning, forms in group.items():
            for form in forms:
                yield form, meaning


class Lexicon:
    def __init__(self, book: Book, literals: Iterable[str]) -> None:
        """`literals` are the words of the wordings; those with no meaning of their own become known words."""
        self.hungarian = book.language == "hu"
        self.verbs, self.topics = frozenset(book.verbs), frozenset(book.topics)
        self.clauses = frozenset(book.clauses)
        self.command_endings = tuple(map(fold, book.command_endings))
        self._digits = {fold(word): str(digit) for word, digit in book.digits.items()}
        self._places = {key_of(name): name for name in book.neighbours}
        self._places |= {key_of(name): place.name for place in book.places or () for name in (place.name, *place.also)}
        self._whole: dict[str, frozenset[str]] = {}
        self._stems: dict[str, frozenset[str]] = {}
        self._spelt: dict[str, frozenset[str]] = {}  # by exact spelling, so that hát is not hat
        for form, meaning in forms_of(book):
            self._add(form, {meaning, *(mark for mark in (OPPOSITE, HEARER) if form.startswith(mark))})
        for token in tokenise([Word(text=word) for word in literals]):
            if not (self._entry(token.key) or self._numeral(token.key) or self._place(token.key)):
                self._add(token.text, {"literal"})
        keys = (*self._whole, *self._stems, *self._places)
        self._beginnings = frozenset(key[:n] for key in keys for n in range(1, len(key)))
        self._repairable = [key for key in self._whole if len(key) >= _SHORTEST_REPAIRED]
        self._single = lru_cache(maxsize=1 << 14)(self._look_up_single)

    def _add(self, form: str, meanings: set[str]) -> None:
        table, key = self._stems if form.endswith("*") else self._whole, key_of(form)
        table[key] = table.get(key, frozenset()) | meanings
        spelt = form.lower().lstrip(OPPOSITE + HEARER)
        self._spelt[spelt] = self._spelt.get(spelt, frozenset()) | meanings

    def _entry(self, key: str, shortest: int = 1) -> tuple[str, frozenset[str], str] | None:
        """The form, meanings and case of a key. A stem must reach at least `shortest` letters into it."""
        stem = next((key[:n] for n in range(len(key), shortest - 1, -1) if key[:n] in self._stems), None)
        case = final_case(key[len(stem) - 1 :]) if stem and stem != key and self.hungarian else ""
        if key in self._whole:
            return key, self._whole[key], case or (final_case(key) if self.hungarian and not stem else "")
        return (key, self._stems[stem], case) if stem else None

    def _place(self, key: str, shortest: int = 1) -> tuple[str, str] | None:
        for cut in range(len(key), max(shortest, len(key) - _LONGEST_ENDING) - 1, -1):
            if name := self._places.get(key[:cut]):
                ending = "ig" if key[cut - 1 :] == "ig" else key[cut:]  # Lentig for Lentiig
                case = "" if ending == _PLACE_ADJECTIVE else case_of(ending)
                if case is not None and (self.hungarian or not ending):
                    return name, case
        return None

    def _numeral(self, key: str) -> Numeral | None:
        if self.hungarian:
            return numbers.read_word(key)
        return Numeral(self._digits[key]) if key in self._digits else None

    def _repaired_place(self, key: str) -> tuple[str, str] | None:
        """A misspelt name counts only if no other place is nearly as close."""
        found: dict[str, tuple[int, str]] = {}
        for cut in range(len(key), max(_SHORTEST_REPAIRED, len(key) - _LONGEST_ENDING) - 1, -1):
            if (case := case_of(key[cut:])) is None:
                continue
            for stem, edits, _ in process.extract(key[:cut], list(self._places), scorer=OSA.distance, score_cutoff=3):
                name = self._places[stem]
                if len(stem) >= _SHORTEST_REPAIRED:
                    found[name] = min(found.get(name, (9, "")), (int(edits), case))
        ranked = sorted(found, key=lambda name: found[name])
        if not ranked or found[ranked[0]][0] > (2 if len(ranked[0]) >= _TWO_EDITS_FROM else 1):
            return None
        if len(ranked) > 1 and found[ranked[1]][0] - found[ranked[0]][0] < 2:
            return None
        return ranked[0], found[ranked[0]][1]

    def _repaired_word(self, key: str) -> tuple[str, frozenset[str], str] | None:
        """Verbs that differ by a prefix are close in spelling, so the first two letters must stand."""
        edits = 2 if len(key) >= _TWO_EDITS_FROM + 2 else 1
        near = process.extract(key, self._repairable, scorer=OSA.distance, score_cutoff=edits)
        best = [form for form, distance, _ in near if distance == near[0][1] and form[:2] == key[:2]]
        return self._entry(best[0]) if len({self._whole[form] - {HEARER} for form in best}) == 1 else None

    def _look_up_single(self, text: str, key: str) -> tuple[str, str, frozenset[str], str, Numeral | None]:
        """Kind, key, meanings, case and numeral. Numbers are never repaired."""
        none = frozenset[str]()
        entry = self._entry(key)
        if entry and text.lower() in self._spelt:
            return "word", key, self._spelt[text.lower()], entry[2], None
        if numeral := self._numeral(key):
            return "number", key, none, numeral.case, numeral
        if place := self._place(key):
            return "place", place[0], none, place[1], None
        if not entry and len(key) >= _SHORTEST_REPAIRED:
            entry = self._repaired_word(key)
            if not entry and (place := self._repaired_place(key)):
                return "place", place[0], none, place[1], None
        if entry:
            return "word", *entry, None
        return "unknown", key, none, final_case(key) if self.hungarian else "", None

    def _phrase(self, tokens: Sequence[Token], at: int) -> tuple[Item, int] | None:
        """The longest entry or place name of several tokens that starts here."""
        key, found = tokens[at].key, None
        for end in range(at + 1, min(at + _LONGEST_PHRASE, len(tokens))):
            if key not in self._beginnings and key not in self._places or tokens[end - 1].stop:  # noqa: RUF021
                break
            reach, key = len(key) + 1, key + tokens[end].key
            text = " ".join(token.text for token in tokens[at : end + 1])
            where = text, tokens[at].word, tokens[end].word, tokens[end].stop
            if place := self._place(key, reach):
                found = Item("place", *where, key=place[0], case=place[1]), end + 1
            elif entry := self._entry(key, reach):
                found = Item("word", *where, *entry), end + 1
        return found

    def _figures(self, tokens: Sequence[Token], at: int) -> tuple[Item, int]:
        token, numeral = tokens[at], Numeral(tokens[at].key)
        if (
            at + 1 < len(tokens)
            and tokens[at + 1].attached
            and (ended := numbers.with_ending(numeral, tokens[at + 1].key))
        ):
            numeral, at = ended, at + 1
        item = Item("figures", token.text, token.word, token.word, tokens[at].stop, token.key, case=numeral.case)
        if token.key.isdecimal():
            item.kind, item.numeral = "number", numeral
        return item, at + 1

    def _next(self, tokens: Sequence[Token], at: int) -> tuple[Item, int]:
        token = tokens[at]
        if re.match(r"[+\d]", token.key):
            return self._figures(tokens, at)
        if phrase := self._phrase(tokens, at):
            return phrase
        kind, key, meanings, case, numeral = self._single(token.text, token.key)
        if roman := numbers.read_roman(token.text):
            kind, numeral = "number", roman
        return Item(kind, token.text, token.word, token.word, token.stop, key, meanings, case, numeral), at + 1  # type: ignore[arg-type]

    def items(self, words: Sequence[Word]) -> list[Item]:
        tokens, items, at = tokenise(words), [], 0
        while at < len(tokens):
            token = tokens[at]
            if words[token.word].sounded_out:
                item, at = Item("unknown", token.text, token.word, token.word, token.stop, token.key), at + 1
                item.sounded_out = True
            else:
                item, at = self._next(tokens, at)
            item.clear = all(word.clear for word in words[item.first : item.last + 1])
            items.append(item)
        return items
