"""Scores each decoded word against its rivals, and against free phones, under the grammar of its slot.

Only the audio and the grammar count here. Neither the order nor the state of the line can pull a word toward what is
expected.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from assistant.phrasebook.line import Line
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.confidence.rivals import SHORT_WORD, Candidates, Rivals, Words, phones_in, texts_of
from assistant.speech.decoding.ctc import first_frames
from assistant.speech.decoding.graph import Decoded
from assistant.speech.decoding.order import WordOrder, closes
from assistant.speech.decoding.vocabulary import ARTICLE, NUMBER, SOUNDED_OUT, Vocabulary, VocabularyEntry

_AROUND, _ODD_STEP = 2, 0.2
# The most, in nats, that the order of words may count for or against a rival. People do say what no wording has.
_MOST_GRAMMAR, _GRAMMAR_OF_A_NEGATION = 7.0, 2.0
_BEAM = 14.0  # nats; a rival that the audio puts further behind is left to the chance of some other word
_MOST_RESCORINGS = 3
_Scorer = Callable[[Candidates, int, int], NDArray[np.float64]]


class Rival(NamedTuple):
    start: int  # it replaces `decoded[start:stop]`
    stop: int
    words: Words
    acoustic: float  # nats by which the audio puts it behind
    grammar: float  # the same for the order of words


class WordFit(NamedTuple):
    misfit: float  # how much worse it fits than free phones, in nats
    context_misfit: float  # the same over the words around it, in nats a phone, plus their odd order
    beside_a_stray: bool  # a number beside a short word that may be a digit misheard


@dataclass(frozen=True)
class Evidence:
    decoded: Sequence[Decoded]
    fits: list[WordFit]
    rivals: list[Rival]
    slots: list[range]  # the words on which a verdict may rest: a whole number, a place, a verb
    entropy: float  # the mean over the frames that hold a phone
    misfit: float  # the mean over the known words, in nats a phone


def entropy_of(log_probs: Matrix) -> float:
    spoken = log_probs[log_probs[:, 0] < np.log(0.5)]
    return float(-(np.exp(spoken) * spoken).sum(axis=1).mean()) if len(spoken) else 0.0


def frames_of(decoded: Sequence[Decoded], start: int, stop: int, frames: int) -> tuple[int, int]:
    """The frames of these words, with the pauses on both sides."""
    first = min(decoded[start - 1].stop, decoded[start].start) if start else 0
    return first, max(decoded[stop].start, decoded[stop - 1].stop) if stop < len(decoded) else frames


def with_rival(decoded: Sequence[Decoded], rival: Rival, log_probs: Matrix) -> list[Decoded]:
    first, last = frames_of(decoded, rival.start, rival.stop, len(log_probs))
    frames = first_frames(log_probs[first:last], phones_in(rival.words))[0] if rival.words else []
    edges = pairwise([0, *accumulate(len(entry.phones) for entry in rival.words)])
    placed = [
        Decoded(entry, first + frames[start], first + frames[stop - 1] + 1)
        for entry, (start, stop) in zip(rival.words, edges, strict=True)
    ]
    return [*decoded[: rival.start], *placed, *decoded[rival.stop :]]


class Examiner:
    def __init__(self, line: Line, vocabulary: Vocabulary, order: WordOrder) -> None:
        self._order, self._rivals = order, Rivals(line, vocabulary)

    def _grammar(self, said: Sequence[VocabularyEntry], start: int, stop: int, rival: Words) -> float:
        first, last = max(0, start - 1), stop
        while first and said[first].group == NUMBER:
            first -= 1
        while last < len(said) and said[last].group == NUMBER:
            last += 1
        extra = self._order.cost([*said[first:start], *rival, *said[stop : last + 2]])
        extra -= self._order.cost(said[first : last + 2])
        negates = len(rival) > 1 and rival[0] == self._rivals.negation
        return max(-_MOST_GRAMMAR, min(extra, _GRAMMAR_OF_A_NEGATION if negates else _MOST_GRAMMAR))

    def _is_stray(self, entry: VocabularyEntry, first: VocabularyEntry, second: VocabularyEntry) -> bool:
        is_short = len(entry.phones) <= SHORT_WORD and entry.text not in self._rivals.decisive
        is_expected = entry.group in (SOUNDED_OUT, ARTICLE) or self._order.expects(first.group, second.group)
        return is_short and not is_expected

    def _beside_strays(self, said: Sequence[VocabularyEntry]) -> Iterator[int]:
        for at, (first, second) in enumerate(pairwise(said)):
            if first.group == NUMBER and not closes(first.shape) and self._is_stray(second, first, second):
                yield at
            if second.group == NUMBER and self._is_stray(first, first, second):
                yield at + 1

    def slots_in(self, said: Sequence[VocabularyEntry]) -> Iterator[range]:
        at = 0
        for is_number, run in groupby(said, lambda entry: entry.group == NUMBER):
            start, at = at, at + len(list(run))
            if is_number:
                yield range(start, at)
            else:
                yield from (range(n, n + 1) for n in range(start, at) if said[n].text in self._rivals.decisive)

    def _fits(self, said: Sequence[VocabularyEntry], misfits: Sequence[float]) -> Iterator[WordFit]:
        odd = [a.group != b.group and not self._order.expects(a.group, b.group) for a, b in pairwise(said)]
        beside_strays = set(self._beside_strays(said))
        for at, misfit in enumerate(misfits):
            around = slice(max(0, at - _AROUND), at + _AROUND + 1)
            context = sum(misfits[around]) / len(phones_in(said[around]))
            yield WordFit(misfit, context + _ODD_STEP * sum(odd[max(0, at - 1) : at + 1]), at in beside_strays)

    def _within_the_beam(
        self, said: Sequence[VocabularyEntry], start: int, candidates: Candidates, behind: NDArray[np.float64]
    ) -> Iterator[Rival]:
        """Of several ways to say the same words, only the likeliest."""
        own = candidates.words[0]
        stop, seen = start + len(own), {texts_of(own)}
        for n in sorted(np.flatnonzero(behind < _BEAM), key=lambda n: behind[n]):
            words = candidates.words[n]
            sounds_the_same = own[0].text in self._rivals.verbs and phones_in(words) == phones_in(own)  # kihalad(t)
            if texts_of(words) not in seen and not sounds_the_same:
                seen.add(texts_of(words))
                yield Rival(start, stop, words, float(behind[n]), self._grammar(said, start, stop, words))

    def _evidence(self, decoded: Sequence[Decoded], log_probs: Matrix, score: _Scorer) -> Evidence:
        said, misfits, rivals = [word.entry for word in decoded], list[float](), list[Rival]()
        for at, entry in enumerate(said):
            contests = [self._rivals.of_word(entry, at > 0 and said[at - 1].group == NUMBER)]
            if at + 1 < len(said) and self._rivals.may_be_one(entry, said[at + 1]):
                contests.append(self._rivals.of_pair(entry, said[at + 1]))
            for length, candidates in enumerate(contests, 1):
                scores = score(candidates, *frames_of(decoded, at, at + length, len(log_probs)))
                own = float(scores[candidates.same].max())
                rivals += self._within_the_beam(said, at, candidates, own - scores)
                if length == 1:
                    misfits.append(0.0 if entry.group == SOUNDED_OUT else -own)
        known = sum(len(entry.phones) for entry in said if entry.group != SOUNDED_OUT)
        fits, slots = list(self._fits(said, misfits)), list(self.slots_in(said))
        return Evidence(decoded, fits, rivals, slots, entropy_of(log_probs), sum(misfits) / max(1, known))

    def _mends_a_number(self, said: Sequence[VocabularyEntry], rival: Rival) -> bool:
        """One number word for another anywhere; a digit more or less only where a unit tells the slot's grammar."""
        own = said[rival.start : rival.stop]
        changed = [entry for entry in (*own, *rival.words) if entry not in own or entry not in rival.words]
        if any(entry.group not in (NUMBER, ARTICLE) for entry in changed):
            return False
        if len(own) == len(rival.words) == 1 and own[0].group == rival.words[0].group:
            return True
        following = [entry for entry in said[rival.start :] if entry.group not in (NUMBER, ARTICLE)]
        return bool(self._order.slot_before(following))

    def examine(self, decoded: Sequence[Decoded], log_probs: Matrix) -> Evidence:
        """A number gives way to a rival that scores better, for the graph saw one alignment and no slot's grammar."""
        score = cache(partial(_scores, log_probs))
        evidence = self._evidence(decoded, log_probs, score)
        for _ in range(_MOST_RESCORINGS):
            said = [word.entry for word in evidence.decoded]
            ahead = [r for r in evidence.rivals if r.acoustic + r.grammar < 0 and self._mends_a_number(said, r)]
            if not ahead:
                break
            best = min(ahead, key=lambda rival: rival.acoustic + rival.grammar)
            evidence = self._evidence(with_rival(evidence.decoded, best, log_probs), log_probs, score)
        return evidence


def _scores(log_probs: Matrix, candidates: Candidates, first: int, last: int) -> NDArray[np.float64]:
    return candidates.strings.log_likelihoods(log_probs[first:last])
