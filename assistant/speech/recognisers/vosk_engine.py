"""Any Vosk model, with a grammar made from the phrasebook. Its word confidences are the evidence."""

import json
import logging
from functools import lru_cache
from pathlib import Path

import vosk

from assistant.audio.samples import RATE, Samples, to_pcm
from assistant.errors import VetelError
from assistant.language.words import Transcript, Word
from assistant.phrasebook.line import Line
from assistant.speech.recognisers.phrases import phrases_of
from assistant.speech.sounds.finding import with_every_sound

_log = logging.getLogger(__name__)
UNKNOWN = "[unk]"
_CLEAR = 0.95
_CHUNK_BYTES = RATE // 5 * 2


class _VoskDecoder:
    """Vosk's streaming decoder, kept between transmissions because compiling its grammar is slow."""

    def __init__(self, model: vosk.Model, *grammar: str) -> None:
        self._decoder = vosk.KaldiRecognizer(model, RATE, *grammar)
        self._decoder.SetWords(True)
        self._seconds = 0.0  # its clock runs on from one use to the next

    def words(self, pcm: bytes) -> list[Word]:
        chunks = (pcm[at : at + _CHUNK_BYTES] for at in range(0, len(pcm), _CHUNK_BYTES))
        results = [
            *(self._decoder.Result() for chunk in chunks if self._decoder.AcceptWaveform(chunk)),
            self._decoder.FinalResult(),
        ]
        began, self._seconds = self._seconds, self._seconds + len(pcm) / 2 / RATE
        return [
            Word(
                text=found["word"],
                start=round(found["start"] - began, 2),
                end=round(found["end"] - began, 2),
                sounded_out=found["word"] == UNKNOWN,
                clear=found["conf"] >= _CLEAR or found["word"] == UNKNOWN,
            )
            for result in results
            for found in json.loads(result).get("result", ())
        ]


def _heard_too(word: Word, others: list[Word]) -> bool:
    return word.sounded_out or word.text in "".join(o.text for o in others if o.start < word.end and word.start < o.end)


class VoskRecogniser:
    def __init__(self, folder: Path) -> None:
        vosk.SetLogLevel(-2)
        try:
            self._model = vosk.Model(str(folder))
        except Exception as error:  # the library raises nothing narrower
            raise VetelError(f"{folder}: not a Vosk model") from error
        # A model with a static graph ignores a grammar, and says so only in its log.
        self._takes_grammar = any(folder.glob("**/HCLr.fst")) and any(folder.glob("**/Gr.fst"))
        self._decoders = lru_cache(maxsize=16)(self._compile)
        self.version = f"vosk/{folder.resolve().name}"

    def missing_words(self, line: Line) -> list[str]:
        """The model drops these from the grammar, so it can never hear them."""
        words = {word for phrase in phrases_of(line) for word in phrase.split()}
        return sorted(word for word in words if self._model.vosk_model_find_word(word) < 0)

    def _compile(self, line: Line) -> tuple[_VoskDecoder, _VoskDecoder | None]:
        missing = set(self.missing_words(line))
        if missing:
            _log.warning("the Vosk model lacks these words of %s: %s", line.id, ", ".join(sorted(missing)))
        phrases = [phrase for phrase in phrases_of(line) if missing.isdisjoint(phrase.split())]
        if not phrases:
            raise VetelError(f"the Vosk model knows no word of {line.id}; is it of the same language?")
        free = _VoskDecoder(self._model)
        if not self._takes_grammar:
            _log.warning("this Vosk model has a static graph, so it cannot take the phrasebook as a grammar")
            return free, None
        return _VoskDecoder(self._model, json.dumps([*phrases, UNKNOWN], ensure_ascii=False)), free

    def prepare(self, line: Line) -> None:
        self._decoders(line)

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        if partial:
            return self._recognise(samples, line, partial=True)
        return with_every_sound(samples, lambda clean: self._recognise(clean, line, partial=False))

    def _recognise(self, samples: Samples, line: Line, partial: bool) -> Transcript:
        """A grammar forces wrong words at full confidence, so a word is clear only if a run without it agrees."""
        pcm, (first, second) = to_pcm(samples), self._decoders(line)
        words = first.words(pcm)
        if second and not partial:
            unforced = second.words(pcm)
            words = [word.but(clear=word.clear and _heard_too(word, unforced)) for word in words]
        return Transcript(words=tuple(words))
