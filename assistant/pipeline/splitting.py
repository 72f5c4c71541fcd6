"""Splits one recognised stretch of audio into transmissions.

On a channel that does not tell the parties apart, a quick readback shares a stretch with its order. The pause between
them is no longer than a breath, or the recorder has cut it out, so the words decide where one of them ends.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from assistant.audio.stretch import Stretch
from assistant.language.words import Transcript, Word
from assistant.phrasebook.grammar.statements import Statement
from assistant.phrasebook.line import Line

_PAUSE_SECONDS = 0.25  # from one word's last phone to the next word's first
_LOOK_AHEAD_WORDS = 30
_FEWEST_LETTERS = 2  # less is a breath or a click


@dataclass(frozen=True)
class TransmissionSpan:
    offset: float  # seconds into the stretch
    seconds: float
    transcript: Transcript  # its times count from `offset`


def is_signed(statement: Statement) -> bool:
    return bool(statement.name) or "closing" in statement.markers


def _begins_transmission(line: Line, before: Sequence[Word], after: Sequence[Word]) -> bool:
    said, coming = line.reader.read_words(before), line.reader.read_words(after[:_LOOK_AHEAD_WORDS])
    opening = line.lexicon.terms(after[:2])[:1]
    if not (said and coming and said[-1].verbs and opening) or opening[0].means(
        "correction", "rejection", "negation", "surname"
    ):
        return False
    shares_a_kind = not set(said[-1].kinds_of_value).isdisjoint(coming[0].kinds_of_value)
    restates = shares_a_kind and coming[0].verbs <= said[-1].verbs
    signed = is_signed(said[-1])
    if (
        after[0].sounded_out
        or opening[0].means("closing")
        or (opening[0].means("acknowledge") and not (signed or restates))
    ):
        return False
    return restates or (signed and bool(coming[0].values or coming[0].verbs or coming[0].markers))


def _changes_speaker(line: Line, before: Sequence[Word], after: Sequence[Word], seams: Sequence[float]) -> bool:
    """With no pause at all, only a signature or an acknowledgement shows that the key has changed hands."""
    last, first = before[-1], after[0]
    if any((last.start + last.end) / 2 <= seam < (first.start + first.end) / 2 for seam in seams):
        said = line.reader.read_words(before)[-1:]
        under_way = any(own.values or own.verbs or own.meanings for own in said) and not is_signed(said[0])
        return (not under_way and not first.sounded_out and len(before) > 1) or _begins_transmission(
            line, before, after
        )
    if first.start - last.end < _PAUSE_SECONDS:
        ending, opening = line.lexicon.terms([last])[-1:], line.lexicon.terms([first])[:1]
        signs = last.sounded_out or any(term.means("surname", "closing") for term in ending)
        if not (signs or any(term.means("acknowledge") for term in opening)):
            return False
    return _begins_transmission(line, before, after)


def _is_speech(words: Sequence[Word]) -> bool:
    return sum(len(word.text) for word in words) >= _FEWEST_LETTERS


def split(line: Line, transcript: Transcript, stretch: Stretch) -> list[TransmissionSpan]:
    """None at all if the stretch held no speech."""
    words, cuts, seconds = transcript.words, [0], stretch.seconds
    if not _is_speech(words):
        return []
    for at in () if stretch.speaker else range(1, len(words)):
        if _changes_speaker(line, words[cuts[-1] : at], words[at:], stretch.seams):
            cuts.append(at)
    times = [0.0, *((words[at - 1].end + words[at].start) / 2 for at in cuts[1:]), seconds]
    found = []
    for start, stop, offset, end in zip(cuts, [*cuts[1:], len(words)], times, times[1:], strict=False):
        own = [w.but(start=round(w.start - offset, 2), end=round(w.end - offset, 2)) for w in words[start:stop]]
        alternatives = [
            a.but(start=a.start - start, stop=a.stop - start)
            for a in transcript.alternatives
            if start <= a.start and a.stop <= stop
        ]
        sounds = tuple(
            sound.but(start=round(max(sound.start, offset) - offset, 2), stop=round(min(sound.stop, end) - offset, 2))
            for sound in transcript.sounds
            if sound.start < end and offset < sound.stop
        )
        part = transcript.but(
            words=tuple(own),
            alternatives=tuple(alternatives),
            sounds=sounds,
            voiceprints=transcript.voiceprints[start:stop],
        )
        found.append(TransmissionSpan(offset, end - offset, part))
    return found
