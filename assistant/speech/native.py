"""Vétel's own Hungarian recogniser: encoder, head, graph, evidence, calibration."""

from functools import lru_cache
from pathlib import Path

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.speech.acoustic import AcousticModel
from assistant.speech.calibration import Calibration
from assistant.speech.confidence import Bounds, transcript_of, unexamined
from assistant.speech.decoding import Decoder
from assistant.speech.evidence import Evidence, Examiner
from assistant.speech.model import DEFAULT_MODEL, Model, shipped_calibration
from assistant.speech.order import WordOrder
from assistant.speech.spectrum import Matrix
from assistant.speech.vocabulary import Vocabulary
from assistant.speech.weights import check_weights


@lru_cache(maxsize=256)
def _compiled(line: Line) -> tuple[Decoder, Examiner]:
    if not line.lexicon.hungarian:
        raise VetelError(f"the default engine hears only Hungarian; {line.id} needs --engine vosk and a --model")
    vocabulary = Vocabulary.of(line)
    order = WordOrder(vocabulary.followers, vocabulary.meanings)
    return Decoder(vocabulary, order), Examiner(line, vocabulary, order)


def listen(log_probs: Matrix, line: Line) -> Evidence:
    decoder, examiner = _compiled(line)
    return examiner.examine(decoder.decode(log_probs), log_probs)


class NativeRecogniser:
    def __init__(self, model: Path | Model | None = None, weights: Path | None = None) -> None:
        if weights:
            check_weights(weights)
        loaded = model if isinstance(model, Model) else Model.load(model or DEFAULT_MODEL)
        self.log_probs = AcousticModel(loaded).log_probs
        self.calibration = Calibration.of(loaded.calibration or shipped_calibration())
        self.version = f"vetel/{loaded.version}"

    def prepare(self, line: Line) -> None:
        _compiled(line)

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        if partial:
            return unexamined(_compiled(line)[0].decode(self.log_probs(samples)))
        return transcript_of(listen(self.log_probs(samples), line), self.calibration, Bounds())
