"""Vétel's own Hungarian recogniser: encoder, head, graph, evidence, calibration, second opinions."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Self

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.speech.acoustic.alphabet import BY_LETTER, BY_SOUND, Alphabet
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.speech.acoustic.outside import OutsideModel
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.acoustic.weights import check_weights
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.confidence.doubts import Bounds, Doubts, doubts_in, transcript_with, unexamined
from assistant.speech.confidence.evidence import Evidence, Examiner
from assistant.speech.decoding.decoder import Decoder
from assistant.speech.decoding.order import WordOrder
from assistant.speech.decoding.vocabulary import NUMBER, Vocabulary
from assistant.speech.recognisers.ears import Ear, heard_by_the_better
from assistant.speech.second import mixing
from assistant.speech.second.listeners import AtOtherSpeeds, SecondListener, WhispersDecoder
from assistant.speech.second.machine_text import machine_text
from assistant.speech.second.overruling import overruled
from assistant.speech.sounds import finding
from assistant.speech.whisper.installed import is_fetched, whisper_folder
from assistant.speech.whisper.network import whisper_in


@lru_cache(maxsize=256)
def _compiled(line: Line, alphabet: Alphabet) -> tuple[Decoder, Examiner]:
    if not line.lexicon.hungarian:
        raise VetelError(f"the default engine hears only Hungarian; {line.id} needs --engine vosk and a --model")
    vocabulary = Vocabulary.of(line, alphabet)
    order = WordOrder(vocabulary.followers, vocabulary.meanings)
    return Decoder(vocabulary, order), Examiner(line, vocabulary, order)


def examiner_of(line: Line, alphabet: Alphabet = BY_SOUND) -> Examiner:
    return _compiled(line, alphabet)[1]


def listen(log_probs: Matrix, line: Line, alphabet: Alphabet = BY_SOUND) -> Evidence:
    decoder, examiner = _compiled(line, alphabet)
    return examiner.examine(decoder.decode(log_probs), log_probs)


def _calls_a_stop(line: Line, transcript: Transcript) -> bool:
    return any(statement.bids_a_stop for statement in line.reader.read_words(transcript.words))


class NativeRecogniser:
    """With no calibration, as an outside model has at first, no word is clear, and so nothing is confirmed."""

    def __init__(self, model: Path | Model | OutsideModel | None = None, weights: Path | None = None) -> None:
        if weights:
            check_weights(weights)
        loaded = model if isinstance(model, Model | OutsideModel) else load_model(model)
        if isinstance(loaded, OutsideModel):
            self.alphabet, self.version, stored = BY_LETTER, f"onnx/{loaded.version}", loaded.calibration()
            self._own = Ear(loaded.log_probs, Calibration.of(stored) if stored else None)
        else:
            self.alphabet, self.version, self._own = BY_SOUND, f"vetel/{loaded.version}", Ear.of(loaded)
        self._for_strangers = Ear.of(Model.load()) if isinstance(loaded, Model) and loaded.is_learnt else None
        self.log_probs, self.calibration = self._own
        self.is_uncalibrated = self.calibration is None
        self._second_listener: WhispersDecoder | None = None
        self.second_model_trouble = ""

    @property
    def has_second_model(self) -> bool:
        return self._second_listener is not None

    def with_second_model(self) -> Self:
        """If it has been fetched. Without it Vétel still listens, so one that is damaged is only told of."""
        try:
            if is_fetched():
                self._second_listener = WhispersDecoder(whisper_in(whisper_folder()))
        except VetelError as error:
            self.second_model_trouble = str(error)
        return self

    def prepare(self, line: Line) -> None:
        _compiled(line, self.alphabet)
        finding.prepare()

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        if partial:
            return unexamined(_compiled(line, self.alphabet)[0].decode(self.log_probs(samples)), clear=True)
        return finding.with_every_sound(samples, lambda clean: self._recognise(clean, line, in_haste=False))

    def recognise_in_haste(self, samples: Samples, line: Line) -> Transcript:
        return finding.with_every_sound(samples, lambda clean: self._recognise(clean, line, in_haste=True))

    def machine_text(self, samples: Samples) -> str:
        if self._second_listener is None:
            return ""
        _, log_probs = heard_by_the_better(self._own, self._for_strangers, samples)
        return machine_text(self._second_listener.whisper, samples, log_probs, self.alphabet)

    def _recognise(self, samples: Samples, line: Line, in_haste: bool) -> Transcript:
        """No second opinion takes a stop call back, and one that has no number to settle waits for none."""
        ear, log_probs = heard_by_the_better(self._own, self._for_strangers, samples)
        if ear.calibration is None:
            return unexamined(_compiled(line, self.alphabet)[0].decode(log_probs), clear=False)
        first = doubts_in(listen(log_probs, line, self.alphabet), ear.calibration)
        transcript = transcript_with(first, Bounds())
        is_a_stop_call = _calls_a_stop(line, transcript)
        if is_a_stop_call and all(word.entry.group != NUMBER for word in first.decoded):
            return transcript
        if (doubts := self._with_opinions(ear, samples, first, in_haste)) is first:
            return transcript
        final = transcript_with(overruled(doubts, log_probs, examiner_of(line, self.alphabet).slots_in), Bounds())
        return transcript if is_a_stop_call and not _calls_a_stop(line, final) else final

    def _listeners(self, ear: Ear) -> Iterator[SecondListener]:
        if self.alphabet is BY_SOUND:  # an outside model is too slow to run three times
            yield AtOtherSpeeds(ear.log_probs)
        if self._second_listener:
            yield self._second_listener

    def _with_opinions(self, ear: Ear, samples: Samples, doubts: Doubts, in_haste: bool) -> Doubts:
        rivals = mixing.worth_asking(doubts)
        for listener in self._listeners(ear):
            if not mixing.is_asked(listener, doubts, rivals):
                continue
            if in_haste and listener is self._second_listener:
                return mixing.left_open(doubts, listener, rivals)
            opinion = listener.opinion(samples, doubts.decoded, rivals)
            doubts = mixing.mixed(doubts, opinion, mixing.shipped_mixes()[listener.name])
        return doubts


def load_model(path: Path | None) -> Model | OutsideModel:
    return OutsideModel(path) if path and path.is_dir() else Model.load(path or DEFAULT_MODEL)
