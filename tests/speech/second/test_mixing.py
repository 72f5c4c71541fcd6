"""What a second opinion may change, and what it never may. The opinions here are set by the test."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.dispatch.model.events import Heard
from assistant.language.phones import pronounce_all
from assistant.language.words import Transcript
from assistant.pipeline.check import judge
from assistant.speech.confidence.doubts import Bounds, doubts_in, transcript_with
from assistant.speech.confidence.rivals import texts_of
from assistant.speech.recognisers.native import examiner_of, listen
from assistant.speech.second import mixing
from assistant.speech.second.listeners import Opinion, WhispersDecoder
from assistant.speech.second.overruling import overruled
from tests.speech.phones import CALIBRATION, sounding_like

SAID = "a kilenc öt három hat számú vonat Bak állomásig jöhet Szabó"
VOWEL = len(pronounce_all(["a", "kilenc", "öt", "három"])) + 1  # of hat


def heard(line, odds):
    """With these odds on hét for hat."""
    log_probs = sounding_like(SAID, [(VOWEL, "é", odds)])
    doubts = doubts_in(listen(log_probs, line), CALIBRATION)
    return log_probs, doubts, next(rival for rival in doubts.chances if texts_of(rival.words) == ("hét",))


def verdicts(line, log_probs, doubts):
    """If the order was for 9536, and if it was for 9537."""
    transcript = transcript_with(overruled(doubts, log_probs, examiner_of(line).slots_in), Bounds())
    for train in 9536, 9537:
        order = Transcript.of_text(f"Vonatot nem indítok, a {train} számú vonat Bak állomásig jöhet. Kovács.")
        turns = enumerate([("dispatcher", order), ("crew", transcript)])
        events = [Heard(id=n, at=9 * n, end=9 * n + 8, speaker=who, transcript=words) for n, (who, words) in turns]
        yield from (exchange.status for exchange in judge(line, events).exchanges.values())


def after_whisper(doubts, rival, behind):
    features = {"behind": behind, "grasp": 4.0, "behind_by_grasp": 4.0 * behind}
    return mixing.mixed(doubts, Opinion({rival: features}, {}, {rival: behind < 0}), mixing.shipped_mixes()["whisper"])


@pytest.mark.parametrize(
    ("behind", "meant"), [(15, ["confirmed", "mismatch"]), (-15, ["mismatch", "confirmed"])], ids=["hat", "hét"]
)
def test_a_sure_second_opinion_settles_a_doubt_either_way(line, behind, meant):
    log_probs, doubts, rival = heard(line, 0.9)
    doubts = doubts._replace(chances={rival: 0.3 if behind > 0 else 0.7})
    assert list(verdicts(line, log_probs, doubts)) == ["unverified", "unverified"]
    assert list(verdicts(line, log_probs, after_whisper(doubts, rival, behind))) == meant


@pytest.mark.parametrize(("first", "behind"), [(0.001, -15), (0.09, -15), (0.91, 15), (0.999, 15)])
def test_two_models_that_are_sure_of_different_values_never_confirm(line, first, behind):
    log_probs, doubts, rival = heard(line, 0.01)
    doubts = doubts._replace(chances={rival: first})
    assert "confirmed" in verdicts(line, log_probs, doubts)
    assert list(verdicts(line, log_probs, after_whisper(doubts, rival, behind))) == ["unverified", "unverified"]


def test_a_doubt_that_the_second_model_has_no_time_for_bars_the_tick(line):
    log_probs, doubts, rival = heard(line, 0.01)
    doubts = doubts._replace(chances={rival: 0.015})
    assert list(verdicts(line, log_probs, doubts)) == ["confirmed", "mismatch"]
    in_haste = mixing.left_open(doubts, WhispersDecoder, [rival])
    assert list(verdicts(line, log_probs, in_haste)) == ["unverified", "unverified"]


def sentences(doubts):
    said = texts_of([word.entry for word in doubts.decoded])
    return said, {(*said[: r.start], *texts_of(r.words), *said[r.stop :]) for r in doubts.chances}


@given(st.data())
def test_overruling_forgets_neither_the_displaced_words_nor_a_rival_of_theirs(line, data):
    log_probs, doubts, _ = heard(line, 0.5)
    said = [word.entry for word in doubts.decoded]
    rivals = sorted(examiner_of(line)._rivals.of_word(said[4], True).words[1:], key=texts_of)
    chosen = data.draw(st.lists(st.sampled_from(rivals), min_size=1, max_size=5, unique_by=texts_of))
    chosen = [words for words in chosen if texts_of(words) != ("hat",)]
    model = next(iter(doubts.chances))._replace(start=4, stop=5)
    chances = {model._replace(words=words): data.draw(st.floats(0.01, 0.99)) for words in chosen}
    before = doubts._replace(chances=chances)
    after = overruled(before, log_probs, examiner_of(line).slots_in)
    (first, open_before), (final, open_after) = sentences(before), sentences(after)
    assert {first, *open_before} == {final, *open_after}
    assert len(final) >= len(first) and len(after.others) == len(final)
    assert (final == first) == all(chance <= 0.5 or not rival.words for rival, chance in chances.items())
