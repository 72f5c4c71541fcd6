from hypothesis import given
from hypothesis import strategies as st

from assistant.dispatch.model.claims import Claim, Proposal
from assistant.dispatch.model.records import Alert
from assistant.dispatch.model.tables import AlertTable, ClaimTable

KEYS, TRAINS = st.sampled_from("abcdef"), st.sampled_from(["9537", "9542", ""])
ROUTE = ("Bak", "Tófej")
ALERT = Alert(id="", kind="section_occupied", severity="critical", at=0, text={}, section="", say="")


@st.composite
def claims(draw):
    train = draw(TRAINS)
    return Claim(
        id=draw(KEYS),
        kind=draw(st.sampled_from(["authority", "standing"])),
        train=train,
        run=f"{train}@0",
        at=0,
        renewed=draw(st.integers(0, 3)),
        places=ROUTE,
        held=draw(st.sampled_from([ROUTE, ()])),
        proposal=draw(st.sampled_from([None, Proposal(why="old", at=0)])),
    )


@st.composite
def alerts(draw):
    return ALERT.but(
        id=draw(KEYS),
        train=draw(TRAINS) or None,
        others=tuple(draw(st.sets(TRAINS.filter(bool)))),
        ended=draw(st.sampled_from(["", "resolved"])),
        silenced=draw(st.booleans()),
    )


def written(table, write):
    """A key alone drops its row."""
    table.drop(write) if isinstance(write, str) else table.put(write.id, write)
    return table


@given(st.lists(st.tuples(claims() | KEYS, st.booleans()), max_size=30))
def test_the_look_ups_of_claims_give_what_a_scan_gives(writes):
    table = ClaimTable("claims", {})
    for write, is_a_new_step in writes:
        table = written(ClaimTable("claims", table.rows) if is_a_new_step else table, write)
        still_open = [claim for claim in table.values() if claim.held]
        assert table.open() == table.open("standing", "authority") == still_open
        assert table.of_train("9537") == [claim for claim in still_open if claim.train == "9537"]
        assert table.ever_of_run("9542@0") == [claim for claim in table.values() if claim.train == "9542"]
        assert table.current() == ClaimTable("claims", dict(table.rows)).current()


@given(st.lists(alerts() | KEYS, max_size=30))
def test_a_step_leaves_the_alerts_of_earlier_states_as_they_were_found(writes):
    states = [{}]
    for write in writes:
        states.append(written(AlertTable("alerts", states[-1]), write).rows)
    for rows in states:
        caused = [alert for alert in rows.values() if not alert.ended or alert.silenced]
        assert AlertTable("alerts", rows).about(["9537"]) == [a for a in caused if "9537" in (a.train, *a.others)]
