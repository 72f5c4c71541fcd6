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
from assistant.speech.engines import EngineSettings, is_uncalibrated, prepared_recogniser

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
            version, lacks_calibration = self._ask(self._setting_up)
        except _GONE as error:
            raise VetelError("the recogniser's process ended as it started; is there enough memory?") from error
        self.version: str = version
        self.is_uncalibrated: bool = lacks_calibration

    def _ask(self, question: object) -> Any:
        self._connection.send(question)
        answer = self._connection.recv()
        if isinstance(answer, Exception):
            raise answer
        return answer

    def prepare(self, line: Line) -> None:
        """The lines that it began with are prepared, and any other is at its first use."""

    def recognise(self, samples: Samples, line: Line, partial: bool = False) -> Transcript:
        question = samples, (line.id, line.texts), partial
        try:
            answer = self._ask(question)
        except _GONE:
            self._stop()
            self._start()
            answer = self._ask(question)
        return Transcript.model_validate_json(answer)


def _answer(connection: Connection) -> None:
    engine, lines = connection.recv()
    try:
        recogniser = prepared_recogniser(engine, [rebuild_line(*line) for line in lines])
    except VetelError as error:
        connection.send(error)
        return
    connection.send((recogniser.version, is_uncalibrated(recogniser)))
    while True:
        samples, line, partial = connection.recv()
        try:
            answer: object = recogniser.recognise(samples, rebuild_line(*line), partial).model_dump_json()
        except Exception:
            answer = RuntimeError(traceback.format_exc())
        connection.send(answer)


if __name__ == "__main__":
    with suppress(*_GONE):
        _answer(Connection(int(sys.argv[1])))
