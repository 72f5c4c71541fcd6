"""The timetable is a weak prior for the first message of an exchange, and never for the readback."""

import pytest

from assistant.dispatch.model.timetable import Timetable, Working
from assistant.pipeline.check import judge
from tests.dispatch.readback.test_readback import as_heard
from tests.dispatch.shifts import heard


def exchange_of(line, order, readback, running):
    """`order` and `readback` are the last digit of 953x, as `as_heard` writes it."""
    turns = (
        ("dispatcher", f"Vonatot nem indítok a kilenc öt három {order} számú vonat Gutorföldéig jöhet <kovács>"),
        ("crew", f"kilenc öt három {readback} Gutorföldéig jöhet"),
    )
    timetable = Timetable(name="test", workings=[Working(train=t, stops=()) for t in running]) if running else None
    report = judge(line, [heard(n, who, as_heard(words)) for n, (who, words) in enumerate(turns)], timetable)
    (exchange,) = report.exchanges.values()
    return exchange


@pytest.mark.parametrize(
    ("order", "running", "train", "status"),
    [
        ("hét/hat", [], "9537", "unverified"),
        ("hét/hat", ["9537"], "9537", "confirmed"),
        ("hét/hat", ["9537", "9536"], "9537", "unverified"),
        ("hét/hat", ["9001"], "9537", "unverified"),
        ("hat/hét", ["9537"], "9537", "unverified"),
        ("hat/hét/két", ["9537", "9532"], "9536", "unverified"),
        ("hét?", ["9537"], "9537", "unverified"),
        ("hat", ["9537"], "9536", "mismatch"),
    ],
)
def test_it_settles_only_what_the_audio_of_the_order_leaves_open(line, order, running, train, status):
    exchange = exchange_of(line, order, "hét", running)
    assert (exchange.train, exchange.status) == (train, status)


@pytest.mark.parametrize("readback", ["hét/hat", "hat/hét", "hat", "hat/két", "hét?"])
def test_it_never_bears_on_the_readback(line, readback):
    with_it, without = (exchange_of(line, "hét", readback, running) for running in (["9537"], []))
    assert with_it.status != "confirmed" and with_it.answers == without.answers


@pytest.mark.parametrize("order", ["hét/hat", "hat/hét"])
def test_a_readback_of_the_number_that_it_argued_against_is_neither_confirmed_nor_called_wrong(line, order):
    assert exchange_of(line, order, "hat", ["9537"]).status == "unverified"
