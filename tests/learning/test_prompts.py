import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.learning.prompts import covering_number, prompt_for
from assistant.phrasebook.loader import shipped_lines
from tests.dialogue import check_rows, line_named

HUNGARIAN = [name for name in shipped_lines() if line_named(name).lexicon.hungarian]


@given(st.integers(1, 500), st.integers(0, 20))
def test_ten_train_numbers_have_every_digit_in_every_place(reader, tens):
    numbers = [covering_number(reader, count) for count in range(10 * tens, 10 * tens + 10)]
    assert all(len({number[place] for number in numbers}) == 10 for place in range(-4, 0))
    assert {len(number) for number in numbers} == {4, 5} and not any(number[0] == "0" for number in numbers)


@pytest.mark.parametrize("name", HUNGARIAN)
def test_five_minutes_of_prompts_are_in_words_and_hold_the_confused_digits(name):
    prompts = [prompt_for(line_named(name), 1, number) for number in range(48)]
    learnt = " ".join(prompt.text.lower() for prompt in prompts if prompt.use == "tuning")
    assert not re.search(r"\d", "".join(prompt.text for prompt in prompts))
    assert all(learnt.count(digit) >= 4 for digit in ("kettő", "hét", "egy", "négy", "hat"))
    assert max(Counter(prompt.text for prompt in prompts).values()) <= 2


@pytest.mark.parametrize("name", HUNGARIAN)
def test_a_colleagues_readbacks_are_right_and_wrong_as_they_are_meant(name, tmp_path):
    for rounds in range(8):
        first, second = (
            {own.use: own for own in (prompt_for(line_named(name), reader, 12 * rounds + n) for n in range(12))}
            for reader in (3, 4)
        )
        for use, status in ("right", "confirmed"), ("wrong", "mismatch"):
            rows = [[f"14:00:{at}", own.role, own.text] for at, own in (("00", first["message"]), ("12", second[use]))]
            assert [own.status for own in check_rows(tmp_path, rows, name).exchanges.values()] == [status], rows
