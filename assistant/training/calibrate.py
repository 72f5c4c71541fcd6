"""Fits a model's calibration to recordings whose words are known, and tells how reliable a calibration is."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from assistant.errors import CodedError, VetelError
from assistant.speech.acoustic.alphabet import BY_SOUND, Alphabet
from assistant.speech.confidence.calibration import (
    NEVER_CONFUSED,
    SLIP,
    Calibration,
    Features,
    changes,
    logistic,
    rival_features,
    word_features,
)
from assistant.speech.confidence.evidence import Evidence, Rival
from assistant.speech.confidence.rivals import texts_of
from assistant.speech.decoding.vocabulary import SOUNDED_OUT

Observation = tuple[Features, bool]
_FEWEST_ERRORS = 30
_EARLIER_ERRORS = 10  # an earlier calibration counts for as much as so many mishearings
_RIDGE, _SLIP_RIDGE, _NEWTON_STEPS = 1.0, 0.7, 36
_LONGEST_STEP = 1.0  # in mean log-odds; with few mishearings a full step may overshoot for good
_LEAST_SLIP_WEIGHT = 0.1
_BINS = (0, 0.001, 0.01, 0.1, 0.5, 1.0001)


class Known(NamedTuple):
    """A recording whose words are known."""

    evidence: Evidence
    free_phones: tuple[str, ...]  # as the acoustic model heard them, with no dictionary
    text: str
    alphabet: Alphabet = BY_SOUND


def confusion_in(recordings: Sequence[Known]) -> dict[str, float]:
    heard, needed = Counter[str](), Counter[str]()
    for recording in recordings:
        heard.update(recording.free_phones)
        heard[""] += len(recording.free_phones)  # a phone may be lost after any other
        needed.update(changes(recording.free_phones, recording.alphabet.spell_text(recording.text)))
    costs = {change: -math.log(count / (heard[change.partition(">")[0]] + 1)) for change, count in needed.items()}
    return {change: round(max(cost, 0), 2) for change, cost in sorted(costs.items()) if cost < NEVER_CONFUSED}


def truths(recording: Known) -> tuple[dict[Rival, bool], dict[int, bool]]:
    """Whether each rival was said, and whether each known word is wrong and no rival mends it."""
    evidence, phones_of = recording.evidence, recording.alphabet.spell_text
    truth, heard = phones_of(recording.text), [phones_of(word.entry.text) for word in evidence.decoded]
    phones, edges = sum(heard, ()), [0, *accumulate(map(len, heard))]
    edits = Levenshtein.editops(phones, truth)
    rivals, mended = dict[Rival, bool](), set[int]()
    for rival in evidence.rivals:
        other = phones[: edges[rival.start]] + phones_of(" ".join(texts_of(rival.words))) + phones[edges[rival.stop] :]
        is_right = len(edits) - Levenshtein.distance(other, truth) >= max(1, Levenshtein.distance(other, phones))
        rivals[rival] = is_right
        if is_right:
            mended.update(range(rival.start, rival.stop))
    words = {}
    for at, (start, stop) in enumerate(pairwise(edges)):
        is_wrong = sum(start <= edit.src_pos < stop + (edit.tag == "insert") for edit in edits) > 1
        if evidence.decoded[at].entry.group != SOUNDED_OUT:
            words[at] = is_wrong and at not in mended
    return rivals, words


def outcomes(
    recordings: Sequence[Known], confusion: Mapping[str, float]
) -> tuple[list[Observation], list[Observation]]:
    """The features of each rival and of each word, with its truth."""
    rivals, words = list[Observation](), list[Observation]()
    for recording in recordings:
        evidence, (was_said, is_wrong) = recording.evidence, truths(recording)
        rivals += [(rival_features(evidence, rival, confusion), truth) for rival, truth in was_said.items()]
        words += [(word_features(evidence, at), truth) for at, truth in is_wrong.items()]
    return rivals, words


def regression(found: Sequence[Observation], earlier: Mapping[str, float]) -> dict[str, float]:
    """By Newton's method. Few slips occur often, so each of their weights is moved by itself, in turn with the rest.

    The fewer mishearings there are to learn from, the more each outcome is drawn toward the chance that the `earlier`
    weights gave it.
    """
    targets = np.array([happened for _, happened in found], float)
    if earlier:
        trust = _EARLIER_ERRORS / (_EARLIER_ERRORS + targets.sum())
        targets += trust * (np.array([logistic(earlier, features) for features, _ in found]) - targets)
    elif targets.sum() < _FEWEST_ERRORS:
        raise VetelError(f"a calibration needs recordings with at least {_FEWEST_ERRORS} mishearings of each kind")
    names = [name for name in found[0][0] if not name.startswith(SLIP)]
    inputs = np.array([[features[name] for name in names] for features, _ in found])
    own_slips = [next((name for name in features if name.startswith(SLIP)), "") for features, _ in found]
    slips, slip_of = np.unique(own_slips, return_inverse=True)
    first_weights, first_offsets = (np.array([earlier.get(name, 0.0) for name in own]) for own in (names, slips))
    weights, offsets = first_weights.copy(), first_offsets.copy()

    def errors_and_slopes() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        chances = (1 + np.tanh((inputs @ weights + offsets[slip_of]) / 2)) / 2
        return chances - targets, chances * (1 - chances)

    for step in range(_NEWTON_STEPS):
        errors, slopes = errors_and_slopes()
        hessian = (inputs.T * slopes) @ inputs + _RIDGE * np.eye(len(names))
        change = np.linalg.solve(hessian, inputs.T @ errors + _RIDGE * (weights - first_weights))
        weights -= change / max(1.0, np.abs(inputs @ change).mean() / _LONGEST_STEP)
        if step >= _NEWTON_STEPS // 3 and len(slips) > 1:
            error, slope = (np.bincount(slip_of, sums) for sums in errors_and_slopes())
            offsets -= np.clip((error + _SLIP_RIDGE * (offsets - first_offsets)) / (slope + _SLIP_RIDGE), -1, 1)
    fitted = {**earlier, **dict(zip((*names, *slips.tolist()), np.r_[weights, offsets].round(4).tolist(), strict=True))}
    return {name: weight for name, weight in fitted.items() if name in names or abs(weight) >= _LEAST_SLIP_WEIGHT}


def fit_calibration(recordings: Sequence[Known]) -> Calibration:
    confusion = confusion_in(recordings)
    rivals, words = outcomes(recordings, confusion)
    return Calibration(regression(rivals, {}), regression(words, {}), confusion)


def refit_calibration(recordings: Sequence[Known], earlier: Calibration) -> Calibration:
    """For a few minutes of speech. Phones that strangers were known to confuse are still taken to be confused.

    The weights of single slips were the habits of the earlier model, so they start from nothing.
    """
    own = confusion_in(recordings)
    confusion = {**own, **{change: min(cost, own.get(change, cost)) for change, cost in earlier.confusion.items()}}
    rivals, words = outcomes(recordings, confusion)
    if not rivals:
        raise CodedError("no_word_heard")
    general = {name: weight for name, weight in earlier.rival.items() if not name.startswith(SLIP)}
    return Calibration(regression(rivals, general), regression(words, earlier.other), confusion)


def reliability(weights: Mapping[str, float], found: Sequence[Observation]) -> Iterator[str]:
    """A row for each range of chances: how many fell in it, their mean chance, and how often it happened."""
    chances = np.array([logistic(weights, features) for features, _ in found])
    happened = np.array([happened for _, happened in found])
    for low, high in pairwise(_BINS):
        if (within := (low <= chances) & (chances < high)).any():
            said, was = chances[within].mean(), happened[within].mean()
            yield f"{low:.1%}–{min(high, 1):.1%}: {within.sum()} cases, said {said:.2%}, was {was:.2%}"
