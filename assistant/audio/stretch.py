"""Where and when a stretch of speech was heard."""

from dataclasses import dataclass
from typing import Literal

# Both parties spoke at once; audio was lost on the way; the channel stayed open; the recogniser failed on it.
Mark = Literal["overlap", "gaps", "cut", "failed"]
OVERLAP_SECONDS = 1.0  # stretches carry a little silence at each end, so less is no real overlap


@dataclass(frozen=True)
class Stretch:
    at: float
    seconds: float
    speaker: str = ""
    channel: str = ""
    marks: tuple[Mark, ...] = ()
    id: int = 0  # of its recording, once it is archived


def marks_of(overlap: bool = False, gaps: bool = False, cut: bool = False) -> tuple[Mark, ...]:
    flags: dict[Mark, bool] = {"overlap": overlap, "gaps": gaps, "cut": cut}
    return tuple(mark for mark, flag in flags.items() if flag)
