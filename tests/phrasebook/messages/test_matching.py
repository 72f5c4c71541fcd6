from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.language.words import Transcript
from assistant.phrasebook.book.saying import sample_values, say, write
from assistant.phrasebook.book.wording import FREE_TEXT, Blank
from assistant.phrasebook.loader import shipped_lines
from assistant.phrasebook.messages.matcher import choose
from assistant.phrasebook.messages.message import as_message, lacking
from assistant.phrasebook.words.lexicon import forms_of
from assistant.pipeline.check import judge
from tests.dialogue import REDICS, line_named
from tests.dispatch.shifts import heard

VOCABULARY = sorted({form.strip("*+!") for form, _ in forms_of(line_named(REDICS).book)})
ODDMENTS = "9537 9 5 14:05 0 24 3. III. 612+50 +36 ezer száz tizen hét hetes Bak Bakig Lentiről Xy , . ? - -e ² ½ İ"
PIECES = st.sampled_from(VOCABULARY) | st.sampled_from(ODDMENTS.split())


@pytest.mark.parametrize("name", shipped_lines())
def test_every_wording_matches_its_template_and_gives_its_values(name):
    line, random = line_named(name), Random(1)
    for template in line.templates.values():
        for variant in template.variants:
            values = sample_values(list(line.index), random)
            for text in write(variant, values), say(variant, values, random):
                (statement,) = line.reader.read(Transcript.of_text(text))
                found = choose(line, statement, template.entry.speaker or "")
                # A line's own wording may stand in for the national one that it replaces.
                assert found is template or (found.own and found.entry.effect == template.entry.effect), text
                message = as_message(line, template, statement)
                spoken = [b.name for b in variant if isinstance(b, Blank) and b.kind != FREE_TEXT]
                assert [message.get(slot).rstrip("?") for slot in spoken] == [values[slot] for slot in spoken], text
                assert not lacking(template, message), text


def test_repair_never_turns_one_place_into_another(line):
    def places(text):
        return [term.key for term in line.lexicon.terms(Transcript.of_text(text).words) if term.kind == "place"]

    assert places("Gutorfőde Ortahaza Zalaegerszek") == ["Gutorfölde", "Ortaháza", "Zalaegerszeg"]
    assert places("Rataháza Bal Bakancs Bakos") == []


@given(st.lists(st.lists(PIECES, max_size=14).map(" ".join) | st.text(max_size=60), min_size=1, max_size=4))
def test_any_words_are_judged_without_a_crash(line, texts):
    report = judge(line, [heard(n, ("dispatcher", "crew", "")[n % 3], text) for n, text in enumerate(texts)])
    assert len(report.as_json()["transmissions"]) == len(texts)
