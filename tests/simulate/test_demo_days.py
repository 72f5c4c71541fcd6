"""What `vetel demo` shows must not depend on the hour at which it is started."""

from datetime import datetime
from itertools import count

import pytest

from assistant.dispatch.model.events import Heard, InputEnded, TimetableSet
from assistant.dispatch.shift import Shift
from assistant.dispatch.upkeep.advice import dangers_to
from assistant.language.times import local_minutes
from assistant.language.words import Transcript
from assistant.simulate import shift as demo
from assistant.simulate.busy import busy_day

STARTS = ["2026-03-04 00:00:05", "2026-03-04 00:20", "2026-12-25 14:15", "2026-03-04 23:59:30"]
CLOCK_CHANGES = ["2026-03-29 01:59:30", "2026-03-29 03:05", "2026-10-25 02:30"]


def moment(line, text):
    return datetime.fromisoformat(text).replace(tzinfo=line.zone).timestamp()


def state_after(line, events):
    shift = Shift(line)
    for event in events:
        shift.apply(event)
    return shift.state


@pytest.mark.parametrize("start", STARTS)
def test_the_busy_day_leaves_a_flood_and_one_train_in_good_order(line, start):
    now = moment(line, start)
    events = busy_day(line, now, count())
    state = state_after(line, events)
    standing = [alert for alert in state.alerts.values() if not alert.ended]
    assert now - 300 < events[-1].end < now
    assert 23 <= len(state.trains) <= 27 and 28 <= sum(not alert.under for alert in standing) <= 38
    assert {alert.kind for alert in standing} >= {
        "section_occupied", "emergency_call", "readback_mismatch", "readback_missing", "readback_incomplete",
        "readback_unverified", "no_authority", "train_unknown", "breakdown",
    }  # fmt: skip
    (calm,) = (train for train in state.trains.values() if train.delay)
    assert [alert.kind for alert in dangers_to(state, calm.number)] == ["emergency_call"]


def spoken_as_typed(line, now, with_timetable):
    minute = local_minutes(now, line.zone)
    events = [TimetableSet(at=now, by="", timetable=demo.timetable_for(line, minute))]
    for n, turn in enumerate(demo.script(lambda: minute)):
        events.append(Heard(id=n, at=now, end=now + 5, speaker=turn.speaker, transcript=Transcript.of_text(turn.text)))
        now += 5 + turn.pause
    return state_after(line, [*events[0 if with_timetable else 1 :], InputEnded(at=now)])


@pytest.mark.parametrize("start", STARTS + CLOCK_CHANGES)
def test_the_demos_timetable_gives_runs_and_a_delay_and_no_alert_of_its_own(line, start):
    planned, unplanned = (spoken_as_typed(line, moment(line, start), with_it) for with_it in (True, False))
    assert planned.alerts.keys() == unplanned.alerts.keys()
    assert {alert.kind for alert in planned.alerts.values()} == {"readback_mismatch", "readback_missing"}
    assert {run.train for run in planned.runs.values()} >= planned.trains.keys()
    assert planned.trains["9537"].delay > 0
