"""A day of right work raises nothing, and each fault that is planted in it raises one alert."""

from datetime import datetime
from random import Random

import pytest

from assistant.dispatch.model.events import Heard
from assistant.language.words import Transcript
from assistant.phrasebook.loader import shipped_lines
from assistant.pipeline.check import judge
from assistant.simulate import day
from assistant.simulate.slips import SLIPS
from tests.dialogue import line_named

DAWN = 4 * 60 + 30


def judged(line, legs, calls, with_timetable=True):
    midnight = datetime(2026, 3, 4, tzinfo=line.zone).timestamp()
    heard = [
        Heard(id=n, at=midnight + second, end=midnight + second + 4, speaker=who, transcript=Transcript.of_text(words))
        for n, (second, who, words) in enumerate(day.transcript(calls))
    ]
    return judge(line, heard, day.timetable_of(legs) if with_timetable else None)


def whole_day(line):
    return next(legs for pairs in range(1, 20) if (legs := day.legs_of(line, DAWN, pairs))[-1].arrives > 21 * 60)


@pytest.mark.parametrize("with_timetable", [True, False])
@pytest.mark.parametrize("name", shipped_lines())
def test_a_day_of_right_work_raises_nothing(name, with_timetable):
    line = line_named(name)
    legs, talk = whole_day(line), day.Phrasing(line, Random(1))
    report = judged(line, legs, [call for leg in legs for call in talk.calls(leg)], with_timetable)
    assert [alert.text["en"] for alert in report.alerts.values()] == []
    assert {exchange.status for exchange in report.exchanges.values()} == {"confirmed"}
    assert len(report.exchanges) >= 3 * len(legs)


def spoilable(name, slip):
    line = line_named(name)
    return [leg for leg in day.legs_of(line, DAWN, 3) if slip(day.Phrasing(line, Random(0)), leg)]


PLANTED = [(name, slip) for name in shipped_lines() for slip in SLIPS if spoilable(name, slip)]


def test_every_fault_is_planted_on_two_lines_or_more():
    assert [slip.__name__ for slip in SLIPS if sum(own is slip for _, own in PLANTED) < 2] == []


@pytest.mark.parametrize(("name", "slip"), PLANTED, ids=lambda value: getattr(value, "__name__", value))
def test_a_planted_fault_raises_one_alert(name, slip):
    line, random = line_named(name), Random(f"{name} {slip.__name__}")
    legs, talk, possible = day.legs_of(line, DAWN, 3), day.Phrasing(line, random), spoilable(name, slip)
    for spoilt in random.sample(possible, min(len(possible), 2)):
        calls = [call for leg in legs for call in (slip(talk, leg) if leg == spoilt else talk.calls(leg))]
        causes = [alert for alert in judged(line, legs, calls).alerts.values() if not alert.under]
        assert [alert.rule for alert in causes] == [SLIPS[slip]], (spoilt, [alert.text["en"] for alert in causes])
