"""The dispatchers' screens that are open."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

AWAKE_SECONDS = 15


@dataclass(eq=False)
class OpenScreen:
    """A locked phone keeps its socket for a while. So a client that says it is awake must go on saying so."""

    line: str
    counts_until: float = math.inf

    def note_awake(self) -> None:
        self.counts_until = time.monotonic() + AWAKE_SECONDS


class OpenScreens:
    def __init__(self) -> None:
        self._open: set[OpenScreen] = set()

    @contextmanager
    def showing(self, screen: OpenScreen) -> Iterator[None]:
        self._open.add(screen)
        try:
            yield
        finally:
            self._open.discard(screen)

    def any_shows(self, line: str) -> bool:
        return any(screen.line == line and screen.counts_until > time.monotonic() for screen in self._open)
