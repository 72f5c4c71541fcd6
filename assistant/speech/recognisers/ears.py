"""Which acoustic model hears a stretch. One that has learnt a few voices hears strangers worse than it did before."""

from collections.abc import Callable
from typing import NamedTuple

from assistant.audio.samples import Samples
from assistant.speech.acoustic.model import Model, shipped_calibration
from assistant.speech.acoustic.phones import AcousticModel
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.confidence.evidence import entropy_of

_AT_HOME = 0.16  # nats of entropy, under which a learnt model surely knows the voice
_CLEARLY_SURER = 0.7  # of the shipped model's entropy; learning makes a model a little surer of everyone


class Ear(NamedTuple):
    log_probs: Callable[[Samples], Matrix]
    calibration: Calibration | None

    @classmethod
    def of(cls, model: Model) -> "Ear":
        return cls(AcousticModel(model).log_probs, Calibration.of(model.calibration or shipped_calibration()))


def heard_by_the_better(own: Ear, for_strangers: Ear | None, samples: Samples) -> tuple[Ear, Matrix]:
    """The choice rests on how sure each is of the sounds, and not on any word."""
    log_probs = own.log_probs(samples)
    if for_strangers is None or (entropy := entropy_of(log_probs)) < _AT_HOME:
        return own, log_probs
    other = for_strangers.log_probs(samples)
    return (own, log_probs) if entropy < _CLEARLY_SURER * entropy_of(other) else (for_strangers, other)
