"""Tells which channels of a recording hold a party of their own, and which only double another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from assistant.audio.decoding import Loss
from assistant.audio.samples import RATE, Samples
from assistant.audio.segmenter import FRAME

_SAME_WAVE = 0.98  # correlation
_LOUDER = 4.0  # power ratio, 6 dB
_AUDIBLE = 1e-8  # mean power
_ECHO_FRAMES = 28  # each way
_FRAMES_OF_ITS_OWN = 8
_CHUNK_SECONDS = 8


@dataclass(frozen=True)
class Voices:
    distinct: tuple[int, ...]  # the channels that are no double of an earlier one
    parties: tuple[int, ...]  # those in which somebody speaks who is not in the others
    silent: tuple[int, ...] = ()


def _chunks(blocks: Iterable[Samples | Loss]) -> Iterator[Samples]:
    held: list[Samples] = []
    for block in blocks:
        held += [] if isinstance(block, Loss) else [block]
        if sum(map(len, held)) >= _CHUNK_SECONDS * RATE:
            yield np.concatenate(held)
            held = []
    if sum(map(len, held)) >= FRAME:
        yield np.concatenate(held)


def voices_in(blocks: Iterable[Samples | Loss], channels: int) -> Voices:
    """Reading stops as soon as every channel has shown a party of its own."""
    louder, differs = np.zeros((channels, channels)), np.eye(channels, dtype=bool)
    audible = np.zeros(channels, bool)
    for chunk in _chunks(blocks):
        frames = chunk[: len(chunk) // FRAME * FRAME].reshape(-1, FRAME, channels)
        power = np.einsum("fsc,fsc->fc", frames, frames) / FRAME
        padded = np.pad(power, ((_ECHO_FRAMES, _ECHO_FRAMES), (0, 0)))
        nearby = sliding_window_view(padded, 2 * _ECHO_FRAMES + 1, axis=0).max(axis=2)
        speaking = power > np.maximum(_AUDIBLE, 2 * _LOUDER * np.percentile(power, 10, axis=0))
        louder += (speaking[:, :, None] & (power[:, :, None] > _LOUDER * nearby[:, None, :])).sum(axis=0)
        products = chunk.T @ chunk
        own = products.diagonal()
        sounds = own > _AUDIBLE * len(chunk)
        differs |= np.square(products) < _SAME_WAVE**2 * np.outer(own, own)
        differs |= sounds[:, None] != sounds
        audible |= sounds
        if (louder + np.eye(channels) * _FRAMES_OF_ITS_OWN).min() >= _FRAMES_OF_ITS_OWN:
            return Voices(tuple(range(channels)), tuple(range(channels)))
    distinct = [n for n in range(channels) if differs[n, :n].all()]
    parties = [n for n in distinct if all(louder[n, other] >= _FRAMES_OF_ITS_OWN for other in distinct if other != n)]
    return Voices(tuple(distinct), tuple(parties), tuple(n for n in range(channels) if not audible[n]))
