"""Decodes ordinary talk: a beam search over the dictionary and the line's vocabulary, with unigram costs."""

import heapq
import inspect
import math
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from assistant.language.dictionary import frequencies
from assistant.speech.acoustic.alphabet import COLUMN_OF, COLUMNS, Alphabet
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.decoding.graph import Decoded
from assistant.speech.decoding.vocabulary import SOUNDED_OUT, Vocabulary, VocabularyEntry

_WEIGHT = 0.55  # of the unigram costs against the audio's
_ON_THE_RAILWAY = 4.0  # the least Zipf frequency of a word of the line's vocabulary
_LOOSE_PHONE = 6.0  # nats for a phone outside any word, as in an ending that the dictionary lacks
_BEAM, _MOST_ACTIVE, _PHONE_BEAM = 12.0, 40, 7.0


def _cost(zipf: float) -> float:
    return _WEIGHT * (9 - zipf) * math.log(10)


class _Tree:
    """Words by their sound, which is a byte for each phone. A prefix costs as much as its cheapest word."""

    def __init__(self, words: Iterable[tuple[str, tuple[str, ...], float]]) -> None:
        self.words: dict[bytes, tuple[float, str]] = {}
        self.prefixes: dict[bytes, float] = {}
        for text, phones, cost in sorted(words, key=lambda word: word[2]):
            sound = bytes(map(COLUMN_OF.__getitem__, phones))
            self.words.setdefault(sound, (cost, text))
            while sound and sound not in self.prefixes:
                self.prefixes[sound], sound = cost, sound[:-1]


@cache
def _dictionary(alphabet: Alphabet) -> _Tree:
    costs = {zipf: _cost(zipf) for zipf in set(frequencies().values())}
    spell = inspect.unwrap(alphabet.spell)  # so many words would only flush its cache
    words = [(word, spell(word), costs[zipf]) for word, zipf in frequencies().items()]
    return _Tree([*words, *((f"-{phone}", (phone,), _LOOSE_PHONE) for phone in alphabet.symbols)])


class _Path(NamedTuple):
    cost: float  # with what the word under way costs at least
    paid: float  # that part of it
    start: int  # frames of the word under way
    stop: int
    before: tuple[tuple[str, bytes, int, int], ...]


_State = tuple[bytes, int]  # the sound of the word under way, and the last frame's symbol


class TalkDecoder:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._entries = {(entry.text, entry.phones): entry for entry in vocabulary.entries}
        self._general = _dictionary(vocabulary.alphabet)
        self._own = _Tree(
            (text, phones, _cost(max(_ON_THE_RAILWAY, frequencies().get(text, 0))) + entry.rarity / 2)
            for (text, phones), entry in self._entries.items()
        )

    def _ended(self, sound: bytes, path: _Path) -> _Path | None:
        """With the word under way finished, if it is one."""
        if not sound:
            return path
        found = [word for tree in (self._own, self._general) if (word := tree.words.get(sound))]
        if not found:
            return None
        cost, text = min(found)
        return _Path(path.cost - path.paid + cost, 0, 0, 0, (*path.before, (text, sound, path.start, path.stop)))

    def _steps(
        self, paths: dict[_State, _Path], frame: int, symbols: list[tuple[int, float]]
    ) -> Iterator[tuple[_State, _Path]]:
        roots = list(paths.items())
        if any(symbol for symbol, _ in symbols):
            ended = [(done, last) for (sound, last), p in roots if sound and (done := self._ended(sound, p))]
            roots += [((b"", 0), done) for done, _ in heapq.nsmallest(1, ended)]
        general, own = self._general.prefixes, self._own.prefixes
        for (sound, last), (cost, paid, start, stop, before) in roots:
            for symbol, heard in symbols:
                if not symbol or symbol == last:
                    yield (sound, symbol), _Path(cost + heard, paid, start, frame + 1 if symbol else stop, before)
                    continue
                longer = sound + bytes((symbol,))
                least = min(general.get(longer, math.inf), own.get(longer, math.inf))
                if least < math.inf:
                    begun = start if sound else frame
                    yield (longer, symbol), _Path(cost + heard + least - paid, least, begun, frame + 1, before)

    def _entry(self, text: str, sound: bytes) -> VocabularyEntry:
        phones = tuple(COLUMNS[symbol] for symbol in sound)
        return self._entries.get((text, phones)) or VocabularyEntry(text, SOUNDED_OUT, phones)

    def decode(self, log_probs: Matrix) -> tuple[list[Decoded], float]:
        """The words, and their cost beyond that of the best free phones. A loose phone's text begins with a hyphen."""
        costs = log_probs.max(axis=1, keepdims=True) - log_probs
        paths: dict[_State, _Path] = {(b"", 0): _Path(0, 0, 0, 0, ())}
        was_quiet = False
        for frame, row in enumerate(costs):
            symbols = [(int(symbol), float(row[symbol])) for symbol in np.flatnonzero(row < _PHONE_BEAM)]
            is_quiet = symbols == [(0, 0)]
            if not (is_quiet and was_quiet):
                reached: dict[_State, _Path] = {}
                for state, path in self._steps(paths, frame, symbols):
                    if state not in reached or path.cost < reached[state].cost:
                        reached[state] = path
                best = heapq.nsmallest(_MOST_ACTIVE, reached.items(), key=lambda item: item[1].cost)
                paths = {state: path for state, path in best if path.cost < best[0][1].cost + _BEAM}
            was_quiet = is_quiet
        whole = min((done for (sound, _), p in paths.items() if (done := self._ended(sound, p))), default=None)
        if whole is None:
            return [], math.inf
        return [Decoded(self._entry(text, sound), start, stop) for text, sound, start, stop in whole.before], whole.cost
