"""Recorded calls as a source of speech. Calls that follow each other go through one playback, as one stream."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from assistant.audio.decoding import Loss
from assistant.audio.holes import SHORTEST_WORD_SECONDS
from assistant.audio.recording import CutShort
from assistant.audio.samples import RATE, has_sound
from assistant.audio.sides import Sides
from assistant.audio.stretch import LONG_LOSS_SECONDS, StretchAudio
from assistant.audio.voices import voices_in
from assistant.errors import VetelError
from assistant.inputs.calls import LEGS, Call
from assistant.inputs.radios import by_radio
from assistant.inputs.stamps import RecordingStart
from assistant.phrasebook.line import CREW, DISPATCHER

Progress = Callable[[float, float], None]  # seconds done, and seconds in all (0 if unknown)
_UNSETTLED = RATE // 5  # samples at the end of a growing file, where half a frame may have been written
_MOST_NOTES = 5  # of damage in one call


@dataclass(frozen=True)
class Naming:
    """What to call the conversation and its parties."""

    channel: str = ""
    speaker: str = ""  # where the recording does not tell
    callers: Mapping[str, str] = field(default_factory=dict)  # a radio ID or a leg, to its party


DISPATCHER_OUT = dict(zip(LEGS, (DISPATCHER, CREW), strict=True))  # a guess, which the words then bear out or swap


def _speakers(call: Call, naming: Naming, growing: bool) -> dict[int, str]:
    """By channel. Of two parties, the dispatcher comes first."""
    if call.has_legs:
        legs = [leg for leg, own in zip(LEGS, call.recordings, strict=True) for _ in range(own.channels)]
        return {channel: naming.callers.get(leg, f"leg {leg}") for channel, leg in enumerate(legs)}
    if call.channels == 1:
        return {0: naming.speaker}
    try:
        voices = voices_in(call.blocks(whole=False), call.channels)
    except CutShort:
        return dict.fromkeys(range(call.channels), naming.speaker)
    if len(voices.parties) > 2:
        raise VetelError(f"{call.path}: {len(voices.parties)} parties speak on its channels; split it into pairs")
    yet_to_speak = growing and call.channels == 2 and (len(voices.distinct) == 2 or bool(voices.silent))
    parties = (0, 1) if yet_to_speak and not naming.speaker else voices.parties
    named = dict(zip(parties, (DISPATCHER, CREW), strict=True)) if len(parties) == 2 else {}
    return dict.fromkeys(range(call.channels) if growing else voices.distinct, naming.speaker) | named


class Playback:
    def __init__(
        self, call: Call, start: RecordingStart, naming: Naming, growing: bool = False, position: float = 0
    ) -> None:
        """`position` is how many seconds of the call need not be heard."""
        self._naming, self._speakers = naming, _speakers(call, naming, growing)
        channel = "/".join(filter(None, (naming.channel, call.name if call.has_legs else "")))
        self.sides = Sides(list(self._speakers.values()), channel)
        self.sides.origin, self.sides.resolution = start.at + position, start.resolution
        self.call, self.position, self.has_sound = call, position, False
        self.notes: list[str] = []
        self.cut_short: CutShort | None = None

    @property
    def end(self) -> float:
        return self.sides.origin + self.sides.seconds

    @property
    def call_start(self) -> float:
        return self.end - self.position

    def go_on_with(self, call: Call, growing: bool = False) -> bool:
        """Whether its sides are those of the stream so far."""
        if _speakers(call, self._naming, growing) != self._speakers:
            return False
        self.sides.mark_seam()
        self.call, self.position, self.has_sound, self.cut_short = call, 0, False, None
        return True

    def read(self, progress: Progress | None = None, whole: bool = True) -> Iterator[StretchAudio]:
        """From where the last reading stopped, in the order that each stretch ends."""
        held = np.zeros((0, len(self._speakers)), np.float32)
        try:
            for block in self.call.blocks(self.position, whole):
                if isinstance(block, Loss):
                    yield from self._lose(len(held) / RATE, block.seconds)
                    continue
                held = np.concatenate([held, block[:, list(self._speakers)]])
                ready, held = np.split(held, [len(held) if whole else max(0, len(held) - _UNSETTLED)])
                self.has_sound = self.has_sound or has_sound(ready)
                self.position += len(ready) / RATE
                yield from self._by_radio(self.sides.feed(ready))
                if progress:
                    progress(self.position, self.call.recordings[0].seconds)
        except CutShort as error:
            if whole:
                self.cut_short = error
                yield from self.sides.lose(self.sides.seconds, self.sides.seconds + LONG_LOSS_SECONDS / 2)

    def _lose(self, ahead: float, seconds: float) -> Iterator[StretchAudio]:
        if seconds >= SHORTEST_WORD_SECONDS and len(self.notes) < _MOST_NOTES:
            self.notes.append(
                f"{self.call.path}: {seconds:.1f} s of audio are damaged at {self.position + ahead:.1f} s"
            )
        yield from self.sides.lose(self.sides.seconds + ahead, self.sides.seconds + ahead + seconds)

    def finish(self) -> Iterator[StretchAudio]:
        return self._by_radio(self.sides.flush())

    def _by_radio(self, found: Iterable[StretchAudio]) -> Iterator[StretchAudio]:
        keyings = self.call.sidecar.keyings
        for speech in found:
            begins = speech.stretch.at - self.call_start
            yield from by_radio(speech, begins, keyings, self._naming.callers) if keyings else [speech]

    def all(self, progress: Progress | None = None) -> Iterator[StretchAudio]:
        """Of a single call, which must be whole."""
        yield from self.read(progress)
        if self.cut_short:
            raise self.cut_short
        yield from self.finish()
