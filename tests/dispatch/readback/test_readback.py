from random import Random

import pytest

from assistant.language.words import Alternative, Transcript, Word
from assistant.phrasebook.book.saying import say, write
from assistant.phrasebook.loader import shipped_lines
from assistant.pipeline.check import judge
from assistant.simulate.exchanges import drillable, make_drill
from tests.dialogue import line_named
from tests.dispatch.shifts import ORDER, RIGHT, heard


@pytest.mark.parametrize("name", shipped_lines())
def test_generated_readbacks_are_confirmed_only_when_right(name):
    line = line_named(name)
    for template in drillable(line):
        for seed in range(12):
            random = Random(f"{template.id}{seed}")
            drill = make_drill(line, template, random, wrong=seed % 3 > 0)
            turns = [
                (t.speaker, say(t.variant, t.values, random) if random.random() < 0.6 else write(t.variant, t.values))
                for t in (drill.message, drill.readback)
            ]
            report = judge(line, [heard(n, *turn, clocked=False) for n, turn in enumerate(turns)])
            wrong = [alert.field for alert in report.alerts.values() if alert.kind == "readback_mismatch"]
            statuses = [exchange.status for exchange in report.exchanges.values()]
            assert (statuses, wrong) == ((["mismatch"], [drill.wrong]) if drill.wrong else (["confirmed"], [])), turns


def as_heard(text):
    """`hét/hat` has a rival, `hét/~hat` a remote one; `/nem` may have been missed; `bak?` is unclear, `<x>` unknown."""
    words, alternatives = [], []
    for piece in text.split():
        own, *rivals = piece.split("/")
        alternatives += [
            Alternative(
                start=len(words),
                stop=len(words) + bool(own),
                words=tuple(rival.strip("~").split()),
                remote="~" in rival,
            )
            for rival in rivals
        ]
        if own:
            words.append(Word(text=own.strip("?<>"), clear=not own.endswith("?"), sounded_out=own.startswith("<")))
    return Transcript(words=tuple(words), alternatives=tuple(alternatives))


@pytest.mark.parametrize(
    ("readback", "status"),
    [
        ("kilenc öt három hét Gutorföldéig jöhet/mehet", "confirmed"),
        ("kilenc öt három hét Gutorföldéig jöhet <bakos>", "confirmed"),
        ("kilenc öt három hét/hat Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hat/hét Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hat/két Gutorföldéig jöhet", "mismatch"),
        ("kilenc öt három hat/két/~hét Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hét/~hat Gutorföldéig jöhet", "confirmed"),
        ("kilenc hat/~öt három két/~hét Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hét Lentiig/~ jöhet", "unverified"),
        ("kilenc öt három hét Gutorföldéig nem/~ jöhet", "unverified"),
        ("kilenc öt három hét Gutorföldéig nem jöhet", "mismatch"),
        ("kilenc öt három hét számú vonat <utoföe> <jöe>", "unverified"),
        ("kilenc négy három hét/hat Gutorföldéig jöhet", "mismatch"),
        ("kilenc öt/ három hét Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hét? Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három <ée> Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hét Lentiig? jöhet", "unverified"),
        ("kilenc öt három hét Lentiig/Gutorföldéig jöhet", "unverified"),
        ("kilenc öt három hét Lentiig/Bakig jöhet", "mismatch"),
        ("kilenc öt három hét Gutorföldéig /nem jöhet", "unverified"),
        ("kilenc öt három hét számú vonat <utoföe> jöhet", "unverified"),
        ("kilenc öt három hét számú vonat jöhet", "incomplete"),
    ],
)
def test_a_verdict_needs_clear_evidence(line, readback, status):
    (exchange,) = judge(line, [heard(0, "dispatcher", ORDER), heard(1, "crew", as_heard(readback))]).exchanges.values()
    assert exchange.status == status


def test_doubt_in_the_order_counts_too(line):
    order = as_heard("vonatot nem indítok a kilenc öt három hét/hat Gutorfölde állomásig jöhet Kovács")
    (exchange,) = judge(line, [heard(0, "dispatcher", order), heard(1, "crew", RIGHT)]).exchanges.values()
    assert exchange.status == "unverified" and "9537" not in exchange.say


