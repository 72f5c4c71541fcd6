"""The acoustic model: audio to the log-probability of each phone every 20 ms."""

import numpy as np
from threadpoolctl import threadpool_limits

from assistant.audio.samples import RATE, Samples
from assistant.speech.acoustic.encoder import Encoder
from assistant.speech.acoustic.head import Head
from assistant.speech.acoustic.model import Model
from assistant.speech.acoustic.spectrum import Matrix, fine_cues, log_mel

_SHORT_SECONDS, _TAIL_SECONDS = 0.6, 0.2


class AcousticModel:
    def __init__(self, model: Model) -> None:
        threadpool_limits(1, "blas")  # the head's products are too small to gain from threads
        self._encoder, self._head = Encoder(model.arrays), Head(model)

    def log_probs(self, samples: Samples) -> Matrix:
        """A recorder may cut a lone word off at its very end. Its last phone is heard only if some silence follows."""
        if 0 < len(samples) < _SHORT_SECONDS * RATE:
            samples = np.pad(samples, (0, round(_TAIL_SECONDS * RATE)))
        mel = log_mel(samples)
        return self._head(np.hstack([self._encoder(mel), fine_cues(mel)]))
