"""Recognises speech that has been heard before, by its sound: an echo, a relay, a call that was saved twice."""

from collections import deque
from collections.abc import Iterable, Sequence

import numpy as np

from assistant.audio.soundprint import FRAMES_A_SECOND, Alignment, Frames, Soundprint, likely_shifts, runs, smoothed
from assistant.audio.stretch import Stretch, StretchAudio

REMEMBERED_SECONDS = 590  # longer than a message waits for a late readback
_MOST_REMEMBERED = 64
_ANY_SHIFT = range(-10_000, 10_000)
_ECHO_DELAYS = range(-30, 70)  # frames: half a second, and the error of two channels' clocks
_SHIFTS_TRIED = 3
_SHORTEST_WORD, _PAUSE, _PADDING = 10, 60, 20  # frames
_FEWEST_SHARED = 15  # frames
_MOST_OF_IT = 0.8
_SAME_MOMENT_SECONDS = 2
_SAME_RHYTHM, _SOME_RHYTHM = 0.75, 0.3  # correlation
_SAME_PITCH, _SOME_PITCH = 0.33, 0.17  # harmony
_SAME_TIMBRE_DB, _OTHER_TIMBRE_DB = 1.8, 3.0
_PHRASE = 41  # frames
_CLEARLY_DB, _SLIGHTLY_DB = 6, 1.5
_LATER_FRAMES = 10
_ECHO_MARGIN_DB, _ECHO_DECAY_DB = 7, 2.5  # the decay is for each frame


def _timbre_distance(pair: Alignment) -> np.ndarray:
    """For each frame, in decibels, without what a filter or an automatic gain would explain."""
    gains = pair.gains(pair.both_loud)
    own, other = pair.own.bands, pair.other.bands + gains
    floor = np.maximum(pair.own.noise, pair.other.noise + gains) + _CLEARLY_DB
    audible = (own > floor) | (other > floor)
    difference = smoothed(np.maximum(own, floor) - np.maximum(other, floor), 5)
    louder = (difference * audible).sum(axis=1) / np.maximum(audible.sum(axis=1), 1)
    return np.asarray(np.sqrt((np.square(difference - louder[:, None]) * audible).mean(axis=1)))


def _is_one_sound(pair: Alignment) -> bool:
    """All of it must be, and not only on the whole."""
    shared = pair.both_loud
    if shared.sum() < _FEWEST_SHARED:
        return False
    harmony = pair.harmony[shared]
    if harmony.mean() < _SOME_PITCH:
        return False
    rhythm, distance = np.corrcoef(pair.own.rhythm, pair.other.rhythm)[0, 1], _timbre_distance(pair)[shared]
    usual = float(np.median(smoothed(distance, 7)))
    by_pitch = harmony.mean() > _SAME_PITCH and rhythm > _SOME_RHYTHM
    by_timbre = usual < _SAME_TIMBRE_DB and rhythm > _SAME_RHYTHM
    # A machine's voice says a sentence the same way twice, but for the words that differ.
    other_pitch = smoothed(harmony, 11) < harmony.mean() / 2
    other_word = smoothed(distance, 7) > np.where(other_pitch, 1 + 2.5 * usual, 2 + 3.2 * usual)
    other_phrase = (smoothed(harmony, _PHRASE) < _SOME_PITCH) & (smoothed(distance, _PHRASE) > _OTHER_TIMBRE_DB)
    return bool(by_pitch or by_timbre) and other_word.sum() < 3 and not other_phrase.any()


def _copied_frames(own: Soundprint, other: Soundprint, seconds_later: float | None, may_be_a_part: bool) -> slice:
    """All of it is a copy, or none. Only a relay, or a file of the same moment, `may_be_a_part` of new speech."""
    for shift in likely_shifts(own, other, _ANY_SHIFT, 1):
        pair = Alignment.at(shift, own, other)
        same_moment = seconds_later is not None and abs(seconds_later + shift / FRAMES_A_SECOND) <= _SAME_MOMENT_SECONDS
        is_all = own.loud.sum() - pair.own.loud.sum() < _SHORTEST_WORD
        holds_it = may_be_a_part and len(pair.other) >= _MOST_OF_IT * len(other) - 2 * _PADDING
        if (is_all or holds_it or same_moment) and _is_one_sound(pair):
            return slice(pair.start, pair.stop)
    return slice(0)