@pytest.mark.parametrize(
    ("order", "readback"),
    [
        ("vonatot nem indítok a vonat Bak állomásig jöhet Kovács", "kilenc öt három hét Bakig jöhet"),
        ("vonatot nem indítok a vonat Bak állomásig jöhet Kovács", "a vonat Bak állomásig jöhet"),
        ("vonatot nem indítok a kilenc öt három hét számú vonat jöhet Kovács", "kilenc öt három hét Bakig jöhet"),
    ],
)
def test_a_value_that_was_not_heard_in_the_order_is_never_confirmed(line, order, readback):
    turns = [heard(0, "dispatcher", as_heard(order)), heard(1, "crew", as_heard(readback))]
    assert [exchange.status for exchange in judge(line, turns).exchanges.values()] == ["unverified"]


@pytest.mark.parametrize(
    ("time", "status"),
    [
        ("", "confirmed"),
        ("nyolc perckor", "confirmed"),
        ("húsz óra öt perckor", "mismatch"),
        ("huszonöt perckor", "unverified"),
        ("<huszóra> öt perckor", "unverified"),
        ("<huszóraötperko>", "unverified"),
        ("húsz óra <nyo> perckor", "unverified"),
    ],
)
def test_a_value_that_need_not_come_back_must_not_come_back_as_something_else(line, time, status):
    report = "a hat ezer kilencvenöt számú vonat Bak állomásra {} megérkezett Varga".format
    turns = [heard(0, "crew", report("húsz óra nyolc perckor")), heard(1, "dispatcher", as_heard(report(time)))]
    assert [exchange.status for exchange in judge(line, turns).exchanges.values()] == [status]


@pytest.mark.parametrize(
    ("place", "status"),
    [
        ("", "confirmed"),
        ("az állomáson", "confirmed"),
        ("Kerta elágazás állomáson", "confirmed"),
        ("Zalaszentgyörgy állomáson", "mismatch"),
        ("vettem kér állomáson", "unverified"),
        ("<zalaszengyör> állomáson", "unverified"),
        ("<zalaszengyörálomáso>", "unverified"),
    ],
)
def test_a_place_that_need_not_come_back_must_not_come_back_as_something_else(place, status):
    call = "A 1539 számú vonat mozdonyvezetője kéri, hogy Kerta elágazás állomáson a forgalomirányító jelentkezzen"
    answer = f"{place} a forgalomirányító a 1539 számú vonat részére rádiópróbára jelentkezik adását jól hallom Sipos"
    turns = [heard(0, "crew", f"{call} rádiópróbára. Hegedűs, Celldömölk."), heard(1, "dispatcher", as_heard(answer))]
    assert [e.status for e in judge(line_named("boba-oriszentpeter"), turns).exchanges.values()] == [status]


@pytest.mark.parametrize(
    ("ending", "status"),
    [("jöhet <bátos>", "confirmed"), ("Szabó", "confirmed"), ("<nemjehetbátos>", "unverified")],
)
def test_a_verb_may_be_lost_in_what_seems_a_name(line, ending, status):
    order = heard(0, "dispatcher", "Vonatot nem indítok, a 9537 számú vonat Bak állomásig jöhet. Kovács.")
    readback = heard(1, "crew", as_heard(f"a kilenc öt három hét számú vonat Bak állomásig {ending}"))
    assert [exchange.status for exchange in judge(line, [order, readback]).exchanges.values()] == [status]


@pytest.mark.parametrize(("text", "orders"), [("jöhet <bákos>", 1), ("jöhet <akövetkezőadagis>", 0)])
def test_a_lone_verb_is_an_order_before_a_name_and_not_before_a_sentence(line, text, orders):
    assert len(judge(line, [heard(0, "dispatcher", as_heard(text))]).exchanges) == orders


def test_an_order_is_critical_and_says_what_to_do_and_a_report_is_less(line):
    report = judge(
        line,
        [heard(0, "dispatcher", ORDER), heard(9, "crew", "A 9542 Lenti állomásra 9 óra 5 perckor megérkezett. Tóth.")],
    )
    order, arrival = report.alerts.values()
    assert (order.severity, arrival.severity) == ("critical", "warning")
    assert "stop or hold the movement" in order.text["en"] and order.section == "F.2 1.4.16"


def test_exchanges_on_different_channels_do_not_mix(line):
    report = judge(line, [heard(0, "dispatcher", ORDER, channel="a"), heard(1, "crew", RIGHT, channel="b")])
    assert [exchange.status for exchange in report.exchanges.values()] == ["missing"]
