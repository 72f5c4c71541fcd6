"""Each sound of a transmission is a word, too short to hide one, or in a real pause. Any other is a hole."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from assistant.audio.holes import SHORTEST_WORD_SECONDS
from assistant.audio.stretch import Hole
from assistant.language.words import Sound, Word, joined, seconds_under
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import Line
from assistant.pipeline.splitting import is_signed

_EDGE_SECONDS = 0.04  # by which the model may misplace the start or the end of a sound
_MARGIN_SECONDS, _MARGIN_BEFORE_A_VERB = 0.1, 0.25  # of quiet, between a sound and a word that it has not cut
_MARGIN_BESIDE_A_TONE = 0.05  # which is taken out, so that the quiet beside it is plain to see
_BEFORE_A_WORD, _AFTER_A_WORD = 0.14, 0.24  # seconds by which a word outlasts the phones that were found in it
_UNHEARD_SECONDS, _BRIDGED_SECONDS, _FADING_SECONDS = 0.14, 0.09, 0.08
_WORDS_OF_AN_OBJECTION, _AGREEING = 3, ("acknowledge", "assent", "thanks", "closing")


def _uncovered(start: float, stop: float, covers: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    for since, until in sorted(covers):
        if start < min(since, stop):
            yield start, min(since, stop)
        start = max(start, until)
    if start < stop:
        yield start, stop


@dataclass(frozen=True)
class _Whereabouts:
    """Where a sound lies among the words."""

    line: Line
    words: Sequence[Word]
    sounds: Sequence[Sound]
    start: float
    stop: float

    @cached_property
    def _cut(self) -> int:
        return sum(word.start + word.end < self.start + self.stop for word in self.words)

    def _read(self, words: Sequence[Word]) -> list[Statement]:
        return self.line.reader.read_words(words) if words else []

    @property
    def quiet_before(self) -> float:
        ends = (own.stop for own in self.sounds if own.kind == "voice" and own.start < self.start)
        return self.start - max(ends, default=-math.inf)

    @property
    def quiet_after(self) -> float:
        starts = (own.start for own in self.sounds if own.kind == "voice" and own.stop > self.stop)
        return min(starts, default=math.inf) - self.stop

    @property
    def follows_a_sentence(self) -> bool:
        said, last = self._read(self.words[: self._cut]), self._read(self.words[: self._cut][-1:])
        if not (said and last):
            return not self._cut
        is_signed_off = is_signed(said[-1]) and (bool(said[-1].verbs) or not self.words[self._cut - 1].sounded_out)
        return is_signed_off or bool(last[0].heads) or "acknowledge" in last[0].markers

    @property
    def precedes_only_a_signature(self) -> bool:
        return self._cut > 0 and not any(own.values or own.heads for own in self._read(self.words[self._cut :]))

    @property
    def precedes_a_verb(self) -> bool:
        """That is where a `nem` would stand."""
        return any(own.heads for own in self._read(self.words[self._cut :][:1]))

    @property
    def has_a_voice(self) -> bool:
        under = seconds_under(self.sounds, ("voice",), self.start + _EDGE_SECONDS, self.stop - _EDGE_SECONDS)
        return under > SHORTEST_WORD_SECONDS - 0.01

    @property
    def is_a_real_pause(self) -> bool:
        """Nobody speaks under the sound, it has cut no word, and none is missing in its place."""
        if self.has_a_voice:
            return False
        if self.precedes_a_verb:
            return self.follows_a_sentence and self.quiet_after >= _MARGIN_BEFORE_A_VERB
        is_a_tone = not seconds_under(self.sounds, ("masker",), self.start, self.stop)
        margin = _MARGIN_BESIDE_A_TONE if is_a_tone else _MARGIN_SECONDS
        is_clear_before = self.quiet_before >= margin or self.follows_a_sentence
        return is_clear_before and (self.quiet_after >= margin or self.precedes_only_a_signature)


def _covered(line: Line, words: Sequence[Word], sounds: Sequence[Sound]) -> Iterator[tuple[float, float]]:
    """A tone with a voice under it was only added to the speech. One with none may have taken its place."""
    maskers, voices = (
        [own for own in sounds if own.kind == "masker"],
        [(s.start, s.stop) for s in sounds if s.kind == "voice"],
    )
    for tone in (own for own in sounds if own.kind == "tone"):
        if not _Whereabouts(line, words, sounds, tone.start, tone.stop).has_a_voice:
            maskers.append(tone)
            continue
        for start, stop in _uncovered(tone.start, tone.stop, voices):
            around = _Whereabouts(line, words, sounds, start, stop)
            if stop - start > _UNHEARD_SECONDS and around.precedes_a_verb and not around.follows_a_sentence:
                yield start, stop
    for own in joined(maskers, _BRIDGED_SECONDS):
        around = _Whereabouts(line, words, sounds, own.start, own.stop)
        is_long = own.stop - own.start > SHORTEST_WORD_SECONDS - 0.01
        if (is_long or (own.kind == "masker" and around.precedes_a_verb)) and not around.is_a_real_pause:
            yield own.start, own.stop


def _unheard(words: Sequence[Word], sounds: Sequence[Sound]) -> Iterator[tuple[float, float]]:
    """A voice that gave no word, or a faint one that gave none that can be relied on."""
    spans = [(word.start - _BEFORE_A_WORD, word.end + _AFTER_A_WORD) for word in words]
    sure = [span for span, word in zip(spans, words, strict=True) if word.clear and not word.sounded_out]
    for kind, covers in ("voice", spans), ("faint", sure):
        for own in joined((sound for sound in sounds if sound.kind == kind), _BRIDGED_SECONDS):
            yield from ((a, b) for a, b in _uncovered(own.start, own.stop, covers) if b - a > _UNHEARD_SECONDS - 0.01)


def _before_a_verb(line: Line, words: Sequence[Word], sounds: Sequence[Sound]) -> Iterator[tuple[float, float]]:
    """Where a `nem` would stand, the words get no allowance for a murmur that lies between them."""
    for before, word in pairwise(words):
        start, stop = before.end + _FADING_SECONDS, word.start - _EDGE_SECONDS
        is_filled = seconds_under(sounds, ("voice",), start, stop) > SHORTEST_WORD_SECONDS
        if start < stop and is_filled and any(own.heads for own in line.reader.read_words([word])):
            yield start, stop


def _may_object(line: Line, word: Word) -> bool:
    """It was only sounded out, and so could pass for a name."""
    if not word.sounded_out:
        return False
    as_known = [word.but(sounded_out=False)]
    denies = any(term.means("no", "forbidding") for term in line.lexicon.terms(as_known))
    return denies or any(statement.bids_a_stop for statement in line.reader.read_words(as_known))


def _guessed(line: Line, words: Sequence[Word]) -> list[Word]:
    """A word or two by themselves may be an objection, unless they are clear or sound like agreement."""
    is_brief = len(words) <= _WORDS_OF_AN_OBJECTION
    if is_brief and not any(term.means(*_AGREEING) for term in line.lexicon.terms(words)):
        return [word for word in words if not word.clear or _may_object(line, word)]
    return [word for word in words if _may_object(line, word)]


def unaccounted(line: Line, words: Sequence[Word], sounds: Sequence[Sound]) -> tuple[Hole, ...]:
    """The words and the sounds are those of one transmission."""
    unheard = (*_unheard(words, sounds), *_before_a_verb(line, words, sounds))
    found = (
        *(Hole(start=own.start, stop=own.stop, cause="overlap") for own in sounds if own.kind == "overlap"),
        *(Hole(start=round(a, 2), stop=round(b, 2), cause="covered") for a, b in _covered(line, words, sounds)),
        *(Hole(start=round(a, 2), stop=round(b, 2), cause="unheard") for a, b in unheard),
        *(Hole(start=word.start, stop=word.end, cause="unheard") for word in _guessed(line, words)),
    )
    return tuple(dict.fromkeys(found))
