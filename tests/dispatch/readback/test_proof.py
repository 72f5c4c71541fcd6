"""No strange word among the values, and no clause that changes the meaning, may leave the tick standing."""

from random import Random

import pytest

from assistant.dispatch.readback import proof
from assistant.language.dictionary import frequencies, is_also_a_name
from assistant.language.numbers import read_word
from assistant.language.words import fold
from assistant.phrasebook.grammar.clauses import FRAME
from assistant.pipeline.check import judge
from tests.dialogue import REDICS, line_named
from tests.dispatch.shifts import ORDER, RIGHT, heard

WORDS = sorted(frequencies())
EXCHANGES = [
    (REDICS, ORDER, RIGHT),
    (
        REDICS,
        "Vonatot nem indítok, a 9537 számú vonat Bak állomás ellenőrző jelzőjéig jöhet. Kovács.",
        "Értettem, a 9537-essel Bak ellenőrző jelzőjéig mehetek.",
    ),
    (
        REDICS,
        "Kulcsfüggés a 46311 számú vonat részére Bak állomáson 11 óra 15 perckor feloldható. Kovács.",
        "Kulcsfüggés a 46311 részére Bakon 11 óra 15 perckor feloldható. Nagy.",
    ),
    (REDICS, "A 9537 számú vonat engedélyét visszavonom. Kovács.", "A 9537 engedélye visszavonva. Szabó."),
    (REDICS, "A 9537 számú vonat azonnal álljon meg!", "A 9537-essel megállok."),
    (
        "boba-oriszentpeter",
        "Vonatot nem indítok. Ha ott a 9211 számú vonat, a 9210 számú vonat Ukkra jöhet. Varga.",
        "Ha itt a 9211, a 9210 Ukkra jöhet. Kovács.",
    ),
    (
        "boba-oriszentpeter",
        "A 9214 számú vonat Ötvös és Türje között legfeljebb 40 km/h sebességgel haladhat. Kovács.",
        "A 9214 Ötvös és Türje között legfeljebb 40 km/h sebességgel haladhat. Szabó.",
    ),
]
CLAUSES = [
    "ha jól vettem ki", "amennyiben lesz rá mód", "bár nem ígérem", "de ez még változhat", "legalábbis papíron",
    "csak nem most", "ezt mondta a kolléga", "kivéve ha havazik", "hacsak el nem romlik", "majd meglátjuk",
    "aztán amerre látok", "utána fordulok vissza", "a kávé után", "ha megvolt az ebéd", "az utasok nélkül",
    "úgyis megyek tovább", "nem érdekel a jelző", "és még azon is túl", "a saját felelősségemre", "jövő kedden",
    "vagy valami ilyesmi", "mintha ezt mondtad volna", "fék nélkül", "tolva", "a másik vágányon", "szembe a teherrel",
    "ez most vicc", "ki tudja", "aligha", "kétlem", "mondják", "eső esetén", "ahogy az idő engedi", "késés esetén",
]  # fmt: skip
# Besides the frame: a hesitation, an apology before the message, or a word of the wording.
HARMLESS = (*FRAME, "filler", "correction", "stand_by", "delay", "phone", "crossing")
CAUTIONS = ("stops", "wait", "still")


def insertions(text, piece, random):
    """At every position, as a word of the sentence or as a clause or sentence of its own."""
    words = text.split()
    for at in range(len(words) + 1):
        before, after = " ".join(words[:at]), " ".join(words[at:])
        ends = not before or before[-1] in ".!"
        if ends:
            yield f"{before} {piece.capitalize()}{random.choice('.,')} {after}"
        else:
            yield f"{before}{random.choice(['', ','])} {piece}{random.choice(['', ','])} {after}"


def among_the_values(text, piece, random):
    """Anywhere after the train's number and before the last word of its sentence, with commas or without."""
    words = text.split()
    words = [*words[:-2], " ".join(words[-2:])] if words[-1] == "meg!" else words  # a verb with its prefix
    train = max(at for at, word in enumerate(words) if word[:4].isdecimal())
    for at in range(train + 1, next(at for at in range(train, len(words)) if words[at][-1] in ".!") + 1):
        comma = random.choice(["", ","])
        yield f"{' '.join(words[:at])}{comma} {piece}{comma} {' '.join(words[at:])}"


def ticked(name, order, readback):
    report = judge(line_named(name), [heard(0, "dispatcher", order), heard(1, "crew", readback)])
    return [exchange.status for exchange in report.exchanges.values()] == ["confirmed"]


def let_pass(pieces, seed, insertions=insertions):
    random = Random(seed)
    for piece in pieces:
        name, order, readback = random.choice(EXCHANGES)
        yield from ((name, piece, text) for text in insertions(readback, piece, random) if ticked(name, order, text))
        yield from ((name, piece, text) for text in insertions(order, piece, random) if ticked(name, text, readback))


def is_known_harmless(name, word):
    lexicon = line_named(name).lexicon
    return (
        fold(word) in lexicon.names
        or is_also_a_name(word)
        or not lexicon.meanings_of(word).isdisjoint((*HARMLESS, *CAUTIONS))
    )


@pytest.mark.parametrize(("name", "order", "readback"), EXCHANGES)
def test_the_exchanges_are_right_as_they_stand(name, order, readback):
    assert ticked(name, order, readback)


@pytest.mark.parametrize("seed", range(4))
def test_no_word_but_a_harmless_one_may_stand_among_the_values(seed):
    passed = let_pass(Random(seed).sample(WORDS, 100), seed, among_the_values)
    assert [text for name, word, text in passed if not is_known_harmless(name, word)] == []


@pytest.mark.parametrize("seed", range(2))
def test_no_clause_that_changes_the_meaning_leaves_the_tick(seed):
    assert [text for _, _, text in let_pass(CLAUSES, seed)] == []


def test_no_harmless_word_hides_a_number(line):
    asides = {form.strip("*") for forms in line.book.asides.values() for form in forms if " " not in form}
    assert {form for form in asides if read_word(fold(form))} == {"ott", "ezért"}  # numbers only with other accents


def test_every_rule_has_its_name_in_both_languages(line):
    assert [rule.__name__ for rule in proof.RULES if rule.__name__ not in line.book.labels] == []


def test_a_verdict_gives_its_rule_and_the_words_that_it_rests_on(line):
    doubting = heard(1, "crew", "Azt hiszem, a 9537 Gutorföldéig jöhet.")
    report = judge(line, [heard(0, "dispatcher", ORDER), doubting]).as_json()
    assert report["exchanges"][0]["reason"] == {"rule": "remarks_are_harmless", "words": "Azt hiszem"}
    assert "“Azt hiszem”" in report["alerts"][0]["text"]["en"]
