"""Turns scores into probabilities, by what was fitted on voices and channels that training left out.

The acoustic model is too sure of itself on a voice that it has not met, and most of all about the phones that an accent
swaps. So beside its scores, a rival is judged by how often those very phones were taken for one another.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

from rapidfuzz.distance import Levenshtein

from assistant.errors import VetelError
from assistant.speech.confidence.evidence import Evidence, Rival
from assistant.speech.confidence.rivals import phones_in
from assistant.speech.decoding.vocabulary import NAME, NUMBER, SOUNDED_OUT

Features = dict[str, float]
NEVER_CONFUSED = 8.0  # nats, for a change of phones that the table does not list
SLIP = "slip "  # begins the name of a feature
_MOST_MISFIT = 20.0  # nats; beyond this a word is no more wrong
_MOST_CONFUSION = 20.0
_SHOUT_WORDS = 4  # so few are signed by nobody
_PARTS = ("rival", "other", "confusion")


@lru_cache(maxsize=1 << 15)
def changes(heard: tuple[str, ...], said: tuple[str, ...]) -> tuple[str, ...]:
    """Each as `heard>said`. One side is empty where a phone was added or lost."""
    return tuple(
        f"{'' if edit.tag == 'insert' else heard[edit.src_pos]}>{'' if edit.tag == 'delete' else said[edit.dest_pos]}"
        for edit in Levenshtein.editops(heard, said)
    )


def _softened(misfit: float) -> float:
    return math.log1p(min(_MOST_MISFIT, max(0.0, misfit)))


def _conditions(evidence: Evidence, at: int) -> Features:
    """What tells how far the scores can be trusted around a word."""
    fit = evidence.fits[at]
    return {
        "entropy": evidence.entropy,
        "overall_misfit": _softened(evidence.misfit),
        "context_misfit": _softened(fit.context_misfit),
        "misfit": _softened(fit.misfit),
        "number": float(evidence.decoded[at].entry.group == NUMBER),
    }


def _position(evidence: Evidence, at: int) -> Features:
    """The speaker's name ends a message. One that the line does not know is easily heard as a word or two."""
    after = len(evidence.decoded) - 1 - at
    is_unsigned = len(evidence.decoded) > _SHOUT_WORDS and evidence.decoded[-1].entry.group not in (NAME, SOUNDED_OUT)
    return {"first": float(at == 0), **{f"unsigned_{n}_from_end": float(is_unsigned and after == n) for n in range(3)}}


def rival_features(evidence: Evidence, rival: Rival, confusion: Mapping[str, float]) -> Features:
    """Each slip, such as `>n e>é` from egy to négy, is a feature of its own too."""
    slip = changes(
        phones_in([word.entry for word in evidence.decoded[rival.start : rival.stop]]), phones_in(rival.words)
    )
    rarity = sum(confusion.get(change, NEVER_CONFUSED) for change in slip)
    scores = {"acoustic": rival.acoustic, "grammar": rival.grammar, "confusion": min(rarity, _MOST_CONFUSION)}
    conditions = _conditions(evidence, rival.start)
    return {
        "bias": 1.0,
        **conditions,
        **scores,
        **{f"{a}_by_{b}": score * condition for a, score in scores.items() for b, condition in conditions.items()},
        "acoustic_by_confusion": rival.acoustic * min(rarity, NEVER_CONFUSED),
        "acoustic_within_confusion": min(rival.acoustic, rarity),
        "root_of_confusion": math.sqrt(scores["confusion"]),
        "adds_a_word": float(len(rival.words) > rival.stop - rival.start),
        "drops_a_word": float(len(rival.words) < rival.stop - rival.start),
        **_position(evidence, rival.stop - 1),
        SLIP + " ".join(slip): 1.0,
    }


def word_features(evidence: Evidence, at: int) -> Features:
    length, fit = len(evidence.decoded[at].entry.phones), evidence.fits[at]
    own = {"bias": 1.0, "length": math.log(length), "beside_a_stray": float(fit.beside_a_stray)}
    return own | _conditions(evidence, at) | _position(evidence, at)


def logistic(weights: Mapping[str, float], features: Features) -> float:
    return (1 + math.tanh(sum(weights.get(name, 0) * value for name, value in features.items()) / 2)) / 2


@dataclass(frozen=True)
class Calibration:
    rival: Mapping[str, float]  # a logistic regression: a rival was said, and not the decoded words
    other: Mapping[str, float]  # another: a word is wrong, and none of its rivals is right
    confusion: Mapping[str, float]  # minus the logarithm of how often each change of phones is needed

    @classmethod
    def of(cls, stored: Mapping[str, float]) -> Self:
        def part(prefix: str) -> Iterator[tuple[str, float]]:
            return ((name.removeprefix(prefix), value) for name, value in stored.items() if name.startswith(prefix))

        parts = [dict(part(f"{name}.")) for name in _PARTS]
        if not all(parts) or not all(isinstance(v, int | float) and math.isfinite(v) for v in stored.values()):
            raise VetelError("the model's calibration is damaged")
        return cls(*parts)

    def stored(self) -> dict[str, float]:
        return {f"{part}.{name}": value for part in _PARTS for name, value in getattr(self, part).items()}

    def of_rival(self, evidence: Evidence, rival: Rival) -> float:
        return logistic(self.rival, rival_features(evidence, rival, self.confusion))

    def of_other(self, evidence: Evidence, at: int) -> float:
        return logistic(self.other, word_features(evidence, at))
