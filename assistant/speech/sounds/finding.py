"""Finds what sounds when in a stretch, so that each sound can be accounted for. `models/README.md` has the models."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from assistant.audio.samples import RATE, Samples, resample
from assistant.audio.soundprint import Frames, runs, smoothed
from assistant.audio.voiceprint import voiceprint_of
from assistant.files.shipped import MODELS
from assistant.language.words import Sound, SoundKind, Transcript, Word, seconds_under
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.sounds import tones
from assistant.speech.sounds.network import FRAME, FRAME_SECONDS, NARROW_RATE, FrameNetwork, planes_of

KINDS: tuple[SoundKind, ...] = ("voice", "overlap", "masker", "tone")
SOUND_MODEL, VOICE_MODEL = MODELS / "sounds.npz", MODELS / "voices.npz"
_BOUNDS = {"voice": 0.0, "overlap": 1.0, "masker": -0.7, "tone": -1.0}  # log odds
_VOICE_UNDER_A_MASKER = -1.5  # a voice is harder to find there, and worse to miss
_SMOOTHING_FRAMES = 3
_FEWEST_FRAMES = {"voice": 2, "faint": 2, "overlap": 5, "masker": 3, "tone": 2}
_FAINT_DB, _SYLLABLE_FRAMES = 13, 4
_MOSTLY, _SHORTEST_SURE_WORD = 0.6, 3

_network = cache(FrameNetwork)


def prepare() -> None:
    _network(SOUND_MODEL), _network(VOICE_MODEL)


def _sounds_in(kind: SoundKind, frames: Frames) -> list[Sound]:
    return [
        Sound(kind=kind, start=round(start * FRAME_SECONDS, 2), stop=round(stop * FRAME_SECONDS, 2))
        for start, stop in runs(frames)
        if stop - start >= _FEWEST_FRAMES[kind]
    ]


def _frames_of(kind: SoundKind, scores: Matrix, bound: float) -> Frames:
    return smoothed(scores[:, KINDS.index(kind)], _SMOOTHING_FRAMES) > bound


def _sounds_of(kind: SoundKind, scores: Matrix) -> list[Sound]:
    return _sounds_in(kind, _frames_of(kind, scores, _BOUNDS[kind]))


def _voices(scores: Matrix) -> list[Sound]:
    masked = _frames_of("masker", scores, _BOUNDS["masker"]) & _frames_of("voice", scores, _VOICE_UNDER_A_MASKER)
    return _sounds_in("voice", _frames_of("voice", scores, _BOUNDS["voice"]) | masked)


def _faint_ones(scores: Matrix, narrow: Samples) -> list[Sound]:
    """A voice that is far weaker than the speech, and is not only the dying away of a loud syllable."""
    is_voice = scores[:, KINDS.index("voice")] > _BOUNDS["voice"]
    if not is_voice.any():
        return []
    powers = np.square(narrow[: len(scores) * FRAME]).reshape(-1, FRAME).mean(axis=1) * is_voice
    nearby = sliding_window_view(np.pad(powers, _SYLLABLE_FRAMES), 2 * _SYLLABLE_FRAMES + 1).max(axis=1)
    is_faint = nearby < np.percentile(nearby[is_voice], 75) * 10 ** (-_FAINT_DB / 10)
    return _sounds_in("faint", is_voice & is_faint)


def _is_no_word(word: Word, sounds: Sequence[Sound]) -> bool:
    """It was made of a sound with no voice in it. One that is known and clear stays, if anybody speaks at all."""
    is_sure = word.clear and not word.sounded_out and len(word.text) >= _SHORTEST_SURE_WORD
    if is_sure and any(sound.kind == "voice" for sound in sounds):
        return False
    start, stop = word.start - FRAME_SECONDS, word.end + FRAME_SECONDS
    is_voiceless = seconds_under(sounds, ("voice",), start, stop) < 0.1 * (stop - start)
    return is_voiceless and seconds_under(sounds, ("masker", "tone"), start, stop) > _MOSTLY * (word.end - word.start)


def _voiceprints(words: Sequence[Word], planes: Matrix) -> tuple[str, ...]:
    """One for each word, for the stretch may yet be split between two speakers."""
    frames = _network(VOICE_MODEL)(planes)
    cuts = [round((before.end + after.start) / 2 / FRAME_SECONDS) for before, after in pairwise(words)]
    return tuple(voiceprint_of(own.sum(axis=0) * FRAME_SECONDS) for own in np.split(frames, cuts))


def with_every_sound(samples: Samples, recognise: Callable[[Samples], Transcript]) -> Transcript:
    """Recognises the audio without its tones. A tone that is listed in the result is one that was taken out."""
    if len(samples) < RATE * FRAME_SECONDS:
        return recognise(samples)
    scores = _network(SOUND_MODEL)(planes := planes_of(narrow := resample(samples, RATE, NARROW_RATE)))
    samples = samples.copy()
    if taken_out := [tone for tone in _sounds_of("tone", scores) if tones.take_out(samples, tone.start, tone.stop)]:
        scores = _network(SOUND_MODEL)(planes := planes_of(narrow := resample(samples, RATE, NARROW_RATE)))
    voices = _voices(scores)
    sounds = (
        *voices,
        *_faint_ones(scores, narrow),
        *_sounds_of("overlap", scores),
        *_sounds_of("masker", scores),
        *taken_out,
    )
    transcript = recognise(samples) if voices or not taken_out else Transcript()
    transcript = transcript.without({at for at, word in enumerate(transcript.words) if _is_no_word(word, sounds)})
    return transcript.but(sounds=sounds, voiceprints=_voiceprints(transcript.words, planes) if transcript.words else ())
