"""What the channel does to a day's talk: a turn is dropped, garbled, swapped with the next, or late."""

import re
from collections.abc import Sequence
from dataclasses import replace
from random import Random

from benchmarks.traffic.voice import Turn

_NOISE = ("krszh", "hm", "…", "zörej")
# A number, a place, or the verb before a full stop.
_TELLING = re.compile(
    r"\b\d{4,5}\b|(?<=\s)[A-ZÁÉÓÖŐÚÜŰ][\w-]+(?= (?:állomás|szolgálati|és|között))|\b[a-zá-ű]{5,}(?=\.)"
)


def garbled(turn: Turn, random: Random) -> Turn:
    found = list(_TELLING.finditer(turn.words))
    if not found:
        return replace(turn, words=random.choice(_NOISE))
    start, stop = random.choice(found).span()
    return replace(turn, words=turn.words[:start] + random.choice(_NOISE) + turn.words[stop:])


def spoil(turns: Sequence[Turn], random: Random, share: float) -> tuple[list[Turn], set[int]]:
    """Returns the turns as they are heard, and the ids of those that were lost or garbled."""
    heard, lost = list(turns), set[int]()
    for n in (n for n in range(len(turns) - 1) if random.random() < share):
        turn, slip = heard[n], random.choice(("dropped", "garbled", "swapped", "late"))
        if slip == "dropped":
            heard[n] = replace(turn, words="")
        elif slip == "garbled":
            heard[n] = garbled(turn, random)
        elif slip == "late":
            heard[n] = replace(turn, at=turn.at + random.uniform(20, 600))
        elif heard[n + 1].at - turn.at < 60:
            heard[n], heard[n + 1] = replace(turn, at=heard[n + 1].at), replace(heard[n + 1], at=turn.at)
        if slip in ("dropped", "garbled"):
            lost.add(turn.id)
    return sorted((turn for turn in heard if turn.words), key=lambda turn: turn.at), lost
