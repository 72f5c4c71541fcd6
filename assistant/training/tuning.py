"""Tunes the whole model on a few minutes of a railway's own speech, without forgetting strangers."""

import os
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path
from random import Random

import numpy as np
from numpy.random import Generator
from threadpoolctl import threadpool_limits

from assistant.audio.samples import RATE, Samples, silence
from assistant.language.phones import pronounce
from assistant.language.spelling import UNITS
from assistant.speech.acoustic.model import Model, quantised
from assistant.speech.acoustic.phones import AcousticModel
from assistant.speech.acoustic.spectrum import Matrix
from assistant.training.augment import Example, degrade
from assistant.training.corpus import HUNGARIAN, Clip, load_shards, synthesise
from assistant.training.fit import Schedule, fit
from assistant.training.labelling import hungarian_words
from assistant.training.splice import runs_of_words
from assistant.training.synthetic import general_speech

_GENERAL_SHARE, _SPLICED_SHARE, _DEGRADED_SHARE = 0.3, 0.45, 0.6
_EPOCHS, _MOST_HOURS, _BATCH_SECONDS = 20, 2.5, 18
_ENCODER_RATE, _HEAD_RATE = 1e-4, 6e-4  # a faster encoder gains on synthetic voices, and loses on people
_KEPT_OF_THE_OLD = 0.2
_NUMBER_WORTH = 5
_DIGITS = tuple("".join(pronounce(digit)) for digit in UNITS)
_CUTTINGS, _RUNS_IN_A_ROW = 4, (2, 6)


def clip_of(samples: Samples, text: str) -> Clip:
    return Clip.of(samples, hungarian_words(text), HUNGARIAN)


def _is_number(word: tuple[str, ...]) -> bool:
    return "".join(word).endswith(_DIGITS)


class _Splicer:
    """Strings runs of words together in a new order, so that no sentence and no number is learnt by heart.

    Numbers and rare words are drawn more often than their share, or most of the time would go to "számú vonat".
    """

    def __init__(self, clips: Sequence[Clip], model: Model) -> None:
        acoustic, random = AcousticModel(model), Random(0)
        counts = Counter(word for clip in clips for word in clip.words)
        self.runs = [
            run for clip in clips for run in runs_of_words(clip, acoustic.log_probs(clip.samples), random, _CUTTINGS)
        ]
        worth = {word: count**-0.5 * (_NUMBER_WORTH if _is_number(word) else 1) for word, count in counts.items()}
        self._weights = list(accumulate(np.mean([worth[word] for word in run.words]) for run in self.runs))

    def draw(self, random: Generator) -> Example:
        count = int(random.integers(*_RUNS_IN_A_ROW))
        runs = Random(random.random()).choices(self.runs, cum_weights=self._weights, k=count)
        pieces = [piece for run in runs for piece in (silence(random.exponential(0.05)), run.samples)]
        return Example(np.concatenate([*pieces, silence(0.1)]), [phone for run in runs for phone in run.phones])


def _draw(own: Sequence[Clip], splicer: _Splicer, general: Sequence[Clip], random: Generator) -> Example:
    kind = random.random()
    if kind < _SPLICED_SHARE and splicer.runs:
        example = splicer.draw(random)
    else:
        clips = general if kind > 1 - _GENERAL_SHARE else own
        clip = clips[int(random.integers(len(clips)))]
        example = Example(clip.samples, clip.phones)
    if example.samples.any() and random.random() < _DEGRADED_SHARE:
        return Example(degrade(example.samples, random, ["g711"]), example.phones)
    return example


def blended(old: Model, new: dict[str, Matrix], kept_of_the_old: float) -> Model:
    between = {name: was * kept_of_the_old + new[name] * (1 - kept_of_the_old) for name, was in old.weights().items()}
    return Model(quantised(between), old.calibration, is_learnt=True)


def tuned(old: Model, own: Sequence[Clip], progress: Callable[[float], None] = lambda share: None) -> Model:
    """It ends a part of the way back to the old model, for no synthesiser can remind it of other people's voices."""
    hours = min(_MOST_HOURS, _EPOCHS * sum(len(clip.pcm) for clip in own) / RATE / 3600)
    schedule = Schedule(hours, _ENCODER_RATE, _HEAD_RATE, batch_seconds=_BATCH_SECONDS)
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(os.cpu_count(), "blas"):
        synthesise(Path(folder, "general"), general_speech, minutes=60 * hours * _GENERAL_SHARE)
        source = partial(_draw, own, _Splicer(own, old), list(load_shards(Path(folder, "general"))))
        new = fit(old, source, schedule, progress=progress).weights()
    return blended(old, new, _KEPT_OF_THE_OLD)
