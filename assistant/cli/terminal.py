"""Writing to a terminal: colour where there is one, progress, and users' text kept from acting as control codes."""

import os
import re
import sys
import time
from typing import Self

_COLOURS = {"good": "32", "notice": "36", "warning": "33", "critical": "1;31", "emergency": "1;37;41", "dim": "2"}
_BAR = 24


def plain(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", text)


def paint(text: str, style: str) -> str:
    return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if sys.stdout.isatty() and "NO_COLOR" not in os.environ else text


def complain(problem: object) -> None:
    print(f"vetel: {plain(str(problem))}", file=sys.stderr)


class ProgressBar:
    """On standard error. It shows only once the work has lasted a moment; in a log, a line now and then."""

    def __init__(self, label: str) -> None:
        self.label, self._live = plain(label), sys.stderr.isatty()
        self._next, self._shown = time.monotonic() + (0.5 if self._live else 3), False

    def named(self, label: str) -> Self:
        self.label = plain(label)
        return self

    def __call__(self, done: float, total: float) -> None:
        if time.monotonic() < self._next:
            return
        self._next, self._shown = time.monotonic() + (0.2 if self._live else 10), True
        share = min(1, done / total) if total else None
        bar = f"{done:.0f} s" if share is None else f"[{'#' * round(share * _BAR):<{_BAR}}] {share:4.0%}"
        print(
            f"\r\x1b[K{self.label} {bar}" if self._live else f"{self.label} {bar}\n",
            end="",
            file=sys.stderr,
            flush=True,
        )

    def clear(self) -> None:
        if self._shown and self._live:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def agrees(question: str) -> bool:
    """A script is not asked, and goes ahead."""
    if not (sys.stdin and sys.stdin.isatty()):
        return True
    print(f"{plain(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes", "i", "igen")
