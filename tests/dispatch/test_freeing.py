"""The dispatcher frees a claim by hand, and a confirmation stays with the message that it was given for."""

import pytest

from assistant.dispatch.model import events as ev
from assistant.dispatch.shift import Shift
from assistant.errors import VetelError
from tests.dispatch.shifts import NOON, ORDER, RIGHT, WRONG, heard

AGAINST = "Vonatot nem indítok, a 9542 számú vonat Bak állomásig jöhet. Kovács."
ARRIVED = "A 9537 számú vonat Gutorfölde állomásra megérkezett. Szabó."
CLOSED = "Bak és Gutorfölde között a vágányzár 22 óra 20 perctől 23 óra 50 percig engedélyezve."
KEYS = "Kulcsfüggés a 9542 számú vonat részére Gutorfölde állomáson 22 óra 27 perckor feloldható."
AUTHORITY = "0.0:authority"


class Talk:
    def __init__(self, line, *turns):
        self.shift, self.now = Shift(line, sets_aside=True), NOON
        self.say(*turns)

    def say(self, *turns, after=8):
        """The dispatcher and the crew take turns, unless a turn names its speaker."""
        for n, turn in enumerate(turns):
            speaker, words = turn if isinstance(turn, tuple) else (("dispatcher", "crew")[n % 2], turn)
            self.now += 8 if n else after
            self.shift.apply(heard(self.shift.count, speaker, words, at=self.now, end=self.now + 5))

    def decide(self, kind, by="Kovács", **fields):
        self.now += 8
        self.shift.apply(kind(at=self.now, by=by, **fields))

    @property
    def state(self):
        return self.shift.state

    def standing(self):
        return [alert.rule for alert in self.state.alerts.values() if not alert.ended]

    def may_move(self):
        return {train.number for train in self.state.trains.values() if train.may_move}

    def claimed(self):
        return [claim.kind for claim in self.state.claims.values() if claim.held]


@pytest.fixture
def head_on(line):
    return Talk(line, ORDER, RIGHT, AGAINST, "A 9542 Bakig jöhet. Tóth.")


def test_a_release_by_hand_has_its_name_and_reason_and_ends_the_conflict(head_on):
    head_on.decide(ev.Released, claim=AUTHORITY, reason="Látom az ablakból")
    (release,) = head_on.state.claims[AUTHORITY].releases
    assert (release.evidence.by, release.evidence.reason) == ("Kovács", "Látom az ablakból")
    assert (head_on.standing(), head_on.may_move()) == ([], {"9542"})


def test_an_undone_release_brings_the_conflict_back_and_keeps_its_row(head_on):
    head_on.decide(ev.Released, claim=AUTHORITY, reason="Beért", up_to="Gutorfölde")
    assert head_on.state.trains["9537"].position == "Gutorfölde"
    head_on.decide(ev.ReleaseUndone, claim=AUTHORITY)
    assert (head_on.standing(), head_on.may_move()) == (["section_occupied"], set())
    assert [release.undone for release in head_on.state.claims[AUTHORITY].releases] == [True]
    assert head_on.state.trains["9537"].position == "Bak" and "standing" not in head_on.claimed()


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        (ev.Released, {"claim": "none", "reason": "x"}, "unknown"),
        (ev.Released, {"claim": AUTHORITY, "reason": "x", "up_to": "Zalaegerszeg"}, "not on the way"),
        (ev.Released, {"claim": AUTHORITY, "reason": "x", "up_to": "Nova"}, "not on the way"),
        (ev.Released, {"claim": AUTHORITY, "reason": "x", "extent": ("Bak", "Tófej")}, "has changed"),
        (ev.ReleaseUndone, {"claim": AUTHORITY}, "nothing has freed it"),
        (ev.Confirmed, {"exchange": "0.0", "revision": "stale"}, "has changed"),
    ],
)
def test_a_decision_about_something_else_than_is_there_is_refused(head_on, kind, fields, cause):
    before = head_on.state
    with pytest.raises(VetelError, match=cause):
        head_on.decide(kind, **fields)
    assert head_on.state is before


@pytest.mark.parametrize(("words", "kind"), [(CLOSED, "possession"), (KEYS, "keys")])
def test_keys_and_a_possession_are_released_by_hand_and_come_back(line, words, kind):
    talk = Talk(line, f"{words} Kovács.", f"{words} Nagy.")

    def is_shown():
        return any(not o.ended for o in talk.state.occurrences.values()) or any(
            station.keys_out for station in talk.state.stations.values()
        )

    talk.decide(ev.Released, claim=f"0.0:{kind}", reason="Telefonon jelentették")
    assert not (talk.claimed() or is_shown())
    talk.decide(ev.ReleaseUndone, claim=f"0.0:{kind}")
    assert talk.claimed() == [kind] and is_shown()


def test_a_false_alarm_only_silences_a_conflict(head_on):
    head_on.decide(ev.AlertClosed, alert=next(iter(head_on.state.alerts)), closed_as="false_alarm")
    head_on.say(("crew", "Jó reggelt."))
    assert (head_on.standing(), head_on.may_move()) == ([], set())
    head_on.decide(ev.Withdrawn, train="9542")
    assert head_on.may_move() == {"9537"}


def test_an_authority_permits_from_its_earliest_time_until_it_expires(line):
    talk = Talk(
        line, ORDER.replace("jöhet", "22 óra 40 perc után jöhet"), RIGHT.replace("jöhet", "22 óra 40 perc után jöhet")
    )
    waits = [talk.state.trains["9537"].waits_for]
    for minutes in 15, 30:
        tick = ev.Tick(at=NOON + minutes * 60)
        assert talk.shift.is_due(tick)
        talk.shift.apply(tick)
        waits.append(talk.state.trains["9537"].waits_for)
    assert waits == ["time", "", "expired"]


