"""Long input goes through a model in overlapping windows, of which only the middles are kept."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from assistant.speech.acoustic.spectrum import Matrix


class Windows(NamedTuple):
    """Each length counts the rows of the input."""

    longest: int  # that goes in whole
    core: int
    context: int  # on each side of the core
    frame: int  # that gives one row of output

    def run(self, model: Callable[[Matrix], Matrix], rows: Matrix) -> Matrix:
        if len(rows) <= self.longest:
            return model(rows)
        pieces = []
        for start in range(0, len(rows), self.core):
            lead = min(start, self.context)
            whole = model(rows[start - lead : start + self.core + self.context])
            pieces.append(whole[lead // self.frame :][: self.core // self.frame])
        return np.concatenate(pieces)
