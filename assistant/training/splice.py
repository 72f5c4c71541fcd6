"""Cuts people's sentences into runs of a few words, so that the model cannot learn the sentences by heart."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from random import Random

import numpy as np

from assistant.audio.samples import RATE
from assistant.speech.acoustic.model import FRAME_SECONDS
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.decoding.ctc import first_frames
from assistant.training.corpus import Clip

_FRAME = round(RATE * FRAME_SECONDS)
_FADE = RATE // 200
_WORST_FIT = -2.5  # nats a phone; an alignment below this is not trusted


def _quietest(clip: Clip, first_frame: int, last_frame: int) -> int:
    powers = np.square(clip.samples[first_frame * _FRAME : last_frame * _FRAME + 1])
    window = np.ones(min(_FADE * 2, len(powers)))
    return first_frame * _FRAME + int(np.convolve(powers, window, "valid").argmin()) + len(window) // 2


def runs_of_words(clip: Clip, log_probs: Matrix, random: Random, copies: int) -> Iterator[Clip]:
    if len(clip.words) <= 2:
        return
    frames, fit = first_frames(log_probs, clip.phones)
    if fit < _WORST_FIT * len(clip.phones):
        return
    firsts = list(accumulate(len(word) for word in clip.words[:-1]))
    cuts = [0, *(_quietest(clip, (frames[n - 1] + frames[n]) // 2, frames[n]) for n in firsts), len(clip.pcm)]
    for _ in range(copies):
        inner = [n for n in range(1, len(clip.words)) if random.random() < 0.4]
        for first, last in pairwise([0, *inner, len(clip.words)]):
            samples = clip.samples[cuts[first] : cuts[last]]
            if len(samples) > RATE // 5:
                edges = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1])
                faded = (samples * np.minimum(1, edges / _FADE)).astype(np.float32)
                yield Clip.of(faded, clip.words[first:last], clip.language, clip.speaker)
