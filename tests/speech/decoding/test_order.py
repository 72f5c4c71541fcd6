from random import Random

from hypothesis import given
from hypothesis import strategies as st

from assistant.language import spelling
from assistant.speech.decoding.order import START, WordOrder, read_on
from assistant.speech.decoding.vocabulary import NUMBER, Vocabulary
from tests.dialogue import REDICS, line_named

VOCABULARY = Vocabulary.of(line_named(REDICS))
ORDER = WordOrder(VOCABULARY.followers, VOCABULARY.meanings)
ENTRIES = {entry.text: entry for entry in VOCABULARY.entries}


def cost(text):
    return ORDER.cost([ENTRIES[word] for word in text.split()])


def whole(number):
    """As the recogniser's words: thousands, ezer, hundreds, and the rest."""
    thousands, rest = divmod(number, 1000)
    parts = [thousands // 100 * 100, thousands % 100, 1000 * bool(thousands), rest // 100 * 100, rest % 100]
    return [spelling.cardinal(part) for part in parts if part]


@given(st.integers(1, 999_999))
def test_a_number_has_its_digits_whole_or_one_by_one(number):
    for words in whole(number), spelling.in_groups(str(number)).split():
        reading = START
        for word in words:
            reading, _ = read_on(reading, ENTRIES[word].shape)
        assert reading[0] == len(str(number))


def test_no_value_is_cheaper_than_another():
    random = Random(0)
    numbers = [" ".join(random.choices(spelling.UNITS[1:], k=4)) for _ in range(50)]
    places = [place.name for place in line_named(REDICS).places]
    assert len({cost(f"a {number} számú vonat {random.choice(places)} állomásig jöhet") for number in numbers}) == 1
    assert len({entry.rarity for entry in VOCABULARY.entries if entry.group == NUMBER and entry.shape in "ut"}) == 1


def test_ket_is_rare_only_where_it_counts_nothing():
    assert cost("a kilenc két három öt számú vonat") > cost("a kilenc kettő három öt számú vonat")
    assert cost("tizenkét óra két perckor") == cost("tizenhét óra hét perckor")
    assert cost("a két ezer száz számú vonat") == cost("a hét ezer száz számú vonat")


def test_an_article_is_likelier_than_a_number_that_cannot_be():
    assert cost("hat tizenhárom ezer számú vonat") > cost("a tizenhárom ezer számú vonat") + 5


def test_each_slot_has_its_own_grammar():
    def extra(short, long, unit):
        return cost(f"a {short} {unit}") - cost(f"a {long} {unit}")

    assert extra("hét", "hét öt hat hat", "számú vonat") > extra("hét", "hét öt hat hat", "számú vágányra") + 10
    assert cost("huszonöt óra") > cost("huszonhárom óra") == cost("tizenöt óra")
    assert cost("hatvanhat perckor") > cost("ötvenhat perckor")
