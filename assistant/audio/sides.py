"""One source's audio cut into stretches of speech, with each side kept apart and freed of the others' echo.

Files and live channels both go through this. Sides are never mixed down, for that can cancel a voice.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from assistant.audio import holes
from assistant.audio.copies import apart_from, echo_of
from assistant.audio.samples import RATE, Samples, has_sound, silence
from assistant.audio.segmenter import FRAME, MAX_SECONDS, RawStretch, Segmenter
from assistant.audio.soundprint import FRAMES_A_SECOND
from assistant.audio.stretch import LONG_LOSS_SECONDS, REACH_SECONDS, Caller, Hole, Stretch, StretchAudio

_LONGEST_STAND_IN = 5  # seconds of silence that are kept for a long loss
_ECHO_PAST_THE_END = 0.2  # seconds; the silence around two stretches makes up the rest of an echo's delay
_SAME_WAVE = 0.85  # correlation
_WEAKER = 4.0  # power ratio, 6 dB
# Why a source gives no more for now. One that has stalled may be in mid-word, and one that broke off probably is.
Halt = Literal["ended", "stalled", "broke_off"]


def _without_crosstalk(block: Samples) -> Samples:
    """Takes out of each of two sides the weaker, undelayed copy of the other, which leaves its own voice clean."""
    cleaned = block.copy()
    frames = cleaned[: len(block) // FRAME * FRAME].reshape(-1, FRAME, 2)
    left, right = np.square(frames).mean(axis=1).T
    shared = (frames[..., 0] * frames[..., 1]).mean(axis=1)
    alike = np.square(shared) > _SAME_WAVE**2 * left * right
    for weak, (own, other) in enumerate(((left, right), (right, left))):
        leaks = alike & (other > _WEAKER * own)
        frames[leaks, :, weak] -= frames[leaks, :, 1 - weak] * (shared[leaks] / other[leaks])[:, None]
    return cleaned


class _Neighbour(NamedTuple):
    """What another side said meanwhile."""

    speech: StretchAudio
    in_step: bool  # the two times can be compared
    wins_a_tie: bool  # it is the original if nothing else tells


@dataclass(eq=False)
class Side:
    speaker: str
    segmenter: Segmenter = field(default_factory=Segmenter)
    ended: deque[RawStretch] = field(default_factory=deque)  # and not yet given out
    recent: deque[StretchAudio] = field(default_factory=deque)
    cut_at: float | None = None
    stalled_at: float | None = None


class Sides:
    def __init__(self, speakers: Sequence[str], channel: str, others: Callable[[], Iterable["Sides"]] = tuple) -> None:
        """`others` gives the other sources of the same conversation."""
        self.sides, self.channel, self._others = [Side(speaker) for speaker in speakers], channel, others
        self.origin = 0.0  # the time of the first sample
        self.resolution: float | None = 0  # of that time, as in `Stretch`
        self.caller: Caller | None = None
        self._fed = 0
        self._losses: deque[tuple[float, float]] = deque(maxlen=2_000)
        self._seams: deque[float] = deque(maxlen=100)

    @property
    def seconds(self) -> float:
        return self._fed / RATE

    @property
    def speaking(self) -> Side | None:
        """The loudest side whose speech has not ended."""
        speaking = (side for side in self.sides if side.segmenter.speaking_since is not None)
        return max(speaking, key=lambda side: side.segmenter.peak_db, default=None)

    @property
    def speaking_since(self) -> float | None:
        starts = (side.segmenter.speaking_since for side in self.sides)
        return min((self.origin + start for start in starts if start is not None), default=None)

    def so_far(self) -> StretchAudio | None:
        """The loudest speech that has not ended, or else a first moment that may yet prove to be speech."""
        if side := self.speaking:
            return self._speech(side, side.segmenter.speaking_since or 0, side.segmenter.so_far())
        first = self.sides[0].segmenter.undecided()
        return self._speech(self.sides[0], 0, first) if has_sound(first) else None

    def pull_back(self, seconds: float) -> None:
        """The source has run ahead of the clock, so all that it has given was spoken so much earlier."""
        self.origin -= seconds
        for side in self.sides:
            side.recent = deque(speech.but(at=speech.stretch.at - seconds) for speech in side.recent)

    def mark_seam(self) -> None:
        """One file has ended here, and the next begins."""
        self._seams.append(self.seconds)

    def mark_stall(self) -> None:
        """Speech that begins right here may have begun before."""
        for side in self.sides:
            side.stalled_at = self.seconds

    def lose(self, start: float, stop: float) -> list[StretchAudio]:
        """Audio is missing between these seconds of the source."""
        self._losses.append((start, stop))
        return [self._stand_in(start, stop - start)] if stop - start >= LONG_LOSS_SECONDS else []

    def _stand_in(self, start: float, lost: float) -> StretchAudio:
        seconds = min(lost, _LONGEST_STAND_IN)
        stretch = Stretch(self.origin + start, seconds, channel=self.channel)
        return StretchAudio(stretch.with_holes(Hole(start=0, stop=round(lost, 3), cause="gaps")), silence(seconds))

    def feed(self, block: Samples) -> list[StretchAudio]:
        """`block` is (sample, side). Returns the speech that has ended, in the order that it ended."""
        self._fed += len(block)
        for side, samples in zip(
            self.sides, (_without_crosstalk(block) if len(self.sides) == 2 else block).T, strict=True
        ):
            side.ended += side.segmenter.feed(samples)
        return self._give_out()

    def flush(self, halt: Halt = "ended") -> list[StretchAudio]:
        """The source has ended or paused, so speech in progress is given out as it is."""
        for side in self.sides:
            side.ended += side.segmenter.flush()
        return self._give_out(halt)

    def break_off(self) -> list[StretchAudio]:
        """A call has ended with its key still down. What may have followed is lost, and stands by itself, last."""
        self._losses.append((self.seconds, self.seconds + LONG_LOSS_SECONDS))
        loss = self._stand_in(self.seconds, LONG_LOSS_SECONDS)
        marks, speaker = (*loss.stretch.marks, "broke_off"), self.sides[0].speaker
        return [*self.flush("broke_off"), loss.but(marks=marks, speaker=speaker, caller=self.caller)]

    def _give_out(self, halt: Halt | None = None) -> list[StretchAudio]:
        found: list[StretchAudio] = []
        while waiting := [side for side in self.sides if side.ended]:
            side = min(waiting, key=lambda side: side.ended[0].end)
            found += self._own_speech(side, self._described(side, side.ended.popleft(), halt))
        horizon = self.origin + self.seconds - MAX_SECONDS - 1
        for side in self.sides:
            while side.recent and side.recent[0].stretch.end < horizon:
                side.recent.popleft()
        return sorted(found, key=lambda speech: speech.stretch.end)

    def _speech(self, side: Side, start: float, samples: Samples) -> StretchAudio:
        at, seconds = self.origin + start, len(samples) / RATE
        stretch = Stretch(at, seconds, side.speaker, self.channel, resolution=self.resolution, caller=self.caller)
        return StretchAudio(stretch, samples)

    def _cuts(self, side: Side, raw: RawStretch, halt: Halt | None) -> list[Hole]:
        """Where it begins or ends in what may be the middle of a word."""
        start, end = Hole(start=0, stop=0, cause="cut"), Hole(start=raw.seconds, stop=raw.seconds, cause="cut")
        found = []
        if side.cut_at is not None and raw.start - side.cut_at < REACH_SECONDS:
            found.append(start)
        elif side.stalled_at is not None and raw.start - side.stalled_at < REACH_SECONDS:
            found.append(start.but(basis="stalled"))
        is_amid_speech = halt not in (None, "ended") and self.seconds - raw.end < REACH_SECONDS
        at_the_edge = halt and self.seconds - raw.end < 2 * FRAME / RATE
        if raw.cut:
            found.append(end)
        elif at_the_edge and (halt == "broke_off" or holes.ends_in_mid_word(raw.samples)):
            found.append(end.but(basis="abrupt"))
        elif is_amid_speech and halt == "stalled":
            found.append(end.but(basis="stalled"))
        side.cut_at = raw.end if raw.cut else None
        side.stalled_at = self.seconds if is_amid_speech else None
        return found

    def _described(self, side: Side, raw: RawStretch, halt: Halt | None) -> StretchAudio:
        near = (loss for loss in self._losses if raw.start - REACH_SECONDS < loss[1])
        losses = [(a - raw.start, b - raw.start) for a, b in near if a < raw.end + REACH_SECONDS]
        found = [*holes.lost_words(losses), *holes.dropouts(raw.samples), *self._cuts(side, raw, halt)]
        if raw.faint:
            found.append(Hole(start=0, stop=round(raw.seconds, 3), cause="unheard", basis="faint"))
        stretch = replace(
            self._speech(side, raw.start, raw.samples).stretch,
            marks=("gaps",) if any(b > 0 and a < raw.seconds for a, b in losses) else (),
            seams=tuple(round(seam - raw.start, 3) for seam in self._seams if raw.start < seam < raw.end),
        )
        return StretchAudio(stretch.with_holes(*found), raw.samples)

    def _all_speech(self, side: Side) -> Iterator[StretchAudio]:
        yield from side.recent
        yield from (self._speech(side, raw.start, raw.samples) for raw in side.ended)
        if (since := side.segmenter.speaking_since) is not None:
            yield self._speech(side, since, side.segmenter.so_far())

    def _beside(self, side: Side, own: Stretch) -> Iterator[_Neighbour]:
        for source in self, *self._others():
            for other in (other for other in source.sides if other is not side):
                for speech in source._all_speech(other):
                    in_step = source is self or None not in (own.resolution, speech.stretch.resolution)
                    first = source is self and self.sides.index(other) < self.sides.index(side)
                    if speech.stretch.at < own.end and own.at < speech.stretch.end + _ECHO_PAST_THE_END:
                        yield _Neighbour(speech, in_step, first or speech in other.recent)

    def _own_speech(self, side: Side, speech: StretchAudio) -> Iterator[StretchAudio]:
        beside = list(self._beside(side, speech.stretch))
        echoes = [
            echo_of(speech.sound, other.sound, _frames_later(speech, other) if in_step else None, wins_a_tie)
            for other, in_step, wins_a_tie in beside
        ]
        for part in apart_from(speech, np.any(echoes, axis=0)) if echoes else [speech]:
            if part.stretch.copy:
                yield part
                continue
            if len(self.sides) > 1 or any(self._others()):
                side.recent.append(part)
            found = [hole for other, in_step, _ in beside if in_step for hole in _talked_over(part, speech, other)]
            yield StretchAudio(part.stretch.with_holes(*found), part.samples) if found else part


def _frames_later(own: StretchAudio, other: StretchAudio) -> int:
    return round((own.stretch.at - other.stretch.at) * FRAMES_A_SECOND)


def _talked_over(part: StretchAudio, whole: StretchAudio, other: StretchAudio) -> Iterator[Hole]:
    others_voice = other.sound.loud & ~echo_of(other.sound, whole.sound, _frames_later(other, whole), yields=True)
    return holes.talked_over(part.sound, other.sound, others_voice, _frames_later(part, other))
