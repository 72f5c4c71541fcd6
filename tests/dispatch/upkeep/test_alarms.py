"""The life of an alarm, what it tells the dispatcher to say, and the decisions that end it."""

import pytest

from assistant.dispatch.model import events as ev
from assistant.dispatch.shift import Shift
from assistant.dispatch.upkeep.advice import dangers_to
from assistant.errors import VetelError
from assistant.language.words import Transcript, Word
from assistant.web.sheet import crew_view
from tests.dispatch.shifts import NOON, ORDER, RIGHT, WRONG, heard

AGAINST = "Vonatot nem indítok, a 9544 számú vonat Bak állomásig jöhet. Kovács."
AGAINST_RIGHT, AGAINST_WRONG = "A 9544 Bakig jöhet. Tóth.", "A 9544 Zalaegerszegig jöhet. Tóth."
WITHDRAW = "A 9544 számú vonat engedélyét visszavonom."
CLOSED = "Gutorfölde és Bak között a vágányzár 22 óra 20 perctől 23 óra 50 percig engedélyezve."


class Desk:
    """A shift in which each event follows the last by eight seconds, and a report comes ten minutes later."""

    def __init__(self, line):
        self.line, self.shift, self.waited = line, Shift(line), 0

    @property
    def state(self):
        return self.shift.state

    @property
    def now(self):
        return NOON + 8 * self.shift.count + self.waited

    def say(self, speaker, words):
        """Returns the key of the exchange that this may open."""
        n = self.shift.count
        self.shift.apply(heard(n, speaker, words, at=self.now, end=self.now + 5))
        return f"{n}.0"

    def order(self, words, readback):
        key = self.say("dispatcher", words)
        self.say("crew", readback)
        return key

    def report(self, train, place, verb, after=600):
        self.waited += after
        key = self.say("crew", f"A {train} számú vonat {place} 22 óra 27 perckor {verb}. Szabó.")
        self.say("dispatcher", f"A {train} számú vonat {place} {verb}.")
        return key

    def decide(self, kind, **fields):
        self.shift.apply(kind(at=self.now, by="Kovács", **fields))

    def standing(self):
        return [alert.kind for alert in self.state.alerts.values() if not alert.ended]

    def alarm(self, kind):
        (alert,) = (
            a
            for a in self.state.alerts.values()
            if a.kind == kind and not (a.ended or (a.under and kind == "section_occupied"))
        )
        return alert

    def may_go(self, train):
        return crew_view(self.line, self.state, train)["may_move"]


@pytest.fixture
def desk(line):
    return Desk(line)


@pytest.fixture
def head_on(desk):
    desk.order(ORDER, RIGHT)
    desk.order(AGAINST, AGAINST_RIGHT)
    return desk


def test_an_acknowledged_conflict_stands_on_both_trains_until_its_cause_is_gone(head_on):
    head_on.decide(ev.Acknowledged, alert=head_on.alarm("section_occupied").id)
    assert head_on.alarm("section_occupied").acknowledged_by == "Kovács"
    assert not head_on.may_go("9537") and not head_on.may_go("9544")
    head_on.say("dispatcher", f"{WITHDRAW} Kovács.")
    assert head_on.standing() == ["section_occupied"]  # the driver has not yet read that back
    head_on.say("crew", "A 9544 engedélyét visszavontad.")
    assert head_on.standing() == [] and head_on.may_go("9537")


def test_a_conflict_cannot_be_called_over_and_a_false_alarm_frees_nothing(head_on):
    key, trains = head_on.alarm("section_occupied").id, head_on.state.trains
    with pytest.raises(VetelError, match="stands until"):
        head_on.decide(ev.AlertClosed, alert=key, closed_as="over")
    head_on.decide(ev.AlertClosed, alert=key, closed_as="false_alarm")
    alert = head_on.state.alerts[key]
    assert (alert.ended, alert.closed_as, alert.closed_by) == ("resolved", "false_alarm", "Kovács")
    assert head_on.state.trains == trains


def test_calling_a_wrong_readback_a_false_alarm_grants_nothing(desk):
    key = desk.order(ORDER, WRONG)
    desk.decide(ev.AlertClosed, alert=desk.alarm("readback_mismatch").id, closed_as="false_alarm")
    assert (desk.standing(), desk.state.exchanges[key].status, desk.may_go("9537")) == ([], "mismatch", False)


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("emergency_call", "Vészhelyzet! A 9537 számú vonat a 412 számú szelvényben."),
        ("breakdown", "Itt a 9537, elromlott a mozdony, nem tudok továbbmenni."),
    ],
)
def test_an_emergency_stands_when_acknowledged_and_ends_when_it_is_called_over(desk, kind, words):
    desk.order(ORDER, RIGHT)
    desk.report("9537", "Bak állomásról", "kihaladt")
    desk.say("crew", words)
    desk.decide(ev.Acknowledged, alert=desk.alarm(kind).id)
    desk.decide(ev.AlertClosed, alert=desk.alarm(kind).id, closed_as="over")
    assert kind not in desk.standing() and all(occurrence.ended for occurrence in desk.state.occurrences.values())
    assert desk.state.trains["9537"].is_under_way


