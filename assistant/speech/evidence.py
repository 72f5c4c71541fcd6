"""How sure each word is: its likelihood against its nearest rivals, and against no known word at all.

Only the audio counts here. Neither the order nor the state of the line can pull a word toward what is expected.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from assistant.language import spelling
from assistant.language.phones import pronounce_all
from assistant.phrasebook.line import Line
from assistant.speech.ctc import Strings
from assistant.speech.graph import Decoded
from assistant.speech.order import WordOrder, closes, digits_in
from assistant.speech.spectrum import Matrix
from assistant.speech.vocabulary import ARTICLE, FILLER, LETTER, NUMBER, PLACE, SOUNDED_OUT, Entry, Vocabulary

_WEIGHTY = ("negation", "correction", "rejection", "station", "signal", "hour", "track", "speed", "metre", "chainage")
_SLIPPED_IN = (*spelling.UNITS, "tíz", "húsz", "száz", "ezer")
_VALUES = (NUMBER, PLACE, LETTER)
_NEAR_EDITS = 4
_STRAY_PHONES, _SHORT_NUMBER, _USUAL_DIGITS = 3, 7, 4
_AROUND, _ODD_STEP = 2, 0.2
# The most, in nats, that an unlikely word order may count against a rival. People do say what no wording has.
_MOST_HANDICAP, _NEGATION_HANDICAP = 7.0, 2.0
_MOST_ADVANTAGE = 6.0  # a rival that the audio puts further out of reach than this is not looked at


@dataclass(frozen=True)
class Rival:
    start: int  # it replaces `decoded[start:stop]`
    stop: int
    words: tuple[str, ...]
    behind: float  # nats


@dataclass(frozen=True)
class Stake:
    """Words on which a verdict may rest: a number, a place, a verb."""

    start: int
    stop: int
    suspect: bool = False  # a train number so short that digits may have been lost


@dataclass(frozen=True)
class Evidence:
    misfits: list[float]  # for each word, how much worse it fits than free phones, in nats
    strains: list[float]  # the same over the words around it, in nats a phone, plus their odd order
    rivals: list[Rival]
    stakes: list[Stake]


@dataclass(frozen=True)
class _Contest:
    entrants: list[tuple[Entry, ...]]  # the decoded words first
    same: list[int]  # the entrants that are other ways to say the decoded words
    strings: Strings

    @classmethod
    def of(cls, *entrants: tuple[Entry, ...]) -> "_Contest":
        distinct = list(dict.fromkeys(entrants))
        same = [n for n, words in enumerate(distinct) if _texts(words) == _texts(distinct[0])]
        return cls(
            distinct, same, Strings.of([[phone for entry in words for phone in entry.phones] for words in distinct])
        )


@dataclass(frozen=True)
class _Heat:
    """A contest, run on the audio of `decoded[start:stop]`."""

    contest: _Contest
    start: int
    stop: int
    scores: NDArray[np.float64]
    own: float


def _texts(entries: Sequence[Entry]) -> tuple[str, ...]:
    return tuple(entry.text for entry in entries)


class Examiner:
    def __init__(self, line: Line, vocabulary: Vocabulary, order: WordOrder) -> None:
        lexicon, self._order = line.lexicon, order
        self._entries = [entry for entry in vocabulary.entries if entry.text != FILLER]  # it would dog every öt
        texts = dict.fromkeys(entry.text for entry in self._entries if entry.group == entry.text)
        meanings = {text: lexicon.meanings_of(text) for text in texts}
        self._verbs = {text for text, found in meanings.items() if found & lexicon.verbs}
        self._trains = {text for text, found in meanings.items() if "train" in found}
        weighty = self._verbs | {t for t, found in meanings.items() if any(m in _WEIGHTY or "=" in m for m in found)}
        self._matters = {e.text for e in self._entries if e.group in _VALUES or e.text in weighty}
        self._by_text = {entry.text: entry for entry in reversed(self._entries)}
        self._negation = self._by_text[line.book.grammar["negation"][0]]
        self._sounds = [entry.phones for entry in self._entries]
        self._single = lru_cache(maxsize=2048)(self._rivals_of)
        self._double = lru_cache(maxsize=2048)(self._rivals_of_pair)

    def _near(self, phones: tuple[str, ...], edits: int, to_weighty: bool) -> list[tuple[Entry]]:
        found = process.extract(phones, self._sounds, scorer=Levenshtein.distance, score_cutoff=edits, limit=300)
        near = ((self._entries[index], distance) for _, distance, index in found)
        return [(e,) for e, distance in near if e.text in self._matters or (not to_weighty and distance <= 2)][:60]

    def _rivals_of(self, own: Entry, after_number: bool) -> _Contest:
        valued = own.group in _VALUES
        rivals: list[tuple[Entry, ...]] = [
            *self._near(own.phones, _NEAR_EDITS if valued else max(2, len(own.phones) // 3), to_weighty=not valued)
        ]
        extras = [self._by_text[word] for word in _SLIPPED_IN] if own.group == NUMBER or after_number else []
        if own.group == NUMBER:
            rivals += [(own, extra) for extra in extras]
            if len(own.phones) < _SHORT_NUMBER:
                rivals += [(extra,) for extra in (*extras, self._by_text["két"])]
            if len(own.phones) <= _STRAY_PHONES and not after_number:  # a hét, heard as hat
                rivals += [(self._by_text[ARTICLE], extra) for extra in extras]
        rivals += [(extra, own) for extra in extras + [self._negation] * (own.text in self._verbs)]
        return _Contest.of((own,), *rivals, *[()] * (own.text in self._matters))

    def _rivals_of_pair(self, first: Entry, second: Entry) -> _Contest:
        """Two short words may be one: hat egy, hatvanegy; indul a, indult."""
        near = self._near(pronounce_all([first.text, second.text]), _NEAR_EDITS - 1, to_weighty=True)
        return _Contest.of((first, second), *near)

    def _may_be_one(self, first: Entry, second: Entry) -> bool:
        if first.text in self._verbs:
            return len(second.phones) < _STRAY_PHONES
        return NUMBER in (first.group, second.group) and len(first.phones + second.phones) < 12

    def _handicap(self, said: Sequence[Entry], start: int, stop: int, rival: tuple[Entry, ...]) -> float:
        first, last = max(0, start - 1), stop
        while first and said[first].group == NUMBER:
            first -= 1
        while last < len(said) and said[last].group == NUMBER:
            last += 1
        extra = self._order.cost([*said[first:start], *rival, *said[stop : last + 1]])
        extra -= self._order.cost(said[first : last + 1])
        return min(extra, _NEGATION_HANDICAP if rival[:1] == (self._negation,) and rival[1:] else _MOST_HANDICAP)

    def _shaky(self, said: Sequence[Entry]) -> set[int]:
        """The numbers beside a stray short word, which may well be a digit misheard."""

        def stray(entry: Entry, *pair: Entry) -> bool:
            short = len(entry.phones) <= _STRAY_PHONES and entry.text not in self._matters
            return (
                short
                and entry.group not in (SOUNDED_OUT, ARTICLE)
                and not self._order.expects(*(e.group for e in pair))
            )

        found = set()
        for at, (first, second) in enumerate(pairwise(said)):
            if first.group == NUMBER and not closes(first.shape) and stray(second, first, second):
                found.add(at)
            if second.group == NUMBER and stray(first, first, second):
                found.add(at + 1)
        return found

    def _stakes(self, said: Sequence[Entry]) -> Iterator[Stake]:
        at = 0
        for is_number, run in groupby(said, lambda entry: entry.group == NUMBER):
            words = list(run)
            start, at = at, at + len(words)
            if is_number:
                of_train = any(entry.text in self._trains for entry in said[at : at + 2])
                yield Stake(start, at, of_train and digits_in([entry.shape for entry in words]) < _USUAL_DIGITS)
            else:
                yield from (Stake(n, n + 1) for n in range(start, at) if said[n].text in self._matters)

    def _strains(self, said: Sequence[Entry], misfits: Sequence[float]) -> list[float]:
        odd = [a.group != b.group and not self._order.expects(a.group, b.group) for a, b in pairwise(said)]
        strains = []
        for at in range(len(said)):
            first, last = max(0, at - _AROUND), at + _AROUND + 1
            phones = sum(len(entry.phones) for entry in said[first:last])
            strains.append(sum(misfits[first:last]) / phones + _ODD_STEP * sum(odd[max(0, at - 1) : at + 1]))
        return strains

    def _rivals(self, said: Sequence[Entry], heat: _Heat, reach: float) -> Iterator[Rival]:
        close: dict[tuple[str, ...], float] = {}
        own = _texts(said[heat.start : heat.stop])
        for n in np.flatnonzero(heat.own - heat.scores < reach + _MOST_ADVANTAGE):
            if (texts := _texts(words := heat.contest.entrants[n])) != own:
                behind = heat.own - float(heat.scores[n]) + self._handicap(said, heat.start, heat.stop, words)
                close[texts] = min(behind, close.get(texts, behind))
        return (Rival(heat.start, heat.stop, texts, behind) for texts, behind in close.items() if behind < reach)

    def improved(self, decoded: Sequence[Decoded], rivals: Sequence[Rival]) -> list[Decoded]:
        """A number word gives way to one that scores better: the graph saw one alignment, and less of the grammar."""
        words = list(decoded)
        for rival in sorted((rival for rival in rivals if rival.behind < 0), key=lambda rival: -rival.behind):
            own = decoded[rival.start]
            if rival.stop - rival.start == len(rival.words) == 1 and own.entry.group == NUMBER:
                entry = self._by_text[rival.words[0]]
                if entry.group == NUMBER:
                    words[rival.start] = replace(own, entry=entry)
        return words

    def examine(self, decoded: Sequence[Decoded], log_probs: Matrix, reach: Callable[[float], float]) -> Evidence:
        """`reach` tells, for a word's strain, how far behind a rival may be and still count."""
        said = [word.entry for word in decoded]

        def run(contest: _Contest, start: int, stop: int) -> _Heat:
            first = min(decoded[start - 1].stop, decoded[start].start) if start else 0
            last = max(decoded[stop].start, decoded[stop - 1].stop) if stop < len(decoded) else len(log_probs)
            scores = contest.strings.log_likelihoods(log_probs[first:last])
            return _Heat(contest, start, stop, scores, float(scores[contest.same].max()))

        heats = [
            run(self._single(entry, at > 0 and said[at - 1].group == NUMBER), at, at + 1)
            for at, entry in enumerate(said)
        ]
        misfits = [0.0 if entry.group == SOUNDED_OUT else -heat.own for entry, heat in zip(said, heats, strict=True)]
        heats += [
            run(self._double(*pair), at, at + 2) for at, pair in enumerate(pairwise(said)) if self._may_be_one(*pair)
        ]
        strains = self._strains(said, misfits)
        rivals = [rival for heat in heats for rival in self._rivals(said, heat, reach(strains[heat.start]))]
        for at in self._shaky(said):
            misfits[at] = math.inf
        return Evidence(misfits, strains, rivals, list(self._stakes(said)))
