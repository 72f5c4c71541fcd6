"""Vétel's own Hungarian recogniser: encoder, head, graph, evidence."""

from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.speech.acoustic import AcousticModel
from assistant.speech.ctc import greedy_phones
from assistant.speech.decoding import Decoder
from assistant.speech.evidence import Evidence, Examiner
from assistant.speech.margins import Hearing, Margins
from assistant.speech.model import DEFAULT_MODEL, Model
from assistant.speech.order import WordOrder
from assistant.speech.spectrum import Matrix
from assistant.speech.vocabulary import Vocabulary
from assistant.speech.weights import check_weights

_PHONES_OF_A_CALL = 4
_BLANK_PENALTY = 4.0  # nats; at 5, noise begins to come out as words


def _listening_harder(log_probs: Matrix) -> Matrix:
    """The model takes a short call, such as `Állj!`, for a horn. Where it heard next to nothing, silence costs more."""
    if len(greedy_phones(log_probs)) > _PHONES_OF_A_CALL:
        return log_probs
    lifted = log_probs.copy()
    lifted[:, 0] -= _BLANK_PENALTY
    return np.asarray(lifted - np.logaddexp.reduce(lifted, axis=1, keepdims=True))


def _blur(log_probs: Matrix) -> float:
    """The mean entropy of the frames that hold a phone."""
    spoken = log_probs[log_probs[:, 0] < np.log(0.5)]
    return float(-(np.exp(spoken) * spoken).sum(axis=1).mean()) if len(spoken) else 0.0


@lru_cache(maxsize=256)
def _compiled(line: Line) -> tuple[Decoder, Examiner]:
    if not line.lexicon.hungarian:
        raise VetelError(f"the default engine hears only Hungarian; {line.id} needs --engine vosk and a --model")
    vocabulary = Vocabulary.of(line)
    order = WordOrder(vocabulary.followers)
    return Decoder(vocabulary, order), Examiner(line, vocabulary, order)


def listen(log_probs: Matrix, line: Line, margins: Margins | None) -> Hearing:
    """Rivals are sought as far as `margins` need them. With none, the words are decoded and not examined."""
    decoder, examiner = _compiled(line)
    log_probs = _listening_harder(log_probs)
    decoded = decoder.decode(log_probs)
    blur = _blur(log_probs)
    if margins is None:
        return Hearing(decoded, Evidence([0.0] * len(decoded), [0.0] * len(decoded), [], []), blur)
    reach = partial(margins.reach, blur)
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
