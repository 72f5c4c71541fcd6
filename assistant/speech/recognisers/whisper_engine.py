"""faster-whisper, for those with a large model. It is never given a prompt: it would copy the values in it."""

from pathlib import Path

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript, Word
from assistant.phrasebook.line import Line
from assistant.speech.sounds.finding import with_every_sound

_CLEAR = 0.8
_MOST_TOKENS = 160  # stops a model that has fallen into repeating itself


class WhisperRecogniser:
    def __init__(self, folder: Path, threads: int = 0) -> None:
        try:
            from faster_whisper import WhisperModel
        except ImportError as error:
            raise VetelError(
                "the faster-whisper engine is not installed; install Vétel with its `whisper` extra"
            ) from error
        if not (folder / "tokenizer.json").is_file():  # the library would try to download one
            raise VetelError(f"{folder}: not a faster-whisper model: it has no tokenizer.json")
        try:
            self._model = WhisperModel(str(folder), compute_type="int8", cpu_threads=threads, local_files_only=True)
        except (RuntimeError, ValueError) as error:
            raise VetelError(f"{folder}: not a faster-whisper model: {error}") from error
        self.version = f"faster-whisper/{folder.resolve().name}"

    def prepare(self, line: Line) -> None:
        if line.book.language not in self._model.supported_languages:
            raise VetelError(f"this Whisper model does not know the language {line.book.language!r}")

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        if partial:  # too slow to be worth showing
            return Transcript()
        return with_every_sound(samples, lambda clean: self._recognise(clean, line))

    def _recognise(self, samples: Samples, line: Line) -> Transcript:
        segments, _ = self._model.transcribe(
            samples,
            language=line.book.language,
            beam_size=5,
            temperature=0,
            word_timestamps=True,
            condition_on_previous_text=False,
            max_new_tokens=_MOST_TOKENS,
        )
        return Transcript(
            words=tuple(
                Word(
                    text=word.word.strip(),
                    start=float(word.start),
                    end=float(word.end),
                    clear=bool(word.probability >= _CLEAR),
                )
                for segment in segments
                for word in segment.words
                if word.word.strip()
            )
        )
