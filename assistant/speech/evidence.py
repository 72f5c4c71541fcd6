"""How sure each word is: its likelihood against its nearest rivals, and against no known word at all.

Only the audio counts here. Neither the order nor the state of the line can pull a word toward what is expected.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from assistant.language import spelling
from assistant.language.phones import pronounce, pronounce_all
from assistant.language.words import Word
from assistant.phrasebook.line import Line
from assistant.speech.ctc import Strings
from assistant.speech.encoder import Matrix
from assistant.speech.graph import Decoded
from assistant.speech.vocabulary import NUMBER, PLACE, SOUNDED_OUT, Entry, Vocabulary

_WEIGHTY = ("negation", "correction", "station", "signal", "hour", "track", "speed", "metre", "chainage")
_SLIPPED_IN = (*spelling.UNITS, "tíz", "húsz", "száz", "ezer")
_NEAR_EDITS = 4
# A rival that adds, drops or changes the kind of a word starts this far behind, in nats: wordings make it less likely.
_HANDICAP = 3.0
_Entrant = tuple[tuple[str, ...], tuple[str, ...], float]  # words, phones and handicap


@dataclass(frozen=True)
class Rival:
    start: int  # it replaces `decoded[start:stop]`
    stop: int
    words: tuple[str, ...]
    behind: float  # nats


@dataclass(frozen=True)
class _Contest:
    words: list[tuple[str, ...]]  # the decoded words first
    handicaps: np.ndarray
    strings: Strings


def _contest(own: Sequence[Entry], rivals: Sequence[_Entrant]) -> _Contest:
    rows = [(tuple(e.text for e in own), tuple(p for e in own for p in e.phones), 0.0), *rivals]
    return _Contest([row[0] for row in rows], np.array([row[2] for row in rows]), Strings.of([row[1] for row in rows]))


class Examiner:
    def __init__(self, line: Line, vocabulary: Vocabulary) -> None:
        lexicon = line.lexicon
        texts = dict.fromkeys(entry.text for entry in vocabulary.entries if entry.group == entry.text)
        meanings = {text: frozenset().union(*(i.meanings for i in lexicon.items([Word(text=text)]))) for text in texts}
        self._verbs = {text for text, found in meanings.items() if found & lexicon.verbs}
        weighty = self._verbs | {t for t, found in meanings.items() if any(m in _WEIGHTY or "=" in m for m in found)}
        self._negation = line.book.grammar["negation"][0]
        self._weighty = [e for e in vocabulary.entries if e.group in (NUMBER, PLACE) or e.text in weighty]
        self._sounds = [entry.phones for entry in self._weighty]
        self._matters = {entry.text for entry in self._weighty}
        self._single = lru_cache(maxsize=1024)(self._rivals_of)
        self._double = lru_cache(maxsize=1024)(self._rivals_of_pair)

    def _near(self, phones: tuple[str, ...], edits: int) -> list[Entry]:
        found = process.extract(phones, self._sounds, scorer=Levenshtein.distance, score_cutoff=edits, limit=60)
        return [self._weighty[index] for _, _, index in found]

    def _rivals_of(self, own: Entry, after_number: bool) -> _Contest:
        valued = own.group in (NUMBER, PLACE)
        near = self._near(own.phones, _NEAR_EDITS if valued else max(2, len(own.phones) // 3))
        if own.group == NUMBER and len(own.phones) < 7:
            near += [Entry(word, NUMBER, pronounce(word)) for word in (*spelling.UNITS, "két")]
        rivals: list[_Entrant] = [
            ((e.text,), e.phones, max(0.0, e.rarity - own.rarity) + (0 if e.group == own.group else _HANDICAP))
            for e in dict.fromkeys(near)
        ]
        if own.text in self._matters:
            rivals.append(((), (), _HANDICAP))
        extras: tuple[str, ...] = (self._negation,) if own.text in self._verbs else ()
        extras += _SLIPPED_IN if own.group == NUMBER or after_number else ()
        rivals += [((extra, own.text), pronounce(extra) + own.phones, _HANDICAP) for extra in extras]
        if own.group == NUMBER:
            rivals += [((own.text, extra), own.phones + pronounce(extra), _HANDICAP) for extra in _SLIPPED_IN]
        return _contest([own], rivals)

    def _rivals_of_pair(self, first: Entry, second: Entry) -> _Contest:
        """Two short words may be one number: hat egy, hatvanegy."""
        near = self._near(pronounce_all([first.text, second.text]), _NEAR_EDITS - 1)
        return _contest([first, second], [((e.text,), e.phones, e.rarity) for e in near if e.group in (NUMBER, PLACE)])

    def examine(self, decoded: Sequence[Decoded], log_probs: Matrix, reach: float) -> tuple[list[float], list[Rival]]:
        """Each word's misfit in nats, and the rivals that are less than `reach` behind."""
        misfits, rivals = [], list[Rival]()

        def hold(contest: _Contest, start: int, stop: int) -> float:
            first = min(decoded[start - 1].stop, decoded[start].start) if start else 0
            last = max(decoded[stop].start, decoded[stop - 1].stop) if stop < len(decoded) else len(log_probs)
            scores = contest.strings.log_likelihoods(log_probs[first:last]) - contest.handicaps
            own = max(score for words, score in zip(contest.words, scores, strict=True) if words == contest.words[0])
            close = {contest.words[n]: own - scores[n] for n in np.argsort(scores) if own - scores[n] < reach}
            rivals.extend(Rival(start, stop, w, float(behind)) for w, behind in close.items() if w != contest.words[0])
            return float(-own)

        for at, word in enumerate(decoded):
            before = decoded[at - 1].entry if at else None
            misfit = hold(self._single(word.entry, before is not None and before.group == NUMBER), at, at + 1)
            misfits.append(0.0 if word.entry.group == SOUNDED_OUT else misfit)
            if before and NUMBER in (before.group, word.entry.group) and len(before.phones + word.entry.phones) < 12:
                hold(self._double(before, word.entry), at - 1, at + 1)
        return misfits, rivals
