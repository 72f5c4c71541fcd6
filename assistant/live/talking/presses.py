"""The presses that are going on, and those that a client may still ask after."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Hashable
from typing import Any

from assistant.errors import VetelError
from assistant.live.talking.press import Press

REMEMBERED_SECONDS = 600
MOST_PRESSES = 5000
MOST_OPEN_OF_AN_ACCOUNT = 500
_POLL_SECONDS = 0.1


class Presses:
    def __init__(self, spawn: Callable[[Coroutine[Any, Any, None]], None]) -> None:
        self._spawn = spawn
        self._known: dict[Hashable, Press] = {}
        self._watched: set[Press] = set()

    def find(self, key: Hashable) -> Press | None:
        return self._known.get(key)

    def add(self, press: Press, key: Hashable = None) -> None:
        """One with no key cannot be resumed."""
        account = press.talker.caller.account
        if sum(own.talker.caller.account == account for own in self._watched) >= MOST_OPEN_OF_AN_ACCOUNT:
            raise VetelError(f"an account may have {MOST_OPEN_OF_AN_ACCOUNT} presses open at once")
        if key is not None:
            self._known[key] = press
            self._forget_the_old()
        self._watched.add(press)
        self._spawn(self._watch(press, key))

    def _forget_the_old(self) -> None:
        for key, press in list(self._known.items()):
            if len(self._known) <= MOST_PRESSES and time.monotonic() - press.last_frame < REMEMBERED_SECONDS:
                return
            if press.is_released:
                del self._known[key]

    async def _watch(self, press: Press, key: Hashable) -> None:
        while not press.is_released and time.monotonic() - press.last_frame < REMEMBERED_SECONDS:
            await asyncio.sleep(_POLL_SECONDS)
            await press.notice_stall()
        if not press.is_released:  # it is given up, so whatever still comes of it begins anew
            self._known.pop(key, None)
            press.release()
        self._watched.discard(press)

    def break_off_all(self) -> None:
        for press in self._watched:
            press.break_off()
