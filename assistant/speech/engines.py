"""The recogniser protocol, and the choice of an engine."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, Protocol, cast

from pydantic import Field

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.files.written import Written
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.speech.whisper import installed

EngineName = Literal["vetel", "vosk", "faster-whisper"]

# Each has its own build of OpenFst, and loading the second hangs the process.
_CLASHING = {"vetel": "vosk", "vosk": "kaldifst"}
UNCALIBRATED = "the model is not calibrated, so it confirms nothing; run `vetel calibrate`"


class Recogniser(Protocol):
    """It sees audio and the line's phrasebook, and nothing of what is expected. One thread uses it at a time."""

    version: str

    def prepare(self, line: Line) -> None:
        """Does the slow set-up for a line. Raises VetelError if the engine cannot serve it."""

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        """A `partial` result is only for showing, so it may leave out the evidence."""


class SecondStage(Protocol):
    """What a recogniser can also do when it has the second model."""

    def recognise_in_haste(self, samples: Samples, line: Line) -> Transcript:
        """Without asking the second model. What it would have been asked about stays in doubt."""

    def machine_text(self, samples: Samples) -> str:
        """Free speech as a person can read it, or "" where no text fits the sounds."""


class EngineSettings(Written):
    keywords = ("engine",)
    engine: EngineName = "vetel"
    model: Path | None = Field(None, description="A file of Vétel's, or a folder with an ONNX, Vosk or Whisper model")
    weights: Path | None = Field(None, description="A copy of Systran's faster-whisper-base, for the default engine")

    @property
    def is_own_model(self) -> bool:
        """Only such a model can learn, and is small enough to send to a worker."""
        return self.engine == "vetel" and not (self.model and self.model.is_dir())


def is_named_by(version: str, name: str) -> bool:
    """A version is `engine/model`. The name `engine/` stands for any model of that engine, and "" for any at all."""
    return name in ("", version, version.partition("/")[0] + "/")


def is_uncalibrated(recogniser: Recogniser) -> bool:
    return bool(getattr(recogniser, "is_uncalibrated", False))


def second_stage_of(recogniser: Recogniser) -> SecondStage | None:
    return cast(SecondStage, recogniser) if getattr(recogniser, "has_second_model", False) else None


def second_model_trouble(recogniser: Recogniser) -> str:
    """Why a second model that was fetched is not in use."""
    return str(getattr(recogniser, "second_model_trouble", ""))


def with_second_name(version: str, has_second_model: bool) -> str:
    """As the archive names the models that heard a transmission."""
    return f"{version}+{installed.NAME}" if has_second_model else version


def models_of(recogniser: Recogniser) -> str:
    return with_second_name(recogniser.version, bool(second_stage_of(recogniser)))


def load_recogniser(settings: EngineSettings) -> Recogniser:
    """Engines are imported here, because each takes a noticeable time to import."""
    if _CLASHING.get(settings.engine) in sys.modules:
        raise VetelError("the default engine and Vosk cannot share a process")
    if settings.engine == "vetel":
        from assistant.speech.recognisers.native import NativeRecogniser

        return NativeRecogniser(settings.model, settings.weights).with_second_model()
    if settings.model is None or not settings.model.is_dir():
        raise VetelError(f"the {settings.engine} engine needs --model with a model's folder")
    if settings.engine == "vosk":
        from assistant.speech.recognisers.vosk_engine import VoskRecogniser

        return VoskRecogniser(settings.model)
    from assistant.speech.recognisers.whisper_engine import WhisperRecogniser

    return WhisperRecogniser(settings.model)


def prepared_recogniser(engine: EngineSettings, lines: Sequence[Line]) -> Recogniser:
    recogniser = load_recogniser(engine)
    for line in lines:
        recogniser.prepare(line)
    return recogniser
