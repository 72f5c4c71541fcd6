"""CTC on one stretch of audio: the likelihood of many phone strings, the alignment of one, and the best free one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assistant.speech.acoustic.alphabet import COLUMN_OF, COLUMNS
from assistant.speech.acoustic.spectrum import Matrix

_GAP = len(COLUMNS)  # a symbol of probability zero, which keeps the strings apart


@dataclass(frozen=True)
class Strings:
    """Phone strings laid end to end, with a blank around each phone, so that one pass scores them all."""

    symbols: NDArray[np.intp]
    may_skip: NDArray[np.float64]
    starts: NDArray[np.intp]
    ends: NDArray[np.intp]

    @classmethod
    def of(cls, strings: Sequence[Sequence[str]]) -> "Strings":
        symbols: list[int] = []
        starts, ends = [], []
        for phones in strings:
            starts.append(len(symbols) + 2)
            symbols += [_GAP, _GAP, 0]
            for phone in phones:
                symbols += [COLUMN_OF[phone], 0]
            ends.append(len(symbols) - 1)
        laid = np.array([*symbols, _GAP])
        may_skip = (laid[2:] != laid[:-2]) & (laid[2:] != 0)
        return cls(laid, may_skip.astype(np.float64), np.array(starts), np.array(ends))

    def _forward(self, log_probs: Matrix) -> Iterator[NDArray[np.float64]]:
        """Before the first frame, and after each. It is the same array each time."""
        relative = np.zeros((len(log_probs), _GAP + 1))
        relative[:, : log_probs.shape[1]] = np.exp(log_probs - log_probs.max(axis=1, keepdims=True))
        forward = np.zeros(len(self.symbols))
        forward[self.starts] = 1
        yield forward
        for frame in relative:
            forward[2:] += forward[1:-1] + forward[:-2] * self.may_skip
            forward *= frame[self.symbols]
            yield forward

    def log_likelihoods(self, log_probs: Matrix) -> NDArray[np.float64]:
        """Measured against the best free path of phones, so that about 0 is a perfect fit."""
        *_, forward = self._forward(log_probs)
        return np.asarray(np.log(forward[self.ends] + forward[self.ends - 1] + 1e-300))

    def log_likelihoods_by_frame(self, log_probs: Matrix) -> NDArray[np.float64]:
        """(frame, string): the same, if the audio ended there."""
        last_states = np.stack([self.ends, self.ends - 1])
        return np.asarray(np.log(np.sum([forward[last_states] for forward in self._forward(log_probs)], 1) + 1e-300))


def first_frames(log_probs: Matrix, phones: Sequence[str]) -> tuple[list[int], float]:
    """The first frame of each phone on the likeliest path (Viterbi), and that path's log-probability."""
    states = np.array([symbol for phone in phones for symbol in (0, COLUMN_OF[phone])] + [0])
    no_skip = np.where((states[2:] != states[:-2]) & (states[2:] != 0), 0, -np.inf)
    best, steps = np.where(np.arange(len(states)) == 0, 0, -np.inf), []
    for frame in log_probs:
        ways = np.stack([best, np.r_[-np.inf, best[:-1]], np.r_[-np.inf, -np.inf, best[:-2] + no_skip]])
        steps.append(ways.argmax(axis=0))
        best = ways.max(axis=0) + frame[states]
    state = len(states) - 1 - int(best[-2] > best[-1])
    frames, fit = [0] * len(phones), float(best[state])
    for frame in reversed(range(len(log_probs))):
        if state % 2:
            frames[state // 2] = frame
        state -= int(steps[frame][state])
    return frames, fit


def greedy_phones(log_probs: Matrix) -> list[str]:
    best = log_probs.argmax(axis=1)
    return [COLUMNS[symbol] for symbol in best[np.diff(best, prepend=0) != 0] if symbol]
