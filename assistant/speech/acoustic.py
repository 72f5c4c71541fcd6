"""The acoustic model: audio to the log-probability of each phone every 20 ms."""

import numpy as np
from threadpoolctl import threadpool_limits

from assistant.audio.samples import Samples
from assistant.speech.encoder import Encoder
from assistant.speech.head import Head
from assistant.speech.model import Model
from assistant.speech.spectrum import Matrix, fine_cues, log_mel


class AcousticModel:
    def __init__(self, model: Model) -> None:
        threadpool_limits(1, "blas")  # the head's products are too small to gain from threads
        self._encoder, self._head = Encoder(model.arrays), Head(model)

    def log_probs(self, samples: Samples) -> Matrix:
        mel = log_mel(samples)
        return self._head(np.hstack([self._encoder(mel), fine_cues(mel)]))
