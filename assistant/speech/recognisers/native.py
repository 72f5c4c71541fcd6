"""Vétel's own Hungarian recogniser: encoder, head, graph, evidence, calibration."""

from functools import lru_cache
from pathlib import Path

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.alphabet import BY_LETTER, BY_SOUND, Alphabet
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model, shipped_calibration
from assistant.speech.acoustic.outside import OutsideModel
from assistant.speech.acoustic.phones import AcousticModel
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.acoustic.weights import check_weights
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.confidence.doubts import Bounds, transcript_of, unexamined
from assistant.speech.confidence.evidence import Evidence, Examiner
from assistant.speech.decoding.decoder import Decoder
from assistant.speech.decoding.order import WordOrder
from assistant.speech.decoding.vocabulary import Vocabulary


@lru_cache(maxsize=256)
def _compiled(line: Line, alphabet: Alphabet) -> tuple[Decoder, Examiner]:
    if not line.lexicon.hungarian:
        raise VetelError(f"the default engine hears only Hungarian; {line.id} needs --engine vosk and a --model")
    vocabulary = Vocabulary.of(line, alphabet)
    order = WordOrder(vocabulary.followers, vocabulary.meanings)
    return Decoder(vocabulary, order), Examiner(line, vocabulary, order)


def listen(log_probs: Matrix, line: Line, alphabet: Alphabet = BY_SOUND) -> Evidence:
    decoder, examiner = _compiled(line, alphabet)
    return examiner.examine(decoder.decode(log_probs), log_probs)


class NativeRecogniser:
    """With no calibration, as an outside model has at first, no word is clear, and so nothing is confirmed."""

    def __init__(self, model: Path | Model | OutsideModel | None = None, weights: Path | None = None) -> None:
        if weights:
            check_weights(weights)
        loaded = model if isinstance(model, Model | OutsideModel) else load_model(model)
        if isinstance(loaded, OutsideModel):
            self.alphabet, self.log_probs, stored = BY_LETTER, loaded.log_probs, loaded.calibration()
            self.version = f"onnx/{loaded.version}"
        else:
            self.alphabet, self.log_probs = BY_SOUND, AcousticModel(loaded).log_probs
            self.version, stored = f"vetel/{loaded.version}", loaded.calibration or shipped_calibration()
        self.calibration = Calibration.of(stored) if stored else None
        self.is_uncalibrated = not stored

    def prepare(self, line: Line) -> None:
        _compiled(line, self.alphabet)

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        log_probs = self.log_probs(samples)
        if partial or self.calibration is None:
            return unexamined(_compiled(line, self.alphabet)[0].decode(log_probs), clear=partial)
        return transcript_of(listen(log_probs, line, self.alphabet), self.calibration, Bounds())


def load_model(path: Path | None) -> Model | OutsideModel:
    return OutsideModel(path) if path and path.is_dir() else Model.load(path or DEFAULT_MODEL)
