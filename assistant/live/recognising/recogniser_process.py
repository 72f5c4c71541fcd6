"""A recogniser in a process of its own. In a thread it would share Python's lock with the arriving audio."""

import socket
import subprocess
import sys
import traceback
import weakref
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from assistant.audio.samples import Samples
from assistant.errors import VetelError
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line
from assistant.phrasebook.loader import rebuild_line
from assistant.speech.engines import (
    EngineSettings,
    is_uncalibrated,
    prepared_recogniser,
    second_model_trouble,
    second_stage_of,
)

_GONE = (EOFError, OSError)


def _end(process: subprocess.Popen[bytes], connection: Connection) -> None:
    connection.close()
    process.kill()
    process.wait()


class RecogniserProcess:
    """The process ends with this object, or with the server, however that ends. If it dies, another is started."""

    def __init__(self, engine: EngineSettings, lines: Sequence[Line]) -> None:
        self._setting_up = engine, [(line.id, line.texts) for line in lines]
        self._start()

    def _start(self) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            command = [sys.executable, "-m", __name__, str(theirs.fileno())]
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=sys.__stderr__,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )
        self._connection = Connection(ours.detach())
        self._stop = weakref.finalize(self, _end, process, self._connection)
        try:
            version, lacks_calibration, has_second_model, trouble = self._ask(self._setting_up)
        except _GONE as error:
            raise VetelError("the recogniser's process ended as it started; is there enough memory?") from error
        self.version: str = version
        self.is_uncalibrated: bool = lacks_calibration
        self.has_second_model: bool = has_second_model
        self.second_model_trouble: str = trouble

    def _ask(self, question: object) -> Any:
        self._connection.send(question)
        answer = self._connection.recv()
        if isinstance(answer, Exception):
            raise answer
        return answer

    def prepare(self, line: Line) -> None:
        """The lines that it began with are prepared, and any other is at its first use."""

    def _call(self, method: str, *arguments: object) -> Any:
        """A line travels as a tuple of its name and its texts."""
        question = method, [(own.id, own.texts) if isinstance(own, Line) else own for own in arguments]
        try:
            return self._ask(question)
        except _GONE:
            self._stop()
            self._start()
            return self._ask(question)

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        return Transcript.model_validate_json(self._call("recognise", samples, line, partial))

    def recognise_in_haste(self, samples: Samples, line: Line) -> Transcript:
        return Transcript.model_validate_json(self._call("recognise_in_haste", samples, line))

    def machine_text(self, samples: Samples) -> str:
        return str(self._call("machine_text", samples))


def _answer(connection: Connection) -> None:
    engine, lines = connection.recv()
    try:
        recogniser = prepared_recogniser(engine, [rebuild_line(*line) for line in lines])
    except VetelError as error:
        connection.send(error)
        return
    second = bool(second_stage_of(recogniser)), second_model_trouble(recogniser)
    connection.send((recogniser.version, is_uncalibrated(recogniser), *second))
    while True:
        method, arguments = connection.recv()
        try:
            found = getattr(recogniser, method)(*(rebuild_line(*a) if isinstance(a, tuple) else a for a in arguments))
            answer: object = found.model_dump_json() if isinstance(found, Transcript) else found
        except Exception:
            answer = RuntimeError(traceback.format_exc())
        connection.send(answer)


if __name__ == "__main__":
    with suppress(*_GONE):
        _answer(Connection(int(sys.argv[1])))
