import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.dispatch.model import events as ev
from assistant.dispatch.model.records import State
from assistant.dispatch.shift import CORRECTABLE_EVENTS, EVENTS_A_CHAPTER, Shift
from assistant.dispatch.step import step
from assistant.errors import VetelError
from tests.dialogue import REDICS, read_cases
from tests.dispatch.shifts import NOON, ORDER, RIGHT, WRONG, heard

BY = {"at": NOON + 100, "by": "Kovács"}
OPPOSING = "Vonatot nem indítok, a 9544 számú vonat Bak állomásig jöhet. Kovács."


def shift_after(line, *turns):
    shift = Shift(line)
    for n, turn in enumerate(turns):
        shift.apply(heard(n, ("dispatcher", "crew")[n % 2], turn))
    return shift


def standing(shift):
    return [alert.kind for alert in shift.state.alerts.values() if not alert.ended]


def test_confirming_permits_movement_and_names_its_author(line):
    shift = shift_after(line, ORDER, WRONG)
    assert not shift.state.trains["9537"].authorities[0].confirmed
    shift.apply(ev.Confirmed(exchange="0.0", **BY))
    assert shift.state.trains["9537"].authorities[0].confirmed
    assert (shift.state.exchanges["0.0"].confirmed_by, standing(shift)) == ("Kovács", [])


def test_a_correction_keeps_what_was_heard_and_retracts_what_followed(line):
    shift = shift_after(line, ORDER, WRONG)
    changes = shift.apply(ev.Corrected(transmission=1, field="place", value="Gutorfölde", **BY))
    records = {change.table: change.record for change in changes}
    assert (records["transmissions"].text, records["transmissions"].corrections) == (WRONG, {"place": "Gutorfölde"})
    assert (records["exchanges"].status, records["alerts"].ended) == ("confirmed", "retracted")


def test_a_correction_can_raise_an_alert_on_later_traffic(line):
    shift = shift_after(line, ORDER.replace("Gutorfölde", "Lenti"), WRONG, OPPOSING, "9544 Bakig jöhet.")
    assert standing(shift) == []
    shift.apply(ev.Corrected(transmission=0, field="place", value="Gutorfölde", **BY))
    assert standing(shift) == ["readback_mismatch", "section_occupied"]


def test_correcting_the_train_leaves_no_phantom(line):
    shift = shift_after(line, ORDER.replace("9537", "9531"), RIGHT)
    shift.apply(ev.Corrected(transmission=0, field="train", value="9537", **BY))
    assert list(shift.state.trains) == ["9537"]


def test_speech_that_was_not_understood_can_be_retyped(line):
    shift = shift_after(line, ORDER, "recseg, ropog")
    shift.apply(ev.Corrected(transmission=1, field="text", value=RIGHT, **BY))
    assert shift.state.exchanges["0.0"].status == "confirmed"


@pytest.mark.parametrize(
    "decision",
    [
        ev.Entered(id=2, template="arrival", fields={"train": "9537", "place": "Gutorfölde"}, **BY),
        ev.Withdrawn(train="9537", **BY),
    ],
)
def test_an_entered_arrival_or_a_withdrawal_frees_the_section(line, decision):
    shift = shift_after(line, ORDER, RIGHT)
    shift.apply(decision)
    shift.apply(heard(20, "dispatcher", OPPOSING))
    assert standing(shift) == []


def test_an_entered_authority_obeys_the_rules_of_traffic(line):
    shift = shift_after(line, ORDER, RIGHT)
    shift.apply(ev.Entered(id=2, template="authority", fields={"train": "9544", "place": "Bak"}, **BY))
    assert standing(shift) == ["section_occupied"]


def test_acknowledging_and_handing_over_leave_the_exchange_open(line):
    shift = shift_after(line, ORDER, WRONG)
    (key,) = shift.state.alerts
    shift.apply(ev.Acknowledged(alert=key, **BY))
    shift.apply(ev.HandedOver(to="Varga", **BY))
    state = shift.state
    assert (state.alerts[key].acknowledged_by, state.exchanges["0.0"].status, state.duty[""].dispatcher) == (
        "Kovács",
        "mismatch",
        "Varga",
    )


@pytest.mark.parametrize(
    ("decision", "field"),
    [
        (ev.Confirmed(exchange="9.9", **BY), "exchange"),
        (ev.Corrected(transmission=9, field="place", value="Bak", **BY), "transmission"),
        (ev.Corrected(transmission=0, field="place", value="Párizs", **BY), "place"),
        (ev.Corrected(transmission=0, field="time", value="25:00", **BY), "time"),
        (ev.Entered(id=2, template="arrival", fields={"place": "Bak"}, **BY), "train"),
        (ev.Withdrawn(train="1", **BY), "train"),
        (ev.Acknowledged(alert="x", **BY), "alert"),
    ],
)
def test_a_senseless_decision_is_refused_and_changes_nothing(line, decision, field):
    shift = shift_after(line, ORDER, RIGHT)
    before = shift.state, shift.count
    with pytest.raises(VetelError, match=f"^{field}: "):
        shift.apply(decision)
    assert (shift.state, shift.count) == before


def test_a_deadline_waits_for_speech_on_its_own_channel_only(line):
    shift = shift_after(line, ORDER)
    assert not shift.is_due(ev.Tick(at=NOON + 19))
    assert not shift.is_due(ev.Tick(at=NOON + 30, busy={"": NOON + 19}))
    assert shift.is_due(ev.Tick(at=NOON + 30, busy={"other": NOON + 19, "": NOON + 21}))


def test_memory_stays_bounded_over_days(line):
    shift = Shift(line)
    turns = ("dispatcher", ORDER.replace("Gutorfölde", "Lenti")), ("crew", "A 9537 Lentibe megérkezett. Szabó.")
    for n in range(1500):
        (speaker, words), at = turns[n % 2], NOON + n * 1800
        shift.apply(heard(n, speaker, words.replace("9537", str(1001 + n // 2 * 2)), at=at, end=at))
    assert max(len(table) for _, table in shift.state) < 100
    assert sum(len(chapter.events) for chapter in shift.chapters) <= CORRECTABLE_EVENTS + 2 * EVENTS_A_CHAPTER


TURNS = sorted({(speaker, text) for case in read_cases() if case.line == REDICS for _, speaker, text in case.rows})


@given(st.lists(st.tuples(st.sampled_from(TURNS), st.sampled_from([0, 0, 0, 3, 90])), max_size=12))
def test_a_step_is_pure_and_its_state_survives_storage(line, turns):
    state, n = State(), 0
    for turn, pause in turns:
        n += 1 + pause
        stored = state.model_dump_json()
        after, _ = step(line, state, heard(n, *turn), {})
        assert state.model_dump_json() == stored
        assert step(line, State.model_validate_json(stored), heard(n, *turn), {})[0] == after
        state = after
        for train in state.trains.values():
            assert all(
                state.exchanges[a.exchange].status == "confirmed"
                for a in train.authorities
                if a.confirmed and not a.spent
            )
