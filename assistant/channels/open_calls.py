"""Notes on disk which calls are being heard, so that the next start can tell that it has cut them off."""

import uuid
from contextlib import suppress
from pathlib import Path


class OpenCalls:
    """An empty file for each connection. A full disk is reported by the archive, so errors are passed over here."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def take_interrupted(self) -> int:
        """How many calls the last run left open. Two sides are one call."""
        left = list(self._folder.glob("*.call"))
        for path in left:
            self.end(path)
        return len({path.name.partition(".")[0] for path in left})

    def begin(self, call: str) -> Path:
        path = self._folder / f"{call}.{uuid.uuid4().hex[:8]}.call"
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            path.touch()
        return path

    def end(self, path: Path) -> None:
        with suppress(OSError):
            path.unlink()
