"""A rival that is likelier than the decoded words takes their place, and they become its rival."""

from collections.abc import Callable, Iterable, Sequence

from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.confidence.doubts import Doubts
from assistant.speech.confidence.evidence import Rival, with_rival
from assistant.speech.confidence.rivals import Words, texts_of
from assistant.speech.decoding.vocabulary import VocabularyEntry

SlotsIn = Callable[[Sequence[VocabularyEntry]], Iterable[range]]


def _sentence(said: Words, rival: Rival) -> Words:
    return (*said[: rival.start], *rival.words, *said[rival.stop :])


def _carried_over(rival: Rival, said: Words, winner: Rival) -> Rival:
    """The same doubt, told against the sentence that has the winner in it."""
    shift = len(winner.words) - (winner.stop - winner.start)
    if rival.stop <= winner.start:
        return rival
    if rival.start >= winner.stop:
        return rival._replace(start=rival.start + shift, stop=rival.stop + shift)
    start, stop = min(rival.start, winner.start), max(rival.stop, winner.stop)
    words = (*said[start : rival.start], *rival.words, *said[rival.stop : stop])
    return rival._replace(start=start, stop=stop + shift, words=words)


def _with_winner(doubts: Doubts, winner: Rival, log_probs: Matrix, slots_in: SlotsIn) -> Doubts:
    said = tuple(word.entry for word in doubts.decoded)
    sentence, displaced = _sentence(said, winner), winner._replace(words=said[winner.start : winner.stop])
    chances = {
        _carried_over(rival, said, winner): chance
        for rival, chance in {**doubts.chances, displaced: 1 - doubts.chances[winner]}.items()
        if texts_of(_sentence(said, rival)) != texts_of(sentence)  # a digit may be added from either side
    }
    others = list(doubts.others)
    others[winner.start : winner.stop] = [max(others[winner.start : winner.stop])] * len(winner.words)
    return Doubts(with_rival(doubts.decoded, winner, log_probs), list(slots_in(sentence)), chances, others)


def overruled(doubts: Doubts, log_probs: Matrix, slots_in: SlotsIn) -> Doubts:
    """No word is ever dropped outright: it may be the one that forbids."""
    for _ in doubts.decoded:
        winners = [rival for rival, chance in doubts.chances.items() if chance > 0.5 and rival.words]
        if not winners:
            break
        winner = max(winners, key=doubts.chances.__getitem__)
        beaten = {r: 0.5 for r in winners if r != winner and r.start < winner.stop and winner.start < r.stop}
        doubts = _with_winner(doubts._replace(chances={**doubts.chances, **beaten}), winner, log_probs, slots_in)
    return doubts
