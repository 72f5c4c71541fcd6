"""Limits sign-in attempts, by address and by name."""

import time

WINDOW_SECONDS = 300
PER_NAME_AND_ADDRESS, PER_ADDRESS, PER_NAME = 5, 20, 50  # one stranger must not be able to lock a dispatcher out


class Attempts:
    def __init__(self) -> None:
        self._failures: list[tuple[float, str, str]] = []

    def admit(self, name: str, address: str) -> bool:
        """An admitted attempt counts as a failure until `forgive` says otherwise, so parallel guesses gain nothing."""
        now = time.monotonic()
        self._failures = [failure for failure in self._failures if now - failure[0] < WINDOW_SECONDS]
        names = [where for _, who, where in self._failures if who == name]
        from_address = sum(where == address for _, _, where in self._failures)
        if names.count(address) >= PER_NAME_AND_ADDRESS or from_address >= PER_ADDRESS or len(names) >= PER_NAME:
            return False
        self._failures.append((now, name, address))
        return True

    def forgive(self, name: str, address: str) -> None:
        self._failures = [failure for failure in self._failures if failure[1:] != (name, address)]
