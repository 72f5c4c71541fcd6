"""A loose decoding graph, searched in compiled code.

Any word may follow any other, and a loop of phones takes whatever is no known word. So a missing field stays missing,
and small talk stays small talk. The wordings only make their own word order a little cheaper.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import count, pairwise

import kaldi_decoder
import kaldifst
import numpy as np

from assistant.speech.acoustic.alphabet import COLUMN_OF
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.decoding.order import (
    GROUP_COSTS,
    LOOP_PHONE,
    START,
    UNEXPECTED,
    WordOrder,
    closes,
    ending,
    read_on,
)
from assistant.speech.decoding.vocabulary import EDGE, NUMBER, SOUNDED_OUT, Vocabulary, VocabularyEntry

_Tree = dict[tuple[str, ...], tuple[int, int]]
_BEAM, _MOST_ACTIVE = 22.0, 700
_BLANK = 1  # an input label is a symbol's index plus one, for 0 reads nothing


@dataclass(frozen=True)
class Decoded:
    entry: VocabularyEntry
    start: int  # frames from its first phone to just after its last
    stop: int


class Graph:
    def __init__(self, vocabulary: Vocabulary, order: WordOrder) -> None:
        self._loose = vocabulary.alphabet.symbols
        self._entries = [
            *vocabulary.entries,
            *(VocabularyEntry(f"-{phone}", SOUNDED_OUT, (phone,)) for phone in self._loose),
        ]
        self._lines: list[str] = []
        self._states = count(2)
        start, anything = 0, 1
        groups = list(dict.fromkeys(entry.group for entry in self._entries))
        before = {group: next(self._states) for group in groups}
        after = {EDGE: start} | {group: next(self._states) for group in groups}
        for group, state in after.items():
            self._arc(state, state, _BLANK)
            self._arc(state, anything, cost=UNEXPECTED)
            for following, cost in order.expected(group):
                if following in before:
                    self._arc(state, before[following], cost=cost)
            self._lines.append(f"{state} {order.step(group, EDGE)}")
        for group in sorted(GROUP_COSTS.keys() & before.keys()):
            self._arc(anything, before[group], cost=GROUP_COSTS[group])
        self._trees: defaultdict[int, _Tree] = defaultdict(dict)
        for label, entry in enumerate(vocabulary.entries, 1):
            if entry.group != NUMBER:
                for root in (before[entry.group], *([] if entry.group in GROUP_COSTS else [anything])):
                    self._add_word(root, label, after[entry.group])
        self._add_numbers(before[NUMBER], after[NUMBER])
        self._add_loop(before[SOUNDED_OUT], after[SOUNDED_OUT], len(vocabulary.entries) + 1)
        self._fst = kaldifst.StdConstFst(kaldifst.compile("\n".join(self._lines)))
        del self._lines, self._trees

    def _add_word(self, root: int, label: int, target: int) -> None:
        entry = self._entries[label - 1]
        self._arc(self._spell(root, self._trees[root], entry.phones), target, 0, label, entry.rarity)

    def _add_numbers(self, entrance: int, way_out: int) -> None:
        """A state for each reading of a number. The words of a shape are spelt once for each state they lead to."""
        labels: defaultdict[str, list[int]] = defaultdict(list)
        for label, entry in enumerate(self._entries, 1):
            if entry.shape:
                labels[entry.shape].append(label)
        states, readings, roots = {START: entrance}, [START], dict[tuple[str, int], int]()
        for reading in readings:  # it grows as new ones are reached
            for shape in labels:
                if not (found := read_on(reading, shape)):
                    continue
                reached, cost = found
                if not closes(shape) and reached not in states:
                    readings.append(reached)
                    state = states[reached] = next(self._states)
                    self._arc(state, state, _BLANK)
                    self._arc(state, way_out, cost=ending(reached))
                target = way_out if closes(shape) else states[reached]
                if (shape, target) not in roots:
                    roots[shape, target] = next(self._states)
                    for label in labels[shape]:
                        self._add_word(roots[shape, target], label, target)
                self._arc(states[reading], roots[shape, target], cost=cost + closes(shape) * ending(reached))

    def _arc(self, source: int, target: int, reads: int = 0, writes: int = 0, cost: float = 0) -> None:
        self._lines.append(f"{source} {target} {reads} {writes} {cost}")

    def _spell(self, root: int, tree: _Tree, phones: tuple[str, ...]) -> int:
        """Adds a path to a prefix tree. Each phone has a state of its own and one for the blanks after it."""
        sources: tuple[int, ...] = (root,)
        for n, phone in enumerate(phones, 1):
            if phones[:n] not in tree:
                own, pause = tree[phones[:n]] = next(self._states), next(self._states)
                is_doubled = n > 1 and phones[n - 2] == phone  # CTC writes a blank between the two
                for source in (*(sources[1:] if is_doubled else sources), own):
                    self._arc(source, own, COLUMN_OF[phone] + 1)
                self._arc(own, pause, _BLANK)
                self._arc(pause, pause, _BLANK)
            sources = tree[phones[:n]]
        return sources[0]

    def _add_loop(self, entrance: int, way_out: int, first_label: int) -> None:
        hub = next(self._states)
        self._arc(hub, hub, _BLANK)
        self._arc(hub, way_out)
        for label, phone in enumerate(self._loose, first_label):
            own = next(self._states)
            for source in entrance, hub:
                self._arc(source, own, COLUMN_OF[phone] + 1, label, LOOP_PHONE)
            self._arc(own, own, COLUMN_OF[phone] + 1)
            self._arc(own, hub)

    def decode(self, log_probs: Matrix) -> tuple[list[Decoded], float]:
        """The words, and their cost beyond that of the best free phones. A phone of the loop comes as `-a`."""
        options = kaldi_decoder.FasterDecoderOptions(beam=_BEAM, max_active=_MOST_ACTIVE)
        decoder = kaldi_decoder.FasterDecoder(self._fst, options)
        decoder.decode(kaldi_decoder.DecodableCtc(np.ascontiguousarray(log_probs)))
        found, path = decoder.get_best_path()
        if not found:
            return [], math.inf
        _, read, written, weight = kaldifst.get_linear_symbol_sequence(path)
        cost = weight.value1 + weight.value2 + float(log_probs.max(axis=1).sum())
        return _align([self._entries[label - 1] for label in written], np.array(read) - 1), cost


def _align(entries: list[VocabularyEntry], symbols: np.ndarray) -> list[Decoded]:
    """Hands each word its runs of phones. Two words share a run if one ends on the phone that begins the next."""
    edges = np.flatnonzero(np.diff(symbols, prepend=-1, append=-1)).tolist()
    runs = [(int(symbols[a]), a, b) for a, b in pairwise(edges) if symbols[a]]
    words, at = [], 0
    for entry in entries:
        shared = at > 0 and (at >= len(runs) or runs[at][0] != COLUMN_OF[entry.phones[0]])
        first = at - shared
        at = min(first + len(entry.phones), len(runs))
        words.append(Decoded(entry, runs[first][2] - 1 if shared else runs[first][1], runs[at - 1][2]))
    return words