def test_an_acknowledged_doubt_stands_while_it_holds_a_train(desk):
    desk.order(ORDER, RIGHT.replace("jöhet", "elvileg jöhet"))
    desk.decide(ev.Acknowledged, alert=desk.alarm("readback_unverified").id)
    assert desk.standing() == ["readback_unverified"]
    desk.order(f"Ismétlem: {ORDER}", RIGHT)
    assert desk.standing() == []


def test_mere_news_ends_when_it_is_acknowledged(desk):
    desk.order(ORDER.removesuffix(" Kovács."), RIGHT)
    desk.decide(ev.Acknowledged, alert=(key := desk.alarm("field_missing").id))
    assert (desk.standing(), desk.state.alerts[key].closed_as) == ([], "noted")


def test_a_train_that_has_left_the_section_is_no_longer_part_of_its_conflict(head_on):
    head_on.order(ORDER.replace("9537", "9539"), RIGHT.replace("9537", "9539"))
    head_on.report("9537", "Gutorfölde állomásra", "megérkezett")
    assert [alert.rule for alert in dangers_to(head_on.state, "9537")] == ["track_occupied"]  # 9539 follows it in
    assert dangers_to(head_on.state, "9539") and dangers_to(head_on.state, "9544")


def test_an_undone_confirmation_leaves_the_train_held_and_the_alarm_standing(desk):
    key = desk.order(ORDER, WRONG)
    desk.decide(ev.Confirmed, exchange=key)
    assert crew_view(desk.line, desk.state, "9537")["confirmed_by"] == "Kovács"
    desk.decide(ev.ConfirmationUndone, exchange=key)
    exchange = desk.state.exchanges[key]
    assert (exchange.status, exchange.confirmed_by, desk.standing()) == ("mismatch", "", ["readback_mismatch"])
    assert not desk.may_go("9537")
    assert [m.by for m in desk.state.movements.values() if m.kind == "confirmation_undone"] == ["Kovács"]
    desk.decide(ev.Confirmed, exchange=key)
    assert desk.may_go("9537")


def test_a_train_that_left_on_an_undone_confirmation_has_no_authority(desk):
    key = desk.order(ORDER, WRONG)
    desk.decide(ev.Confirmed, exchange=key)
    desk.report("9537", "Bak állomásról", "kihaladt")
    desk.decide(ev.ConfirmationUndone, exchange=key)
    assert desk.alarm("no_authority").say == desk.alarm("readback_mismatch").say
    assert "álljon meg" in desk.alarm("no_authority").say


def test_a_confirmation_that_was_undone_before_any_readback_awaits_one_again(desk):
    key = desk.say("dispatcher", ORDER)
    desk.decide(ev.Confirmed, exchange=key)
    desk.decide(ev.ConfirmationUndone, exchange=key)
    desk.shift.apply(ev.Tick(at=NOON + 60))
    assert desk.standing() == ["readback_missing"]


def test_only_a_confirmation_by_hand_can_be_undone(desk):
    key = desk.order(ORDER, RIGHT)
    desk.decide(ev.Confirmed, exchange=key)
    with pytest.raises(VetelError, match="not confirmed by hand"):
        desk.decide(ev.ConfirmationUndone, exchange=key)
    assert desk.may_go("9537")


def test_a_rejected_readback_permits_nothing_until_it_is_said_again(desk):
    key = desk.order(ORDER, RIGHT)
    desk.decide(ev.Rejected, exchange=key)
    alarm = desk.alarm("readback_mismatch")
    assert (alarm.acknowledged_by, alarm.say[:15]) == ("Kovács", "Hiba, ismétlem:")
    assert not desk.may_go("9537") and desk.state.trains["9537"].is_under_way
    desk.order(alarm.say, RIGHT)
    assert desk.may_go("9537") and desk.standing() == []


def test_what_was_never_read_back_cannot_be_rejected(desk):
    key = desk.say("dispatcher", ORDER)
    with pytest.raises(VetelError, match="has no readback"):
        desk.decide(ev.Rejected, exchange=key)


def test_rejecting_the_readback_of_a_train_that_has_left_says_to_stop_it(desk):
    key = desk.order(ORDER, RIGHT)
    desk.report("9537", "Bak állomásról", "kihaladt")
    desk.decide(ev.Rejected, exchange=key)
    assert "állítsa meg" in desk.alarm("readback_mismatch").text["hu"]
    assert not desk.may_go("9537") and desk.state.trains["9537"].is_under_way


@pytest.fixture
def rejected_arrival(desk):
    desk.order(ORDER, RIGHT)
    desk.report("9537", "Bak állomásról", "kihaladt")
    key = desk.report("9537", "Gutorfölde állomásra", "megérkezett")
    desk.order(AGAINST, AGAINST_RIGHT)
    desk.decide(ev.Rejected, exchange=key)
    return key


def test_a_rejected_arrival_claims_the_section_against_a_train_that_was_let_in_since(desk, rejected_arrival):
    alarm = desk.alarm("section_occupied")
    assert (alarm.train, alarm.others, alarm.say, alarm.acknowledged_by) == ("9544", ("9537",), WITHDRAW, "")


