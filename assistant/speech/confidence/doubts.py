"""Turns evidence into a transcript that says where it is unsure. `docs/recogniser.md` has a worked example."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from assistant.language.words import Alternative, Transcript, Word
from assistant.speech.acoustic.model import FRAME_SECONDS
from assistant.speech.confidence.calibration import Calibration
from assistant.speech.confidence.evidence import Evidence, Rival
from assistant.speech.confidence.rivals import texts_of
from assistant.speech.decoding.graph import Decoded
from assistant.speech.decoding.vocabulary import NUMBER, SOUNDED_OUT

_MOST_RIVALS = 10  # a word with more is simply unclear
_MOST_ALTERNATIVES = 48


class Bounds(NamedTuple):
    """On the chance that something else was said than what was decoded. `benchmarks/calibrate.py` tries them."""

    rival_to_confirm: float = 0.1  # for one slot on one side: that it holds a rival that was not left open
    rival_to_mismatch: float = 0.02  # the same, for a rival that was not even listed as remote
    other_to_confirm: float = 0.1  # for one word: that it is wrong in a way that no rival names
    other_to_mismatch: float = 0.1  # the same for a whole slot


class Doubts(NamedTuple):
    """What was decoded, and the chances that something else was said."""

    decoded: Sequence[Decoded]
    slots: Sequence[range]
    chances: Mapping[Rival, float]
    others: Sequence[float]  # for each word: that it is wrong in a way that no rival names


def doubts_in(evidence: Evidence, calibration: Calibration) -> Doubts:
    chances = {rival: calibration.of_rival(evidence, rival) for rival in evidence.rivals}
    others = [calibration.of_other(evidence, at) for at in range(len(evidence.decoded))]
    return Doubts(evidence.decoded, evidence.slots, chances, others)


def _word(word: Decoded, clear: bool) -> Word:
    start, end = (round(frame * FRAME_SECONDS, 2) for frame in (word.start, word.stop))
    sounded_out = word.entry.group == SOUNDED_OUT
    return Word(text=word.entry.text, start=start, end=end, sounded_out=sounded_out, clear=clear or sounded_out)


def unexamined(decoded: Iterable[Decoded], clear: bool) -> Transcript:
    return Transcript(words=tuple(_word(word, clear) for word in decoded))


def _by_slot(doubts: Doubts, rivals: Iterable[Rival]) -> Iterable[list[Rival]]:
    """A digit that is slipped in after a number belongs to that number. A word in no slot stands by itself."""
    first_of, found = {at: slot.start for slot in doubts.slots for at in slot}, defaultdict(list)
    for rival in rivals:
        follows_a_number = rival.start > 0 and doubts.decoded[rival.start - 1].entry.group == NUMBER
        at = rival.start - 1 if follows_a_number and rival.words and rival.words[0].group == NUMBER else rival.start
        found[first_of.get(at, at)].append(rival)
    return found.values()


def _to_list(slots: Iterable[Sequence[Rival]], chances: Mapping[Rival, float], bound: float) -> set[Rival]:
    """The likeliest rivals of each slot, until the chance of all its others together is under the bound."""
    listed = set()
    for likeliest_first in slots:
        rest = 0.0
        for rival in reversed(likeliest_first):
            rest += chances[rival]
            if rest >= bound:
                listed.add(rival)
    return listed


def _alternatives(rivals: Iterable[Rival], remote: bool) -> list[Alternative]:
    return [Alternative(start=r.start, stop=r.stop, words=texts_of(r.words), remote=remote) for r in rivals]


def transcript_of(evidence: Evidence, calibration: Calibration, bounds: Bounds) -> Transcript:
    return transcript_with(doubts_in(evidence, calibration), bounds)


def transcript_with(doubts: Doubts, bounds: Bounds) -> Transcript:
    chances, others = doubts.chances, doubts.others
    likeliest_first = sorted(chances, key=lambda rival: -chances[rival])
    slots = list(_by_slot(doubts, likeliest_first))
    left_open = _to_list(slots, chances, bounds.rival_to_confirm)
    conceivable = _to_list(slots, chances, bounds.rival_to_mismatch)

    crowded = {at for at in range(len(others)) if sum(rival.start == at for rival in left_open) > _MOST_RIVALS}
    close = [rival for rival in likeliest_first if rival in left_open and rival.start not in crowded]
    unclear = crowded.union(*(range(rival.start, rival.stop) for rival in close[_MOST_ALTERNATIVES:]))
    unclear |= {at for at, chance in enumerate(others) if chance >= bounds.other_to_confirm}

    remote = [
        Alternative(start=slot.start, stop=slot.stop, words=(), remote=True)  # as if it had not been said
        for slot in doubts.slots
        if sum(others[at] for at in slot) >= bounds.other_to_mismatch
    ]
    remote += _alternatives((r for r in likeliest_first if r in conceivable and r not in left_open), remote=True)
    return Transcript(
        words=tuple(_word(word, at not in unclear) for at, word in enumerate(doubts.decoded)),
        alternatives=(*_alternatives(close[:_MOST_ALTERNATIVES], remote=False), *remote[:_MOST_ALTERNATIVES]),
    )