def _echoed_frames(pair: Alignment, frames_later: int | None, yields: bool) -> Frames | None:
    """The much weaker of two like sounds is the echo; else the later; else the weaker; else the one that `yields`."""
    shared = pair.both_loud
    if shared.sum() < _SHORTEST_WORD:
        return None
    alike, louder = np.zeros(len(shared), bool), np.zeros(len(shared))
    alike[shared] = smoothed(pair.harmony[shared], 15) > _SOME_PITCH
    louder[shared] = smoothed((pair.own.level - pair.other.level)[shared], 31)
    if frames_later is None or frames_later < -_LATER_FRAMES:
        limit: float = -_CLEARLY_DB
    elif frames_later > _LATER_FRAMES:
        limit = _CLEARLY_DB
    else:
        limit = _SLIGHTLY_DB if yields else -_SLIGHTLY_DB
    weaker = shared & (louder < limit)
    if (alike & weaker).sum() < _SHORTEST_WORD or pair.harmony[weaker].mean() < _SOME_PITCH:
        return None
    expected = source = pair.other.bands + pair.gains(alike & weaker)
    for lag in range(-2, 12):
        expected = np.maximum(expected, np.roll(source, lag, axis=0) - _ECHO_DECAY_DB * max(0, lag - 2))
    beyond = pair.own.clear_cells & (pair.own.bands > expected + _ECHO_MARGIN_DB)
    explained: Frames = (beyond.sum(axis=1) < 3) & (smoothed(pair.other.loud, 9) > 0) & ~(shared & ~weaker)
    return explained


def echo_of(own: Soundprint, other: Soundprint, frames_later: int | None, yields: bool) -> Frames:
    """The frames of `own` that hold nothing but the other side's voice. It begins so much later, if that is known."""
    echo, shifts = np.zeros(len(own), bool), _ANY_SHIFT
    if frames_later is not None:
        shifts = range(_ECHO_DELAYS.start - frames_later, _ECHO_DELAYS.stop - frames_later)
    for shift in likely_shifts(own, other, shifts, _SHIFTS_TRIED):
        pair = Alignment.at(shift, own, other)
        if (found := _echoed_frames(pair, None if frames_later is None else shift + frames_later, yields)) is not None:
            echo[pair.start : pair.stop] |= found
    return echo


def _gathered(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    joined: list[tuple[int, int]] = []
    for start, stop in spans:
        if joined and start - joined[-1][1] <= _PAUSE:
            start = joined.pop()[0]
        joined.append((start, stop))
    return joined


def apart_from(speech: StretchAudio, copied: Frames) -> list[StretchAudio]:
    """The speech in parts, of which those that hold only the copied frames are marked as copies."""
    sound = speech.sound
    foreign = copied & sound.loud
    if not foreign.any():
        return [speech]
    own = sound.loud & ~copied
    words = [(start, stop) for start, stop in runs(own) if stop - start >= _SHORTEST_WORD]
    parts, done = [], 0
    for start, stop in _gathered(words):
        for _ in range(_PADDING):
            start -= int(start > done and not foreign[start - 1])
            stop += int(stop < len(sound) and not foreign[stop])
        parts += [(done, start, True)] if foreign[done:start].any() else []
        parts.append((start, stop, False))
        done = stop
    parts += [(done, len(sound), True)] if foreign[done:].any() else []
    return [speech.part(start / FRAMES_A_SECOND, stop / FRAMES_A_SECOND).but(copy=copy) for start, stop, copy in parts]


class Copies:
    """What has lately been heard, by conversation."""

    def __init__(self) -> None:
        self._heard: dict[str, deque[tuple[Stretch, Soundprint]]] = {}

    def sift(self, speech: StretchAudio) -> Sequence[StretchAudio]:
        """The speech, or its parts, with what was heard before marked as a copy."""
        stretch = speech.stretch
        if stretch.copy or not speech.samples.any():
            return [speech]
        sound, horizon = speech.sound, stretch.at - REMEMBERED_SECONDS
        self._heard = {channel: heard for channel, heard in self._heard.items() if heard[-1][0].at > horizon}
        copied = np.zeros(len(sound), bool)
        for earlier, earlier_sound in self._heard.get(stretch.channel, ()):
            timed = None not in (stretch.resolution, earlier.resolution)
            if earlier.at > horizon:
                later, is_relayed = stretch.at - earlier.at if timed else None, stretch.speaker != earlier.speaker
                copied[_copied_frames(sound, earlier_sound, later, is_relayed)] = True
        if copied.any() and (sound.loud & ~copied).sum() < _SHORTEST_WORD:
            return [speech.but(copy=True)]
        self._heard.setdefault(stretch.channel, deque(maxlen=_MOST_REMEMBERED)).append((stretch, sound))
        return apart_from(speech, copied)
