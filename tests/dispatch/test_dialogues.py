import pytest

from assistant.phrasebook.loader import shipped_lines
from tests.dialogue import check_rows, line_named, read_cases, state_after

CASES = read_cases()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_dialogue_raises_its_alerts_and_no_others(case, tmp_path):
    report = check_rows(tmp_path, case.rows, case.line)
    assert case.faults(report) == {}
    for alert in report.alerts.values():
        ending = "." if alert.kind == "entry_not_understood" else f"({alert.section})."
        assert all(text.endswith(ending) and "{" not in text and "(z)" not in text for text in alert.text.values())


@pytest.mark.parametrize(
    "case", [c for c in CASES if (c.claims, c.may_move) != (None, None)], ids=lambda case: case.name
)
def test_dialogue_leaves_its_claims_and_permissions(case, tmp_path):
    assert case.faults_of_traffic(state_after(tmp_path, case.rows, case.line)) == {}


def test_every_rule_has_a_dialogue(tmp_path):
    lines = [line_named(name) for name in shipped_lines()]
    untried = {rule for line in lines for rule in line.book.rules} - {must[0] for case in CASES for must in case.must}
    kinds = {lines[0].book.alerts[rule].kind for rule in untried}  # several rules may raise one kind
    for case in (case for case in CASES if any(must[0] in kinds for must in case.must)):
        untried -= {alert.rule for alert in check_rows(tmp_path, case.rows, case.line).alerts.values()}
    need_more_than_typed_talk = {
        "train_unknown", "crossing_unannounced", "readback_rejected", "call_unclear", "decision_lapsed",
        "call_broken_off",
    }  # fmt: skip
    assert untried == need_more_than_typed_talk
