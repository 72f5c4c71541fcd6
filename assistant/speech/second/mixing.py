"""Weighs a second opinion against the first, by regressions fitted on voices that training left out."""

import json
import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from assistant.files.shipped import MODELS
from assistant.speech.confidence.calibration import Features, logistic
from assistant.speech.confidence.doubts import Bounds, Doubts
from assistant.speech.confidence.evidence import Rival
from assistant.speech.second.listeners import Opinion, SecondListener

MIXES = MODELS / "second-opinion.json"
_LEAST_CHANCE = 0.004  # of a rival that is worth asking about
_MOST_RIVALS, _WORDS_OF_A_MESSAGE = 10, 20  # a longer stretch gets as many more
_NEVER_SURE = 1e-6


class Mix(NamedTuple):
    rival: Mapping[str, float]
    other: Mapping[str, float]


@cache
def shipped_mixes() -> dict[str, Mix]:
    """By listener."""
    return {name: Mix(**weights) for name, weights in json.loads(MIXES.read_bytes()).items()}


def worth_asking(doubts: Doubts) -> list[Rival]:
    """The likeliest rivals."""
    rivals = (rival for rival, chance in doubts.chances.items() if chance >= _LEAST_CHANCE)
    most = _MOST_RIVALS * math.ceil(len(doubts.decoded) / _WORDS_OF_A_MESSAGE)
    return sorted(rivals, key=lambda rival: -doubts.chances[rival])[:most]


def is_asked(listener: SecondListener, doubts: Doubts, rivals: Sequence[Rival]) -> bool:
    return any(doubts.chances[rival] >= listener.least_doubt for rival in rivals)


def _first_opinion(chance: float) -> Features:
    chance = max(_NEVER_SURE, min(chance, 1 - _NEVER_SURE))
    return {"bias": 1.0, "first": math.log(chance / (1 - chance))}


def rival_features(doubts: Doubts, opinion: Opinion, rival: Rival) -> Features:
    """A listener's taste for fewer words or more is its own, and no evidence."""
    longer = len(rival.words) - (rival.stop - rival.start)
    lengths = {"adds_a_word": float(longer > 0), "drops_a_word": float(longer < 0)}
    return _first_opinion(doubts.chances[rival]) | lengths | opinion.rivals[rival]


def word_features(doubts: Doubts, opinion: Opinion, at: int) -> Features:
    return _first_opinion(doubts.others[at]) | opinion.words[at]


def mixed(doubts: Doubts, opinion: Opinion, mix: Mix) -> Doubts:
    """Where two models are sure of different words, both words stay open, however the scores add up."""
    chances, others, open_from = dict(doubts.chances), list(doubts.others), Bounds().rival_to_confirm
    for rival in opinion.rivals:
        chances[rival] = logistic(mix.rival, rival_features(doubts, opinion, rival))
    for rival, was_said in opinion.sure_of.items():
        if was_said and doubts.chances[rival] < open_from:
            chances[rival] = max(open_from, min(chances[rival], 0.5))
        elif not was_said and doubts.chances[rival] > 1 - open_from:
            chances[rival] = 0.5
    for at in opinion.words:
        others[at] = logistic(mix.other, word_features(doubts, opinion, at))
    return doubts._replace(chances=chances, others=others)


def left_open(doubts: Doubts, listener: SecondListener, rivals: Sequence[Rival]) -> Doubts:
    """There is no time to ask the listener, so each doubt that it would have been asked about bars a confirmation."""
    unsettled = (rival for rival in rivals if doubts.chances[rival] >= listener.least_doubt)
    opened = {rival: max(doubts.chances[rival], Bounds().rival_to_confirm) for rival in unsettled}
    return doubts._replace(chances={**doubts.chances, **opened})
