"""A loose decoding graph, searched in compiled code.

Any word may follow any other, and a loop of phones takes whatever is no known word. So a missing field stays missing,
and small talk stays small talk. The wordings only make their own word order a little cheaper.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count, pairwise

import kaldi_decoder
import kaldifst
import numpy as np

from assistant.language.phones import PHONES
from assistant.speech.encoder import Matrix
from assistant.speech.head import SYMBOL_INDEX
from assistant.speech.vocabulary import EDGE, NAME, NUMBER, PLACE, SOUNDED_OUT, Entry, Vocabulary

# Costs in nats.
_EXPECTED, _UNEXPECTED = 1.0, 6.0
_GROUP = {NUMBER: 2.5, PLACE: 2.0, NAME: 3.0, SOUNDED_OUT: 4.0}
_LOOP_PHONE = 2.2
_BEAM, _MOST_ACTIVE = 22.0, 700
_BLANK = 1  # an input label is a symbol's index plus one, for 0 reads nothing


@dataclass(frozen=True)
class Decoded:
    entry: Entry
    start: int  # frames from its first phone to just after its last
    stop: int


class Graph:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._entries = [*vocabulary.entries, *(Entry(phone, SOUNDED_OUT, (phone,)) for phone in PHONES)]
        self._lines: list[str] = []
        self._states = count(2)
        start, anything = 0, 1
        groups = list(dict.fromkeys(entry.group for entry in self._entries))
        before = {group: next(self._states) for group in groups}
        after = {EDGE: start} | {group: next(self._states) for group in groups}
        followers = vocabulary.followers | {SOUNDED_OUT: vocabulary.followers.get(SOUNDED_OUT, set()) | {EDGE}}
        for group, state in after.items():
            expected = followers.get(group, set())
            self._arc(state, state, _BLANK)
            self._arc(state, anything, cost=_UNEXPECTED)
            for following in sorted((expected | ({SOUNDED_OUT} if NAME in expected else set())) & before.keys()):
                self._arc(state, before[following], cost=_EXPECTED + _GROUP.get(following, 0))
            self._lines.append(f"{state} {0 if EDGE in expected or group == EDGE else _EXPECTED}")
        for group in _GROUP.keys() & before.keys():
            self._arc(anything, before[group], cost=_GROUP[group] - (group != SOUNDED_OUT))
        trees: defaultdict[int, dict[tuple[str, ...], tuple[int, int]]] = defaultdict(dict)
        for label, entry in enumerate(vocabulary.entries, 1):
            for root in (before[entry.group], *([] if entry.group in _GROUP else [anything])):
                self._arc(self._spell(root, trees[root], entry.phones), after[entry.group], 0, label, entry.rarity)
        self._add_loop(before[SOUNDED_OUT], after[SOUNDED_OUT], len(vocabulary.entries) + 1)
        self._fst = kaldifst.StdConstFst(kaldifst.compile("\n".join(self._lines)))
        del self._lines

    def _arc(self, source: int, target: int, reads: int = 0, writes: int = 0, cost: float = 0) -> None:
        self._lines.append(f"{source} {target} {reads} {writes} {cost}")

    def _spell(self, root: int, tree: dict[tuple[str, ...], tuple[int, int]], phones: tuple[str, ...]) -> int:
        """Adds a path to a prefix tree. Each phone has a state of its own and one for the blanks after it."""
        sources: tuple[int, ...] = (root,)
        for n, phone in enumerate(phones, 1):
            if phones[:n] not in tree:
                own, pause = tree[phones[:n]] = next(self._states), next(self._states)
                for source in (*sources, own):
                    self._arc(source, own, SYMBOL_INDEX[phone] + 1)
                self._arc(own, pause, _BLANK)
                self._arc(pause, pause, _BLANK)
            sources = tree[phones[:n]]
        return sources[0]

    def _add_loop(self, entrance: int, way_out: int, first_label: int) -> None:
        hub = next(self._states)
        self._arc(hub, hub, _BLANK)
        self._arc(hub, way_out)
        for label, phone in enumerate(PHONES, first_label):
            own = next(self._states)
            for source in entrance, hub:
                self._arc(source, own, SYMBOL_INDEX[phone] + 1, label, _LOOP_PHONE)
            self._arc(own, own, SYMBOL_INDEX[phone] + 1)
            self._arc(own, hub)

    def decode(self, log_probs: Matrix) -> list[Decoded]:
        """A phone of the loop comes as a word of its own."""
        options = kaldi_decoder.FasterDecoderOptions(beam=_BEAM, max_active=_MOST_ACTIVE)
        decoder = kaldi_decoder.FasterDecoder(self._fst, options)
        decoder.decode(kaldi_decoder.DecodableCtc(np.ascontiguousarray(log_probs)))
        found, path = decoder.get_best_path()
        if not found:
            return []
        _, read, written, _ = kaldifst.get_linear_symbol_sequence(path)
        return _align([self._entries[label - 1] for label in written], np.array(read) - 1)


def _align(entries: list[Entry], symbols: np.ndarray) -> list[Decoded]:
    """Hands each word its runs of phones. Two words share a run if one ends on the phone that begins the next."""
    edges = np.flatnonzero(np.diff(symbols, prepend=-1, append=-1)).tolist()
    runs = [(int(symbols[a]), a, b) for a, b in pairwise(edges) if symbols[a]]
    words, at = [], 0
    for entry in entries:
        shared = at > 0 and (at >= len(runs) or runs[at][0] != SYMBOL_INDEX[entry.phones[0]])
        first = at - shared
        at = min(first + len(entry.phones), len(runs))
        words.append(Decoded(entry, runs[first][2] - 1 if shared else runs[first][1], runs[at - 1][2]))
    return words
