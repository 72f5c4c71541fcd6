import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.language.verbs import PREFIXES, analyse, conjugate


@pytest.mark.parametrize(
    ("word", "verb", "mood", "person"),
    [
        ("jöhetsz", "jön", "may", 2),
        ("gyere", "jön", "do", 2),
        ("mehetnénk", "megy", "would", 1),
        ("jöhetett", "jön", "would", 3),
        ("megérkeztem", "megérkez", "did", 1),
        ("feloldható", "felold", "may", 3),
        ("szüntesd", "szüntet", "do", 2),
        ("fékezzen", "fékez", "do", 3),
        ("tartsd", "tart", "do", 2),
        ("jelzem", "jelez", "does", 1),
        ("kürtölnöd", "kürtöl", "infinitive", 2),
        ("visszavonva", "visszavon", "did", 3),
    ],
)
def test_a_form_gives_its_verb_mood_and_person(word, verb, mood, person):
    assert (verb, mood, person) in [(form.prefix + form.lemma, form.mood, form.person) for form in analyse(word)]


@pytest.mark.parametrize("word", ["vonaton", "pályája", "sorompó", "használhatatlan", "jelzője"])
def test_other_words_are_no_verbs(word):
    assert analyse(word) == ()


@given(
    st.sampled_from(["", *PREFIXES]), st.sampled_from(["halad", "érkez", "indul", "megy", "köt", "tolat"]), st.data()
)
def test_every_form_is_found_again_under_any_prefix(prefix, lemma, data):
    word, forms = data.draw(st.sampled_from(sorted(conjugate(lemma).items())))
    assert {form._replace(prefix=prefix) for form in forms} <= set(analyse(prefix + word))
