"""A stretch of speech: where and when it was heard, and where a word of it could hide."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field

from assistant.audio.samples import RATE, Samples
from assistant.audio.segmenter import MAX_SECONDS
from assistant.audio.soundprint import Soundprint
from assistant.language.words import Record

# Both spoke at once; audio was lost on the way; the speech was cut off; another sound covered it; a voice gave no
# words; the recogniser failed on it; the rules did; it was heard before; the call broke off here; it came too late to
# be played to the listeners.
Mark = Literal["overlap", "gaps", "cut", "covered", "unheard", "failed", "unjudged", "copy", "broke_off", "late"]
LONG_LOSS_SECONDS = 0.5  # so long a loss stands in the transcript by itself
_LONGEST_CALL_SECONDS = 8
REACH_SECONDS = 0.4  # a word this near to a stretch would have been part of it


class Hole(Record):
    """A time in which a word may have been said and not heard. It may begin before its stretch, or end after it."""

    start: float  # seconds into the stretch
    stop: float
    cause: Mark
    # Only the sound may show it: speech stops abruptly, the line goes dead, or something faint follows loud speech.
    # Or the source stalled here in mid-speech. The words then tell whether anything can be missing.
    basis: Literal["known", "abrupt", "dead", "faint", "stalled"] = "known"


class Caller(Record):
    """Who spoke by push-to-talk."""

    account: str
    is_key: bool = Field(False, description="The account is an API key, so it may stand for several people")
    train: str = Field("", description="The one that a crew had signed on with")
    device: str = Field("", description="The name that the client gave itself")
    press: str = Field("", description="The same for all that was said while the key stayed down")

    def __str__(self) -> str:
        return f"{self.account} ({self.train})" if self.train else self.account


def holes_between(holes: Iterable[Hole], start: float, stop: float) -> tuple[Hole, ...]:
    """Those that touch this part of a stretch, counted from the part's start."""
    return tuple(
        hole.but(start=round(hole.start - start, 3), stop=round(hole.stop - start, 3))
        for hole in holes
        if hole.start <= stop + REACH_SECONDS and hole.stop >= start - REACH_SECONDS
    )


@dataclass(frozen=True)
class Stretch:
    at: float
    seconds: float
    speaker: str = ""
    channel: str = ""
    marks: tuple[Mark, ...] = ()
    id: int = 0  # of its recording, once it is archived
    holes: tuple[Hole, ...] = ()
    seams: tuple[float, ...] = ()  # seconds at which one file ended and the next began
    resolution: float | None = None  # of `at`, in seconds; None if only the order of arrival is known
    copy: bool = False  # it is other speech over again, so it is kept and not judged
    caller: Caller | None = None

    @property
    def end(self) -> float:
        return self.at + self.seconds

    @property
    def needs_recognising(self) -> bool:
        """A stop call is never a copy, so a copy that is short enough to be one is listened to as well."""
        return not self.copy or self.seconds <= _LONGEST_CALL_SECONDS

    @property
    def ran_on(self) -> bool:
        """It was cut because it went on too long without a pause."""
        return "cut" in self.marks and self.seconds > MAX_SECONDS / 2

    def with_holes(self, *holes: Hole) -> Self:
        marks = tuple(dict.fromkeys((*self.marks, *(hole.cause for hole in holes if hole.basis == "known"))))
        return replace(self, holes=self.holes + holes, marks=marks)


class SetAside(Record):
    """A stretch that gave no transmission."""

    recording: int | None  # in the archive
    at: float
    end: float
    speaker: str
    channel: str
    reason: Literal["copy", "no_words"]

    @classmethod
    def of(cls, own: Stretch) -> Self:
        where = {"at": own.at, "end": own.end, "speaker": own.speaker, "channel": own.channel}
        return cls.model_validate(where | {"recording": own.id or None, "reason": "copy" if own.copy else "no_words"})


@dataclass(frozen=True, eq=False)
class StretchAudio:
    stretch: Stretch
    samples: Samples

    @cached_property
    def sound(self) -> Soundprint:
        return Soundprint.of(self.samples)

    def but(self, **changes: Any) -> "StretchAudio":
        return StretchAudio(replace(self.stretch, **changes), self.samples)

    def part(self, start: float, stop: float) -> "StretchAudio":
        """Between these seconds."""
        whole, samples = self.stretch, self.samples[round(start * RATE) : round(stop * RATE)]
        causes = {hole.cause for hole in whole.holes if hole.basis == "known"}
        stretch = replace(
            whole,
            at=whole.at + start,
            seconds=len(samples) / RATE,
            marks=tuple(mark for mark in whole.marks if mark not in causes),
            holes=(),
            seams=tuple(seam - start for seam in whole.seams if start < seam < stop),
        )
        return StretchAudio(stretch.with_holes(*holes_between(whole.holes, start, stop)), samples)
