"""Phone probabilities to words: a message by the phrasebook's graph, and ordinary talk by the dictionary.

Words outside the line's vocabulary are only a best guess. A run of them is one sounded-out word, and proves nothing.
"""

from collections.abc import Sequence
from itertools import groupby

from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.decoding.ctc import greedy_phones
from assistant.speech.decoding.graph import Decoded, Graph
from assistant.speech.decoding.order import WordOrder
from assistant.speech.decoding.talk import TalkDecoder
from assistant.speech.decoding.vocabulary import ARTICLE, SOUNDED_OUT, Vocabulary, VocabularyEntry

_WORD_GAP_FRAMES = 10  # sounded-out phones further apart are two words
_FEWEST_PHONES = 2
_FEWEST_TO_SPELL = 4  # phones; fewer may be a breath, and would fit any short word
_LEAST_FOR_TALK = 1.2  # nats a phone: where the graph costs less, the dictionary cannot beat it
_FOR_THE_GRAPH = 6.0  # nats by which talk must be likelier, for a missed order is worse than a garbled remark


def _written(pieces: Sequence[str]) -> str:
    return " ".join(pieces).replace(" -", "").removeprefix("-")


def _is_sounded_out(word: Decoded) -> bool:
    return word.entry.group == SOUNDED_OUT


def _gathered(decoded: Sequence[Decoded]) -> list[Decoded]:
    words: list[Decoded] = []
    for word in decoded:
        last = words[-1] if words else None
        if last and _is_sounded_out(last) and _is_sounded_out(word) and word.start - last.stop < _WORD_GAP_FRAMES:
            phones = tuple(phone for phone, _ in groupby(last.entry.phones + word.entry.phones))
            entry = VocabularyEntry(_written([last.entry.text, word.entry.text]), SOUNDED_OUT, phones)
            words[-1] = Decoded(entry, last.start, word.stop)
        else:
            entry = VocabularyEntry(_written([word.entry.text]), SOUNDED_OUT, word.entry.phones)
            words.append(Decoded(entry, word.start, word.stop) if _is_sounded_out(word) else word)
    return words


class Decoder:
    def __init__(self, vocabulary: Vocabulary, order: WordOrder) -> None:
        self._graph, self._talk = Graph(vocabulary, order), TalkDecoder(vocabulary)

    def _spelt(self, word: Decoded, log_probs: Matrix) -> Decoded:
        if not _is_sounded_out(word):
            return word
        text, phones = "".join(word.entry.phones), word.entry.phones
        if len(phones) >= _FEWEST_TO_SPELL:
            guess = _written([found.entry.text for found in self._talk.decode(log_probs[word.start : word.stop])[0]])
            text = guess if len(guess) >= _FEWEST_TO_SPELL else text
        return Decoded(VocabularyEntry(text, SOUNDED_OUT, phones), word.start, word.stop)

    def decode(self, log_probs: Matrix) -> list[Decoded]:
        heard = greedy_phones(log_probs)
        if len(heard) < _FEWEST_PHONES:
            return []
        message, cost = self._graph.decode(log_probs)
        unspelt = (ARTICLE, SOUNDED_OUT) if len(heard) < _FEWEST_TO_SPELL else (ARTICLE,)
        if all(word.entry.group in unspelt for word in message):
            return _gathered(self._talk.decode(log_probs)[0])  # the graph finds one short word cheaper to pass over
        if cost - _FOR_THE_GRAPH > _LEAST_FOR_TALK * len(heard):
            talk, cost_as_talk = self._talk.decode(log_probs)
            if cost_as_talk < cost - _FOR_THE_GRAPH:
                return _gathered(talk)
        return [self._spelt(word, log_probs) for word in _gathered(message)]
