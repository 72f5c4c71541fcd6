"""The models that a railway has learnt, which of them is in use, and what was measured. They lie in the data folder."""

import json
import time
from pathlib import Path
from typing import TypeVar

from pydantic import Field

from assistant.errors import CodedError, DiskError
from assistant.files.durable import write_durably
from assistant.language.words import Record
from assistant.learning.trial import Trial
from assistant.speech.acoustic.model import Model
from assistant.speech.engines import EngineSettings

FORMAT = 1
FOLDER = "models"
_KEPT = 5  # learnt models, besides the one in use


class _ShelfFile(Record):
    format: int = FORMAT
    at: float = Field(default_factory=time.time)


class Lesson(_ShelfFile):
    """One run of learning."""

    version: str  # of the new model; "" if it was not kept
    objection: str  # why not
    before: Trial
    after: Trial
    seconds: dict[str, float]  # of speech that it learnt from, by source


class Measurement(_ShelfFile):
    trial: Trial


class _ChoiceFile(_ShelfFile):
    version: str
    by: str


_S = TypeVar("_S", bound=_ShelfFile)


class Shelf:
    """The version "" is the model that the server was started with."""

    def __init__(self, data: Path) -> None:
        self.folder = data / FOLDER

    def _read(self, path: Path, kind: type[_S]) -> _S | None:
        try:
            stored = json.loads(path.read_bytes())
            if stored["format"] > FORMAT:
                raise CodedError("format_too_new", format=stored["format"]).at(path)
            return kind.model_validate(stored)
        except FileNotFoundError:
            return None
        except (ValueError, KeyError, TypeError, RecursionError, OSError) as error:
            raise CodedError("file_damaged").at(path) from error

    def _write(self, name: str, content: bytes) -> None:
        try:
            write_durably(self.folder / name, content)
        except OSError as error:
            raise DiskError(error.strerror) from error

    def _store(self, name: str, record: _ShelfFile) -> None:
        self._write(f"{name}.json", record.model_dump_json().encode())

    def lessons(self) -> list[Lesson]:
        """Those whose model was kept, the newest first."""
        found = (self._read(path.with_suffix(".json"), Lesson) for path in self.folder.glob("*.npz"))
        return sorted(filter(None, found), key=lambda lesson: -lesson.at)

    def last_lesson(self) -> Lesson | None:
        return self._read(self.folder / "last-lesson.json", Lesson)

    def keep(self, lesson: Lesson, model: Model | None) -> None:
        """The report is written after its model, and shows that the model is whole."""
        if model:
            self._write(f"{lesson.version}.npz", model.packed())
            self._store(lesson.version, lesson)
        self._store("last-lesson", lesson)
        for old in [lesson for lesson in self.lessons() if lesson.version != self.in_use()][_KEPT:]:
            for path in self.folder.glob(f"{old.version}.*"):
                path.unlink()

    def in_use(self) -> str:
        choice = self._read(self.folder / "in-use.json", _ChoiceFile)
        return choice.version if choice else ""

    def engine(self, base: EngineSettings, version: str) -> EngineSettings:
        if not version:
            return base
        if version not in [lesson.version for lesson in self.lessons()]:
            raise CodedError("no_such_model", "version", version=version)
        if not base.is_own_model:
            raise CodedError("outside_model_set", "version")
        return EngineSettings(model=self.folder / f"{version}.npz")

    def engine_in_use(self, base: EngineSettings) -> EngineSettings:
        return self.engine(base, self.in_use() if base.is_own_model else "")

    def choose(self, version: str, by: str) -> None:
        self._store("in-use", _ChoiceFile(version=version, by=by))

    def measurement(self) -> Measurement | None:
        return self._read(self.folder / "measurement.json", Measurement)

    def keep_measurement(self, trial: Trial) -> None:
        self._store("measurement", Measurement(trial=trial))