@pytest.mark.parametrize(
    ("transmission", "field", "value"),
    [(0, "train", "9539"), (0, "place", "Lenti"), (1, "place", "Bak"), (1, "text", "Ismételd meg!")],
)
def test_a_correction_of_either_side_takes_a_confirmation_away(line, transmission, field, value):
    talk = Talk(line, ORDER, "A 9537 talán Gutorföldéig jöhet. Szabó.")
    talk.decide(ev.Confirmed, exchange="0.0")
    assert talk.may_move() == {"9537"}
    talk.decide(ev.Corrected, transmission=transmission, field=field, value=value)
    assert talk.state.exchanges["0.0"].status != "confirmed" and talk.may_move() == set()
    assert "decision_lapsed" in talk.standing()


def test_a_confirmation_outlasts_the_correction_of_another_message(line):
    talk = Talk(line, ORDER, WRONG.replace("Lentiig", "talán Gutorföldéig"))
    talk.decide(ev.Confirmed, exchange="0.0")
    talk.say(("crew", "Jó reggelt."), after=120)
    talk.decide(ev.Corrected, transmission=3, field="text", value="Jó estét.")
    assert talk.state.exchanges["0.0"].confirmed_by == "Kovács" and talk.standing() == []


@pytest.mark.parametrize(
    ("turns", "correction"),
    [
        ((ORDER, WRONG), {"transmission": 1, "field": "place", "value": "Gutorfölde"}),
        ((ORDER, WRONG), {"transmission": 0, "field": "place", "value": "Lenti"}),
        ((ORDER, "Vettem."), {"transmission": 1, "field": "text", "value": RIGHT}),
        ((ORDER, RIGHT, "Nem jó!"), {"transmission": 2, "field": "text", "value": "Köszönöm."}),
    ],
)
def test_a_tick_that_rests_on_an_amendment_bears_its_authors_name(line, turns, correction):
    talk = Talk(line, *turns)
    talk.decide(ev.Corrected, by="Nagy", **correction)
    exchange = talk.state.exchanges["0.0"]
    assert (exchange.status, exchange.confirmed_by, exchange.reason.rule) == ("confirmed", "Nagy", "amended_by_hand")


def test_a_corrected_arrival_gives_its_section_back(line):
    talk = Talk(line, ORDER, RIGHT)
    talk.say(("crew", ARRIVED), after=900)
    talk.say(AGAINST, "A 9542 Bakig jöhet. Tóth.", after=60)
    talk.decide(ev.Corrected, transmission=2, field="train", value="9539")
    assert "section_occupied" in talk.standing() and talk.may_move() == set()


def test_a_release_by_hand_lapses_when_its_claim_turns_out_to_be_another(head_on):
    head_on.decide(ev.Released, claim=AUTHORITY, reason="Beért")
    head_on.decide(ev.Corrected, transmission=0, field="place", value="Csömödér-Páka")
    assert "decision_lapsed" in head_on.standing() and head_on.state.claims[AUTHORITY].held


def test_speech_whose_recognition_failed_takes_the_tick_before_it(line):
    talk = Talk(line, ORDER, RIGHT)
    talk.shift.apply(heard(2, "dispatcher", "", at=talk.now + 7, end=talk.now + 9, marks=("failed",)))
    assert (talk.standing(), talk.may_move()) == (["readback_unverified"], set())


def test_speech_that_was_set_aside_takes_the_tick_before_it_and_what_that_freed(line, monkeypatch):
    talk = Talk(line, ORDER, RIGHT)
    talk.say(("crew", ARRIVED), ("dispatcher", "A 9537 Gutorföldére megérkezett."), after=900)
    assert "authority" not in talk.claimed()
    monkeypatch.setattr("assistant.dispatch.talk.conversation.follow", lambda *_: 1 / 0)
    talk.say(("crew", "Nem jó!"))
    assert talk.state.exchanges["2.0"].status == "unverified" and "authority" in talk.claimed()


def test_an_order_before_a_long_silence_ends_as_missing(line):
    talk = Talk(line, "A 9537 számú vonat a 120-as szelvényben legfeljebb 10 km/h sebességgel haladhat. Kovács.")
    changes = talk.shift.apply(heard(1, "crew", "Jó reggelt.", at=NOON + 50_000, end=NOON + 50_001))
    assert [change.record.status for change in changes if change.table == "exchanges"] == ["missing"]
    assert "readback_missing" in talk.standing()


def test_a_guess_at_an_arrival_only_proposes_the_release(line):
    talk = Talk(line, ORDER, RIGHT)
    talk.say(("Gutorfölde", "A 9537 szerintem Gutorföldére megérkezett. Kiss."), after=900)
    claim = talk.state.claims[AUTHORITY]
    assert (claim.held, claim.proposal.why, claim.proposal.up_to) == (claim.places, "not_plain", "Gutorfölde")


def test_old_claims_stand_however_many_there_are_and_each_must_be_released(line):
    talk, numbers = Talk(line), [str(number) for number in range(1001, 1061, 2)]
    for number in numbers:
        talk.say(ORDER.replace("9537", number), RIGHT.replace("9537", number), after=10 * 3600)
    talk.say(AGAINST, "A 9542 Bakig jöhet. Tóth.", after=10 * 3600)
    assert talk.standing().count("claim_old") == len(numbers)
    for claim in [claim for claim in talk.state.claims.values() if claim.train in numbers][::-1]:
        assert talk.may_move() == set() and "arrival_not_entered" in talk.standing()
        talk.now -= 8
        talk.decide(ev.Released, claim=claim.id, reason="Rég beért")
    assert (talk.may_move(), talk.standing()) == ({"9542"}, [])
