"""The invariants of the claims, on days that `benchmarks.traffic` speaks. It shares no code with `dispatch`."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.traffic import breaking, slips
from benchmarks.traffic.judging import claimed, clean_day, hear, judge_clean_day, judge_spoilt_day, spoilt_day
from benchmarks.traffic.railway import names

LINES, SEEDS = st.sampled_from(names()), st.integers(10**6, 10**7)
_FIRST_TURNS = 90


def claimed_after_each(name, turns):
    return {turn.id: claimed(state) for turn, state in hear(name, turns)}


@settings(max_examples=8)
@given(LINES, SEEDS)
def test_a_clean_day_raises_no_conflict_and_ends_with_no_claim_on_a_section(name, seed):
    assert judge_clean_day(name, seed).false == []


@settings(max_examples=8)
@given(LINES, SEEDS)
def test_every_conflict_of_authorities_that_were_heard_is_alerted(name, seed):
    assert judge_spoilt_day(name, seed).unalerted == []


@settings(max_examples=8)
@given(LINES, SEEDS)
def test_nothing_but_a_release_makes_the_claimed_set_smaller(name, seed):
    turns = spoilt_day(name, seed)[0][: 2 * _FIRST_TURNS]
    for (_, before), (turn, after) in pairwise(hear(name, turns)):
        if claimed(before) - claimed(after):
            released = sum(len(c.releases) - len(before.claims.get(key, c).releases) for key, c in after.claims.items())
            assert released > 0, turn


@settings(max_examples=8)
@given(LINES, SEEDS)
def test_talk_that_proves_nothing_frees_nothing(name, seed):
    turns = spoilt_day(name, seed, share=0)[0][: 2 * _FIRST_TURNS]
    for (_, before), (turn, after) in pairwise(hear(name, turns)):
        assert turn.kind != "talk" or claimed(before) <= claimed(after), turn


@settings(max_examples=20)
@given(LINES, SEEDS, st.data())
def test_dropping_or_garbling_a_releasing_message_never_makes_it_smaller(name, seed, data):
    turns = clean_day(name, seed)[:_FIRST_TURNS]
    clean = claimed_after_each(name, turns)
    releasing = [turn for before, turn in pairwise(turns) if clean[before.id] - clean[turn.id] and turn.kind != "grant"]
    assume(releasing)
    lost = data.draw(st.sampled_from(releasing))
    garbled = [slips.garbled(lost, Random(seed))] * data.draw(st.booleans())
    spoilt = claimed_after_each(name, [*turns[: lost.id], *garbled, *turns[lost.id + 1 :]])
    assert [key for key in spoilt if key > lost.id and not spoilt[key] >= clean[key]] == []


@settings(max_examples=20)
@given(LINES, SEEDS, st.data())
def test_one_lost_report_is_mended_by_that_trains_next(name, seed, data):
    turns = clean_day(name, seed)[:_FIRST_TURNS]
    reports = [turn for turn in turns if turn.kind == "report"]
    lost = data.draw(st.sampled_from(reports))
    following = next((turn for turn in reports if turn.train == lost.train and turn.id > lost.id), None)
    assume(following)
    heard = [replace(turn, words="Hm.") if turn is lost else turn for turn in turns[: following.id + 1]]
    clean, spoilt = (claimed_after_each(name, own)[following.id] for own in (turns, heard))
    assert {own for own in spoilt if own[0] == lost.train} == {own for own in clean if own[0] == lost.train}


@pytest.mark.parametrize("fault", ["arrival removed", "any report frees"])
def test_the_simulator_finds_a_rule_that_is_broken_on_purpose(fault):
    assert breaking.days_until_found(fault, "redics-zalaegerszeg", most=10)
