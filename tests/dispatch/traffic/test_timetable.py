from datetime import datetime

import pytest

from assistant.dispatch.model import events
from assistant.dispatch.model.timetable import Days, Stop, Timetable, Working
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from assistant.language.words import Transcript
from tests.dialogue import REDICS, line_named

MIDNIGHT = datetime(2026, 3, 4, tzinfo=line_named(REDICS).zone).timestamp()  # a Wednesday


def working(train, *stops, **days):
    return Working(train=train, stops=[Stop(place=p, arrival=a, departure=d) for p, a, d in stops], days=Days(**days))


TIMETABLE = Timetable(
    name="test",
    workings=(
        working("9537", ("Bak", None, 600), ("Gutorfölde", 615, 625), ("Csömödér-Páka", 640, None)),
        working("9542", ("Csömödér-Páka", None, 600), ("Gutorfölde", 618, 622), ("Bak", 640, None)),
        working("9544", ("Csömödér-Páka", None, 700), ("Gutorfölde", 718, None)),
        working("9546", ("Gutorfölde", None, 600), ("Csömödér-Páka", 615, None)),
        working("9539", ("Bak", None, 600), ("Gutorfölde", 615, None), on=("sat", "sun")),
    ),
)


class Day:
    def __init__(self):
        self.shift, self.count = Shift(line_named(REDICS)), 0
        self.decide(500, events.TimetableSet, timetable=TIMETABLE)

    def decide(self, minute, kind, **fields):
        self.shift.apply(kind(at=MIDNIGHT + minute * 60, by="Kovács", **fields))

    def say(self, minute, *turns):
        for n, (speaker, words) in enumerate(turns):
            self.count += 1
            at, transcript = MIDNIGHT + minute * 60 + 8 * n, Transcript.of_text(words)
            self.shift.apply(events.Heard(id=self.count, at=at, end=at + 5, speaker=speaker, transcript=transcript))

    def authorise(self, minute, train, place):
        words = f"a {train} számú vonat {place} állomásig jöhet."
        self.say(minute, ("dispatcher", f"Vonatot nem indítok, {words} Kovács."), ("crew", words))

    def report(self, minute, train, words):
        report = f"A {train} számú vonat {words.format(f'{minute // 60} óra {minute % 60} perckor')}."
        self.say(minute, ("crew", f"{report} Szabó."), ("dispatcher", report))

    def alerts(self, minute=None):
        if minute:
            self.shift.apply(events.Tick(at=MIDNIGHT + minute * 60))
        return [(alert.kind, alert.train) for alert in self.shift.state.alerts.values() if not alert.ended]


@pytest.fixture
def day():
    return Day()


@pytest.mark.parametrize("train", ["9573", "9539"])
def test_a_train_that_does_not_run_today_is_queried_once_until_it_is_added(day, train):
    day.authorise(598, train, "Gutorfölde")
    day.report(600, train, "Bak állomásról {} kihaladt")
    assert day.alerts() == [("train_unknown", train)]
    day.decide(601, events.TrainAdded, train=train)
    assert day.alerts() == []


def test_an_extra_train_that_is_announced_in_speech_is_not_queried(day):
    day.say(590, ("Zalaegerszeg", "Ma rendkívüli vonatként közlekedik a 48731 számú vonat."))
    day.authorise(598, "48731", "Bak")
    assert day.alerts() == []


def test_a_cancelled_train_is_queried_and_one_under_way_cannot_be_cancelled(day):
    day.decide(590, events.TrainCancelled, train="9544")
    day.authorise(598, "9537", "Gutorfölde")
    with pytest.raises(VetelError, match="holds a section"):
        day.decide(599, events.TrainCancelled, train="9537")
    day.authorise(600, "9544", "Lenti")
    assert day.alerts() == [("train_unknown", "9544")]


def test_a_delay_shows_and_moves_the_time_at_which_the_train_is_overdue(day):
    day.authorise(606, "9537", "Gutorfölde")
    day.report(608, "9537", "Bak állomásról {} kihaladt")
    assert day.shift.state.trains["9537"].delay == 8
    late = line_named(REDICS).settings.late_minutes
    assert day.alerts(622 + late) == []
    assert day.alerts(624 + late) == [("arrival_overdue", "9537")]


def test_the_timetable_gives_the_direction_of_a_train_whose_number_does_not(day):
    day.authorise(598, "9546", "Csömödér-Páka")
    (authority,) = day.shift.state.trains["9546"].authorities
    assert (line_named(REDICS).places[authority.origin].name, day.alerts()) == ("Gutorfölde", [])


@pytest.mark.parametrize(
    ("other", "alerts"), [("9542", set()), ("9544", {"crossing_conflict", "crossing_unannounced"})]
)
def test_only_a_crossing_of_the_timetable_lets_both_trains_in(day, other, alerts):
    day.authorise(597, "9537", "Gutorfölde")
    day.authorise(598, other, "Gutorfölde")
    assert {kind for kind, _ in day.alerts(605)} == alerts


def test_a_train_leaves_the_board_where_its_run_ends_or_by_hand(day):
    day.authorise(698, "9544", "Gutorfölde")
    day.authorise(699, "9573", "Bak")
    day.report(718, "9544", "Gutorfölde állomásra {} megérkezett")
    assert list(day.shift.state.trains) == ["9573"]
    day.decide(719, events.RunEnded, train="9573")
    assert (day.shift.state.trains, day.alerts(800)) == ({}, [])
