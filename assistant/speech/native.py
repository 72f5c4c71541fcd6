"""Vétel's own Hungarian recogniser: encoder, head, graph, evidence."""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import groupby
from pathlib import Path

import numpy as np

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.speech.acoustic import AcousticModel
from assistant.speech.ctc import greedy_phones
from assistant.speech.evidence import Evidence, Examiner
from assistant.speech.graph import Decoded, Graph
from assistant.speech.margins import Hearing, Margins
from assistant.speech.model import DEFAULT_MODEL, Model
from assistant.speech.order import WordOrder
from assistant.speech.spectrum import Matrix
from assistant.speech.vocabulary import SOUNDED_OUT, Entry, Vocabulary
from assistant.speech.weights import check_weights

_WORD_GAP_FRAMES = 10  # sounded-out phones further apart are two words
_FEWEST_PHONES = 2


def _gather_sounded_out(decoded: Sequence[Decoded]) -> list[Decoded]:
    words: list[Decoded] = []
    for word in decoded:
        last = words[-1] if words else None
        if last and last.entry.group == word.entry.group == SOUNDED_OUT and word.start - last.stop < _WORD_GAP_FRAMES:
            phones = tuple(phone for phone, _ in groupby(last.entry.phones + word.entry.phones))
            words[-1] = Decoded(Entry("".join(phones), SOUNDED_OUT, phones), last.start, word.stop)
        else:
            words.append(word)
    return words


def _blur(log_probs: Matrix) -> float:
    """The mean entropy of the frames that hold a phone."""
    spoken = log_probs[log_probs[:, 0] < np.log(0.5)]
    return float(-(np.exp(spoken) * spoken).sum(axis=1).mean()) if len(spoken) else 0.0


@lru_cache(maxsize=256)
def _compiled(line: Line) -> tuple[Graph, Examiner]:
    if not line.lexicon.hungarian:
        raise VetelError(f"the default engine hears only Hungarian; {line.id} needs --engine vosk and a --model")
    vocabulary = Vocabulary.of(line)
    order = WordOrder(vocabulary.followers)
    return Graph(vocabulary, order), Examiner(line, vocabulary, order)


def listen(log_probs: Matrix, line: Line, margins: Margins | None) -> Hearing:
    """Rivals are sought as far as `margins` need them. With none, the words are decoded and not examined."""
    graph, examiner = _compiled(line)
    decoded = _gather_sounded_out(graph.decode(log_probs)) if len(greedy_phones(log_probs)) >= _FEWEST_PHONES else []
    blur = _blur(log_probs)
    if margins is None:
        return Hearing(decoded, Evidence([0.0] * len(decoded), [0.0] * len(decoded), [], []), blur)
    reach = partial(margins.far, blur)
    evidence = examiner.examine(decoded, log_probs, reach)
    improved = examiner.improved(decoded, evidence.rivals)
    return Hearing(improved, evidence if improved == decoded else examiner.examine(improved, log_probs, reach), blur)


class NativeRecogniser:
    def __init__(self, model: Path | Model | None = None, weights: Path | None = None) -> None:
        if weights:
            check_weights(weights)
        loaded = model if isinstance(model, Model) else Model.load(model or DEFAULT_MODEL)
        self.log_probs = AcousticModel(loaded).log_probs
        self.margins = Margins()
        self.version = f"vetel/{loaded.version}"

    def prepare(self, line: Line) -> None:
        _compiled(line)

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        return listen(self.log_probs(samples), line, None if partial else self.margins).transcript(self.margins)
