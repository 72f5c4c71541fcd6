"""What else may have been said in place of a decoded word: its near neighbours, a word more, or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from assistant.language import spelling
from assistant.language.phones import VOWELS
from assistant.language.verbs import PREFIXES
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.alphabet import COLUMN_OF
from assistant.speech.decoding.ctc import Strings
from assistant.speech.decoding.vocabulary import ARTICLE, FILLER, LETTER, NUMBER, PLACE, Vocabulary, VocabularyEntry

SHORT_WORD = 3  # phones
_DECISIVE = ("negation", "correction", "rejection", "station", "signal", "hour", "track", "speed", "metre", "chainage")
_SLIPPED_IN = (*spelling.UNITS, "tíz", "húsz", "száz", "ezer")
_VALUES = (NUMBER, PLACE, LETTER)
_NEAR_EDITS, _MOST_NEIGHBOURS = 4, 60
_SHORT_NUMBER, _LONGEST_PAIR = 7, 11  # phones
Words = tuple[VocabularyEntry, ...]


def texts_of(entries: Sequence[VocabularyEntry]) -> tuple[str, ...]:
    return tuple(entry.text for entry in entries)


def phones_in(entries: Sequence[VocabularyEntry]) -> tuple[str, ...]:
    return tuple(phone for entry in entries for phone in entry.phones)


def _as_text(phones: Sequence[str]) -> str:
    """A character to each phone, for texts are compared far faster than tuples."""
    return "".join(chr(COLUMN_OF[phone]) for phone in phones)


@dataclass(frozen=True, eq=False)
class Candidates:
    words: list[Words]  # the decoded ones first
    same: list[int]  # those that are other ways to say the decoded ones
    strings: Strings

    @classmethod
    def of(cls, *candidates: Words) -> "Candidates":
        distinct = list(dict.fromkeys(candidates))
        same = [n for n, words in enumerate(distinct) if texts_of(words) == texts_of(distinct[0])]
        return cls(distinct, same, Strings.of([phones_in(words) for words in distinct]))


class Rivals:
    def __init__(self, line: Line, vocabulary: Vocabulary) -> None:
        self._entries = [entry for entry in vocabulary.entries if entry.text != FILLER]  # it would dog every öt
        self._sounds = [_as_text(entry.phones) for entry in self._entries]
        self._by_text = {entry.text: entry for entry in reversed(self._entries)}
        self._alphabet, meanings = vocabulary.alphabet, vocabulary.meanings
        self.negation = self._by_text[line.book.grammar["negation"][0]]
        self.verbs = {text for text, found in meanings.items() if found & line.lexicon.verbs}
        self.decisive = (  # the words on which a verdict may rest
            self.verbs
            | {text for text, found in meanings.items() if any(m in _DECISIVE or "=" in m for m in found)}
            | {entry.text for entry in self._entries if entry.group in _VALUES}
        )
        self._letters = [entry for entry in self._entries if entry.group == LETTER]
        self._after_a_letter = vocabulary.followers.get(LETTER, set())
        self.of_word = lru_cache(maxsize=2048)(self._of_word)
        self.of_pair = lru_cache(maxsize=2048)(self._of_pair)

    def _near(self, phones: tuple[str, ...], edits: int, only_decisive: bool) -> list[Words]:
        found = process.extract(
            _as_text(phones), self._sounds, scorer=Levenshtein.distance, score_cutoff=edits, limit=300
        )
        near = ((self._entries[index], distance) for _, distance, index in found)
        kept = [e for e, distance in near if e.text in self.decisive or (not only_decisive and distance <= 2)]
        return [(entry,) for entry in kept[:_MOST_NEIGHBOURS]]

    def _of_word(self, own: VocabularyEntry, after_number: bool) -> Candidates:
        if own.group in _VALUES:
            rivals = self._near(own.phones, _NEAR_EDITS, only_decisive=False)
        else:
            rivals = self._near(own.phones, max(2, len(own.phones) // 3), only_decisive=True)
        digits = [self._by_text[word] for word in _SLIPPED_IN]
        if own.group == NUMBER:
            rivals += [(own, digit) for digit in digits]
            if len(own.phones) < _SHORT_NUMBER:
                rivals += [(digit,) for digit in (*digits, self._by_text["két"])]
            if len(own.phones) <= SHORT_WORD and not after_number:  # a hét, heard as hat
                rivals += [(self._by_text[ARTICLE], digit) for digit in digits]
        if own.group == NUMBER or after_number:
            rivals += [(digit, own) for digit in digits]
        if own.group in self._after_a_letter:  # a track's letter is short enough for the graph to pass over
            rivals += [(letter, own) for letter in self._letters]
        if own.text in self.verbs:
            bare = (own.text.removeprefix(prefix) for prefix in sorted(PREFIXES))  # nem jöhet, heard as eljöhet
            rivals += [(self.negation, self._by_text[text]) for text in bare if text in self.verbs and text != own.text]
            rivals.append((self.negation, own))
        if own.text in self.decisive:
            rivals.append(())
        return Candidates.of((own,), *rivals)

    def may_be_one(self, first: VocabularyEntry, second: VocabularyEntry) -> bool:
        """Two short words may be one: hat egy, hatvanegy; indul a, indult."""
        if first.text in self.verbs:
            return len(second.phones) < SHORT_WORD
        if (first.group, second.group) == (ARTICLE, NUMBER):
            return True
        return NUMBER in (first.group, second.group) and len(first.phones + second.phones) <= _LONGEST_PAIR

    def _of_pair(self, first: VocabularyEntry, second: VocabularyEntry) -> Candidates:
        both = self._alphabet.spell(first.text) + self._alphabet.spell(second.text)
        near = self._near(both, _NEAR_EDITS - 1, only_decisive=True)
        if first.group == ARTICLE and second.group == NUMBER:  # the article goes with its number: a négy, az egy
            other = self._by_text["a" if first.text == "az" else "az"]
            numbers = (words[0] for words in self._near(second.phones, 2, only_decisive=True))
            fitting = (n for n in numbers if n.group == NUMBER and (n.phones[0] in VOWELS) == (other.text == "az"))
            near += [(other, number) for number in fitting if number.text != second.text]
        return Candidates.of((first, second), *near)
