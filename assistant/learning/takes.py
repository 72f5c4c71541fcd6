"""Whether a recording says what its text says. Only then may the text become its label.

An accent makes every word fit a little badly. A slip makes one word fit far worse than the rest.
"""

import math
from itertools import accumulate
from typing import Literal

import numpy as np

from assistant.audio.samples import RATE, Samples
from assistant.audio.segmenter import Segmenter
from assistant.language.tokens import words_in
from assistant.speech.acoustic.alphabet import BY_SOUND
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.decoding.ctc import Strings, first_frames, greedy_phones

Flaw = Literal["", "silent", "clipped", "broken", "other_words"]
MOST_SECONDS = 30
_MOST_MISFIT = 1.5  # nats a phone, over the whole text
_MOST_WORD_MISFIT = 9.0  # nats, for a word of ten phones among words that fit perfectly
_ACCENT_ALLOWANCE = 3.0  # the word may be so many times worse again, for each nat a phone of the others
_FEWEST_PHONES = 3
_CLIPPED, _MOST_CLIPPED = 0.98, 0.02


def speech_in(recorded: Samples) -> Samples:
    """From its first word to its last, cut as live speech is."""
    segmenter = Segmenter()
    found = [*segmenter.feed(recorded), *segmenter.flush()]
    return recorded[max(0, round(found[0].start * RATE)) : round(found[-1].end * RATE)] if found else recorded[:0]


def misfit(log_probs: Matrix, text: str) -> float:
    """In nats: how much worse the text fits than free phones do."""
    return -float(Strings.of([BY_SOUND.spell_text(text)]).log_likelihoods(log_probs)[0])


def _says(log_probs: Matrix, text: str) -> bool:
    words, phones = [word for word in words_in(text) if BY_SOUND.spell(word)], BY_SOUND.spell_text(text)
    if not words or 1.2 * len(phones) > len(log_probs):
        return False
    lengths, frames = [len(BY_SOUND.spell(word)) for word in words], first_frames(log_probs, phones)[0]
    edges = [0, *(frames[start] for start in accumulate(lengths[:-1])), len(log_probs)]
    misfits = [max(0.0, misfit(log_probs[edges[n] : edges[n + 1]], word)) for n, word in enumerate(words)]

    def allowed(own: float, length: int) -> float:
        of_the_others = (sum(misfits) - own) / max(1, len(phones) - length)
        return _MOST_WORD_MISFIT * math.sqrt((length + 6) / 16) * (1 + _ACCENT_ALLOWANCE * of_the_others)

    each_fits = all(own <= allowed(own, length) for own, length in zip(misfits, lengths, strict=True))
    return each_fits and sum(misfits) <= _MOST_MISFIT * len(phones)


def flaw_of(samples: Samples, log_probs: Matrix, text: str) -> Flaw:
    """`log_probs` are those of one of Vétel's own models. "" if the take fits."""
    if len(greedy_phones(log_probs)) < _FEWEST_PHONES:
        return "silent"
    if np.mean(np.abs(samples) > _CLIPPED) > _MOST_CLIPPED:
        return "clipped"
    return "" if _says(log_probs, text) else "other_words"
