"""Past capacity, small talk waits until the orders have been judged. A glimpse of a stretch tells which it is."""

from collections import deque

import numpy as np

from assistant.audio.samples import RATE, Samples
from assistant.audio.stretch import Stretch
from assistant.language.words import Transcript
from assistant.phrasebook.line import Line

SHORTEST_SECONDS = 4.5  # shorter speech may be a stop call, and a glimpse would save little
_GLIMPSE_SECONDS, _ONE_GLIMPSE_IN = 2, 7  # seconds
_REMEMBERED = 30  # stretches
_WORTH_IT = 1 / 3  # of the speech must be small talk, or the glimpses cost more than they save
_AT_WORK_SECONDS = 60  # after a message, an objection to it may follow


def glimpse_of(samples: Samples) -> Samples:
    """A short piece from the middle of each few seconds."""
    parts, length = (
        np.array_split(samples, max(1, round(len(samples) / RATE / _ONE_GLIMPSE_IN))),
        _GLIMPSE_SECONDS * RATE,
    )
    return np.concatenate([part[max(0, len(part) - length) // 2 :][:length] for part in parts])


def is_small_talk(line: Line, transcript: Transcript | None) -> bool:
    """It has words, and no value, verb or noun of the railway's among them."""
    if not (transcript and transcript.words):
        return False
    if any(term.means("train", "numbered", "station", "signal") for term in line.lexicon.terms(transcript.words)):
        return False
    statements = line.reader.read_words(transcript.words)
    return not any(own.values or own.verbs or own.meanings or own.bids_a_stop for own in statements)


class SmallTalk:
    """What the latest speech of a line was, and so whose speech may be made to wait."""

    def __init__(self) -> None:
        self._latest = deque[bool](maxlen=_REMEMBERED)
        self._at_work: dict[str, float] = {}  # by channel: until when

    def count(self, was_small_talk: bool) -> None:
        self._latest.append(was_small_talk)

    def note_work(self, stretch: Stretch) -> None:
        others = {channel: until for channel, until in self._at_work.items() if until > stretch.at}
        self._at_work = others | {stretch.channel: stretch.end + _AT_WORK_SECONDS}

    def may_wait(self, stretch: Stretch) -> bool:
        """A person who has pressed the button waits for the verdict, whatever was said."""
        return stretch.caller is None and self._at_work.get(stretch.channel, 0) <= stretch.at

    def is_worth_a_glimpse(self, stretch: Stretch) -> bool:
        is_common = sum(self._latest) >= max(1, _WORTH_IT * len(self._latest))
        return is_common and stretch.seconds >= SHORTEST_SECONDS and self.may_wait(stretch)