def test_a_rejected_arrival_frees_the_section_when_it_is_reported_again(desk, rejected_arrival):
    desk.report("9537", "Gutorfölde állomásra", "megérkezett", after=0)
    assert desk.standing() == [] and desk.may_go("9544")


def test_a_rejected_arrival_frees_the_section_when_it_is_confirmed_by_hand_after_all(desk, rejected_arrival):
    desk.decide(ev.Confirmed, exchange=rejected_arrival)
    assert desk.standing() == [] and desk.may_go("9544")


def test_ending_a_phantoms_run_ends_its_alarms_and_frees_its_section(desk):
    desk.order(ORDER, RIGHT)
    key = desk.order(AGAINST, AGAINST_WRONG)
    desk.decide(ev.RunEnded, train="9544")
    assert (list(desk.state.trains), desk.standing()) == (["9537"], [])
    assert desk.state.exchanges[key].status == "superseded" and desk.may_go("9537")
    with pytest.raises(VetelError, match="not on the board"):
        desk.decide(ev.RunEnded, train="9544")


def test_ending_a_run_does_not_end_its_emergency(desk):
    desk.order(ORDER, RIGHT)
    desk.say("crew", "Vészhelyzet! A 9537 számú vonat a 412 számú szelvényben.")
    desk.decide(ev.RunEnded, train="9537")
    assert desk.standing() == ["emergency_call"]


def _authorised_against(desk):
    desk.order(ORDER, RIGHT)


def _left_without_authority(desk):
    desk.report("9537", "Bak állomásról", "kihaladt")


def _closed(desk):
    desk.order(f"{CLOSED} Kovács.", f"{CLOSED} Nagy.")


def _keys_out(desk):
    words = "Kulcsfüggés a 46311 számú vonat részére Bak állomáson 22 óra 27 perckor feloldható."
    desk.order(f"{words} Kovács.", f"{words} Nagy.")


def _stands_on_its_track(desk):
    desk.report("9542", "Bak állomásra", "megérkezett")


def advice_to(desk, train):
    return {alert.say for alert in desk.state.alerts.values() if alert.train == train and not alert.ended}


DANGERS = [_authorised_against, _left_without_authority, _closed, _keys_out, _stands_on_its_track]
BAD_READBACKS = [AGAINST_WRONG, "A 9544 jöhet. Tóth.", "A 9544 Bakig elvileg jöhet.", "Vettem."]


@pytest.mark.parametrize("readback", BAD_READBACKS)
@pytest.mark.parametrize("danger", DANGERS)
def test_the_advice_is_to_withdraw_an_authority_into_danger_and_never_to_repeat_it(desk, danger, readback):
    danger(desk)
    desk.order(AGAINST, readback)
    desk.shift.apply(ev.Tick(at=NOON + 120))
    assert advice_to(desk, "9544") == {WITHDRAW}


@pytest.mark.parametrize("danger", DANGERS[:4])
def test_a_danger_that_comes_later_takes_back_the_advice_to_repeat(desk, danger):
    desk.order(AGAINST, AGAINST_WRONG)
    assert "jöhet" in desk.alarm("readback_mismatch").say
    danger(desk)
    assert advice_to(desk, "9544") <= {"", WITHDRAW}


def test_calling_the_conflict_a_false_alarm_does_not_bring_back_the_advice_to_repeat(desk):
    desk.order(ORDER, RIGHT)
    desk.order(AGAINST, AGAINST_WRONG)
    desk.decide(ev.AlertClosed, alert=desk.alarm("section_occupied").id, closed_as="false_alarm")
    assert advice_to(desk, "9544") == {""}
    desk.decide(ev.RunEnded, train="9537")
    assert "jöhet" in desk.alarm("readback_mismatch").say


def test_the_advice_is_to_repeat_once_the_section_is_free(desk):
    desk.order(ORDER, RIGHT)
    desk.order(AGAINST, AGAINST_WRONG)
    desk.report("9537", "Gutorfölde állomásra", "megérkezett")
    assert desk.alarm("readback_mismatch").say.startswith("Hiba, ismétlem: Vonatot nem indítok, a 9544")


def test_a_train_that_leaves_unasked_puts_the_authority_against_it_in_question(desk):
    desk.order(AGAINST, AGAINST_RIGHT)
    _left_without_authority(desk)
    assert not desk.may_go("9544")


@pytest.mark.parametrize(
    ("text", "kinds"),
    [("állj", ["call_unclear"]), ("állj meg", ["call_unclear"]), ("vészhelyzet", ["call_unclear"]), ("vétel", [])],
)
def test_a_shout_that_is_not_heard_clearly_is_queried(line, text, kinds):
    words = tuple(Word(text=word, start=n, end=n + 0.5, clear=False) for n, word in enumerate(text.split()))
    shift = Shift(line)
    shift.apply(heard(1, "crew", Transcript(words=words)))
    assert [alert.kind for alert in shift.state.alerts.values()] == kinds
